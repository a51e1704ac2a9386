"""The size and dimension of a link. They choose among its readings; the verdict is always the engine's."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import SlipstickError
from ..notation.expression import Expr
from ..notation.units import NO_UNIT, NUMBER, Dimension, Unit, read_unit
from .figures import Refused

_LARGEST = 1e250
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "neg": operator.neg,
    "abs": abs, "min": min, "max": max, "pi": lambda: math.pi,
    "cot": lambda x: 1 / math.tan(x), "sec": lambda x: 1 / math.cos(x), "csc": lambda x: 1 / math.sin(x),
    "acot": lambda x: math.atan(1 / x), "asec": lambda x: math.acos(1 / x), "acsc": lambda x: math.asin(1 / x),
}  # fmt: skip


class Estimate(NamedTuple):
    value: Fraction | float  # in SI units; exact while only arithmetic is used
    dimension: Dimension | None  # None where unlike things are added


def unit_of(text: str) -> Unit:
    try:
        return read_unit(text) if text else NO_UNIT
    except SlipstickError as error:
        raise Refused(error.cause) from None


def is_plain_number(tree: Expr) -> bool:
    dimension = estimate(tree).dimension
    return bool(dimension and dimension.matches(NUMBER))


def estimate(tree: Expr) -> Estimate:
    try:
        return _estimate(tree)
    except ZeroDivisionError:
        raise Refused("it divides by zero") from None
    except OverflowError:
        raise Refused("its numbers are too large or too small to compute with") from None
    except ValueError:
        raise Refused("it has no real value") from None


@lru_cache(maxsize=2000)  # the readings of a link share most of their nodes
def _estimate(node: Expr) -> Estimate:
    args = [_estimate(arg) for arg in node.args]
    if node.op == "number":
        unit = unit_of(node.data.unit)
        return Estimate(unit.to_si(node.data.value) if unit.text else node.data.value, unit.dimension)
    values = [arg.value for arg in args]
    if node.op == "^":
        base, exponent = values
        exact = isinstance(exponent, Fraction) and exponent.denominator == 1 and abs(exponent) <= 12
        value = base**exponent if exact and len(str(base)) < 100 else math.pow(base, exponent)
        if base and not value:
            raise OverflowError
    else:
        value = (_FUNCTIONS.get(node.op) or getattr(math, node.op))(*values)
    if value and not 1 / _LARGEST < abs(float(value)) < _LARGEST:
        raise OverflowError
    if isinstance(value, Fraction) and value.denominator.bit_length() > 2000:
        value = float(value)
    dimensions = [arg.dimension for arg in args if arg.dimension]
    return Estimate(value, _dimension(node.op, dimensions, values) if len(dimensions) == len(args) else None)


def _dimension(op: str, of: list[Dimension], values: list[Any]) -> Dimension | None:
    if all(dimension is NUMBER for dimension in of):
        return NUMBER
    if op in ("*", "/"):
        return of[0] * of[1] if op == "*" else of[0] / of[1]
    if op in ("+", "-", "neg", "abs", "min", "max"):
        return of[0] if all(map(of[0].matches, of)) else None
    if op in ("sqrt", "cbrt"):
        return of[0] ** (1 / 2 if op == "sqrt" else 1 / 3)
    if op == "^":
        return of[0] ** float(values[1]) if of[1].matches(NUMBER) else None
    return NUMBER if all(map(NUMBER.matches, of)) else None
