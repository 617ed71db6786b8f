"""Plane curves as lines and circular arcs that meet without a kink. Points are complex numbers."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.polygon import Plane

MAX_TURN = math.pi / 2  # of the tangent over one pair of arcs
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
    def middle(self) -> complex:
        return self.start + (self.end - self.start) * (1 - 1j * self.bulge) / 2

    def turned(self, turn: complex) -> "Arc":
        """The arc turned about the origin by the angle of a unit complex number."""
        return Arc(self.start * turn, self.end * turn, self.sweep)

    def reversed(self) -> "Arc":
        return Arc(self.end, self.start, -self.sweep)

    def distance(self, points: Plane) -> NDArray[np.float64]:
        """Distance of points from the arc's whole circle or line."""
        chord = self.end - self.start
        curvature = 2 * math.sin(self.sweep / 2) / abs(chord)
        local = (points - self.start) * abs(chord) / chord * cmath.exp(0.5j * self.sweep)
        power = curvature * np.abs(local) ** 2 - 2 * local.imag
        return np.abs(power) / (1 + np.abs(curvature * local - 1j))


def fit_arcs(points: Plane, tangents: Plane, tolerance: float) -> list[Arc]:
    """Arcs within `tolerance` of closely spaced points, each pair as long as it can be."""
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


def _span(points: Plane, leaving: complex, arriving: complex, tolerance: float) -> list[Arc] | None:
    """One or two arcs with these end tangents, or None if they miss any of the points."""
    start, end = complex(points[0]), complex(points[-1])
    chord = end - start
    if np.abs(points - start).max() < tolerance / 10:
        return [Arc(start, end)]
    before, after = cmath.phase(leaving / chord), cmath.phase(arriving / chord)
    if abs(before) + abs(after) > MAX_TURN:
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
    return arcs if miss.max() <= tolerance else None
