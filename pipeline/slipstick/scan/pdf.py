"""The text layer of a PDF. Powers and indices are told by size and height; what is stacked is unreadable."""

from __future__ import annotations

import ctypes
import math
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import Place, SlipstickError
from ..files import read_bytes
from ..results import Note
from ..worker import step
from .markup import Document

UNREADABLE = "\ufffd"
_RESERVED = str.maketrans({"\\": " ", "{": "(", "}": ")", "√": UNREADABLE})  # a root's bar is drawn, not written


class Glyph(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float


def read_pdf(path: Path) -> Document:
    place = Place(str(path))
    try:
        import pypdfium2
    except ImportError:
        raise SlipstickError("reading a PDF needs pypdfium2", "install slipstick with its `pdf` extra", place) from None
    try:
        pages = [_page(page, number) for number, page in enumerate(pypdfium2.PdfDocument(read_bytes(path)), 1)]
    except pypdfium2.PdfiumError as error:
        hint = "remove its password" if "password" in str(error).lower() else "it may be damaged"
        raise SlipstickError("cannot open the PDF", hint, place) from None
    if not any(pages):
        raise SlipstickError("the PDF has no text layer", "run OCR on it, and scan the text", place)
    lines: list[str] = []
    document = Document("", "", "pdf")
    for number, page in enumerate(pages, 1):
        document.headings.append((len(lines) + 1, f"page {number}"))
        if not page:
            document.notes.append(Note("unread", f"page {number} has no text layer", len(lines) + 1))
        elif unread := sum(UNREADABLE in line for line in page):
            text = f"page {number}: stacked fractions, roots or unknown signs on {unread} line(s) were not read"
            document.notes.append(Note("unread", text, len(lines) + 1))
        lines += [*page, ""]
    general = "of a PDF only formulas set on one line are read, and no pictures or tables; its source gives more"
    document.notes.insert(0, Note("unread", general))
    document.text = "\n".join(lines)
    return document


def _page(page: Any, number: int) -> list[str]:
    with step(f"reading page {number} of the PDF"):
        return _lines(list(_glyphs(page.get_textpage())))


def _glyphs(page: Any) -> Iterator[Glyph]:
    import pypdfium2.raw as pdfium

    x, y, matrix = ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX()
    for index in range(page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(page, index)
        if 0xD800 <= code < 0xDC00:  # mathematical italics come in two halves
            code = 0x10000 + (code - 0xD800) * 0x400 + pdfium.FPDFText_GetUnicode(page, index + 1) - 0xDC00
        elif 0xDC00 <= code < 0xE000:
            continue
        text = chr(code) if 0 <= code <= 0x10FFFF else UNREADABLE
        if text.isspace() and code > 8:
            continue
        if unicodedata.category(text)[0] == "C":
            text = "-" if code in (2, 0xAD, 0xFFFE) else UNREADABLE
        pdfium.FPDFText_GetCharOrigin(page, index, x, y)
        pdfium.FPDFText_GetMatrix(page, index, matrix)
        size = pdfium.FPDFText_GetFontSize(page, index) * math.hypot(matrix.c, matrix.d)
        text = unicodedata.normalize("NFKC", text) if text.isalpha() else text.translate(_RESERVED)
        baseline = y.value
        if text in "0123456789-−":  # a font's own raised and lowered digits claim the usual size and baseline
            _, bottom, _, top = page.get_charbox(index)
            raised = bottom - baseline > (0.2 if text.isdigit() else 0.4) * size
            if raised or (text.isdigit() and bottom - baseline < -0.05 * size and top - bottom < 0.5 * size):
                baseline, size = baseline + size * (0.35 if raised else -0.15), 0.7 * size
        yield Glyph(text, x.value, page.get_charbox(index, loose=True)[2], baseline, size or 1)


def _lines(glyphs: list[Glyph]) -> list[str]:
    lines: list[str] = []
    script = ""  # ^ or _ while inside one
    for index, glyph in enumerate(glyphs):
        if not index:
            lines.append(glyph.text)
            base = glyph
            continue
        previous = glyphs[index - 1]
        rise = (glyph.baseline - base.baseline) / base.size
        gap = (glyph.left - previous.right) / base.size
        small = glyph.size < 0.9 * base.size
        level = "^" if small and 0.15 < rise < 0.7 else "_" if small and -0.45 < rise < -0.05 else ""
        lines[-1] += "}" * bool(script and level != script)
        if level and gap > -0.3 and (level == script or gap < 0.15):
            lines[-1] += f"{level}{{" * (level != script)
        elif abs(rise) < 0.15 and gap > (-1.5 if glyph.text.isalpha() else -0.7):  # the letters of a ligature overlap
            lines[-1] += "   " if gap > 1.5 else " " * (gap > 0.12)
            level, base = "", glyph
        else:
            lines[-1] += "}" * bool(script and level == script)
            # A new line starts lower, and further left than a denominator does.
            if abs(rise) > 2.5 or (rise < -0.9 and glyph.left < previous.left and UNREADABLE not in lines[-1][-40:]):
                lines += [""] * (1 + (abs(rise) > 2.5))
            elif rise < -0.9 and gap < -12:
                lines.append("")
            else:
                lines[-1] += f" {UNREADABLE} "
            level, base = "", glyph
        lines[-1] += glyph.text
        script = level
    if script:
        lines[-1] += "}"
    return lines
