import numpy as np
import pytest
from scipy.integrate import dblquad

from slipstick import load_derivation

model = load_derivation("bolt_friction")
Q, RADIUS, LEAD, FRICTION, OUTER, INNER = 5e3, 0.006, 0.004, 0.2, 0.011, 0.007
PHI = model.function("helix_angle")(lead=LEAD, r_thread=RADIUS)


def thread_torque(friction):
    return model.function("thread_torque")(Q=Q, r_thread=RADIUS, phi=PHI, rho=np.arctan(friction))


def power_screw(friction):
    """Work in one turn: the load is lifted by the lead, and friction slides along the helix."""
    helix = np.array([2 * np.pi * RADIUS, LEAD])
    along = helix / np.linalg.norm(helix)
    normal = Q / (along[0] - friction * along[1])
    return (Q * LEAD + friction * normal * np.linalg.norm(helix)) / (2 * np.pi)


def rubbed_face():
    """Friction on a quarter of each of two discs, summed in x and y where the derivation uses rings."""

    def over_disc(function, radius):
        return 4 * dblquad(function, 0, radius, 0, lambda x: np.sqrt(radius**2 - x**2), epsabs=0, epsrel=1e-8)[0]

    moment = over_disc(np.hypot, OUTER) - over_disc(np.hypot, INNER)
    return FRICTION * Q * moment / (np.pi * (OUTER**2 - INNER**2))


@pytest.mark.parametrize("friction", [0, FRICTION])
def test_thread_torque_balances_the_work_of_one_turn(friction):
    assert thread_torque(friction) == pytest.approx(power_screw(friction))


def test_face_torque_matches_quadrature():
    torque = model.function("face_torque")(Q=Q, f=FRICTION, r_outer=OUTER, r_inner=INNER)
    assert torque == pytest.approx(rubbed_face())


def test_tension_is_recovered_from_the_whole_torque():
    torque = power_screw(FRICTION) + rubbed_face()
    screw = {"r_thread": RADIUS, "phi": PHI, "rho": np.arctan(FRICTION), "f": FRICTION}
    assert model.function("lever")(r_outer=OUTER, r_inner=INNER, **screw) == pytest.approx(torque / Q)
    assert model.function("tension")(M=torque, r_outer=OUTER, r_inner=INNER, **screw) == pytest.approx(Q)


def test_leaning_flanks_wedge():
    # A square thread does not wedge; flanks that lean 60° each carry twice the load, since cos 60° = 1/2.
    friction = model.function("thread_friction")(f=FRICTION, alpha=np.radians([0, 120]))
    assert friction == pytest.approx([FRICTION, 2 * FRICTION])
