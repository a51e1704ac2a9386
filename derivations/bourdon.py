"""A Bourdon tube whose section may vary along it: the travel, stiffness and blocking force of its tip.

The axis is a circular arc, held at the root. The angle ω runs from the free tip to the root, at ω = γ. Each section
answers as in `bourdon_section`, whatever its neighbours do. Moments are positive where they open the tube; travel
is positive outwards along the radius, and back towards the tube along the tangent.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import quad
from sympy import Integral, Matrix, cos, factor, integrate, lambdify, sin, sqrt

from slipstick import Derivation, Estimate, NotConverged, SlipstickError

from . import bourdon_section as local
from ._bourdon_arcs import Section, two_arcs

model = Derivation(__doc__)
E = model.symbol("E", "Pa", "Young's modulus")
nu = model.symbol("nu", "1", "Poisson's ratio", domain="nonnegative")
R = model.symbol("R", "m", "radius of the tube's axis")
gamma = model.symbol("gamma", "rad", "angle that the tube spans")
omega = model.symbol("omega", "rad", "angle from the free tip", domain="real")
r = model.symbol("r", "m", "reduced radius of the section", of=omega)
h = model.symbol("h", "m", "wall thickness", of=omega)
m = model.symbol("m", "1", "the section's parameter of the change of curvature", domain="real", of=omega)
lam = model.symbol("lambda", "1", "the section's pressure parameter", of=omega)
d = model.symbol("d", "1/(m*Pa)", "opening: the curvature that the section loses per unit pressure", "real", omega)
B = model.symbol("B", "N*m^2", "bending stiffness of the section", of=omega)
model.symbol("wall", "m", "wall thickness, where it is constant")
for end in ("tip", "root"):
    model.symbol(f"a_{end}", "m", f"half-width of the mid-line at the {end}")
    model.symbol(f"b_{end}", "m", f"half-height of the mid-line's centre at the {end}")
    model.symbol(f"e_{end}", "m", f"radius of the mid-line's ends at the {end}")
model.symbol("parts", "1", "number of equal parts of constant section", domain="count")

# The tip lies on the x axis and the tube runs anticlockwise from it, so an opening moment is anticlockwise.
axis = Matrix([R * cos(omega), R * sin(omega)])
lever = axis.subs(omega, 0) - axis
tangential_moment = model.premise(
    "A unit force on the tip, along the tangent, bends the section at ω by",
    factor(lever.row_join(Matrix([0, 1])).det()),
    name="M_t",
)
radial_moment = model.premise("and one along the radius by", lever.row_join(Matrix([1, 0])).det(), name="M_r")


def mohr(curvature: Any, unit_moment: Any) -> Any:
    return Integral(curvature * unit_moment * R, (omega, 0, gamma))


model.premise("Mohr's integral: the travel along a unit force is its moment times the curvature lost, summed over ds.")
along = model.step("Travel per unit pressure along the tangent", mohr(d, tangential_moment), name="k_t")
across = model.step("and along the radius", mohr(d, radial_moment), name="k_r")

curvature_change = local.in_parameters[local.d_kappa]
pressure = local.in_parameters[local.q]
at_omega = {local.r: r, local.h: h, local.m: m, local.lam: lam, local.c: local.c_value}
opening = model.step(
    "The definitions of m and λ give each section's opening",
    (-curvature_change / pressure).subs(at_omega),
    name="d",
)
constant, varying = (-opening * R**2).as_independent(omega)
integrals = [Integral(varying * part.function / (d * R**2), *part.limits) for part in (along, across)]
model.result(
    "sensitivity",
    "m/Pa",
    "The whole travel per unit pressure, with the constants taken out and the common sign squared away",
    constant * sqrt(sum(integral**2 for integral in integrals)),
)

compliance = model.step(
    "A tangential force bends each section by its moment over B, so it moves the tip by",
    mohr(tangential_moment / B, tangential_moment),
    name="C_t",
)
model.step("The force that blocks the tangential travel alone", along / compliance, name="Q")

# Numbers

TOLERANCE = 1e-7
_arguments = [omega, R, d, B]
_along, _across, _compliance = (lambdify(_arguments, part.function, "math") for part in (along, across, compliance))
_summed_kernels = lambdify([omega, R], [integrate(part.function / d, omega) for part in (along, across)], "numpy")

Profile = Callable[[float], Section]  # the section at a fraction of the way from the tip (0) to the root (1)


class Tip(NamedTuple):
    travel: Estimate  # m/Pa
    tangential_travel: Estimate  # m/Pa
    radial_travel: Estimate  # m/Pa
    stiffness: Estimate  # N/m, to a tangential force
    blocking_force: Estimate  # N/Pa, tangential


def taper(tip: tuple[float, float, float], root: tuple[float, float, float], wall: float) -> Profile:
    """Sections of two arcs per quarter whose (a, b, e) change linearly from the tip to the root."""
    for a, b, e in (tip, root):  # no integration point falls on an end
        two_arcs(a, b, e, wall)

    def section(fraction: float) -> Section:
        a, b, e = (first + fraction * (last - first) for first, last in zip(tip, root, strict=True))
        return two_arcs(a, b, e, wall)

    return section


def solve_tube(sections: Section | Profile, R: float, gamma: float, E: float, nu: float) -> Tip:
    """The tip's travel, stiffness and blocking force, for one section throughout or for a profile of them."""
    response = _responses(sections, R, gamma, E, nu)

    def summed(integrand: Callable[..., float]) -> Estimate:
        def value(angle: float) -> float:
            opening, stiffness = response(angle)
            return integrand(angle, R, opening.value, stiffness.value)

        def section_error(angle: float) -> float:
            opening, stiffness = response(angle)
            worst = integrand(angle, R, opening.value + opening.error, stiffness.value - stiffness.error)
            return abs(worst - value(angle))

        # The sections' own error is also the floor for an integral that cancels, as the radial one does at 360°.
        floor = quad(section_error, 0, gamma, epsabs=0, epsrel=0.5, limit=1, full_output=True)[0]
        total, error, _, *trouble = quad(value, 0, gamma, epsabs=floor, epsrel=TOLERANCE, limit=60, full_output=True)
        if trouble:
            raise NotConverged("the integral along the tube does not settle: its section changes too abruptly")
        return Estimate(total, error + floor)

    k_t, k_r, C_t = summed(_along), summed(_across), summed(_compliance)
    stiffness = Estimate(1 / C_t.value, 1 / (C_t.value - C_t.error) - 1 / C_t.value)
    force_error = k_t.error * (stiffness.value + stiffness.error) + abs(k_t.value) * stiffness.error
    travel = Estimate(math.hypot(k_t.value, k_r.value), math.hypot(k_t.error, k_r.error))
    return Tip(travel, k_t, k_r, stiffness, Estimate(k_t.value * stiffness.value, force_error))


def travel_in_parts(
    sections: Section | Profile, R: float, gamma: float, E: float, nu: float, parts: int, sample: float = 0.5
) -> Estimate:
    """The travel per unit pressure of a tube built of equal parts, each of one section.

    `sample` says where in a part that section is taken: 0 at its tip end, 1 at its root end.
    """
    response = _responses(sections, R, gamma, E, nu)
    if not (1 <= parts <= 10_000 and parts == int(parts) and 0 <= sample <= 1):
        raise SlipstickError("`parts` must be a whole number from 1 to 10000, and `sample` must lie in 0 .. 1")
    joints, width = np.linspace(0, gamma, int(parts) + 1, retstep=True)
    openings, errors = np.transpose([response(start + sample * width).opening for start in joints[:-1]])
    weights = np.diff(_summed_kernels(joints, R))
    return Estimate(math.hypot(*weights @ openings), math.hypot(*abs(weights) @ errors))


def _responses(
    sections: Section | Profile, R: float, gamma: float, E: float, nu: float
) -> Callable[[float], local.Response]:
    if not 0 < gamma <= 40 * math.pi:
        raise SlipstickError(f"a tube cannot span {gamma:g} rad", "give the angle in radians, up to 20 turns")
    return lambda angle: local.respond(sections(angle / gamma) if callable(sections) else sections, R, E, nu)


@model.solver(travel="m/Pa", tangential_travel="m/Pa", radial_travel="m/Pa", stiffness="N/m", blocking_force="N/Pa")
def solve_taper(
    a_tip: float, b_tip: float, e_tip: float, a_root: float, b_root: float, e_root: float,
    wall: float, R: float, gamma: float, E: float, nu: float,
) -> dict[str, Estimate]:  # fmt: skip
    """For a tube whose section changes linearly from tip to root, solve each section by harmonic balance and sum
    Mohr's integrals by adaptive quadrature. The error is that of the sections plus that of the quadrature."""
    return solve_tube(taper((a_tip, b_tip, e_tip), (a_root, b_root, e_root), wall), R, gamma, E, nu)._asdict()


@model.solver(stepped_travel="m/Pa")
def solve_steps(
    a_tip: float, b_tip: float, e_tip: float, a_root: float, b_root: float, e_root: float,
    wall: float, R: float, gamma: float, E: float, nu: float, parts: int,
) -> dict[str, Estimate]:  # fmt: skip
    """Replace that tube by equal parts, each with the section of its tip end. This differs from the smooth tube in
    the first order of the parts' length."""
    sections = taper((a_tip, b_tip, e_tip), (a_root, b_root, e_root), wall)
    return {"stepped_travel": travel_in_parts(sections, R, gamma, E, nu, parts, sample=0)}
