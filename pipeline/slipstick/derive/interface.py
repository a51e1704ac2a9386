"""A finished derivation as plain data: all that a spec needs of it, short of running a solver."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..results import DerivationRecord, Step, SymbolRecord


@dataclass
class Parameter:
    unit: str
    of: list[str] = field(default_factory=list)  # the variables that it is a function of


@dataclass
class Output:
    unit: str
    arguments: list[str]
    formula: str | None  # None for the output of a solver


@dataclass
class Interface:
    record: DerivationRecord
    parameters: dict[str, Parameter]
    outputs: dict[str, Output]

    @classmethod
    def from_plain(cls, data: dict[str, Any]) -> Interface:
        """From its JSON."""
        record = DerivationRecord(**data["record"])
        record.symbols = [SymbolRecord(**symbol) for symbol in data["record"]["symbols"]]
        record.steps = [Step(**step) for step in data["record"]["steps"]]
        parameters = {name: Parameter(**fields) for name, fields in data["parameters"].items()}
        return cls(record, parameters, {name: Output(**fields) for name, fields in data["outputs"].items()})
