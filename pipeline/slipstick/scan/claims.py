"""Readings as the claims of a spec, which the engine of `check` then judges."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from pathlib import Path

from ..errors import SlipstickError
from ..notation.expression import Expr, rewrite
from ..results import Result
from ..spec.load import read_spec
from ..verify.engine import verify
from .figures import Figure, figures
from .readings import Reading


def quantity(figure: Figure) -> str:
    """A number of the document as an input of a spec."""
    return f"{'~' * figure.rounded}{figure.text} {figure.unit}".rstrip()


def with_names(tree: Expr, name: Callable[[Figure], str | None]) -> Expr:
    def named(node: Expr) -> Expr | None:
        given = name(node.data) if isinstance(node.data, Figure) and node.data.shown else None
        return Expr("name", data=given) if given else None

    return rewrite(tree, named)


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


def verify_readings(readings: list[Reading], explain: bool, first: int = 0) -> list[Result]:
    """The engine's result for each reading, in the document's own numbers and symbols.

    Claims are numbered from `first`, because the worker knows a claim that timed out by its name.
    """
    if not readings:
        return []
    # One input for a number that is put in several times, so that it is rounded the same way in each place.
    inputs: dict[tuple[str, str], str] = {}

    def name(figure: Figure) -> str:
        return inputs.setdefault((figure.symbol or figure.shown, quantity(figure)), f"number_{len(inputs)}_")

    claims = {
        f"step_{index}": {
            "printed": f"{reading.printed} {reading.unit}".rstrip(),
            "from": str(with_names(literal_exponents(reading.tree), name)),
        }
        for index, reading in enumerate(readings, first)
    }
    keys = {
        "document": {"decimal": "point"},
        "inputs": {n: value for (_, value), n in inputs.items()},
        "claims": claims,
    }
    try:
        spec = read_spec(json.dumps(keys, ensure_ascii=False, indent=0), "scan", Path())
        results = {result.id: result for result in verify(spec, explain, records=False).results}
    except SlipstickError as error:  # so that one formula which the engine rejects costs only itself
        if len(readings) == 1:
            return [Result("", "error", "error", "", detail=error.cause)]
        middle = len(readings) // 2
        before = verify_readings(readings[:middle], explain, first)
        return before + verify_readings(readings[middle:], explain, first + middle)
    shown = {input_name: text for (text, _), input_name in inputs.items()}

    def as_printed(sentence: str) -> str:
        sentence = re.sub(r"number_[0-9]+_ = (?=[-0-9.]+ is )", lambda m: _named(m[0], shown), sentence)
        return re.sub("number_[0-9]+_", lambda m: shown[m[0]], sentence).replace("delta_deg", "°")

    for result in results.values():
        result.detail = result.detail and as_printed(result.detail)
        result.hints = [as_printed(hint) for hint in result.hints]
        for cause in result.causes:
            cause.text = as_printed(cause.text)
    return [results[claim] for claim in claims]


def _named(assignment: str, shown: dict[str, str]) -> str:
    """ "L = 6 is taken as 8" names a symbol, but "6 = 6 is taken as 8" would be silly."""
    return "" if re.match("-?[0-9.]", shown[assignment.removesuffix(" = ")]) else assignment
