"""Interval arithmetic on arrays, rounded outwards, so that the true value is never left out.

An interval holds the values that exist: NaN where there is none. `smooth` says that the function was defined and had
no jump anywhere in the box. A condition is [1, 1] if surely true, [0, 0] if surely false, and else [0, 1].
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..notation.expression import Expr
from . import floats
from .program import METHODS, compile_tree, run

ULP = 2.3e-16
_LIBRARY = 2e-15  # the error allowed to NumPy's elementary functions
_SPECIAL = 1e-11  # and to SciPy's special ones
_TINY = 1e-305


class Interval(NamedTuple):
    low: Any
    high: Any
    smooth: Any = np.True_

    @property
    def middle(self) -> Any:
        return self.low / 2 + self.high / 2

    @property
    def width(self) -> Any:
        return self.high - self.low


def outward(low: Any, high: Any, smooth: Any = np.True_, error: float = ULP) -> Interval:
    """Widening by a factor keeps signs, and an overflow stays a huge number rather than becoming no number."""
    low, high = np.minimum(low, 1e308), np.maximum(high, -1e308)
    return Interval(low - np.abs(low) * error, high + np.abs(high) * error, smooth)


def around(centre: Any, half_width: Any = 0.0, size: Any = 0.0) -> Interval:
    """`size` is that of any larger number that went into the centre, such as a temperature scale's offset."""
    slack = half_width + 3 * ULP * (np.abs(centre) + half_width + size)
    return Interval(centre - slack, centre + slack)


def _hull(values: list[Any], smooth: Any = np.True_, error: float = ULP) -> Interval:
    return outward(reduce(np.fmin, values), reduce(np.fmax, values), smooth, error)


def _choose(mask: Any, a: Interval, b: Interval) -> Interval:
    return Interval(*(np.where(mask, x, y) for x, y in zip(a, b, strict=True)))


_ANYTHING = Interval(-np.inf, np.inf, np.False_)
_NOTHING = Interval(np.nan, np.nan, np.False_)


def _without_underflow(result: Interval, *factors: Interval) -> Interval:
    vanished = np.maximum(np.abs(result.low), np.abs(result.high)) < _TINY
    if not vanished.any():
        return result
    for factor in factors:
        vanished = vanished & ((factor.low != 0) | (factor.high != 0))
    return _choose(vanished, Interval(-_TINY, _TINY, result.smooth), result)


def _multiply(a: Interval, b: Interval) -> Interval:
    return _without_underflow(_hull([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]), a, b)


def _reciprocal(a: Interval) -> Interval:
    result = outward(np.where(a.high == 0, -np.inf, 1 / a.high), np.where(a.low == 0, np.inf, 1 / a.low))
    touches = (a.low <= 0) & (a.high >= 0)
    if not touches.any():
        return result
    result = _choose((a.low < 0) & (a.high > 0), _ANYTHING, result._replace(smooth=~touches))
    return _choose((a.low == 0) & (a.high == 0), _NOTHING, result)


def _divide(a: Interval, b: Interval) -> Interval:
    reciprocal = _reciprocal(b)
    return _multiply(a, reciprocal)._replace(smooth=reciprocal.smooth)


def _absolute(a: Interval) -> Interval:
    return Interval(np.maximum(np.maximum(a.low, -a.high), 0.0), np.maximum(-a.low, a.high))


def _power(a: Interval, b: Interval) -> Interval:
    n = np.round(b.middle)
    whole = np.maximum(np.abs(b.low - n), np.abs(b.high - n)) <= 1e-14 * np.abs(n)
    result = _NOTHING
    if whole.any():
        base = _choose(n % 2 == 0, _absolute(a), a)
        result = _without_underflow(outward(base.low ** np.abs(n), base.high ** np.abs(n), error=_LIBRARY), a)
        result = _choose(n < 0, _reciprocal(result), result) if (n < 0).any() else result
        if whole.all():
            return result
    ends = [np.maximum(a.low, 0.0), np.where(a.high < 0, np.nan, a.high)]
    real = _hull([x**y for x in ends for y in b[:2]], (a.low > 0) | ((a.low == 0) & (b.low > 0)), _LIBRARY)
    # A negative base has a value at each whole exponent in the interval.
    real = _choose(a.high < 0, _NOTHING, _without_underflow(real, a))
    return _choose(whole, result, _choose((a.low < 0) & (np.ceil(b.low) <= b.high), _ANYTHING, real))


def _monotone(name: str, least: float = -np.inf, most: float = np.inf, error: float = _LIBRARY) -> Callable[..., Any]:
    def bound(a: Interval) -> Interval:
        outside = (a.high < least) | (a.low > most)
        ends = [floats.FUNCTIONS[name](np.where(outside, np.nan, np.clip(x, least, most))) for x in a[:2]]
        return _hull(ends, (a.low >= least) & (a.high <= most), error)

    return bound


def _contains(a: Interval, point: float, period: float) -> Any:
    slack = 1e-15 * (np.abs(a.low) + np.abs(a.high))
    return np.floor((a.high + slack - point) / period) >= np.ceil((a.low - slack - point) / period)


def _wave(name: str, crest: float) -> Callable[[Interval], Interval]:
    def bound(a: Interval) -> Interval:
        ends = _hull([floats.FUNCTIONS[name](x) for x in a[:2]], error=_LIBRARY)
        low = np.where(_contains(a, crest + np.pi, 2 * np.pi), -1.0, np.maximum(ends.low, -1.0))
        return Interval(low, np.where(_contains(a, crest, 2 * np.pi), 1.0, np.minimum(ends.high, 1.0)))

    return bound


def _corners(name: str, error: float = _SPECIAL) -> Callable[..., Interval]:
    """For a function that is monotone in each argument."""

    def bound(*args: Interval) -> Interval:
        values = [floats.FUNCTIONS[name](*corner) for corner in product(*(arg[:2] for arg in args))]
        result = _hull(values, error=error)
        wide = reduce(np.logical_or, [arg.width > 0.5 for arg in args])  # enough to have a domain between its ends
        return _choose(np.isnan(sum(values)) & (wide | ~np.isnan(result.low)), _ANYTHING, result)

    return bound


def _gentle(name: str) -> Callable[..., Interval]:
    """For a function that bends little in a quarter of a unit, away from its poles: the bend is added on."""

    def bound(*args: Interval) -> Interval:
        x = args[-1]
        ends = _corners(name)(*args)
        middle = floats.FUNCTIONS[name](*(arg.middle for arg in args))
        bend = 2 * np.abs(middle - ends.middle) + 1e-15 * (name.startswith("bessel") & (x.high > args[0].high))
        pole = np.minimum(np.round(x.middle), 0.0) if name.endswith("gamma") else 0.0
        room = np.abs(x.middle - pole) if name != "besselj" else 1.0
        narrow = (x.width <= np.minimum(room, 1.0) / 4) & (args[0].width <= 0.25)
        return _choose(narrow | np.isnan(x.low), Interval(ends.low - bend, ends.high + bend, ends.smooth), _ANYTHING)

    return bound


def _steps(name: str) -> Callable[[Interval], Interval]:
    def bound(a: Interval) -> Interval:
        low, high = floats.FUNCTIONS[name](a.low), floats.FUNCTIONS[name](a.high)
        return Interval(low, high, low == high)

    return bound


def _condition(surely: Any, possibly: Any, *sides: Interval) -> Interval:
    """Nothing is sure of a side that is undefined in a part of the box."""
    defined = reduce(np.logical_and, [side.smooth & ~np.isnan(side.low) for side in sides])
    return Interval(1.0 * (surely & defined), 1.0 * (possibly | ~defined))


def _equal(a: Interval, b: Interval) -> Interval:
    return _condition((a.low == b.high) & (a.high == b.low), (a.low <= b.high) & (b.low <= a.high), a, b)


def _negate(a: Interval) -> Interval:
    return Interval(1 - a.high, 1 - a.low)


def _piecewise(*args: Interval) -> Interval:
    value = args[-1]
    for branch, condition in zip(args[-3::-2], args[-2::-2], strict=True):
        either = Interval(np.fmin(branch.low, value.low), np.fmax(branch.high, value.high), np.False_)
        value = _choose(condition.low == 1, branch, _choose(condition.high == 0, value, either))
    return value


def _one_of(node: Expr, args: list[Interval]) -> Interval:
    least, most = node.data.bounds()
    if node.data.domain == "integer":
        return _ANYTHING
    possible = [(a.high > least if node.data.domain == "positive" else a.high >= least) & (a.low <= most) for a in args]
    kept = [_choose(mask, arg, _NOTHING) for mask, arg in zip(possible, args, strict=True)]
    sure = sum(arg.smooth & (arg.low > least) & (arg.high < most) for arg in kept)
    return _hull([end for arg in kept for end in arg[:2]], (sure == 1) & (sum(possible) == 1))


def _method(node: Expr, args: list[Interval]) -> Interval:
    """Right for narrow arguments only: over a real box, `bounds` samples the whole tree instead."""
    from .methods import enclose

    shape, points = floats.each_point([end for arg in args for end in arg[:2]])
    ends = np.reshape([enclose(node, point[::2], point[1::2]) for point in points], (*shape, 2))
    return Interval(ends[..., 0], ends[..., 1])


_CONDITIONS: dict[str, Callable[..., Interval]] = {
    "<": lambda a, b: _condition(a.high < b.low, a.low < b.high, a, b),
    "<=": lambda a, b: _condition(a.high <= b.low, a.low <= b.high, a, b),
    ">": lambda a, b: _CONDITIONS["<"](b, a),
    ">=": lambda a, b: _CONDITIONS["<="](b, a),
    "==": _equal,
    "!=": lambda a, b: _negate(_equal(a, b)),
    "and": lambda a, b: Interval(np.minimum(a.low, b.low), np.minimum(a.high, b.high)),
    "or": lambda a, b: Interval(np.maximum(a.low, b.low), np.maximum(a.high, b.high)),
    "not": _negate,
    "piecewise": _piecewise,
}
_FUNCTIONS: dict[str, Callable[..., Interval]] = {
    "+": lambda a, b: outward(a.low + b.low, a.high + b.high),
    "-": lambda a, b: outward(a.low - b.high, a.high - b.low),
    "*": _multiply, "/": _divide, "^": _power, "abs": _absolute,
    "neg": lambda a: Interval(-a.high, -a.low),
    "min": lambda *args: Interval(*(reduce(np.minimum, [arg[end] for arg in args]) for end in (0, 1))),
    "max": lambda *args: Interval(*(reduce(np.maximum, [arg[end] for arg in args]) for end in (0, 1))),
    "pi": lambda: outward(np.pi, np.pi),
    **{name: _monotone(name) for name in ("cbrt", "sinh", "tanh", "asinh", "atan")},
    **{name: _monotone(name, 0) for name in ("sqrt", "log", "log10")},
    **{name: _monotone(name, -1, 1) for name in ("asin", "acos", "atanh")},
    **{name: _steps(name) for name in ("sign", "floor", "ceil")},
    **{name: _corners(name) for name in ("erf", "norm_ppf", "t_ppf", "chi2_ppf", "f_ppf")},
    **{name: _corners(name, 1e-13) for name in ("elliptic_k", "elliptic_e", "elliptic_f")},
    **{name: _gentle(name) for name in ("gamma", "digamma", "besselj", "bessely")},
    "exp": lambda a: _without_underflow(_monotone("exp")(a)),
    "acosh": _monotone("acosh", 1), "cosh": lambda a: _monotone("cosh")(_absolute(a)),
    "sin": _wave("sin", np.pi / 2), "cos": _wave("cos", 0),
    "tan": lambda a: _choose(_contains(a, np.pi / 2, np.pi), _ANYTHING, _monotone("tan")(a)),
    "atan2": lambda y, x: _choose(
        (x.low <= 0) & (y.low <= 0) & (y.high >= 0), Interval(-3.15, 3.15, np.False_), _corners("atan2", _LIBRARY)(y, x)
    ),
}  # fmt: skip


def apply(node: Expr, args: list[Interval]) -> Interval:
    op = node.op
    if op == "number":
        value = np.float64(node.data.value)
        return Interval(value, value) if node.data.value == float(value) else outward(value, value)
    if op == "inf":
        return Interval(np.float64(np.inf), np.float64(np.inf))
    if op in _CONDITIONS:
        return _CONDITIONS[op](*args)
    if op == "one_of":
        return _one_of(node, args)
    low, high, smooth = _method(node, args) if op in METHODS else _FUNCTIONS[op](*args)
    if op not in METHODS:  # which may have an infinite bound, or a part that only some branch uses
        for arg in args:
            smooth = smooth & arg.smooth
    return Interval(low, high, smooth & np.isfinite(high - low))


def evaluate(tree: Expr, known: dict[Expr, Interval]) -> Interval:
    with np.errstate(all="ignore"):
        result: Interval = run(compile_tree(tree), apply, known)[tree]
    return result


def spread_over(interval: Interval, size: int) -> Interval:
    """With an entry of its own for each of `size` boxes."""
    return Interval(*(np.array(np.broadcast_to(part, size)) for part in interval))
