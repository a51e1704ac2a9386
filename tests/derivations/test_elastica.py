"""The elastica's closed forms against a direct integration of the strut's equation."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import eigvalsh_tridiagonal

import slipstick

E, I, L, H = 7e10, 3e-12, 0.4, 2e-3
VALUES = {"E": E, "I": I, "L": L, "h": H}


@pytest.fixture(scope="module")
def value():
    model = slipstick.load_derivation("elastica")

    def evaluate(name, **more):
        known = VALUES | more
        return model.function(name)(**{argument: known[argument] for argument in model.results[name]})

    return evaluate


def integrated(load, end_slope):
    """Slope, y and z from EI ζ′ = −F y, y′ = sin ζ, z′ = cos ζ, written here without the derivation."""

    def rates(_, state):
        return [-load * state[1] / (E * I), math.sin(state[0]), math.cos(state[0])]

    return solve_ivp(rates, (0, L), [end_slope, 0, 0], "DOP853", rtol=1e-12, atol=1e-14, dense_output=True).sol


def test_inertia_is_the_sum_over_thin_layers(value):
    layers = (np.arange(2000) + 0.5) / 2000 * H - H / 2
    assert value("inertia", b=0.01) == pytest.approx(np.sum(0.01 * H / 2000 * layers**2), rel=1e-6, abs=0)


def test_euler_load_is_the_least_eigenvalue_of_finite_differences(value):
    cells = 2000
    least = eigvalsh_tridiagonal(np.full(cells - 1, 2.0), np.full(cells - 2, -1.0))[0]
    assert value("euler_load") == pytest.approx(E * I * least * (cells / L) ** 2, rel=1e-6)


@pytest.mark.parametrize("degrees", [2, 40, 90, 150])
def test_load_chord_deflection_and_stress_match_the_integrated_strut(value, degrees):
    m = math.sin(math.radians(degrees) / 2)
    load = value("load", m=m)
    shape = integrated(load, math.radians(degrees))
    assert shape(L)[1] == pytest.approx(0, abs=1e-10)
    assert np.all(shape(np.linspace(0, L, 50)[1:-1])[1] > 0)  # the first mode
    assert value("chord", m=m) == pytest.approx(shape(L)[2], abs=1e-10)
    assert value("travel_ratio", m=m) == pytest.approx(1 - shape(L)[2] / L, abs=1e-9)
    assert value("max_deflection", m=m, k=value("load_parameter", m=m)) == pytest.approx(shape(L / 2)[1])
    assert value("max_stress", m=m) == pytest.approx(load * shape(L / 2)[1] * H / (2 * I))


def test_the_whole_shape_matches_the_integrated_strut(value):
    m, psi = 0.6, np.linspace(-math.pi / 2, math.pi / 2, 9)
    at = {"m": m, "psi": psi, "k": value("load_parameter", m=m)}
    _, y, z = integrated(value("load", m=m), 2 * math.asin(m))(value("arc", **at))
    assert value("deflection", **at) == pytest.approx(y, abs=1e-10)
    assert value("advance", **at) == pytest.approx(z, abs=1e-10)


def test_the_load_starts_from_eulers_as_the_square_of_the_slope(value):
    # K(m²) = π/2·(1 + m²/4 + ...) and m ≈ ζ₀/2, so F/F_cr = 1 + ζ₀²/8.
    slope = 1e-2
    assert value("load_ratio", m=math.sin(slope / 2)) - 1 == pytest.approx(slope**2 / 8, rel=1e-4)
