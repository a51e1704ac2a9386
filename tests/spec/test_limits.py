"""Past a limit the refusal is clear, under a cap on memory."""

import json
import os
import sys

import pytest

from checking import refusal, slipstick
from slipstick import limits

BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
DOUBLING = "let:\n  a0: x\n" + "".join(f"  a{n}: a{n - 1}(x=x + 1) + a{n - 1}(x=x + 2)\n" for n in range(1, 40))
TOO_MUCH = {
    "tower": ("claims: {a: {printed: 1, from: 9^9^9^9}}", "too large"),
    "formula_tower": ("symbols: {x: 1}\nclaims: {a: {printed: x, equals: x*9^9^9^9}}", "too large"),
    "exponent": ("claims: {a: {printed: 1e999999999, from: 1}}", "beyond"),
    "brackets": ("claims:\n  a:\n    printed: 1\n    from: " + "(" * 50_000 + "1" + ")" * 50_000, "longer than"),
    "nesting": ("claims: " + "[" * 50_000 + "]" * 50_000, "nested"),
    "aliases": (BOMB, "aliases"),
    "terms": ('claims: {a: {printed: 1, from: "sum(n, n, 1, 1e12)"}}', "terms"),
    "order": ('inputs: {x: 1}\nclaims: {a: {printed: 1, from: "diff(tan(x), x, 1000)"}}', "order"),
    "doubling": ("inputs: {x: 1}\nclaims: {a: {printed: 1, from: a39}}\n" + DOUBLING, "parts"),
}


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


def test_refusals(tmp_path):
    for name, (text, _) in TOO_MUCH.items():
        (tmp_path / f"{name}.yaml").write_text(text)
    with (tmp_path / "large.yaml").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    done = slipstick("check", "--json", tmp_path, preexec_fn=capped if sys.platform == "linux" else None)
    assert done.returncode == 2
    said = {spec["name"]: spec["error"] or spec["results"][0]["detail"] for spec in json.loads(done.stdout)["specs"]}
    assert "larger than" in said.pop("large")
    assert {name: TOO_MUCH[name][1] in message or message for name, message in said.items()} == dict.fromkeys(
        TOO_MUCH, True
    )


def test_too_many_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 100)
    (tmp_path / "t.csv").write_text("x,y\n" + "1,1\n" * 200)
    assert "100 rows" in refusal("claims: {t: {table: {file: t.csv}, from: {y: x}}}", tmp_path).cause


def test_work_that_never_ends_is_stopped_and_costs_only_its_claim(tmp_path):
    endless = "sin(1/(a*b*c*d))"
    for name in "abcd":
        endless = f"integrate({endless}, {name}, 0, 1)"
    claims = {"endless": {"printed": "1", "from": endless}, "after": {"printed": "2", "from": "2*endless"}}
    (tmp_path / "a.yaml").write_text(json.dumps({"claims": claims | {"fine": {"printed": "4", "from": "2^2"}}}))
    done = slipstick("check", "--json", tmp_path, env=os.environ | {"SLIPSTICK_TIME_LIMIT": "4"})
    results = json.loads(done.stdout)["specs"][0]["results"]
    assert (done.returncode, [result["verdict"] for result in results]) == (2, ["error", "error", "reproduced"])
    assert "timed out" in results[0]["detail"]


@pytest.mark.parametrize("name", ["../../secret.csv", "link.csv", "{outside}/secret.csv"])
def test_no_file_outside_the_project_is_read(name, tmp_path):
    specs = tmp_path / "project" / "specs"
    specs.mkdir(parents=True)
    (tmp_path / "secret.csv").write_text("x,y\n1,1\n")
    (specs / "link.csv").symlink_to(tmp_path / "secret.csv")
    table = {"table": {"file": name.format(outside=tmp_path)}, "from": {"y": "x"}}
    assert "outside the project" in refusal({"claims": {"t": table}}, specs).cause
