"""The Bourdon tube model.

The reference tubes are made up. Their values come from a separate harmonic-balance program with 32 harmonics,
which collocation confirmed to seven digits.
"""

import math
from itertools import pairwise

import numpy as np
import pytest
import sympy
from scipy.integrate import quad, solve_bvp

import slipstick
from slipstick import NotConverged, SlipstickError

MM, MPA = 1e-3, 1e6
WALL, R, GAMMA, E, NU = 0.4 * MM, 40 * MM, math.radians(270), 200_000 * MPA, 0.3
C = math.sqrt(12 * (1 - NU**2))
TUBE = {"R": R, "gamma": GAMMA, "E": E, "nu": NU}
ENDS = {  # (a, b, e) in mm, at the tip and at the root
    "A": ((8, 2, 2), (8, 2, 2)),
    "B": ((8, 2, 1), (8, 2, 1)),
    "C": ((8, 1, 2), (8, 1, 2)),
    "D": ((8, 1, 1), (6, 4, 4)),
    "E": ((8, 1, 2), (8, 2, 1)),
}


@pytest.fixture(scope="module")
def model():
    return slipstick.load_derivation("bourdon")


@pytest.fixture(scope="module")
def bourdon(model):
    return model.module


def profile(bourdon, name):
    tip, root = np.array(ENDS[name]) * MM
    return bourdon.taper(tip, root, WALL)


def g_and_J(section, opening, stiffness):
    """The dimensionless opening m/λ and stiffness."""
    r, h = section.radius, section.wall
    return -opening * E * h**2 / (C * r), stiffness / (E * h * r**3)


def circle(bourdon, H):
    """A round pipe with the bend parameter H = hR/r²."""
    r = 1.0
    return bourdon.two_arcs(r, r, r, H * r**2 / 100), 100.0


@pytest.mark.parametrize(
    ("name", "r", "g", "J"),
    [
        ("A", 5.819719, -0.9874638, 0.1742540),
        ("B", 5.516724, -1.7773126, 0.1041580),
        ("C", 5.890066, -0.6864683, 0.1642213),
    ],
)
def test_reference_sections(bourdon, name, r, g, J):
    section = profile(bourdon, name)(0)
    assert section.radius == pytest.approx(r * MM, rel=1e-6)
    assert g_and_J(section, *bourdon.local.balance(section, R, E, NU, 32)) == pytest.approx((g, J), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "travel", "force"),
    [
        ("A", 5.506516, 25.67921),
        ("B", 9.395043, 22.30751),
        ("C", 3.874310, 17.65225),
        ("D", 3.272761, 25.08775),
        ("E", 7.509237, 20.02230),
    ],
)
def test_reference_tubes(model, name, travel, force):
    sizes = {
        f"{size}_{end}": value * MM
        for end, values in zip(("tip", "root"), ENDS[name], strict=True)
        for size, value in zip("abe", values, strict=True)
    }
    for result, expected in (("travel", travel * MM / MPA), ("blocking_force", force / MPA)):
        value, error = model.estimate(result, wall=WALL, **sizes, **TUBE)
        assert value == pytest.approx(expected, rel=1e-5, abs=0)
        assert 0 < error < 1e-6 * value


def test_flat_oval_by_collocation(bourdon):
    """The equations, typed here from the theory of flexible shells, solved on the flat and the end arc together."""
    a, b = 8 * MM, 2 * MM
    r = (a - b + math.pi * b / 2) / (math.pi / 2)
    flat, end = (a - b) / r, b / r
    mu0 = C * r**2 / (R * WALL)

    def slopes(s, y, p):
        pieces = [(flat, 0 * s, flat * s, end), (end * math.pi / 2, s * math.pi / 2, None, None)]
        rows = []
        for (span, alpha, X, Y), (psi, psi_1, theta, theta_1, _) in zip(pieces, (y[:5], y[5:]), strict=True):
            if X is None:
                X, Y = flat + end * np.sin(alpha), end * np.cos(alpha)
            f0 = -X * np.cos(alpha) + Y * np.sin(alpha)
            psi_2 = mu0 * theta * np.cos(alpha) - p[0] * np.sin(alpha)
            rows += [
                span * row for row in (psi_1, psi_2, theta_1, -mu0 * psi * np.cos(alpha) - f0, psi * np.sin(alpha))
            ]
        return np.array(rows)

    def conditions(start, stop, p):  # the fifth unknown sums the moment, which is zero in free travel
        return np.array([start[0], start[2], start[4], *(stop[:5] - start[5:]), stop[6], stop[7], stop[9]])

    solution = solve_bvp(slopes, conditions, np.linspace(0, 1, 50), np.zeros((10, 50)), p=[0.0], tol=1e-9)
    assert solution.success
    opening, _ = bourdon.local.respond(bourdon.two_arcs(a, b, b, WALL), R, E, NU)
    assert abs(opening.value + solution.p[0] * C * r / (E * WALL**2)) <= opening.error


@pytest.mark.parametrize("sizes", [(8, 2, 2), (8, 2, 1), (8, 1, 2), (12, 0.6, 0.6), (5, 4.9, 4)])
@pytest.mark.parametrize("wall", [0.05 * MM, 0.8 * MM])
def test_error_estimate_covers_the_distance_to_many_more_harmonics(bourdon, sizes, wall):
    section = bourdon.two_arcs(*(size * MM for size in sizes), wall)
    finest = bourdon.local.balance(section, R, E, NU, 400)
    for estimate, value in zip(bourdon.local.respond(section, R, E, NU), finest, strict=True):
        assert abs(estimate.value - value) <= estimate.error


def test_a_circle_does_not_unbend(bourdon):
    """Pressure cannot add to a circle's area without stretching it."""
    tip = bourdon.solve_tube(bourdon.taper((5 * MM,) * 3, (4 * MM,) * 3, WALL), **TUBE)
    assert tip.travel.value <= tip.travel.error < 1e-12 * 5.5 * MM / MPA  # tube A's travel


@pytest.mark.parametrize(("H", "flexibility"), [(2, 1.167465), (1, 1.635219), (0.5, 3.128697), (0.1, 16.51773)])
def test_flexibility_of_a_pipe_bend(bourdon, H, flexibility):
    section, bend = circle(bourdon, H)
    _, stiffness = bourdon.local.respond(section, bend, E, NU)
    assert math.pi * E * section.wall / stiffness.value == pytest.approx(flexibility, rel=1e-6)


def test_a_tight_pipe_bend_has_the_flexibility_of_the_piping_codes(bourdon):
    """Their 1.65/H is the limit √(3(1 − ν²))/H for ν = 0.3."""
    section, bend = circle(bourdon, H=0.01)
    _, stiffness = bourdon.local.respond(section, bend, E, NU)
    product = 0.01 * math.pi * E * section.wall / stiffness.value
    assert product == pytest.approx(C / 2, rel=1e-5)
    assert round(product, 2) == 1.65


def test_a_nearly_straight_tube_has_the_stiffness_of_a_beam(bourdon):
    """E·I, with I of a thin flat oval: two flats and a ring."""
    a, b = 8 * MM, 2 * MM
    _, stiffness = bourdon.local.respond(bourdon.two_arcs(a, b, b, WALL), 1e4, E, NU)
    assert stiffness.value == pytest.approx(E * WALL * (4 * (a - b) * b**2 + math.pi * b**3), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "sample", "order", "travels"),
    [
        ("D", 0.5, 2, (3.278713, 3.274255, 3.273135, 3.272854)),
        ("D", 0, 1, (3.604438, 3.432516, 3.351248, 3.311672)),
        ("E", 0.5, 2, (7.505665, 7.508342, 7.509013, 7.509181)),
        ("E", 0, 1, (7.221489, 7.367644, 7.439039, 7.474291)),
    ],
)
def test_order_of_convergence_in_the_number_of_parts(bourdon, name, sample, order, travels):
    sections = profile(bourdon, name)
    found = [bourdon.travel_in_parts(sections, **TUBE, parts=n, sample=sample).value for n in (10, 20, 40, 80)]
    assert np.array(found) * MPA / MM == pytest.approx(travels, rel=1e-6)
    errors = abs(np.array(found) - bourdon.solve_tube(sections, **TUBE).travel.value)
    assert [math.log2(coarse / fine) for coarse, fine in pairwise(errors)] == pytest.approx([order] * 3, abs=0.06)


def test_order_of_convergence_in_the_number_of_harmonics(bourdon):
    """sin α0 has a kink, so its harmonics fall as n⁻², those of ψ as n⁻⁴, and the tail of the moment as N⁻⁵."""
    section = profile(bourdon, "A")(0)
    coarse, fine, finest = (bourdon.local.balance(section, R, E, NU, n)[1] for n in (16, 64, 256))
    assert math.log(abs((coarse - finest) / (fine - finest)), 4) == pytest.approx(5, abs=0.2)


@pytest.mark.parametrize("gamma", [0.5, GAMMA, 2 * math.pi, 20.0])
def test_uniform_tube_against_the_geometry_of_an_arc(bourdon, gamma):
    """An arc of fixed length whose curvature falls a little; and Castigliano's curved cantilever."""
    section = profile(bourdon, "A")(0)
    opening, bending = bourdon.local.respond(section, R, E, NU)

    def tip_position(curvature):  # as x + iy, with the root held
        return R * np.exp(1j * gamma) + np.exp(1j * gamma) * (np.exp(-1j * curvature * R * gamma) - 1) / curvature

    moved = (tip_position(1 / R - 1e-4) - tip_position(1 / R + 1e-4)) / 2e-4 * opening.value
    tip = bourdon.solve_tube(section, R, gamma, E, NU)
    assert abs(complex(tip.radial_travel.value, tip.tangential_travel.value) - moved) < 1e-7 * abs(moved)
    compliance = R**3 / bending.value * (3 * gamma / 2 - 2 * math.sin(gamma) + math.sin(2 * gamma) / 4)
    assert tip.stiffness.value == pytest.approx(1 / compliance, rel=1e-9)


def test_formula_for_the_travel_gives_the_solver_s_value(model, bourdon):
    formula = model.expression("sensitivity").subs({bourdon.R: R, bourdon.E: E, bourdon.nu: NU})
    sections = profile(bourdon, "D")

    def value(integral):
        integrand = sympy.lambdify([bourdon.omega, bourdon.r, bourdon.h, bourdon.m, bourdon.lam], integral.function)

        def at(omega):
            section = sections(omega / GAMMA)
            g, _ = g_and_J(section, *bourdon.local.balance(section, R, E, NU, 32))
            return integrand(omega, section.radius, WALL, g, 1)

        return quad(at, 0, GAMMA, epsabs=0)[0]

    travel = formula.subs({integral: value(integral) for integral in formula.atoms(sympy.Integral)})
    assert float(travel) * MPA / MM == pytest.approx(3.272761, rel=1e-5)


def test_any_arcs_and_a_step_along_the_tube(bourdon):
    """A flat oval cut into four arcs is the same section; and two halves are a tube of two parts."""
    whole, other = profile(bourdon, "A")(0), bourdon.two_arcs(8 * MM, 1 * MM, 2 * MM, 2 * WALL)
    cut = bourdon.Section([(length * k, turn * k) for length, turn in whole.arcs for k in (0.3, 0.7)], WALL)
    smooth = bourdon.solve_tube(lambda fraction: cut if fraction < 0.5 else other, **TUBE).travel
    stepped = bourdon.travel_in_parts(lambda fraction: whole if fraction < 0.5 else other, **TUBE, parts=2)
    assert abs(smooth.value - stepped.value) <= smooth.error + stepped.error


def test_wall_energy_against_the_plate_constants():
    """Equal stretch or bending both ways stores Eh·ε²/(1 − ν) and D(1 + ν)κ²; shear stores Gh·γ²/2."""
    wall = slipstick.load_derivation("bourdon_wall")
    material = {"E": E, "nu": NU, "h": WALL}
    D = E * WALL**3 / C**2
    stretching, bending = wall.function("stretching"), wall.function("bending")
    assert stretching(**material, eps_1=1, eps_2=1, shear=0) == pytest.approx(E * WALL / (1 - NU))
    assert stretching(**material, eps_1=0, eps_2=0, shear=1) == pytest.approx(E / (2 * (1 + NU)) * WALL / 2)
    assert bending(**material, kappa_1=1, kappa_2=1, tau=0) == pytest.approx(D * (1 + NU))
    assert bending(**material, kappa_1=0, kappa_2=0, tau=1) == pytest.approx(D * (1 - NU))


def test_too_few_harmonics_give_no_number(bourdon, monkeypatch):
    monkeypatch.setattr(bourdon.local, "HARMONICS", (2, 4, 8))
    with pytest.raises(NotConverged, match="harmonics"):
        bourdon.solve_tube(bourdon.two_arcs(9 * MM, 2 * MM, 2 * MM, WALL), **TUBE)


def test_a_profile_that_never_settles_gives_no_number(bourdon):
    one, other = profile(bourdon, "A")(0), profile(bourdon, "B")(0)
    with pytest.raises(NotConverged, match="abruptly"):
        bourdon.solve_tube(lambda fraction: one if math.sin(997 * fraction) > 0 else other, **TUBE)


@pytest.mark.parametrize(
    ("sizes", "change", "message"),
    [
        ((2, 8, 1, 0.4), {}, "no section"),
        ((8, 2, 0.1, 0.4), {}, "too thick"),
        ((8, 0.1, 2, 0.4), {}, "touch"),
        ((8, 2, 2, 0), {}, "positive"),
        ((8, 2, 2, 0.4), {"R": 1 * MM}, "coiled"),
        ((8, 2, 2, 0.4), {"gamma": 270}, "radians"),
        ((8, 2, 2, 0.4), {"nu": 3}, "no material"),
    ],
)
def test_impossible_tubes_are_refused(bourdon, sizes, change, message):
    with pytest.raises(SlipstickError, match=message):
        bourdon.solve_tube(bourdon.two_arcs(*(size * MM for size in sizes)), **TUBE | change)
