"""Uniform strut with pinned ends: Euler's load and the elastica.

The strut is straight when free, does not stretch, and stays elastic. Two forces F press its ends together along z.
The arc s runs from the left pin, and the strut bows towards positive y, so its slope zeta starts positive and falls.
The modulus m is the sine of half the end slope; SymPy's and SciPy's elliptic integrals take its square.
"""

from sympy import (
    Dummy,
    Expr,
    Function,
    Interval,
    Symbol,
    asin,
    cos,
    diff,
    dsolve,
    elliptic_e,
    elliptic_f,
    expand,
    expand_trig,
    factor,
    integrate,
    pi,
    sin,
    solveset,
    sqrt,
    trigsimp,
)

from slipstick import Derivation, solve_one

model = Derivation(__doc__)
E = model.symbol("E", "Pa", "Young's modulus")
I = model.symbol("I", "m^4", "moment of inertia of the section")
L = model.symbol("L", "m", "length along the strut")
b = model.symbol("b", "m", "width of a rectangular section")
h = model.symbol("h", "m", "thickness, in the plane of bending")
F = model.symbol("F", "N", "end load")
k = model.symbol("k", "1/m", "load parameter, sqrt(F/(E I))")
m = model.symbol("m", "1", "sine of half the end slope, below 1")
s = model.symbol("s", "m", "arc from the left pin", domain="nonnegative")
y = model.symbol("y", "m", "deflection", domain="real", of=s)
zeta = model.symbol("zeta", "rad", "slope", domain="real", of=s)
psi = model.symbol("psi", "rad", "phase: -pi/2 at the left pin, 0 at midspan", domain="real")

fibre = Dummy("fibre", real=True)
model.result("inertia", "m^4", "Sum the fibres of a rectangle", integrate(b * fibre**2, (fibre, -h / 2, h / 2)))

# The equation.
run = model.premise("The axis does not stretch, so along z it advances by", cos(zeta), name="dz/ds")
rise = model.premise("and along y by", sin(zeta), name="dy/ds")
curvature = model.result(
    "curvature", "1/m", "The curvature of a plane curve, z′y″ − y′z″", trigsimp(run * rise.diff(s) - rise * run.diff(s))
)
balance = model.premise("The bending moment and the load's moment add up to zero", E * I * curvature + F * y)
load_of_k = model.premise("Measure the load by k", k**2 * E * I, name="F")
bending = model.result(
    "bent_curvature", "1/m", "Solve for the curvature", solve_one(balance.subs(F, load_of_k), curvature)
)
pendulum = model.result(
    "curvature_rate", "1/m^2", "Differentiate along the arc: this is ζ″", bending.diff(s).subs(y.diff(s), rise)
)

# Euler's load.
bow = Function("bow")
small = dsolve(
    bow(s).diff(s, 2) - bending.subs(y, bow(s)), ics={bow(0): 0}, hint="nth_linear_constant_coeff_homogeneous"
)
mode = model.step("At small slopes the curvature is y″; from the left pin y goes as", small.rhs.subs(Symbol("C1"), 1))
angle = Dummy("angle", real=True)
first_zero = min(solveset(mode.subs(s, angle / k), angle, Interval.Lopen(0, 2 * pi)))
model.step("It first comes back to the right pin when", first_zero, name="k*L")
euler_load = model.result("euler_load", "N", "The least load that holds a bow", load_of_k.subs(k, first_zero / L))

# The first integral. With w = sin(ζ/2), every function of the slope is algebraic.
w = Dummy("w", real=True)


def in_half_sine(expression: Expr) -> Expr:
    return expand(expand_trig(expression.subs(angle, 2 * asin(w))))


work = in_half_sine(integrate(2 * pendulum.subs(zeta, angle), angle))
first_integral = factor(work - work.subs(w, m))
model.result(
    "curvature_squared",
    "1/m^2",
    "Multiply by 2ζ′ and integrate from the pin, which carries no moment and where sin(ζ/2) = m",
    first_integral.subs(w, sin(zeta / 2)),
)

# The substitution. Between the pins cos ψ is positive, and the curvature negative.
half_sine = model.step("Substitute", -m * sin(psi), name="sin(ζ/2)")
cosine = Dummy("cosine", positive=True)
squared = factor(expand(first_integral.subs(w, half_sine)).subs(sin(psi) ** 2, 1 - cosine**2))
turning = model.step("The curvature becomes", -sqrt(squared).subs(cosine, cos(psi)), name="dζ/ds")
arc_rate = model.step("and the arc grows by", diff(2 * asin(half_sine), psi) / turning, name="ds/dψ")
advance_rate = model.step(
    "of which along z", in_half_sine(run.subs(zeta, angle)).subs(w, half_sine) * arc_rate, "dz/dψ"
)


def from_left_pin(rate: Expr) -> Expr:
    """Integrate p/Δ + q·Δ, where Δ = sqrt(1 − m² sin²ψ): by definition these are Legendre's two integrals."""
    delta = Dummy("delta", positive=True)
    terms = expand(rate.subs(sin(psi) ** 2, (1 - delta**2) / m**2))
    integral = terms.coeff(delta, -1) * elliptic_f(psi, m**2) + terms.coeff(delta, 1) * elliptic_e(psi, m**2)
    return integral - integral.subs(psi, -pi / 2)


arc = model.result("arc", "m", "Integrate from the left pin", from_left_pin(arc_rate))
advance = model.result("advance", "m", "and likewise for z", from_left_pin(advance_rate))
deflection = model.result("deflection", "m", "The curvature gives y", solve_one(bending - turning, y))
model.result("max_deflection", "m", "It is greatest at midspan", deflection.subs(psi, 0))

# A strut of length L, bent to the modulus m.
k_of_m = model.result("load_parameter", "1/m", "Midspan is half way", solve_one(arc.subs(psi, 0) - L / 2, k))
load = model.result("load", "N", "The load that holds this shape", load_of_k.subs(k, k_of_m))
model.result("load_ratio", "1", "Its ratio to Euler's load", load / euler_load)
chord = model.result("chord", "m", "The distance between the pins", expand(advance.subs({psi: pi / 2, k: k_of_m})))
model.result("travel_ratio", "1", "The pins' approach, as a part of the length", expand(1 - chord / L))
stress = model.premise("Plane sections stay plane, so the outer fibre's bending stress is", -E * turning * h / 2, "σ")
model.result("max_stress", "Pa", "It too is greatest at midspan", stress.subs({psi: 0, k: k_of_m}))
