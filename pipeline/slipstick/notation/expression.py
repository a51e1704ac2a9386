"""The expression tree, and how it is written back as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONDITIONS = (*COMPARISONS, "and", "or", "not")
TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
BINDERS = ("integrate", "sum", "limit", "solve", "root")  # their second argument is their own variable

# The fewest and most arguments of each function.
FUNCTIONS: dict[str, tuple[int, int]] = {
    **dict.fromkeys(("sqrt", "cbrt", "exp", "log", "log10", "abs", "sign", "floor", "ceil", "gamma", "erf"), (1, 1)),
    **{prefix + name: (1, 1) for name in TRIGONOMETRIC + HYPERBOLIC for prefix in ("", "a")},
    **dict.fromkeys(("atan2", "besselj", "bessely", "elliptic_f", "t_ppf", "chi2_ppf", "solve"), (2, 2)),
    **dict.fromkeys(("integrate", "sum", "root"), (4, 4)),
    "min": (2, 1000), "max": (2, 1000), "elliptic_k": (1, 1), "elliptic_e": (1, 2), "norm_ppf": (1, 1),
    "f_ppf": (3, 3), "diff": (2, 3), "limit": (3, 3), "piecewise": (3, 1001),
}  # fmt: skip
SYNONYMS = {"ln": "log"} | {"arc" + name: "a" + name for name in TRIGONOMETRIC + HYPERBOLIC}


class Expr:
    """A node: an operator or a function of `args`, or one of these, which carry `data`.

    number    a Literal
    name      the name, which for a derivation is `model.result`
    use       a name called with keywords: (name, keywords), with their values in `args`
    cell      `table.column`, with the row (and column) in `args`
    pi, neg   nothing

    Resolving a spec's names adds a few more: see `numeric.leaves`. Nodes are compared by identity and may be shared.
    """

    __slots__ = ("args", "data", "offset", "op")

    def __init__(self, op: str, *args: Expr, data: Any = None, offset: int = 0) -> None:
        self.op = op
        self.args = args
        self.data = data
        self.offset = offset  # where it starts in the text

    def with_args(self, *args: Expr) -> Expr:
        return self if args == self.args else Expr(self.op, *args, data=self.data, offset=self.offset)

    def __str__(self) -> str:
        return fold(self, _write)[0]

    def __repr__(self) -> str:
        return f"Expr({self})"


class Literal(NamedTuple):
    value: Fraction
    text: str
    unit: str = ""


def number(value: int | Fraction) -> Expr:
    if value < 0:
        return Expr("neg", number(-value))
    if value.denominator > 10**6:  # no use to a reader as a fraction, and its parts may be too large for floats
        return Expr("number", data=Literal(Fraction(value), repr(float(value))))
    if value.denominator != 1:
        return Expr("/", number(value.numerator), number(value.denominator))
    return Expr("number", data=Literal(Fraction(value), str(value)))


def walk(root: Expr, children: Callable[[Expr], Sequence[Expr]] | None = None) -> Iterator[Expr]:
    """Each node once, after its children, which are its arguments unless `children` says otherwise."""
    seen = set()
    stack = [(root, False)]
    while stack:
        node, ready = stack.pop()
        if ready:
            yield node
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            stack += [(arg, False) for arg in reversed(children(node) if children else node.args)]


def fold(root: Expr, combine: Callable[[Expr, list[T]], T]) -> T:
    """Compute something for each node from what was computed for its arguments."""
    done: dict[Expr, T] = {}
    for node in walk(root):
        done[node] = combine(node, [done[arg] for arg in node.args])
    return done[root]


def rewrite(root: Expr, replace: Callable[[Expr], Expr | None]) -> Expr:
    """A tree in which each node that `replace` has an answer for is that answer."""
    return fold(root, lambda node, args: replace(node) or node.with_args(*args))


def substitute(root: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    return rewrite(root, replacements.get)


def written_size(root: Expr) -> int:
    """The number of nodes when every shared one is written out."""
    return fold(root, lambda _, sizes: 1 + sum(sizes))


PRECEDENCE = {"or": 1, "and": 2, "not": 3, **dict.fromkeys(COMPARISONS, 4), "+": 5, "-": 5, "*": 6, "/": 6}
PRECEDENCE |= {"neg": 7, "^": 8}
ATOM = 9


def _write(node: Expr, args: list[tuple[str, int]]) -> tuple[str, int]:
    """The text of a node, and how tightly it binds."""

    def bracket(index: int, least: int) -> str:
        text, level = args[index]
        return text if level >= least else f"({text})"

    op, level = node.op, PRECEDENCE.get(node.op, ATOM)
    texts = [text for text, _ in args]
    if op == "number":
        return (f"{node.data.text} [{node.data.unit}]", PRECEDENCE["neg"]) if node.data.unit else (node.data.text, ATOM)
    if op in ("neg", "not"):
        return ("-" if op == "neg" else "not ") + bracket(0, level), level
    if op == "^":
        return f"{bracket(0, ATOM)}^{bracket(1, ATOM)}", level
    if level < ATOM:
        right = f"({texts[1]})" if texts[1].startswith("-") and level >= PRECEDENCE["+"] else bracket(1, level + 1)
        return bracket(0, level) + (op if op in "*/" else f" {op} ") + right, level
    if op == "use":
        name, keywords = node.data
        return f"{name}({', '.join(f'{k}={v}' for k, v in zip(keywords, texts, strict=True))})", ATOM
    if op == "cell":
        return f"{node.data}[{','.join(texts)}]", ATOM
    if op in ("unknown", "solver"):
        return node.data.written(texts), ATOM
    if op in ("model", "formula", "one_of"):  # wrappers that resolving adds
        return args[0]
    if op == "diff" and node.data is not None:  # resolved: the order is its data, and the point its last argument
        return f"diff({texts[0]}, {texts[1]}" + (f", {node.data})" if node.data != 1 else ")"), ATOM
    name = op if node.data is None else str(node.data)
    return (f"{name}({', '.join(texts)})" if args else name), ATOM
