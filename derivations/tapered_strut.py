"""Pinned strut whose section varies along it.

Premises and signs are those of the elastica: the arc s runs from the left pin, and the strut bows towards positive y.
For small slopes and an inertia linear in s, the slope is a sum of Bessel functions. The full equation is solved
numerically for any section. The solvers' strip has one thickness h, and a width that grows linearly from b at the pins
to beta·b at midspan.
"""

import sys
from functools import lru_cache

from scipy.optimize import brentq
from sympy import Dummy, Function, Matrix, Symbol, cos, dsolve, expand, lambdify, sin, sqrt

from slipstick import Derivation, Estimate, NotConverged, SlipstickError, solve_one

from . import elastica
from ._shooting import STEEPEST, Bent, Equations, Strut, estimate, require_positive, two_accuracies

model = Derivation(__doc__)
E = model.symbol("E", "Pa", "Young's modulus")
L = model.symbol("L", "m", "length along the strut")
F = model.symbol("F", "N", "end load")
s = model.symbol("s", "m", "arc from the left pin", domain="nonnegative")
I = model.symbol("I", "m^4", "moment of inertia of the section", of=s)
y = model.symbol("y", "m", "deflection", domain="real", of=s)
zeta = model.symbol("zeta", "rad", "slope", domain="real", of=s)
I_0 = model.symbol("I_0", "m^4", "inertia at the pin")
I_1 = model.symbol("I_1", "m^3", "growth of the inertia along the arc")
zeta_0 = model.symbol("zeta_0", "rad", "slope at the left pin")
b = model.symbol("b", "m", "width of the strip at the pins")
h = model.symbol("h", "m", "thickness of the strip")
beta = model.symbol("beta", "1", "width at midspan over width at the pins")
sigma = model.symbol("sigma", "Pa", "greatest bending stress allowed")

rise = model.premise("The axis does not stretch, so along y it advances by", sin(zeta), name="dy/ds")
shortening = model.premise("and along z it falls short of its arc by", 1 - cos(zeta), name="du/ds")
balance = model.premise("The bending moment and the load's moment add up to zero", E * I * zeta.diff(s) + F * y)
stress = model.premise("Plane sections stay plane, so the outer fibre's bending stress is", F * y * h / (2 * I), "σ")
model.result("balance", "m^3", "Divide the moments by E; this is zero", expand(balance / E))
equation = model.result(
    "equation", "m^2", "Differentiate along the arc; this is zero", expand(balance.diff(s).subs(y.diff(s), rise) / E)
)

# Small slopes, linear inertia.
taper = model.premise("Let the inertia grow linearly", I_0 + I_1 * s, name="I")
linear = model.result(
    "linear_equation", "m^2", "For small slopes sin ζ is ζ", equation.subs(sin(zeta), zeta).subs(I, taper).doit()
)
argument = model.step("Change the variable to", 2 * sqrt(F * taper / E) / I_1, name="x")
x, w = Symbol("x", positive=True), Function("w")
arc = solve_one(argument**2 - x**2, s)
first = w(x).diff(x) / arc.diff(x)
changed = linear.subs(zeta.diff(s, 2), first.diff(x) / arc.diff(x)).subs(zeta.diff(s), first).subs(zeta, w(x))
bessel = expand(changed.subs(s, arc) * x**2 * E / F)
model.step("With ζ = w(x) this is Bessel's equation of order zero", bessel)
general = model.step("whose solutions are", dsolve(bessel, hint="2nd_linear_bessel").rhs, name="ζ")

x_0 = Symbol("x_0", positive=True)
constants = [Symbol("C1"), Symbol("C2")]
at_pin = Matrix([general, general.diff(x)]).subs(x, x_0).jacobian(constants)
fitted = general.subs(zip(constants, at_pin.adjugate() * Matrix([1, 0]), strict=True))
model.result(
    "linear_slope",
    "rad",
    "At the pin the slope is ζ₀ and there is no moment, so ζ′ = 0",
    (zeta_0 * fitted / at_pin.det()).subs({x: argument, x_0: argument.subs(s, 0)}),
)
model.result(
    "characteristic",
    "1",
    "A symmetric strut is level at midspan. The least load that makes this zero is critical",
    fitted.subs({x: argument.subs(s, L / 2), x_0: argument.subs(s, 0)}),
)

# Numeric forms of the lines above. 2 sin²(ζ/2) is 1 − cos ζ without its cancellation at small slopes.
plain = {zeta: Dummy(), y: Dummy(), I: Dummy()}
rates = [solve_one(balance, zeta.diff(s)), rise, shortening.subs(cos(zeta), 1 - 2 * sin(zeta / 2) ** 2)]
EQUATIONS = Equations(
    rates=lambdify([plain[zeta], plain[y], F, E, plain[I]], [rate.xreplace(plain) for rate in rates], "math"),
    stress=lambdify([plain[y], F, plain[I], h], stress.xreplace(plain), "math"),
    euler_load=lambdify([elastica.E, elastica.I, elastica.L], elastica.euler_load, "math"),
)
_rectangle = lambdify([elastica.b, elastica.h], elastica.model.expression("inertia"), "math")
_argument = lambdify([s, F, E, I_0, I_1], argument, "math")
_midspan_slope = lambdify([x_0, x], fitted, "scipy")


def strip(E: float, L: float, b: float, h: float, beta: float = 1) -> Strut:
    """A strip of thickness h whose width goes linearly from b at the pins to beta·b at midspan."""
    require_positive(E=E, L=L, b=b, h=h, beta=beta)
    at_pins = _rectangle(b, h)
    return Strut(L, E, lambda s: at_pins * (beta - (beta - 1) * abs(2 * s / L - 1)), lambda s: h, breaks=(L / 2,))


def buckling_load(strut: Strut) -> Estimate:
    """The critical load of any strut."""
    return estimate(*(shooter.critical_load for shooter in two_accuracies(strut, EQUATIONS)))


def bend_to_slope(strut: Strut, end_slope: float) -> Bent:
    """Any strut, bent until its left end has this slope."""
    if not 0 < end_slope <= STEEPEST:
        raise SlipstickError(f"the end slope must be above 0 and at most {STEEPEST:.3f} rad, not {end_slope:g}")
    return Bent(two_accuracies(strut, EQUATIONS), [end_slope, end_slope])


def bend_to_stress(strut: Strut, stress: float) -> Bent:
    """Any strut, bent until its greatest bending stress has this value."""
    require_positive(stress=stress)
    shooters = two_accuracies(strut, EQUATIONS)
    return Bent(shooters, [shooter.end_slope(stress) for shooter in shooters])


@lru_cache(maxsize=64)
def _strip_at_limit(E: float, L: float, b: float, h: float, beta: float, sigma: float) -> Bent:
    return bend_to_stress(strip(E, L, b, h, beta), sigma)


def _ratio(above: Estimate, below: Estimate) -> Estimate:
    value = above.value / below.value
    return Estimate(value, (above.error + value * below.error) / below.value)


@model.solver(critical_load="N")
def bessel_root(E: float, L: float, b: float, h: float, beta: float) -> dict[str, Estimate]:
    """The strip's critical load is the first zero of the characteristic. It lies between Euler's loads for the
    narrowest and the widest section."""
    require_positive(E=E, L=L, b=b, h=h, beta=beta)
    at_pins = _rectangle(b, h)
    low, high = sorted(EQUATIONS.euler_load(E, inertia, L) for inertia in (at_pins, beta * at_pins))
    if abs(beta - 1) < 1e-7:  # x grows without bound, but by now the two loads have closed in
        return {"critical_load": Estimate((low + high) / 2, (high - low) / 2 + 1e-14 * high)}

    def ends(load: float) -> list[float]:
        # Bessel's equation is even in x, so a strip that narrows takes |x|.
        return [abs(_argument(arc, load, E, at_pins, 2 * (beta - 1) * at_pins / L)) for arc in (0, L / 2)]

    def characteristic(load: float) -> float:
        return float(_midspan_slope(*ends(load)))

    low *= 0.99
    while characteristic(low) * characteristic(1.2 * low) > 0:  # far too short a step to pass two modes
        low *= 1.2
        if low > high:
            raise NotConverged("the characteristic has no zero between the two Euler loads")
    load = brentq(characteristic, low, 1.2 * low, xtol=1e-14 * low)
    # The Bessel functions' phase is only as good as the last bits of x.
    return {"critical_load": Estimate(load, load * (1e-12 + 16 * sys.float_info.epsilon * max(ends(load))))}


@model.solver(travel_ratio="1", load_ratio="1", end_slope="rad", peak_at="m")
def at_stress(E: float, L: float, b: float, h: float, beta: float, sigma: float) -> dict[str, Estimate]:
    """The full equation, by shooting from the left pin, with the strip bent until its greatest bending stress is
    sigma. This gives the pins' approach over the length, the load over the critical load, the end slope, and the arc at
    which the stress peaks. Errors come from solving at two accuracies."""
    bent = _strip_at_limit(E, L, b, h, beta, sigma)
    return {
        "travel_ratio": _ratio(bent.travel, Estimate(L, 0)),
        "load_ratio": _ratio(bent.load, bent.critical_load),
        "end_slope": bent.end_slope,
        "peak_at": bent.peak_at,
    }


@model.solver(advance="m", deflection="m", stress="Pa")
def along_strip(s: float, E: float, L: float, b: float, h: float, beta: float, sigma: float) -> dict[str, Estimate]:
    """The same shape at the arc s: its z, its y and its bending stress."""
    point = _strip_at_limit(E, L, b, h, beta, sigma).point(s)
    return {"advance": point["z"], "deflection": point["y"], "stress": point["stress"]}


@model.solver(load_ratio_at_slope="1")
def at_slope(beta: float, zeta_0: float) -> dict[str, Estimate]:
    """The load over the critical load at a given end slope. Size and material drop out of it."""
    bent = bend_to_slope(strip(1, 1, 1, 1, beta), zeta_0)
    return {"load_ratio_at_slope": _ratio(bent.load, bent.critical_load)}
