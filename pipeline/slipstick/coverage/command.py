"""`slipstick coverage SPEC... --document DOCUMENT`."""

from __future__ import annotations

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("specs", nargs="+", type=Path, metavar="SPEC", help="the specs that transcribe the document")
    parser.add_argument("--document", required=True, type=Path, help="its text: Markdown, LaTeX or plain")
    parser.add_argument("--all", action="store_true", help="also list the numbers set aside and passed over")
    parser.add_argument("--json", action="store_true", help="print every list as JSON")


def run(arguments: argparse.Namespace) -> int:
    from ..errors import Place, SlipstickError
    from ..files import read_text
    from ..spec.load import load_spec
    from .account import cover
    from .listing import as_json, as_text

    document: Path = arguments.document
    if document.suffix.lower() in (".pdf", ".doc", ".docx", ".odt"):
        raise SlipstickError("coverage needs the document as text", "save it as Markdown or text", Place(str(document)))
    paths = {path.resolve(): path for path in arguments.specs}  # one given twice would account for a cell twice
    specs = [load_spec(path) for path in paths.values()]
    coverage = cover(specs, read_text(document), latex=document.suffix.lower() in (".tex", ".ltx"))
    print(as_json(coverage, str(document)) if arguments.json else as_text(coverage, str(document), arguments.all))
    return 0 if coverage.complete else 1
