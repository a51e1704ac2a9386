"""Volume that a round membrane displaces when it bulges and its rim moves.

The membrane is level at its centre and clamped at its rim. Its shape has one parameter z, above 1: z = 3 is a flat
plate under a small pressure, and a large z is a paraboloid, as of a stretched skin. Deflections are measured from the
rim, and are positive in the direction in which the rim moves.
"""

from sympy import diff, factor, integrate, pi, powsimp

from slipstick import Derivation, solve_one

model = Derivation(__doc__)
R = model.symbol("R", "m", "radius of the membrane")
w_0 = model.symbol("w_0", "m", "deflection of the centre")
z = model.symbol("z", "1", "shape parameter")
D_y = model.symbol("D_y", "m", "travel of the rim")
V = model.symbol("V", "m^3", "volume to be displaced")
rho = model.symbol("rho", "1", "distance from the centre, as a fraction of R")
C = model.symbol("C", "m", "size of the bulge", domain="real")

slope = model.premise(
    "The slope dw/dρ is a power law that vanishes at centre and rim", C * (rho**z - rho), name="w_rho"
)
primitive = C * sum(powsimp(integrate(term, rho)) for term in (slope / C).args)
bulge = model.step("Integrate from the rim, where w = 0", (primitive - primitive.subs(rho, 1)).collect(C), name="w")
size = model.step("The centre deflects by w_0", factor(solve_one(bulge.subs(rho, 0) - w_0, C)), name="C")
shape = model.result("shape", "m", "The deflected shape", bulge.subs(C, size))

ring = model.step("A thin ring's area, for each unit of ρ", diff(pi * (R * rho) ** 2, rho), name="dA")
swept = integrate((ring * bulge).expand(), (rho, 0, 1)).subs(C, size)
membrane = model.result("membrane", "m^3", "Sum the rings under the bulge", factor(swept))
rim = model.result("rim", "m^3", "The rim's travel moves every ring alike", integrate(ring * D_y, (rho, 0, 1)))
total = model.result("total", "m^3", "The two add", membrane + rim)
model.result("deflection", "m", "The deflection that displaces V", factor(solve_one(total - V, w_0)))
