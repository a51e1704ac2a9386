"""The tapered strut against the elastica, finite differences, collocation and a reference table."""

import math
from dataclasses import replace

import mpmath
import numpy as np
import pytest
import sympy
from scipy.integrate import solve_bvp
from scipy.linalg import eigvalsh_tridiagonal
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import slipstick
from slipstick import NotConverged, SlipstickError

STRIP = {"E": 2e11, "L": 0.08, "b": 0.01, "h": 0.8e-3}
E, L, B, H = STRIP.values()
INERTIA = B * H**3 / 12
EULER = math.pi**2 * E * INERTIA / L**2

# From a separate SciPy solution of the full equation, at a peak bending stress of 2000 MPa: beta, F_cr, k_z, k_F.
REFERENCE = [
    (1, 131.6, 0.0976, 1.0516),
    (2, 220.0, 0.1261, 1.0732),
    (3, 304.1, 0.1325, 1.0806),
    (4, 386.2, 0.1337, 1.0837),
    (5, 467.2, 0.1330, 1.0851),
    (6, 547.5, 0.1318, 1.0856),
]


@pytest.fixture(scope="module")
def model():
    return slipstick.load_derivation("tapered_strut")


@pytest.fixture(scope="module")
def struts(model):
    return model.module


def assert_within(estimate, exact):
    """The error estimate must cover the true error, and still be small."""
    assert abs(estimate.value - exact) <= estimate.error <= 1e-5 * abs(exact)


@pytest.mark.parametrize(("beta", "critical", "travel", "load"), REFERENCE)
def test_reference_table_to_its_digits(model, beta, critical, travel, load):
    assert round(model.estimate("critical_load", beta=beta, **STRIP).value, 1) == critical
    assert round(model.estimate("travel_ratio", beta=beta, sigma=2e9, **STRIP).value, 4) == travel
    assert round(model.estimate("load_ratio", beta=beta, sigma=2e9, **STRIP).value, 4) == load


def test_the_bessel_solution_satisfies_its_equation_and_its_conditions(model, struts):
    s, slope = struts.s, model.expression("linear_slope")
    # The equation is typed here, so that a fault in the derivation's own cannot hide.
    residual = ((struts.I_0 + struts.I_1 * s) * slope.diff(s)).diff(s) + struts.F / struts.E * slope
    assert sympy.simplify(sympy.expand_func(sympy.numer(sympy.together(residual)))) == 0
    assert sympy.simplify(slope.subs(s, 0)) == struts.zeta_0
    assert sympy.simplify(slope.diff(s).subs(s, 0)) == 0


@pytest.mark.parametrize("beta", [0.05, 0.5, 1 + 1e-8, 1 + 1e-6, 1.01, 6, 400])
def test_bessel_load_matches_shooting_and_forty_digit_arithmetic(model, struts, beta):
    bessel = model.estimate("critical_load", beta=beta, **STRIP)
    shot = struts.buckling_load(struts.strip(beta=beta, **STRIP))
    assert_within(shot, bessel.value)

    def determinant(load):
        pin = L * mpmath.sqrt(load / (E * INERTIA)) / abs(mpmath.mpf(beta) - 1)
        middle = pin * mpmath.sqrt(beta)
        return mpmath.besselj(1, pin) * mpmath.bessely(0, middle) - mpmath.bessely(1, pin) * mpmath.besselj(0, middle)

    with mpmath.workdps(40):
        assert_within(bessel, float(mpmath.findroot(determinant, (shot.value, shot.value * 1.001))))


def test_the_characteristic_changes_sign_at_the_critical_load(model):
    loads = 547.5 + np.array([-0.05, 0.05])  # the reference for beta = 6
    below, above = model.function("characteristic")(E=E, L=L, F=loads, I_0=INERTIA, I_1=10 * INERTIA / L)
    assert below * above < 0


@pytest.mark.parametrize("degrees", [0.01, 30, 90, 119])
def test_a_uniform_strut_is_the_elastica(struts, degrees):
    bent = struts.bend_to_slope(struts.strip(**STRIP), math.radians(degrees))
    m = math.sin(math.radians(degrees) / 2)
    first, second = ellipk(m**2), ellipe(m**2)
    assert_within(bent.critical_load, EULER)
    assert_within(bent.load, EULER * (2 * first / math.pi) ** 2)
    assert_within(bent.peak_stress, 2 * E * m * first * H / L)
    assert_within(bent.point(L / 2)["y"], m * L / first)
    assert bent.travel.value == pytest.approx(2 * L * (1 - second / first), abs=bent.travel.error + 1e-16)
    assert bent.peak_at.value == pytest.approx(L / 2, abs=bent.peak_at.error)


def test_a_stepped_strut_matches_its_closed_form(struts):
    # Sines on the two parts, joined in y and y′: k₁·cot(k₁a) + k₂·cot(k₂(L − a)) = 0.
    step = 0.2 * L

    def mismatch(load):
        soft, stiff = (math.sqrt(load / (E * inertia)) for inertia in (INERTIA, 8 * INERTIA))
        return soft / math.tan(soft * step) + stiff / math.tan(stiff * (L - step))

    def thickness(s):
        return H if s < step else 2 * H

    strut = struts.Strut(L, E, lambda s: B * thickness(s) ** 3 / 12, thickness, breaks=[step])
    bent = struts.bend_to_stress(strut, 1e9)
    assert_within(bent.critical_load, brentq(mismatch, EULER, 7.9 * EULER, xtol=1e-12))
    assert_within(bent.peak_stress, 1e9)
    assert bent.peak_at.value == pytest.approx(step)  # on the thin side of the step
    assert bent.shape(step).stress == pytest.approx(1e9)


def test_an_unsymmetric_strut_matches_finite_differences_and_collocation(struts):
    def thickness(s):
        return H * (1 + 0.8 * np.sin(2.4 * s / L))

    def inertia(s):
        return B * thickness(s) ** 3 / 12

    bent = struts.bend_to_slope(struts.Strut(L, E, inertia, thickness), 0.9)

    arcs = np.linspace(0, L, 2001)
    root = np.sqrt(E * inertia(arcs[1:-1])) / arcs[1]  # −EI y″ = F y, made symmetric
    assert bent.critical_load.value == pytest.approx(eigvalsh_tridiagonal(2 * root**2, -root[1:] * root[:-1])[0], 1e-6)

    def rates(t, state, load):  # in lengths of L and loads of EULER
        return np.array([-load[0] * EULER * L**2 * state[1] / (E * inertia(t * L)), np.sin(state[0]), np.cos(state[0])])

    t = np.linspace(0, 1, 50)
    guess = [0.9 * np.cos(np.pi * t), 0.25 * np.sin(np.pi * t), t]
    other = solve_bvp(rates, lambda a, b, _: [a[0] - 0.9, a[1], a[2], b[1]], t, guess, [5], tol=1e-9, max_nodes=20000)
    assert other.success
    _, y, z = L * other.sol(arcs / L)
    stress = other.p[0] * EULER * y * thickness(arcs) / (2 * inertia(arcs))
    assert_within(bent.load, other.p[0] * EULER)
    assert_within(bent.travel, L - z[-1])
    assert bent.peak_stress.value == pytest.approx(stress.max(), rel=1e-6)
    assert bent.peak_at.value == pytest.approx(arcs[stress.argmax()], abs=bent.peak_at.error)
    shape = bent.shape(arcs[::-1])
    assert shape.y[::-1] == pytest.approx(y, abs=1e-9)
    assert shape.z[::-1] == pytest.approx(z, abs=1e-9)


def test_the_stress_of_a_tapered_strip_peaks_away_from_midspan(model):
    at = {"beta": 6, "sigma": 2e9, **STRIP}
    peak_at = model.estimate("peak_at", **at).value
    stress = model.function("stress")(s=[0, peak_at, L / 2, L - peak_at, L], **at)
    assert stress[[0, 1, 3, 4]] == pytest.approx([0, 2e9, 2e9, 0], abs=1e3)  # the pins, and the limit on both sides
    assert stress[2] < 0.9 * 2e9


def test_the_load_ratio_at_a_slope_is_that_of_a_real_strip(model):
    at = {"beta": 4, "sigma": 2e9, **STRIP}
    slope = model.estimate("end_slope", **at).value
    assert round(model.estimate("load_ratio_at_slope", beta=4, zeta_0=slope).value, 4) == 1.0837  # the reference


def test_a_stress_that_is_never_reached_gives_no_number(model):
    # A uniform strip's stress is 2·E·m·K(m²)·h/L, which is 8.4 GPa when its pins meet.
    with pytest.raises(NotConverged, match="folds up"):
        model.estimate("travel_ratio", beta=1, sigma=2e10, **STRIP)


def test_a_step_left_out_of_breaks_gives_no_doubtful_stress(struts):
    strut = struts.Strut(L, E, lambda s: INERTIA * (1 if s < 0.3123 * L else 8), lambda s: H)
    with pytest.raises(SlipstickError, match=r"step at s = 0\.024984 m"):  # 0.3123 × 0.08 m
        struts.bend_to_slope(strut, 0.5)


def test_a_sharp_notch_left_out_of_breaks_gives_no_doubtful_stress(struts):
    strut = struts.Strut(L, E, lambda s: INERTIA * (1 + 20 * abs(s / L - 0.3123)), lambda s: H)
    with pytest.raises(NotConverged, match="breaks"):
        struts.bend_to_slope(strut, 0.5)
    assert struts.bend_to_slope(replace(strut, breaks=[0.3123 * L]), 0.5).peak_at.value == pytest.approx(0.3123 * L)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.strip(E, L, B, -H), "`h` must be positive"),
        (lambda m: m.strip(E, L, B, H, beta=math.nan), "`beta` must be positive"),
        (lambda m: m.Strut(L, E, INERTIA, H), "are functions"),
        (lambda m: m.Strut(L, E, abs, abs, breaks=[2 * L]), "between its pins"),
        (lambda m: m.buckling_load(m.Strut(L, E, lambda s: INERTIA * (0.5 - s / L), lambda s: H)), "all along it"),
        (lambda m: m.bend_to_slope(m.strip(**STRIP), 45), "rad"),
        (lambda m: m.bend_to_stress(m.strip(**STRIP), 0), "`stress` must be positive"),
        (lambda m: m.bend_to_slope(m.strip(**STRIP), 0.1).shape(2 * L), "between 0 and"),
    ],
)
def test_bad_input_is_named(struts, call, message):
    with pytest.raises(SlipstickError, match=message):
        call(struts)
