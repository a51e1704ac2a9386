"""From a document to its findings. This runs in the worker."""

from __future__ import annotations

from pathlib import Path

from ..errors import Place, SlipstickError
from ..files import decode, read_bytes
from ..results import SpecResult, worst_status
from .markup import Document, read_markup
from .steps import Plan, plan
from .verdicts import Finding, judge

_NOT_TEXT = {b"PK\x03\x04": "an office file or an archive", b"\xd0\xcf\x11\xe0": "an office file", b"{\\rtf": "RTF"}


def read_document(path: Path) -> Document:
    data = read_bytes(path)
    if b"%PDF-" in data[:1024] and (data.startswith(b"%PDF-") or path.suffix.lower() == ".pdf"):
        from .pdf import read_pdf

        return read_pdf(path)
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            hint = "convert it to Markdown or LaTeX first, for example with pandoc"
            raise SlipstickError(f"this is {kind}, which scan does not read", hint, Place(str(path)))
    if path.suffix.lower() == ".pdf":
        raise SlipstickError("this is not a PDF", "give it the extension of its format", Place(str(path)))
    text = decode(data, str(path))
    if not text.strip():
        raise SlipstickError("the file is empty", place=Place(str(path)))
    return read_markup(text, path.suffix)


def check_document(document: Document, path: Path) -> tuple[SpecResult, Plan, list[Finding]]:
    planned = plan(document)
    findings, doubts = judge(planned.steps, planned.style.decimal)
    for finding in findings:
        finding.result.where = document.heading_above(finding.step.line) or None
    results = [finding.result for finding in findings]
    notes = sorted(document.notes + planned.notes + doubts + planned.symbols.notes(), key=lambda note: note.line or 0)
    return (
        SpecResult(path.stem, worst_status(results), results, str(path), notes=notes),
        planned,
        findings,
    )


def scan(path: Path, with_draft: bool = False) -> tuple[SpecResult, str | None]:
    """The findings, and the text of a draft spec if it is asked for."""
    document = read_document(path)
    result, planned, findings = check_document(document, path)
    if not with_draft:
        return result, None
    from .draft import write_draft

    return result, write_draft(document, path, planned, findings)
