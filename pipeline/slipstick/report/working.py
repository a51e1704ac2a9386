"""A claim as an engineer writes it: the formula, the numbers put in, and the result beside the printed one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..results import ClaimRecord, Result
from . import typeset
from .corrections import Link, counterexample
from .errata import size
from .palette import tone
from .text import anchor, count, listing, number, percent, quantity, sentence, with_unit, without_unit
from .typeset import Line, equation, formula, plain
from .verdicts import ALLOWANCES, VERDICTS

LONGEST_EXPANSION = 420  # characters; past it the formula is better read in its derivation
MOST_CELLS = 30  # explained one by one under their table


@dataclass
class Tally:
    verdict: str
    mark: str
    tone: str
    count: int


@dataclass
class Fact:
    """One labelled line of a claim."""

    label: str
    line: Line
    links: dict[str, str] = field(default_factory=dict)  # text: anchor, shown after the line
    verdict: str = ""  # set where the fact is about some cells of a table
    tone: str = ""


def tallies(results: Iterable[Result]) -> list[Tally]:
    """How many results have each verdict, worst first."""
    counts = Counter((result.verdict, result.status) for result in results)
    return [
        Tally(verdict, VERDICTS[verdict].mark, tone(status, verdict), counts[verdict, status])
        for verdict, status in sorted(counts, key=lambda key: list(VERDICTS).index(key[0]))
    ]


def working(claim: ClaimRecord, results: list[Result], link: Link, comma: bool) -> tuple[list[Fact], list[Fact]]:
    """What stands before the claim's table, if it has one, and what after."""
    if claim.kind == "table":
        before = list(_columns(claim, comma))
        after = list(_cells(results, link, comma))
    else:
        before = [fact for result in results for fact in _single(claim, result, comma)]
        after = [fact for result in results for fact in _reasons(claim, result, link)]
    return before, after + list(_circumstances(claim))


def _single(claim: ClaimRecord, result: Result, comma: bool) -> Iterator[Fact]:
    source = next(iter(claim.formulas.values()), "")
    expanded = next(iter(claim.expanded.values()), source)
    if claim.kind == "value":
        yield from _value(claim, result, source, expanded, comma)
        return
    yield Fact("Printed" if claim.kind == "formula" else "Claimed", formula(result.printed, comma=comma))
    if claim.kind == "formula" and source:
        yield Fact("Derived", equation(*_forms(source, expanded, comma)))
    elif claim.kind == "statement" and (numbers := _numbers(claim, source, expanded, comma)):
        yield Fact("With numbers", numbers)
    if claim.given:
        yield Fact("Given", formula(claim.given, comma=comma))
    if result.should_read:
        yield Fact("Should read", formula(result.should_read, comma=comma), tone="pass")


def _value(claim: ClaimRecord, result: Result, source: str, expanded: str, comma: bool) -> Iterator[Fact]:
    scratch, stepped = (_computed(value, result, comma) for value in (result.computed, result.from_printed))
    outcome = [[typeset.value(stepped or scratch)]] if stepped or scratch else []
    if source:
        forms = [[typeset.name(claim.id)], *_forms(source, expanded, comma)]
        numbers = _numbers(claim, source, expanded, comma)
        if numbers and len(expanded) > 40:
            yield Fact("Formula", equation(*forms))
            yield Fact("With numbers", equation(numbers, *outcome))
        else:
            yield Fact("Formula", equation(*forms, *([numbers] if numbers else []), *outcome))
    printed = [typeset.Box("strong", with_unit(result.printed, result.unit))]
    if scratch:
        how = "computed from scratch" if stepped and stepped != scratch else "computed"
        printed += [typeset.Box("aside", how), typeset.Box("strong", scratch)]
    if result.gap is not None:
        printed += [typeset.Box("aside", "gap"), *plain(percent(result.gap))]
    yield Fact("Printed", printed)
    if result.should_read:
        yield Fact("Should read", [typeset.Box("strong", with_unit(result.should_read, result.unit))], tone="pass")


def _computed(value: float | None, result: Result, comma: bool) -> str:
    """To two more digits than the paper prints."""
    if value is None:
        return ""
    mantissa = re.search(r"[1-9][0-9., ]*", result.printed)
    digits = sum(map(str.isdigit, mantissa[0])) if mantissa else 1
    return f"{number(value, min(max(digits + 2, 4), 15), comma)} {quantity(result.unit or '')}".strip()


def _forms(source: str, expanded: str, comma: bool) -> list[Line]:
    """The formula as the spec gives it, and written out. A derivation's name says less than its formula."""
    short = formula(source, comma=comma)
    if len(expanded) > LONGEST_EXPANSION or (full := formula(expanded, comma=comma)) == short:
        return [short]
    return [full] if re.fullmatch(r"\w+\.\w+", source.strip()) else [short, full]


def _numbers(claim: ClaimRecord, source: str, expanded: str, comma: bool) -> Line:
    text = expanded if len(expanded) <= LONGEST_EXPANSION else source
    line = formula(text, claim.values, comma)
    return [] if line == formula(text, comma=comma) else line


def _columns(claim: ClaimRecord, comma: bool) -> Iterator[Fact]:
    for column, source in claim.formulas.items():
        forms = _forms(source, claim.expanded.get(column, source), comma)
        if re.search("[<>≤≥≠]|[=!]=", source) and not source.startswith("piecewise"):
            yield Fact("Each row", [*plain(f"{column}: "), *forms[0]])
        else:
            yield Fact("Formula", equation([typeset.name(column)], *forms))
    if claim.values:
        given = [equation([typeset.name(name)], [typeset.value(value)]) for name, value in claim.values.items()]
        yield Fact("With", [box for line in given for box in (*plain(",  "), typeset.row(*line))][1:])


def _reasons(claim: ClaimRecord, result: Result, link: Link) -> Iterator[Fact]:
    if result.origin:
        label = "Inherits from" if result.verdict == "inherited" else "Also rests on"
        yield Fact(label, [], {origin: link(origin) for origin in result.origin[:MOST_CELLS]})
    for index, cause in enumerate(result.causes):
        yield Fact("Or" if index else "Likely cause", plain(sentence(cause.text)))
    says_again = result.verdict == "unverifiable" and (claim.missing or claim.id in claim.quoted)
    for label, text in (
        ("Why", "" if says_again else result.detail or ""),
        ("False at", counterexample(result).removeprefix("Counterexample: ")),
        ("Allowance", _allowances(result.allowances)),
        ("Hint", "; ".join(result.hints)),
        ("Known", result.known or ""),
    ):
        if text:
            yield Fact(label, plain(sentence(text)))


def _allowances(allowances: Iterable[str]) -> str:
    return "; ".join(ALLOWANCES.get(allowance, allowance) for allowance in allowances)


def _cells(results: list[Result], link: Link, comma: bool) -> Iterator[Fact]:
    """Each cell that is wrong by itself, and then the other cells in groups that share a reason."""
    wrong = [result for result in results if result.status == "fail" and result.verdict != "inherited"]
    worst = {result.id for result in sorted(wrong, key=size, reverse=True)[:MOST_CELLS]}
    for result in wrong:
        if result.id in worst:
            links = {origin: link(origin) for origin in result.origin[:MOST_CELLS]}
            line = plain(_wrong_cell(result, comma) + (" It also rests on " if links else ""))
            yield Fact(_cell_name(result), line, links, result.verdict, "fail")
    if len(wrong) > len(worst):
        yield Fact("", plain(f"{count(len(wrong) - len(worst), 'more cell')} also fail."), {}, wrong[0].verdict)

    groups: dict[tuple[str, str, str, tuple[str, ...]], list[Result]] = {}
    for result in results:
        if result.verdict == "inherited":
            groups.setdefault((result.verdict, result.status, "inherited from ", tuple(result.origin)), []).append(
                result
            )
        elif result.status != "fail" and (reason := _allowances(result.allowances) or result.detail):
            reason = result.detail or reason if result.status != "pass" else reason
            groups.setdefault((result.verdict, result.status, sentence(f"{result.verdict}: {reason}"), ()), []).append(
                result
            )
    for (verdict, status, reason, origins), cells in list(groups.items())[:MOST_CELLS]:
        label = _cell_name(cells[0]) if len(cells) == 1 else count(len(cells), "cell")
        links = {origin: link(origin) for origin in origins[:MOST_CELLS]}
        yield Fact(label, plain(reason), links, verdict, tone(status, verdict))


def _cell_name(result: Result) -> str:
    return result.id.removeprefix(f"{result.claim}.")


def _wrong_cell(result: Result, comma: bool) -> str:
    if result.computed is None:
        parts = [result.detail or "The statement is false", counterexample(result)]
    else:
        computed = _computed(result.computed, result, comma)
        gap = "" if result.gap is None else f", gap {percent(result.gap)}"
        parts = [f"Printed {without_unit(result.printed, result.unit)}, computed {computed}{gap}", result.detail or ""]
    if result.causes:
        parts.append("Likely cause: " + "; or ".join(cause.text for cause in result.causes))
    parts += ["Hint: " + "; ".join(result.hints)] if result.hints else []
    parts += [f"Known: {result.known}"] if result.known else []
    return " ".join(sentence(part) for part in parts if part)


def _circumstances(claim: ClaimRecord) -> Iterator[Fact]:
    """What the verdict rests on, whatever it is."""
    if claim.missing:
        yield Fact("Missing", plain(sentence(listing(claim.missing, len(claim.missing)))))
    for name, source in claim.quoted.items():
        lead = "" if name == claim.id else f"{name}, from "
        yield Fact("Quoted", plain(sentence(lead + source)))
    for name, reason in claim.assumed.items():
        yield Fact("Assumed", [typeset.name(name), *plain(f": {sentence(reason)}")])
    if claim.precision:
        yield Fact("Precision", plain(sentence(claim.precision)))
    for label, value in claim.beside.items():
        yield Fact("Beside it", [*plain(f"{label}: "), typeset.Box("strong", quantity(value))])
    if claim.derivations:
        yield Fact("Derivation", [], {name: derivation_anchor(name) for name in claim.derivations})
    if claim.conclusion:
        yield Fact("Tests", plain(sentence(claim.conclusion)))
    if claim.note:
        yield Fact("Note", plain(claim.note))


def derivation_anchor(name: str) -> str:
    return f"derivation:{anchor(name)}"
