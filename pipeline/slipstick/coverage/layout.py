"""Where a document's formulas and tables are, in Markdown, LaTeX or plain text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

_ENVIRONMENT = r"equation|align|alignat|gather|multline|eqnarray|displaymath|math"
_NO_BLANK_LINE = r"(?:(?!\n[ \t]*\n).){1,5000}?"
_MATHS = re.compile(
    rf"(?<!\\)(?:\$\${_NO_BLANK_LINE}\$\$|\${_NO_BLANK_LINE}(?<!\\)\$|\\\[{_NO_BLANK_LINE}\\\]|\\\({_NO_BLANK_LINE}\\\))"
    rf"|\\begin\{{((?:{_ENVIRONMENT})\*?)\}}.{{1,5000}}?\\end\{{\1\}}",
    re.DOTALL,
)
_TABULAR = re.compile(r"\\begin\{(tabular[x*]?|longtable|array)\}(.{1,200000}?)\\end\{\1\}", re.DOTALL)
_HTML_ROW = re.compile(r"<tr\b[^<>]*>(.{0,20000}?)</tr>", re.DOTALL | re.IGNORECASE)
_HTML_CELL = re.compile(r"<t[dh]\b[^<>]*>(.*?)</t[dh]>", re.DOTALL | re.IGNORECASE)
_NUMERIC_WORD = re.compile(r"[-+~<>]?[0-9][0-9.,]*(?:[eE][-+]?[0-9]+)?%?(?<![.,])|-")
_BETWEEN_ROWS = re.compile(r"(?:[-\s|+:=_&]|\\\\|</?t[rdh]\b[^<>]*>)*")

Span = tuple[int, int]


class Cell(NamedTuple):
    start: int
    end: int
    table: int  # blocks with only blank lines between them are one table, broken to fit the page
    row: int
    column: int


def maths_mask(text: str) -> bytearray:
    """1 for each character of a LaTeX formula."""
    mask = bytearray(len(text))
    for match in _MATHS.finditer(text):
        mask[match.start() : match.end()] = b"\1" * len(match[0])
    return mask


def table_cells(text: str, maths: bytearray) -> list[Cell]:
    """The cells of every table, in the order of the text."""
    rows = [*_latex_rows(text), *_html_rows(text)]
    taken = bytearray(len(text))
    for row in rows:
        taken[row[0][0] : row[-1][1]] = b"\1" * (row[-1][1] - row[0][0])
    for line in re.finditer(r".+", text):
        if 1 not in taken[line.start() : line.end()] and (row := _line_cells(text, line.span(), maths)):
            rows.append(row)
    cells: list[Cell] = []
    table = 0
    for index, row in enumerate(sorted(rows)):
        if cells and not _BETWEEN_ROWS.fullmatch(text, cells[-1].end, max(row[0][0], cells[-1].end)):
            table += 1
        cells += [Cell(start, end, table, index, column) for column, (start, end) in enumerate(row)]
    return cells


def _cut(span: Span, separators: Iterable[re.Match[str]]) -> list[Span]:
    edges = [span[0], *(edge for match in separators for edge in match.span()), span[1]]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _latex_rows(text: str) -> list[list[Span]]:
    rows: list[list[Span]] = []
    for table in _TABULAR.finditer(text):
        if table[1] == "array" and "=" in table[2]:  # aligned equations
            continue
        for span in _cut(table.span(2), re.compile(r"\\\\").finditer(text, *table.span(2))):
            rows.append(_cut(span, re.compile(r"(?<!\\)&").finditer(text, *span)))
    return rows


def _html_rows(text: str) -> list[list[Span]]:
    rows = ([cell.span(1) for cell in _HTML_CELL.finditer(text, *row.span(1))] for row in _HTML_ROW.finditer(text))
    return [row for row in rows if row]


def _line_cells(text: str, line: Span, maths: bytearray) -> list[Span]:
    """A line's cells, or none if it is no row of a table."""
    content = text[line[0] : line[1]]
    for separator, least in ((r"\|", 1 if " | " in content else 2), ("\t", 1)):
        found = [match for match in re.compile(separator).finditer(text, *line) if not maths[match.start()]]
        cells = _cut(line, found)
        if len(found) >= least and sum(bool(text[start:end].strip()) for start, end in cells) >= 2:
            return cells
    words = list(re.compile(r"[^\s;]+").finditer(text, *line))
    numeric = [word for word in words if _NUMERIC_WORD.fullmatch(word[0])]
    if sum(word[0] != "-" for word in numeric) < 2 or "=" in content or maths[line[0]]:
        return []
    if 2 * len(numeric) < len(words) + 1 and not re.search(r"\S {2,}[-+]?[0-9]\S* {2,}\S", content):
        return []
    # The words before the first number are one label, however many they are.
    return [(line[0], numeric[0].start()), *(word.span() for word in words if word.start() >= numeric[0].start())]
