"""Sections with two axes of symmetry, whose mid-line is made of circular arcs."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_legendre

from slipstick import SlipstickError

Array = NDArray[np.float64]


class Arc(NamedTuple):
    length: float
    turn: float  # of the tangent: 0 on a flat, negative where the wall is dented inwards


class Quarter(NamedTuple):
    """Gauss points on a quarter of the mid-line. Lengths are in units of the reduced radius."""

    eta: Array
    weight: Array
    alpha0: Array
    X: Array
    Y: Array


@dataclass(frozen=True)
class Section:
    """A wall thickness, and a quarter of the mid-line from the end of the minor axis to the end of the major one."""

    arcs: tuple[Arc, ...]
    wall: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "arcs", tuple(Arc(float(length), float(turn)) for length, turn in self.arcs))
        if not all(0 < size < math.inf for size in (self.wall, *(arc.length for arc in self.arcs))):
            raise SlipstickError("a section's wall and the lengths of its arcs must be positive")
        if not math.isclose(sum(arc.turn for arc in self.arcs), math.pi / 2, rel_tol=1e-9):
            raise SlipstickError("the arcs of a quarter section must turn by π/2 in all")
        if any(self.wall * abs(arc.turn) >= 2 * arc.length for arc in self.arcs):
            raise SlipstickError("the wall is too thick for the section's tightest arc", "give sizes in metres")
        quarter = self.quarter(16)
        facing = np.cos(quarter.alpha0) * self.wall / 2  # how much nearer the major axis the inner face lies
        if np.any(quarter.Y * self.radius <= facing) or np.any(quarter.X < 0):
            raise SlipstickError("the section's opposite walls touch or cross")

    @property
    def radius(self) -> float:
        """The reduced radius: that of the circle with the same perimeter."""
        return sum(arc.length for arc in self.arcs) / (math.pi / 2)

    @property
    def half_height(self) -> float:
        return float(self.quarter(16).Y.max()) * self.radius

    def quarter(self, points_per_arc: int) -> Quarter:
        """Each arc has its own Gauss rule, because the curvature jumps between arcs."""
        along, weight = _gauss(points_per_arc)
        parts = []
        start, angle, place = 0.0, 0.0, 0j  # place is X + i·(depth below the end of the minor axis)
        for arc in self.arcs:
            span = arc.length / self.radius
            places = place + _chord(span * along, angle, arc.turn * along)
            parts.append((start + span * along, span * weight, angle + arc.turn * along, places.real, places.imag))
            start, angle, place = start + span, angle + arc.turn, place + complex(_chord(span, angle, arc.turn))
        eta, weights, alpha0, X, depth = np.concatenate(parts, axis=1)
        return Quarter(eta, weights, alpha0, X, place.imag - depth)


def two_arcs(a: float, b: float, e: float, wall: float) -> Section:
    """The section of half-width `a`, half-height `b` at its centre and end radius `e`, all on the mid-line.

    e = b is a flat oval, e < b is like an ellipse, e > b is a figure of eight, and a = b = e is a circle.
    """
    if not (0 < b <= a and (0 < e < a or e == b)):
        raise SlipstickError(f"no section has a = {a:g}, b = {b:g}, e = {e:g}", "it needs 0 < b ≤ a and 0 < e < a")
    turn = 2 * math.atan2(b - e, a - e)  # makes the side tangent to the end arc
    side = Arc(e * turn + (a - e) / float(np.sinc(turn / math.pi)), turn)
    end = Arc(e * (math.pi / 2 - turn), math.pi / 2 - turn)
    return Section(tuple(arc for arc in (side, end) if arc.length > 0), wall)


def _chord(length: Array | float, angle: float, turn: Array | float) -> NDArray[np.complex128]:
    """The chord of an arc that sets out at `angle`, in a form that also holds for a flat."""
    return np.asarray(length * np.sinc(turn / (2 * np.pi)) * np.exp(1j * (angle + turn / 2)))


@cache
def _gauss(points: int) -> tuple[Array, Array]:
    nodes, weights = roots_legendre(points)
    return (nodes + 1) / 2, weights / 2
