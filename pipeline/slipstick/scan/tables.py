"""The tables of a document that hold numbers, with their cells as plain text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .markup import Document, mark_math
from .tokens import Token, tokenize, with_groups, written
from .unit_tokens import slash_readings, whole_unit

_NUMBER = re.compile(r"[~≈]? ?[-+−–]? ?[.,]?[0-9][-0-9.,·^e %±]*")
_TABULAR = re.compile(r"\\begin\{(tabular[x*]?|longtable)\}(?:\[\w\])?(?:\{(?:[^{}]|\{[^{}]*\})*\}){1,2}")
_LATEX_RULES = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|endhead|endfirsthead)\b|^\s*\[[-0-9.]+[a-z]{2}\]")


class Table(NamedTuple):
    line: int
    rows: list[list[str]]  # of equal length, in the document's markup


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(plain(cell)))


def _tokens(cell: str) -> list[Token]:
    return [token for token in with_groups(tokenize(mark_math(cell, True))) if token.kind != "edge"]


def plain(cell: str) -> str:
    if not re.search(r"[\\${}]", cell):
        return " ".join(cell.replace("|", "/").strip("*` ").split())
    return written([token for token in _tokens(cell) if token.text[:1] != "\\"]).replace("|", "/")


def heading(cell: str) -> tuple[str, str]:
    """What a heading names, and its unit."""
    tokens = [token for token in _tokens(cell.strip("*` ")) if token.text[:1] != "\\"]
    for start in range(1, len(tokens)):
        unit = tokens[start].parts[0] if tokens[start].kind == "group" and start == len(tokens) - 1 else tokens[start:]
        set_off = tokens[start].kind == "group" or tokens[start - 1].text == ","
        apart = tokens[start].gap or tokens[start - 1].text == ","
        if apart and (text := whole_unit(unit)) and (len(text) > 1 or set_off or text in "%°"):
            return written(tokens[:start]).rstrip(", "), slash_readings(text)[0]
    return written(tokens), ""


def find_tables(document: Document) -> list[Table]:
    found = _latex_tables(document.source) if document.format == "latex" else _text_tables(document.source)
    tables = []
    for line, rows in found:
        width = max(map(len, rows), default=0)
        if len(rows) > 1 and width > 1 and sum(is_number(cell) for row in rows[1:] for cell in row) > 1:
            tables.append(Table(line, [row + [""] * (width - len(row)) for row in rows]))
    return tables


def _latex_tables(source: str) -> Iterator[Table]:
    line, position, counted = 1, 0, 0
    while match := _TABULAR.search(source, position):
        end = source.find(rf"\end{{{match[1]}}}", match.end())
        if end < 0:
            return
        line, counted, position = line + source.count("\n", counted, match.start()), match.start(), end
        rows = [_LATEX_RULES.sub("", row).replace("~", " ") for row in source[match.end() : end].split("\\\\")]
        cells = [[" ".join(cell.split()) for cell in re.split(r"(?<!\\)&", row)] for row in rows]
        yield Table(line, [row for row in cells if len(row) > 1])


def _separator(line: str) -> str:
    """The pattern that cuts this line into cells, or "" if it is no row of a table."""
    inner = line.strip()
    if inner.startswith(("|", "+-", "+=")) or inner.count(" | ") or re.fullmatch(r"[-:| ]*-\|[-:| ]*", inner[:200]):
        return r"(?<!\\)\|"
    if "\t" in inner:
        return "\t"
    return " {2,}" if "  " in inner and not re.search(r"=[^= ]|[^= ] ?=", inner) and len(inner) < 200 else ""


def _text_tables(source: str) -> Iterator[Table]:
    numbered = [(number, line) for number, line in enumerate(source.split("\n"), 1)]
    for separator, run in groupby(numbered, lambda pair: _separator(pair[1])):
        lines = [(number, line) for number, line in run if not re.fullmatch(r"[-=+:| \t]*", line)] if separator else []
        trimmed = [line if separator == "\t" else line.strip().removeprefix("|").removesuffix("|") for _, line in lines]
        rows = [[cell.strip() for cell in re.split(separator, line)] for line in trimmed]
        if rows and (separator != " {2,}" or (len(rows) > 2 and len(set(map(len, rows))) == 1)):
            yield Table(lines[0][0], rows)
