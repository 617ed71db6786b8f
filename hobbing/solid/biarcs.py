"""Plane curves as lines and circular arcs that meet without a kink. Points are complex numbers."""

import cmath
import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Complex

MAX_LEAN = math.pi / 4  # of an end tangent from the chord, so that no arc passes a quarter turn
STRAIGHT = 1e-7  # radians: an arc that turns less is a line


@dataclass(frozen=True)
class Arc:
    """`sweep` is the tangent's counter-clockwise turn from start to end; zero on a line."""

    start: complex
    end: complex
    sweep: float = 0.0

    @property
    def center(self) -> complex:
        return self.start + (self.end - self.start) * (1 + 1j / math.tan(self.sweep / 2)) / 2

    @property
    def bulge(self) -> float:
        """Twice the sag over the chord, signed like the sweep."""
        return math.tan(self.sweep / 4)

    @property
    def curvature(self) -> float:
        return 2 * math.sin(self.sweep / 2) / abs(self.end - self.start)

    @property
    def middle(self) -> complex:
        return self.start + (self.end - self.start) * (1 - 1j * self.bulge) / 2

    def turned(self, turn: complex) -> "Arc":
        """The arc turned about the origin by the angle of a unit complex number."""
        return Arc(self.start * turn, self.end * turn, self.sweep)

    def reversed(self) -> "Arc":
        return Arc(self.end, self.start, -self.sweep)

    def distance(self, points: Complex) -> NDArray[np.float64]:
        """Distance of points from the arc's whole circle or line."""
        chord, curvature = self.end - self.start, self.curvature
        local = (points - self.start) * abs(chord) / chord * cmath.exp(0.5j * self.sweep)
        power = curvature * np.abs(local) ** 2 - 2 * local.imag
        return np.abs(power) / (1 + np.abs(curvature * local - 1j))


def fit_arcs(points: Complex, tangents: Complex, tolerance: float) -> list[Arc]:
    """Arcs within `tolerance` of closely spaced points.

    Where the points stand still, as a cutter's centre does in a fillet of its own radius, the
    path has a corner.
    """
    moving = np.abs(np.diff(points)) > tolerance / (10 * len(points))
    arcs: list[Arc] = []
    for start, end in pairwise([0, *np.flatnonzero(np.diff(moving)) + 1, len(moving)]):
        if moving[start]:
            arcs += _longest_spans(points[start : end + 1], tangents[start : end + 1], tolerance)
        else:
            arcs.append(Arc(points[start], points[end]))
    return arcs


def _longest_spans(points: Complex, tangents: Complex, tolerance: float) -> list[Arc]:
    arcs: list[Arc] = []
    start, last = 0, len(points) - 1
    while start < last:
        reach, too_far, end = start, last + 1, last
        best: list[Arc] = []
        while reach + 1 < too_far:
            found = _span(points[start : end + 1], tangents[start], tangents[end], tolerance)
            if found is None:
                too_far = end
            else:
                reach, best = end, found
            end = (reach + too_far) // 2
        arcs += best or [Arc(points[start], points[start + 1])]
        start = max(reach, start + 1)
    return arcs


def _span(
    points: Complex, leaving: complex, arriving: complex, tolerance: float
) -> list[Arc] | None:
    """One or two arcs with these end tangents, or None if they miss the points or bulge between."""
    start, end = complex(points[0]), complex(points[-1])
    chord = end - start
    before, after = cmath.phase(leaving / chord), cmath.phase(arriving / chord)
    if max(abs(before), abs(after)) > MAX_LEAN:
        return None
    if abs(before + after) < STRAIGHT:
        arcs = [Arc(start, end, after - before if abs(before) > STRAIGHT else 0.0)]
        miss = arcs[0].distance(points)
    else:
        # The joint lies on the chord's perpendicular bisector.
        rise = (before - after) / 4
        joint = start + chord * (1 + 1j * math.tan(rise)) / 2
        arcs = [Arc(start, joint, 2 * (rise - before)), Arc(joint, end, 2 * (after + rise))]
        on_first = ((points - start) / chord).real < 0.5
        miss = np.where(on_first, arcs[0].distance(points), arcs[1].distance(points))
    between = max(abs(arc.curvature) for arc in arcs) * np.abs(np.diff(points)).max() ** 2 / 8
    return arcs if miss.max() + between <= tolerance else None
