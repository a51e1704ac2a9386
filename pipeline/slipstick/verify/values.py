"""The verdict on printed values: from scratch first, then from the printed values before them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from ..notation.expression import Expr, number, substitute
from ..notation.numbers import Number, show
from ..notation.units import Unit
from ..numeric import intervals
from ..numeric.intervals import Interval, around, spread_over
from ..numeric.leaves import sources_in
from ..spec.model import Precision
from ..spec.values import Values, read_value
from .allowances import ORDER, UNCAPPED, Allowances, Attempt
from .search import NO, UNKNOWN, YES, Search, inside, residual

CAP = 0.05  # the largest gap that rounding of any kind may excuse
_WORST_FIRST = ("mismatch", "inconclusive", "inherited", "consistent", "reproduced")


@dataclass(frozen=True)
class Finding:
    verdict: str
    allowances: tuple[str, ...] = ()
    detail: str | None = None


REPRODUCED = Finding("reproduced")


@dataclass
class Way:
    """One way of computing a value, and what it gives with every source at its centre, in SI."""

    tree: Expr
    value: Interval

    @classmethod
    def of(cls, tree: Expr, size: int) -> Way:
        box = {s.leaf: around(s.centre(slice(None)), size=float(s.unit.offset)) for s in sources_in(tree)}
        return cls(tree, spread_over(intervals.evaluate(tree, box), size)).sharpened()

    def sharpened(self) -> Way:
        """With more digits for the rows where floats lose too many."""
        with np.errstate(all="ignore"):
            rough = ~self.value.smooth | ~(self.value.width <= 1e-9 * np.abs(self.value.middle))
        if rough.any():
            from ..numeric.precise import precisely

            sources = sources_in(self.tree)
            for source in sources:
                rough &= ~np.isnan(source.centre(slice(None)))
            for row in map(int, np.flatnonzero(rough)):
                value = precisely(self.tree, {source.leaf: source.exact(row) for source in sources})
                if value is not None:
                    self.value.low[row], self.value.high[row], _ = around(float(value))
                    self.value.smooth[row] = np.isfinite(float(value))
        return self

    def in_unit(self, unit: Unit) -> Any:
        with np.errstate(all="ignore"):
            value = (self.value.middle - float(unit.offset)) / float(unit.factor)
        return np.where(self.value.smooth & np.isfinite(value), value, np.nan)


def judge(printed: Values, scratch: Way | None, second: Way | None, behind: Any, precision: Precision) -> list[Finding]:
    """A finding for each row. `behind` is the worst status, by row, among the claims that the second way uses."""
    findings = [REPRODUCED] * len(printed)
    rows = np.flatnonzero(~np.isnan(printed.centre))
    if scratch:
        passes = inside(residual(Interval(*(part[rows] for part in scratch.value)), printed, rows), (-0.5, 0.5))
        rows = rows[~passes | (printed.spread[rows] > 0)]
    by_ends = [row for row in rows[printed.spread[rows] > 0] if _is_ranged(scratch or second, row)]
    for row in by_ends:
        findings[row] = _end_by_end(printed, int(row), scratch, second, behind[row], precision)
    rows = np.setdiff1d(rows, by_ends) if by_ends else rows
    if len(rows):
        for row, finding in zip(rows, _judge_rows(printed, rows, scratch, second, behind, precision), strict=True):
            findings[row] = finding
    return findings


def _judge_rows(
    printed: Values,
    rows: Any,
    scratch: Way | None,
    second: Way | None,
    behind: Any,
    precision: Precision,
    ranges: bool = True,
) -> list[Finding]:
    def attempt(way: Way | None, wanted: Any) -> tuple[Attempt, Any]:
        result = Attempt(np.full(len(rows), NO), [frozenset()] * len(rows), np.zeros(len(rows)))
        computed = way.in_unit(printed.unit)[rows] if way else np.full(len(rows), np.nan)
        chosen = np.flatnonzero(wanted & ~np.isnan(computed))
        if way and len(chosen):
            found = Allowances(way.tree, printed, precision, ranges).attempt(rows[chosen])
            result.answer[chosen], result.covered[chosen] = found.answer, found.covered
            for index, allowances in zip(chosen, found.allowances, strict=True):
                result.allowances[index] = allowances
        return result, computed

    def gap(computed: Any, covered: Any = 0) -> Any:
        distance = np.abs(printed.centre[rows] - computed) - printed.spread[rows] - covered * printed.last_place[rows]
        with np.errstate(all="ignore"):
            return np.where(distance <= 0, 0.0, distance / np.abs(computed))

    first, computed = attempt(scratch, np.True_)
    from_printed = second.in_unit(printed.unit)[rows] if second else computed
    # A failed value before this one must not make a wide allowance look narrow.
    nearer = np.where(behind[rows] == "pass", from_printed, np.nan)
    left = np.fmin(gap(computed, first.covered), gap(nearer, first.covered))
    stands = (first.answer == YES) & ((left <= CAP) | np.array([names <= UNCAPPED for names in first.allowances]))
    again, _ = attempt(second, ~stands)
    left_again = np.fmin(gap(from_printed, again.covered), gap(computed, again.covered))
    whole_gap = np.fmin(gap(computed), gap(from_printed))
    findings = []
    for index, row in enumerate(rows):
        in_range = {"range"} if printed.spread[row] else set()
        if stands[index]:
            names = first.allowances[index] | in_range
            if whole_gap[index] > CAP and not names <= UNCAPPED:  # so these were needed to get under the cap
                names |= {"precision"} if precision.text else {"range"}
            findings.append(Finding("consistent", _ordered(names)) if names else REPRODUCED)
        elif again.answer[index] == YES:
            names = again.allowances[index] | in_range
            findings.append(_second_way(names, behind[row], first.answer[index], left_again[index]))
        elif first.answer[index] == YES:
            findings.append(_capped(first.allowances[index], left[index]))
        elif first.answer[index] == NO and again.answer[index] == NO:
            findings.append(Finding("mismatch"))
        else:
            reason = "it lies at the very edge of its allowances, or of the solver's error"
            findings.append(Finding("inconclusive", detail=f"{reason}: neither a pass nor a bound was found"))
    return findings


def _second_way(names: frozenset[str], behind: str, from_scratch: int, gap: float) -> Finding:
    if behind == "pass":
        names |= {"rounded_intermediate"}
    if gap > CAP and not names <= UNCAPPED:
        return _capped(names, gap)
    if behind == "pass":
        return Finding("consistent", _ordered(names))
    if behind == "fail" and from_scratch != UNKNOWN:
        return Finding("inherited", _ordered(names))
    return Finding("inconclusive", detail="it follows from the printed values before it, but those are not confirmed")


def _capped(names: frozenset[str], gap: float) -> Finding:
    size = f"a gap of {show(100 * gap, 2)} %" if np.isfinite(gap) else "a computed value of zero"
    return Finding("inconclusive", _ordered(names), f"rounding could explain it, but would have to excuse {size}")


def _ordered(names: frozenset[str] | set[str]) -> tuple[str, ...]:
    return tuple(name for name in (*ORDER, "rounded_intermediate") if name in names)


def _is_ranged(way: Way | None, row: int) -> bool:
    return bool(way and any(s.half_width([row], frozenset(["range"]))[0] for s in sources_in(way.tree)))


def one_row(tree: Expr, row: int) -> Expr:
    return substitute(tree, {s.leaf: s.cell(row).leaf for s in sources_in(tree) if len(s.values) > 1})


def _end_by_end(
    values: Values, row: int, scratch: Way | None, second: Way | None, behind: str, precision: Precision
) -> Finding:
    """A printed range against the range that ranged inputs give. `a ± b` is compared as its centre and half-width."""
    printed, single = values.printed(row), values.take([row])
    assert printed.second
    ways: list[list[Way | None]] = []
    for way in (scratch, second):
        if way is None or np.isnan(way.in_unit(values.unit)[row]):
            ways.append([None, None])
            continue
        search = Search(one_row(way.tree, row), single, frozenset(["range"]))
        low, high = (search.extreme(-1), search.extreme(1)) if search.free else (search.tree, search.tree)
        if low is None or high is None:
            return Finding("inconclusive", detail="the ends of the computed range could not be bounded")
        halves = [Expr("/", Expr(sign, high, low), number(2)) for sign in "+-"]
        ways.append([Way.of(tree, 1) for tree in (halves if printed.form == "plus_minus" else (low, high))])
    numbers = [printed.first, printed.second]
    units = [values.unit, values.unit.as_difference() if printed.form == "plus_minus" else values.unit]
    if printed.form == "range":
        numbers.sort(key=lambda end: end.value)
    parts = [
        _judge_rows(_alone(end, unit), np.array([0]), first, again, np.array([behind]), precision, ranges=False)[0]
        for end, unit, first, again in zip(numbers, units, *ways, strict=True)
    ]
    worst = min(parts, key=lambda part: _WORST_FIRST.index(part.verdict))
    ends = [show(way.in_unit(unit)[0]) for way, unit in zip(ways[0], units, strict=True) if way]
    computed = ends and "the inputs' ranges give " + (" ± " if printed.form == "plus_minus" else " .. ").join(ends)
    names = _ordered({name for part in parts for name in part.allowances}) if worst.verdict != "mismatch" else ()
    return Finding(worst.verdict, names, "; ".join(filter(None, [computed or None, worst.detail])) or None)


def _alone(end: Number, unit: Unit) -> Values:
    text = f"{Decimal(end.digits):f}{'' if end.whole else '.'}e{end.exponent}"
    return replace(read_value(text, "point"), unit=unit)
