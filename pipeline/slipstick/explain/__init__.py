"""Why a result is wrong: the slips that would give what was printed. docs/causes.md describes the method."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from ..errors import SlipstickError
from ..results import SpecResult
from ..worker import step
from .smoothness import rough_cells

if TYPE_CHECKING:
    from ..spec.model import Spec
    from ..verify.checker import Checker
    from ..verify.names import Names

MOST_CLAIMS = 150  # that are explained in one spec, and
MOST_CELLS = 60  # that are explained one by one in each column


def add_explanations(outcome: SpecResult, spec: Spec, names: Names, checker: Checker) -> None:
    for claim in spec.claims.values():
        outcome.notes += rough_cells(claim)
    failed = [
        settled
        for settled in checker.settled.values()
        if settled.task.kind != "statement" and any(r and r.verdict in ("mismatch", "refuted") for r in settled.results)
    ]
    for settled in failed[:MOST_CLAIMS]:
        from .formulas import explain_formula
        from .values import explain_values

        # A cause is a help, so trouble in finding one must not touch the verdict.
        with suppress(SlipstickError, ArithmeticError), step(f"the cause of `{settled.task.id}`"):
            if settled.task.kind == "formula":
                explain_formula(settled, checker.true_dimensions)
            else:
                outcome.notes += explain_values(settled, list(names.sources.values()), MOST_CELLS)
