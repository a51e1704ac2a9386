"""Finds the units among the tokens, and spells them for the engine."""

from __future__ import annotations

import re
from functools import cache

from ..notation.unit_names import pint_name
from .tokens import MATH, NOTHING, PROSE, SPACED, TEXT, TOUCHING, WIDE, Token, written
from .vocabulary import ALSO_WORDS, MULTIPLIERS, RESPELT, UNITS

_LONGEST = 24  # tokens in one unit
_LOOK_ALIKES = str.maketrans("ABEKMHOPCTX", "АВЕКМНОРСТХ")


@cache
def unit_name(letters: str) -> str | None:
    """The spelling of a unit's name that the engine reads, or None if these letters are no unit."""
    if letters in UNITS or letters in RESPELT:
        return RESPELT.get(letters, letters)
    if len(letters) > 3 and letters.istitle() and letters.lower() in UNITS:  # Volts
        return unit_name(letters.lower())
    russian = letters.translate(_LOOK_ALIKES).lower()  # capitals from a typewriter or from OCR: КГ, CM
    if letters.isupper() and russian in ("кг", "кгс", "см", "мм"):
        return russian
    return letters if re.search("[а-яА-Я]", letters) and pint_name(letters).isascii() else None


def with_units(tokens: list[Token], symbols: frozenset[str]) -> list[Token]:
    """Each unit becomes one token. `symbols` are the names that the document defines."""
    done: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.kind == "letters" and token.text in MULTIPLIERS and done and done[-1].kind == "number":
            done[-1].text += f"e{MULTIPLIERS[token.text]}"
            index += 1 + (not token.text.isascii() and _at(tokens, index + 1).text == ".")
            continue
        start = index + (token.kind == "edge" and token.text in ("$", "line"))
        found = _unit_at(tokens, start, start > index, done, symbols) if done else None
        if found:
            text, end = found
            first = tokens[start]
            upright = first.mode == TEXT or not re.fullmatch(r"[A-Za-z](?:\^.*)?", text)
            done.append(Token("unit", text, first.line, TEXT if upright else first.mode, first.gap))
            index = end
            continue
        if token.kind not in ("index", "accent"):
            token.parts = tuple(with_units(part, symbols) for part in token.parts)
        if token.kind == "frac" and (below := whole_unit(token.parts[1])) and token.parts[1][0].mode == TEXT:
            token.parts = (token.parts[0], [Token("number", "1", token.line), Token("unit", below, token.line, TEXT)])
        done.append(token)
        index += 1
    return done


def _at(tokens: list[Token], index: int) -> Token:
    return tokens[index] if index < len(tokens) else NOTHING


def _unit_at(
    tokens: list[Token], start: int, after_edge: bool, before: list[Token], symbols: frozenset[str]
) -> tuple[str, int] | None:
    owner = before[-2] if before[-1].kind == "power" and len(before) > 1 else before[-1]
    first = _at(tokens, start)
    after_number = owner.kind == "number" or owner.text == "π"
    if not after_number and not (owner.kind in ("group", "frac", "root") and first.mode != MATH):
        return None
    per = first.is_op("/") and _at(tokens, start + 1).mode != MATH
    found = _product(tokens[start + per : start + _LONGEST])
    if not found:
        return None
    text, end = "1/" * per + found[0], start + per + found[1]
    following, one_letter = _at(tokens, end), re.fullmatch(r"(?:1/)?([A-Za-z])(?:\^.*)?", text)
    if after_edge and (first.mode == MATH or (following.kind == "relation" and one_letter)):
        return None
    if one_letter and tokens[start + per].mode != TEXT:  # 2L may be twice a length, or two litres
        is_result = following.kind in ("edge", "stop") or (following.kind == "letters" and following.mode != MATH)
        is_result &= following is not NOTHING  # which ends a bracket or a fraction
        is_symbol = one_letter[1] in symbols or (first.gap < SPACED and one_letter[1] in "dhlty")
        if per or (following.kind == "letters" and following.text != "x" and not is_result):
            return None
        if first.gap >= SPACED and owner.kind == "number":
            return text, end
        if first.mode == PROSE:
            is_unit = (is_result and owner.kind == "number") or not is_symbol
        else:
            is_unit = owner.kind == "number" and is_result + bool(first.gap) + (not is_symbol) >= 2
        return (text, end) if is_unit else None
    return text, end


def whole_unit(tokens: list[Token]) -> str | None:
    found = _product(tokens) if len(tokens) < _LONGEST else None
    return found[0] if found and found[1] == len(tokens) else None


def _product(tokens: list[Token]) -> tuple[str, int] | None:
    """The unit that these tokens start with, and how many of them it takes."""
    found = _factor(tokens, 0)
    if not found:
        return None
    text, end = found
    while True:
        joint = _at(tokens, end)
        hyphen = joint.text in ("-", ".") and joint.gap == _at(tokens, end + 1).gap == TOUCHING
        explicit = joint.is_op("*/") or hyphen or (joint.text == "per" and joint.mode != MATH)
        found = _factor(tokens, end + explicit) if explicit or joint.gap < WIDE else None
        upright = _at(tokens, end + explicit).mode != MATH or tokens[0].mode == MATH
        if not found or not (upright or not found[0].isascii()):
            return text, end
        text += ("/" if joint.text in ("/", "per") else "*") + found[0]
        end = found[1]


def _factor(tokens: list[Token], index: int) -> tuple[str, int] | None:
    token, following = _at(tokens, index), _at(tokens, index + 1)
    index += 1
    name: str | None = None
    if token.kind in ("group", "frac"):
        parts = [whole_unit(part) for part in token.parts]
        if all(parts) and (token.parts[0][0].mode != MATH or len("".join(map(str, parts))) > 2):
            held = [f"({part})" if re.search("[*/]", str(part)) else str(part) for part in parts]
            name = f"({held[0]}/{held[1]})" if token.kind == "frac" else held[0]
            name = None if token.kind == "group" and re.fullmatch("[A-Za-zа-я]", name) and token.mode != TEXT else name
    elif token.kind in ("letters", "mark"):
        joined = token.text + following.text
        close = following.kind == "letters" and (following.gap < SPACED or token.text == "°")
        if close and (token.text in ("°", "μ") or following.text == "Ω") and unit_name(joined):
            name, index = unit_name(joined), index + 1
        elif token.text not in ALSO_WORDS or token.mode != PROSE or following.kind not in ("letters", "number"):
            name = unit_name(token.text)
        if (
            token.text in ALSO_WORDS
            and token.mode == PROSE
            and following.kind == "edge"
            and following.text != "paragraph"
        ):
            name = None if token.text in ("in", "с", "В") and _at(tokens, index + 1) is not NOTHING else name
    if not name:
        return None
    if _at(tokens, index).text == "$" and _at(tokens, index + 1).kind == "power":  # m$^2$
        index += 1
    script = _at(tokens, index)
    if script.kind == "power" or (script.kind == "index" and script.text == "bare"):
        exponent = written(script.parts[0]).replace(" ", "")
        return (f"{name}^{exponent}", index + 1) if re.fullmatch(r"-?[1-9]", exponent) else None
    is_symbol = (
        script.kind == "index" or script.is_op("′") or (name == "min" and script.text == "()" and not script.gap)
    )
    return None if is_symbol else (name, index)


def slash_readings(unit: str) -> list[str]:
    """`W/m*K` mostly means W/(m*K), but may mean W*K/m. The engine takes only brackets."""
    factors, depth = [""], 0
    for character in unit:
        depth += (character == "(") - (character == ")")
        factors += [""] * (character in "*/" and not depth)
        factors[-1] += character
    slash = next((index for index, factor in enumerate(factors) if factor[:1] == "/"), len(factors))
    late = [factor for factor in factors[slash:] if factor[0] == "*"]
    if not late:
        return [unit]
    above = "".join(factors[:slash])
    below = "*".join(factor[1:] for factor in factors[slash:])
    return [f"{above}/({below})", above + "".join(late) + "".join(f for f in factors[slash:] if f[0] == "/")]
