"""Dimension chain of any number of links, with a gap or an interference, as its temperature changes.

The links lie along one line and stay elastic. Lengthening one of the n increasing links (a housing, a bolt) widens the
gap; lengthening one of the m decreasing links (the parts inside) narrows it. A negative gap is an interference.
The force Q is positive when it compresses the increasing links, so an interference gives a negative Q: a preload of −Q.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from scipy.integrate import quad
from sympy import Dummy, Integral, Matrix, Sum, Symbol, expand, factor, factor_terms, integrate, lambdify

from slipstick import Derivation, NotConverged, SlipstickError, solve_one

model = Derivation(__doc__)
T = model.symbol("T", "K", "temperature")
T_0 = model.symbol("T_0", "K", "temperature at assembly")
T_p = model.symbol("T_p", "K", "temperature in service")
l = model.symbol("l", "m", "free length of a link at assembly")
A = model.symbol("A", "m^2", "its section at assembly")
alpha = model.symbol("alpha", "1/K", "its coefficient of expansion", domain="real", of=T)
e = model.symbol("e", "1", "its thermal strain from assembly to service", domain="real")
E_0 = model.symbol("E_0", "Pa", "its modulus at assembly")
E_p = model.symbol("E_p", "Pa", "its modulus in service")
n = model.symbol("n", "1", "number of increasing links", domain="count")
m = model.symbol("m", "1", "number of decreasing links", domain="count")
i = model.symbol("i", "1", "index of an increasing link", domain="count")
j = model.symbol("j", "1", "index of a decreasing link", domain="count")
l_i = model.symbol("l_i", "m", "free length of an increasing link", of=i)
l_j = model.symbol("l_j", "m", "free length of a decreasing link", of=j)
lambda_i = model.symbol("lambda_i", "m/N", "compliance of an increasing link", of=i)
lambda_j = model.symbol("lambda_j", "m/N", "compliance of a decreasing link", of=j)
Q = model.symbol("Q", "N", "force in the chain", domain="real")
r_0 = model.symbol("r_0", "m", "opening that the other links leave to be closed, at assembly", domain="real")
r_p = model.symbol("r_p", "m", "the same in service", domain="real")
u_0 = model.symbol("u_0", "1", "opening that a unit length of the compensator adds, at assembly", domain="real")
u_p = model.symbol("u_p", "1", "the same in service", domain="real")
v_0 = model.symbol("v_0", "1", "opening that a unit length of its mate adds, at assembly", domain="real")
v_p = model.symbol("v_p", "1", "the same in service", domain="real")

# One link.
growth = model.premise("The coefficient of expansion is referred to the length at assembly", alpha * l, name="dl/dT")
length = model.result(
    "length", "m", "Integrate from assembly to service", l + factor_terms(Integral(growth, (T, T_0, T_p)))
)
model.result("strain", "1", "The thermal strain e, negative on cooling", expand(length / l - 1))
hooke = model.premise("Hooke's law: a force Q strains a link by", Q / (E_0 * A))
compliance = model.result(
    "compliance", "m/N", "Sum the strain along the link, per unit force", integrate(hooke, (Dummy(), 0, l)) / Q
)
in_service = model.result(
    "service_compliance",
    "m/N",
    "In service the modulus is another, and every size has grown by 1 + e",
    compliance.xreplace({l: l * (1 + e), A: A * (1 + e) ** 2, E_0: E_p}),
)
model.result("compliance_ratio", "1", "The compliance at assembly over that in service", compliance / in_service)

# The chain, with lengths and compliances taken at any one temperature.
pressed = model.premise("Equilibrium: every link carries Q. An increasing link is pressed to", l_i - Q * lambda_i)
pulled = model.premise("and a decreasing link is pulled to", l_j + Q * lambda_j)
opening = model.result(
    "opening",
    "m",
    "Go out along the increasing links and back along the decreasing ones",
    factor_terms(expand(Sum(pressed, (i, 1, n)) - Sum(pulled, (j, 1, m)))),
)
model.result("gap", "m", "An open chain carries no force", opening.subs(Q, 0))
totals = [Sum(l_i, (i, 1, n)), Sum(l_j, (j, 1, m)), Sum(lambda_i, (i, 1, n)), Sum(lambda_j, (j, 1, m))]
plain = {total: Dummy(positive=True) for total in totals}
closing_force = solve_one(opening.xreplace(plain), Q)
model.result(
    "force",
    "N",
    "Compatibility: a closed chain has no opening",
    closing_force.xreplace({symbol: total for total, symbol in plain.items()}),
)

# The compensator.
model.premise("A compensator keeps the force, or the gap, the same in service as at assembly")
model.result(
    "compensator_strain",
    "1",
    "In an open chain, a decreasing link of length l does so if its thermal strain is",
    solve_one((r_p - l * (1 + e)) - (r_0 - l), e),
)
unknowns = Matrix([Symbol("c"), Symbol("a")])
shares = Matrix([[u_0, v_0], [u_p, v_p]])
closure = shares * unknowns + Matrix([r_0, r_p])
model.step(
    "With the materials given, choose the lengths c of the compensator and a of a mate. Under the wanted force each "
    "adds an opening in proportion to its length. At assembly this is zero",
    closure[0],
)
model.step("and so is this in service", closure[1])
lengths = shares.solve(shares * unknowns - closure, method="CRAMER").applyfunc(factor)
model.result("compensator_length", "m", "Solve the two for the compensator", lengths[0])
model.result("mate_length", "m", "and for its mate", lengths[1])

_opening = lambdify([*plain.values(), Q], opening.xreplace(plain), "math")
_force = lambdify(list(plain.values()), closing_force, "math")
_compliance = lambdify([l, A, e, E_p], in_service, "math")
_lengths = lambdify([r_0, r_p, u_0, u_p, v_0, v_p], list(lengths), "math")


@dataclass(frozen=True)
class Material:
    """The coefficient of expansion [1/K] and Young's modulus [Pa], as functions of the temperature [K]."""

    expansion: Callable[[float], float]
    modulus: Callable[[float], float]

    def __post_init__(self) -> None:
        if not (callable(self.expansion) and callable(self.modulus)):
            raise SlipstickError("`expansion` and `modulus` are functions", "for a constant, write `lambda T: 2e11`")

    def strain(self, assembly: float, service: float) -> float:
        value, error, *_ = quad(self.expansion, assembly, service, epsabs=1e-13, limit=200, full_output=True)
        if not error < 1e-9:
            raise NotConverged(f"the expansion could not be integrated from {assembly:g} K to {service:g} K")
        return float(value)


@dataclass(frozen=True)
class Link:
    """A bar, by its free length [m] and section [m²] at assembly."""

    material: Material
    length: float
    area: float
    increasing: bool = False

    def __post_init__(self) -> None:
        if not (0 < self.length < math.inf and 0 < self.area < math.inf):
            raise SlipstickError(f"a link's length and area must be positive, not {self.length:g} and {self.area:g}")


def _totals(links: Sequence[Link], assembly: float, service: float) -> list[float]:
    """The four sums of `totals` in service."""
    if not (0 < assembly < math.inf and 0 < service < math.inf):
        raise SlipstickError(f"temperatures are in kelvins and positive, not {assembly:g} and {service:g}")
    sums = [0.0] * 4
    for link in links:
        strain, modulus = link.material.strain(assembly, service), float(link.material.modulus(service))
        if not modulus > 0:
            raise SlipstickError(f"a link's modulus at {service:g} K must be positive, not {modulus:g}")
        side = 0 if link.increasing else 1
        sums[side] += link.length * (1 + strain)
        sums[side + 2] += _compliance(link.length, link.area, strain, modulus)
    return sums


def gap(links: Sequence[Link], assembly: float, service: float) -> float:
    """The gap in service [m]; negative for an interference."""
    return float(_opening(*_totals(links, assembly, service), 0))


def preload(links: Sequence[Link], assembly: float, service: float) -> float:
    """The force that stretches the increasing links in service [N]; zero once the chain has opened."""
    if len({link.increasing for link in links}) < 2:
        raise SlipstickError("a closed chain needs an increasing and a decreasing link")
    return max(0.0, -float(_force(*_totals(links, assembly, service))))


def compensate(
    others: Sequence[Link],
    compensator: Link,
    mate: Link,
    assembly: float,
    service: float,
    *,
    gap: float = 0,
    preload: float = 0,
) -> tuple[Link, Link]:
    """The compensator and its mate, cut to the lengths that give this gap or preload at both temperatures.

    The lengths that the two come with are ignored.
    """
    if not (0 <= gap < math.inf and 0 <= preload < math.inf) or (gap and preload):
        raise SlipstickError("a chain has either a `gap` or a `preload`, and neither is negative")

    def openings(links: Sequence[Link]) -> list[float]:
        return [_opening(*_totals(links, assembly, at), -preload) for at in (assembly, service)]

    u, v = (openings([replace(link, length=1)]) for link in (compensator, mate))
    if math.isclose(u[0] * v[1], u[1] * v[0], rel_tol=1e-11):
        raise SlipstickError("the compensator and its mate change alike", "choose another material for one of them")
    cut = _lengths(*(opening - gap for opening in openings(others)), *u, *v)
    if min(cut) <= 0:
        hint = "choose another material, or put the compensator on the other side of the chain"
        raise SlipstickError(f"the compensator and its mate would be {cut[0]:.3g} m and {cut[1]:.3g} m long", hint)
    return replace(compensator, length=cut[0]), replace(mate, length=cut[1])
