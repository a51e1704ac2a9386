"""Markdown, LaTeX, reStructuredText and plain text, brought to one form: prose, with mathematics between two marks.

Every line keeps its number. Comments and program code are removed.
"""

from __future__ import annotations

import html
import re
from bisect import bisect_right
from dataclasses import dataclass, field

from ..results import Note
from .latex import argument, expand, line_ends, without_comments

OPEN, CLOSE = "\x02", "\x03"  # round mathematics
FORMATS = {
    ".md": "markdown", ".markdown": "markdown", ".rmd": "markdown", ".qmd": "markdown", ".mdx": "markdown",
    ".tex": "latex", ".ltx": "latex", ".latex": "latex", ".rst": "rst", ".rest": "rst",
}  # fmt: skip

_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_OPENER = re.compile(rf"\\begin\{{((?:{_ENVIRONMENTS})\*?)\}}|\\[(\[]|\\.|\$\$?")
_CLOSERS = {"$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_DOLLAR = re.compile(r"\\.|\$|\n[ \t]*\n")
_MATH_CHARACTERS = 20_000
_MATH = re.compile(f"({OPEN}[^{CLOSE}]*{CLOSE})")
_CODE_ENVIRONMENT = re.compile(r"\\begin\{(verbatim|lstlisting|minted|comment|tikzpicture|thebibliography)\}")
_FENCE = re.compile(r"[ \t>]*(`{3,}|~{3,})[ \t]*\{?([\w+#-]*)[^`]*$")
_PROSE_FENCES = ("", "text", "txt", "plain", "plaintext", "none")
_DIRECTIVE = re.compile(r"([ \t]*)\.\.(?:[ \t]+([\w:-]+)::|[ \t]+(?![\[|])|$)")
_RULE = re.compile(r"""[ \t]*([-=~^*#+_"'`])\1{2,}[ \t]*""")
_BULLET = re.compile(r"^[ \t>]*(?:#{1,6} |(?:[•◦▪]|\(?(?:[0-9]{1,2}|[a-zа-я])\)|[0-9]{1,2}\.) +(?![-+*/=×·]\s))", re.M)
_EMPHASIS = re.compile(r"(?<![\w)*\\}\x03])(\*{1,3}|_{1,3})(?=[^\s*_])([^*\n]{1,200}?)(?<=[^\s\\])\1(?![\w(*{])")
_LATEX_HEADING = re.compile(r"\\(?:chapter|(?:sub)*section)\*?(?:\[[^\]]{0,200}\])?")
_NEW_PROBLEM = re.compile(
    r"^[\W_]{0,8}(?:example|problem|exercise|question|пример|задача|упражнение)\b"
    r"|\\begin\{\w{0,20}(?:example|problem|exercise|question)\w{0,20}\}",
    re.I,
)


@dataclass
class Document:
    text: str  # prose, with mathematics between OPEN and CLOSE
    source: str  # the same with its markup, for tables
    format: str
    headings: list[tuple[int, str]] = field(default_factory=list)  # by line
    problems: list[int] = field(default_factory=list)  # lines where a worked example or an exercise starts
    notes: list[Note] = field(default_factory=list)

    @property
    def title(self) -> str:
        """The first heading, if the document starts with it."""
        line, heading = self.headings[0] if self.headings and self.format != "pdf" else (0, "")
        return heading if line < 20 else ""

    def heading_above(self, line: int) -> str:
        index = bisect_right(self.headings, line, key=lambda heading: heading[0])
        words = self.headings[index - 1][1].split() if index > bool(self.title) else []
        return " ".join(words[:8]) + " ..." * (len(words) > 8)

    def where(self, line: int) -> str:
        return f"{self.heading_above(line)}, line {line}".removeprefix(", ")


def read_markup(text: str, suffix: str = "") -> Document:
    text = re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", " ", text)
    kind = FORMATS.get(suffix.lower()) or _format_shown(text)
    if kind == "latex":
        source = expand(_without_environments(without_comments(text)))
        headings = _latex_headings(source)
        marked = mark_math(re.sub(r"(?<!\\)~", "\u00a0", source), dollars_are_money=False)
        marked = marked.replace("---", "—")
    else:
        source = _from_rst(text) if kind == "rst" else _from_markdown(text)
        headings = _headings(source)
        marked = mark_math(expand(source), dollars_are_money=True)
        marked = _plain_prose(marked)
    marked = re.sub(r"\b(?:mm Hg|мм\.? ?рт\.? ?ст)\b", "mmHg", marked)
    problems = [number for number, line in enumerate(source.split("\n"), 1) if _NEW_PROBLEM.search(line)]
    return Document(marked, source, kind, headings, problems)


def _format_shown(text: str) -> str:
    if re.search(r"^\\(?:documentclass|begin\{document\})", text, re.M):
        return "latex"
    return "rst" if re.search(r"^\.\. math::|:math:`", text, re.M) else "plain"


def _without_environments(text: str) -> str:
    pieces, position = [], 0
    while match := _CODE_ENVIRONMENT.search(text, position):
        end = text.find(rf"\end{{{match[1]}}}", match.end())
        end = len(text) if end < 0 else end
        pieces += [text[position : match.start()], line_ends(text[match.start() : end])]
        position = end
    return "".join(pieces) + text[position:]


def mark_math(text: str, dollars_are_money: bool) -> str:
    pieces, done, position = [], 0, 0
    while match := _OPENER.search(text, position):
        position = match.end()
        if match[0] == "$":
            closer, end = "$", _closing_dollar(text, position, dollars_are_money)
        else:
            closer = rf"\end{{{match[1]}}}" if match[1] else _CLOSERS.get(match[0], "")
            end = text.find(closer, position, position + _MATH_CHARACTERS) if closer else -1
        if end >= 0:
            inside = text[position:end].replace("~", "\u00a0")
            inside = re.sub(r"^\{[0-9rcl]+\}", "", inside) if match[1] and "at" in match[1][-4:] else inside
            pieces += [text[done : match.start()], OPEN, inside, CLOSE]
            done = position = end + len(closer)
    return "".join(pieces) + text[done:]


def _closing_dollar(text: str, start: int, may_be_money: bool) -> int:
    for match in _DOLLAR.finditer(text, start, start + _MATH_CHARACTERS):
        if match[0] == "$":
            price_follows = text[match.end() : match.end() + 1].isdigit()
            loose = text[match.start() - 1] in " \n("
            is_price = text[start].isdigit() and "\\" not in text[start : match.start()] and (loose or price_follows)
            return -1 if may_be_money and (is_price or (loose and price_follows)) else match.start()
        if match[0][0] == "\n":
            break
    return -1


def _from_markdown(text: str) -> str:
    lines = text.split("\n")
    fence, language = "", ""
    for index, line in enumerate(lines):
        match = _FENCE.match(line) if "```" in line or "~~~" in line else None
        if match and (not fence or (match[1].startswith(fence) and not match[2])):
            fence, language = ("", language) if fence else (match[1], match[2].lower())
            lines[index] = "$$" if language == "math" else ""
        elif (fence and language not in (*_PROSE_FENCES, "math", "latex", "tex")) or line.lstrip().startswith(">>>"):
            lines[index] = ""
    text = "\n".join(lines)
    pieces = text.split("<!--")
    for index, piece in enumerate(pieces[1:], 1):
        comment, closed, rest = piece.partition("-->")
        pieces[index] = line_ends(comment) + rest if closed else piece
    text = re.sub(r"\$`([^`\n]{1,2000})`\$", r"$\1$", "".join(pieces))
    return re.sub(r"\\\\([()\[\]])(?![0-9.]+(?:pt|mm|em|ex|cm))", r"\\\1", text) if r"\\(" in text else text


def _from_rst(text: str) -> str:
    lines = [*text.split("\n"), ""]
    index = 0
    while index < len(lines) - 1:
        match = _DIRECTIVE.match(lines[index])
        index += 1
        if not match or match[2] not in (None, "math", "code", "code-block", "sourcecode", "raw", "plot", "testcode"):
            continue
        head, indent = index - 1, len(match[1])
        if lines[head].rstrip().endswith((":: text", ":: none")):
            continue
        lines[head] = lines[head][match.end() :] if match[2] == "math" else ""
        while index < len(lines) - 1 and not lines[index][: indent + 1].strip():
            if match[2] != "math" or re.match(r"\s*:[\w-]+:", lines[index]):
                lines[index] = ""
            index += 1
        for row in range(head, index):  # each paragraph of the block is a formula
            if lines[row].strip():
                starts, ends = row == head or not lines[row - 1].strip(), row + 1 == index or not lines[row + 1].strip()
                lines[row] = "$$" * starts + lines[row] + " $$" * ends
    text = "\n".join("" if line.lstrip().startswith(">>>") else line for line in lines[:-1])
    text = re.sub(r":math:`([^`]{1,2000})`", r"\\(\1\\)", text)
    return re.sub(r"(?:\\ )?:su([pb])(?:er)?(?:script)?:`([^`\n]{1,40})`", _script, text)


def _script(match: re.Match[str]) -> str:
    return f"{'^' if match[1].lower() == 'p' else '_'}{{{match[2]}}}"


def _plain_prose(text: str) -> str:
    """Takes emphasis, links, tags and list marks off the prose."""
    text = "\n".join("" if _RULE.fullmatch(line) else line for line in text.split("\n"))
    pieces = _MATH.split(text)
    for index in range(0, len(pieces), 2):
        prose = re.sub(r"\]\([^()\s]{1,2000}\)", "]", pieces[index])
        prose = re.sub(r"\b(?:https?|ftp)://\S+", " link ", prose)
        prose = re.sub(r"<su([pb])>([^<\n]{1,40})</su[pb]>", _script, prose, flags=re.I)
        prose = re.sub(r"</?(?:b|i|u|em|strong|span|code|var|font)\b[^<>\n]{0,300}>", "", prose)
        prose = re.sub(r"</?[a-z][a-z0-9]{0,10}(?: [a-z-]+=[^<>\n]{1,500})? ?/?>", " ; ", prose)
        prose = re.sub(r"\^(-?[0-9.]{1,6})\^(?![0-9({])", r"^{\1}", prose)
        prose = re.sub(r"&#?\w{2,8};", lambda entity: re.sub(r"[\x00-\x1f]", " ", html.unescape(entity[0])), prose)
        prose = _EMPHASIS.sub(r"\2", prose.replace("`", "")).replace(r"\*", "*").replace(r"\_", "_")
        prose = _BULLET.sub(" ; ", "x" * bool(index) + prose)[bool(index) :]  # only the first piece starts a line
        pieces[index] = re.sub(r"\n(?:> ?)+", "\n", prose)
    return "".join(pieces)


def _title(text: str) -> str:
    return " ".join(re.sub(r"\\[A-Za-z]+|[${}*`#\\]", "", text).split())


def _headings(source: str) -> list[tuple[int, str]]:
    lines = source.split("\n")
    return [
        (number, _title(line))
        for number, (line, below) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1)
        if re.match(r"#{1,6} ", line) or (line[:1].isalnum() and "=" not in line and _RULE.fullmatch(below))
    ]


def _latex_headings(source: str) -> list[tuple[int, str]]:
    headings, line, counted = [], 1, 0
    for match in _LATEX_HEADING.finditer(source):
        line, counted = line + source.count("\n", counted, match.start()), match.start()
        if title := argument(source, match.end()):
            headings.append((line, _title(title[0])))
    return headings
