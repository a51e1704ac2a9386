"""A mistake gets its place, its line, and what to write."""

import pytest

from checking import checked, refusal

GOOD = """\
inputs:
  length: 3 m
let:
  area: length^2
claims:
  volume:
    printed: 27 m^3
    from: area*length
"""


@pytest.mark.parametrize(
    ("old", "new", "place", "said"),
    [
        ("inputs:", "input:", "1:1", "did you mean `inputs`?"),
        ("printed:", "prited:", "7:5", "did you mean `printed`?"),
        ("area*length", "area*lenght", "8:16", "did you mean `length`?"),
        ("from: area*length", "from: >-\n      area\n      * lenght", "10:9", "did you mean `length`?"),
        ("length^2", "'lenght^2'", "4:10", "did you mean `length`?"),
        ("3 m", "3 metrs", "2:13", "unknown unit `metrs`"),
        ("3 m", "1,500 m", "2:11", "1.500 or 1500"),
        ("length^2", "volume/length", "8:11", "volume -> volume"),
        ("length^2", "area + 1", "4:9", "area -> area"),
        ("let:", "  length: 4 m\nlet:", "3:3", "given twice, first on line 2"),
        ("area: ", "length: ", "4:3", "already defined on line 2"),
        ("area*length", "area*(length", "8:23", "close the bracket"),
        ("area*length", "tub.area", "8:11", "did you mean `tube`?"),
        ("area*length", "tube.aera", "8:11", "did you mean `area`?"),
        ("area*length", "tube.area", "8:11", "tube.area(D=...)"),
        ("area*length", "area(width=2)", "8:11", "does not depend on `width`"),
        ("    from: area*length\n", "", "6:3", "add `from`"),
        ("from: area*length", "from: area\n    equals: area", "6:3", "does not go with"),
        ("from: area*length", "from: area\n    precision: {within: 1 %}", "9:5", "add `because:`"),
        ("3 m", "{value: 0,5 m}", "2:20", "in quotes"),
        ("printed: 27 m^3\n    from: area*length", "{printed: 1, from: max(1, length)}", "7:31", "in quotes"),
        ("printed: 27 m^3\n    from: area*length", "table: {file: gone.csv}", "7:19", "no such file"),
        ("printed: 27 m^3\n    from: area*length", "table: |\n      x y\n      1 2 3", "9:7", "3 cell"),
        ("inputs:", "format: 2\ninputs:", "1:9", "format 1"),
        ("  length: 3 m", "\tlength: 3 m", "2:1", "not tabs"),
        ("3 m", "!!python/object/apply:os.system [ls]", "2:11", "no YAML tags"),
    ],
)
def test_message(old, new, place, said, tmp_path):
    text = GOOD.replace(old, new)
    message = str(refusal(text, tmp_path))
    assert message.startswith(f"spec.yaml:{place}: ")
    assert text.split("\n")[int(place.split(":")[0]) - 1].strip() in message
    assert said in message


@pytest.mark.parametrize("text", ["", "claims:", "claims: {}", "- a", "inputs: {a: 1}"])
def test_a_spec_with_no_claim(text):
    assert "no claim" in refusal(text).cause


def test_yaml_never_interprets_a_value():
    spec = checked("inputs: {no: 010, on: 2.50}\nclaims: {yes: {printed: 25.0, from: no*on}}")
    assert (spec["yes"].verdict, spec["yes"].printed) == ("reproduced", "25.0")


def test_the_other_numbers_settle_a_comma():
    for other, computed in (("0,5", 1.5), ("0.5", 1500)):
        spec = checked({"inputs": {"a": "1,500", "b": other}, "claims": {"c": {"printed": "1", "from": "a"}}})
        assert spec["c"].computed == computed
