"""Units whose meaning depends on the formula: a degree may be a point or a difference, and a turn 1 or 2π."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..notation.expression import Expr, number, rewrite, walk
from ..notation.units import NO_UNIT, TEMPERATURE, TURNS, Unit, read_unit
from ..numeric import floats
from ..numeric.leaves import has, sources_in

_TWO_PI = Expr("*", number(8), Expr("atan", number(1)))  # not `pi`, which `precision` would replace


def _unit_of(node: Expr) -> Unit:
    return node.data.unit if node.op == "value" else read_unit(node.data.unit) if node.op == "number" else NO_UNIT


def is_difference(tree: Expr) -> bool:
    """Whether temperatures go into the value, and moving the zero of their scale leaves it as it is."""
    degrees = [node for node in walk(tree) if _unit_of(node).dimension.matches(TEMPERATURE)]
    if not degrees:
        return False
    known = {source.leaf: source.centre(slice(None)) for source in sources_in(tree)}
    known |= {node: float(node.data.value) for node in degrees if node.op == "number"}
    moved = {node: known[node] + 1 for node in degrees if _unit_of(node).is_temperature}
    change = np.ravel(np.abs(floats.evaluate(tree, known | moved) - floats.evaluate(tree, known)))
    return bool((change < 1e-7).any() and not (change >= 1e-7).any())


def counts_turns(tree: Expr, unit: Unit) -> bool:
    """In `T*n` a speed in rpm is angular. It counts turns in `2*pi*n`, and on its way to or from hertz."""
    names = unit.names.union(*(_unit_of(node).names for node in walk(tree)))
    hertz_in = bool(unit.names & TURNS) and "hertz" in names
    if "hertz" in unit.names:
        return bool(names & TURNS) and not has(tree, "pi")
    return bool(names & TURNS) and has(tree, "pi") != hertz_in


def with_turns_counted(tree: Expr, unit: Unit) -> Expr:
    counted = rewrite(tree, lambda node: Expr("/", node, _TWO_PI) if _unit_of(node).names & TURNS else None)
    return Expr("*", counted, _TWO_PI) if unit.names & TURNS else counted


def other_reading(tree: Expr, unit: Unit) -> tuple[Expr, str] | None:
    """What else the spec may mean by this tree, with how to say so. A value that fits it is not accused."""
    if unit.offset and not any(_unit_of(node).dimension.matches(TEMPERATURE) for node in walk(tree)):
        hint = f"it is right as a temperature difference; if it is one, write delta_degC or delta_degF for {unit.text}"
        return Expr("+", tree, number(Fraction(unit.offset))), hint
    if counts_turns(tree, unit) and has(tree, "pi"):
        return tree, "it is right if a turn is 2π rad here; give the speed in rad/s or 1/min to settle which is meant"
    return None
