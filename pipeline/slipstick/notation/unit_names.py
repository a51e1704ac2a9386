"""How people spell units, in pint's spelling."""

_RUSSIAN_PREFIXES = {"": "", "Г": "G", "М": "M", "к": "k", "г": "h", "д": "d", "с": "c", "м": "m", "мк": "u", "н": "n"}
_RUSSIAN_WITH_PREFIX = {
    "м": "m", "г": "g", "с": "s", "Н": "N", "Па": "Pa", "Дж": "J", "Вт": "W", "Гц": "Hz", "В": "V", "А": "A",
    "Ом": "ohm", "Ф": "F", "Кл": "C", "Тл": "T", "Вб": "Wb", "Гн": "H", "л": "L", "моль": "mol", "рад": "rad",
    "эВ": "eV", "эв": "eV", "кал": "cal", "бар": "bar",
}  # fmt: skip
_SPELLINGS = {
    prefix + name: latin_prefix + latin
    for prefix, latin_prefix in _RUSSIAN_PREFIXES.items()
    for name, latin in _RUSSIAN_WITH_PREFIX.items()
} | {
    "кгс": "kgf", "кГ": "kgf", "кГс": "kgf", "гс": "gf", "тс": "force_metric_ton", "tf": "force_metric_ton",
    "т": "tonne", "К": "K", "ат": "at", "ата": "at", "атм": "atm", "ч": "hour", "час": "hour", "мин": "minute",
    "сек": "s", "сут": "day", "об": "turn", "rev": "turn", "град": "degree", "га": "hectare",
    "Нм": "N*m", "кНм": "kN*m", "Nm": "N*m", "kNm": "kN*m", "MNm": "MN*m", "Nmm": "N*mm", "kNcm": "kN*cm",
    "Ncm": "N*cm", "psf": "lbf/ft^2", "ksf": "kip/ft^2", "mph": "mile/hour", "mil": "thou", "mils": "thou",
    "лс": "metric_horsepower", "PS": "metric_horsepower", "gpm": "gallon/minute",
    # pint has these in the Gaussian system, where they do not convert to SI.
    "G": "10^-4*T", "gauss": "10^-4*T", "Гс": "10^-4*T", "kilogauss": "10^-1*T", "Mx": "10^-8*Wb",
    "%": "percent", "‰": "permille", "°": "degree", "′": "arcminute", "″": "arcsecond",
    "°C": "degC", "°С": "degC", "℃": "degC", "°F": "degF", "℉": "degF", "°K": "K", "°К": "K", "°R": "degR",
}  # fmt: skip

# pint reads these, but as something that their writers seldom mean.
MISLEADING = {
    "kG": "write `kgf` for the kilogram-force, or `kilogauss`",
    "mPA": "write `MPa` or `mPa`",
    "Oe": "write A/m: 1 Oe is 79.577 A/m",
    "Kg": "write `kg` or `kgf`",
    "KN": "write `kN`",
    "kgm": "write `kgf*m` or `kg*m`",
    "ton": "write `tonne`, `short_ton`, `long_ton`, or `tf` for the tonne-force",
    "tons": "write `tonne`, `short_ton`, `long_ton`, or `tf` for the tonne-force",
    "pi": "put pi in the expression, not in the unit",
    "π": "put pi in the expression, not in the unit",
    "e": "give the exponent its digits, or write `elementary_charge`",
}

_CYRILLIC, _LATIN = "АВЕКМНОРСТХаеорсухкм", "ABEKMHOPCTXaeopcyxkm"
_TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)


def pint_name(name: str) -> str:
    name = name.replace(" ", "")
    if name in _SPELLINGS:
        return _SPELLINGS[name]
    if name.isascii():
        return name
    # Letters from the wrong keyboard: `МPa` with a Cyrillic М, `кгc` with a Latin c.
    latin = name.translate(_TO_LATIN)
    if latin.isascii():
        return _SPELLINGS.get(latin, latin)
    return _SPELLINGS.get(name.translate(_TO_CYRILLIC), name)
