"""Cells of an xlsx workbook, as the text that their number formats show."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from .. import limits
from ..errors import Place, SlipstickError, suggest
from .grid import Row

_WIDEST = 1000


def read_sheet(data: bytes, sheet: str | None, file: str) -> list[Row]:
    """The rows that are not empty."""
    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > limits.WORKBOOK_BYTES:
            raise SlipstickError(f"the workbook unpacks to more than {limits.WORKBOOK_BYTES // 2**20} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that do not matter here
            return _rows(data, sheet, file)
    except SlipstickError as error:
        raise error.at(Place(file)) from None
    except Exception:  # a damaged archive fails in as many ways as it has parts
        raise SlipstickError("this is not a readable xlsx workbook", "save it again, or as CSV", Place(file)) from None


def _rows(data: bytes, sheet: str | None, file: str) -> list[Row]:
    rows: list[Row] = []
    pages = [_page(data, sheet, values) for values in (True, False)]
    for index, (cells, typed) in enumerate(zip(*(page.iter_rows() for page in pages), strict=True)):
        if index > limits.TABLE_ROWS or len(cells) > _WIDEST:
            raise SlipstickError(f"the sheet has more than {limits.TABLE_ROWS} rows or {_WIDEST} columns")
        for cell, source in zip(cells, typed, strict=True):
            if cell.value is None and source.data_type == "f":
                cause = f"cell {source.coordinate} holds a formula that was never calculated"
                raise SlipstickError(cause, "open the workbook in a spreadsheet and save it", Place(file, index + 1))
        texts = [_shown(cell.value, cell.number_format or "General") for cell in cells]
        if any(texts):
            rows.append((index, texts))
    width = max((len(texts) for _, texts in rows), default=0)
    return [(index, texts + [""] * (width - len(texts))) for index, texts in rows]


def _page(data: bytes, sheet: str | None, values: bool) -> Any:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for page in book.worksheets:
        page.reset_dimensions()  # some writers state them wrongly
    if sheet is None:
        filled = [page for page in book.worksheets if page.sheet_state == "visible" and any(map(any, page.values))]
        if len(filled) > 1:
            names = ", ".join(page.title for page in filled)
            raise SlipstickError(f"the workbook has several sheets: {names}", "name one with `sheet:`")
        return (filled or book.worksheets)[0]
    if sheet not in book.sheetnames:
        raise SlipstickError(f"the workbook has no sheet `{sheet}`", suggest(sheet, book.sheetnames))
    return book[sheet]


def _shown(value: Any, number_format: str) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(str(value).split())
    sections = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", number_format).split(";")
    section = sections[1] if value < 0 and len(sections) > 1 else sections[0]
    number = Decimal(f"{value:.15g}")
    found = re.search(r"([#0?,]*[#0?])?(?:\.(0*)([#?]*))?(,*)(E[-+]0+)?", section.lstrip(" (+-$€£"), re.IGNORECASE)
    if not found or not found[0] or "/" in section:
        return f"{value:.15g}"
    whole, fixed, optional, thousands, scientific = (part or "" for part in found.groups())
    number = number.scaleb(2 * ("%" in section) - 3 * len(thousands))
    power = number.adjusted() // max(len(whole), 1) * max(len(whole), 1) if scientific and number else 0
    last_place = Decimal(1).scaleb(-len(fixed + optional))
    text = f"{number.scaleb(-power).quantize(last_place, ROUND_HALF_UP, Context(prec=700)):f}"
    if optional:
        text = (text[: -len(optional)] + text[-len(optional) :].rstrip("0")).removesuffix(".")
    return text + f"e{power}" * bool(scientific) + " %" * ("%" in section)
