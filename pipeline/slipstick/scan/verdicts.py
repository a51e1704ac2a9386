"""Steps to results: the engine's verdicts on the readings of a step, brought to one."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from ..notation.numbers import show
from ..results import STATUS, Note, Result
from .claims import verify_readings
from .readings import Reading
from .steps import Step, identifier, refusal

ROUGHLY = 0.05  # the gap that ≈ may stand for, and the least that makes a formula differ from the numbers put in it
EXPLAINED = 200  # failures that get causes
_IN_REACH = 0.7  # readings whose logarithm is further than this from the printed value are not worth a claim
_PREFERENCE = ("written", "possible", "scaled", "unsure")


@dataclass
class Finding:
    step: Step
    reading: Reading  # the one that the verdict is about
    result: Result
    left_open: str = ""  # why the engine's verdict on that reading does not settle the step
    formula: Finding | None = None  # the chain's formula, with the values that its symbols were given earlier


def judge(steps: list[Step], decimal: str | None) -> tuple[list[Finding], list[Note]]:
    """Causes are looked for last, and only for the reading that a failure is reported in."""
    candidates = [_candidates(step) for step in steps]
    results = iter(verify_readings([reading for some in candidates for reading in some], explain=False))
    findings, notes = [], []
    for step, some in zip(steps, candidates, strict=True):
        finding = _best([Finding(step, reading, next(results)) for reading in some])
        doubt = step.doubt or next((value.doubt for value in step.values if value.doubt), "")
        if doubt and finding.result.status != "pass":
            notes += [refusal(step.chain, doubt, step.line)] * (not step.cross_check)
        else:
            _temper(finding)
            findings.append(finding)
    formulas = {finding.step.chain: finding for finding in findings if finding.step.cross_check}
    troubled = {f.step.chain for f in findings if f.result.status != "pass" and not f.step.cross_check}
    findings = [f for f in findings if not f.step.cross_check or (f.step.chain not in troubled and _other_numbers(f))]
    # One at a time, or the numbers of one formula would be offered as causes in another.
    for index, finding in enumerate(list(filter(_bad, findings))[:EXPLAINED], sum(map(len, candidates))):
        finding.result = verify_readings([finding.reading], explain=True, first=index)[0]
    used = Counter[str]()
    for finding in findings:
        finding.formula = formulas.get(finding.step.chain)
        name = f"{identifier(finding.step.subject)}_line_{finding.step.line}".lstrip("_")
        used[name] += 1
        finding.step.id = name if used[name] == 1 else f"{name}_{used[name]}"
        _describe(finding, decimal)
    return findings, notes


def _bad(finding: Finding) -> bool:
    return finding.result.status == "fail"


def _other_numbers(finding: Finding) -> bool:
    """Whether a formula is far from its result although the numbers put in give it: they are not its symbols'."""
    return _bad(finding) and all(value.near for value in finding.step.values) and finding.reading.distance > ROUGHLY


def _candidates(step: Step) -> list[Reading]:
    """The reading to report a failure in, then those that might agree."""
    if len(step.readings) == 1:
        return step.readings
    standings = {reading.standing for reading in step.readings}
    standing = next(kind for kind in ("written", "dimension", "unsure") if kind in standings)
    usual = [reading for reading in step.readings if reading.standing == standing]
    main = min([r for r in usual if r.distance < _IN_REACH or not r.remarks] or usual[:1], key=lambda r: r.distance)
    rivals = ("written", "possible", "scaled") if standing == "dimension" else _PREFERENCE
    others = [r for r in step.readings if r is not main and r.standing in rivals and r.distance < _IN_REACH]
    return [main, *sorted(others, key=lambda reading: (_PREFERENCE.index(reading.standing), reading.distance))]


def _best(findings: list[Finding]) -> Finding:
    def rank(finding: Finding) -> int:
        if finding.result.status == "pass":
            return 2 if finding.reading.standing == "unsure" else int(finding.reading.standing == "scaled")
        return 3 if finding.result.status == "open" else 4

    best = min(findings, key=rank)
    result = best.result
    if result.status == "pass" and best.reading.standing == "scaled":
        result.verdict, result.allowances = "consistent", [*result.allowances, "scaled_unit"]
    elif result.status == "pass" and best.reading.standing == "unsure":
        _leave_open(best, best.reading.remarks.pop())
    elif best.reading.standing == "unsure":
        best.reading.remarks = ["not all of its units are written, so only the numbers are compared"]
    return best


def _leave_open(finding: Finding, why: str) -> None:
    result, finding.left_open = finding.result, why
    result.verdict, result.status = "inconclusive", STATUS["inconclusive"]
    result.detail, result.should_read, result.allowances = why, None, []


def _temper(finding: Finding) -> None:
    """Disagreements that the way of writing may account for."""
    step, result, reading = finding.step, finding.result, finding.reading
    if not _bad(finding) or reading.standing == "dimension":
        return
    gap = abs(reading.ratio - 1)
    digits = len(re.sub(r"e.*|\D", "", reading.printed).strip("0"))
    if step.approximate and gap < ROUGHLY and (not step.exact_right or digits <= 2):
        _leave_open(finding, "≈ may stand for a gap as small as this")
    elif step.approximate and reading.distance < _IN_REACH and (not step.exact_right or digits <= 1):
        _leave_open(finding, "≈ may mark a rough estimate")
    elif step.carries_on and result.computed and abs(result.computed / step.carries_on - 1) <= 0.005:
        _leave_open(finding, "the = seems to carry a result on into the next operation")


def _working(step: Step) -> str:
    values = ", ".join(
        f"{value.figure.symbol} = {value.figure.shown} (line {value.figure.line})" for value in step.values
    )
    return step.left + f" with {values}" * bool(values)


def _describe(finding: Finding, decimal: str | None) -> None:
    step, reading, result = finding.step, finding.reading, finding.result
    result.id = result.claim = step.id
    result.line, result.printed = step.line, step.right
    result.unit = reading.unit.replace("delta_deg", "°").replace("*", "·") or None
    parts = [f"from {_working(step)}", *reading.remarks, result.detail]
    if not step.lone_right and result.status != "pass":
        parts.insert(1, f"what is printed comes to {show(float(reading.printed))}")
    parts.append("the numbers put in are not these values" * step.cross_check)
    result.detail = "; ".join(part for part in parts if part)
    if not step.values:  # what each bare number would have to be tells nobody anything
        result.hints = []
    formula = finding.formula
    if _bad(finding) and formula and formula.reading.distance < min(0.005, reading.distance / 10):
        value = show(formula.reading.ratio * float(formula.reading.printed))
        result.hints.insert(0, f"{_working(formula.step)} gives {value}, so the slip is in the numbers put in")
    if result.should_read:
        result.should_read = result.should_read.replace("delta_deg", "°")
        if not step.lone_right:
            result.should_read = None
        elif decimal == "comma":
            result.should_read = result.should_read.replace(".", ",")
