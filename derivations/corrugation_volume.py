"""Volume inside an edge corrugation as it opens.

The corrugation's section is a slit ring whose wall keeps its length and stays a circular arc. The slit subtends
2·theta at the centre, from theta = 0 (closed) towards pi (flat), and a chord across it bounds the section. Volumes are
for a unit length of the corrugation, so they are areas.
"""

from scipy.optimize import brentq
from sympy import Interval, cos, count_ops, diff, factor, factor_list, integrate, lambdify, numer, pi, sin, solveset

from slipstick import Derivation, Estimate, solve_one

model = Derivation(__doc__)
l = model.symbol("l", "m", "length of the wall, round the section")
theta = model.symbol("theta", "rad", "half the angle of the slit", domain="nonnegative")
r = model.symbol("r", "m", "radius of the arc")
phi = model.symbol("phi", "rad", "angle from the middle of the slit", domain="real")

wall = (phi, theta, 2 * pi - theta)
length = model.premise("The wall keeps its length", factor(integrate(r, wall)), name="l")
radius = model.result("radius", "m", "So the radius grows as the slit opens", solve_one(length - l, r))
gap = model.result("gap", "m", "The chord across the slit", 2 * radius * sin(theta))

sector = model.result("sector", "m^2", "The sector under the wall", factor(integrate(r**2 / 2, wall).subs(r, radius)))
triangle = model.result("triangle", "m^2", "The triangle of chord and centre", gap * radius * cos(theta) / 2)
volume = model.result("volume", "m^2", "The two make up the section", sector + triangle)

slope = model.result(
    "first_derivative", "m^2", "dV/dθ", factor(diff(volume, theta).subs(sin(theta) ** 2, 1 - cos(theta) ** 2))
)
bend = model.result("second_derivative", "m^2", "d²V/dθ²", diff(diff(volume, theta), theta))

factors = [part for part, _ in factor_list(numer(slope.subs(l, 1)))[1]]
simple, other = sorted(factors, key=count_ops)
model.step("One factor of dV/dθ is zero at θ = π and has this derivative, so no zero before it", diff(other, theta))
(fullest,) = solveset(simple, theta, Interval.open(0, pi))
model.result("fullest_angle", "rad", "The other factor gives the only maximum", fullest)
model.result("largest_volume", "m^2", "The section is then a half circle", volume.subs(theta, fullest))


@model.solver(inflection_angle="rad")
def inflection() -> dict[str, Estimate]:
    """The volume grows fastest where d²V/dθ² changes sign, between the closed ring and the fullest one."""
    tolerance = 1e-12
    angle = brentq(lambdify(theta, bend.subs(l, 1), "math"), 0, float(fullest), xtol=tolerance)
    return {"inflection_angle": Estimate(angle, 2 * tolerance)}
