"""What was stored with a release still opens, and every field that it had keeps its value."""

import json
from pathlib import Path

import pytest

import slipstick as package
from checking import slipstick

FOLDERS = sorted(path for path in Path(__file__).parent.iterdir() if path.name.isdigit())


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_results(folder):
    stored = json.loads((folder / "results.json").read_text("utf-8"))["specs"][0]
    spec = json.loads(slipstick("check", "--json", "spec.yaml", cwd=folder).stdout)["specs"][0]
    assert stored.keys() <= spec.keys()
    assert (spec["name"], spec["status"]) == (stored["name"], stored["status"])
    for old, new in zip(stored["results"], spec["results"], strict=True):
        assert old.keys() <= new.keys()
        for key in old.keys() - {"detail", "causes", "hints"}:  # whose wording may improve
            assert new[key] == (pytest.approx(old[key], abs=1e-9) if isinstance(old[key], float) else old[key])


def test_the_public_names():
    released = "Cause Derivation Estimate NotConverged Result SlipstickError SpecResult check load_derivation solve_one"
    assert all(getattr(package, name).__name__ == name for name in released.split())
