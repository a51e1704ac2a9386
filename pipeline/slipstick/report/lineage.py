"""A small picture of what inherits from an error: a tree of claims, from the origin on the left."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from html import escape
from itertools import chain

from ..results import ClaimRecord, Result
from .errata import Erratum, by_claim
from .palette import COLOURS, tone
from .text import anchor, count, one_line, without_unit
from .verdicts import VERDICTS

MOST_CLAIMS = 14
MOST_COLUMNS = 4
WIDTH, HEIGHT, ACROSS, DOWN = 176, 42, 208, 50  # of a box, and from one box to the next
LETTERS = 22  # what a box holds in a line


def draw(entry: Erratum, claims: Mapping[str, ClaimRecord]) -> str:
    """As SVG, in which each box is a link to its claim."""
    groups = by_claim(entry.changes)
    shown = list(groups)[:MOST_CLAIMS]
    children = _tree(shown, claims)
    shapes: list[str] = []

    def place(claim: str | None, column: int, line: int) -> tuple[int, int]:
        """Draws a claim and all that follows from it. Returns the last column and the next free line."""
        x, y = column * ACROSS + 1, line * DOWN + 1
        box = _box(entry.id if claim is None else claim, entry.wrong if claim is None else groups[claim], x, y)
        shapes.append(f'<a href="#{anchor(claim or entry.first.claim)}">{box}</a>')
        widest, free = column, line
        for child in children[claim]:
            start, end = y + HEIGHT // 2, free * DOWN + 1 + HEIGHT // 2
            path = f"M{x + WIDTH} {start}h13V{end}H{x + ACROSS - 2}m-5 -4l5 4l-5 4"
            shapes.append(f'<path d="{path}" style="fill: none; stroke: {COLOURS["muted"]}"/>')
            reach, free = place(child, column + 1, free)
            widest = max(widest, reach)
        return widest, max(free, line + 1)

    columns, lines = place(None, 0, 0)
    width, height = columns * ACROSS + WIDTH + 2, lines * DOWN - 6
    if len(groups) > len(shown):
        shapes.append(_text(f"and {count(len(groups) - len(shown), 'more claim')}", ACROSS, height + 16, "muted"))
        height += 22
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12">{"".join(shapes)}</svg>'
    )


def _tree(shown: list[str], claims: Mapping[str, ClaimRecord]) -> dict[str | None, list[str]]:
    """Each claim hangs from the furthest one that it uses, or else from the origin, which is None."""
    uses = {}
    for name in shown:
        claim = claims.get(name, ClaimRecord(name, "value"))
        words = set(re.findall(r"\w+", " ".join(chain(claim.formulas.values(), claim.values))))
        uses[name] = [other for other in shown if other in words and other != name]
    children: dict[str | None, list[str]] = defaultdict(list)
    depth: dict[str, int] = {}
    while waiting := [name for name in shown if name not in depth]:
        name = next((name for name in waiting if all(other in depth for other in uses[name])), waiting[0])
        earlier = [other for other in uses[name] if depth.get(other, MOST_COLUMNS) < MOST_COLUMNS - 1]
        parent = max(earlier, key=depth.__getitem__, default=None)
        depth[name] = 1 if parent is None else depth[parent] + 1
        children[parent].append(name)
    return children


def _box(name: str, results: list[Result], x: int, y: int) -> str:
    first = next((result for result in results if result.verdict == "inherited"), results[0])
    if len(results) > 1:
        change = count(len(results), "cell")
    elif first.computed is not None and first.should_read:
        name = first.id
        old, new = (without_unit(text, first.unit) for text in (first.printed, first.should_read))
        change = f"{old} → {new}"
    else:
        change = first.verdict
    colour = tone(first.status, first.verdict)
    style = f"fill: {COLOURS[colour + '-tint']}; stroke: {COLOURS[colour]}"
    return (
        f'<rect x="{x}" y="{y}" width="{WIDTH}" height="{HEIGHT}" rx="5" style="{style}"/>'
        + _text(f"{VERDICTS[first.verdict].mark} {name}", x + 8, y + 17, colour)
        + _text(change, x + 8, y + 33, "ink")
    )


def _text(text: str, x: int, y: int, colour: str) -> str:
    text = one_line(text)
    fitted = text if len(text) <= LETTERS else text[: LETTERS - 1] + "…"
    return f'<text x="{x}" y="{y}" style="fill: {COLOURS[colour]}">{escape(fitted)}</text>'
