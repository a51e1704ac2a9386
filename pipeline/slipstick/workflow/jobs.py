"""What the rules run: `python -m slipstick.workflow.jobs [--pdf] derive MODEL | check BATCH | index`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

from .. import worker
from ..derive.interface import Interface
from ..derive.library import Library
from ..errors import Place, SlipstickError
from ..files import write_atomically
from ..results import SpecResult
from .plan import INDEX_STAMP, REPORTS, STATE, Item, Plan, digest, read_json, write_json

_SUFFIXES = (".json", ".md", ".html", ".pdf")
_OURS = (b'{"format": 1, "specs": [', b"<!-- Written by slipstick", b'<meta name="generator" content="slipstick')

Reports = tuple[dict[str, bytes], dict[str, Any]]  # the files by suffix, and the entry for the index


class _Derived(Library):
    """Takes each derivation from what the `derive` rule stored, so that it is not derived again for every spec."""

    def interface(self, name: str) -> Interface:
        stored = read_json(Path(Plan.model_file(name)))
        if stored.get("sources") != self.digest(name):
            return super().interface(name)
        if "error" in stored:
            cause, hint, place = stored["error"]
            raise SlipstickError(cause, hint, place and Place(*place))
        return Interface.from_plain(stored["interface"])


def run_derivation(name: str) -> Interface:
    with worker.step(f"the derivation `{name}`"):
        return Library(Path()).interface(name)


def derive(plan: Plan, name: str) -> None:
    stored: dict[str, Any] = {"digest": plan.model_digest(name), "sources": plan.library.digest(name)}
    try:
        stored["interface"] = worker.run("slipstick.workflow.jobs:run_derivation", name)
    except SlipstickError as error:
        place = error.place and [error.place.file, error.place.line, error.place.column, error.place.source]
        # No digest, so the next build tries again: the fault may lie in the machine.
        stored |= {"digest": None, "error": [error.cause, error.hint, place]}
    write_json(Path(plan.model_file(name)), stored)


def report_on(path: Path, pdf: bool) -> Reports:
    from ..verify.engine import check_file

    return _rendered(check_file(path, library=_Derived(Path())), pdf)


def _rendered(spec: SpecResult, pdf: bool) -> Reports:
    from ..report.pages import index_entry, spec_files

    return spec_files(spec, pdf), index_entry(spec)


def _check_one(item: Item, pdf: bool) -> None:
    fingerprint: str | None = item.fingerprint  # taken first, so that an edit during the check is not lost
    try:
        if item.clash:
            raise SlipstickError(item.clash, "rename the file")
        files, entry = worker.run("slipstick.workflow.jobs:report_on", item.path, pdf)
        problem = None
    except SlipstickError as error:
        problem = str(error.at(Place(item.path.as_posix())))
        files, entry = _rendered(SpecResult(item.name, "error", file=item.path.as_posix(), error=problem), pdf)
    if entry["status"] == "error" or worker.was_stopped():
        fingerprint = None  # the fault may lie in the machine, so it is tried again next time
    hashes = {}
    for suffix in _SUFFIXES:
        path = REPORTS / (item.name + suffix)
        if suffix in files:
            write_atomically(path, files[suffix])
            hashes[path.as_posix()] = digest(files[suffix])
    for name in read_json(item.receipt).get("files", {}).keys() - hashes.keys():
        Path(name).unlink(missing_ok=True)  # a PDF that is now out of date
    write_json(item.receipt, {"fingerprint": fingerprint, "files": hashes, "problem": problem, "entry": entry})


def check(plan: Plan, batch: str) -> None:
    for item in plan.batches[batch]:
        if not item.is_fresh():
            _check_one(item, plan.pdf)
    write_atomically(Path(plan.stamp(batch)), b"")


def index(plan: Plan) -> None:
    from ..report.pages import index_files

    receipts = [read_json(item.receipt) for item in plan.items]
    if not all(receipts):
        raise SlipstickError("a spec was added during the build", "build again")
    _remove_orphans({item.name for item in plan.items})
    files = {(REPORTS / name).as_posix(): data for name, data in index_files([r["entry"] for r in receipts]).items()}
    for name, data in files.items():
        write_atomically(Path(name), data)
    summary = {
        "specs": [[item.name, receipt["fingerprint"]] for item, receipt in zip(plan.items, receipts, strict=True)],
        "files": {name: digest(data) for name, data in files.items()},
        "problems": [receipt["problem"] for receipt in receipts if receipt["problem"]],
        "counts": [receipt["entry"]["counts"] for receipt in receipts],
    }
    write_json(Path(INDEX_STAMP), summary)


def _remove_orphans(names: set[str]) -> None:
    """Only files that a build wrote are removed, so a user's own notes in reports/ are safe."""
    for receipt in (STATE / "receipts").glob("*.json"):
        if receipt.stem not in names:
            receipt.unlink()
    for path in [*REPORTS.glob(".*.partial"), *STATE.rglob(".*.partial")]:  # left by a build that was killed
        path.unlink(missing_ok=True)
    for path in sorted(REPORTS.glob("*")):
        if path.stem not in names and path.stem != "index" and path.suffix in _SUFFIXES[:3] and path.is_file():
            with path.open("rb") as file:
                start = file.read(1000)
            if any(mark in start for mark in _OURS):
                path.with_suffix(".pdf").unlink(missing_ok=True)
                path.unlink()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pdf", action="store_true")
    parser.add_argument("job", choices=["derive", "check", "index"])
    parser.add_argument("name", nargs="?")
    arguments = parser.parse_args()
    try:
        if arguments.job == "index":
            index(Plan(arguments.pdf))
        else:
            worker.start()
            (derive if arguments.job == "derive" else check)(Plan(arguments.pdf), arguments.name)
    except (SlipstickError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
