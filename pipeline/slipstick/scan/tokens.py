"""Text to tokens. LaTeX and plain text give the same tokens, read as they would look in print."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from ..notation.numbers import FROM_SUPERSCRIPT, SUPERSCRIPTS
from .markup import CLOSE, OPEN
from .vocabulary import ACCENTS, COMMANDS, IGNORED, SIGNS, UPRIGHT

DEPTH = 40  # of braces and brackets
PROSE, MATH, TEXT = "prose", "math", "text"  # TEXT is upright type inside mathematics
TOUCHING, UNPRINTED, SPACED, WIDE = range(4)  # the gap before a token; mathematics does not print its spaces


@dataclass(slots=True, eq=False)
class Token:
    """One of these kinds:

    number, letters, mark (% or °), op, relation, open, close, unknown
    power, index, accent, root, frac, binom   with their arguments in `parts`
    stop   no formula runs across it
    edge   the end of a line, a cell or a piece of mathematics: a formula runs across it only at an operator

    Later steps add group (brackets), unit, label (a word that a number counts) and word.
    """

    kind: str
    text: str
    line: int
    mode: str = PROSE
    gap: int = TOUCHING
    parts: tuple[list[Token], ...] = ()

    def is_op(self, signs: str) -> bool:
        return self.kind == "op" and self.text in signs


NOTHING = Token("stop", "", 0)
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ"
_FRACTIONS = "½⅓⅔¼¾⅕⅛⅜⅝⅞"
_THIN = r"(?:[ \u00a0\u2009\u202f'’]|\\[,; ] ?|\\thinspace ?)"
_MARK = r"(?:[.,]|\{[.,]\}|\\text\{[.,]\}|,\\!)"
_LEXEME = re.compile(
    r"(?P<space>\s+)|(?P<code>0[xX][0-9A-Fa-f]+)"
    rf"|(?P<number>(?:(?:[1-9][0-9]{{0,2}}(?:{_THIN}[0-9]{{3}}(?![0-9]))+|[0-9]+)(?:{_MARK}[0-9]+)*"
    rf"(?:(?<=[.,][0-9]{{3}})(?:{_THIN}[0-9]{{3}}(?![0-9]))*(?:\\,[0-9]{{1,2}}(?![0-9]))?)?|(?<![\w.)])\.[0-9]+)"
    r"(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>[{SUPERSCRIPTS}]+)|(?P<lowered>[{SUBSCRIPTS}]+)|(?P<fraction>[{_FRACTIONS}])"
    rf"|(?P<letters>[^\W\d_{SUPERSCRIPTS}{SUBSCRIPTS}{_FRACTIONS}º]+)"
    r"|(?P<environment>\\(?:begin|end)\{[^{}]{1,30}\}(?:(?<=array\})\{[^{}]{0,40}\})?)"
    r"|(?P<row>\\\\\*?(?:\[[-0-9. ]{1,8}[a-z]{2}\])?)"
    r"|(?P<command>\\[A-Za-z]+|\\.)"
    r"|(?P<sign>\.{2,}|\*\*|\+/-|= ?~|~=|[-=]{1,3}>|[<>!:+*/=]=+|.)",
    re.S,
)
_PLAIN_SCRIPT = {"^": re.compile(r"[-+−]?[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+"), "_": re.compile(r"[^\W_²³]+(?:_[^\W_]+)*")}
_ALIGNMENTS = re.compile(r"\{(?:aligned|alignedat|split|gathered|array|align|equation|eqnarray)\*?\}")


def tokenize(text: str, line: int = 1) -> list[Token]:
    """The tokens of a Document's text."""
    tokens: list[Token] = []
    for index, piece in enumerate(re.split(f"[{OPEN}{CLOSE}]", text)):
        if index:
            tokens.append(Token("edge", "$", line))
        tokens += _Lexer(piece, line).sequence(MATH if index % 2 else PROSE, 0)
        line += piece.count("\n")
    return tokens


class _Lexer:
    def __init__(self, text: str, line: int) -> None:
        self.text, self.line = text, line
        self.position = 0
        self.gap = TOUCHING

    def token(self, kind: str, text: str, mode: str, *parts: list[Token]) -> Token:
        token = Token(kind, text, self.line, mode, self.gap, parts)
        self.gap = TOUCHING
        return token

    def sequence(self, mode: str, depth: int, closer: str = "") -> list[Token]:
        tokens: list[Token] = []
        while self.position < len(self.text):
            if closer and self.text[self.position] == closer:
                self.position += 1
                break
            tokens += self.item(mode, depth)
        for index, token in enumerate(tokens):
            if token.text == r"\over" and closer:
                return [Token("frac", "", token.line, mode, tokens[0].gap, (tokens[:index], tokens[index + 1 :]))]
        return tokens

    def item(self, mode: str, depth: int) -> list[Token]:
        match = _LEXEME.match(self.text, self.position)
        assert match  # its last choice is any character
        kind, text, self.position = match.lastgroup, match[0], match.end()
        if kind == "space":
            return self.space(text, mode)
        if kind == "code":
            return [self.token("unknown", text, mode)]
        if kind == "number":
            digits = re.sub(r"\\text|\\!|[{}]", "", re.sub(_THIN, " ", text)).replace("−", "-")
            return [self.token("number", digits, mode)]
        if kind == "letters":
            letters = [self.token("letters", unicodedata.normalize("NFKC", text.replace("ℓ", "\0")), mode)]
            letters[0].text = letters[0].text.replace("\0", "ℓ")  # which is another symbol than l
            digits_after = re.match("[0-9]+", self.text[self.position : self.position + 9])
            if mode != MATH and digits_after and text not in "xх":  # V1, cm2
                self.position += digits_after.end()
                letters.append(self.token("index", "bare", mode, [self.token("number", digits_after[0], mode)]))
            return letters
        if kind in ("raised", "lowered"):
            inside = tokenize(unicodedata.normalize("NFKC", text.translate(FROM_SUPERSCRIPT)), self.line)
            return [self.token("power" if kind == "raised" else "index", "", mode, inside)]
        if kind == "fraction":
            above, below = unicodedata.normalize("NFKC", text).split("⁄")
            return [self.token("frac", "", mode, tokenize(above, self.line), tokenize(below, self.line))]
        if kind == "environment":
            if mode == PROSE or "{cases" in text:
                return [self.token("stop", ";", mode)]
            return [self.token("edge", "row", mode) if _ALIGNMENTS.search(text) else self.token("unknown", text, mode)]
        if kind == "row":
            return [self.token("edge", "row", mode)]
        if depth > DEPTH:
            return [self.token("unknown", "too deep a nesting", mode)]
        return self.command(text, mode, depth) if kind == "command" else self.sign(text, mode, depth)

    def space(self, text: str, mode: str) -> list[Token]:
        ends = text.count("\n")
        tokens = [self.token("edge", "paragraph" if ends > 1 else "line", mode)] if ends and mode == PROSE else []
        self.line += ends
        if mode == MATH:
            self.gap = max(self.gap, UNPRINTED if text.isascii() else SPACED)
        else:
            self.gap = max(self.gap, WIDE if "\t" in text or len(text) > 2 else SPACED)
        return tokens

    def sign(self, text: str, mode: str, depth: int) -> list[Token]:
        if text in "{}":  # braces that are no argument print nothing
            return self.sequence(mode, depth + 1, "}") if text == "{" and mode != PROSE else []
        if text in ("^", "_", "**"):
            return self.script("_" if text == "_" else "^", mode, depth)
        if text == "&":
            return [self.token("stop", "|", mode) if mode == PROSE else self.token("edge", "&", mode)]
        if text == "|" and mode == PROSE:
            return [self.token("stop", "|", mode)]
        if text in "$€£₽\u200b\u2061\u2062\ufeff":
            return []
        kind, plain = SIGNS.get(text, ("stop" if len(text) > 1 and text[0] != "." else "unknown", text))
        if text.startswith(".."):
            plain = "…"
        if kind == "mark" and plain[1:]:
            return [self.token("mark", "°", mode), self.token("letters", plain[1:], TEXT)]
        return [self.token(kind, plain, mode)]

    def script(self, sign: str, mode: str, depth: int) -> list[Token]:
        script = self.token("power" if sign == "^" else "index", "", mode)
        plain = _PLAIN_SCRIPT[sign].match(self.text, self.position)
        if plain and mode == PROSE:
            self.position = plain.end()
            inside = tokenize(plain[0], self.line) if sign == "^" else [self.token("letters", plain[0], mode)]
        elif mode == PROSE and not self.text.startswith(("{", "\\"), self.position):
            return [Token("op" if sign == "^" else "unknown", sign, script.line, mode, script.gap)]
        else:
            inside = self.argument(MATH, depth)
            if self.text[self.position - 1].isdigit() and re.match(r"\.?[0-9]", self.text[self.position :][:2]):
                script.kind, script.text = "unknown", f"{sign} before several digits with no braces"
        if [token.text for token in inside] in (["∘"], ["°"]):
            return [Token("mark", "°", script.line, mode)]
        script.parts = (inside,)
        return [script]

    def argument(self, mode: str, depth: int) -> list[Token]:
        """As in TeX: what is in braces, or else one character or command."""
        while self.text[self.position : self.position + 1].isspace():
            self.line += self.text[self.position] == "\n"
            self.position += 1
        first = self.text[self.position : self.position + 1]
        if first.isalnum():
            self.position += 1
            return [self.token("number" if first in "0123456789" else "letters", first, mode)]
        if first == "{":
            self.position += 1
            return self.sequence(mode, depth + 1, "}")
        return self.item(mode, depth + 1) if first else []

    def command(self, text: str, mode: str, depth: int) -> list[Token]:
        name = text[1:]
        if name in (",", ";", ":", " ", "\n", "thinspace", "enspace", "space"):
            self.line += name == "\n"
            self.gap = max(self.gap, SPACED)
            return []
        if name in IGNORED:
            self.position += name in ("left", "right") and self.text.startswith(".", self.position)
            return []
        if name in UPRIGHT and mode == PROSE and name not in ("text", "mathrm"):
            return []
        if name in UPRIGHT or name == "ensuremath":
            return self.argument(TEXT if name in UPRIGHT else MATH, depth)
        if name == "ce":  # a chemical formula is one word
            token = self.token("letters", "", TEXT)
            token.text = written(self.argument(TEXT, depth)).replace("_", "") or "ce"
            return [token]
        if name == "rm":
            return self.rest_of_group(depth) if mode != PROSE else []
        if name in ("quad", "qquad", "hspace", "hfill"):
            if name == "hspace":
                self.argument(mode, depth)
            return [self.token("edge", "quad", mode)]
        if name in COMMANDS:
            kind, plain = COMMANDS[name]
            return [self.token(kind, plain, MATH if kind == "letters" else mode)]
        if name.endswith(("frac", "binom")) and len(name) <= 8:
            token = self.token("frac" if name.endswith("frac") else "binom", "", MATH)
            token.parts = (self.argument(MATH, depth), self.argument(MATH, depth))
        elif name == "sqrt":
            token, degree = self.token("root", "", MATH), []
            if self.text.startswith("[", self.position):
                self.position += 1
                degree = self.sequence(MATH, depth + 1, "]")
            token.parts = (self.argument(MATH, depth), degree)
        elif name in ACCENTS:
            token = self.token("accent", ACCENTS[name], MATH)
            token.parts = (self.argument(MATH, depth),)
        else:
            token = self.token("stop" if mode == PROSE else "unknown", text, mode)
        return [token]

    def rest_of_group(self, depth: int) -> list[Token]:
        tokens: list[Token] = []
        while self.position < len(self.text) and self.text[self.position] != "}":
            tokens += self.item(TEXT, depth + 1)
        return tokens


def with_groups(tokens: list[Token]) -> list[Token]:
    """Each pair of brackets becomes one token. A bracket with no partner becomes a stop."""
    done: list[Token] = []
    opened: list[int] = []
    for token in tokens:
        if token.parts:
            token.parts = tuple(with_groups(part) for part in token.parts)
        if token.kind == "edge" and token.text == "paragraph":
            opened.clear()
        if token.kind == "close" and opened and done[opened[-1]].text + token.text in ("()", "[]", "{}"):
            start = opened.pop()
            bracket, inside = done[start], done[start + 1 :]
            del done[start:]
            token = Token("group", bracket.text + token.text, bracket.line, bracket.mode, bracket.gap, (inside,))
            if len(opened) > DEPTH:
                token.kind, token.text, token.parts = "unknown", "too deep a nesting", ()
            elif done and done[-1].is_op("^"):
                token.kind, token.gap = "power", done.pop().gap
        elif token.kind in ("open", "close"):
            opened += [len(done)] * (token.kind == "open")
            token.kind = "stop"
        done.append(token)
    return done


def flat(tokens: list[Token]) -> list[Token]:
    """The tokens with all that they hold, but for indices."""
    return tokens + [inner for token in tokens if token.kind != "index" for part in token.parts for inner in flat(part)]


def written(tokens: list[Token]) -> str:
    """The tokens as plain text, for messages."""
    text = ""
    for token in tokens:
        parts = [written(part) for part in token.parts]
        held = [part if re.fullmatch(r"[\w.,^]*", part) else f"({part})" for part in parts]
        if token.kind in ("power", "index"):
            text += ("^" if token.kind == "power" else "_") + (parts[0] if parts[0][1:].isdigit() else held[0])
            continue
        if token.kind == "frac":
            shown = f"{held[0]}/{held[1]}" if len(tokens) == 1 else f"({held[0]}/{held[1]})"
        elif token.kind == "group":
            shown = token.text[0] + parts[0] + token.text[1]
        elif token.kind == "root":
            shown = f"({parts[0]})^(1/{held[1]})" if parts[1] else f"√({parts[0]})"
        elif token.kind in ("accent", "binom"):
            shown = f"{token.text or token.kind}({', '.join(parts)})"
        else:
            shown = " " if token.kind == "edge" else token.text.replace("*", "·")
        binary = token.kind == "relation" or (token.is_op("+-±") and text[-1:] not in ("", "·", "/", " "))
        spaced = token.gap and text[-1:] not in "·/-" and not token.is_op("*/")
        text += f" {shown} " if binary else " " * bool(spaced or (token.kind == "unit" and shown not in "°%")) + shown
    return " ".join(text.split())
