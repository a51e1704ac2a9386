"""The numbers that a document prints, each with its place."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from fractions import Fraction

from ..errors import SlipstickError
from ..notation.numbers import FROM_SUPERSCRIPT, PLAIN, SUPERSCRIPTS, decimal_mark, read_printed
from .labels import KINDS, passed_over
from .layout import Cell, maths_mask, table_cells
from .units import unit_after

Digits = tuple[int, int]  # the printed digits as a whole number, and the power of ten of the last one

_PLAIN = {code: plain for code, plain in PLAIN.items() if chr(code) not in "\t\n"}
_GAP = r"(?:[ ~]|\\[ ,;:!]){0,4}"
_TEN_TO = (
    r"\{?10\}?(?:(?:\^|\*\*) ?(?:[{(] ?(?:\\text\{-\}|[-+])? ?[0-9]{1,3} ?[})]|[-+]?[0-9]{1,3})"
    rf"|[⁻⁺]?[{SUPERSCRIPTS[:10]}]{{1,3}}|<sup>[-+]?[0-9]{{1,3}}</sup>)"
)
_TIMES_TEN_TO = rf"{_GAP}(?:[*xх]|\\cdot|\\times){_GAP}(?P<power>{_TEN_TO})"
_MARK = r"(?:[.,]|\{,\})"
_NUMBER = re.compile(
    rf"(?=1)(?P<bare>{_TEN_TO})|(?P<mantissa>"
    rf"(?:[1-9][0-9]{{0,2}}(?:(?:[ '’~]|\\,)[0-9]{{3}})+(?![0-9])|[0-9]+)(?:{_MARK}[0-9]+){{0,8}}|(?<![\w.)])\.[0-9]+)"
    rf"(?:[eE](?P<exponent>[-+]?[0-9]{{1,3}})(?![0-9])|{_TIMES_TEN_TO})?"
)
_SHARED_POWER = re.compile(rf"\((?P<inside>[^()\n]{{3,60}}?)(?:\\right)?\){_TIMES_TEN_TO}")
_RANGE_JOINT = re.compile(r" ?(?:-+|\.{2,3}|…|±|\\pm|\\div|to|and|и|до) ?")
_OPERATOR = re.compile(r"[-+*/=^<>≤≥()√π]")
_MULTIPLES = {"тыс": 3, "thousand": 3, "млн": 6, "миллион": 6, "million": 6}
_MULTIPLE = re.compile(rf" ({'|'.join(_MULTIPLES)})")
_WORDS = (
    "zero|нул[ьюя]|ноль",
    "one|один|одн(?:а|о|у|ой|ого|ому?)",
    "two|twice|дв(?:а|е|ух|ум|умя|ажды)|вдвое",
    "three|тр(?:и|[её]х|[её]м|емя)|втрое",
    "four|четыр(?:е|[её]х|[её]м|ьмя)",
    "five|пят(?:ь|и|ью)",
    "six|шест(?:ь|и|ью)",
    "seven|сем(?:ь|и|ью)",
    "eight|восемь|восьми",
    "nine|девят(?:ь|и|ью)",
    "ten|десят(?:ь|и|ью)",
    "eleven|одиннадцат[ьи]",
    "twelve|двенадцат[ьи]",
)
_WORD = re.compile(r"\b(?:" + "|".join(f"({forms})" for forms in _WORDS) + r")\b", re.IGNORECASE)


@dataclass(eq=False)
class Occurrence:
    """One number at one place."""

    text: str
    start: int
    line: int
    paragraph: int
    readings: list[Digits]  # the likeliest first; a dash before it may or may not be its sign
    sizes: set[Fraction]  # what a formula may have for it: no sign, and with or without its power of ten
    unit: str | None = None
    in_formula: bool = False
    cell: Cell | None = None
    passed_over: str | None = None


@dataclass
class Document:
    text: str
    decimal: str
    numbers: list[Occurrence] = field(default_factory=list)
    in_words: set[Digits] = field(default_factory=set)

    def context(self, number: Occurrence, width: int = 36) -> str:
        """The number between marks, with what stands round it on its line."""
        start, end = number.start, number.start + len(number.text)
        before = self.text[max(start - width, 0) : start].rpartition("\n")[2]
        after = self.text[end : end + width].partition("\n")[0]
        return " ".join(f"{before}⟦{number.text}⟧{after}".split())


def value_of(digits: Digits) -> Fraction:
    return digits[0] * Fraction(10) ** digits[1]


def read_document(text: str, decimal: str | None = None, latex: bool = False) -> Document:
    """`decimal` settles numbers such as 1,500. Without it the document's other numbers do."""
    plain = text.translate(_PLAIN)
    decimal = decimal or _usual_mark(plain)
    maths = maths_mask(plain)
    cells = table_cells(plain, maths)
    tables = bytearray(len(plain))
    for start, end, *_ in cells:
        tables[start:end] = b"\1" * (end - start)
    passed = passed_over(plain, maths, tables, latex or "\\begin{document}" in text)
    cell_starts = [cell.start for cell in cells]
    line_starts = [0, *(match.end() for match in re.finditer("\n", plain))]
    paragraph_starts = [match.end() for match in re.finditer(r"\n\s*\n", plain)]
    shared = {match.span("power"): match.span("inside") for match in _SHARED_POWER.finditer(plain)}
    shifts = {at: _power(plain[slice(*power)]) for power, inside in shared.items() for at in range(*inside)}

    def cell_at(position: int) -> Cell | None:
        return cells[bisect_right(cell_starts, position) - 1] if tables[position] else None

    document = Document(text, decimal)
    position = 0
    while match := _NUMBER.search(plain, position):
        start, cell = match.start(), cell_at(match.start())
        match = _whole_number(plain, match, cell, bool(passed[start]), decimal)
        position = match.end()
        if match.span() in shared and document.numbers and document.numbers[-1].start >= shared[match.span()][0]:
            continue
        readings = _readings(match, decimal, shifts.get(start, 0))
        sizes = {value_of(digits) for digits in readings}
        signs = _signs(plain[max(start - 12, cell.start if cell else 0) : start], bool(cell))
        number = Occurrence(
            text[start:position],
            start,
            bisect_right(line_starts, start),
            bisect_right(paragraph_starts, start),
            [(sign * digits, exponent) for sign in signs for digits, exponent in readings],
            sizes | {size / Fraction(10) ** _power(match["power"]) for size in sizes if match["power"]},
            unit_after(plain, position, bool(maths[start])),
            bool(maths[start]) or _beside_operator(plain, start, position),
            cell,
            KINDS[passed[start] - 1] if passed[start] else "name" if _in_a_name(plain, start, maths) else None,
        )
        if document.numbers:
            _share_unit(plain, document.numbers[-1], number)
        document.numbers.append(number)
    document.in_words = {((word.lastindex or 1) - 1, 0) for word in _WORD.finditer(plain)}
    return document


def _usual_mark(text: str) -> str:
    marks = [
        decimal_mark([found]) for found in re.findall(r"(?<![0-9])[0-9]{1,30}[.,][0-9]{1,30}", text.replace("{,}", ","))
    ]
    return "comma" if marks.count("comma") > marks.count("point") else "point"


def _whole_number(text: str, match: re.Match[str], cell: Cell | None, passed: bool, decimal: str) -> re.Match[str]:
    """The match, cut short where it runs into the next cell or is a list such as 1,2,3."""
    start, end = match.span()
    if cell:
        end = min(end, cell.end)
    if passed and (space := text.find(" ", start, end)) > 0:
        end = space
    mantissa = _bare_digits(match["mantissa"] or "")
    listed = mantissa.count(",") > (decimal == "comma") or ("," in mantissa and "." in mantissa)
    if listed and not re.fullmatch(r"[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:\.[0-9]+)?|(?:\.[0-9]{3})+,[0-9]+)", mantissa):
        end = min(end, text.index(",", start))
    return _NUMBER.match(text, start, end) or match


def _bare_digits(mantissa: str) -> str:
    return re.sub(r"\\,|[ '’~{}]", "", mantissa)


def _power(ten_to: str) -> int:
    exponent = ten_to.translate(FROM_SUPERSCRIPT).partition("10")[2]
    return int(re.sub(r"[^-0-9]", "", exponent))


def _readings(match: re.Match[str], decimal: str, shift: int) -> list[Digits]:
    """None at all for what no spec could write, such as 1.2.3: it can then only be set aside."""
    if match["bare"]:
        return [(1, _power(match["bare"]))]
    try:
        digits, exponent, _ = read_printed(_bare_digits(match["mantissa"]), decimal).first
    except SlipstickError:
        return []
    exponent += shift + (_power(match["power"]) if match["power"] else int(match["exponent"] or 0))
    readings = [(digits, exponent)]
    if multiple := _MULTIPLE.match(match.string, match.end()):
        exponent += _MULTIPLES[multiple[1]]
        readings += [(digits, exponent), *([(digits * 10**exponent, 0)] if exponent > 0 else [])]
    return readings


def _signs(before: str, in_cell: bool) -> tuple[int, ...]:
    before = before.replace("\\text{-}", "-").replace("$", "")
    lead, dash, gap = before.rpartition("-")
    if not dash or gap.strip(" ") or re.search(r"[0-9-]$", lead):
        return (1,)
    if not gap and re.search(r"(?:^|[\s=(\[{<>~:;,&|])$", lead) and (in_cell or not re.search(r"[0-9] $", lead)):
        return (-1,)
    return (-1,) if (in_cell and not lead.strip()) or lead.rstrip().endswith("=") else (1, -1)


def _beside_operator(text: str, start: int, end: int) -> bool:
    """How a formula shows in plain text. Dashes and brackets are also punctuation, so an equals sign must be near."""
    before, after = text[max(start - 2, 0) : start].rstrip()[-1:], text[end : end + 2].lstrip()[:1]
    near = text[max(start - 100, 0) : start].rpartition("\n")[2] + text[end : end + 100].partition("\n")[0]
    beside = _OPERATOR.match(before) or _OPERATOR.match(after) or text[end : end + 1].isalpha()
    return "/" in (before, after) or bool(beside and re.search("[=<>≤≥~]", near))


def _in_a_name(text: str, start: int, maths: bytearray) -> bool:
    """As in M3 or x1, but not after a command such as \\approx or the x of 20x30."""
    before = text[max(start - 20, 0) : start]
    return before[-1:].isalpha() and not maths[start] and not re.search(r"\\[a-zA-Z]+$|[0-9][xх]$|[πφϕØø]$", before)


def _share_unit(text: str, first: Occurrence, second: Occurrence) -> None:
    """In 10–15 % both numbers have the unit."""
    if first.unit is None and _RANGE_JOINT.fullmatch(text, first.start + len(first.text), second.start):
        first.unit = second.unit
