"""The cause of a value whose dimensions are wrong."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..errors import SlipstickError
from ..notation.units import Dimension, Unit, read_unit
from ..results import Cause, Result
from ..verify.allowances import Allowances
from ..verify.checker import Settled
from ..verify.dimensions import in_words
from ..verify.search import YES


def explain_dimension(settled: Settled, failed: dict[int, Result], most: int) -> None:
    """Often the number is right, and only its unit has lost a power or an f."""
    assert settled.task.source
    printed, found = settled.task.source.values, settled.dimension
    if not isinstance(found, Dimension):
        text = "quantities of different dimensions are combined"
    else:
        text = f"its unit cannot be right: the expression gives {in_words(found)}"
    for result in failed.values():
        result.causes = [Cause("dimension", text)]
    if not isinstance(found, Dimension) or settled.scratch is None:
        return
    rows = np.array(list(failed)[:most])
    for unit in _near_units(printed.unit):
        if unit.dimension.matches(found):
            allowances = Allowances(settled.scratch.tree, replace(printed, unit=unit), settled.task.claim.precision)
            for row in rows[allowances.reach(rows, frozenset(allowances.available)) == YES]:
                right = f"in {unit.text}" if unit.text else "with no unit"
                failed[row].causes = [Cause("dimension", f"the number is right {right}")]
                failed[
                    row
                ].should_read = f"{printed.texts[row].removesuffix(printed.unit.text).strip()} {unit.text}".strip()


def _near_units(unit: Unit) -> list[Unit]:
    bare = re.sub(r"(\^|\*\*)?[0-9²³⁴]$", "", unit.text)
    texts = [
        "",
        *(bare + power for power in ("", "^2", "^3", "^4")),
        re.sub(r"\b(kg|g|lb|кг|г)\b", _as_force, unit.text),
    ]
    texts += [unit.text.replace("/", "*"), unit.text.replace("*", "/")]
    units = []
    for text in texts:
        with suppress(SlipstickError):
            units.append(read_unit(text))
    return units


def _as_force(mass: re.Match[str]) -> str:
    return mass[0] + ("f" if mass[0].isascii() else "с")
