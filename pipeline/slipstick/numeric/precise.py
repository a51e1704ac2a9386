"""Many-digit arithmetic at one point, for what a float cannot decide: ties, cancellation and long numbers."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, repeat
from typing import Any

import numpy as np
from mpmath import mp

from ..errors import NotConverged, SlipstickError
from ..notation.expression import COMPARISONS, Expr
from . import floats, methods
from .program import METHODS, along, compile_tree, run

SLOW = (*METHODS, "bessely", "t_ppf", "chi2_ppf", "f_ppf")  # at many digits
_GUARD = 6  # the last digits of the working precision, which are taken for noise
_HUGE = 10**6  # a binary exponent that no printed number comes near


class _Imprecise(Exception):
    """Only floating point can do this."""


def precisely(tree: Expr, known: Mapping[Expr, Fraction], within: float = 0) -> Any:
    """The value to 27 digits, or else `within` so much; NaN if it is undefined; None if those digits cannot be had."""
    program = compile_tree(tree)
    previous = None
    for digits in (38, 48, 90) if any(node.op in SLOW for node, _ in program) else (80, 160, 700):
        with mp.workdps(digits):
            try:
                value = run(program, apply, {leaf: _exact(number) for leaf, number in known.items()})[tree]
            except _Imprecise:
                return None
            if previous is not None and (
                abs(value - previous) <= abs(value) * mp.mpf(10) ** -27 + within
                or (mp.isnan(value) and mp.isnan(previous))
            ):
                return value
            previous = value
    return None


def _exact(number: Fraction) -> Any:
    return mp.mpf(number.numerator) / number.denominator


def _unless_noise(value: Any, size: Any) -> Any:
    """0.3 - 3*0.1 and sin(pi) are zero, though no binary precision makes them so."""
    return mp.zero if abs(value) < mp.ldexp(abs(size), _GUARD * 3 - mp.prec) and mp.isfinite(size) else value


def _subtract(a: Any, b: Any) -> Any:
    return _unless_noise(a - b, a)


def _snapped(x: Any) -> Any:
    return mp.nint(x) if mp.isfinite(x) and not _subtract(x, mp.nint(x)) else x


def _power(a: Any, b: Any) -> Any:
    if a and abs(a) != 1 and abs(b * mp.log(abs(a))) > _HUGE:
        return mp.zero if b * mp.log(abs(a)) < 0 else mp.nan
    return a ** _snapped(b)


def _tame(function: Any) -> Callable[[Any], Any]:
    """These take time in proportion to the exponent of their argument."""
    return lambda x: function(x) if abs(x) < _HUGE else mp.zero if function is mp.exp and x < 0 else mp.nan


def _at_whole_numbers(function: Any) -> Callable[[Any], Any]:
    """These have a jump, a zero or the edge of their domain at a whole number, so noise there is taken off."""
    return lambda x: function(_snapped(x))


def _sine(function: Any) -> Callable[[Any], Any]:
    return lambda x: _unless_noise(function(x), x) if mp.mag(x) < mp.prec // 2 else mp.nan


def _quantile(name: str, cdf: Callable[..., Any]) -> Callable[..., Any]:
    def invert(p: Any, *shape: Any) -> Any:
        if max(shape) > floats.ENDLESS:
            raise _Imprecise
        start = float(floats.FUNCTIONS[name](float(p), *map(float, shape)))
        if not np.isfinite(start) or (name == "t_ppf" and p == 0.5):
            return mp.zero if p == 0.5 and np.isfinite(start) else mp.nan
        return _polish(lambda x: cdf(x, *shape) - p, start)

    return invert


def _polish(function: Callable[[Any], Any], start: float) -> Any:
    """The secant method, from a root that is already right as a float."""
    a, b = mp.mpf(start) + (abs(start) or 1) * mp.mpf(10) ** -13, mp.mpf(start)
    at_a = function(a)
    for _ in range(30):
        at_b = function(b)
        if not at_b or not _subtract(a, b):
            if abs(b - start) <= 1e-6 * (abs(start) or 1):
                return _unless_noise(b, start or 1)
            break
        if at_a == at_b:
            break
        a, at_a, b = b, at_b, b - at_b * (b - a) / (at_b - at_a)
    raise _Imprecise


def _t_cdf(x: Any, n: Any) -> Any:
    return (1 + mp.sign(x) * mp.betainc(0.5, n / 2, 0, x * x / (n + x * x), regularized=True)) / 2


_SIGN_TESTS = dict(zip(COMPARISONS, ["lt", "le", "gt", "ge", "eq", "ne"], strict=True))
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": lambda a, b: _unless_noise(a + b, a), "-": _subtract, "*": operator.mul, "/": operator.truediv,
    "^": _power, "neg": operator.neg, "abs": abs, "min": min, "max": max, "not": lambda a: 1 - a,
    "pi": lambda: +mp.pi, "inf": lambda: mp.inf, "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "sqrt": mp.sqrt, "sign": mp.sign, "atan": mp.atan, "atan2": mp.atan2, "tanh": mp.tanh, "asinh": mp.asinh,
    "erf": mp.erf, "digamma": mp.digamma, "besselj": mp.besselj, "bessely": mp.bessely,
    **{name: _tame(getattr(mp, name)) for name in ("exp", "sinh", "cosh")},
    "gamma": _at_whole_numbers(_tame(mp.gamma)),
    **{name: _at_whole_numbers(getattr(mp, name)) for name in ("log", "log10", "floor", "ceil")},
    **{name: _at_whole_numbers(getattr(mp, name)) for name in ("asin", "acos", "acosh", "atanh")},
    "sin": _sine(mp.sin), "cos": _sine(mp.cos), "tan": lambda x: _sine(mp.sin)(x) / _sine(mp.cos)(x),
    "elliptic_k": mp.ellipk, "elliptic_e": mp.ellipe, "elliptic_f": mp.ellipf,
    "norm_ppf": lambda p: mp.sqrt(2) * mp.erfinv(2 * p - 1),
    "t_ppf": _quantile("t_ppf", _t_cdf),
    "chi2_ppf": _quantile("chi2_ppf", lambda x, n: mp.gammainc(n / 2, 0, x / 2, regularized=True)),
    "f_ppf": _quantile("f_ppf", lambda x, a, b: mp.betainc(a / 2, b / 2, 0, a * x / (a * x + b), regularized=True)),
}  # fmt: skip


def apply(node: Expr, args: list[Any]) -> Any:
    op = node.op
    if op == "number":
        return _exact(node.data.value)
    if op == "piecewise":
        chosen = next((index for index in range(1, len(args), 2) if args[index] != 0), None)
        return args[-1] if chosen is None else args[chosen - 1] if args[chosen] == 1 else mp.nan
    if op in ("and", "or"):
        return mp.mpf(float(floats.FUNCTIONS[op](*map(float, args))))
    if op == "one_of":
        allowed = [arg for arg in args if floats.admissible(node, np.float64(arg))]
        return allowed[0] if allowed and not any(_subtract(arg, allowed[0]) for arg in allowed) else mp.nan
    if op in METHODS:
        return _method(node, args)
    if any(map(mp.isnan, args)):
        return mp.nan
    if op in COMPARISONS:
        return mp.mpf(getattr(operator, _SIGN_TESTS[op])(_subtract(*args), 0))
    try:
        value = _FUNCTIONS[op](*args)
    except (ArithmeticError, ValueError, TypeError):  # the last from an infinite argument
        return mp.nan
    except mp.NoConvergence:
        raise _Imprecise from None
    if isinstance(value, mp.mpc):
        return mp.nan if _unless_noise(value.imag, value.real) else value.real
    return value if op in ("inf", "neg") or (mp.isfinite(value) and mp.mag(value) < _HUGE) else mp.nan


def _method(node: Expr, args: list[Any]) -> Any:
    if node.op == "solver":
        raise _Imprecise
    function, rough = along(node, node.args[0], apply, args), tuple(map(float, args))
    try:
        if node.op == "sum" and mp.isfinite(args[1] - args[0]):
            first, last = methods.whole_bounds(*args[:2])
            terms = [function(mp.mpf(index)) for index in range(first, last + 1)]
            return _unless_noise(mp.fsum(terms), mp.fsum(terms, absolute=True))
        start = methods.estimate(node, rough).value
        if np.isnan(start):
            return mp.nan
        if node.op == "root":
            return _polish(function, start)
        if methods.is_nested(node):
            raise _Imprecise
        value, error = series(node, args) if node.op == "sum" else _integral(node, args)
    except SlipstickError:
        return mp.nan
    if not error <= abs(value) * mp.mpf(10) ** -29:
        raise _Imprecise
    return value


def _integral(node: Expr, args: list[Any]) -> tuple[Any, Any]:
    if args[0] == args[1]:
        return mp.zero, 0
    rough = tuple(map(float, args))
    with np.errstate(all="ignore"):
        points, size = methods.panels(node, rough)
        kinks = [_polish(along(node, switch, apply, args), x) for switch, x in methods.kinks(node, rough)]
    a, b = sorted(args[:2])
    inner = points[1:-1] if mp.isinf(b - a) or len(points) > 11 else points[2:-2:3]
    ends = [a if mp.isfinite(a) else points[0], b if mp.isfinite(b) else points[-1]]
    cuts = sorted({*ends, *(x for x in (*inner, *kinks) if a < x < b)})
    function, scale = along(node, node.args[0], apply, args), mp.mpf(size or 1)

    def integrand(x: Any) -> Any:
        y = function(x) / scale  # mpmath's tolerance is absolute
        at_an_end = mp.isnan(y) and min(abs(x - cut) for cut in cuts) < (cuts[-1] - cuts[0]) * mp.eps * 10**_GUARD
        return mp.zero if at_an_end else y

    value, error = mp.quad(integrand, cuts, error=True, maxdegree=6)
    if abs(value) + error < mp.mpf(10) ** -32:
        return mp.zero, 0
    return value * scale * mp.sign(args[1] - args[0]), error * scale


def series(node: Expr, values: Sequence[Any]) -> tuple[Any, Any]:
    """An infinite sum and its error. Extrapolation will sum a divergent series too, so the terms are tested first."""
    with mp.workdps(max(mp.dps, 25)), np.errstate(all="ignore"):
        term = along(node, node.args[0], apply, [mp.mpf(value) for value in values])
        first = methods.whole_bounds(values[0], values[0])[0]
        rough = along(node, node.args[0], floats.apply, [float(value) for value in values])
        terms = rough(first + np.arange(2.0**17)) + np.zeros(2**17)
        finite = np.nan_to_num(terms, posinf=0.0, neginf=0.0)
        early: list[Any] = []
        for count in (200, 800, 3200):  # where the terms die out, they are simply added
            early += [term(mp.mpf(first + index)) for index in range(len(early), count)]
            size, tail = mp.fsum(early, absolute=True), mp.fsum(early[-count // 4 :], absolute=True)
            if max(tail, np.abs(finite[count:]).sum()) <= size * mp.eps and size:
                return mp.fsum(early), tail
            if np.isfinite(terms).all() and np.abs(finite[3200:]).sum() > size * mp.eps:
                break
        before, last = (np.ptp(np.cumsum(finite[start : 2 * start])) for start in (2**12, 2**16))
        if not (last <= 0.6 * before and mp.isfinite(size)) or np.isinf(terms).any():
            raise NotConverged("the series does not converge, or too slowly to compute")
        partial = np.cumsum(finite)
        # Each doubling of the terms adds `ratio` times as much as the one before.
        ratio = (last / before) ** 0.25 if before else 0
        reach = max(8, 4 * ratio / (1 - ratio)) * last + 1e-12 * float(size)
        answers = []
        for answer in _extrapolations(term, first, steady=ratio < 0.82 and np.ptp(np.sign(finite[100:])) == 0):
            answers += [answer] * bool(abs(answer - partial[-1]) <= reach)
            pairs = [(abs(a - b), a) for a, b in combinations(answers, 2)]
            if pairs and min(pairs)[0] < size * mp.mpf(10) ** (_GUARD - mp.dps):
                return min(pairs)[1], min(pairs)[0]
        if len(answers) > 1 and min(pairs)[0] < 1e-10 * size:
            return min(pairs)[1], 1e-9 * size
        if np.isnan(terms).any():
            raise NotConverged("a term of the series is undefined or too large")
        return mp.mpf(partial[-1]), reach


def _extrapolations(term: Callable[[Any], Any], first: int, steady: bool) -> Iterator[Any]:
    """Independent estimates of a series. Euler and Maclaurin's needs terms of one sign that fall off fast enough."""
    for method in ("richardson", "levin" if steady else "shanks"):
        with suppress(ZeroDivisionError, ValueError, mp.NoConvergence, _Imprecise):
            yield mp.nsum(term, [first, mp.inf], method=method, maxterms=4 * mp.dps, strict=True)
    for count in (100, 300) if steady else ():
        start = mp.mpf(first + count)
        with suppress(ZeroDivisionError, ValueError, mp.NoConvergence, _Imprecise):
            integral = mp.quad(lambda u, x=start: term(x * mp.exp(u)) * x * mp.exp(u), [0, 2, 8, 30, 100, 300])
            head = mp.fsum(term(mp.mpf(first + index)) for index in range(count))
            yield head + mp.sumem(term, [start, mp.inf], integral=integral, bdiffs=repeat(mp.zero))
    if not steady:
        with suppress(ZeroDivisionError, ValueError, mp.NoConvergence, _Imprecise):
            yield mp.nsum(term, [first, mp.inf], method="levin", maxterms=4 * mp.dps, strict=True)
