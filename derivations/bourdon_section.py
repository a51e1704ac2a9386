"""One section of a Bourdon tube: how pressure rounds it, and how that straightens the tube.

The tube is thin-walled, linearly elastic and coiled about an axis parallel to the section's major axis. The section
has two axes of symmetry, and deforms as if the whole tube were like it.

η is arc length over the reduced radius r, from the outer end of the minor axis. The tangent makes the angle α0 with
the major axis, and turns back by θ. X runs along the major axis and Y away from the coil's centre, both in units of
r. The change of curvature of the tube's axis is negative when the tube opens.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sympy import Integral, Symbol, cos, diff, euler_equations, lambdify, linear_eq_to_matrix, pi, sin, sqrt

from slipstick import Derivation, Estimate, NotConverged, SlipstickError, solve_one

from . import bourdon_wall as wall
from ._bourdon_arcs import Section, two_arcs

model = Derivation(__doc__)
E = model.symbol("E", "Pa", "Young's modulus")
nu = model.symbol("nu", "1", "Poisson's ratio", domain="nonnegative")
h = model.symbol("h", "m", "wall thickness")
R = model.symbol("R", "m", "radius of the tube's axis")
r = model.symbol("r", "m", "reduced radius: the mid-line's perimeter over 2π")
q = model.symbol("q", "Pa", "pressure inside the tube", domain="real")
d_kappa = model.symbol("d_kappa", "1/m", "change of curvature of the tube's axis", domain="real")
eta = model.symbol("eta", "1", "arc length round the section, over r", domain="real")
t = model.symbol("t", "1", "η under an integral", domain="real")
alpha0 = model.symbol("alpha0", "rad", "angle of the tangent before loading", domain="real", of=eta)
theta = model.symbol("theta", "rad", "α0 less the angle after loading", domain="real", of=eta)
psi = model.symbol("psi", "1", "stress function: the lengthwise force summed over η, scaled", domain="real", of=eta)
f0 = model.symbol("f0", "1", "area gained per unit of θ, over r²", domain="real", of=eta)
X = model.symbol("X", "1", "distance from the minor axis, over r", domain="real")
Y = model.symbol("Y", "1", "distance from the major axis, over r", domain="real")
c = model.symbol("c", "1", "short for √(12(1 − ν²))")
mu0 = model.symbol("mu0", "1", "curvature parameter")
m = model.symbol("m", "1", "parameter of the change of curvature", domain="real")
lam = model.symbol("lambda", "1", "pressure parameter", domain="real")
model.symbol("a", "m", "half-width of the mid-line")
model.symbol("b", "m", "half-height of the mid-line at its centre")
model.symbol("e", "m", "radius of the mid-line's ends")

# Geometry

slope_X = model.premise("The mid-line does not stretch, so its angle alone gives its shape", cos(alpha0), name="dX")
slope_Y = model.premise("Y falls to zero at the end of the major axis", -sin(alpha0), name="dY")
shift_X, shift_Y = (-theta * diff(slope, alpha0) for slope in (slope_X, slope_Y))
area_gain = model.step(
    "Turning the tangent back by a small θ changes the area ∮Y dX by r²∮f0·θ dη, after integration by parts",
    ((Y * shift_X - X * shift_Y) / theta).expand(),
    name="f0",
)
outline = {X: Integral(slope_X.subs(eta, t), (t, 0, eta)), Y: Integral(slope_Y.subs(eta, t), (t, pi / 2, eta))}
model.result("pressure_load", "1", "f0, with X and Y summed along the mid-line", area_gain.subs(outline))

strain_slope = model.premise(
    "Sections stay plane. A fibre stretches as the axis bends, and as it moves away from the coil's centre. Along η",
    d_kappa * r * slope_Y + r * shift_Y / R,
    name="d_eps",
)

# Energy

c_value = sqrt(12 * (1 - nu**2))
A = model.premise("The wall's stiffness along the tube", wall.stretch_stiffness, name="A")
D = model.premise(
    "Its stiffness in bending round the section, with c² = 12(1 − ν²)",
    wall.bend_stiffness.subs(nu, sqrt(1 - c**2 / 12)).cancel(),
    name="D",
)
scale = model.step(
    "Let the lengthwise force be dψ/dη over this scale, which makes ψ and θ alike", r / sqrt(A * D), "scale"
)
force_sum = psi / scale
energy = model.step(
    "Energy per unit length and unit η: bending round the section; stretching, as force times strain (by parts) less "
    "the complementary energy; and the work of the pressure",
    r * D * (theta.diff(eta) / r) ** 2 / 2
    - r * (force_sum * strain_slope + force_sum.diff(eta) ** 2 / (2 * A))
    - q * r**2 * f0 * theta,
    name="U",
)
scaled = (energy / (D / r)).expand()
parameters = {
    mu0: -scaled.coeff(psi * theta * cos(alpha0)),
    m: scaled.coeff(psi * sin(alpha0)),
    lam: -scaled.coeff(f0 * theta),
}
model.result("force_scale", "m/N", "ψ per unit of the lengthwise force summed over η", scale.subs(c, c_value))
model.result("curvature_parameter", "1", "Over D/r, three numbers are left: μ0", parameters[mu0].subs(c, c_value))
bending_parameter = model.result("bending_parameter", "1", "m", parameters[m].subs(c, c_value))
pressure_parameter = model.result("pressure_parameter", "1", "and λ", parameters[lam].subs(c, c_value))

# Equations

in_parameters = {size: solve_one(name - parameters[name], size) for size, name in ((R, mu0), (d_kappa, m), (q, lam))}
density = model.step("The energy in these three", scaled.subs(in_parameters).expand(), name="u")
compatibility, equilibrium = (equation.lhs for equation in euler_equations(density, [psi, theta], eta))
psi_2, theta_2 = psi.diff(eta, 2), theta.diff(eta, 2)
model.result("compatibility", "1", "It is stationary in ψ where ψ″ is", solve_one(compatibility, psi_2))
model.result("equilibrium", "1", "and in θ where θ″ is", solve_one(equilibrium, theta_2))
moment = model.step("The bending moment does work on the change of curvature. Per unit η", energy.diff(d_kappa), "dM")
model.premise("By symmetry ψ and θ vanish at η = 0, and dψ/dη and θ vanish at η = π/2.")

# Harmonic balance

TOLERANCE = 1e-7
HARMONICS = (8, 16, 32, 64, 128, 256, 512)
ROUNDING = 1e-13  # in m/λ, which is of order 1 for a working tube and 0 for a circle


def _numeric(arguments: list[Any], expression: Any) -> Any:
    return lambdify(arguments, expression, "numpy", dummify=True)


_curvatures = {psi_2: Symbol("psi_2"), theta_2: Symbol("theta_2")}
_operator, _load = linear_eq_to_matrix(
    [equation.subs(_curvatures) for equation in (compatibility, equilibrium)], [psi, theta, *_curvatures.values()]
)
_coefficients = _numeric([alpha0, mu0], _operator.tolist())
_unit_loads = _numeric([alpha0, X, Y], _load.subs(f0, area_gain).jacobian([m, lam]).tolist())
_moment_per_psi = _numeric([alpha0, E, nu, h, r], moment.diff(psi).subs(c, c_value))
_parameters = _numeric([E, nu, h, r, R, d_kappa, q], [parameters[name].subs(c, c_value) for name in (mu0, m, lam)])


class Response(NamedTuple):
    opening: Estimate  # loss of curvature per unit pressure with no moment, 1/(m·Pa)
    bending_stiffness: Estimate  # moment per unit change of curvature with no pressure, N·m²


def balance(section: Section, R: float, E: float, nu: float, harmonics: int) -> tuple[float, float]:
    """The opening and the bending stiffness from a fixed number of harmonics, with no estimate of their error."""
    quarter = section.quarter(4 * harmonics + 8)
    curvature, m_per_curvature, lambda_per_pressure = _parameters(E, nu, section.wall, section.radius, R, 1, 1)
    count = np.arange(1, harmonics + 1)
    orders = (2 * count - 1, 2 * count)  # the sines that meet the conditions on ψ, and on θ
    sines = [np.sin(np.outer(quarter.eta, order)) for order in orders]
    tests = [sine.T * quarter.weight for sine in sines]

    # Each equation's residual is made orthogonal to the sines of its own unknown.
    blocks = [
        [(test * row[j]) @ sines[j] - (test * row[j + 2]) @ sines[j] * orders[j] ** 2 for j in range(2)]
        for test, row in zip(tests, _coefficients(quarter.alpha0, curvature), strict=True)
    ]
    loads = [
        np.column_stack([(test * load).sum(axis=1) for load in row])
        for test, row in zip(tests, _unit_loads(quarter.alpha0, quarter.X, quarter.Y), strict=True)
    ]
    psi_amplitudes = np.linalg.solve(np.block(blocks), np.vstack(loads))[:harmonics]

    lever = _moment_per_psi(quarter.alpha0, E, nu, section.wall, section.radius)
    moment_per_m, moment_per_lambda = 4 * (tests[0] @ lever) @ psi_amplitudes
    stiffness = moment_per_m * m_per_curvature
    return float(moment_per_lambda * lambda_per_pressure / stiffness), float(stiffness)


@lru_cache(maxsize=1024)
def respond(section: Section, R: float, E: float, nu: float) -> Response:
    """The opening and the bending stiffness of a section, with as many harmonics as they need."""
    if not (0 < E < np.inf and -1 < nu <= 0.5):
        raise SlipstickError(f"no material has E = {E:g} and ν = {nu:g}", "it needs E > 0 and −1 < ν ≤ 0.5")
    if not section.half_height < R < np.inf:
        raise SlipstickError(f"a tube of this section cannot be coiled to R = {R:g}", "give sizes in metres")
    _, m_per_curvature, lambda_per_pressure = _parameters(E, nu, section.wall, section.radius, R, 1, 1)
    rounding = np.array([ROUNDING * lambda_per_pressure / m_per_curvature, 0])
    found = []
    for harmonics in HARMONICS:
        found.append(np.array(balance(section, R, E, nu, harmonics)))
        if len(found) >= 3:
            # A doubling gains about 2⁵. The change before the last one guards against agreement by chance.
            change = np.maximum(abs(found[-1] - found[-2]), abs(found[-2] - found[-3]) / 2**5)
            if np.all(change <= TOLERANCE * abs(found[-1]) + rounding):
                error = change + rounding + ROUNDING * abs(found[-1])
                return Response(*map(Estimate, found[-1].tolist(), error.tolist()))
    raise NotConverged(f"{HARMONICS[-1]} harmonics do not resolve this section: its wall is too thin for its coil")


@model.solver(opening="1/(m*Pa)", bending_stiffness="N*m^2")
def solve_section(a: float, b: float, e: float, h: float, R: float, E: float, nu: float) -> dict[str, Estimate]:
    """Expand ψ in odd sines and θ in even ones on a section of two arcs per quarter, and double their number until
    the answers settle. The stiffness is the moment per unit change of curvature; the opening is the curvature lost
    per unit pressure when there is no moment."""
    return respond(two_arcs(a, b, e, h), R, E, nu)._asdict()
