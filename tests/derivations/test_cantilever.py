"""The independent route is SymPy's beam module, which works with singularity functions and reactions."""

import numpy as np
import pytest
from scipy.integrate import quad
from sympy import symbols
from sympy.physics.continuum_mechanics.beam import Beam

from slipstick import load_derivation

model = load_derivation("cantilever")
E, J, L, LOAD = 7, 3, 5, 11
STATIONS = np.linspace(0, L, 11)


def beam_line(start, order):
    beam = Beam(L, E, J)
    force, moment = symbols("force moment")
    for load in [(force, 0, -1), (moment, 0, -2), (LOAD, start, order)]:
        beam.apply_load(*load)
    beam.bc_deflection, beam.bc_slope = [(0, 0)], [(0, 0)]
    beam.solve_for_reaction_loads(force, moment)
    line = beam.deflection()
    return np.array([float(line.subs(beam.variable, x)) for x in STATIONS])


def test_uniform_load():
    assert model.results["uniform_load"] == ("q", "E", "J", "L", "x")
    assert model.function("uniform_load")(q=LOAD, E=E, J=J, L=L, x=STATIONS) == pytest.approx(beam_line(0, 0))


@pytest.mark.parametrize("a", [2, L])
def test_force_at_any_station(a):
    assert model.function("force")(F=LOAD, a=a, E=E, J=J, x=STATIONS) == pytest.approx(beam_line(a, -1))


@pytest.mark.parametrize("a", [2, L])
def test_moment_at_any_station(a):
    # The beam module's positive moment bends against its positive force.
    assert model.function("moment")(M=LOAD, a=a, E=E, J=J, x=STATIONS) == pytest.approx(-beam_line(a, -2))


@pytest.mark.parametrize("x", [0, 1.5, 4])
def test_bending_moments_follow_from_statics(x):
    force_moment = model.function("force_moment")
    assert force_moment(F=LOAD, a=2, x=x) == pytest.approx(LOAD * max(2 - x, 0))
    # A uniform load is a row of small forces.
    summed = quad(lambda a: force_moment(F=LOAD, a=a, x=x), 0, L, points=[x])[0]
    assert model.function("uniform_load_moment")(q=LOAD, L=L, x=x) == pytest.approx(summed)
