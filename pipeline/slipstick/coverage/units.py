"""Just enough of units to tell `15 mm` from `15 kg`: the first symbol after a number, if it is a common one."""

from __future__ import annotations

import re

# Old papers write a mass for a force, which a spec must turn into kgf, so those count as one.
_SPELLINGS = (
    "% percent процент процента процентов",
    "mm мм millimetres millimeters миллиметра миллиметров",
    "cm см centimetres centimeters сантиметра сантиметров",
    "m м metres meters метра метров",
    "km км",
    "kg kgf кг кгс кГ КГ kilograms килограмма килограммов",
    "g gf г гс grams грамма граммов",
    "N Н newtons",
    "kN кН",
    "Pa Па",
    "kPa кПа",
    "MPa МПа",
    "GPa ГПа",
    "W Вт watts",
    "kW кВт",
    "J Дж joules",
    "kJ кДж",
    "K К kelvins",
)
_SYMBOLS = {spelling: names.split()[0] for names in _SPELLINGS for spelling in names.split()}
_FIRST_WORD = re.compile(
    r"(?:[ ~$\[]|\\[ ,;:!]|°|\^\{?\\circ\}?|(\\(?:text|mathrm|mbox|si|unit)\{))*(?:\\?(%)|([^\W\d_]+)(?![\w'’]))"
)


def unit_after(text: str, position: int, in_formula: bool) -> str | None:
    """The unit that follows a number of the document, or None if there is none that we know."""
    match = _FIRST_WORD.match(text[position : position + 40].translate(str.maketrans("²³", "  ")))
    if not match or (in_formula and match[3] and match[3].isascii() and not match[1] and "$" not in match[0]):
        return None  # in a formula a bare letter is a variable
    return _SYMBOLS.get(match[2] or match[3])


def unit_of(written: str) -> str | None:
    """The same for a unit of a spec, and "" for a plain number."""
    return unit_after(written, 0, in_formula=False) if written.strip() not in ("", "1") else ""
