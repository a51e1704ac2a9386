"""Checks tasks one by one, and keeps what later ones need of each: its value from scratch, and how it fared."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import SlipstickError
from ..notation.expression import CONDITIONS, Expr, substitute, walk
from ..notation.numbers import in_style_of, show
from ..notation.units import NUMBER, Dimension, force_hint
from ..numeric import intervals
from ..numeric.intervals import Interval, around, spread_over
from ..numeric.leaves import Source, has, sources_in
from ..results import STATUS, Result
from . import readings
from .calculus import Calculus
from .dimensions import Dimensions, WrongDimensions, in_words
from .sampling import variables_in
from .tasks import Task, uses
from .undefined import why_undefined
from .values import Finding, Way, judge, one_row

_STATUSES = np.array(["pass", "open", "fail"])
_SEVERITY = {"pass": 0, "open": 1, "error": 1, "fail": 2}


@dataclass
class Settled:
    task: Task
    results: list[Result | None] = field(default_factory=list)  # by row; None for an empty cell
    scratch: Way | None = None
    dimension: Dimension | SlipstickError | None = None  # of the value from scratch, or why it has none
    from_printed: Expr | None = None  # the tree over the printed values before it
    assumed: dict[str, str] = field(default_factory=dict)
    quoted: dict[str, str] = field(default_factory=dict)


class Checker:
    def __init__(self) -> None:
        self.settled: dict[str, Settled] = {}
        self.calculus = Calculus()
        self.true_dimensions = Dimensions(self.calculus, False, self._true_dimension)
        self.printed_dimensions = Dimensions(self.calculus, True, lambda source: source.unit.dimension)

    def begin(self, task: Task) -> Settled:
        """Collects the assumptions and the quoted formulas that the task rests on."""
        settled = self.settled[task.id] = Settled(task)
        for name, _ in uses(task.trees):
            settled.assumed |= self.settled[name].assumed
            settled.quoted |= self.settled[name].quoted
        settled.assumed |= {s.name: s.assumed for tree in task.trees for s in sources_in(tree) if s.assumed}
        if task.claim.keys.quoted:
            settled.quoted[task.id] = str(task.claim.keys.quoted)
        return settled

    def _of(self, source: Source) -> Settled:
        return self.settled[(source.column or source).name]

    def _true_dimension(self, source: Source) -> Dimension:
        if source.kind != "claim":
            return source.unit.dimension
        found = self._of(source).dimension
        if not isinstance(found, Dimension):
            kind = WrongDimensions if isinstance(found, WrongDimensions) else SlipstickError
            raise kind(f"it rests on `{source.name}`, which cannot be computed")
        return found

    def from_scratch(self, tree: Expr) -> Expr:
        """A worked-out tree, with each claim in it replaced by that claim's own working."""
        return substitute(tree, {s.leaf: self._scratch(s).tree for s in sources_in(tree) if s.kind == "claim"})

    def _scratch(self, source: Source) -> Way:
        way = self._of(source).scratch
        if way is None:
            raise SlipstickError(f"it rests on `{source.name}`, which cannot be computed")
        if source.column is None:
            return way
        return Way(one_row(way.tree, source.row), Interval(*(part[[source.row]] for part in way.value)))

    def scratch_way(self, tree: Expr, size: int) -> Way:
        """Earlier claims enter with the values already found for them, so nothing is computed twice."""
        box = {}
        for source in sources_in(tree):
            printed = around(source.centre(slice(None)), size=float(source.unit.offset))
            box[source.leaf] = self._scratch(source).value if source.kind == "claim" else printed
        return Way(self.from_scratch(tree), spread_over(intervals.evaluate(tree, box), size)).sharpened()

    def with_values(self, tree: Expr, as_printed: bool = False) -> Expr:
        """The tree worked out, where nothing may be left without a value."""
        worked = self.calculus.work_out(tree, as_printed)
        if worked.op in CONDITIONS:
            raise SlipstickError("a condition is not a number", "check it with `holds`")
        if has(worked, "var", "unknown"):
            functions = [node.data.function for node in walk(worked) if node.op == "unknown"]
            for variable in (*functions, *variables_in(worked)):
                hint = f"set it as in `name({variable}=...)`, or check a formula with `equals`"
                raise SlipstickError(f"the symbol `{variable}` has no value", hint)
        return worked

    def before(self, task: Task, row: int) -> list[Result]:
        """The results of the claims that one row uses directly."""
        return self._before(uses(task.trees), row)

    def _before(self, used: list[tuple[str, int | None]], row: int) -> list[Result]:
        found = []
        for name, cell in used:
            results = self.settled[name].results
            found.append(results[cell if cell is not None else row if len(results) > 1 else 0])
        return [result for result in found if result and result.verdict != "unverifiable"]

    def _behind(self, used: list[tuple[str, int | None]], size: int) -> Any:
        if not used:
            return np.full(size, "pass")
        worst = [max((_SEVERITY[r.status] for r in self._before(used, row)), default=0) for row in range(size)]
        return _STATUSES[worst]

    def check_values(self, settled: Settled) -> None:
        task = settled.task
        assert task.source and task.tree
        used = uses(task.trees)
        tree = self.with_values(task.tree)
        if task.source.unit.offset and readings.is_difference(tree):
            task.source.values = replace(task.source.values, unit=task.source.unit.as_difference())
        printed, unit = task.source.values, task.source.unit
        ways = [tree, self.with_values(task.tree, as_printed=True)] if used else [tree]
        trees = [readings.reading(way, unit) for way in ways]
        try:
            settled.dimension = self.true_dimensions.check(task.tree) or unit.dimension
            settled.scratch = self.scratch_way(trees[0], task.size)
        except SlipstickError as error:
            settled.dimension = error
        fault = _wrong_dimension(settled)
        first, second = None if fault else settled.scratch, None
        if not used:
            settled.from_printed = trees[0] if first else None
        elif self._printed_dimension_fits(task):
            settled.from_printed, second = trees[1], Way.of(trees[1], task.size)
        behind = self._behind(used, task.size)
        findings = judge(printed, first, second, behind, task.claim.precision)
        if first and any(finding.verdict == "mismatch" for finding in findings):
            for other, hint in readings.other_readings(tree, unit):
                again = judge(printed, self.scratch_way(other, task.size), None, behind, task.claim.precision)
                for row, finding in enumerate(again):
                    if findings[row].verdict == "mismatch" != finding.verdict:
                        findings[row] = Finding("inconclusive", detail=hint)
        nothing = np.full(task.size, np.nan)
        computed = first.in_unit(unit) if first else nothing
        from_printed = second.in_unit(unit) if second else nothing if used else computed
        for row in np.flatnonzero(np.isnan(computed) & ~np.isnan(printed.centre)).tolist():
            if findings[row].verdict != "inherited":
                findings[row] = self._without_value(settled, fault, row)
        settled.results = _value_results(settled, findings, computed, from_printed)
        for row, result in enumerate(settled.results):
            if used and result and result.status == "fail":
                inherit(result, self._before(used, row))

    def dimension_fault(self, task: Task) -> str | None:
        """For a value with a `from` whose inputs are `missing`: its unit can still be checked."""
        if not (task.tree and task.source):
            return None
        settled = self.settled[task.id]
        try:
            settled.dimension = self.printed_dimensions.check(task.tree)
        except SlipstickError as error:
            settled.dimension = error
        fault = _wrong_dimension(settled)
        return fault.sentence() if isinstance(fault, WrongDimensions) else None

    def _printed_dimension_fits(self, task: Task) -> bool:
        assert task.source and task.tree
        try:
            dimension = self.printed_dimensions.check(task.tree)
        except SlipstickError:
            return False
        return dimension is None or dimension.matches(task.source.unit.dimension)

    def _without_value(self, settled: Settled, fault: SlipstickError | None, row: int) -> Finding:
        if fault:
            if not isinstance(fault, WrongDimensions):
                raise fault
            return Finding("mismatch", detail=fault.sentence())
        assert settled.scratch
        sources = sources_in(settled.scratch.tree)
        if blank := [source for source in sources if np.isnan(source.centre([row])[0])]:
            return Finding("unverifiable", detail=f"missing: the table has no value of {blank[0]} for it")
        point = {source.leaf: around(source.centre([row])) for source in sources}
        return Finding("error", detail=why_undefined(settled.scratch.tree, point))


def _wrong_dimension(settled: Settled) -> SlipstickError | None:
    """Why the value from scratch cannot be compared with the printed one."""
    assert settled.task.source
    found, unit = settled.dimension, settled.task.source.unit
    if not isinstance(found, Dimension):
        return found
    if found.matches(unit.dimension):
        return None
    value = settled.scratch.value.middle[0] if settled.scratch and settled.task.size == 1 else np.nan
    computed = f"{show(value)} {'' if found.matches(NUMBER) else found}".strip() if value == value else in_words(found)
    cause = f"the dimensions differ: it is printed {'in ' + unit.text if unit.text else 'with no unit'}"
    return WrongDimensions(f"{cause}, and its expression gives {computed}", force_hint(found, unit.dimension))


def _listed(values: Any, digits: int = 14) -> list[float | None]:
    """Cut to the digits that rounding errors have not touched."""
    places = digits - 1 - np.floor(np.log10(np.abs(values) + (values == 0)))
    scale = 10.0 ** np.abs(places)
    cut = np.where(places >= 0, np.round(values * scale) / scale, np.round(values / scale) * scale) + 0.0
    listed: list[float | None] = cut.tolist()
    for row in np.flatnonzero(~(np.abs(places) <= 22)):  # beyond this a power of ten is no exact float
        listed[row] = float(f"{values[row]:.{digits}g}") if np.isfinite(values[row]) else None
    return listed


def _value_results(settled: Settled, findings: list[Finding], computed: Any, from_printed: Any) -> list[Result | None]:
    task = settled.task
    assert task.source
    printed, unit = task.source.values, task.source.unit.text
    with np.errstate(all="ignore"):
        gaps = _listed(np.round(np.where(printed.centre == computed, 0.0, printed.centre / computed - 1), 14), 10)
    values = _listed(computed)
    seconds = values if from_printed is computed else _listed(from_printed)
    results: list[Result | None] = []
    for row, (finding, text, centre) in enumerate(zip(findings, printed.texts, printed.centre.tolist(), strict=True)):
        if centre != centre:
            results.append(None)
            continue
        result = new_result(settled, row, finding.verdict, text, finding.detail, finding.allowances)
        result.computed, result.from_printed, result.gap, result.unit = values[row], seconds[row], gaps[row], unit
        if result.status == "fail" and result.computed is not None and not printed.spread[row]:
            as_typed = printed.printed(row)
            result.should_read = f"{in_style_of(result.computed, as_typed, printed.decimal)} {as_typed.unit}".strip()
        results.append(result)
    return results


def new_result(
    settled: Settled, row: int, verdict: str, printed: str, detail: str | None = None, allowances: tuple[str, ...] = ()
) -> Result:
    """What rests on an assumed input is at best consistent and at worst inconclusive."""
    task, claim = settled.task, settled.task.claim
    if settled.assumed and STATUS[verdict] == "pass":
        verdict, allowances = "consistent", (*allowances, "assumed")
    elif settled.assumed and STATUS[verdict] == "fail":
        reason = f"it does not follow, but rests on our assumed {', '.join(settled.assumed)}"
        verdict, detail = "inconclusive", f"{reason}; {detail}" if detail else reason
    line = claim.table.line_of(task.key, row, claim.id) if claim.table else claim.id.line + 1
    where = claim.keys.where
    result = Result(task.result_id(row), STATUS[verdict], verdict, printed, detail=detail, line=line)
    result.claim, result.where = claim.name, where and str(where)
    result.allowances += allowances
    if result.status == "fail" and result.id in claim.known:
        result.known = str(claim.known[result.id])
    return result


def inherit(result: Result, before: list[Result]) -> None:
    """Names the origins. A failure is known when all that it inherits from is."""
    failed = [earlier for earlier in before if earlier.status == "fail"]
    origins = list(dict.fromkeys(origin for earlier in failed for origin in earlier.origin or [earlier.id]))
    if result.verdict != "inherited":
        result.rests_on = origins
        return
    result.origin = origins
    if result.known is None and all(earlier.known for earlier in failed):
        result.known = failed[0].known
