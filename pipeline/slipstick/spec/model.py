"""A spec with its numbers, units, expressions and tables read. Names are not resolved yet."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from ..notation.expression import Expr
from ..notation.units import Unit
from . import schema
from .tables import Table
from .values import Values
from .yaml_text import Text


@dataclass(frozen=True)
class Formula:
    text: Text
    tree: Expr


@dataclass
class Symbol:
    unit: Unit
    domain: str  # positive, real, integer or range
    ends: tuple[Fraction, Fraction] | None  # of a range, in `unit`
    of: list[Text]


@dataclass
class Input:
    text: Text
    values: Values
    assumed: str | None
    where: str | None


@dataclass
class Precision:
    pi: Fraction | None = None
    digits: int | None = None
    relative: float = 0
    absolute: Values | None = None
    text: str = ""  # all of it in words, for the report


@dataclass
class Claim:
    """Where a table has an entry for each column, any other claim has one entry, under its own id."""

    id: Text
    kind: str  # value, formula, statement or table
    keys: schema.Claim  # as written
    precision: Precision
    values: Values | None = None  # a printed value
    formula: Formula | None = None  # a printed formula
    equals: Formula | None = None
    unit: Unit | None = None
    table: Table | None = None
    computed: dict[str, Formula] = field(default_factory=dict)  # `from`
    holds: dict[str, Formula] = field(default_factory=dict)
    given: list[Formula] = field(default_factory=list)
    missing: dict[str, list[str]] = field(default_factory=dict)
    known: dict[str, Text] = field(default_factory=dict)  # reason by result id
    beside: dict[str, tuple[Formula, Unit]] = field(default_factory=dict)

    @cached_property
    def name(self) -> str:
        return str(self.id)


@dataclass
class Spec:
    path: Path
    file: str  # as messages name it
    document: dict[str, str]
    decimal: str | None
    symbols: dict[str, Symbol]
    inputs: dict[str, Input]
    lets: dict[str, Formula]
    claims: dict[str, Claim]
    plots: dict[Text, schema.Plot]
    set_aside: list[schema.SetAside]
    hashes: dict[str, str]  # SHA-256 by file: the spec and its tables

    @property
    def name(self) -> str:
        return self.path.stem
