"""Dimension chains against a stiffness matrix, closed forms and their own defining conditions."""

import math
from dataclasses import replace

import numpy as np
import pytest
import sympy

import slipstick
from slipstick import SlipstickError

WARM, COLD = 293.0, 20.0


@pytest.fixture(scope="module")
def model():
    return slipstick.load_derivation("dimension_chain")


@pytest.fixture(scope="module")
def chains(model):
    return model.module


@pytest.fixture(scope="module")
def metals(chains):
    """Made-up steel, aluminium and Invar: expansion in proportion to T, and a modulus that falls linearly."""

    def metal(expansion, modulus, gain):
        return chains.Material(lambda T: expansion * T / WARM, lambda T: modulus * (1 + gain * (1 - T / WARM)))

    return metal(16e-6, 2e11, 0.05), metal(23e-6, 7e10, 0.12), metal(2e-6, 1.5e11, -0.07)


def in_service(link, temperature):
    """Free length and stiffness. An expansion in proportion to T integrates to its value at the mean temperature."""
    scale = 1 + link.material.expansion((WARM + temperature) / 2) * (temperature - WARM)
    return link.length * scale, link.material.modulus(temperature) * link.area * scale**2 / (link.length * scale)


def tension_by_stiffness_matrix(lengths, stiffnesses, directions):
    """A loop of springs: node k joins link k to the one before it, and node 0 is held."""
    count = len(lengths)
    stretch = (np.roll(np.eye(count), 1, axis=1) - np.eye(count))[:, 1:] * np.array(directions)[:, None]
    weighted = stretch.T * np.array(stiffnesses)
    nodes = np.linalg.solve(weighted @ stretch, weighted @ lengths)
    return stiffnesses[0] * ((stretch @ nodes)[0] - lengths[0])


@pytest.mark.parametrize(("n", "m"), [(1, 1), (2, 5), (7, 3)])
def test_the_symbolic_force_matches_a_loop_of_springs(model, chains, n, m):
    random = np.random.default_rng(n)
    lengths, compliances = random.uniform(0.01, 0.1, n + m), random.uniform(1e-9, 1e-8, n + m)
    values = {}
    for k in range(n + m):
        length, compliance, index = (chains.l_i, chains.lambda_i, k) if k < n else (chains.l_j, chains.lambda_j, k - n)
        values |= {length.func(index + 1): lengths[k], compliance.func(index + 1): compliances[k]}
    force, gap = (model.expression(r).subs({chains.n: n, chains.m: m}).doit().subs(values) for r in ("force", "gap"))
    tension = tension_by_stiffness_matrix(lengths, 1 / compliances, [1] * n + [-1] * m)
    assert float(force) == pytest.approx(-tension)  # Q compresses the increasing links
    assert float(gap) == pytest.approx(lengths[:n].sum() - lengths[n:].sum())


def test_the_length_for_a_constant_coefficient_is_the_schoolbook_one(model, chains):
    constant = sympy.Symbol("a")
    length = model.expression("length").subs(chains.alpha, constant).doit()
    assert sympy.expand(length - chains.l * (1 + constant * (chains.T_p - chains.T_0))) == 0


@pytest.mark.parametrize("temperature", [WARM, 200, COLD, 400])
def test_preload_matches_a_loop_of_springs_at_any_temperature(chains, metals, temperature):
    steel, aluminium, invar = metals
    links = [
        chains.Link(steel, 0.0499, 8e-5, increasing=True),
        chains.Link(aluminium, 0.04, 4e-4),
        chains.Link(invar, 0.01, 2e-4),
    ]
    lengths, stiffnesses = zip(*(in_service(link, temperature) for link in links), strict=True)
    expected = tension_by_stiffness_matrix(np.array(lengths), stiffnesses, [1, -1, -1])
    assert expected > 0
    assert chains.preload(links, WARM, temperature) == pytest.approx(expected, rel=1e-8)
    assert chains.gap(links, WARM, temperature) == pytest.approx(lengths[0] - lengths[1] - lengths[2], abs=1e-14)


def test_a_chain_that_opens_carries_no_force(chains, metals):
    # Cooling takes 40 mm × (23 − 16)e-6 × 146 K = 41 µm from an interference of 10 µm.
    links = [chains.Link(metals[0], 0.03999, 8e-5, increasing=True), chains.Link(metals[1], 0.04, 4e-4)]
    assert chains.preload(links, WARM, WARM) > 0
    assert chains.gap(links, WARM, COLD) == pytest.approx(31e-6, abs=0.5e-6)
    assert chains.preload(links, WARM, COLD) == 0


def test_a_compensator_holds_the_preload(chains, metals):
    steel, aluminium, invar = metals
    flange = chains.Link(aluminium, 0.04, 4e-4)
    washer, bolt = chains.Link(invar, 1, 2e-4), chains.Link(steel, 1, 8e-5, increasing=True)
    washer, bolt = chains.compensate([flange], washer, bolt, WARM, COLD, preload=2e4)
    for temperature in (WARM, COLD):
        lengths, stiffnesses = zip(*(in_service(link, temperature) for link in (bolt, flange, washer)), strict=True)
        assert tension_by_stiffness_matrix(np.array(lengths), stiffnesses, [1, -1, -1]) == pytest.approx(2e4)


def test_a_compensator_holds_the_gap_as_in_a_gridiron_pendulum(model, chains, metals):
    steel, aluminium, invar = metals
    shaft = chains.Link(aluminium, 0.04, 1e-4)
    spacer, housing = chains.Link(invar, 1, 1e-4), chains.Link(steel, 1, 1e-4, increasing=True)
    spacer, housing = chains.compensate([shaft], spacer, housing, WARM, COLD, gap=2e-4)
    # The gridiron's rule: both sides have the same sum of length times expansion.
    assert spacer.length == pytest.approx((0.04 * (23 - 16) - 2e-4 * 16) / (16 - 2))
    assert housing.length == pytest.approx(0.04 + spacer.length + 2e-4)
    r_0, r_p = (chains.gap([housing, shaft], WARM, at) for at in (WARM, COLD))
    needed = model.function("compensator_strain")(r_0=r_0, r_p=r_p, l=spacer.length)
    assert needed == pytest.approx(in_service(spacer, COLD)[0] / spacer.length - 1)


def test_the_compliance_ratio_is_that_of_the_stiffnesses(model, chains, metals):
    link = chains.Link(metals[1], 0.04, 4e-4)
    (_, warm), (length, cold) = in_service(link, WARM), in_service(link, COLD)
    moduli = {"E_0": link.material.modulus(WARM), "E_p": link.material.modulus(COLD)}
    assert model.function("compliance_ratio")(e=length / link.length - 1, **moduli) == pytest.approx(cold / warm)


def test_impossible_designs_and_bad_input_are_named(chains, metals):
    steel, aluminium, _ = metals
    flange, bolt = chains.Link(aluminium, 0.04, 4e-4), chains.Link(steel, 1, 8e-5, increasing=True)
    for call, message in [
        (lambda: chains.compensate([flange], flange, bolt, WARM, COLD), "would be -0.04 m"),
        (lambda: chains.compensate([flange], replace(flange, material=steel), bolt, WARM, COLD), "change alike"),
        (lambda: chains.compensate([], flange, bolt, WARM, COLD, gap=1, preload=1), "either"),
        (lambda: chains.preload([flange], WARM, COLD), "needs an increasing"),
        (lambda: chains.gap([flange], 20, -196), "kelvins"),
        (lambda: chains.gap([flange], WARM, 5000), "modulus at 5000 K"),
        (lambda: chains.Link(steel, -1, 1), "must be positive"),
        (lambda: chains.Material(16e-6, 2e11), "are functions"),
        (lambda: chains.Material(lambda T: math.nan, abs).strain(WARM, COLD), "could not be integrated"),
    ]:
        with pytest.raises(SlipstickError, match=message):
            call()
