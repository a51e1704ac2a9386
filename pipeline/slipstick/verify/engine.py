"""From a spec to its results."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..derive.library import Library
from ..errors import SlipstickError, unexpected
from ..numeric.program import forget_trees
from ..project import library_versions, project_of
from ..results import Note, Result, SpecResult, worst_status
from ..spec.load import load_spec
from ..spec.model import Spec
from ..worker import step
from .checker import Checker, Settled, new_result
from .models import Models
from .names import Names
from .records import describe
from .rulings import check_formula, check_statement
from .tasks import Task, in_working_order, make_tasks


def check_file(path: Path, records: bool = True, library: Library | None = None) -> SpecResult:
    with step("reading the spec"):
        spec = load_spec(path)
    return verify(spec, records=records, library=library)


@np.errstate(all="ignore")  # NaN and infinity are looked for where they matter
def verify(spec: Spec, explain: bool = True, records: bool = True, library: Library | None = None) -> SpecResult:
    """`records` adds what only a written report needs. Raises SlipstickError if a name cannot be resolved."""
    forget_trees()
    models = Models(library or Library(project_of(spec.path)))
    names = Names(spec, models)
    with step("resolving the spec's names"):
        tasks = make_tasks(spec, names)
    checker = Checker()
    for task in in_working_order(tasks):
        check_task(checker, task)
    settled = [checker.settled[task.id] for task in tasks]
    results = [result for entry in settled for result in entry.results if result]
    if not results:
        raise tasks[0].claim.id.error("the spec checks nothing: every checked cell is empty")
    outcome = SpecResult(spec.name, worst_status(results), results, spec.file, document=spec.document)
    outcome.notes = [*_stale_known(spec, results), *_unchecked_tables(spec, tasks, names)]
    if explain:
        from ..explain import add_explanations

        add_explanations(outcome, spec, names, checker)
    describe(outcome, spec, names, checker, settled, records)
    outcome.hashes, outcome.versions = spec.hashes | models.hashes(), dict(library_versions())
    return outcome


@np.errstate(all="ignore")
def check_task(checker: Checker, task: Task) -> None:
    settled = checker.begin(task)
    if task.kind == "missing":
        wrong = checker.dimension_fault(task)
        missing = "missing: " + "; ".join(task.claim.missing[task.key])
        _mark_all(settled, "mismatch" if wrong else "unverifiable", wrong or missing)
        return
    try:
        if task.problem:
            raise task.problem
        with step(f"the check of `{task.id}`"):
            if task.kind == "value":
                checker.check_values(settled)
            else:
                (check_formula if task.kind == "formula" else check_statement)(checker, settled)
        return
    except SlipstickError as error:
        reason = error.sentence()
    except Exception as error:  # a fault of ours, or of a library, must not hide the other claims
        reason = unexpected(error).sentence()
    settled.scratch = settled.dimension = settled.from_printed = None
    _mark_all(settled, "error", reason)


def _mark_all(settled: Settled, verdict: str, detail: str) -> None:
    task, settled.results = settled.task, []
    values = task.source and task.source.values
    for row in range(task.size):
        text = values.texts[row] if values else task.claim.keys.printed or task.claim.keys.holds
        result = new_result(settled, row, verdict, str(text if isinstance(text, str) else task.text), detail)
        result.unit = values.unit.text if values else None
        settled.results.append(None if values and values.centre[row] != values.centre[row] else result)


def _stale_known(spec: Spec, results: list[Result]) -> list[Note]:
    known = {name: text for claim in spec.claims.values() for name, text in claim.known.items()}
    verdicts = {result.id: result for result in results if result.id in known}
    return [
        Note("stale_known", f"`{name}` is marked known but no longer fails: delete the mark", text.line + 1, name)
        for name, text in known.items()
        if name not in verdicts or verdicts[name].status in ("pass", "open")
    ]


def _unchecked_tables(spec: Spec, tasks: list[Task], names: Names) -> list[Note]:
    busy = {task.claim.name for task in tasks} | {name.partition(".")[0] for name in names.sources}
    return [
        Note("unchecked", f"nothing checks or uses the table `{name}`: give it `from` or `missing`", claim.id.line + 1)
        for name, claim in spec.claims.items()
        if name not in busy
    ]
