"""Section of a round tube.

The section is a ring between two concentric circles, bent about a diameter.
"""

from sympy import factor, integrate, pi, sin

from slipstick import Derivation

model = Derivation(__doc__)
D = model.symbol("D", "m", "outer diameter")
d = model.symbol("d", "m", "bore", domain="nonnegative")
r = model.symbol("r", "m", "distance from the axis")
phi = model.symbol("phi", "rad", "angle from the neutral axis", domain="real")

height = model.premise("A fibre's height above the neutral axis", r * sin(phi), name="y")
ring = model.step("Sum y² round a thin ring of radius r", integrate(height**2 * r, (phi, 0, 2 * pi)), name="dJ")

model.result("area", "m^2", "Sum the rings' areas over the wall", factor(integrate(2 * pi * r, (r, d / 2, D / 2))))
model.result("inertia", "m^4", "Sum the rings over the wall", integrate(ring, (r, d / 2, D / 2)).together())
