"""`slipstick check`."""

from __future__ import annotations

import argparse
import os
import sys
import time
from pathlib import Path

from .. import worker
from ..errors import Place, SlipstickError
from ..project import project_of, specs_in
from ..results import SpecResult, exit_status, to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("specs", nargs="+", type=Path, metavar="SPEC", help="a spec, or a folder of them")
    parser.add_argument("--json", action="store_true", help="print every result as JSON")
    parser.add_argument("--strict", action="store_true", help="also fail on `consistent` and on open claims")
    parser.add_argument("--all", action="store_true", help="list every result, passes too")
    parser.add_argument("--watch", action="store_true", help="check again on every save, until Ctrl-C")


def run(arguments: argparse.Namespace) -> int:
    return _watch(arguments) if arguments.watch else exit_status(_check(arguments), arguments.strict)


def _paths(given: list[Path]) -> list[Path]:
    folders = {path: path / "specs" if (path / "specs").is_dir() else path for path in given if path.is_dir()}
    return [spec for path in given for spec in (path in folders and specs_in(folders[path])) or [path]]


def _check(arguments: argparse.Namespace) -> list[SpecResult]:
    from ..report import terminal

    specs = []
    for path in _paths(arguments.specs):
        try:
            if path.is_dir():
                raise SlipstickError("this folder holds no .yaml or .yml file", place=Place(str(path)))
            spec = worker.run("slipstick.verify.engine:check_file", path, False)
        except SlipstickError as error:
            spec = SpecResult(path.stem, "error", file=str(path), error=str(error.at(Place(str(path)))))
        specs.append(spec)
        if not arguments.json or spec.error:
            terminal.show([spec], arguments.strict, arguments.all)
        if os.environ.get("GITHUB_ACTIONS") == "true":
            from ..report.annotations import annotations

            for line in annotations(spec):
                print(line, file=sys.stderr if arguments.json else sys.stdout)
    if arguments.json:
        print(to_json(specs), flush=True)
    return specs


def _watch(arguments: argparse.Namespace) -> int:
    """Polls, since editors save in too many ways for file events to be trusted."""
    from ..report import terminal

    tables: list[Path] = []
    while True:
        before = _state(arguments.specs, tables)
        if sys.stdout.isatty():
            print("\x1b[2J\x1b[H", end="")
        specs = _check(arguments)
        tables += [Path(spec.file).parent / name for spec in specs for name in spec.hashes]
        before = _state(arguments.specs, tables) | before
        if not arguments.json:
            terminal.say("Watching for changes. Ctrl-C stops.")
        while _state(arguments.specs, tables) == before:
            time.sleep(0.2)
        time.sleep(0.1)  # lets the editor finish


def _state(given: list[Path], tables: list[Path]) -> dict[Path, tuple[int, int] | None]:
    """A table that could not be read has no name in the results, so those beside a spec are watched too."""
    specs = _paths(given)
    files = {*specs, *tables}
    for spec in {spec.parent: spec for spec in specs}.values():
        files |= {*project_of(spec).glob("derivations/*.py")}
        files |= {path for pattern in ("*.[cCtT][sS][vV]", "*.[xX][lL][sS][xX]") for path in spec.parent.glob(pattern)}
    state: dict[Path, tuple[int, int] | None] = {}
    for path in files:
        try:
            state[path] = path.stat().st_mtime_ns, path.stat().st_size
        except OSError:
            state[path] = None
    return state
