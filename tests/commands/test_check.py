import json
import os
import signal
import subprocess
import sys

import jsonschema
import pytest
import yaml

from checking import REPOSITORY, slipstick

SPECS = {
    "right": "claims: {a: {printed: 0.333, from: 1/3}}",
    "allowed": "claims: {a: {printed: 0.666, from: 2/3}}",
    "open": "claims: {a: {printed: 12 %, missing: [the sizes]}}",
    "known": "claims: {a: {printed: 0.433, from: 1/3, known: a misprint}}",
    "wrong": """
inputs: {q: 15.9e-3 kgf/cm, l: 280 cm}
claims:
  small: {printed: 4.46 kgf, from: q*l, where: Eq. 2}
  large: {printed: 263 kgf*cm, from: q*l^2/2, where: "Table 1\\e[2J"}
""",
    "error": "claims: {a: {printed: 1, from: 1/0}}",
    "broken": "claim: {}",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("specs")
    for name, text in SPECS.items():
        (folder / f"{name}.yaml").write_text(text)
    return folder


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("right.yaml allowed.yaml open.yaml known.yaml", 0),
        ("--strict right.yaml known.yaml", 0),
        ("--strict allowed.yaml", 1),
        ("--strict open.yaml", 1),
        ("wrong.yaml right.yaml", 1),
        ("error.yaml wrong.yaml", 2),
        ("gone.yaml right.yaml", 2),
    ],
)
def test_exit_status(arguments, status, folder):
    assert slipstick("check", *arguments.split(), cwd=folder).returncode == status


def test_a_summary_and_then_the_failures_largest_first(folder):
    lines = slipstick("check", "wrong.yaml", cwd=folder, env=os.environ | {"LC_ALL": "C"}).stdout.splitlines()
    assert lines[0] == "wrong: 2 results, 2 fail"
    assert lines[2] == "✗ mismatch  large  Table 1\ufffd[2J, wrong.yaml:5"
    assert "263 kgf*cm, computed 623.28 kgf*cm, gap −58" in lines[3]
    assert "swapped" in lines[4]
    assert "small  Eq. 2" in lines[6]


def test_one_bad_spec_hides_no_other(folder):
    done = slipstick("check", "--json", "broken.yaml", "wrong.yaml", cwd=folder)
    broken, wrong = json.loads(done.stdout)["specs"]
    assert (done.returncode, broken["status"], wrong["status"]) == (2, "error", "fail")
    assert "did you mean `claims`?" in done.stderr
    assert [result["computed"] for result in wrong["results"]] == [4.452, 623.28]


def test_annotations_under_github_actions_leave_the_json_whole(folder):
    done = slipstick("check", "--json", "wrong.yaml", cwd=folder, env=os.environ | {"GITHUB_ACTIONS": "true"})
    assert json.loads(done.stdout)["format"] == 1
    assert done.stderr.startswith("::error file=wrong.yaml,line=5,")


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_watch_checks_again_when_a_table_is_saved(tmp_path):
    (tmp_path / "a.yaml").write_text("claims: {t: {table: {file: t.txt}, from: {y: 2*x}}}")
    (tmp_path / "t.txt").write_text("x y\n1 2\n")
    command = [sys.executable, "-m", "slipstick", "check", "--watch", "a.yaml"]

    def listen_to_ctrl_c():  # a test runner in the background may have switched it off
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, preexec_fn=listen_to_ctrl_c
    ) as watch:
        try:
            summaries = (line for line in watch.stdout if line.startswith(("a:", "Watching")))
            assert [next(summaries)[:19], next(summaries)[:8]] == ["a: 1 result, 1 pass", "Watching"]
            (tmp_path / "t.txt").write_text("x y\n1 2\n2 7\n")
            assert next(summaries) == "a: 2 results, 1 pass, 1 fail\n"
            watch.send_signal(signal.SIGINT)
            assert watch.wait(timeout=60) == 130
        finally:
            watch.kill()


def test_init_starts_a_project_that_passes_and_replaces_nothing(tmp_path):
    assert slipstick("init", tmp_path / "a b").returncode == 0
    assert slipstick("check", "--strict", tmp_path / "a b").returncode == 0
    own = tmp_path / "a b" / "specs" / "probe_sag.yaml"
    own.write_text("mine")
    assert "kept" in slipstick("init", tmp_path / "a b", "--examples").stdout
    assert own.read_text() == "mine"
    assert len(list(own.parent.iterdir())) == 7


def test_the_schema_takes_the_examples_and_refuses_a_misspelt_key():
    schema = json.loads(slipstick("schema").stdout)
    for path in (REPOSITORY / "specs").glob("*.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text("utf-8")), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"claims": {"a": {"prited": 1}}}, schema)
