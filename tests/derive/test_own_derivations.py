"""A project's own derivations, through the public API."""

import numpy as np
import pytest
import sympy

import slipstick

START = '''"""A test model."""
from sympy import integrate
from slipstick import Derivation, Estimate, NotConverged
model = Derivation(__doc__)
k, x = model.symbol("k", "N/m", "stiffness"), model.symbol("x", "m", "stretch")
'''
SPRING = START + 'model.result("energy", "J", "The work done", integrate(k*x, x))\n'
SOLVER = (
    START
    + """
@model.solver(force="N")
def balance(k, x):
    if x > 1:
        raise NotConverged("it runs away")
    return {"force": Estimate(k*x, 0.01)}
"""
)


def project(folder, claims, **derivations):
    for name in ("specs", "derivations"):
        (folder / name).mkdir(exist_ok=True)
    for name, text in derivations.items():
        (folder / "derivations" / f"{name}.py").write_text(text)
    lines = "".join(f'  c{i}: {{printed: {printed}, from: "{text}"}}\n' for i, (printed, text) in enumerate(claims))
    (folder / "specs" / "a.yaml").write_text("inputs: {k: 2 N/mm, x: 3 cm}\nclaims:\n" + lines)
    return slipstick.check(folder / "specs" / "a.yaml")


def test_it_is_used_like_a_bundled_one_and_wins_over_it(tmp_path):
    spec = project(tmp_path, [("0.9 J", "spring.energy"), ("3.6 J", "tube.energy(x=2*x)")], spring=SPRING, tube=SPRING)
    assert [result.verdict for result in spec.results] == ["reproduced"] * 2
    assert "derivations/spring.py" in spec.hashes
    model = slipstick.load_derivation("spring", tmp_path)
    k, x = sympy.symbols("k x", positive=True)
    assert model.expression("energy") == k * x**2 / 2
    assert model.function("energy")(k=2000, x=np.array([0.03, 0.06])) == pytest.approx([0.9, 3.6])


def test_an_edit_takes_effect_at_once(tmp_path):
    assert project(tmp_path, [("0.9 J", "spring.energy")], spring=SPRING).status == "pass"
    assert project(tmp_path, [("0.9 J", "spring.energy")], spring=SPRING.replace("k*x", "2*k*x")).status == "fail"


def test_the_verdict_respects_a_solvers_error(tmp_path):
    claims = [(printed, "m.force") for printed in ("60.0 N", "60.005 N", "60.050 N")] + [("1 N", "m.force(x=2 [m])")]
    spec = project(tmp_path, claims, m=SOLVER)
    assert [result.verdict for result in spec.results] == ["reproduced", "inconclusive", "mismatch", "error"]
    assert (spec["c3"].computed, "it runs away" in spec["c3"].detail) == (None, True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (START + "1/0", "derivations/m.py:6:1: ZeroDivisionError"),
        (START + "def", "SyntaxError"),
        ("x = 1", "no `model`"),
        (SPRING.replace('"J"', '"N"'), "does not come out in N"),
        ("import os; os.abort()", "crashed"),
        ("while True: pass", "timed out"),
    ],
    ids=["raises", "syntax", "no model", "wrong unit", "crashes", "hangs"],
)
def test_a_broken_one_costs_only_its_own_claims(text, said, tmp_path, monkeypatch):
    monkeypatch.setenv("SLIPSTICK_TIME_LIMIT", "4" if said == "timed out" else "60")
    spec = project(tmp_path, [("0.9 N", "m.energy"), ("60 N", "k*x")], m=text)
    assert [result.verdict for result in spec.results] == ["error", "reproduced"]
    assert said in spec["c0"].detail


def test_a_spec_that_cannot_be_read_raises(tmp_path):
    with pytest.raises(slipstick.SlipstickError, match=r"a\.yaml:3:.*unknown name `y`"):
        project(tmp_path, [("1", "y")])
