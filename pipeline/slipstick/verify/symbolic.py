"""What is asked of SymPy: solutions, limits and proofs."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from sympy.core.cache import clear_cache
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ..derive.from_sympy import SYMPY_NAMES, from_sympy
from ..errors import SlipstickError
from ..notation.expression import COMPARISONS, TRIGONOMETRIC, Expr, Literal, fold, number
from ..notation.units import long_pi, read_unit
from ..numeric.leaves import Variable
from ..numeric.program import depends, operands

PROOF_CALLS = 1_000_000  # Python calls for one attempt: the same on a slow machine as on a fast one
_PROOF_SIZE = 1500  # operations in the difference

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow,
    "neg": operator.neg, "and": sympy.And, "or": sympy.Or, "not": sympy.Not,
    **{sign: lambda a, b, sign=sign: sympy.Rel(a, b, sign) for sign in COMPARISONS},
    "pi": lambda: sympy.pi, "inf": lambda: sympy.oo, "log10": lambda x: sympy.log(x, 10),
    "cbrt": lambda x: sympy.cbrt(x) if x.is_nonnegative else sympy.sign(x) * sympy.cbrt(abs(x)),
    "integrate": lambda body, *limits: sympy.Integral(body, limits),
    "sum": lambda body, *limits: sympy.Sum(body, limits),
    "piecewise": lambda *args: sympy.Piecewise(*zip(args[::2], [*args[1::2], True], strict=True)),
}  # fmt: skip
_OPAQUE = ("unknown", "solver", "root", "one_of", "norm_ppf", "t_ppf", "chi2_ppf", "f_ppf")


class Bridge:
    """Carries trees to SymPy and back. No name from a spec goes across: each leaf becomes a numbered symbol."""

    def __init__(self, keep_units: bool = False) -> None:
        self.keep_units = keep_units  # a number with a unit stays a leaf, so that it comes back with its dimension
        self.symbols: dict[Expr, Any] = {}
        self.functions: dict[Any, Any] = {}
        self.originals: dict[Any, Expr] = {}

    def to_sympy(self, tree: Expr) -> Any:
        done: dict[Expr, Any] = {}

        def convert(node: Expr, args: list[Any]) -> Any:
            done[node] = self._convert(node, [done[part] for part in operands(node)] if node.op == "root" else args)
            return done[node]

        return fold(tree, convert)

    def _convert(self, node: Expr, args: list[Any]) -> Any:
        op = node.op
        if op == "number" and not (self.keep_units and node.data.unit and node.data.value):
            turns = (node.data.value / long_pi()).limit_denominator(10**12)
            if read_unit(node.data.unit).is_angle and abs(turns * long_pi() - node.data.value) < Fraction(1, 10**99):
                return sympy.Rational(turns) * sympy.pi
            return sympy.Rational(node.data.value)
        if op in ("number", "value", "var"):
            if node not in self.symbols:
                self.symbols[node] = sympy.Symbol(f"x{len(self.symbols)}", **_assumptions(node))
                self.originals[self.symbols[node]] = node
            return self.symbols[node]
        if op == "^" and args[0].is_number and args[1].is_Rational and abs(args[1]) > 10_000:
            raise SlipstickError("a power is too large to work with exactly")
        if op not in _OPAQUE:
            return (_FUNCTIONS.get(op) or getattr(sympy, SYMPY_NAMES.get(op, op)))(*args)
        key = (op, node if op == "root" else node.data)
        if key not in self.functions:
            positive = op == "unknown" and node.data.function.domain == "positive" and not any(node.data.orders)
            self.functions[key] = sympy.Function(f"f{len(self.functions)}", real=True, positive=positive or None)
        self.originals[self.functions[key](*args)] = node
        return self.functions[key](*args)

    def from_sympy(self, expression: Any) -> Expr:
        def atom(part: Any) -> Expr | None:
            if part in self.originals or not isinstance(part, AppliedUndef):
                return self.originals.get(part)
            op, data = next(key for key, function in self.functions.items() if function == part.func)
            return None if op == "root" else Expr(op, *map(self.from_sympy, part.args), data=data)

        tree = from_sympy(expression, atom)
        return fold(tree, lambda node, args: Expr("inf") if node.op == "name" else node.with_args(*args))


def _assumptions(node: Expr) -> dict[str, bool]:
    if node.op == "number":
        low = high = float(node.data.value)
    elif node.op == "value":
        centre, half = node.data.centre(slice(None)), node.data.half_width(slice(None), frozenset(["range"]))
        low, high = np.min(centre - half), np.max(centre + half)
    elif node.data.domain != "range":
        return {node.data.domain: True}
    else:
        low, high = node.data.bounds()
    return {"positive" if low > 0 else "negative" if high < 0 else "nonnegative" if low == 0 else "real": True}


def solve(equation: Expr, unknown: Expr) -> Expr:
    """In closed form if there is one, and else as the one root in the variable's domain."""
    bridge, variable = Bridge(keep_units=True), unknown.data

    def closed_forms() -> list[Expr]:
        return [bridge.from_sympy(x) for x in sympy.solve(bridge.to_sympy(equation), bridge.to_sympy(unknown))]

    # SymPy gives a periodic equation's solutions for one period only, which a range need not be.
    periodic = variable.ends and depends(equation, [unknown], TRIGONOMETRIC)
    trees = None if periodic else bounded(closed_forms)
    if trees is None:
        low = number(0) if variable.domain == "positive" else Expr("neg", Expr("inf"))
        ends = [_in_si(end, variable) for end in variable.ends] if variable.ends else [low, Expr("inf")]
        return Expr("root", equation, unknown, *ends)
    if not trees:
        hint = f"check the equation, and the domain of `{unknown}`"
        raise SlipstickError(f"no {variable.domain.replace('range', 'real')} `{unknown}` solves the equation", hint)
    return trees[0] if len(trees) == 1 else Expr("one_of", *trees, data=variable)


def _in_si(value: Fraction, variable: Variable) -> Expr:
    unit = str(variable.unit.dimension) if variable.unit else "1"
    return Expr("number", data=Literal(value, repr(float(value)), "" if unit == "1" else unit))


def limit(tree: Expr, variable: Expr, point: Expr) -> Expr:
    """From both sides, unless the variable's domain ends at the point."""
    bridge = Bridge(keep_units=True)

    def attempt() -> Expr | None:
        expression, x, at = map(bridge.to_sympy, (tree, variable, point))
        low, high = variable.data.bounds()
        side = "+-" if not at.is_number else "+" if float(at) == low else "-" if float(at) == high else "+-"
        value = sympy.limit(expression, x, at, side)
        return None if value.has(sympy.Limit) else bridge.from_sympy(value)

    if found := bounded(attempt):
        return found
    raise SlipstickError("the limit does not exist, or was not found", "for one side, give the variable a domain")


class _OutOfSteps(BaseException):
    """Not an Exception, which SymPy would catch and carry on."""


def bounded(attempt: Callable[[], Any]) -> Any:
    """What `attempt` returns, or None if it fails or takes too many steps."""
    calls = 0

    def count(frame: Any, event: str, argument: Any) -> None:
        nonlocal calls
        calls += 1
        if calls > PROOF_CALLS:
            raise _OutOfSteps

    clear_cache()  # what earlier work left there would change the count
    sympy.core.random.seed(0)
    before = sys.gettrace()
    with suppress(Exception, _OutOfSteps):
        try:
            sys.settrace(count)
            return attempt()
        finally:
            sys.settrace(before)
    return None


def _cleared(difference: Any) -> Any:
    return sympy.expand(sympy.numer(sympy.together(difference)))


def _roots_factored(expression: Any) -> Any:
    """Factoring what stands under a root lets its positive factors come out."""
    return expression.replace(lambda e: e.is_Pow and not e.exp.is_Integer, lambda e: sympy.factor(e.base) ** e.exp)


def _term_by_term(expression: Any) -> Any:
    """Sums and integrals split into their terms, with constants taken out and their own variables named alike."""

    def split(whole: Any) -> Any:
        *inner, (x, low, high) = whole.limits
        body = _term_by_term(whole.func(whole.function, *inner)) if inner else whole.function
        total = sympy.S.Zero
        for term in sympy.Add.make_args(sympy.expand(body)):
            constant, varying = term.as_independent(x, as_Add=False)
            depth = len(varying.atoms(sympy.Sum, sympy.Integral))
            own = sympy.Symbol(f"own{depth}", integer=x.is_integer, real=True)
            part = whole.func(varying.xreplace({x: own}), (own, low, high))
            total += constant * (part.doit() if varying.is_polynomial(x) else part)
        return total

    return expression.replace(lambda part: isinstance(part, sympy.Sum | sympy.Integral), split)


def _by_cases(difference: Any, facts: list[Any]) -> Any:
    for narrowed in _with_slack(difference, facts):
        cases = sympy.piecewise_fold(narrowed.rewrite(sympy.Piecewise))
        if _cleared(narrowed) == 0 or (cases.is_Piecewise and all(_cleared(case) == 0 for case, _ in cases.args)):
            return 0
    for fact in (fact for fact in facts if fact.is_Relational and fact.rel_op[0] in "<>"):
        margin = fact.gts - fact.lts  # known to be no less than zero
        settled = {sympy.Max(0, margin): margin, sympy.Max(0, -margin): 0, abs(margin): margin}
        difference = difference.subs({part: value for part, value in settled.items() if part != value})
    return _cleared(difference)


def _rewritings(difference: Any, facts: list[Any]) -> Iterator[Callable[[], Any]]:
    """Ways to bring an expression to zero, cheapest first."""
    if difference.has(sympy.besselj, sympy.bessely):
        yield lambda: _cleared(_roots_factored(sympy.expand_func(difference)))
    yield lambda: _cleared(_roots_factored(difference))
    if difference.has(TrigonometricFunction):
        yield lambda: _cleared(sympy.expand_trig(difference).replace(sympy.tan, lambda x: sympy.sin(x) / sympy.cos(x)))
        yield lambda: _cleared(difference.rewrite(sympy.exp))
    if facts or difference.has(sympy.Piecewise, sympy.Max, sympy.Min, sympy.Abs, sympy.sign):
        yield lambda: _by_cases(difference, facts)
    yield lambda: sympy.simplify(difference, doit=False)


def prove_equal(left: Expr, right: Expr, given: list[Expr]) -> bool:
    bridge = Bridge()
    converted = bounded(lambda: [bridge.to_sympy(tree) for tree in (Expr("-", left, right), *given)])
    if converted is None or sympy.count_ops(converted[0]) > _PROOF_SIZE:
        return False
    difference, facts = converted[0], [part for fact in converted[1:] for part in sympy.And.make_args(fact)]
    if difference.has(sympy.Integral, sympy.Sum):
        split = bounded(lambda: _term_by_term(difference))
        if split is None:
            return False
        names = {part: sympy.Dummy(real=True) for part in sympy.ordered(split.atoms(sympy.Integral, sympy.Sum))}
        if _vanishes(split.xreplace(names), facts):
            return True
        difference = None if difference.has(AppliedUndef) else bounded(difference.doit)
        if difference is None or difference.has(sympy.Integral, sympy.Sum):
            return False
    return _vanishes(difference, facts)


def _vanishes(difference: Any, facts: list[Any]) -> bool:
    return bool(difference == 0) or any(bounded(rewrite) == 0 for rewrite in _rewritings(difference, facts))


def simplified(tree: Expr) -> Expr:
    """For showing: the shortest of a few equal forms."""

    def shortest() -> Expr:
        bridge = Bridge(keep_units=True)
        expression = bridge.to_sympy(tree)
        return min(tree, *map(bridge.from_sympy, (expression, sympy.factor(expression))), key=lambda t: len(str(t)))

    return bounded(shortest) or tree


def prove_true(statement: Expr, given: list[Expr], variables: list[Variable]) -> bool:
    """Whether a condition holds for all values of the variables where `given` does."""

    def attempt() -> bool:
        bridge = Bridge()
        claim, facts = bridge.to_sympy(statement), [bridge.to_sympy(condition) for condition in given]
        symbols = [bridge.to_sympy(variable.leaf) for variable in variables]
        for x, variable in zip(symbols, variables, strict=True):
            if variable.ends:
                facts += [x >= sympy.Rational(variable.ends[0]), x <= sympy.Rational(variable.ends[1])]
        facts = [part for fact in facts for part in sympy.And.make_args(fact) if part is not sympy.true]
        return (
            claim in facts
            or any(map(_evident, _with_slack(claim, facts)))
            or _in_one_variable(claim, facts)
            or _by_its_slope(claim)
        )

    return bool(bounded(attempt))


def _with_slack(claim: Any, facts: list[Any]) -> Iterator[Any]:
    """The claim, then with each fact a < b built in as b = a + s, so that SymPy's rules of signs can use it."""
    yield claim
    for order in (facts, facts[::-1]):
        current, waiting = claim, [fact for fact in order if fact.is_Relational and fact.rel_op[0] in "<>"]
        while waiting:
            fact = waiting.pop(0)
            if not fact.is_Relational:
                continue
            slack = sympy.Dummy(**{"nonnegative" if "=" in fact.rel_op else "positive": True})
            if fact.gts.is_Symbol and not fact.lts.has(fact.gts):
                change = {fact.gts: fact.lts + slack}
            elif fact.lts.is_Symbol and not fact.gts.has(fact.lts):
                change = {fact.lts: fact.gts / (1 + slack) if fact.lts.is_positive else fact.gts - slack}
            else:
                continue
            current, waiting = current.xreplace(change), [other.xreplace(change) for other in waiting]
            yield current


def _evident(claim: Any) -> bool:
    if isinstance(claim, sympy.And | sympy.Or):
        return (all if isinstance(claim, sympy.And) else any)(map(_evident, claim.args))
    if not claim.is_Relational:
        return claim is sympy.true
    squares = {x: x**2 for x in claim.free_symbols if x.is_positive}  # which clear square roots
    forms = (sympy.expand, sympy.factor, lambda side: sympy.factor(side.xreplace(squares)), sympy.simplify)
    return any(sympy.Rel(form(claim.lhs - claim.rhs), 0, claim.rel_op) is sympy.true for form in forms)


def _in_one_variable(claim: Any, facts: list[Any]) -> bool:
    """Rational functions of one variable can be settled exactly."""
    failure = sympy.And(~claim, *facts)
    if len(failure.free_symbols) != 1:
        return False
    (symbol,) = failure.free_symbols
    x = sympy.Dummy(real=True)
    relations = failure.atoms(sympy.core.relational.Relational)
    if not all((part.lhs - part.rhs).is_rational_function(symbol) for part in relations):
        return False
    domain = x > 0 if symbol.is_positive else x >= 0 if symbol.is_nonnegative else sympy.true
    return sympy.And(failure.xreplace({symbol: x}), domain).as_set() is sympy.EmptySet


def _by_its_slope(claim: Any) -> bool:
    """For x > 0: a smooth margin that starts from zero or more, and only grows."""
    if not (claim.is_Relational and claim.rel_op[0] in "<>" and len(claim.free_symbols) == 1):
        return False
    (x,), margin = claim.free_symbols, claim.gts - claim.lts
    if not x.is_positive or not margin.is_finite or margin.has(sympy.Piecewise, sympy.floor, sympy.ceiling, sympy.sign):
        return False
    grows = _evident(sympy.Rel(margin.diff(x), 0, ">=" if "=" in claim.rel_op else ">"))
    return grows and bool(sympy.limit(margin, x, 0, "+").is_extended_nonnegative)
