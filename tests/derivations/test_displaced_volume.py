import numpy as np
import pytest
from scipy.integrate import quad

from slipstick import load_derivation

model = load_derivation("displaced_volume")
shape, membrane, total = (model.function(name) for name in ("shape", "membrane", "total"))
R, W, TRAVEL = 0.3, 0.01, 0.004
DISC = np.pi * R**2


def test_z_of_three_is_the_clamped_plate():
    rho = np.linspace(0, 1, 11)  # Kirchhoff's plate under even pressure: w = w0·(1 - ρ²)², with a third of the cylinder
    assert shape(w_0=W, z=3, rho=rho) == pytest.approx(W * (1 - rho**2) ** 2)
    assert membrane(R=R, w_0=W, z=3) == pytest.approx(DISC * W / 3)


def test_large_z_is_the_paraboloid():
    assert membrane(R=R, w_0=W, z=1e8) == pytest.approx(DISC * W / 2)  # Archimedes: half of its cylinder


@pytest.mark.parametrize("z", [1.5, 7.3, 80])
def test_volumes_match_quadrature(z):
    def swept(travel):
        return quad(lambda r: 2 * np.pi * r * (travel + shape(w_0=W, z=z, rho=r / R)), 0, R, epsabs=0)[0]

    assert membrane(R=R, w_0=W, z=z) == pytest.approx(swept(0))
    assert model.function("rim")(R=R, D_y=TRAVEL) == pytest.approx(swept(TRAVEL) - swept(0))
    assert total(R=R, w_0=W, z=z, D_y=TRAVEL) == pytest.approx(swept(TRAVEL))
    assert model.function("deflection")(R=R, z=z, D_y=TRAVEL, V=swept(TRAVEL)) == pytest.approx(W)
