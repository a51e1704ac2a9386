# Every key of format 1. This file and results.json must never change: later versions have to read them as they are.
format: 1
document:
  title: Every key
  authors: [A, B]
  year: 2026
  reference: none
  doi: none
  note: a note
  summary: A summary.
  decimal: comma
precision: {pi: "3,14", because: a test}
symbols:
  x: cm
  y: {unit: cm, domain: real, of: x}
  u: {domain: 0 .. 1, note: a share}
inputs:
  L: 300 cm
  D: 34 mm
  d: 30 mm
  q: ~15,9e-3 kgf/cm
  f: 0,1 .. 0,18
  pitch: {value: 1.25 mm, assumed: not printed, where: nowhere, note: a guess}
let:
  moment: q/2*(L - x)^2
claims:
  J: {printed: "2,58 cm^4", from: tube.inertia, where: Fig. 2, note: a note}
  wrong: {printed: "2,5 cm^2", from: tube.area, known: a misprint}
  carried: {printed: 750 cm^3, from: wrong*L}
  lead: {printed: "2,5 mm", from: 2*pitch, beside: {half: {from: pitch/2, unit: mm}}}
  friction: {printed: "0,20 .. 0,36", from: 2*f}
  shear: {printed: q*(x - L), equals: "diff(moment, x)", given: x <= L}
  slope: {printed: "diff(y, x)", quoted: a handbook, unit: 1}
  bounded: {holds: u^2 <= 1, conclusion: It is bounded.}
  gain: {printed: 12 %, missing: [the sizes]}
  moments:
    table: {file: moments.csv}
    from: {M: moment}
    holds: {positive: M > 0}
    missing: {note: [the gauge]}
    precision: {within: 1 %, digits: 3, because: a slide rule}
    known: {"M[2]": a misprint}
  areas:
    table: |
      a [m] \ b [m]   2     3
      1,5             3,0   4,5
    cells: A [m^2]
    from: {A: a*b}
  doubled:
    across: true
    table: |
      a [m]   1   2
      c [m]   2   4
    from: {c: 2*a}
  cell: {printed: "7,5 m^2", from: "sum(areas.A[1,j], j, 1, 2)"}
plots:
  bending: {title: Moment, over: {x: 0 .. 300 cm}, y: "M [kgf*cm]", curves: {own weight: moment}}
set_aside:
  - {numbers: ["1975"], because: a year, lines: 1-2}
