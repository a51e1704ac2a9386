"""The values that a document gives its symbols, and which of them a later formula may be taken to use."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from ..notation.numbers import read_printed
from ..results import Note
from .estimate import unit_of
from .figures import Figure, Refused
from .markup import Document

NEAR = 1500  # characters: about a page
_WHERE_CLAUSE = 300  # characters in which "where L = 8 m" may follow its formula
_RIVALS = 20  # values that are compared with the latest


class Given(NamedTuple):
    order: int  # of its chain in the document
    line: int
    figure: Figure | None  # None where the symbol is set to something that is no single number


class Value(NamedTuple):
    figure: Figure
    near: bool  # given just before, in the same example
    doubt: str = ""  # why it may not be the value meant


@cache
def _size(text: str, unit_text: str) -> tuple[float, float]:
    """A number in SI units, and half of its last place."""
    number, unit = read_printed(text).first, unit_of(unit_text)
    return float(number.value) * float(unit.factor) + float(unit.offset), float(number.last_place) * float(
        unit.factor
    ) / 2


def same_value(one: Figure, other: Figure) -> bool:
    """Whether one could be the other, rounded or converted. A number with no unit is compared as it stands."""
    units = (one.unit, other.unit) if one.unit and other.unit else ("", "")
    (a, a_slack), (b, b_slack) = _size(one.text, units[0]), _size(other.text, units[1])
    close = abs(a - b) <= min(max(a_slack, b_slack), abs(a) / 50)
    return close and unit_of(units[0]).dimension.matches(unit_of(units[1]).dimension)


class Symbols:
    def __init__(self, document: Document) -> None:
        self.given: dict[str, list[Given]] = defaultdict(list)
        self.starts = [0, 0, *accumulate(len(line) + 1 for line in document.text.split("\n"))]
        self.problems = [0, *document.problems]
        self.sections = sorted([*self.problems, *(line for line, _ in document.headings)])

    def define(self, name: str, order: int, line: int, figure: Figure | None) -> None:
        self.given[name].append(Given(order, line, figure and figure._replace(symbol=name)))

    def value(self, name: str, order: int, line: int) -> Value:
        """The value of a symbol for the chain that stands at `order` and `line`."""
        history = self.given.get(name, [])
        count = bisect_left(history, order, key=lambda given: given.order)
        latest = history[count - 1].figure if count else None
        if latest is None:
            raise Refused(f"`{name}` has no value before it")
        earlier, later = history[max(0, count - _RIVALS) : count], history[count : count + _RIVALS]
        section = self.sections[bisect_right(self.sections, line) - 1]
        in_section = latest.line >= section
        rivals = [given for given in earlier + later if given.figure and not same_value(given.figure, latest)]
        for rival in rivals:
            follows = rival.order > order and self.starts[rival.line] - self.starts[line + 1] < _WHERE_CLAUSE
            precedes = rival.order < order and (rival.line >= section or not in_section)
            if precedes or (follows and self.sections[bisect_right(self.sections, rival.line) - 1] == section):
                raise Refused(f"`{name}` has more than one value, on lines {latest.line} and {rival.line}")
        same_problem = latest.line >= self.problems[bisect_right(self.problems, line) - 1]
        near = self.starts[line] - self.starts[latest.line + 1] < NEAR and same_problem and (in_section or not rivals)
        if near or (same_problem and latest.unit and not rivals):
            return Value(latest, near)
        return Value(latest, False, f"`{name}` may no longer have the value of line {latest.line}")

    def distinct(self, name: str) -> list[Figure]:
        found: list[Figure] = []
        for given in self.given[name]:
            if given.figure and not any(same_value(given.figure, other) for other in found[-_RIVALS:]):
                found.append(given.figure)
        return found

    def notes(self) -> list[Note]:
        notes = []
        for name in self.given:
            values = self.distinct(name)
            if len(values) > 1:
                listed = ", ".join(f"{figure.shown} (line {figure.line})" for figure in values[:6])
                more = f" and {len(values) - 6} more" * (len(values) > 6)
                notes.append(Note("redefined", f"{name} is given different values: {listed}{more}", values[1].line))
        return notes
