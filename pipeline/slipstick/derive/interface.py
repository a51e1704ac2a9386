"""A finished derivation as plain data: all that a spec needs of it, short of running a solver."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..results import DerivationRecord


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
