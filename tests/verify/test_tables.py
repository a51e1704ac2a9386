from checking import checked, refusal
from slipstick.results import exit_status

SQUARES = """\
claims:
  t:
    table: |
      x [cm]  A [cm^2]  V [cm^3]
      1       1.0       1.0
      2       5.0       10.0
      3       9.0       -
      -       16.0      64.0
    from: {A: x^2, V: A*x}
"""


def test_each_checked_cell_has_a_result_and_its_own_line():
    spec = checked(SQUARES)
    assert [(r.id, r.verdict, r.line) for r in spec.results] == [
        ("t.A[1]", "reproduced", 5),
        ("t.A[2]", "mismatch", 6),
        ("t.A[3]", "reproduced", 7),
        ("t.A[4]", "unverifiable", 8),
        ("t.V[1]", "reproduced", 5),
        ("t.V[2]", "inherited", 6),
        ("t.V[4]", "unverifiable", 8),
    ]
    assert (spec["t.V[2]"].origin, spec["t.V[2]"].computed, spec["t.V[2]"].from_printed) == (["t.A[2]"], 8, 10)


def test_known_is_given_cell_by_cell():
    assert exit_status([checked(SQUARES)]) == 1
    assert exit_status([checked(SQUARES + '    known: {"A[2]": a slip}')]) == 0
    assert exit_status([checked(SQUARES.replace("9.0", "8.0") + '    known: {"A[2]": a slip}')]) == 1
    assert "cell by cell" in refusal(SQUARES + "    known: a slip").cause


def test_other_claims_use_cells():
    spec = checked(SQUARES + '  total: {printed: 15.0 cm^2, from: "sum(t.A[i], i, 1, 3)"}')
    assert (spec["total"].verdict, spec["total"].origin, spec["total"].computed) == ("inherited", ["t.A[2]"], 14)
    assert "[1] to [4]" in refusal(SQUARES + '  bad: {printed: 1 cm, from: "t.x[5]"}').hint


def test_two_way():
    spec = checked(r"""
        claims:
          t:
            table: |
              a [m] \ b [cm]   0,5   0,6   0,7
              2                1,0   1,2   1,4
              3                1,5   8,1   2,1
            cells: A [m*cm]
            from: {A: a*b}
    """)
    assert len(spec.results) == 6
    assert [(r.id, r.computed) for r in spec.results if r.status == "fail"] == [("t.A[2,2]", 1.8)]
    assert spec.claims[0].grid[2][2].result == "t.A[2,2]"


def test_across_with_rounded_inputs_statements_and_missing_columns():
    spec = checked("""
        claims:
          t:
            across: true
            table: |
              name     steel   brass
              ~x [m]   1.0     2.0
              y [m]    2.06    4.30
              z        7       8
            from: {y: 2*x}
            holds: {small: "x < 1.5 [m]"}
            missing: [the gauge's factor]
    """)
    verdicts = ["consistent", "mismatch", "unverifiable", "unverifiable", "holds", "refuted"]
    assert [result.verdict for result in spec.results] == verdicts


def test_a_row_that_cannot_be_computed_costs_only_itself():
    spec = checked('claims: {t: {table: "x y\\n0 1\\n2 0.5", from: {y: 1/x}}}')
    assert [result.verdict for result in spec.results] == ["error", "reproduced"]


def test_a_table_that_checks_nothing_is_no_pass():
    assert "checks nothing" in refusal('claims: {t: {table: "x y\\n0 1"}}').cause
    spec = checked('claims: {t: {table: "x y\\n0 1"}, a: {printed: 1, from: 2 - 1}}')
    assert [note.kind for note in spec.notes] == ["unchecked"]


def test_plots_follow_the_formula():
    plots = 'plots: {p: {over: {x: 0 .. 2 cm}, y: "A [mm^2]", curves: {square: x^2}}}'
    spec = checked(SQUARES + plots)
    assert (spec.plots[0].curves[0].x[-1], spec.plots[0].curves[0].y[-1]) == (2, 400)
    table = spec.claims[0].plots[0]
    assert (table.points[0].y, table.curves[0].y[-1]) == ([1, 5, 9], 9)
