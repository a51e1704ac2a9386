"""Plain floating point, on arrays. A condition is 1 or 0, and whatever is undefined is NaN."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from ..notation.expression import Expr
from .program import METHODS, compile_tree, run

ENDLESS = 1e15  # degrees of freedom that no float can tell from infinitely many


def _special(name: str) -> Callable[..., Any]:
    def call(*args: Any) -> Any:
        import scipy.special  # slow to import, and seldom needed

        return getattr(scipy.special, name)(*args)

    return call


def _compare(test: Any) -> Callable[[Any, Any], Any]:
    return lambda a, b: np.where(np.isnan(a) | np.isnan(b), np.nan, test(a, b))


def _piecewise(*args: Any) -> Any:
    value = args[-1]
    for branch, condition in zip(args[-3::-2], args[-2::-2], strict=True):
        value = np.where(np.isnan(condition), np.nan, np.where(condition == 1, branch, value))
    return value


def _f_quantile(p: Any, n1: Any, n2: Any) -> Any:
    """With endless degrees of freedom it turns into a chi-squared quantile."""
    chi2 = FUNCTIONS["chi2_ppf"]
    limit = np.where(n1 > ENDLESS, np.where(n2 > ENDLESS, 1.0, n2 / chi2(1 - p, n2)), chi2(p, n1) / n1)
    return np.where(np.maximum(n1, n2) > ENDLESS, limit, _special("fdtri")(n1, n2, p))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power, "neg": np.negative,
    **{name: getattr(np, name) for name in ["sqrt", "cbrt", "exp", "log", "log10", "abs", "sign", "floor", "ceil"]},
    **{name: getattr(np, name) for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh"]},
    **{"a" + name: getattr(np, "arc" + name) for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh", "tan2"]},
    "min": lambda *args: reduce(np.minimum, args), "max": lambda *args: reduce(np.maximum, args),
    "<": _compare(np.less), "<=": _compare(np.less_equal), ">": _compare(np.greater),
    ">=": _compare(np.greater_equal), "==": _compare(np.equal), "!=": _compare(np.not_equal),
    "and": lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b),
    "or": lambda a, b: np.where((a == 1) | (b == 1), 1.0, a + b),
    "not": lambda a: 1 - a, "piecewise": _piecewise, "pi": lambda: np.pi, "inf": lambda: np.inf,
    "gamma": _special("gamma"), "erf": _special("erf"), "besselj": _special("jv"), "bessely": _special("yv"),
    "digamma": _special("digamma"), "elliptic_k": _special("ellipk"), "elliptic_f": _special("ellipkinc"),
    "elliptic_e": lambda *args: _special("ellipe" if len(args) == 1 else "ellipeinc")(*args),
    "norm_ppf": _special("ndtri"),
    "t_ppf": lambda p, n: _special("stdtrit")(n, p),
    "chi2_ppf": lambda p, n: 2 * _special("gammaincinv")(n / 2, p),
    "f_ppf": _f_quantile,
}  # fmt: skip


def admissible(node: Expr, value: Any) -> Any:
    """Whether a solution lies in the domain of the variable that `one_of` solves for."""
    low, high = node.data.bounds()
    above = value > low if node.data.domain == "positive" else value >= low
    return above & (value <= high) & ((node.data.domain != "integer") | (np.abs(value - np.round(value)) < 1e-9))


def each_point(args: list[Any]) -> tuple[tuple[int, ...], list[tuple[float, ...]]]:
    """The shape that the arrays broadcast to, and their values point by point. `np.vectorize` stops at 64 arrays."""
    shape = np.broadcast_shapes(*{np.shape(arg) for arg in args})
    columns = [np.broadcast_to(arg, shape).ravel().tolist() for arg in args]
    return shape, list(zip(*columns, strict=True)) if args else [()]


def apply(node: Expr, args: list[Any]) -> Any:
    if node.op == "number":
        return float(node.data.value)
    if node.op in METHODS:
        from .methods import estimate

        shape, points = each_point(args)
        return np.reshape([estimate(node, point).value for point in points], shape)
    if node.op == "one_of":
        allowed = [np.where(admissible(node, arg), arg, np.nan) for arg in args]
        low, high = reduce(np.fmin, allowed), reduce(np.fmax, allowed)
        return np.where(low == high, low, np.nan)
    return FUNCTIONS[node.op](*args)


def evaluate(tree: Expr, known: dict[Expr, Any]) -> Any:
    with np.errstate(all="ignore"):
        return run(compile_tree(tree), apply, known)[tree]
