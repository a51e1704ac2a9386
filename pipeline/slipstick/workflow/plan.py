"""What a build has to do in the current folder. It goes by content, never by dates.

Each spec's receipt holds a fingerprint of all that its reports were made from, and the hashes of those reports.
"""

from __future__ import annotations

import hashlib
import json
import re
import sys
import zlib
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock, Timeout

from ..derive.library import Library
from ..errors import SlipstickError
from ..files import decode, read_bytes, write_atomically
from ..project import PACKAGE, library_versions, specs_in, table_path
from ..spec.yaml_text import read_yaml

STATE = Path(".slipstick")
REPORTS = Path("reports")
INDEX_STAMP = ".slipstick/index.json"
INDEX_FILES = ["reports/index.md", "reports/index.html", "reports/junit.xml"]
_JOB_EACH_UP_TO = 12  # specs
_BATCH = 128  # specs at most, on average


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def read_json(path: Path) -> dict[str, Any]:
    """Empty if the file is absent or damaged: all state can be made again."""
    with suppress(OSError, ValueError):
        if isinstance(data := json.loads(path.read_bytes()), dict):
            return data
    return {}


def write_json(path: Path, data: Any) -> None:
    write_atomically(path, json.dumps(data, default=vars).encode())


def lock(path: Path) -> BaseFileLock:
    """The system frees it when its process dies, so it never goes stale."""
    held = FileLock(path)
    try:
        held.acquire(timeout=0)
    except Timeout:
        print("Waiting for another build in this folder.", file=sys.stderr, flush=True)
        held.acquire()
    return held


@cache
def engine_digest() -> str:
    files = [
        path for path in PACKAGE.rglob("*") if not {"bundled", "__pycache__"} & set(path.relative_to(PACKAGE).parts)
    ]
    versions = library_versions("matplotlib", "jinja2", "typst", "openpyxl")
    return digest(repr(versions).encode(), *(path.read_bytes() for path in sorted(files) if path.is_file()))


def _bytes_or_reason(path: Path) -> bytes:
    try:
        return read_bytes(path)
    except SlipstickError as error:
        return error.cause.encode()


def are_intact(hashes: dict[str, str]) -> bool:
    try:
        return all(digest(Path(name).read_bytes()) == wanted for name, wanted in hashes.items())
    except OSError:
        return False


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

    @cached_property
    def models(self) -> list[str]:
        """Found by their names in the text, which is quick, and can only err towards checking too often."""
        return [name for name in self.plan.model_names if f"{name}." in self._text]

    @cached_property
    def tables(self) -> list[Path]:
        paths = []
        with suppress(SlipstickError, AttributeError, KeyError):  # the check will say what is wrong
            for claim in read_yaml(self._text, "")["claims"].values() if "file" in self._text else ():
                if isinstance(table := claim.get("table"), dict):
                    paths.append(table_path(table["file"], self.path))
        return paths

    @cached_property
    def fingerprint(self) -> str:
        words = [engine_digest(), str(self.path), self.clash, *map(self.plan.model_digest, self.models)]
        return digest(repr(words).encode(errors="replace"), self._data, *map(_bytes_or_reason, self.tables))

    @property
    def receipt(self) -> Path:
        return STATE / "receipts" / f"{self.name}.json"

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
        self.items = []
        for path in paths:
            clash = "another spec has the same name" * (taken[path.stem.casefold()] > 1)
            clash = "the index has this name" if path.stem.casefold() == "index" else clash
            self.items.append(Item(self, path, path.name if clash else path.stem, clash))
        # A spec's batch follows from its name, so adding or editing one leaves the other batches alone.
        self.batches: dict[str, list[Item]] = defaultdict(list)
        for item in self.items:
            self.batches[self.batch_of(item.name)].append(item)

    def batch_of(self, name: str) -> str:
        code = zlib.crc32(name.encode(errors="replace"))
        if len(self.items) <= _JOB_EACH_UP_TO:
            return f"{re.sub('[^A-Za-z0-9_]', '_', name)[:40]}-{code:08x}"
        count = max(4, 2 ** (len(self.items) // _BATCH).bit_length())
        return f"{code % count + 1}-of-{count}"

    @staticmethod
    def stamp(batch: str) -> str:
        return f".slipstick/batches/{batch}.done"

    @staticmethod
    def model_file(name: str) -> str:
        return f".slipstick/models/{name}.json"

    def inputs(self, batch: str) -> list[str]:
        items = self.batches.get(batch, [])
        files = [path for item in items for path in (item.path, *item.tables) if path.is_file()]
        return [*map(str, files), *dict.fromkeys(self.model_file(name) for item in items for name in item.models)]

    def take_stock(self) -> None:
        """Removes the stamps of whatever is out of date, which makes Snakemake do it again."""
        self._lock = lock(STATE / "snakemake.lock")
        stale = [item for item in self.items if not item.is_fresh()]
        for batch in {self.batch_of(item.name) for item in stale}:
            Path(self.stamp(batch)).unlink(missing_ok=True)
        for name in {name for item in self.items for name in item.models}:
            if read_json(Path(self.model_file(name))).get("digest") != self.model_digest(name):
                Path(self.model_file(name)).unlink(missing_ok=True)
        index = read_json(Path(INDEX_STAMP))
        if index.get("specs") != [[item.name, item.fingerprint] for item in self.items] or not are_intact(
            index["files"]
        ):
            Path(INDEX_STAMP).unlink(missing_ok=True)
        write_json(STATE / "waiting.json", {"specs": len(stale)})
