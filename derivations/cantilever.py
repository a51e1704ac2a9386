"""Elastic line of a cantilever under a uniform load, a force or a moment.

The beam is straight, of constant section, and clamped at x = 0; its slopes are small. Loads and deflections are
positive downward, and a moment is positive when it bends the beam down. The force and the moment act at any station
a, so the line under several loads is the sum of these results. They hold for x from 0 to the free end.
"""

from sympy import Expr, Piecewise, diff, factor, integrate

from slipstick import Derivation

model = Derivation(__doc__)
q = model.symbol("q", "N/m", "load on each unit of length", domain="real")
F = model.symbol("F", "N", "force at the station a", domain="real")
M = model.symbol("M", "N*m", "moment at the station a", domain="real")
E = model.symbol("E", "Pa", "Young's modulus")
J = model.symbol("J", "m^4", "second moment of the section")
L = model.symbol("L", "m", "length")
a = model.symbol("a", "m", "station of the force or the moment")
x = model.symbol("x", "m", "distance from the clamp", domain="nonnegative")
s = model.symbol("s", "m", "station of a piece of the load", domain="nonnegative")

model.premise("The bending moment at x is the moment of the loads beyond x")
model.premise("The curvature follows it, E·J·y″ = M(x), and the clamp holds y = y′ = 0")


def elastic_line(bending_moment: Expr) -> Expr:
    """Integrate the curvature twice from the clamp."""
    slope = integrate(bending_moment / (E * J), (x, 0, x))
    return factor(integrate(slope, (x, 0, x)))


def straight_beyond(line: Expr) -> Expr:
    """Past the load nothing bends the beam, so it follows its tangent at a."""
    tangent = line.subs(x, a) + diff(line, x).subs(x, a) * (x - a)
    return Piecewise((line, x <= a), (factor(tangent), True))


spread = model.result(
    "uniform_load_moment", "N*m", "Sum the moments of the load beyond x", factor(integrate(q * (s - x), (s, x, L)))
)
model.result("uniform_load", "m", "Integrate twice", elastic_line(spread))

levered = F * (a - x)
model.result("force_moment", "N*m", "A force bends only the part before it", Piecewise((levered, x <= a), (0, True)))
model.result("force", "m", "Integrate twice, and go on straight past a", straight_beyond(elastic_line(levered)))

model.result("moment", "m", "A moment bends the part before it evenly", straight_beyond(elastic_line(M)))
