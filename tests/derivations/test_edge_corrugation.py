"""The derivation uses energy. These tests integrate the curved bar's own kinematics instead."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from slipstick import load_derivation

model = load_derivation("edge_corrugation")
P, R, E, WIDTH, WALL = 40.0, 0.02, 2.1e11, 0.012, 0.001
J = quad(lambda y: WIDTH * y**2, -WALL / 2, WALL / 2)[0]
KNOWN = {"P": P, "r": R, "E": E, "J": J, "b": WIDTH, "delta": WALL}


def value(result, **more):
    known = KNOWN | more
    return model.function(result)(**{name: known[name] for name in model.results[result]})


def free_end(force, moment):
    """The turn and travel of the end at (R, 0), of a half ring clamped at (-R, 0) and loaded along y."""

    def rates(angle, state):
        turn, _ = state
        bending = force * (R - R * np.cos(angle)) - moment
        step_x = -R * np.sin(angle)
        return [-bending / (E * J) * R, turn * step_x]

    return solve_ivp(rates, (np.pi, 0), [0, 0], rtol=1e-11, atol=1e-16).y[:, -1]


HOLDING = brentq(lambda moment: free_end(P, moment)[0], 0, 10 * P * R)
STROKE = free_end(P, HOLDING)[1]
STRESS = abs(P * 2 * R - HOLDING) * (WALL / 2) / J  # statics at the weld, and Navier's formula


def test_each_load_alone():
    assert [value("force_turn"), value("force_travel")] == pytest.approx(free_end(P, 0), rel=1e-8)
    assert [value("moment_turn", M_1=0.3), value("moment_travel", M_1=0.3)] == pytest.approx(
        -free_end(0, 0.3), rel=1e-8
    )


def test_end_moment_and_stroke_match_shooting():
    assert value("end_moment") == pytest.approx(HOLDING, rel=1e-8)
    assert value("stroke") == pytest.approx(STROKE, rel=1e-8)


def test_moment_is_antisymmetric_and_largest_at_the_ends():
    moments = value("moment", theta=np.linspace(0, np.pi, 9))
    assert moments == pytest.approx(-moments[::-1], abs=1e-12)
    assert (moments.argmin(), moments.argmax()) == (0, 8)
    assert moments[0] == pytest.approx(-HOLDING)


def test_section_matches_quadrature():
    assert value("inertia") / J == pytest.approx(1)
    assert value("section_modulus") * (WALL / 2) / J == pytest.approx(1)


def test_stress_stroke_and_force_all_describe_the_shot_solution():
    assert value("stress_from_force") == pytest.approx(STRESS)
    assert value("weld_stress", D_y=STROKE) == pytest.approx(STRESS)
    assert value("allowed_stroke", sigma=STRESS) == pytest.approx(STROKE)
    assert value("allowed_force", sigma=STRESS) == pytest.approx(P)
