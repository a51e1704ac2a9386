"""Results for formulas and statements: judged from scratch, and where they fail, from what was printed before them."""

from __future__ import annotations

from ..errors import SlipstickError
from ..notation.expression import CONDITIONS, Expr
from ..notation.units import NUMBER, force_hint
from ..numeric.leaves import sources_in
from ..results import STATUS, Result
from .checker import Checker, Settled, inherit, new_result
from .dimensions import Dimensions, WrongDimensions, in_words
from .formulas import Ruling, compare
from .readings import like_with_like
from .statements import require_condition, rule_on, surely_true
from .tasks import Task
from .values import one_row


def check_formula(checker: Checker, settled: Settled) -> None:
    task = settled.task
    assert task.claim.formula

    def rule(as_printed: bool) -> Ruling:
        return _rule_on_formula(checker, task, as_printed)

    ruling = rule(False)
    before = checker.before(task, 0)
    if ruling.verdict == "refuted" and _any_failed(before) and STATUS[rule(True).verdict] == "pass":
        ruling = Ruling("inherited", ruling.detail, ruling.counterexample)
    if STATUS[ruling.verdict] == "pass":  # under `given: x == L`, its `equals` has no meaning elsewhere
        checker.calculus.as_printed[task.id] = bool(task.settings)
    settled.results = [_result(settled, 0, ruling, str(task.claim.formula.text), before)]


def _any_failed(results: list[Result]) -> bool:
    return any(result.status == "fail" for result in results)


def _conditions(checker: Checker, task: Task, dimensions: Dimensions, as_printed: bool) -> list[Expr]:
    try:
        for condition in (*task.settings, *task.given):
            dimensions.check(condition)
    except WrongDimensions as error:
        raise SlipstickError(f"in `given`, {error.cause}", error.hint or "give a number its unit: `40 [mm]`") from None
    given = [checker.calculus.work_out(condition, as_printed) for condition in task.given]
    for condition in given:
        require_condition(condition)
    return given


def _rule_on_formula(checker: Checker, task: Task, as_printed: bool) -> Ruling:
    assert task.tree
    if task.tree.op in CONDITIONS:
        raise SlipstickError("a printed formula is an expression, not an equation", "give its right-hand side alone")
    dimensions = checker.printed_dimensions if as_printed else checker.true_dimensions
    given = _conditions(checker, task, dimensions, as_printed)
    try:
        wanted = dimensions.check(task.reference) if task.reference else task.claim.unit and task.claim.unit.dimension
    except WrongDimensions as error:
        if not as_printed:
            raise SlipstickError(f"in `equals`, {error.cause}", error.hint) from None
        wanted = None
    try:
        own = dimensions.check(task.tree)
    except WrongDimensions as error:
        return Ruling("refuted", f"its dimensions do not fit: {error.sentence()}")
    if own and wanted and not own.matches(wanted):
        cause = f"the dimensions differ: the printed formula gives {in_words(own)}, not {in_words(wanted)}"
        return Ruling("refuted", "; ".join(filter(None, [cause, force_hint(own, wanted)])))
    if task.reference is None:
        return Ruling("unverifiable", f"quoted from {task.claim.keys.quoted}; only its dimensions are checked")
    printed, derived = (checker.calculus.work_out(tree, as_printed) for tree in (task.tree, task.reference))
    dimension = own or wanted or NUMBER
    return compare(printed, derived, given, task.id, "" if dimension.matches(NUMBER) else str(dimension))


def check_statement(checker: Checker, settled: Settled) -> None:
    task = settled.task
    assert task.tree
    text = str(task.claim.keys.printed or task.text)
    given = _conditions(checker, task, checker.true_dimensions, False)
    statement = like_with_like(checker.calculus.work_out(task.tree))
    require_condition(statement)
    try:
        checker.true_dimensions.check(task.tree)
    except WrongDimensions as error:
        ruling = Ruling("refuted", f"its dimensions do not fit: {error.sentence()}")
        settled.results = [_result(settled, row, ruling, text, []) for row in range(task.size)]
        return
    scratch = [checker.from_scratch(tree) for tree in (statement, *given)]
    plainly = surely_true(scratch[0], task.size) & (not given)
    columns = [source for source in sources_in(scratch[0]) if len(source.values) > 1]
    for row in range(task.size):
        if any(source.values.centre[row] != source.values.centre[row] for source in columns):
            ruling = Ruling("unverifiable", "missing: its row has an empty cell")
        else:
            ruling = Ruling("holds") if plainly[row] else _rule_on_row(scratch, row, task)
        before = checker.before(task, row) if ruling.verdict == "refuted" else []
        if _any_failed(before):
            printed = [like_with_like(checker.calculus.work_out(tree, True)) for tree in (task.tree, *task.given)]
            if _rule_on_row(printed, row, task).verdict == "holds":
                ruling = Ruling("inherited", ruling.detail, ruling.counterexample)
        settled.results.append(_result(settled, row, ruling, text, before))


def _rule_on_row(trees: list[Expr], row: int, task: Task) -> Ruling:
    statement, *given = (one_row(tree, row) for tree in trees)
    try:
        return rule_on(statement, given, task.result_id(row))
    except SlipstickError as error:
        return Ruling("error", error.sentence())


def _result(settled: Settled, row: int, ruling: Ruling, printed: str, before: list[Result]) -> Result:
    result = new_result(settled, row, ruling.verdict, printed, ruling.detail)
    result.counterexample = ruling.counterexample
    if result.status == "fail":
        inherit(result, before)
    return result
