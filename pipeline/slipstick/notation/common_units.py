"""The units that nearly every spec keeps to. Starting pint takes longer than checking such a spec.

A test holds every entry to pint's own definition.
"""

from fractions import Fraction

# pint's name, the size in SI, and the powers of mass, length, time, temperature, current and amount.
Definition = tuple[str, Fraction, tuple[int, ...]]

_PREFIXES = {"G": 9, "M": 6, "k": 3, "": 0, "c": -2, "m": -3, "u": -6, "µ": -6, "μ": -6, "n": -9}
_WITH_PREFIXES = {
    "m": ("meter", "1", (0, 1)),
    "g": ("gram", "0.001", (1,)),
    "s": ("second", "1", (0, 0, 1)),
    "K": ("kelvin", "1", (0, 0, 0, 1)),
    "A": ("ampere", "1", (0, 0, 0, 0, 1)),
    "mol": ("mole", "1", (0, 0, 0, 0, 0, 1)),
    "N": ("newton", "1", (1, 1, -2)),
    "Pa": ("pascal", "1", (1, -1, -2)),
    "J": ("joule", "1", (1, 2, -2)),
    "W": ("watt", "1", (1, 2, -3)),
    "Hz": ("hertz", "1", (0, 0, -1)),
    "V": ("volt", "1", (1, 2, -3, 0, -1)),
    "ohm": ("ohm", "1", (1, 2, -3, 0, -2)),
    "rad": ("radian", "1", ()),
}
_ALONE = {
    "percent": ("percent", "0.01", ()),
    "kgf": ("force_kilogram", "9.80665", (1, 1, -2)),
    "inch": ("inch", "0.0254", (0, 1)),
    "ft": ("foot", "0.3048", (0, 1)),
    "lbf": ("force_pound", "4.4482216152605", (1, 1, -2)),
    "min": ("minute", "60", (0, 0, 1)),
    "h": ("hour", "3600", (0, 0, 1)),
    "L": ("liter", "0.001", (0, 3)),
    "bar": ("bar", "100000", (1, -1, -2)),
}

COMMON: dict[str, Definition] = {
    prefix + symbol: (name, Fraction(size) * Fraction(10) ** power, powers)
    for symbol, (name, size, powers) in _WITH_PREFIXES.items()
    for prefix, power in _PREFIXES.items()
} | {symbol: (name, Fraction(size), powers) for symbol, (name, size, powers) in _ALONE.items()}
