"""Strain energy of a thin elastic wall, per unit of its area.

Index 1 runs along a tube and index 2 round its section. Stretch is positive, and a positive change of curvature
stretches the side z > 0.
"""

from sympy import Eq, diff, factor, integrate, solve, symbols

from slipstick import Derivation, solve_one

model = Derivation(__doc__)
E = model.symbol("E", "Pa", "Young's modulus")
nu = model.symbol("nu", "1", "Poisson's ratio", domain="nonnegative")
h = model.symbol("h", "m", "wall thickness")
z = model.symbol("z", "m", "distance from the middle surface", domain="real")
eps_1 = model.symbol("eps_1", "1", "strain of the middle surface along the tube", domain="real")
eps_2 = model.symbol("eps_2", "1", "strain of the middle surface round the section", domain="real")
shear = model.symbol("shear", "1", "shear strain of the middle surface", domain="real")
kappa_1 = model.symbol("kappa_1", "1/m", "change of curvature along the tube", domain="real")
kappa_2 = model.symbol("kappa_2", "1/m", "change of curvature round the section", domain="real")
tau = model.symbol("tau", "1/m", "twist", domain="real")

e_1 = model.premise("Normals stay straight, so strain is linear through the wall", eps_1 + z * kappa_1, name="e_1")
e_2 = model.premise("The same holds round the section", eps_2 + z * kappa_2, name="e_2")
e_12 = model.premise("Twist shears both directions, so it counts twice", shear + 2 * z * tau, name="e_12")

s_1, s_2 = symbols("s_1 s_2")
stress = solve([Eq(e_1, (s_1 - nu * s_2) / E), Eq(e_2, (s_2 - nu * s_1) / E)], [s_1, s_2])
sigma_1 = model.premise("Hooke's law with no stress across the wall", factor(stress[s_1]), name="sigma_1")
sigma_2 = model.premise("and round the section", factor(stress[s_2]), name="sigma_2")
sigma_12 = model.premise("Hooke's law in shear", E / (2 * (1 + nu)) * e_12, name="sigma_12")

energy = integrate(((sigma_1 * e_1 + sigma_2 * e_2 + sigma_12 * e_12) / 2).expand(), (z, -h / 2, h / 2))
model.step("Sum half of stress times strain through the wall. Terms odd in z cancel, which leaves two separate parts.")

stretching = model.result(
    "stretching", "N/m", "The part from stretching", factor(energy.subs({kappa_1: 0, kappa_2: 0, tau: 0}))
)
bending = model.result("bending", "N/m", "The part from bending", factor(energy - stretching))

free_contraction = solve_one(diff(stretching, eps_2), eps_2)
stretch_stiffness = model.result(
    "stretch_stiffness",
    "N/m",
    "Force per unit strain along the tube, when the section is free to contract",
    factor(diff(stretching.subs(eps_2, free_contraction), eps_1, 2)),
)
bend_stiffness = model.result(
    "bend_stiffness", "N*m", "Moment per unit change of curvature round the section", factor(diff(bending, kappa_2, 2))
)
