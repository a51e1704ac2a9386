"""Derivatives of resolved trees. Shared parts stay shared, so a long chain of claims costs no more than its length."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

from ..errors import SlipstickError
from ..notation.expression import CONDITIONS, Expr, fold, number, rewrite, substitute, walk
from ..notation.grammar import parse
from .leaves import Variable

ZERO, ONE = number(0), number(1)

# The partial derivative by each argument, where the arguments are u and v and the function's value is f.
_RULES: dict[tuple[str, int], tuple[str | None, ...]] = {
    **{(name, 1): (rule,) for name, rule in {
        "sqrt": "1/(2*f)", "cbrt": "1/(3*f^2)", "exp": "f", "log": "1/u", "log10": "1/(u*log(10))", "abs": "sign(u)",
        "sign": "0", "floor": "0", "ceil": "0", "sin": "cos(u)", "cos": "-sin(u)", "tan": "1 + f^2",
        "sinh": "cosh(u)", "cosh": "sinh(u)", "tanh": "1/cosh(u)^2", "asin": "1/sqrt(1 - u^2)",
        "acos": "-1/sqrt(1 - u^2)", "atan": "1/(1 + u^2)", "asinh": "1/sqrt(u^2 + 1)", "acosh": "1/sqrt(u^2 - 1)",
        "atanh": "1/(1 - u^2)", "erf": "2*exp(-u^2)/sqrt(pi)", "norm_ppf": "sqrt(2*pi)*exp(f^2/2)",
        "gamma": "f*digamma", "elliptic_k": "(elliptic_e(u) - (1 - u)*f)/(2*u*(1 - u))",
        "elliptic_e": "(f - elliptic_k(u))/(2*u)",
    }.items()},
    ("atan2", 2): ("v/(u^2 + v^2)", "-u/(u^2 + v^2)"),
    ("besselj", 2): (None, "(besselj(u - 1, v) - besselj(u + 1, v))/2"),
    ("bessely", 2): (None, "(bessely(u - 1, v) - bessely(u + 1, v))/2"),
    ("elliptic_e", 2): ("sqrt(1 - v*sin(u)^2)", "(f - elliptic_f(u, v))/(2*v)"),
    ("elliptic_f", 2): (
        "1/sqrt(1 - v*sin(u)^2)",
        "elliptic_e(u, v)/(2*v*(1 - v)) - f/(2*v) - sin(2*u)/(4*(1 - v)*sqrt(1 - v*sin(u)^2))",
    ),
}  # fmt: skip


def derivative(tree: Expr, leaf: Expr) -> Expr:
    """Raises SlipstickError where there is no rule."""
    return fold(tree, lambda node, slopes: ONE if node is leaf else _slope(node, slopes))


def _add(a: Expr, b: Expr) -> Expr:
    return b if a is ZERO else a if b is ZERO else Expr("+", a, b)


def _negative(a: Expr) -> Expr:
    return ZERO if a is ZERO else Expr("neg", a)


def _times(a: Expr, b: Expr) -> Expr:
    return ZERO if ZERO in (a, b) else b if a is ONE else a if b is ONE else Expr("*", a, b)


def _over(a: Expr, b: Expr) -> Expr:
    return ZERO if a is ZERO else Expr("/", a, b)


def _slope(node: Expr, slopes: list[Expr]) -> Expr:
    op, args = node.op, node.args
    if op in CONDITIONS or all(slope is ZERO for slope in slopes):
        return ZERO
    if op in ("+", "-", "neg"):
        return (
            _negative(slopes[0]) if op == "neg" else _add(slopes[0], slopes[1] if op == "+" else _negative(slopes[1]))
        )
    if op == "*":
        return _add(_times(slopes[0], args[1]), _times(args[0], slopes[1]))
    if op == "/":
        return _over(_add(slopes[0], _negative(_times(node, slopes[1]))), args[1])
    if op == "^":
        return _add(_times(_power_rule(*args), slopes[0]), _times(_times(node, Expr("log", args[0])), slopes[1]))
    if op == "piecewise":
        return Expr(op, *(arg if index % 2 else slopes[index] for index, arg in enumerate(args)))
    if op in ("min", "max", "one_of"):
        cases = [part for arg, slope in zip(args, slopes, strict=True) for part in (slope, _is_taken(arg, node))]
        return Expr("piecewise", *cases[:-1]) if len(args) > 1 else slopes[0]
    if op in ("integrate", "sum", "root"):
        return _under_method(node, slopes)
    return reduce(_add, (_times(_partial(node, i), slope) for i, slope in enumerate(slopes) if slope is not ZERO))


def _is_taken(arg: Expr, choice: Expr) -> Expr:
    others = [Expr("<=" if choice.op == "min" else ">=", arg, other) for other in choice.args if other is not arg]
    return Expr("==", arg, choice) if choice.op == "one_of" or not others else reduce(_both, others)


def _both(a: Expr, b: Expr) -> Expr:
    return Expr("and", a, b)


def _power_rule(base: Expr, exponent: Expr) -> Expr:
    """A plain number is counted down, so that a polynomial's derivatives end at 0 and not at 0/x."""
    if exponent.op != "number":
        return _times(exponent, Expr("^", base, Expr("-", exponent, ONE)))
    n = exponent.data.value
    return ZERO if n == 0 else ONE if n == 1 else _times(exponent, base if n == 2 else Expr("^", base, number(n - 1)))


def _partial(node: Expr, index: int) -> Expr:
    if node.op == "unknown":
        orders = tuple(order + (place == index) for place, order in enumerate(node.data.orders))
        return Expr("unknown", *node.args, data=replace(node.data, orders=orders))
    rules = _RULES.get((node.op, len(node.args)))
    if rules is None or rules[index] is None:
        raise SlipstickError(f"`{node.data or node.op}` cannot be differentiated by this argument")
    names = dict(zip("uv", node.args, strict=False)) | {"f": node, "digamma": Expr("digamma", node.args[0])}
    return rewrite(parse(rules[index]), lambda part: names[part.data] if part.op == "name" else None)


def _under_method(node: Expr, slopes: list[Expr]) -> Expr:
    body, variable, low, high = node.args
    if node.op == "root":  # the implicit function theorem
        return substitute(_negative(_over(slopes[0], derivative(body, variable))), {variable: node})
    own = Variable(variable.data.name, variable.data.unit).leaf
    inside = ZERO if slopes[0] is ZERO else Expr(node.op, substitute(slopes[0], {variable: own}), own, low, high)
    if node.op == "sum" and slopes[2:] != [ZERO, ZERO]:
        raise SlipstickError("a sum cannot be differentiated by its bounds")
    ends = [
        _times(substitute(body, {variable: end}), slope) for end, slope in zip((low, high), slopes[2:], strict=True)
    ]
    return _add(inside, _add(ends[1], _negative(ends[0])))  # Leibniz's rule


def repeated(tree: Expr) -> set[Expr]:
    """The nodes that reach the result by more than one path."""
    seen: set[Expr] = set()
    shared: set[Expr] = set()
    for node in reversed(list(walk(tree))):
        for arg in node.args:
            if arg in seen or node in shared:
                shared.add(arg)
            seen.add(arg)
    return shared
