"""Are two formulas equal? A counterexample is looked for first, and then a proof."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import SlipstickError
from ..notation.expression import Expr, number, substitute, walk
from ..notation.numbers import show
from ..numeric.leaves import Variable, has
from ..numeric.precise import precisely
from ..numeric.program import METHODS
from ..worker import Stopped, step
from .sampling import Points, sample, with_test_functions
from .undefined import why_undefined

DIGITS = 25
_ENOUGH = 6  # points at which both sides have a value


@dataclass(frozen=True)
class Ruling:
    verdict: str
    detail: str | None = None
    counterexample: dict[str, str] | None = None


def under_equalities(trees: list[Expr], given: list[Expr]) -> tuple[list[Expr], list[Expr]]:
    """Sampling never lands on an equality, so each one in `given` is solved for something and put in."""
    for index, condition in enumerate(given):
        if condition.op != "==":
            continue
        from .symbolic import solve

        equation = Expr("-", *condition.args)
        parts = [node for node in walk(equation) if node.op in ("var", "unknown")]
        for part in sorted(parts, key=lambda node: -sum(node.data.orders) - 1 if node.op == "unknown" else 0):
            own = Variable("u").leaf
            same = [node for tree in (*trees, *given) for node in walk(tree) if _same(node, part)]
            try:
                value = solve(substitute(equation, dict.fromkeys(same, own)), own)
            except SlipstickError:
                continue
            rest = [*given[:index], *given[index + 1 :]]
            rest += [Expr(">", part, number(0))] * (getattr(part.data, "domain", "") == "positive")
            changed = [substitute(tree, dict.fromkeys(same, value)) for tree in (*trees, *rest)]
            return under_equalities(changed[: len(trees)], changed[len(trees) :])
    return trees, given


def _same(a: Expr, b: Expr) -> bool:
    return a is b or (a.op == b.op == "unknown" and a.data == b.data and a.args == b.args)


def compare(printed: Expr, derived: Expr, given: list[Expr], name: str, unit: str = "") -> Ruling:
    """`name` is for the time limit, and `unit` is the SI unit that a counterexample's values are shown in."""
    (printed, derived), given = under_equalities([printed, derived], given)
    left, right, *conditions = with_test_functions([printed, derived, *given])
    costly = has(left, *METHODS) or has(right, *METHODS)
    points = sample([left, right], conditions, 24 if costly else 2000)
    if not points.count:
        return Ruling("inconclusive", "no point was found where `given` holds")
    a, b = points.evaluate(left), points.evaluate(right)
    both = a.smooth & b.smooth
    with np.errstate(all="ignore"):
        apart = both & ((a.high < b.low) | (b.high < a.low))
        plainly = apart & (np.abs(a.middle - b.middle) > 1e-3 * np.abs(b.middle))
        tight = both & (a.width + b.width <= 1e-6 * (np.abs(a.middle) + np.abs(b.middle)))
    doubtful = ~both & ~np.isnan(b.low)  # on a jump, or the printed formula has no value
    tally = _Tally(left, right, points, unit)
    for mask, most in ((plainly, 2), (apart, 2), (doubtful, 4 if costly else 24), (both, 0 if costly else 32)):
        for index in np.flatnonzero(mask)[:most]:
            if ruling := tally.look_at(int(index), (a.middle[index], b.middle[index]) if apart[index] else None):
                return ruling
    if not both.any() and not tally.agreed:
        if tally.one_sided:
            return Ruling("refuted", "the printed formula has no real value", points.written(tally.one_sided[0]))
        raise SlipstickError(f"`equals` cannot be computed: {why_undefined(right, points.take([0]).box())}")
    if tally.one_sided:
        detail = "the printed formula has no real value in a part of the domain; narrow it with `given`"
        return Ruling("inconclusive", detail, points.written(tally.one_sided[0]))
    if (tally.agreed or tight.any()) and _proved(printed, derived, given, name):
        return Ruling("proved")
    for index in np.flatnonzero(both)[: 2 * _ENOUGH * costly]:  # slow, so left until a proof has failed
        if tally.agreed < _ENOUGH and (ruling := tally.look_at(int(index), None)):
            return ruling
    if tally.agreed >= (_ENOUGH if points.magnitudes else 1):
        return Ruling("agrees")
    return Ruling("inconclusive", f"they agree where they could be computed, but not to {DIGITS} digits")


class _Tally:
    """Compares the two formulas at single points, with many digits."""

    def __init__(self, left: Expr, right: Expr, points: Points, unit: str) -> None:
        self.left, self.right, self.points, self.unit = left, right, points, unit
        self.agreed = 0
        self.one_sided: list[int] = []  # where only the printed formula has no value

    def look_at(self, index: int, apart: tuple[float, float] | None) -> Ruling | None:
        """`apart` is what floats gave, if they already tell the two apart."""
        x, y = (precisely(tree, self.points.exact(index)) for tree in (self.left, self.right))
        if x is None or y is None:
            return apart and _refuted(self.points, index, *apart, self.unit)
        if x != x or y != y:
            self.one_sided += [index] * (y == y and not _is_a_pole(self.points, index, self.left))
        elif abs(x - y) > max(abs(x), abs(y)) * 10.0**-DIGITS:
            return _refuted(self.points, index, x, y, self.unit)
        else:
            self.agreed += 1
        return None


def _is_a_pole(points: Points, index: int, printed: Expr) -> bool:
    """A gap at one point, such as x/x has at 0, is no fault: a formula is held to the points round it."""
    nudged = {leaf: value + Fraction(3 + i, 10**30) for i, (leaf, value) in enumerate(points.exact(index).items())}
    value = precisely(printed, nudged)
    return bool(value is None or value == value)


def _proved(printed: Expr, derived: Expr, given: list[Expr], name: str) -> bool:
    from .symbolic import prove_equal

    try:
        with step(f"the proof of `{name}`"):
            return prove_equal(printed, derived, given)
    except Stopped:
        return False


def _refuted(points: Points, index: int, printed: Any, derived: Any, unit: str) -> Ruling:
    digits = next((n for n in (4, 8, 16) if show(float(printed), n) != show(float(derived), n)), 0)
    if not digits:
        return Ruling("refuted", "they differ beyond the sixteenth digit", points.written(index))
    values = [f"{show(float(value), digits)} {unit}".strip() for value in (printed, derived)]
    functions = ", for a sample function" * any(not variable.name for variable in points.magnitudes)
    return Ruling(
        "refuted", f"the printed formula gives {values[0]}, not {values[1]}{functions}", points.written(index)
    )
