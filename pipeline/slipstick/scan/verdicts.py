"""Steps to results. Each reading becomes a claim of a spec, and the engine of `check` judges it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..errors import SlipstickError
from ..notation.expression import Expr, rewrite
from ..results import STATUS, ClaimRecord, Note, Result
from ..spec.load import read_spec
from ..verify.engine import verify
from .formula import Figure, figures
from .readings import Reading
from .steps import Step, refusal

ROUGHLY = 0.05  # the gap that ≈ may stand for, and the least that makes a formula differ from the numbers put in it
_IN_REACH = 0.7  # readings whose logarithm is further than this from the printed value are not worth a claim
_PREFERENCE = ("written", "possible", "scaled", "dimension", "unsure")


@dataclass
class Finding:
    step: Step
    reading: Reading  # the one that the verdict is about
    result: Result
    left_open: str = ""  # why the engine's verdict on that reading does not settle the step


def quantity(figure: Figure) -> str:
    """A number of the document as an input of a spec."""
    return f"{'~' * figure.rounded}{figure.text} {figure.unit}".rstrip()


def with_names(tree: Expr, name: Callable[[Figure], str | None]) -> Expr:
    def named(node: Expr) -> Expr | None:
        given = name(node.data) if isinstance(node.data, Figure) and node.data.shown else None
        return Expr("name", data=given) if given else None

    return rewrite(tree, named)


def judge(steps: list[Step], decimal: str | None) -> tuple[list[Finding], list[Note]]:
    """Causes are looked for last, and only for the reading that a failure is reported in."""
    candidates = [_candidates(step) for step in steps]
    results = iter(_verify([reading for some in candidates for reading in some], explain=False))
    findings, notes = [], []
    for step, some in zip(steps, candidates, strict=True):
        finding = _best([Finding(step, reading, next(results)) for reading in some])
        doubt = step.doubt or next((value.doubt for value in step.values if value.doubt), "")
        if doubt and finding.result.status != "pass":
            notes += [refusal(step.chain, doubt, step.line)] * (not step.cross_check)
        else:
            findings.append(finding)
    for finding in findings:
        _temper(finding)
    troubled = {id(f.step.chain) for f in findings if f.result.status != "pass" and not f.step.cross_check}
    findings = [f for f in findings if not f.step.cross_check or (_bad(f) and id(f.step.chain) not in troubled)]
    failures = [finding for finding in findings if _bad(finding)]
    for finding, result in zip(failures, _verify([f.reading for f in failures], explain=True), strict=True):
        finding.result = result
    for finding in findings:
        _describe(finding, decimal)
    return findings, notes


def _bad(finding: Finding) -> bool:
    return finding.result.status == "fail"


def _candidates(step: Step) -> list[Reading]:
    """The reading to report a failure in, then those that might agree."""
    standing = next(kind for kind in ("written", "dimension", "unsure") if any(r.standing == kind for r in step.readings))
    usual = [reading for reading in step.readings if reading.standing == standing]
    main = min(usual, key=lambda reading: reading.distance if reading.distance < _IN_REACH or not reading.remarks else 99)
    others = {(str(r.tree), r.printed, r.unit): r for r in reversed(step.readings) if r.distance < _IN_REACH}
    others.pop((str(main.tree), main.printed, main.unit), None)
    rest = sorted(others.values(), key=lambda reading: (_PREFERENCE.index(reading.standing), reading.distance))
    return [main, *(r for r in rest if r.standing != "dimension" and (standing != "dimension" or r.standing != "unsure"))]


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
    if step.cross_check and gap < ROUGHLY:
        _leave_open(finding, "the numbers put in may be these values, rounded")
    elif step.approximate and gap < ROUGHLY and (not step.exact_right or digits <= 2):
        _leave_open(finding, "≈ may stand for a gap as small as this")
    elif step.approximate and reading.distance < _IN_REACH and (not step.exact_right or digits <= 1):
        _leave_open(finding, "≈ may mark a rough estimate")
    elif step.carries_on is not None and result.computed is not None:
        if abs(result.computed - step.carries_on) <= 0.005 * abs(step.carries_on):
            _leave_open(finding, "the = seems to carry a result on into the next operation")


def _verify(readings: list[Reading], explain: bool) -> list[Result]:
    if not readings:
        return []
    inputs: dict[str, str] = {}
    shown: dict[str, str] = {}
    claims = {}
    for index, reading in enumerate(readings):
        # One input for a number that is put in several times, so that it is rounded the same way in each place.
        own = {}
        for figure in figures(reading.tree):
            if figure.shown and (key := (figure.symbol, quantity(figure))) not in own:
                own[key] = name = f"number_{len(inputs)}_"
                inputs[name], shown[name] = quantity(figure), figure.symbol or figure.shown
        tree = with_names(literal_exponents(reading.tree), lambda f, own=own: own[f.symbol, quantity(f)])  # type: ignore[misc]
        claims[f"step_{index}"] = {"printed": f"{reading.printed} {reading.unit}".rstrip(), "from": str(tree)}
    text = json.dumps({"document": {"decimal": "point"}, "inputs": inputs, "claims": claims}, ensure_ascii=False, indent=0)
    try:
        checked = {result.id: result for result in verify(read_spec(text, "scan", Path()), explain=explain).results}
    except SlipstickError as error:  # so that one formula which the engine rejects costs only itself
        if len(readings) == 1:
            return [Result("", STATUS["error"], "error", "", detail=error.cause)]
        middle = len(readings) // 2
        return _verify(readings[:middle], explain) + _verify(readings[middle:], explain)
    results = [checked[name] for name in claims]

    def as_printed(sentence: str) -> str:
        return re.sub(r"`?(number_[0-9]+_)`?", lambda name: shown[name[1]], sentence).replace("delta_deg", "°")

    for result in results:
        result.detail = result.detail and as_printed(result.detail)
        result.hints = [as_printed(hint) for hint in result.hints]
        for cause in result.causes:
            cause.text = as_printed(cause.text)
    return results


def literal_exponents(tree: Expr) -> Expr:
    """An exact exponent is part of the formula, not an input: the dimension depends on it."""
    args = [literal_exponents(arg) for arg in tree.args]
    if tree.op == "^" and not any(figure.rounded for figure in figures(args[1])):
        args[1] = rewrite(args[1], _literal)
    return tree.with_args(*args)


def _literal(node: Expr) -> Expr | None:
    if not isinstance(node.data, Figure):
        return None
    size = Expr("number", data=node.data._replace(shown="", text=node.data.text.lstrip("-")))
    return Expr("neg", size) if node.data.value < 0 else size


def _describe(finding: Finding, decimal: str | None) -> None:
    step, reading, result = finding.step, finding.reading, finding.result
    result.id = result.claim = step.id
    result.line, result.printed = step.line, step.right
    result.unit = reading.unit.replace("delta_deg", "°") or None
    values = ", ".join(f"{v.figure.symbol} = {v.figure.shown} (line {v.figure.line})" for v in step.values)
    parts = [f"from {step.left}" + f" with {values}" * bool(values), *reading.remarks, result.detail]
    parts.append("the numbers put in are not these values" * step.cross_check)
    result.detail = "; ".join(part for part in parts if part)
    if result.should_read:
        result.should_read = result.should_read.replace("delta_deg", "°")
        if not step.lone_right:
            result.should_read = None
        elif decimal == "comma":
            result.should_read = result.should_read.replace(".", ",")


def record(finding: Finding) -> ClaimRecord:
    tree = str(literal_exponents(finding.reading.tree))
    return ClaimRecord(finding.step.id, "value", finding.step.line, finding.result.where, formulas={finding.step.id: tree})
