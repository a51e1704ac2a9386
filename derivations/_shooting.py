"""The first buckled shape of a pinned strut of any section, by shooting from the left pin.

The mechanics comes in as `Equations`; this file holds only the numerical method.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import ODEintWarning, odeint
from scipy.optimize import brentq

from slipstick import Estimate, NotConverged, SlipstickError

Array = NDArray[np.float64]

STEEPEST = math.radians(120)  # end slope; the pins of a uniform strut meet at 130.7°
BARELY_BENT = 1e-8  # a slope whose sine no float can tell from it
WORST_ERROR = 1e-4  # relative: a less certain answer is refused
NO_SHAPE = "no buckled shape of the strut was found"


@dataclass(frozen=True)
class Strut:
    """A strut in SI units. `inertia` and `thickness` are functions of the arc from the left pin.

    `breaks` lists the arcs at which either has a step or a kink.
    """

    length: float
    modulus: float
    inertia: Callable[[float], float]
    thickness: Callable[[float], float]
    breaks: Sequence[float] = ()

    def __post_init__(self) -> None:
        require_positive(length=self.length, modulus=self.modulus)
        if not (callable(self.inertia) and callable(self.thickness)):
            raise SlipstickError("a strut's `inertia` and `thickness` are functions", "for a constant, `lambda s: h`")
        if not all(0 < at < self.length for at in self.breaks):
            raise SlipstickError("a strut's `breaks` must lie between its pins")


class Equations(NamedTuple):
    rates: Callable[..., Sequence[float]]  # (slope, y, F, E, I) -> the rates of slope, y and shortening
    stress: Callable[..., Array]  # (y, F, I, h)
    euler_load: Callable[..., float]  # (E, I, L)


class Shape(NamedTuple):
    slope: Array
    y: Array
    z: Array
    stress: Array


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise SlipstickError(f"`{name}` must be positive and finite, not {value:g}")


class Shooter:
    """One strut, solved at one accuracy: the integrator's tolerance, and the intervals in each smooth piece."""

    def __init__(self, strut: Strut, equations: Equations, tolerance: float, intervals: int) -> None:
        self.strut, self.equations, self.tolerance = strut, equations, tolerance
        ends = sorted({0.0, *strut.breaks, strut.length})
        self.grids = [np.linspace(start, end, intervals + 1) for start, end in pairwise(ends)]
        self.longest_step = 4 * strut.length / intervals  # so that the integrator cannot stride over a notch
        self.sections = [self._sections(grid) for grid in self.grids]
        weakest = min(inertia.min() for inertia, _ in self.sections)
        floor = equations.euler_load(strut.modulus, weakest, strut.length) / 2
        self.critical_load = self._root(lambda load: self._overshoot(BARELY_BENT, load), floor, 2, math.inf)

    def load(self, end_slope: float) -> float:
        """The least load that holds the left end at this slope."""
        start = 0.99 * self.critical_load
        return self._root(lambda load: self._overshoot(end_slope, load), start, 1.15, 100 * start)

    def end_slope(self, stress: float) -> float:
        """The least end slope at which the peak bending stress has this value."""

        def excess(slope: float) -> float:
            return self.peak(slope, self.load(slope))[0] / stress - 1

        # The stress starts out proportional to the slope, which places the root well.
        start = min(BARELY_BENT * stress / self.peak(BARELY_BENT, self.critical_load)[0], STEEPEST) / 1.2
        while excess(start) > 0:
            start /= 2
        return self._root(excess, start, 1.25, STEEPEST, f"the strut folds up before its stress reaches {stress:g} Pa")

    def peak(self, end_slope: float, load: float) -> tuple[float, float]:
        """The greatest bending stress, and the arc at which it stands."""
        peaks = []
        for grid, states, section in zip(self.grids, self.shoot(end_slope, load), self.sections, strict=True):
            stress = self.equations.stress(states[:, 1], load, *section)
            top = int(stress.argmax())
            peaks.append((stress[top], grid[top]))
            # The top of a parabola through three points, if it lies among them.
            middle = min(max(top, 1), len(grid) - 2)
            before, here, after = stress[middle - 1 : middle + 2]
            tilt, bend = (after - before) / 2, 2 * here - before - after
            if abs(tilt) < bend:
                peaks[-1] = (here + tilt**2 / (2 * bend), grid[middle] + tilt / bend * (grid[1] - grid[0]))
        highest = max(value for value, _ in peaks)
        return highest, min(at for value, at in peaks if value >= highest * (1 - 1e-6))  # the left one of twins

    def shoot(self, end_slope: float, load: float, grids: Sequence[Array] = ()) -> list[Array]:
        """Slope, deflection and shortening on each piece's grid."""
        strut, state, pieces = self.strut, np.array([end_slope, 0, 0]), []
        scale = np.array([end_slope, end_slope * strut.length, end_slope**2 * strut.length])

        def rates(state: Array, s: float, low: float, high: float) -> Sequence[float]:
            return self.equations.rates(state[0], state[1], load, strut.modulus, strut.inertia(min(max(s, low), high)))

        for grid in grids or self.grids:
            with warnings.catch_warnings(action="error", category=ODEintWarning):
                try:
                    states = odeint(
                        rates, state, grid, _inside(grid), rtol=self.tolerance, atol=self.tolerance * scale / 10,
                        hmax=self.longest_step, mxstep=5000,
                    )  # fmt: skip
                except ODEintWarning as warning:
                    raise NotConverged("the strut's equation could not be integrated", "list its `breaks`") from warning
            pieces.append(states)
            state = states[-1]
        return pieces

    def shape(self, end_slope: float, load: float, arcs: ArrayLike) -> Shape:
        s = np.asarray(arcs, dtype=float)
        if not np.all((s >= 0) & (s <= self.strut.length * (1 + 1e-12))):
            raise SlipstickError(f"the arc must lie between 0 and the strut's length, {self.strut.length:g} m")
        # The integrator refuses a first point that is all but its start, so such a point joins the start.
        ends = np.array([grid[0] for grid in self.grids] + [self.strut.length])
        nearest = ends[np.abs(s[..., None] - ends).argmin(axis=-1)]
        s = np.where(np.abs(s - nearest) <= 2e-12 * self.strut.length, nearest, s)
        grids = [np.union1d(grid[[0, -1]], s[(s > grid[0]) & (s < grid[-1])]) for grid in self.grids]
        rows = np.searchsorted(np.concatenate(grids), s)
        slope, y, shortening = np.moveaxis(np.concatenate(self.shoot(end_slope, load, grids))[rows], -1, 0)
        inertia, thickness = np.concatenate([self._sections(grid) for grid in grids], axis=1)[:, rows]
        return Shape(slope, y, s - shortening, self.equations.stress(y, load, inertia, thickness))

    def _sections(self, grid: Array) -> Array:
        arcs = np.clip(grid, *_inside(grid))
        sections = np.array([[section(s) for s in arcs] for section in (self.strut.inertia, self.strut.thickness)])
        if not np.all(np.isfinite(sections) & (sections > 0)):
            raise SlipstickError("a strut's `inertia` and `thickness` must be positive all along it")
        return sections

    def _overshoot(self, end_slope: float, load: float) -> float:
        """How far past half a turn the point (slope, y) has gone at the right pin.

        Unlike y there, this is zero for the first mode alone.
        """
        states = np.concatenate(self.shoot(end_slope, load))
        return float(np.unwrap(np.arctan2(math.pi * states[:, 1] / self.strut.length, states[:, 0]))[-1] - math.pi)

    def _root(
        self, rising: Callable[[float], float], low: float, growth: float, limit: float, failure: str = NO_SHAPE
    ) -> float:
        """The first zero above `low`."""
        known = cache(rising)
        for _ in range(100):
            high = min(low * growth, limit)
            if known(low) <= 0 <= known(high):
                return float(brentq(known, low, high, xtol=self.tolerance * low))
            if high == limit or known(low) > 0:
                break
            low = high
        raise NotConverged(failure)


def _inside(grid: Array) -> tuple[float, float]:
    """A piece's ends, moved just inside it: at a step each piece then sees its own section."""
    margin = 1e-13 * float(grid[-1])
    return float(grid[0]) + margin, float(grid[-1]) - margin


def two_accuracies(strut: Strut, equations: Equations) -> tuple[Shooter, Shooter]:
    # The grids share no inner point, so a peak that falls between points shows as a difference.
    rough = Shooter(strut, equations, 1e-9, 127)
    for grid in rough.grids:
        for low, high in pairwise(np.clip(grid, *_inside(grid)).tolist()):
            _refuse_step(strut.inertia, low, high)
            _refuse_step(strut.thickness, low, high)
    return rough, Shooter(strut, equations, 1e-12, 400)


def _refuse_step(section: Callable[[float], float], low: float, high: float) -> None:
    """Halve towards the greater change. A smooth change dies away; a step, where the stress may peak unseen, stays."""
    left, right = section(low), section(high)
    for _ in range(40):
        if abs(right - left) <= 1e-6 * left:
            return
        middle = (low + high) / 2
        here = section(middle)
        if abs(here - left) > abs(right - here):
            high, right = middle, here
        else:
            low, left = middle, here
    raise SlipstickError(f"the strut's section has a step at s = {low:.6g} m", "list it in `breaks`")


def estimate(rough: float, fine: float, scale: float = 0) -> Estimate:
    """The finer answer. Its error is put at twice the rough one's, with a floor in case they agree by chance."""
    scale = scale or abs(fine)
    error = 2 * abs(fine - rough) + 1e-8 * scale
    if not error <= WORST_ERROR * scale:
        raise NotConverged("two solutions of the strut disagree", "list each step and kink of its section in `breaks`")
    return Estimate(float(fine), float(error))


class Bent:
    """A strut in its first buckled shape. Each number is an Estimate in SI units.

    `travel` is the approach of the pins, and `peak_stress` the greatest bending stress, at the arc `peak_at`.
    """

    def __init__(self, shooters: Sequence[Shooter], end_slopes: Sequence[float]) -> None:
        self._length = shooters[0].strut.length
        self._solutions = [(one, slope, one.load(slope)) for one, slope in zip(shooters, end_slopes, strict=True)]
        peaks = [one.peak(slope, load) for one, slope, load in self._solutions]
        self.end_slope = estimate(*end_slopes)
        self.critical_load = estimate(*(one.critical_load for one in shooters))
        self.load = estimate(*(load for _, _, load in self._solutions))
        self.travel = estimate(*(one.shoot(slope, load)[-1][-1, 2] for one, slope, load in self._solutions))
        self.peak_stress = estimate(*(stress for stress, _ in peaks))
        self.peak_at = Estimate(float(peaks[1][1]), float(abs(peaks[1][1] - peaks[0][1]) + self._length / 400))
        if self.travel.value >= self._length:
            raise NotConverged("the pins meet before the strut is bent that far")

    def shape(self, arcs: ArrayLike) -> Shape:
        """Slope, position and bending stress at each of these arcs. At a step the stress is that on its left."""
        shooter, slope, load = self._solutions[1]
        return shooter.shape(slope, load, arcs)

    def point(self, arc: float) -> dict[str, Estimate]:
        """The same at one arc, with errors."""
        rough, fine = (one.shape(slope, load, arc) for one, slope, load in self._solutions)
        slope = self.end_slope.value
        scales = (slope, slope * self._length, self._length, self.peak_stress.value)
        return {name: estimate(float(rough[i]), float(fine[i]), scales[i]) for i, name in enumerate(Shape._fields)}
