import math

import pytest
from scipy.integrate import quad

from slipstick import load_derivation

tube = load_derivation("tube")


def over_disc(diameter, power):
    """The integral of y**power over a disc, by horizontal strips where the derivation uses rings."""
    radius = diameter / 2
    return quad(lambda y: y**power * 2 * math.sqrt(radius**2 - y**2), -radius, radius, epsabs=0)[0]


@pytest.mark.parametrize(("result", "power"), [("area", 0), ("inertia", 2)])
def test_section_matches_quadrature_over_strips(result, power):
    expected = over_disc(0.05, power) - over_disc(0.03, power)
    assert tube.function(result)(D=0.05, d=0.03) == pytest.approx(expected, rel=1e-7)


def test_thin_wall_has_the_inertia_of_a_hoop():
    radius, wall = 1.0, 1e-4  # a hoop: J = π·r³·t
    inertia = tube.function("inertia")(D=2 * radius + wall, d=2 * radius - wall)
    assert inertia == pytest.approx(math.pi * radius**3 * wall, rel=1e-7)
