"""Half-ring edge corrugation, pulled open by a force at an end that cannot turn.

A strip of the corrugation is a thin half ring, welded at B and joined to the membrane at A. The angle theta runs from
A to B. The force P acts at A, square to the diameter AB, and the membrane keeps A from turning with a moment M_1.
A bending moment is positive in the sense that P gives it. Only bending stores energy, and the strip stays elastic.
"""

from sympy import cos, diff, integrate, pi

from slipstick import Derivation, solve_one

model = Derivation(__doc__)
P = model.symbol("P", "N", "force on the strip")
M_1 = model.symbol("M_1", "N*m", "moment that holds the end A", domain="real")
r = model.symbol("r", "m", "radius of the corrugation")
delta = model.symbol("delta", "m", "wall thickness")
b = model.symbol("b", "m", "width of the strip")
E = model.symbol("E", "Pa", "Young's modulus")
J = model.symbol("J", "m^4", "second moment of the strip's section")
theta = model.symbol("theta", "rad", "angle from the end A", domain="nonnegative")
y = model.symbol("y", "m", "distance from the middle of the wall", domain="real")
D_y = model.symbol("D_y", "m", "stroke: the travel of A along P")
sigma = model.symbol("sigma", "Pa", "bending stress allowed in the weld")

lever = model.premise("The lever of P about the section at theta", r * (1 - cos(theta)), name="x")
moment = model.premise("The bending moment there", P * lever - M_1, name="M")
energy = model.step("The energy of bending", integrate(moment**2 / (2 * E * J) * r, (theta, 0, pi)), name="U")

# Castigliano: a load's point moves, in the load's own sense, by the derivative of the energy.
travel = model.step("A travels along P by ∂U/∂P", diff(energy, P).expand(), name="u")
turn = model.step("A turns with M_1 by ∂U/∂M_1", diff(energy, M_1).expand(), name="psi")
model.result("force_travel", "m", "P alone moves A forward by", travel.subs(M_1, 0))
model.result("moment_travel", "m", "M_1 alone moves A back by", -travel.subs(P, 0))
model.result("force_turn", "rad", "P alone turns A against M_1 by", -turn.subs(M_1, 0))
model.result("moment_turn", "rad", "M_1 alone turns A by", turn.subs(P, 0))

end_moment = model.result("end_moment", "N*m", "A does not turn, which fixes M_1", solve_one(turn, M_1))
held = model.result("moment", "N*m", "The moment is then largest at the ends", moment.subs(M_1, end_moment).expand())
stroke = model.result("stroke", "m", "The stroke is the travel with that end moment", travel.subs(M_1, end_moment))

inertia = model.result(
    "inertia", "m^4", "The strip's section is a rectangle", integrate(b * y**2, (y, -delta / 2, delta / 2))
)
model.result("section_modulus", "m^3", "Its outer fibre is half a wall from the middle", inertia / (delta / 2))
stress = model.result("stress_from_force", "Pa", "The stress in the weld B", held.subs(theta, pi) * (delta / 2) / J)
weld_stress = model.result(
    "weld_stress", "Pa", "Put in the force that gives the stroke D_y", stress.subs(P, solve_one(stroke - D_y, P))
)
model.result("allowed_force", "N", "The force that brings the weld to sigma", solve_one(stress - sigma, P))
model.result("allowed_stroke", "m", "The stroke that brings the weld to sigma", solve_one(weld_stress - sigma, D_y))
