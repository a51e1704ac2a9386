"""Tokens to chains: formulas joined by = or ≈, cut out of the prose around them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from .tokens import MATH, NOTHING, PROSE, SPACED, TEXT, TOUCHING, WIDE, Token, tokenize, with_groups, written
from .unit_tokens import with_units
from .vocabulary import FUNCTIONS, GREEK, OPERATOR_WORDS, SMALL_WORDS

_BINARY = "+-*/÷±^"
_VALUES = ("number", "unit", "group", "frac", "root", "power", "label")


@dataclass(eq=False)
class Chain:
    links: list[list[Token]] = field(default_factory=lambda: [[]])
    relations: list[Token] = field(default_factory=list)
    doubts: dict[int, str] = field(default_factory=dict)  # by link: why it may not be all of what the authors meant
    next_word: Token = NOTHING  # what follows the last link, if that is a word

    @property
    def line(self) -> int:
        return self.relations[0].line

    def __str__(self) -> str:
        signs = ["", *(f" {relation.text} " for relation in self.relations)]
        return "".join(sign + written(link) for sign, link in zip(signs, self.links, strict=True)).strip()


def find_chains(text: str) -> list[Chain]:
    tokens = with_groups(tokenize(text + "\n\n"))
    symbols = frozenset(
        name.text
        for before, name, after in zip([NOTHING, *tokens], tokens, tokens[1:], strict=False)
        if name.kind == "letters" and after.kind == "relation" and before.kind not in ("number", "op", "power", "group")
    )
    return list(_chains(_with_words(with_units(tokens, symbols))))


def _with_words(tokens: list[Token], inner: bool = False) -> list[Token]:
    """Tells words from symbols, and punctuation from operators, by what stands on each side."""
    padded = [NOTHING, *tokens, NOTHING, NOTHING]
    for index, token in enumerate(tokens, 1):
        before, after, beyond = padded[index - 1], padded[index + 1], padded[index + 2]
        if token.kind in ("group", "frac", "root"):
            token.parts = tuple(_with_words(part, token.mode != PROSE) for part in token.parts)
            if token.kind == "group" and _is_remark(token) and (token.gap or token.mode != MATH):
                token.kind = "remark"
        elif token.kind == "letters":
            if token.text in "xх" and before.kind in _VALUES and after.kind in ("number", "group", "frac"):
                if after.kind == "number" or (token.gap and after.gap):
                    token.kind, token.text = "op", "*"
            elif token.mode != MATH or (len(token.text) > 1 and "а" <= token.text[0].lower() <= "я"):
                token.kind = _kind_of_letters(before, token, after, beyond, inner)
        elif token.is_op(":"):
            divides = before.kind in _VALUES and after.kind in _VALUES and (token.gap or token.mode == MATH)
            token.kind, token.text = ("op", "÷") if divides else ("stop", ":")
        elif token.is_op("!") and token.mode == PROSE and after.kind not in ("op", "relation") and after is not NOTHING:
            token.kind = "stop"
        elif token.is_op("-*") and token.mode != MATH and not inner and _is_dash(before, token, after, beyond):
            token.kind, token.text = "stop", "-"
        elif token.is_op("-") and after.mode == TEXT and after.kind == "letters" and not after.text.isascii():
            token.kind, token.text = "stop", "—"
        elif token.text == "…" and before.kind != "op" and after.kind not in ("number", "op"):
            token.kind = "remark" if after.kind == "relation" else "stop"
        elif token.text == "." and after.kind == "accent":  # 0.\overline{3}
            token.kind = "unknown"
    return tokens


def _is_remark(group: Token) -> bool:
    return any(token.kind in ("word", "remark") or token.kind == "relation" for token in group.parts[0])


def _is_dash(before: Token, dash: Token, after: Token, beyond: Token) -> bool:
    """A bullet, or a dash in a sentence."""
    if not after.gap and after.kind != "edge":
        return before.kind == "word" and not dash.gap
    word_follows = after.kind == "letters" and _is_long(after) and beyond.kind not in ("index", "op", "relation")
    return before.kind in ("word", "edge", "stop") or word_follows


def _is_long(letters: Token) -> bool:
    return len(letters.text) > 2 and letters.text not in GREEK and letters.text.lower() not in FUNCTIONS


def _kind_of_letters(before: Token, token: Token, after: Token, beyond: Token, inner: bool) -> str:
    text = token.text
    applied = after.kind in ("number", "group", "power", "index", "frac") or len(after.text) == 1
    if text in GREEK or (text.lower() in FUNCTIONS and applied and after.kind not in ("stop", "edge")):
        return "letters"
    if len(text) == 1 and text not in SMALL_WORDS and not "а" <= text.lower() <= "я" and before.kind != "unit":
        return "letters"
    sign_follows = after.is_op("+-") and after.gap and not beyond.gap and token.mode == PROSE
    dash_follows = after.is_op("-") and (_is_long(token) or (beyond.kind == "letters" and len(beyond.text) > 1))
    continues = after.kind == "relation" or (after.is_op(_BINARY + "′") and not sign_follows and not dash_follows)
    counted = before.kind in ("number", "unit", "label") and token.gap >= SPACED and text not in SMALL_WORDS
    if counted and text.lower() not in OPERATOR_WORDS and (len(text) > 2 or token.mode == TEXT):
        if (continues and not after.is_op("′")) or (inner and after is NOTHING):
            return "label"
    elif before.is_op("/") and not token.gap and _is_long(token):
        return "letters"
    if continues or after.kind in ("index", "power") or (after.kind == "group" and not after.gap):
        return "letters"
    if before.kind == "relation" or before.is_op(_BINARY) or (before.kind == "number" and token.gap == TOUCHING):
        return "letters"
    return "word"


def _chains(tokens: list[Token]) -> Iterator[Chain]:
    chain = Chain()
    index = 0
    while index <= len(tokens):
        token = tokens[index] if index < len(tokens) else NOTHING
        link, index = chain.links[-1], index + 1
        ends = token.kind in ("stop", "word", "remark")
        if token.kind == "edge":
            start = index - 1
            while index < len(tokens) and tokens[index].kind == "edge":
                index += 1
            ends = not _runs_on(chain, tokens[start:index], tokens[index : index + 200])
            if not ends and link and index < len(tokens) and link[-1].is_op(_BINARY):
                index += tokens[index].is_op(link[-1].text)  # the sign is repeated after the break
        elif token.kind == "relation":
            if link or not chain.relations:
                chain.relations.append(token)
                chain.links.append([])
        elif token.text == "→" and any(part.is_op("±") for part in link) and _interval_follows(tokens, index):
            chain.relations.append(Token("relation", "→", token.line))
            chain.links.append([])
            ends = False
        elif token.kind == "remark" and token.text == "…":
            ends = False  # 0.333... = 1/3
        elif link and token.gap == WIDE and token.mode == PROSE and not _joined(link[-1], token) and not ends:
            ends, index = True, index - 1  # columns of text
        elif not ends:
            link.append(token)
        if ends:
            if chain.relations:
                _close(chain, token, tokens[index : index + 2])
                yield chain
            unfinished = bool(chain.relations) and any(part.is_op(_BINARY) for part in chain.links[-1][1:])
            chain = Chain()
            if doubt := _doubt_before(tokens[max(0, index - 4) : index], unfinished):
                chain.doubts[0] = doubt
        if token.kind in ("group", "remark") and token.parts:
            yield from _chains(token.parts[0])


def _joined(before: Token, after: Token) -> bool:
    return before.is_op(_BINARY + "√") or after.is_op(_BINARY) or after.kind in ("relation", "power", "index", "unit")


def _runs_on(chain: Chain, edges: list[Token], ahead: list[Token]) -> bool:
    """Whether a formula goes on past these edges."""
    link, kinds = chain.links[-1], {edge.text for edge in edges}
    if not ahead:
        return False
    after = ahead[0]
    if "paragraph" in kinds and not (after.mode == MATH or after.kind == "relation"):
        return False
    if after.kind == "relation" or after.text == "→" or not link:
        return bool(link or chain.relations)
    if link[-1].is_op(_BINARY):
        return link[-1].mode == MATH or not link[-1].is_op("-") or "$" not in kinds
    if not after.is_op("+-"):
        return _joined(link[-1], after) and "paragraph" not in kinds
    if kinds <= {"$", "&"} and len(edges) == 1:
        if kinds == {"&"}:
            chain.doubts[len(chain.relations)] = "a cell that starts with a sign may be a number of its own"
        return True
    # A row that starts with a sign goes on with a sum, or else starts the next formula.
    row = ahead[
        : next((i for i, token in enumerate(ahead) if token.kind in ("edge", "stop") and token.text != "&"), 200)
    ]
    if not chain.relations or "paragraph" in kinds:
        return False
    if any(token.kind == "relation" for token in row):
        if not any(token.is_op(_BINARY) or token.kind in ("group", "frac") for token in link[1:]):
            return False
        if after.text == "-":
            chain.doubts[len(chain.relations)] = "a row that starts with a minus may be a formula of its own"
    return True


def _interval_follows(tokens: list[Token], index: int) -> bool:
    following = next((token for token in tokens[index : index + 4] if token.kind != "edge"), NOTHING)
    return following.kind == "group" and any(token.text in (",", ";") for token in following.parts[0])


def _doubt_before(tokens: list[Token], unfinished: bool) -> str:
    """Why a formula that starts after these tokens may have started earlier."""
    *_, earlier, last = [NOTHING, NOTHING, *(token for token in tokens if token.text != "$")]
    if last.kind == "word":
        after_value = earlier.kind in _VALUES and (last.text not in SMALL_WORDS or last.text in ("of", "to", "in"))
        after_value &= len(last.text) <= 3
        through_of = last.text in ("of", "из", "от") and earlier.text.lower() in OPERATOR_WORDS | FUNCTIONS.keys()
        if last.text.lower() in OPERATOR_WORDS or after_value or through_of:
            return f"the word `{last.text}` before it may be part of it"
    if last.text == "-" and last.kind == "stop" and (unfinished or (earlier.kind == "word" and earlier.text.isascii())):
        return "the dash before it may be a minus"
    if last.kind == "stop" and (last.text in (")", "]", "}") or (last.text in (":", ",") and earlier.kind == "number")):
        return f"it may start before the `{last.text}`" if last.text != "," or last.mode == MATH else ""
    return "it may start before the brackets" if last.kind == "remark" and last.mode == MATH else ""


def _close(chain: Chain, end: Token, ahead: list[Token]) -> None:
    """Takes off what follows a result without being part of it."""
    link, last = chain.links[-1], len(chain.relations)
    while len(link) > 1 and link[-1].kind == "group" and link[-1].gap and link[-2].kind != "op":
        inside = link[-1].parts[0]
        is_tag = len(inside) in (1, 2) and inside[0].kind == "number" and inside[-1].kind != "unit"
        plain_value = link[-2].kind == "unit" or (link[-1].mode != MATH and len(link) == 2)
        if not (plain_value or (is_tag and link[-1].gap >= SPACED)):
            break
        if link.pop() and link[-1].kind != "unit" and not is_tag and any(t.kind == "op" for t in inside):
            chain.doubts[last] = "the brackets after it may be a factor"
    following = next((token for token in (end, *ahead) if token.kind != "edge" or token.text != "$"), NOTHING)
    if following.kind == "remark" and following.parts and following.parts[0]:
        following = following.parts[0][0]
    if following.kind == "word" and link and following.line == link[-1].line:
        chain.next_word = following
        short = len(following.text) <= 2 and following.text.isascii() and following.text not in SMALL_WORDS
        if following.text.lower() in OPERATOR_WORDS or short:
            chain.doubts[last] = f"`{following.text}` after it may be part of it"
    elif end.text == "!" or (end.text in (":", ".") and ahead and ahead[0].kind == "number" and not ahead[0].gap):
        chain.doubts[last] = f"the `{end.text}` after it may be part of it"
    elif end.kind == "stop" and end.text in ("(", "["):
        chain.doubts[last] = "a bracket after it is not closed"
