"""Chains to steps: each link with numbers against the next, in every reading that it allows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import islice, product

from ..errors import shorten
from ..notation.expression import Expr, rewrite, walk
from ..notation.numbers import decimal_mark
from ..results import Note
from .chains import Chain, find_chains
from .coefficients import coefficients
from .doubts import doubt_about, why_not_comparable
from .estimate import unit_of
from .formula import Choices, Figure, Refused, Style, figures, names, read_link, split_list
from .markup import Document
from .readings import Reading, lone_figure, readings, units_in, with_figures
from .symbols import Symbols, Value
from .tokens import MATH, Token, written

READINGS = 16  # combinations of answers that are tried for one step


@dataclass
class Step:
    chain: Chain
    subject: str  # the symbol that its chain computes, if it names one
    left: str
    right: str
    line: int  # of the right link
    readings: list[Reading]
    approximate: bool = False  # written with ≈
    lone_right: bool = True  # the right link is one number
    exact_right: bool = True  # and the left link is a computation of it
    carries_on: float | None = None  # the first number of the right link, as the 7 of 3 + 4 = 7·2 = 14
    doubt: str = ""  # why a disagreement may be our misreading
    values: list[Value] = field(default_factory=list)  # of its symbols
    cross_check: bool = False  # a formula against its result, although numbers were put in between them
    id: str = ""


@dataclass
class Plan:
    """What a document offers to check."""

    style: Style
    symbols: Symbols
    steps: list[Step] = field(default_factory=list)
    formulas: list[tuple[Chain, str, Expr]] = field(default_factory=list)  # with no numbers: chain, subject, formula
    unchecked: list[tuple[Chain, str, Figure, str]] = field(default_factory=list)  # chain, subject, result, reason
    notes: list[Note] = field(default_factory=list)


def refusal(chain: Chain, reason: str, line: int | None = None) -> Note:
    return Note("refused", f"{shorten(str(chain), 120)}: {reason}", line or chain.line)


def plan(document: Document) -> Plan:
    chains = find_chains(document.text)
    found = Plan(_style(document, chains), Symbols(document))
    trees = [[_first_reading(link, found.style) for link in chain.links] for chain in chains]
    for order, chain in enumerate(chains):
        _define(found.symbols, order, chain, trees[order])
    planner = _Planner(found, centimetres=bool(re.search(r"(?<![^\W\d])(?:cm|см)(?![^\W\d²³])", document.text)))
    for order, chain in enumerate(chains):
        planner.add(order, chain, trees[order])
    used = Counter[str]()
    for step in found.steps:
        name = f"{identifier(step.subject)}_line_{step.line}".lstrip("_")
        used[name] += 1
        step.id = name if used[name] == 1 else f"{name}_{used[name]}"
    return found


def identifier(name: str) -> str:
    """A symbol as a name in a spec."""
    spelt = name.replace("′", "_prime").replace("*", "_star").replace("]", "_limit").replace("-", "m")
    return re.sub(r"^[\d_]+|_+$", "", re.sub(r"\W+", "_", spelt))[:40]


def _flat(tokens: list[Token]) -> list[Token]:
    inner = [part for token in tokens if token.kind != "index" for part in token.parts]
    return tokens + [token for part in inner for token in _flat(part)]


def _style(document: Document, chains: list[Chain]) -> Style:
    numbers = [token.text for chain in chains for link in chain.links for token in _flat(link) if token.kind == "number"]
    marks = Counter(decimal_mark([text]) for text in numbers if not text.isdigit())
    russian = 4 * len(re.findall("[а-я]", document.text[:20_000])) > len(re.findall("[a-z]", document.text[:20_000]))
    decimal = None
    if marks["point"] > 4 * marks["comma"] and not russian:
        decimal = "point"
    elif marks["comma"] > 4 * marks["point"] or (russian and marks["comma"] >= marks["point"]):
        decimal = "comma"
    heads = [chain.links[0] for chain in chains if chain.links[0]]
    defined = [link[0].text for link in heads if link[0].kind == "letters" and all(t.kind == "index" for t in link[1:])]
    return Style(decimal, frozenset(defined))


def _first_reading(link: list[Token], style: Style) -> Expr | Refused:
    try:
        tree = read_link(link, style)
        for figure in figures(tree):
            unit_of(figure.unit)
    except Refused as reason:
        return reason
    return tree


def _define(symbols: Symbols, order: int, chain: Chain, trees: list[Expr | Refused]) -> None:
    lone = [(i, lone_figure(tree)) for i, tree in enumerate(trees) if isinstance(tree, Expr) and lone_figure(tree)]
    index, figure = lone[0] if lone else (0, None)
    if index in chain.doubts or chain.links[index][-1:] and chain.links[index][-1].kind == "label":
        figure = None
    if figure and (index > 1 or chain.relations[0].text == "≈"):  # a result, not a value that the authors chose
        figure = figure._replace(rounded=True)
    for position, tree in enumerate(trees):
        is_word = len(chain.links[position]) == 1 and len(chain.links[position][0].text) > 12
        if isinstance(tree, Expr) and tree.op == "name" and not is_word and (position == 0 or position < index):
            symbols.define(tree.data, order, chain.line, None if position in chain.doubts else figure)


class _Planner:
    def __init__(self, found: Plan, centimetres: bool) -> None:
        self.plan, self.centimetres = found, centimetres

    def add(self, order: int, chain: Chain, trees: list[Expr | Refused]) -> None:
        first = trees[0]
        subject = first.data if isinstance(first, Expr) and first.op == "name" else ""
        if isinstance(first, Expr) and first.op == "^" and first.args[0].op == "name":
            subject = str(first)
        symbolic = [isinstance(tree, Expr) and bool(names(tree)) for tree in trees]
        lone = [isinstance(tree, Expr) and bool(lone_figure(tree)) for tree in trees]
        reasons: list[tuple[str, int]] = []
        before = len(self.plan.steps)
        for index in range(len(trees) - 1):
            left, right = trees[index], trees[index + 1]
            try:
                if isinstance(left, Refused):
                    if lone[index + 1] and index or len(trees) == 2 or not any(lone):
                        raise left
                elif isinstance(right, Refused):
                    if not self.add_interval(order, chain, index, subject):
                        raise right
                elif not symbolic[index] and not symbolic[index + 1]:
                    self.add_numbers(order, chain, index, subject, left, right)
                elif symbolic[index] and symbolic[index + 1] and coefficients(left, right):
                    self.plan.steps.append(self.step(order, chain, index, index + 1, subject))
                elif symbolic[index] and left.op != "name" and (index or not subject):
                    self.add_formula(order, chain, index, subject, lone, symbolic)
            except Refused as reason:
                reasons.append((str(reason), chain.relations[index].line))
        if reasons and _looks_like_a_formula(chain):
            self.plan.notes.append(refusal(chain, *reasons[-1]))
            result = lone_figure(trees[-1]) if isinstance(trees[-1], Expr) else None
            if result and subject and len(self.plan.steps) == before:
                self.plan.unchecked.append((chain, subject, result, reasons[-1][0]))
        elif subject and len(self.plan.steps) == before and all(symbolic) and isinstance(trees[-1], Expr):
            if trees[-1].op != "name":
                self.plan.formulas.append((chain, subject, trees[-1]))

    def add_numbers(self, order: int, chain: Chain, index: int, subject: str, left: Expr, right: Expr) -> None:
        if reason := why_not_comparable(chain, index, left, right):
            raise Refused(reason)
        both = all(any(token.is_op("±") for token in link[1:]) for link in chain.links[index : index + 2])
        if not both and any(token.is_op("±") for token in _flat(chain.links[index][1:])):
            raise Refused("its ± gives two values")
        for minus in (False, True)[: 1 + both]:
            self.plan.steps.append(self.step(order, chain, index, index + 1, subject, minus=minus))

    def add_interval(self, order: int, chain: Chain, index: int, subject: str) -> bool:
        """4.4 ± 2.1·0.5 = (3.35, 5.45)"""
        link = chain.links[index + 1]
        ends = split_list(link[0].parts[0]) if link and link[0].kind == "group" and len(link) <= 2 else []
        if len(ends) != 2 or not any(token.is_op("±") for token in chain.links[index]):
            return False
        steps = [
            self.step(order, chain, index, index + 1, subject, end + link[1:], minus)
            for end, minus in zip(ends, (True, False), strict=True)
        ]
        self.plan.steps += steps
        return True

    def add_formula(
        self, order: int, chain: Chain, index: int, subject: str, lone: list[bool], symbolic: list[bool]
    ) -> None:
        """A formula against the first result after it."""
        result = next((later for later in range(index + 1, len(lone)) if lone[later]), None)
        if result is None:
            if any(token.kind == "unit" for token in _flat(chain.links[index])) and index:
                raise Refused("symbols remain among its numbers")
            return
        put_in = not all(symbolic[index:result])
        if put_in and symbolic[index + 1]:
            return
        try:
            step = self.step(order, chain, index, result, subject)
        except Refused:
            if result == index + 1:
                raise
            return
        step.cross_check = put_in
        if not put_in or all(value.near for value in step.values):
            self.plan.steps.append(step)

    def step(
        self,
        order: int,
        chain: Chain,
        index: int,
        later: int,
        subject: str,
        right_link: list[Token] | None = None,
        minus: bool = False,
    ) -> Step:
        left_link, right_link = chain.links[index], right_link or chain.links[later]
        if not any(token.is_op("±") for token in left_link):  # a result with its uncertainty
            right_link = _without_tolerance(right_link)
        step = Step(chain, subject, written(left_link), written(right_link), right_link[0].line if right_link else 0, [])
        step.approximate = any(relation.text == "≈" for relation in chain.relations[index:later])
        asked = Choices()
        left, right = (read_link(link, self.plan.style, asked, minus) for link in (left_link, right_link))
        shared = coefficients(left, right)
        left, right = shared or (left, right)
        if names(right):
            raise Refused("symbols remain among its numbers")
        step.values = [self.plan.symbols.value(name, order, chain.line) for name in names(left)]
        step.lone_right = bool(lone_figure(right)) and not shared
        step.exact_right = bool(lone_figure(right)) and not lone_figure(left)
        if not step.lone_right and right_link[0].kind == "number" and later < len(chain.relations):
            step.carries_on = float(figures(right)[0].value)
        step.doubt = doubt_about(chain, index, later, left, right, self.plan.style)
        if shared and not (index and subject):
            step.doubt = "it may be an equation to solve"
        values = {value.figure.symbol: Expr("number", data=value.figure) for value in step.values}
        failure = None
        for answers in islice(product(*(range(len(options)) for options in asked.asked.values())), READINGS):
            choices = Choices(dict(zip(asked.asked, answers, strict=True)))
            try:
                left, right = (read_link(link, self.plan.style, choices, minus) for link in (left_link, right_link))
                left, right = coefficients(left, right) or (left, right)
                if names(right) or set(names(left)) - values.keys():
                    continue
                left = rewrite(left, lambda node: values[node.data] if node.op == "name" else None)
                left, right = self.with_rounding(chain, index, left, right)
                for reading in readings(left, right, self.centimetres):
                    step.readings.append(replace(reading, remarks=choices.said() + reading.remarks))
            except Refused as reason:
                failure = failure or reason
        if failure and not step.readings:
            raise failure
        if any(reading.standing == "written" for reading in step.readings):  # the units settle the reading
            step.readings = [r for r in step.readings if r.standing != "dimension" and not _units_differ(r)]
        elif not step.exact_right:
            raise Refused("its two sides have different dimensions")
        return step

    def with_rounding(self, chain: Chain, index: int, left: Expr, right: Expr) -> tuple[Expr, Expr]:
        """A whole number that was put in is exact. One that an earlier link of the chain produced may be rounded."""
        before = _first_reading(chain.links[index - 1], self.plan.style) if index else None
        if isinstance(before, Expr) and not names(before):
            left = _rounded_results(before, left)
        elif lone_figure(left) and chain.relations[index].text == "≈":
            left = with_figures(left, lambda figure: figure._replace(rounded=figure.value > 1))
        return _exact_exponents(left), _exact_exponents(_rounded_results(left, right))


def _units_differ(reading: Reading) -> bool:
    return any(remark.startswith("the numbers agree, but") for remark in reading.remarks)


def _rounded_results(source: Expr, tree: Expr) -> Expr:
    put_in = {figure.value for figure in figures(source)}
    inexact = any(node.op not in ("+", "-", "*", "^", "neg", "number") for node in walk(source))
    if not inexact and not any(figure.rounded for figure in figures(source)) and not any(units_in(source)):
        return tree
    least = 0 if lone_figure(tree) else 10 if any(figure.rounded for figure in figures(source)) else 100

    def mark(figure: Figure) -> Figure:
        produced = figure.value not in put_in and figure.value > least and bool(figure.shown)
        return figure._replace(rounded=figure.rounded or (produced and not figure.text.startswith("1e")))

    return with_figures(tree, mark)


def _exact_exponents(tree: Expr) -> Expr:
    """The 0.5 of a square root is no measurement."""
    args = [_exact_exponents(arg) for arg in tree.args]
    if tree.op == "^" and (figure := lone_figure(args[1])) and (2 * figure.value).denominator == 1:
        args[1] = with_figures(args[1], lambda exponent: exponent._replace(rounded=False))
    return tree.with_args(*args)


def _without_tolerance(link: list[Token]) -> list[Token]:
    sign = next((index for index, token in enumerate(link) if token.is_op("±")), 0)
    if not sign or link[sign - 1].kind == "unit" or link[-1].text == "%":
        return link[:sign] or link
    return link[:sign] + [token for token in link[-1:] if token.kind == "unit"]


def _looks_like_a_formula(chain: Chain) -> bool:
    """An = in running text, as in `key=value`, is not worth a note."""
    tokens = [token for link in chain.links for token in _flat(link)]
    if chain.relations[0].mode == MATH:
        return bool(chain.links[0]) and any(chain.links[1:])
    return any(token.kind == "number" for token in tokens) and any(t.kind in ("op", "power", "frac") for t in tokens)
