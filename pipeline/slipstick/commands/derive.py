"""`slipstick derive`."""

from __future__ import annotations

import argparse
import ast
import textwrap
from pathlib import Path

from .. import worker
from ..derive.library import Library
from ..errors import SlipstickError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", metavar="MODEL", help="from ./derivations, or else a bundled one")
    parser.add_argument("--emit", choices=["numpy", "c", "fortran", "latex"], help="print its results as source code")


def run(arguments: argparse.Namespace) -> int:
    from ..report.terminal import say

    library = Library(Path())
    if arguments.model:
        say(worker.run(f"{__name__}:written", arguments.model.removesuffix(".py"), arguments.emit).rstrip())
    elif arguments.emit:
        raise SlipstickError("--emit needs a model", f"name one of {', '.join(library.names())}")
    else:
        width = max(map(len, library.names()))
        say("\n".join(f"{name:<{width}}  {_title(library.path(name))}" for name in library.names()))
    return 0


def _title(path: Path | None) -> str:
    """From the docstring, so that listing runs no derivation."""
    assert path
    try:
        return " ".join((ast.get_docstring(ast.parse(path.read_bytes())) or "").partition("\n\n")[0].split())
    except (SyntaxError, ValueError):
        return "(has a syntax error)"


def written(name: str, language: str | None) -> str:
    with worker.step(f"the derivation `{name}`"):
        model = Library(Path()).load(name)
        if language:
            from ..derive.emit import emit

            return emit(model, language)
    record, outputs = model._interface.record, model._interface.outputs
    width = max((len(f"{symbol.name} [{symbol.unit}]") for symbol in record.symbols), default=0)
    lines = [f"{name}: {record.title}", *["", record.description] * bool(record.description), "", "Symbols"]
    lines += [f"  {f'{symbol.name} [{symbol.unit}]':<{width}}  {symbol.meaning}" for symbol in record.symbols]
    for index, step in enumerate(record.steps, 1):
        lines += ["", textwrap.fill(f"{index}. {step.kind.capitalize()}: {step.text}", 100, subsequent_indent="   ")]
        lines += ["     " + " = ".join(filter(None, [step.name, step.formula]))] * bool(step.name or step.formula)
    lines += ["", "In a spec"]
    lines += [f"  {name}.{key}({', '.join(output.arguments)}) [{output.unit}]" for key, output in outputs.items()]
    return "\n".join(lines)
