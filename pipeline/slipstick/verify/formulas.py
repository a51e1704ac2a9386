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
    doubtful = ~both & ~np.isnan(b.low)  # on a jump, or printed has no value
    order = [np.flatnonzero(mask)[:most] for mask, most in ((plainly, 2), (apart, 2), (both, 8 if costly else 32))]
    agreed, one_sided = 0, []
    for index in dict.fromkeys(map(int, np.concatenate([*order, np.flatnonzero(doubtful)[: 4 if costly else 24]]))):
        x, y = (precisely(tree, points.exact(index)) for tree in (left, right))
        if x is None or y is None:
            if apart[index]:
                return _refuted(points, index, a.middle[index], b.middle[index], unit)
        elif x != x or y != y:
            one_sided += [index] * (y == y and not _is_a_pole(points, index, left))
        elif abs(x - y) > max(abs(x), abs(y)) * 10.0**-DIGITS:
            return _refuted(points, index, x, y, unit)
        else:
            agreed += 1
    if not both.any() and not agreed:
        if one_sided:
            return Ruling("refuted", "the printed formula has no real value", points.written(one_sided[0]))
        raise SlipstickError(f"`equals` cannot be computed: {why_undefined(right, points.take([0]).box())}")
    if one_sided:
        detail = "the printed formula has no real value in a part of the domain; narrow it with `given`"
        return Ruling("inconclusive", detail, points.written(one_sided[0]))
    if (agreed or tight.any()) and _proved(printed, derived, name):
        return Ruling("proved")
    if agreed >= (_ENOUGH if points.magnitudes else 1):
        return Ruling("agrees")
    return Ruling(
        "inconclusive", f"they agree where they could be computed, but not to {DIGITS} digits or at enough points"
    )


def _is_a_pole(points: Points, index: int, printed: Expr) -> bool:
    """A gap at one point, such as x/x has at 0, is no fault: a formula is held to the points round it."""
    nudged = {leaf: value + Fraction(3 + i, 10**30) for i, (leaf, value) in enumerate(points.exact(index).items())}
    value = precisely(printed, nudged)
    return bool(value is None or value == value)


def _proved(printed: Expr, derived: Expr, name: str) -> bool:
    from .symbolic import prove_equal

    try:
        with step(f"the proof of `{name}`"):
            return prove_equal(printed, derived)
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
