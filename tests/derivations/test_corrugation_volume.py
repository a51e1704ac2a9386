"""The independent route is a chain of short straight links, measured by the shoelace formula."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from slipstick import load_derivation

model = load_derivation("corrugation_volume")
LENGTH, LINKS, STEP = 2.0, 4000, 1e-3


def chain(theta):
    """The joints of a wall that turns evenly through all but 2·theta of a full turn."""
    headings = (np.arange(LINKS) + 0.5) / LINKS * 2 * (np.pi - theta)
    return np.concatenate([[0], np.cumsum(np.exp(1j * headings))]) * LENGTH / LINKS


def area(theta):
    joints = chain(theta)
    return np.sum((joints[:-1].conj() * joints[1:]).imag) / 2


def growth(theta):
    return (area(theta + STEP) - area(theta - STEP)) / (2 * STEP)


def value(result, theta):
    return model.function(result)(l=LENGTH, theta=theta)


@pytest.mark.parametrize("theta", [0.1, 1.0, 2.5])
def test_section_and_its_derivatives_match_the_chain(theta):
    assert value("gap", theta) == pytest.approx(abs(chain(theta)[-1]), rel=1e-5)
    assert value("volume", theta) == pytest.approx(area(theta), rel=1e-5)
    assert value("first_derivative", theta) == pytest.approx(growth(theta), rel=1e-4)
    second = (growth(theta + STEP) - growth(theta - STEP)) / (2 * STEP)
    assert value("second_derivative", theta) == pytest.approx(second, rel=1e-4)


def test_closed_ring_is_a_circle():
    radius = LENGTH / (2 * np.pi)
    assert [value(name, 0) for name in ("radius", "sector", "triangle")] == pytest.approx(
        [radius, np.pi * radius**2, 0]
    )


def test_maximum_solves_didos_problem():
    # The most that a wall of given length encloses against a straight line is a half circle.
    assert model.function("fullest_angle")() == pytest.approx(np.pi / 2)
    assert model.function("largest_volume")(l=LENGTH) == pytest.approx(LENGTH**2 / (2 * np.pi))


def test_inflection_is_where_the_chain_grows_fastest():
    fastest = minimize_scalar(lambda theta: -growth(theta), bounds=(0.1, 1.5), method="bounded").x
    assert model.function("inflection_angle")() == pytest.approx(fastest, abs=1e-4)
    angle, error = model.estimate("inflection_angle")
    assert value("second_derivative", angle - error) > 0 > value("second_derivative", angle + error)
