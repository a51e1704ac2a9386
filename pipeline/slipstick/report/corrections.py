"""The rows of the errata list, in the words that every form of report shares."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..results import ClaimRecord, Result
from . import typeset
from .errata import Erratum, by_claim
from .text import capital, count, listing, percent, quantity, sentence, with_unit
from .typeset import Line

MOST_CELLS = 6  # of one table, in one row of the list
MOST_CLAIMS = 24

Link = Callable[[str], str]  # from the id of a result or a claim to the anchor where the page shows it


@dataclass
class Correction:
    id: str
    link: str
    printed: str
    should_read: str  # empty where there is nothing to put in its place
    is_formula: bool = False
    printed_line: Line = field(default_factory=list)  # typeset, for a formula
    should_read_line: Line = field(default_factory=list)


@dataclass
class Change:
    """The results of one claim that an error changes."""

    claim: str
    link: str
    where: str
    corrections: list[Correction]
    more: int  # cells that are left out here, and corrected in their table


@dataclass
class Row:
    number: int
    id: str
    link: str
    where: str
    own: Change
    gap: str
    cause: str
    remarks: list[str]
    known: str
    minor: bool
    breaks_conclusion: bool
    changed: str  # how many later results, in words
    changes: list[Change]
    more_claims: int


def row(number: int, entry: Erratum, claims: Mapping[str, ClaimRecord], link: Link) -> Row:
    def change(claim: str, results: list[Result]) -> Change:
        is_formula = claims[claim].kind in ("formula", "statement") if claim in claims else False
        shown = results if len(results) <= MOST_CELLS + 2 else results[:MOST_CELLS]
        corrections = [_correction(result, is_formula, link) for result in shown]
        return Change(claim, link(claim), results[0].where or "", corrections, len(results) - len(shown))

    first, alone = entry.first, len(entry.wrong) == 1
    later = list(by_claim(entry.changes).items())
    remarks = [counterexample(first), sentence(first.detail or "")] if alone and not entry.cause else []
    if first.origin and first.verdict != "inherited":
        remarks.append(f"It also rests on {listing(first.origin)}, but does not follow from what is printed there.")
    known = [result.known for result in entry.wrong]
    return Row(
        number=number,
        id=entry.id,
        link=link(first.id if alone else first.claim),
        where=first.where or "",
        own=change(first.claim, entry.wrong),
        gap=percent(first.gap) if alone and first.gap is not None else "",
        cause=capital(sentence(entry.cause or "")),
        remarks=[capital(remark) for remark in remarks if remark],
        known=sentence(first.known or "") if all(known) else "",
        minor=entry.minor,
        breaks_conclusion=entry.breaks_conclusion,
        changed=count(len(entry.changes), "later result") if later else "",
        changes=[change(*group) for group in later[:MOST_CLAIMS]],
        more_claims=max(0, len(later) - MOST_CLAIMS),
    )


def counterexample(result: Result) -> str:
    pairs = [f"{name} = {quantity(value)}" for name, value in (result.counterexample or {}).items()]
    return f"Counterexample: {', '.join(pairs)}." if pairs else ""


def _correction(result: Result, is_formula: bool, link: Link) -> Correction:
    right = result.should_read or ""
    if is_formula or result.verdict == "refuted":
        lines = typeset.formula(result.printed), typeset.formula(right) if right else []
        return Correction(result.id, link(result.id), result.printed, right, True, *lines)
    return Correction(result.id, link(result.id), with_unit(result.printed, result.unit), with_unit(right, result.unit))
