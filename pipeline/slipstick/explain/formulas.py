"""The smallest edit that makes a printed formula equal the derived one."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice
from typing import Any

import numpy as np

from ..errors import SlipstickError
from ..notation.expression import Expr, number, substitute, written_size
from ..notation.grammar import parse
from ..numeric import floats
from ..numeric.leaves import Variable, has
from ..numeric.program import METHODS
from ..results import Cause
from ..verify.calculus import Calculus
from ..verify.checker import Settled
from ..verify.dimensions import Dimensions, brief
from ..verify.formulas import compare
from ..verify.sampling import sample, variables_in, with_test_functions
from .edits import Edit, editable, edits_of, with_arg, with_brackets

_MOST_EDITS = 2500
_CONSTANTS = [number(2), Expr("pi"), number(3), number(4)]
# An edit that is a slip when made to a right formula has another name when it mends a wrong one.
_MENDED = {
    "a term is left out": "a term is too many",
    "a factor is left out": "a factor is too many",
    "a power is dropped": "a power is wrong",
    "a root is left out": "a root is too many",
}


def explain_formula(settled: Settled, dimensions: Dimensions) -> None:
    task, result = settled.task, settled.results[0]
    assert task.tree and result
    if task.reference and not has(task.tree, "solve", "limit") and not any(c.op == "==" for c in task.given):
        trial = _Trial(task.tree, task.reference, task.given, dimensions)
        if found := trial.smallest_edit():
            edit, mended = found
            result.causes, result.should_read = [Cause(edit.kind, edit.what)], _text(mended)
        elif written_size(trial.derived) < 300:
            from ..verify.symbolic import simplified

            result.should_read = _text(simplified(trial.derived))
    if task.reference and task.tree.op == "number" and has(task.reference, "var"):
        result.causes, result.hints = [], ["with `equals` every name is a symbol; a printed value takes `from`"]
    elif not result.causes and "dimensions" in (result.detail or ""):
        result.causes = [Cause("dimension", "its dimensions are wrong")]


def _text(tree: Expr) -> str | None:
    return str(tree) if written_size(tree) <= 120 and not has(tree, "one_of") else None


class _Trial:
    def __init__(self, printed: Expr, derived: Expr, given: list[Expr], dimensions: Dimensions) -> None:
        self.dimensions, self.dimension = dimensions, dimensions.check(derived)
        self.printed, self.calculus = printed, Calculus()
        self.waves: dict[Variable, list[list[Expr]]] = {}
        self.derived = self.calculus.work_out(derived)
        own, wanted, *conditions = map(self._computable, (printed, derived, *given))
        self.costly = has(own, *METHODS)
        self.given = given
        points = sample([own, wanted], conditions, 12 if self.costly or has(wanted, *METHODS) else 3000)
        known = {leaf: interval.middle for leaf, interval in points.box().items()}
        values = floats.evaluate(wanted, known) + np.zeros(points.count)
        sharp = points.evaluate(wanted).width <= 1e-10 * np.abs(values)
        as_printed = points.evaluate(own)
        sharp &= as_printed.width <= 1e-10 * np.abs(as_printed.middle) if as_printed.smooth.any() else True
        wrong = np.flatnonzero(sharp & ~np.isclose(as_printed.middle, values, rtol=1e-6, atol=0))
        self.is_wrong = bool(len(wrong))  # where floats can see it
        usable = np.array(
            list(dict.fromkeys([*wrong[:15], *np.flatnonzero(sharp & (np.arange(len(sharp)) < 60))])), int
        )
        usable = usable[np.argsort(values[usable] == 0, kind="stable")]
        self.known, self.wanted = {leaf: array[usable] for leaf, array in known.items()}, values[usable]
        self.symbols = [v.leaf for v in variables_in(own, wanted) if v.name]

    def _computable(self, tree: Expr) -> Expr:
        worked = self.calculus.work_out(tree)
        return with_test_functions([worked], self.waves)[0] if has(worked, "unknown") else worked

    def _values(self, tree: Expr, count: int | None = None) -> Any:
        try:
            values = floats.evaluate(self._computable(tree), {leaf: x[:count] for leaf, x in self.known.items()})
        except (SlipstickError, KeyError):  # the edit took a variable out of its integral or derivative
            values = np.nan
        return values + np.zeros(len(self.wanted[:count]))

    def _is_right(self, tree: Expr) -> bool:
        return all(
            np.allclose(self._values(tree, count), self.wanted[:count], rtol=1e-8, atol=0)
            for count in ((1, None) if self.costly else (None,))
        )

    def smallest_edit(self) -> tuple[Edit, Expr] | None:
        if not self.is_wrong or len(self.wanted) < (5 if self.known else 1):
            return None
        budget = _MOST_EDITS * 40 // max(40, written_size(self.printed)) // (8 if self.costly else 1)
        for edit in [*islice(self._edits(), budget), *self._whole()]:
            mended = substitute(self.printed, {edit.old: edit.new})
            if self._is_right(mended) and self._has_its_dimension(mended):
                still_wrong = (
                    compare(self.calculus.work_out(mended), self.derived, self.given, None).verdict == "refuted"
                )
                return None if still_wrong else (edit, mended)
        return None

    def _has_its_dimension(self, tree: Expr) -> bool:
        try:
            dimension = self.dimensions.check(tree)
        except SlipstickError:
            return False
        return not (dimension and self.dimension) or dimension.matches(self.dimension)

    def _edits(self) -> Iterator[Edit]:
        """Simplest first. `what` is the whole sentence."""

        def edit(kind: str, what: str, old: Expr, new: Expr) -> Edit:
            quoted = f": `{brief(old)}` should be `{brief(new)}`" if len(brief(old) + brief(new)) < 90 else ""
            return Edit(kind, what + quoted, 1, old, new)

        printed, parts = self.printed, editable(self.printed)
        yield Edit("sign", "the sign of the whole is wrong", 1, printed, _negated(printed))
        places = [(n, i) for n in parts for i, arg in enumerate(n.args) if arg in parts]
        top = Expr("*", printed)  # so that the whole is a place too
        for node in parts:
            for found in edits_of(node):
                yield edit(found.kind, _MENDED.get(found.what, found.what), node, found.new)
            for new in with_brackets(node):
                yield edit("operator", "a bracket is misplaced", node, new)

        def at(node: Expr, index: int, kind: str, what: str, new: Expr) -> Edit:
            if node is top:
                return edit(kind, what, printed, new)
            return edit(kind, what, node.args[index], new)._replace(old=node, new=with_arg(node, index, new))

        everywhere = [*places, (top, 0)]
        for node, index in everywhere:
            part = node.args[index]
            if part.op != "number" and node.op != "^":
                for new in (*(Expr("^", part, number(n)) for n in (2, 3, 4)), Expr("sqrt", part)):
                    yield at(
                        node, index, "exponent", "a root is missing" if new.op == "sqrt" else "a power is missing", new
                    )
        for node, index in places:
            part = node.args[index]
            if part.op == "number" and not part.data.unit and (value := self._solved(node, index)) is not None:
                yield at(node, index, "exponent" if node.op == "^" and index else "factor", "a number is wrong", value)
            for other in self.symbols if part.op == "var" else ():
                yield at(node, index, "input", "a symbol is wrong", other)
        for leaf in (part for part in parts if part.op == "var"):
            yield from (edit("input", "a symbol is wrong", leaf, other) for other in self.symbols)
        for a, b in combinations([part for part in parts if part.op == "var"][:8], 2):
            yield Edit("input", f"{a} and {b} are swapped", 1, printed, substitute(printed, {a: b, b: a}))
        terms = [(node, index) for node, index in everywhere if node is top or node.op not in ("*", "/", "neg")]
        own = [node.args[1] for node in parts if node.op in ("integrate", "sum")]
        for factor in (*_CONSTANTS, *self.symbols, *own):
            for node, index in terms[::-1]:
                part = node.args[index]
                yield at(node, index, "factor", f"the factor {factor} is missing", _times(factor, part))
                yield at(node, index, "factor", f"a division by {factor} is missing", Expr("/", part, factor))
        for node, index in terms:
            yield at(node, index, "sign", "a sign is wrong", _negated(node.args[index]))

    def _solved(self, node: Expr, index: int) -> Expr | None:
        """The short number that would make the two agree at one point, by the secant method."""
        unknown = Variable("u").leaf
        tree = self._computable(substitute(self.printed, {node: with_arg(node, index, unknown)}))
        point = {leaf: values[0] for leaf, values in self.known.items()}
        a = float(node.args[index].data.value)
        b = 1.1 * a + 0.1
        with np.errstate(all="ignore"):
            for _ in range(4 if self.costly else 40):
                misses = floats.evaluate(tree, point | {unknown: np.array([a, b])}) - self.wanted[0] + np.zeros(2)
                if not abs(misses[1] - misses[0]) > 0:
                    break
                a, b = b, b - np.clip(misses[1] * (b - a) / (misses[1] - misses[0]), -abs(b) - 1, 0.8 * abs(b))
        return _short(b)

    def _whole(self) -> Iterator[Edit]:
        """A factor of the whole that is a product of powers, or one term too few."""
        printed = self.printed
        with np.errstate(all="ignore"):
            own = self._values(printed)
            guesses = (("*", self.wanted / own), ("+", self.wanted - own))
        # One number is some multiple of any other, and so is one definite integral.
        for op, values in guesses if self.symbols and not self.costly else ():
            if part := self._monomial(values):
                if op == "*":
                    yield Edit("factor", f"the factor `{brief(part)}` is missing", 1, printed, Expr("*", part, printed))
                else:
                    yield Edit("operator", f"the term `{brief(part)}` is missing", 1, printed, Expr("+", printed, part))

    def _monomial(self, values: Any) -> Expr | None:
        sizes = np.abs(np.array([values, *(self.known[leaf] for leaf in self.symbols)]))
        usable = np.isfinite(sizes).all(axis=0) & (sizes > 0).all(axis=0)
        if usable.sum() < len(self.symbols) + 1:
            return None
        logs = np.log(sizes[:, usable])
        fit = np.linalg.lstsq(np.vstack([np.ones(usable.sum()), logs[1:]]).T, logs[0], rcond=None)[0]
        powers = [(leaf, Fraction(round(2 * power), 2)) for leaf, power in zip(self.symbols, fit[1:], strict=True)]
        first = np.argmax(usable)
        size = values[first] / np.prod([self.known[leaf][first] ** float(power) for leaf, power in powers])
        for pi in (0, 1, -1, 2, -2):
            if coefficient := _short(size / np.pi**pi):
                for leaf, power in sorted([(Expr("pi"), Fraction(pi)), *powers], key=lambda pair: pair[1] < 0):
                    factor = leaf if abs(power) == 1 else Expr("^", leaf, number(abs(power)))
                    if power:
                        is_one = power > 0 and str(coefficient) == "1"
                        coefficient = factor if is_one else Expr("*" if power > 0 else "/", coefficient, factor)
                return coefficient
        return None


def _short(value: float) -> Expr | None:
    if not (np.isfinite(value) and 1e-9 < abs(value) < 1e9):
        return None
    fraction, decimal = Fraction(value).limit_denominator(1000), f"{value:.5g}"
    if abs(fraction - value) < 1e-8 * abs(value) and min(abs(fraction.numerator), fraction.denominator) < 50:
        return number(fraction)
    return parse(decimal) if abs(float(decimal) - value) < 1e-8 * abs(value) else None


def _times(factor: Expr, part: Expr) -> Expr:
    """The factor goes first, inside the product, where it needs no brackets."""
    return with_arg(part, 0, _times(factor, part.args[0])) if part.op in ("*", "/") else Expr("*", factor, part)


def _negated(part: Expr) -> Expr:
    if part.op in ("*", "/"):
        return with_arg(part, 0, _negated(part.args[0]))
    return part.args[0] if part.op == "neg" else Expr("neg", part)
