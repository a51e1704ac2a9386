"""The signs, commands, functions, units and words that `scan` knows. What is not here is refused."""

from __future__ import annotations


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _kinds(table: dict[tuple[str, str], str]) -> dict[str, tuple[str, str]]:
    return {spelling: token for token, spellings in table.items() for spelling in spellings.split()}


SIGNS = _kinds({
    ("op", "+"): "+", ("op", "-"): "- − ‐ ‑ ‒ –", ("op", "*"): "* × · ⋅ ∙ • ∗ ✕", ("op", "/"): "/ ∕ ⁄",
    ("op", "÷"): "÷", ("op", "±"): "± +/-", ("op", ":"): ":", ("op", "!"): "!", ("op", "′"): "' ′", ("op", "|"): "|",
    ("op", "√"): "√", ("op", "∛"): "∛", ("relation", "="): "= ＝", ("relation", "≈"): "≈ ≃ ≅ ≊ ≐ ~= =~",
    ("mark", "%"): "%", ("mark", "°"): "° º ˚", ("mark", "°C"): "℃", ("mark", "°F"): "℉", ("letters", "Δ"): "∆",
    ("stop", "→"): "→ ⟶ ->", ("stop", "<"): "< > ≤ ≥ ⩽ ⩾ ≪ ≫ ≠ ≡ ∝ ~ ∼ ∈", ("stop", "—"): "—",
    ("stop", ";"): '; ? " “ ” ‘ ’ « » ⇒ ⇔ ⟹ ∴ # ✓ ✔ ` :=', ("stop", ","): ",", ("stop", "."): ".",
    **{("open", bracket): bracket for bracket in "(["}, **{("close", bracket): bracket for bracket in ")]"},
}) | {"= ~": ("relation", "≈")}  # fmt: skip

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "  # noqa: SIM905
        "omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
FUNCTIONS = {name: name for name in _words("sin cos tan cot sec csc sinh cosh tanh asin acos atan exp sqrt cbrt")} | {
    "tg": "tan", "ctg": "cot", "cosec": "csc", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan",
    "ln": "ln", "log": "log", "lg": "log10", "abs": "abs", "min": "min", "max": "max",
}  # fmt: skip

COMMANDS = (
    {prefix + name: ("letters", letter) for name, letter in GREEK.items() for prefix in ("", "var", "up")}
    | {name: ("letters", name) for name in FUNCTIONS if name != "sqrt"}
    | _kinds({
        ("op", "*"): "cdot times ast * cdotp texttimes", ("op", "÷"): "div", ("op", "±"): "pm", ("op", "′"): "prime",
        ("op", "|"): "vert lvert rvert", ("relation", "≈"): "approx simeq cong approxeq doteq thickapprox",
        ("mark", "%"): "%", ("mark", "°"): "degree textdegree", ("unknown", "∘"): "circ", ("unknown", "⋆"): "star",
        ("unknown", "…"): "dots ldots cdots", ("letters", "ℓ"): "ell", ("letters", "μ"): "textmu",
        ("letters", "Ω"): "ohm", ("open", "{"): "{", ("close", "}"): "}", ("open", "["): "lbrack",
        ("close", "]"): "rbrack", ("stop", "→"): "to rightarrow longrightarrow",
        ("stop", "<"): "le leq ge geq leqslant geqslant lt gt ll gg ne neq equiv propto sim in",
        ("stop", ";"): "Rightarrow Longrightarrow Leftrightarrow implies iff therefore checkmark hline intertext",
    })
)  # fmt: skip
IGNORED = _words(
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle scriptstyle limits nonumber "
    "notag ! $ / mathbf mathit boldsymbol bm pmb boxed cancel bcancel underline bf it small large Large emph xspace "
    "allowbreak strut"
)
UPRIGHT = _words("text textrm textnormal textup textit textbf textsf texttt mathrm mathsf mbox hbox operatorname pu")
ACCENTS = {
    "bar": "bar", "overline": "bar", "hat": "hat", "widehat": "hat", "tilde": "tilde", "widetilde": "tilde",
    "dot": "dot", "ddot": "ddot", "vec": "vec", "mathcal": "script", "mathscr": "script", "mathbb": "double",
}  # fmt: skip

# pint would take nearly any short word for a unit ("a", "as", "am", "us"), so a document's units come from this list.
_PREFIXED = {
    "m": "fpnμucdkm", "g": "nμkm", "s": "fpnμm", "N": "μmkMG", "Pa": "mhkMG", "J": "pnμmkMGT", "W": "nμumkMGT",
    "Wh": "mkMGT", "Hz": "kMGT", "V": "μumkM", "A": "pnμumk", "Ah": "m", "VA": "kM", "Ω": "μmkM", "F": "pnμum",
    "H": "nμum", "C": "pnμm", "T": "μm", "S": "μm", "Wb": "m", "L": "μmd", "l": "m", "mol": "nμmk", "rad": "m",
    "eV": "mkMGT", "cal": "kM", "bar": "m", "Nm": "kM", "ohm": "k", "bit": "kMG", "B": "kMGT",
}  # fmt: skip
_SPELT_OUT = _words(
    "second minute hour day week month year meter metre kilometer kilometre centimeter centimetre millimeter "
    "millimetre gram kilogram tonne liter litre newton joule watt kilowatt megawatt volt ampere ohm kelvin pascal "
    "mole degree radian mile yard pound ounce gallon byte bit kip lb hr sec"
)
UNITS = (
    frozenset(prefix + name for name, prefixes in _PREFIXED.items() for prefix in ("", *prefixes))
    | _SPELT_OUT
    | {name + "s" for name in _SPELT_OUT}
    | _words(
        "K h d y yr min t kgf gf tf lbf Nmm kNcm atm mmHg Torr torr psi ksi psf ksf ft feet foot in inch inches yd mi "
        "mph oz gal hp Btu BTU rpm rev deg hertz ha Å percent ppm KB KiB MiB GiB TiB bps kbps Mbps Gbps % ° °C °F °K"
    )
)
RESPELT = {"y": "year", "KB": "kB", "ohms": "ohm", "lbs": "lb", "кВтч": "kWh", "часа": "hour", "часов": "hour"}
RESPELT |= {"bps": "bit/s", "kbps": "kbit/s", "Mbps": "Mbit/s", "Gbps": "Gbit/s"}
ALSO_WORDS = _words("in A second с А В К г т")  # units only where no word follows
MULTIPLIERS = {"thousand": 3, "million": 6, "billion": 9, "trillion": 12, "тыс": 3, "млн": 6, "млрд": 9}

# Next to a formula, these words may be part of its arithmetic.
OPERATOR_WORDS = _words(
    "times plus minus by over divided multiplied mod modulo remainder rem squared cubed square cube root twice half "
    "third quarter double choose factorial dozen hundred negative logarithm sine cosine tangent base binary hex octal "
    "xor div на плюс минус умножить разделить корень квадрат остаток ост модулю половина"
)
SMALL_WORDS = _words("a A I an as at be by if in is it no of on or so to we and but for the then thus")
