"""Identities and their misprints, from textbook algebra and calculus."""

import pytest

from checking import checked, formula, refusal

REAL = {"domain": "real"}


@pytest.mark.parametrize(
    ("printed", "equals", "symbols"),
    [
        ("a^2 + 2*a*b + b^2", "(a + b)^2", {"a": "m", "b": "mm"}),
        ("sqrt(x^2)", "x", {"x": "1"}),
        ("2*sin(x)*cos(x)", "sin(2*x)", {"x": REAL}),
        ("L^3/3", "integrate(x^2, x, 0, L)", {"L": "m"}),
        ("n*(n + 1)/2", "sum(k, k, 1, n)", {"n": "1"}),
        ("sqrt(a)", "solve(x^2 - a, x)", {"a": "m^2", "x": "m"}),
        ("y + x*diff(y, x)", "diff(x*y, x)", {"x": "m", "y": {"unit": "m", "of": "x"}}),
        (
            "l + l*integrate(y, x, 0, l)",
            "l*(1 + integrate(y, x, 0, l))",
            {"l": "m", "x": "m", "y": {"unit": "1/m", "of": "x"}},
        ),
        ("cos(x)", "sin(x + 90 [deg])", {"x": REAL}),
        ("q*L^4/(8*E*J)", "cantilever.uniform_load(x=L)", {"q": "N/m", "L": "m", "E": "Pa", "J": "m^4"}),
    ],
)
def test_proved(printed, equals, symbols):
    result = formula(printed, equals, **symbols)
    assert (result.verdict, result.computed) == ("proved", None)


def test_agrees_where_no_proof_is_found():
    assert formula("tan(pi*(p - 1/2))", "t_ppf(p, 1)", p={"domain": "0 .. 1"}).verdict == "agrees"


@pytest.mark.parametrize(
    ("printed", "equals", "domain"),
    [
        ("sqrt(x^2)", "x", "real"),
        ("x*(1 + 1e-22)", "x", "positive"),
        ("3.14159265358979*x", "pi*x", "positive"),
        ("min(x, 5000)", "x", "positive"),
        ("piecewise(0, x == 7, x)", "x", "positive"),
        ("piecewise(1, x < 2, 0)", "piecewise(1, x <= 2, 0)", "positive"),
        ("x + exp(-1000*x)", "x", "positive"),
        ("asin(sin(x))", "x", "0 .. 2"),
        ("sqrt(-x)", "sqrt(x)", "positive"),
        ("x^3", "integrate(t^2, t, 0, x)", "positive"),
    ],
)
def test_refuted_with_a_counterexample(printed, equals, domain):
    result = formula(printed, equals, x={"domain": domain})
    assert (result.verdict, list(result.counterexample)) == ("refuted", ["x"])


@pytest.mark.parametrize(
    ("printed", "equals", "verdict"),
    [
        ("piecewise(0, 3.1 < x < 3.1001, x)", "x", "refuted"),
        ("piecewise(x, x < y, y)", "piecewise(x, x < 1.001*y, y)", "refuted"),
        ("max(x, 10^-9)", "x", "refuted"),
        ("sqrt((x - 10^7)^2)", "10^7 - x", "refuted"),
        ("1/(1 - x)", "sum(x^k, k, 0, inf)", "inconclusive"),
        ("1/(1 - x) - 1", "integrate(1/(t - 1)^2, t, 0, x)", "inconclusive"),
    ],
)
def test_a_formula_that_fails_in_a_small_part_of_its_domain_does_not_pass(printed, equals, verdict):
    assert formula(printed, equals, x="1", y="1").verdict == verdict


@pytest.mark.parametrize(
    ("printed", "equals"),
    [("gamma(x)", "integrate(t^(x - 1)*exp(-t), t, 0, inf)"), ("(1 - tanh(x))*exp(2*x)", "2/(1 + exp(-2*x))")],
)
def test_the_error_of_a_method_or_of_rounding_is_no_counterexample(printed, equals):
    assert formula(printed, equals, x="1").status == "pass"


def test_a_differential_equation_as_given():
    symbols = {"x": "1", "k": "1", "y": {"domain": "real", "of": "x"}}
    assert formula("-k^2*diff(y, x)", "diff(y, x, 3)", "diff(y, x, 2) == -k^2*y", **symbols).verdict == "proved"
    assert formula("y", "integrate(diff(y, x), x, 0, x)", "y(x=0) == 0", **symbols).status != "fail"


def test_a_formula_used_outside_its_given_is_not_excused():
    spec = checked("""
        symbols: {x: m, L: m}
        claims:
          part: {printed: L - x, equals: abs(L - x), given: x <= L}
          beyond: {printed: -3.0 m, from: "part(x=5 [m], L=2 [m])"}
    """)
    assert spec["beyond"].verdict == "mismatch"


def test_a_counterexample_can_be_tried_by_hand():
    result = formula("a^2 + b^2", "(a + b)^2", a="m", b="m")
    a, b = (float(result.counterexample[name].removesuffix(" m")) for name in "ab")
    assert f"gives {a**2 + b**2:.4g} m^2, not {(a + b) ** 2:.4g} m^2" in result.detail


def test_two_dimensions_are_shown():
    assert "gives N, not N*m" in formula("q*L/2", "q*L^2/2", q="N/m", L="m").detail


def test_given():
    assert formula("L - x", "abs(x - L)", x="m", L="m").verdict == "refuted"
    assert formula("L - x", "abs(x - L)", "x <= L", x="m", L="m").verdict == "proved"
    assert formula("0", "sin(x)", "x == 0", x="1").verdict == "proved"
    assert formula("2*x", "x + y", "x*y == x^2", x="1", y="1").verdict == "proved"
    assert formula("x", "-y", "x == -y", x="1", y="1").verdict == "inconclusive"
    assert formula("x", "2*x", "x < 0", x="1").verdict == "inconclusive"
    assert formula("sqrt(a)*sqrt(b)", "sqrt(a*b)", a=REAL, b=REAL).verdict == "inconclusive"


def test_a_name_with_a_value_is_still_a_symbol():
    spec = checked("inputs: {a: 2}\nclaims: {f: {printed: a + a, equals: a*a}}")
    assert spec["f"].verdict == "refuted"


def test_a_formula_is_not_compared_with_itself():
    assert "quoted" in refusal("symbols: {a: 1}\nclaims: {f: {printed: a*2, equals: (a * 2)}}").hint


def test_quoted_formulas():
    spec = checked("""
        inputs: {a: 2 m}
        claims:
          f: {printed: 3*a^2, quoted: a handbook, unit: m^2}
          g: {printed: a + a^2, quoted: a handbook}
          v: {printed: 12 m^2, from: f}
    """)
    assert [result.verdict for result in spec.results] == ["unverifiable", "refuted", "reproduced"]
    assert spec.claims[2].quoted == {"f": "a handbook"}


def test_what_follows_from_a_wrong_formula_inherits():
    spec = checked("""
        inputs: {r: 2}
        claims:
          area: {printed: pi*r, equals: "integrate(2*pi*s, s, 0, r)"}
          volume: {printed: pi*r^2, equals: area*r}
          carried: {printed: 6.283, from: area}
          right: {printed: 12.57, from: area}
    """)
    assert [(r.verdict, r.origin) for r in spec.results[1:]] == [("inherited", ["area"])] * 2 + [("reproduced", [])]


def test_a_formula_with_a_setting_can_be_used_elsewhere():
    spec = checked("""
        symbols: {k: 1, x: 1}
        claims:
          f: {printed: k*x, equals: x^2, given: k == x}
          g: {printed: 2*x, equals: f(k=2)}
    """)
    assert spec.status == "pass"


@pytest.mark.parametrize(
    ("statement", "given", "verdict"),
    [
        ("a < 3 [m]", None, "holds"),
        ("a == 200 [cm] and 0.1 + 0.2 == 0.3", None, "holds"),
        ("a < 2 [m]", None, "refuted"),
        ("a < 3", None, "refuted"),
        ("f < 0.2", None, "holds"),
        ("f <= 0.18", None, "holds"),
        ("f < 0.18", None, "refuted"),
        ("abs(f - 0.1537) > 1e-7", None, "refuted"),
        ("r < 2.52", None, "inconclusive"),
        ("r > 2.52", None, "inconclusive"),
        ("r > 2.6", None, "refuted"),
        ("x + 1/x >= 2", None, "holds"),
        ("x^2 > x", None, "refuted"),
        ("x^2 > x", "x > 1", "holds"),
        ("x < 1e6", None, "refuted"),
        ("sin(u) <= u + 0.001", None, "holds"),
        ("(x + 1)^2 == x^2 + 2*x + 1", None, "holds"),
        ("1 + exp(-x) > 1", None, "holds"),
        ("tanh(x) < 1", None, "inconclusive"),
        ("log(1 + x) <= x", None, "holds"),
        ("not 3.001 < x < 3.002", None, "refuted"),
        ("80 [degC] - 20 [degC] < 50 [degC]", None, "refuted"),
        ("1/(a - 2 [m]) > 0", None, "error"),
    ],
)
def test_statements(statement, given, verdict):
    spec = {
        "symbols": {"x": "1", "u": {"domain": "0 .. 3"}},
        "inputs": {"a": "2 m", "f": "0.1 .. 0.18", "r": "~2.5"},
        "claims": {"s": {"holds": statement} | ({"given": given} if given else {})},
    }
    assert checked(spec)["s"].verdict == verdict


def test_a_statement_true_only_of_a_wrong_value_inherits():
    spec = checked("claims: {sag: {printed: 31, from: 51}, fits: {holds: sag < 40}, other: {holds: sag < 20}}")
    assert [(r.verdict, r.origin) for r in spec.results[1:]] == [("inherited", ["sag"]), ("refuted", [])]
