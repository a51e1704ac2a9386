from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slipstick import SlipstickError
from slipstick.notation.expression import Expr, fold, number
from slipstick.notation.grammar import parse
from slipstick.numeric import floats


def shape(tree):
    return fold(tree, lambda node, args: (node.op, node.data, *args))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("8/4/2", 1),
        ("2 - 3 - 4", -5),
        ("3 × 2² − 1", 11),
        ("1 < 2 <= 2", 1),
    ],
)
def test_precedence(text, expected):
    assert floats.evaluate(parse(text), {}) == expected


@pytest.mark.parametrize("name", ["E", "I", "S", "N", "Q", "e", "gamma", "lambda", "σ", "__import__"])
def test_any_name_is_a_plain_symbol(name):
    assert shape(parse(name)) == ("name", name)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("__import__('os')", "unexpected"),
        ("a.b.c", "unexpected"),
        ("2 x", "write `*`"),
        ("40 mm", "40 [mm]"),
        ("0,5*x", "decimal point"),
        ("sqr(x)", "sqrt"),
        ("(a + b", "close the bracket"),
        ("(" * 5000 + "1" + ")" * 5000, "nested"),
        ("(" * 50_000, "longer than"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, said):
    with pytest.raises(SlipstickError) as caught:
        parse(text)
    assert said in caught.value.sentence()


leaves = st.one_of(st.integers(0, 99).map(lambda n: number(Fraction(n))), st.sampled_from("xyσ").map(parse))
trees = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.builds(Expr, st.sampled_from([*"+-*/^", "max"]), inner, inner),
        st.builds(Expr, st.sampled_from(["neg", "sqrt"]), inner),
    ),
    max_leaves=8,
)


@given(trees)
def test_a_tree_written_out_reads_back_the_same(tree):
    assert shape(parse(str(tree))) == shape(tree)


@given(st.text("x1.+-*/^()[],<= m²", max_size=12))
def test_any_text_is_read_or_refused(text):
    try:
        tree = parse(text)
    except SlipstickError:
        return
    assert shape(parse(str(tree))) == shape(tree)
