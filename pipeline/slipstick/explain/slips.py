"""The slips that people make in working out a value, each with how common it is.

The shares are judgements, not counts. benchmarks/causes.py measures what comes of them.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..notation.expression import TRIGONOMETRIC, Expr, number, substitute
from ..notation.numbers import read_printed
from ..notation.units import NUMBER, TEMPERATURE, Dimension, Unit, read_unit
from ..numeric.leaves import Source, has, sources_in
from ..verify.allowances import with_pi
from ..verify.dimensions import brief
from .digits import mantissa, misprints_of
from .edits import applied, editable, edits_of, with_arg

RESULT_DIGIT = 0.2
_INPUT_DIGIT, _OTHER_VALUE = 0.1, 0.07
_EDITS = {"operator": 0.1, "exponent": 0.07, "factor": 0.03, "sign": 0.005}
_LARGEST_TREE = 150

_FACTORS = [
    ("2", 2, 0.012), ("π", math.pi, 0.006), ("2π", 2 * math.pi, 0.006), ("4", 4, 0.003), ("√2", 2**0.5, 0.002),
    ("3", 3, 0.0015), ("8", 8, 0.0007), ("√3", 3**0.5, 0.0007), ("4π", 4 * math.pi, 0.0007), ("π²", math.pi**2, 0.0005),
    ("π/2", math.pi / 2, 0.0005), ("4/π", 4 / math.pi, 0.0005), ("16", 16, 0.0004), ("12", 12, 0.0004),
]  # fmt: skip
# Two units that get mixed up, their ratio, a unit of the kind that they measure, and how common the slip is.
_CONVERSIONS = [
    ("kgf and N", 9.80665, "N", 0.006), ("kgf and N", 9.81, "N", 0.002), ("kgf and N (g as 9.8)", 9.8, "N", 0.001),
    ("lbf and N", 4.4482216, "N", 0.001), ("lb and kg", 2.2046226, "kg", 0.001),
    ("at and atm", 101325 / 98066.5, "Pa", 0.004), ("bar and atm", 1.01325, "Pa", 0.002),
    ("at and bar", 1e5 / 98066.5, "Pa", 0.002), ("psi and kPa", 6.894757, "Pa", 0.001),
    ("degrees and radians", 180 / math.pi, "rad", 0.008),
    ("inches and cm", 2.54, "m", 0.001), ("inches and mm", 25.4, "m", 0.001), ("feet and m", 1 / 0.3048, "m", 0.001),
    ("feet and inches", 12, "m", 0.001), ("miles and km", 1.609344, "m", 0.0005),
    ("minutes and seconds", 60, "s", 0.003), ("hours and seconds", 3600, "s", 0.002),
    ("km/h and m/s", 3.6, "m/s", 0.004),
    ("rpm and rad/s", 30 / math.pi, "1/s", 0.003), ("cal and J", 4.184, "J", 0.002), ("cal and J", 4.1868, "J", 0.001),
    ("hp and kW", 1 / 0.7457, "W", 0.001), ("°F and °C", 1.8, "K", 0.004),
]  # fmt: skip


@dataclass
class Slip:
    """With this slip, `old` in the tree becomes `new`, and the result is then `times` itself `plus` something in SI."""

    kind: str
    text: str
    chance: float
    old: Expr | None = None
    new: Expr | float | None = None
    times: float = 1.0
    plus: float = 0.0

    def tree(self, right: Expr) -> Expr:
        if self.old is not None and self.new is not None:
            right = substitute(
                right, {self.old: self.new if isinstance(self.new, Expr) else number(Fraction(self.new))}
            )
        return Expr("+", Expr("*", right, number(Fraction(self.times))), number(Fraction(self.plus)))


def in_the_result(unit: Unit, tree: Expr) -> Iterator[Slip]:
    def scaled(kind: str, text: str, chance: float, times: float) -> Slip:
        return Slip(kind, text, chance, times=times, plus=float(unit.offset) * (1 - times))  # of the number as printed

    yield scaled("sign", "the sign is wrong", 0.04, -1)
    for power in range(1, 13):
        chance = 0.02 if power <= 3 else 0.006 if power <= 6 else 0.002
        factor = str(10**power) if power <= 4 else f"10^{power}"
        for times, size in ((10.0**power, "large"), (10.0**-power, "small")):
            yield scaled(
                "scale", f"it is {factor} times too {size}: a slip in a power of ten or a separator", chance, times
            )
    for name, value, chance in _FACTORS:
        yield scaled("factor", f"it is too large by a factor of {name}", chance, value)
        yield scaled("factor", f"it is too small by a factor of {name}", chance, 1 / value)
    for names, ratio, like, chance in _CONVERSIONS:
        dimension = read_unit(like).dimension
        chance *= 1 if unit.dimension.matches(dimension) else _relevance(dimension, unit, tree)
        for times in (ratio, 1 / ratio) if chance else ():
            yield scaled("unit", f"{names} are mixed up, a factor of {ratio:.3g}", chance, times)
    if any("force_" in name for part in (unit, *(s.unit for s in sources_in(tree))) for name in part.names):
        for times in (10 / 9.80665, 9.80665 / 10):
            yield scaled("constant", "1 kgf is taken as 10 N", 0.005, times)
    if unit.dimension.matches(TEMPERATURE):
        scales = {"K": read_unit("K"), "°C": read_unit("degC"), "°F": read_unit("degF")}
        for name, scale in scales.items():
            if (scale.factor, scale.offset) != (unit.factor, unit.offset) and (unit.is_temperature or not scale.offset):
                times = float(unit.factor / scale.factor)
                plus = float(unit.offset) - float(scale.offset) * times
                yield Slip("unit", f"it is the number of {name}, not of {unit.text}", 0.02, times=times, plus=plus)
        for zero in (0.15, -0.15):
            yield Slip("constant", "0 °C is taken as 273 K", 0.02, plus=zero)
        for zero in (273.15, -273.15, 32 / 1.8, -32 / 1.8):
            yield Slip("unit", "the zero of the temperature scale is misplaced", 0.004, plus=zero)


def _relevance(measure: Dimension, unit: Unit, tree: Expr) -> float:
    """Units can also be mixed up inside a compound unit, or in an input."""
    if any(source.unit.dimension.matches(measure) and source.unit.text for source in sources_in(tree)):
        return 0.4
    shared = [bool(own) for own, power in zip(unit.dimension.powers, measure.powers, strict=True) if power]
    is_simple = len(shared) == 1 or measure.matches(read_unit("N").dimension)
    return 0.4 if is_simple and shared[0] else 0.1 * (measure.matches(NUMBER) and has(tree, *TRIGONOMETRIC, "atan"))


def in_the_working(tree: Expr, others: list[Source], pi_is_known: bool) -> Iterator[Slip]:
    """All but the misprints of a column's cells, which differ from row to row."""
    parts = editable(tree)
    yield from () if pi_is_known else _other_pi(tree)
    yield from _other_g(parts)
    if len(parts) > _LARGEST_TREE:
        return
    edits = [edit for node in parts for edit in edits_of(node)]
    for edit in edits:
        share = edit.weight / max(4, sum(other.weight for other in edits if other.kind == edit.kind))
        text = f"{edit.what}: `{brief(edit.new)}` is used for `{brief(edit.old)}`"
        yield Slip(edit.kind, text, _EDITS[edit.kind] * share, tree, applied(tree, edit))
    sources, exponents = sources_in(tree), [node.args[1] for node in parts if node.op == "^"]
    for source in sources:
        yield from _another_value(tree, parts, source, others, len(sources))
        if tree is source.leaf:  # any other slip in it is a slip in the result
            return
        yield from _misread(source, len(sources))
        if len(source.values) == 1:
            yield from misprinted(source, 0, len(sources))
    for node in parts:
        if (
            node.op == "number"
            and re.fullmatch("[0-9][0-9.e-]{2,}", node.data.text)
            and not read_unit(node.data.unit).offset
        ):
            yield from _misprints(
                node, "the number ", node.data.text, "point", float(node.data.value), len(sources) + 1
            )
        value = node.data.centre(0)[0] if node.op == "value" else node.data.value if node.op == "number" else 0
        if 2 <= value < 1000 and value % 1 == 0 and node not in exponents and not _has_unit(node):
            for step, word in ((-1, "less"), (1, "more")):
                count = Expr("+", node, number(step))
                yield Slip("input", f"one {word} than {node} is used", 0.006 / (len(sources) + 1), node, count)
        if node.op in TRIGONOMETRIC:
            for times, text in (
                (180 / math.pi, "degrees are taken for radians"),
                (math.pi / 180, "radians are taken for degrees"),
            ):
                angle = Expr("*", node.args[0], number(Fraction(times)))
                yield Slip(
                    "unit", f"{text} in `{brief(node)}`", 0.01 if times > 1 else 0.005, node, node.with_args(angle)
                )


def _has_unit(leaf: Expr) -> bool:
    return bool(leaf.data.unit.text if leaf.op == "value" else leaf.data.unit)


def _other_pi(tree: Expr) -> Iterator[Slip]:
    for text, chance in (("3.14", 0.03), ("3.142", 0.003), ("3.1416", 0.003), ("22/7", 0.003), ("3", 0.002)):
        if (loose := with_pi(tree, Fraction(text))) is not tree:
            yield Slip("constant", f"π is taken as {text}", chance, tree, loose)


def _other_g(parts: list[Expr]) -> Iterator[Slip]:
    acceleration = read_unit("m/s^2").dimension
    for node in parts:
        value = node.data.centre(0)[0] if node.op == "value" else node.data.value if node.op == "number" else 0
        if 9.77 < value < 9.84 and (
            node.op == "number" or node.data.unit.dimension.matches(acceleration) or not node.data.unit.text
        ):
            for g, chance in ((10, 0.03), (9.8, 0.008), (9.81, 0.008), (9.80665, 0.003)):
                yield Slip("constant", f"g is taken as {g} m/s²", chance, node, float(g))


def _misread(source: Source, among: int) -> Iterator[Slip]:
    leaf, unit = source.leaf, source.unit

    def scaled(kind: str, text: str, chance: float, times: Fraction) -> Slip:
        return Slip(kind, text, chance, leaf, Expr("*", leaf, number(times)))

    if unit.offset:
        text = f"{source} is not converted to kelvin (if it is a difference, write its unit with delta_)"
        yield Slip("unit", text, 0.02, leaf, Expr("/", Expr("-", leaf, number(unit.offset)), number(unit.factor)))
        return
    name = str(source).lower()
    if unit.dimension.matches(read_unit("m").dimension) or not unit.text:
        diameter, radius = (bool(re.match(rf"{word}|{word[0]}(?![a-z]{{2}})", name)) for word in ("dia", "rad"))
        usual = 0.002 / among * bool(unit.text)
        halved = "the radius is used for the diameter {}" if diameter else "half of {} is used"
        doubled = "the diameter is used for the radius {}" if radius else "twice {} is used"
        yield scaled("input", halved.format(source), 0.011 if diameter else usual, Fraction(1, 2))
        yield scaled("input", doubled.format(source), 0.011 if radius else usual, Fraction(2))
    for power in (-3, -2, -1, 1, 2, 3):
        text = f"{source} is taken {10 ** abs(power)} times too {'large' if power > 0 else 'small'}"
        yield scaled("input", text, (0.006 if abs(power) == 1 else 0.003) / among, Fraction(10) ** power)
    for power, chance in ((2, 0.015), (3, 0.003)):
        raised = Expr("*", leaf, Expr("^", Expr("/", leaf, number(unit.factor)), number(power - 1)))
        yield Slip("exponent", f"it follows from {source}^{power} in place of {source}", chance / among, leaf, raised)
    yield scaled("sign", f"{source} is taken with the wrong sign", 0.005 / among, Fraction(-1))


def _another_value(tree: Expr, parts: list[Expr], source: Source, others: list[Source], among: int) -> Iterator[Slip]:
    table = source.name.partition(".")[0] + "."
    alike = [
        other
        for other in others
        if other is not source
        and other.unit.dimension.matches(source.unit.dimension)
        and (len(other.values) == 1 or (len(source.values) > 1 and other.name.startswith(table)))
    ][:40]
    places = [(node, index) for node in parts for index, arg in enumerate(node.args) if arg is source.leaf]
    for other in alike:
        chance = _OTHER_VALUE / max(among, 2) / len(alike)
        yield Slip("input", f"{other} is used in place of {source}", chance, source.leaf, other.leaf)
        for node, index in places if 1 < len(places) <= 4 and len(alike) <= 8 else ():
            text = f"{other} is used in place of {source} in `{brief(node)}`"
            yield Slip("input", text, chance / 2 / len(places), node, with_arg(node, index, other.leaf))


def misprinted(source: Source, row: int, among: int) -> Iterator[Slip]:
    value = source.values.centre[row]
    if value == value and not source.values.spread[row]:
        size = float(value * source.unit.factor)
        text = source.values.texts[row]
        for slip in _misprints(source.leaf, f"{source} = ", text, source.values.decimal, size, among):
            assert isinstance(slip.new, float)
            slip.new += float(source.unit.offset)
            yield slip


def _misprints(leaf: Expr, name: str, text: str, decimal: str | None, size: float, among: int) -> Iterator[Slip]:
    right, _ = mantissa(read_printed(text, decimal))
    mark = "," if decimal == "comma" else "."
    for slip in misprints_of(right) if float(right) and len(right) < 12 else ():
        words = f"{name}{right.replace('.', mark)} is taken as {slip.other.replace('.', mark)}: {slip.how}"
        # To change the only digit of a number is to pick any other number.
        chance = _INPUT_DIGIT / among * slip.chance * (0.2 if len(right.strip("0.")) == 1 else 1)
        yield Slip("input", words, chance, leaf, size * float(slip.other) / float(right))
