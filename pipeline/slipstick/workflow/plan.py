"""What a build has to do in the current folder. It goes by content, never by dates.

Each spec's receipt holds a fingerprint of all that its reports were made from, and the hashes of those reports.
"""

from __future__ import annotations

import math
import re
import shutil
import sys
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from ..derive.library import Library
from ..errors import SlipstickError
from ..files import decode, read_bytes
from ..project import PACKAGE, library_versions, specs_in, table_path
from ..spec.yaml_text import read_yaml
from .state import (
    INDEX_STAMP,
    RECEIPTS,
    SNAKEMAKE_LOCK,
    WAITING,
    are_intact,
    clear_killed_run,
    digest,
    lock,
    read_json,
    write_json,
)

REPORTS = Path("reports")
SUFFIXES = (".json", ".md", ".html")  # every spec has these reports
INDEX_FILES = ["reports/index.md", "reports/index.html", "reports/junit.xml"]
_JOB_EACH_UP_TO = 12  # specs


@cache
def engine_digest() -> str:
    files = [
        path for path in PACKAGE.rglob("*") if not {"bundled", "__pycache__"} & set(path.relative_to(PACKAGE).parts)
    ]
    versions = library_versions("jinja2", "lark", "matplotlib", "openpyxl", "pydantic", "pyyaml", "typst")
    return digest(repr((sys.version, versions)).encode(), *(_bytes_or_reason(path) for path in sorted(files)))


def _bytes_or_reason(path: Path) -> bytes:
    try:
        return read_bytes(path)
    except SlipstickError as error:
        return error.cause.encode()


def _as_inputs(paths: Iterable[Path]) -> list[str]:
    """Snakemake stops at a name with braces and at a file dated in the future. The fingerprints cover those too."""
    here, past = Path.cwd(), [path for path in paths if path.is_file() and path.stat().st_mtime <= time.time()]
    names = [str(path.relative_to(here) if path.is_relative_to(here) else path) for path in past]
    return [name for name in names if name.isprintable() and not {"{", "}"} & set(name)]


@dataclass
class Item:
    """One spec."""

    plan: Plan
    path: Path
    name: str  # of its reports
    clash: str = ""  # why its stem cannot be that name

    @cached_property
    def _data(self) -> bytes:
        return _bytes_or_reason(self.path)

    @cached_property
    def _text(self) -> str:
        try:
            return decode(self._data, str(self.path))
        except SlipstickError:
            return ""

    def _yaml(self) -> Any:
        try:
            return read_yaml(self._text, "")
        except SlipstickError:  # the check will say what is wrong
            return None

    @cached_property
    def _words(self) -> str:
        """Parsing is slow, so the text itself is searched, unless an escape could hide a name."""
        return str(self._yaml()) if re.search(r"\\[xuU\n]", self._text) else self._text

    @cached_property
    def models(self) -> list[str]:
        """Found by their names, which can only err towards checking too often."""
        return [name for name in self.plan.model_names if f"{name}." in self._words]

    @cached_property
    def tables(self) -> list[Path]:
        paths = []
        with suppress(SlipstickError, AttributeError, KeyError, TypeError):  # as above
            for claim in self._yaml()["claims"].values() if "file" in self._words else ():
                if isinstance(table := claim.get("table"), dict):
                    paths.append(table_path(table["file"], self.path))
        return paths

    @cached_property
    def fingerprint(self) -> str:
        words = [engine_digest(), str(self.path), self.clash, *map(self.plan.model_digest, self.models)]
        return digest(ascii(words).encode(), self._data, *map(_bytes_or_reason, self.tables))

    @property
    def receipt(self) -> Path:
        return RECEIPTS / f"{self.name}.json"

    def is_fresh(self) -> bool:
        receipt = read_json(self.receipt)
        if receipt.get("fingerprint") != self.fingerprint or not are_intact(receipt["files"]):
            return False
        return not self.plan.pdf or any(name.endswith(".pdf") for name in receipt["files"])


class Plan:
    def __init__(self, pdf: bool = False) -> None:
        self.pdf = pdf
        self.library = Library(Path())
        self.model_names = self.library.names()
        self.model_digest = cache(lambda name: digest(engine_digest().encode(), self.library.digest(name).encode()))
        paths = specs_in(Path("specs")) if Path("specs").is_dir() else []
        taken = Counter([path.stem.casefold() for path in paths])
        self.items: dict[str, Item] = {}
        for path in paths:
            clash = "another spec has the same name" * (taken[path.stem.casefold()] > 1)
            clash = "the index has this name" if path.stem.casefold() == "index" else clash
            item = Item(self, path, path.name if clash else path.stem, clash)
            self.items[item.name] = item
        # A spec's batch follows from its name, so adding or editing one leaves the other batches alone.
        self.batches: dict[str, list[Item]] = defaultdict(list)
        for item in self.items.values():
            self.batches[self.batch_of(item.name)].append(item)
        self.stale: set[str] = set()  # after take_stock: the specs that are out of date, and `index` if that is

    def batch_of(self, name: str) -> str:
        code = zlib.crc32(name.encode(errors="replace"))
        if len(self.items) <= _JOB_EACH_UP_TO:
            return f"{re.sub('[^A-Za-z0-9_]', '_', name)[:40]}-{code:08x}"
        # Every job lists all the specs, so the number of jobs grows only as the root of theirs.
        count = max(4, 2 ** (math.isqrt(len(self.items)) // 4).bit_length())
        return f"{code % count + 1}-of-{count}"

    @staticmethod
    def stamp(batch: str) -> str:
        return f".slipstick/batches/{batch}.done"

    @staticmethod
    def model_file(name: str) -> str:
        return f".slipstick/models/{name}.json"

    def model_inputs(self, name: str) -> list[str]:
        return _as_inputs(self.library.sources(name))

    def inputs(self, items: list[Item]) -> list[str]:
        """The specs of a large project are left out: Snakemake measures every waiting input whenever a job ends."""
        listed = items if len(items) == 1 or len(self.items) <= _JOB_EACH_UP_TO else []
        files = _as_inputs(path for item in listed for path in (item.path, *item.tables))
        return [*files, *dict.fromkeys(self.model_file(name) for item in items for name in item.models)]

    def report_inputs(self, name: str) -> list[str]:
        return self.inputs([self.items[name]]) if name in self.items else [f"specs/{name}.yaml"]

    def take_stock(self) -> None:
        """Waits for its turn, and removes the stamps of whatever is out of date, which makes Snakemake do it again."""
        try:
            self._lock = lock(SNAKEMAKE_LOCK)
            clear_killed_run({*INDEX_FILES, *(f"reports/{name}{end}" for name in self.items for end in SUFFIXES)})
            self._remove_stamps()
        except (SlipstickError, OSError) as error:
            sys.exit(f"error: {error}")

    def _remove_stamps(self) -> None:
        self.stale = {name for name, item in self.items.items() if not item.is_fresh()}
        write_json(Path(WAITING), {"specs": len(self.stale), "since": time.time()})
        for batch in set(map(self.batch_of, self.stale)):
            Path(self.stamp(batch)).unlink(missing_ok=True)
        for name in {name for item in self.items.values() for name in item.models}:
            if read_json(Path(self.model_file(name))).get("digest") != self.model_digest(name):
                Path(self.model_file(name)).unlink(missing_ok=True)
        index = read_json(Path(INDEX_STAMP))
        made_from = [engine_digest(), {name: item.fingerprint for name, item in self.items.items()}]
        if self.stale or index.get("made_from") != made_from or not are_intact(index["files"]):
            self.stale.add("index")
            Path(INDEX_STAMP).unlink(missing_ok=True)

    @staticmethod
    def forget() -> None:
        """Makes every spec out of date."""
        shutil.rmtree(RECEIPTS, ignore_errors=True)
