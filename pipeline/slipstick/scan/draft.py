"""A first spec for a document: what `scan` could read, with comments where a person must decide."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ..errors import SlipstickError, shorten
from ..notation.expression import FUNCTIONS, SYNONYMS, Expr, rewrite
from ..notation.grammar import NAME, RESERVED
from ..spec.load import read_spec
from .claims import literal_exponents, quantity, with_names
from .figures import Figure
from .markup import Document
from .steps import Plan, identifier
from .tables import Table, find_tables, heading, is_number, plain
from .verdicts import Finding

_PREAMBLE = """\
# Drafted by `slipstick scan` from {file}. Each comment that starts with DECIDE needs a person.
# An input marked ~ is taken as rounded; take the mark off a value that the authors chose.
format: 1
document:
  title: {title}
  decimal: {decimal}"""


def write_draft(document: Document, path: Path, plan: Plan, findings: list[Finding]) -> str | None:
    """The text of the spec, or None if the document offers no claim."""
    draft = _Draft(document, plan, findings)
    claims = [(finding.step.line, draft.checked(finding)) for finding in findings]
    claims += [
        (chain.line, draft.unchecked(str(chain), subject, figure, reason))
        for chain, subject, figure, reason in plan.unchecked
    ]
    claims += [(table.line, draft.table(table)) for table in find_tables(document)]
    if all(line.startswith("#") for _, lines in claims for line in lines):
        return None
    title = document.title or path.stem
    lines = [_PREAMBLE.format(file=_one_line(path.name), title=_scalar(title), decimal=draft.decimal)]
    if draft.inputs:
        lines += ["", "inputs:", *(f"  {line}" for line in draft.inputs)]
    lines += ["", "claims:"]
    for _, block in sorted(claims, key=lambda claim: claim[0]):
        lines += [*(f"  {line}" for line in block), ""]
    if plan.formulas:
        lines.append("  # DECIDE: to check a formula below, declare its `symbols` and add `equals` or `quoted`.")
        lines += [f"  {draft.formula(chain.line, subject, tree)}" for chain, subject, tree in plan.formulas]
    return "\n".join(lines).rstrip() + "\n"


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _scalar(text: str) -> str:
    text = _one_line(text)
    is_plain = re.match(r"[\w(]|[-~][\w(]", text) and not re.search(r": |:$| #", text)
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _comment(text: str) -> str:
    return "# " + shorten(_one_line(text), 200)


def _unique(name: str, taken: Counter[str], line: int = 0) -> str:
    name = re.sub(r"[^\w]|[²³¹⁰-⁹]", "", name)
    name = name if re.fullmatch(NAME, name) else "value"
    if name in taken or name in (*RESERVED, *FUNCTIONS, *SYNONYMS, "inf"):
        name += f"_line_{line}" * bool(line) or "_" * (name not in taken)
    stem = name
    while name in taken:
        taken[stem] += 1
        name = f"{stem}_{taken[stem]}"
    taken[name] = 1
    return name


class _Draft:
    def __init__(self, document: Document, plan: Plan, findings: list[Finding]) -> None:
        self.document = document
        self.decimal = plan.style.decimal or "point"
        self.taken = Counter(finding.step.id for finding in findings)
        self.inputs: list[str] = []
        self.names: dict[tuple[str, str], str] = {}  # of the inputs, by symbol and value
        results = {(finding.step.subject, finding.step.line) for finding in findings}
        results |= {(subject, figure.line) for _, subject, figure, _ in plan.unchecked}
        for symbol in plan.symbols.given:
            values = [figure for figure in plan.symbols.distinct(symbol) if (symbol, figure.line) not in results]
            if len(values) > 1:
                self.inputs.append(_comment(f"DECIDE: {symbol} is given {len(values)} values. Which is meant where?"))
            for figure in values:
                self.input(figure, identifier(symbol) + f"_line_{figure.line}" * (len(values) > 1))

    def in_style(self, text: str) -> str:
        """With the document's decimal mark."""
        return re.sub(r"^(~?-?[0-9]+)\.", r"\1,", text) if self.decimal == "comma" else text

    def input(self, figure: Figure, wanted: str) -> str:
        key = (figure.symbol or wanted, quantity(figure))
        if key not in self.names:
            self.names[key] = name = _unique(wanted, self.taken, figure.line)
            self.inputs.append(f"{name}: {_scalar(self.in_style(quantity(figure)))}  # line {figure.line}")
        return self.names[key]

    def checked(self, finding: Finding) -> list[str]:
        step, reading, result = finding.step, finding.reading, finding.result
        # A number gets a name only where it is a symbol's, or where the verdict rests on its being rounded.
        name_rounded = "rounded_inputs" in result.allowances or result.status == "open"

        def name_symbol(figure: Figure) -> str | None:
            return self.input(figure, identifier(figure.symbol)) if figure.symbol else None

        def name(figure: Figure) -> str | None:
            if figure.symbol:
                return name_symbol(figure)
            wanted = "rounded_" + identifier(figure.text.replace(".", "_"))
            return self.input(figure, wanted) if figure.rounded and name_rounded else None

        expression = str(with_names(literal_exponents(reading.tree), name))
        lines = [
            _comment(str(step.chain)),
            *(_comment(f"DECIDE: check this reading: {text}.") for text in reading.remarks),
        ]
        if not step.lone_right:
            lines.append(_comment(f"`printed` is the number that {step.right} comes to."))
        lines += [f"{step.id}:", f"  printed: {self.in_style(f'{reading.printed} {reading.unit}'.rstrip())}"]
        if finding.left_open:  # `check` would give a verdict that scan does not vouch for
            lines += [f"  # from: {expression}", f"  missing: [{json.dumps(finding.left_open, ensure_ascii=False)}]"]
        else:
            lines.append(f"  from: {_scalar(expression)}")
        if finding.formula and finding.formula is not finding:
            in_symbols = with_names(literal_exponents(finding.formula.reading.tree), name_symbol)
            lines.append(f"  # or, from the values given earlier: {in_symbols}")
        lines.append(f"  where: {_scalar(self.document.where(step.line))}")
        if result.status == "fail":
            lines.append("  # DECIDE: this fails. If the document does print it so, add `known: the reason`.")
        return lines

    def unchecked(self, chain: str, subject: str, figure: Figure, reason: str) -> list[str]:
        return [
            _comment(chain),
            _comment(f"DECIDE: write `from` in place of `missing`. It was not checked: {reason}."),
            f"{_unique(f'{identifier(subject)}_line_{figure.line}'.lstrip('_'), self.taken)}:",
            f"  printed: {self.in_style(quantity(figure._replace(rounded=False)))}",
            "  missing: [how it is computed]",
            f"  where: {_scalar(self.document.where(figure.line))}",
        ]

    def formula(self, line: int, subject: str, tree: Expr) -> str:
        spelt = rewrite(tree, lambda node: Expr("name", data=identifier(node.data)) if node.op == "name" else None)
        name = _unique(f"{identifier(subject)}_formula", self.taken, line)
        return f"# {name}: {{printed: {json.dumps(str(spelt), ensure_ascii=False)}, where: line {line}}}"

    def table(self, table: Table) -> list[str]:
        name = _unique(f"table_line_{table.line}", self.taken)
        rows, keys, notes = _laid_out(table)
        widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
        body = [
            f"{name}:",
            "  table: |",
            *("    | " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows),
            *(f"  {key}" for key in keys),
            "  missing: [how it is computed]",
            f"  where: {_scalar(self.document.where(table.line))}",
        ]
        comments = [_comment(note) for note in notes]
        try:
            text = f"document: {{decimal: {self.decimal}}}\nclaims:\n" + "".join(f"  {line}\n" for line in body)
            claim = read_spec(text, "draft", Path()).claims[name]
            assert claim.table
            cells = [cell for column in claim.missing for cell in claim.table.columns[column].texts]
            if not any(map(is_number, cells)) or len(claim.table.grid.rows) != len(rows):
                raise SlipstickError("it has no column of plain numbers under one row of headings")
        except SlipstickError as error:
            return [_comment(f"DECIDE: tidy this table: {error.cause}."), *comments, *(f"# {line}" for line in body)]
        return [_comment("DECIDE: check the headings' units, and write `from` for what is computed."), *comments, *body]


def _laid_out(table: Table) -> tuple[list[list[str]], list[str], list[str]]:
    """The rows with headings that a spec can use, the keys that say its layout, and comments on what was changed."""
    top, *body = table.rows
    notes = []
    numeric_top = 2 * sum(map(is_number, top[1:])) > len(top) - 1
    numeric_side = 2 * sum(is_number(row[0]) for row in body) > len(body)
    while not numeric_top and len(body) > 1 and not any(map(is_number, body[0])):  # a heading of several rows
        top = [f"{upper} {lower}".strip() for upper, lower in zip(top, body.pop(0), strict=True)]
    if numeric_top and is_number(top[0]):
        top, body, numeric_top = [""] * len(top), [top, *body], False
    rows = [[_one_line(plain(cell)) or "-" for cell in row] for row in (top, *body)]
    if numeric_top and numeric_side:
        notes.append(f"Its corner reads: {rows[0][0]}. Name the rows, the columns and the cells.")
        rows[0][0] = r"row \ column"
        return rows, ["cells: cell"], notes
    if numeric_top:
        for row, name in zip(rows, _headings([row[0] for row in (top, *body)]), strict=True):
            row[0] = name
        return rows, ["across: true"], notes
    return [list(_headings(top)), *rows[1:]], [], notes


def _headings(cells: list[str]) -> Iterator[str]:
    taken = Counter[str]()
    for cell in cells:
        text, unit = heading(cell)
        yield _unique(identifier(text.replace("/", "_per_")) or "column", taken) + f" [{unit}]" * bool(unit)
