"""The ways in which one link may equal the next, given that documents write their units in part or not at all."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from ..notation.expression import Expr, number, rewrite, walk
from ..notation.units import NUMBER, Dimension
from .estimate import estimate, unit_of
from .formula import Figure, Refused, figures, one

_ARITHMETIC = ("+", "-", "*", "/", "neg", "sqrt", "cbrt", "abs", "min", "max", "^")
_DIFFERENCES = {"°C": "delta_degC", "°С": "delta_degC", "°F": "delta_degF"}
_AS_FORCE = {"kg": "kgf", "кг": "кгс", "г": "гс", "т": "тс", "lb": "lbf", "pound": "lbf", "pounds": "lbf"}
# The units of force and length that people compute in.
_METRIC = [("N", "m"), ("N", "mm"), ("kN", "m"), ("kN", "mm"), ("MN", "m")]
_CENTIMETRES = [("N", "cm"), ("kN", "cm")]
_TECHNICAL = [("kgf", "cm"), ("kgf", "m"), ("kgf", "mm")]
_IMPERIAL = [("lbf", "inch"), ("lbf", "ft"), ("kip", "inch"), ("kip", "ft")]


@dataclass
class Reading:
    """`tree` should give `printed`. What it means if it does depends on `standing`:

    written    the step passes; and if no reading agrees, the nearest of these is the failure
    possible   the step passes
    scaled     the step passes with the allowance `scaled_unit`
    unsure     the numbers agree but the units do not: the step is inconclusive
    dimension  it cannot agree, since every unit is written and the dimensions differ
    """

    tree: Expr
    printed: str
    unit: str
    standing: str = "written"
    remarks: list[str] = field(default_factory=list)
    ratio: float = math.inf  # estimated: computed over printed

    @property
    def distance(self) -> float:
        return abs(math.log(abs(self.ratio))) + (self.ratio < 0) if self.ratio else math.inf


def lone_figure(tree: Expr) -> Figure | None:
    """The number, if the link is just one."""
    if tree.op == "neg" and tree.args[0].op == "number":
        figure = tree.args[0].data
        return figure._replace(value=-figure.value, text="-" + figure.text, shown="-" + figure.shown)
    return tree.data if tree.op == "number" else None


def units_in(tree: Expr) -> list[str]:
    """The unit of each number, or "" for none; but not those in exponents and in the arguments of functions."""
    if tree.op == "number":
        return [tree.data.unit]
    args = tree.args[:1] if tree.op == "^" else tree.args if tree.op in _ARITHMETIC else ()
    return [unit for arg in args for unit in units_in(arg)]


def with_figures(tree: Expr, change: Callable[[Figure], Figure]) -> Expr:
    return rewrite(tree, lambda node: Expr("number", data=change(node.data)) if isinstance(node.data, Figure) else None)


def _with_units(tree: Expr, change: Callable[[str], str]) -> Expr:
    return with_figures(tree, lambda figure: figure._replace(unit=change(figure.unit)))


def _bare(tree: Expr) -> Expr:
    return _with_units(tree, lambda unit: unit if _is_ratio(unit) else "")


def _is_ratio(unit: str) -> bool:
    return unit_of(unit).dimension.matches(NUMBER)


def readings(left: Expr, right: Expr, centimetres: bool) -> list[Reading]:
    """`centimetres` says whether the document uses them."""
    found = []
    if any(figure.unit in _DIFFERENCES for figure in figures(left) + figures(right)):
        # Sums and differences of temperatures come out the same on either footing; a lone one is a point on the scale.
        lone = bool(lone_figure(left) and lone_figure(right))
        if _same_dimension(left, right):
            found.append(_reading(left, right, "written" if lone else "possible"))
        left, right = (_with_units(tree, lambda unit: _DIFFERENCES.get(unit, unit)) for tree in (left, right))
        if lone and found:
            return [*found, _reading(left, right, "possible", "the temperatures are differences")]
    if _same_dimension(left, right):
        return [*_alike(left, right), *found]
    if all(map(_is_ratio, units_in(left))) and estimate(left).dimension and estimate(right).dimension:
        return list(_without_units(left, right, centimetres))
    if not any(units_in(right)):
        found = [_reading(_bare(left), right)]
        return [*found, _reading(_in_si(left), right, "possible", "the result is in SI units")]
    return list(_unlike(left, right))


def _same_dimension(left: Expr, right: Expr) -> bool:
    dimensions = estimate(left).dimension, estimate(right).dimension
    return bool(dimensions[0] and dimensions[1] and dimensions[0].matches(dimensions[1]))


def _alike(left: Expr, right: Expr) -> Iterator[Reading]:
    yield (written := _reading(left, right))
    unit = _unit_shown(right)
    if not any(units_in(left)):
        if unit and not lone_figure(left):  # 100·3/4 = 75 %, 90 - 30 = 60°
            yield _reading(Expr("*", left, one(unit)), right)
        return
    stripped = _reading(*(_with_units(tree, lambda _: "") for tree in (left, right)))
    if not (stripped.ratio and written.ratio and math.isfinite(stripped.ratio * written.ratio)):
        return
    conversion = abs(written.ratio / stripped.ratio)
    plain = [float(figure.value) for figure in figures(left) if not figure.unit and figure.value]
    plain += [1 / math.pi] * any(node.op == "pi" for node in walk(left))
    products = [math.prod(some) for count in (1, 2) for some in combinations(plain[:12], count)]
    if not math.isclose(conversion, 1):
        if any(abs(math.log(product * conversion**sign)) < 0.005 for product in products for sign in (1, -1)):
            yield replace(stripped, standing="scaled", remarks=["a plain number converts the units"])  # 3 h·60 = 180 min
        elif all(map(_is_ratio, units_in(left))) and not all(units_in(left) + units_in(right)):
            yield replace(stripped, standing="unsure", remarks=["the numbers agree only without their % or °"])


def _without_units(left: Expr, right: Expr, centimetres: bool) -> Iterator[Reading]:
    """The numbers put in carry no units, so they may have been in other units than the result's."""
    text = _unit_shown(right)
    unit = unit_of(text)
    yield (written := _reading(Expr("*", left, one(text)), right))
    if not lone_figure(right):
        yield _reading(left, _bare(right))
    systems = _METRIC + _CENTIMETRES * centimetres
    if any(re.search("force_(kilo)?gram|force_metric|technical", name) for name in unit.names):
        systems = systems + _TECHNICAL
    if any(re.search("inch|foot|pound|kip", name) for name in unit.names):
        systems = _IMPERIAL
    for other in dict.fromkeys(_in_system(unit.dimension, *system) for system in systems):
        remark = f"the numbers put in give it in {other}"
        yield _reading(Expr("*", left, one(other)), right, "scaled", remark)
    power = round(math.log10(written.ratio)) if 0 < written.ratio < math.inf else 0
    if power and power % 3 == 0:
        remark = f"the digits agree, but not the power of ten: that needs units which make a factor of 10^{-power}"
        yield _reading(Expr("*", Expr("*", left, number(Fraction(10) ** -power)), one(text)), right, "unsure", remark)


def _in_system(dimension: Dimension, force: str, length: str) -> str:
    return re.sub(r"\b[Nm]\b", lambda name: force if name[0] == "N" else length, str(dimension))


def _in_si(tree: Expr) -> Expr:
    def plain(node: Expr) -> Expr | None:
        if node.op != "number" or _is_ratio(node.data.unit):
            return None
        return Expr("/", node, one(str(unit_of(node.data.unit).dimension)))

    return rewrite(tree, plain)


def _unlike(left: Expr, right: Expr) -> Iterator[Reading]:
    """The dimensions differ: some units were left off, or one is wrong."""
    as_force = [
        _with_units(tree, lambda unit: re.sub(r"[^\W\d]+", lambda name: _AS_FORCE.get(name[0], name[0]), unit))
        for tree in (left, right)
    ]
    if _same_dimension(*as_force):
        yield _reading(as_force[0], as_force[1], "possible", "a unit of mass stands for a force")
    ours, theirs = estimate(left).dimension, estimate(right).dimension
    if ours and lone_figure(right) and all(units_in(left)):
        yield _reading(left, right, "dimension")
    remark = f"the units written give {ours}, not {theirs}" if ours and theirs else "the units of its terms differ"
    remark = "the numbers agree, but " + remark
    if not theirs:
        yield _reading(_bare(left), _bare(right), "unsure", remark)
        return
    yield _reading(Expr("*", _bare(left), one(_unit_shown(right))), right, "unsure", remark)
    yield _reading(Expr("*", _in_si(left), one(str(theirs))), right, "unsure", remark)


def _unit_shown(tree: Expr) -> str:
    """The unit to state a link's value in."""
    dimension = estimate(tree).dimension
    if dimension is None:
        raise Refused("the units of its terms differ")
    units = [unit for unit in units_in(tree) if unit and unit_of(unit).dimension.matches(dimension)]
    if dimension.matches(NUMBER):
        return units[0] if units and (lone_figure(tree) or all(units_in(tree)) or tree.args[-1].data) else ""
    return units[0] if units else str(dimension)


def _reading(left: Expr, right: Expr, standing: str = "written", *remarks: str) -> Reading:
    text = _unit_shown(right)
    unit = unit_of(text)
    computed, target = (float((estimate(tree).value - unit.offset) / unit.factor) for tree in (left, right))
    ratio = computed / target if target else 1 + abs(computed)
    if figure := lone_figure(right):
        return Reading(left, figure.text, text, standing, list(remarks), ratio)
    # A link that is still an expression has no printed digits. Its value takes their place, and
    # its difference from that value, which is nil, carries the allowances of its numbers.
    digits = f"{target:#.10g}".replace("e+", "e").removesuffix(".")
    if any(figure.rounded for figure in figures(right)):
        size = Expr("number", data=Figure(Fraction(digits.lstrip("-")), digits.lstrip("-"), text))
        left = Expr("-", left, Expr("+" if target < 0 else "-", right, size))
    return Reading(left, digits, text, standing, list(remarks), ratio)
