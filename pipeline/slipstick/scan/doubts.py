"""Signs that a chain may mean something other than what its characters say. Such a chain is never accused."""

from __future__ import annotations

import re

from ..notation.expression import Expr, walk
from .chains import Chain
from .formula import Style, figures, names
from .readings import lone_figure, units_in
from .tokens import MATH, PROSE, TEXT, Token, written


def why_not_comparable(chain: Chain, index: int, left: Expr, right: Expr) -> str:
    """Two lone numbers are compared only as a conversion or a rounding: `1 = 2` may be a key to a figure."""
    one, other = lone_figure(left), lone_figure(right)
    if not one or not other:
        return ""
    if any(token.kind == "label" for token in chain.links[index]):
        return "it converts a unit that is not known"
    if (one.unit and other.unit) or (not one.unit and other.unit in ("%", "percent")) or one.unit == "%":
        return ""
    return "" if index and not one.unit else "two lone numbers are set equal"


def doubt_about(chain: Chain, index: int, later: int, left: Expr, right: Expr, style: Style) -> str:
    if doubt := chain.doubts.get(index) or chain.doubts.get(later):
        return doubt
    left_link, right_link = chain.links[index], chain.links[later]
    is_last, result = later == len(chain.relations), lone_figure(right)
    has_unit = any(units_in(right))
    if not index and left_link[0].is_op("+-") and left_link[0].mode == PROSE and left_link[1].gap:
        return "it starts with a loose sign"
    if names(left) and not index and not has_unit:
        return "it may be an equation to solve"
    if any(token.kind == "label" and token.mode == PROSE for token in left_link):
        return "its words may be symbols"
    letters = {token.text for token in left_link if token.kind == "unit" and token.mode != TEXT}
    if (letters and not has_unit) or set(units_in(right)) & set(names(left)) and right_link[-1].mode != TEXT:
        return "a letter in it may be a symbol or a unit"
    if not is_last and len(right_link) == 2 and right_link[1].kind in ("label", "unit") and right_link[1].mode == PROSE:
        if right_link[1].text in style.names and len(chain.links[later + 1]) == 1:
            return "another formula may start inside it"
    if not index and any(token.kind in ("letters", "label") for token in left_link) and _follows_a_number(left_link):
        return "a letter in it may be a symbol or a unit"
    unknown_unit = is_last and (chain.next_word.text or right_link[-1].kind == "label")
    if unknown_unit and not has_unit and (any(units_in(left)) or lone_figure(left)):
        return f"`{chain.next_word.text or right_link[-1].text}` may be a unit that is not known"
    if right_link[-1].kind == "label" and lone_figure(left):
        return f"`{right_link[-1].text}` may be a unit that is not known"
    if is_last and not result and right.op == "-" and all(map(lone_figure, right.args)):
        low, high = (figure for figure in map(lone_figure, right.args) if figure)
        if low.value < high.value and low.unit in ("", high.unit):
            return "its result may be a range"
    text = f"{written(left_link)} = {written(right_link)}"
    if re.search(r"[0-9]\.[0-9]+\([0-9]{1,2}\)[^+*/·(]*$", text):
        return "the digits in brackets may be an uncertainty"
    if left_link[0].mode != MATH and _lost_exponent(left_link + right_link):
        return "a power of ten may have lost its raised exponent"
    return _doubt_about_numbers(left, right, style)


def _follows_a_number(link: list[Token]) -> bool:
    return len(link) == 2 and link[0].kind == "number" and link[0].mode == PROSE


def _lost_exponent(tokens: list[Token]) -> bool:
    """Text copied from a page shows 3×10⁻⁴ as 3×10-4, and 3×10⁴ as 3×104."""
    return bool(re.search(r"[0-9]·10(?:[1-9]|[12][0-9]| - [0-9]{1,2})(?![0-9.,^])", written(tokens))) and any(
        token.kind == "number" and re.search("[.,]", token.text) and after.is_op("*") and ten.text.startswith("10")
        for token, after, ten in zip(tokens, tokens[1:], tokens[2:], strict=False)
    )


def _doubt_about_numbers(left: Expr, right: Expr, style: Style) -> str:
    for figure in figures(left) + figures(right):
        if style.decimal == "point" and re.match(r"[0-9]+,(?![0-9]{3}(?![0-9]))", figure.shown):
            return f"{figure.shown} may be two numbers"
        if figure.unit in ("kB", "MB", "GB", "TB"):
            return f"{figure.unit} may count in powers of 1000 or of 1024"
    for node in walk(left):
        if node.op in ("+", "-") and (share := lone_figure(node.args[1])) and share.unit == "%":
            if "%" not in units_in(node.args[0]) and str(node.args[0]) != "1":
                return "a percentage is added to a number"
    return ""
