"""One trace of a gear measuring machine, and the curve of the flank that it stands for.

The probe's falls off the edges are left out. The rest passes the Gaussian filter of ISO 1328-1,
whose cut-off is a thirtieth of the trace: what is shorter is roughness, or the instrument's noise.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array

MAX_POINTS = 2000
SIGMA = math.sqrt(math.log(2) / 2) / math.pi / 30  # of the length: half passes at the cut-off
NODES, FINE_NODES = 121, 2401
SPARSE = 61  # so few points hold nothing shorter than the cut-off

# A fall is steeper than any relief, and over within a share of the trace from its end. On a large
# gear it is less steep than short: there the slope is a depth in mm over the trace's length.
STEEP, STEEP_WITHIN = 0.04, 0.08
SHORT_DEPTH, SHORT_WITHIN = 0.4, 0.04
LEAST_FALL, NOISES = 0.002, 8  # mm, and standard deviations
FOOT = 0.25  # of that slope, down to which a fall is followed inward
# A probe may jump as it lands or lifts. A rise of more points or mm than these is no such jump.
JUMP_POINTS, LARGEST_JUMP = 2, 0.01


@dataclass(frozen=True)
class Trace:
    """What is `removed` at rising `places`, from any zero: z, roll lengths or diameters."""

    places: tuple[float, ...] = field(repr=False)
    removed: tuple[float, ...] = field(repr=False)
    by_diameter: bool = False
    unmeasured: int = 0  # further points, which had no value


class Curve(NamedTuple):
    """The `read` values at `places` of z or roll length, of which some are `kept`; and the filtered
    `values` at `nodes`. `rise` is the most by which metal stands up steeply at an end."""

    places: Array
    read: Array
    kept: NDArray[np.bool_]
    nodes: Array
    values: Array
    rise: float

    def at(self, places: Array | float) -> Array:
        """Level beyond its ends."""
        from scipy.interpolate import CubicSpline

        return np.asarray(
            CubicSpline(self.nodes, self.values)(np.clip(places, *self.nodes[[0, -1]]))
        )

    def zero_at(self, place: float) -> "Curve":
        zero = self.at(place)
        return self._replace(read=self.read - zero, values=self.values - zero)


@lru_cache(maxsize=64)
def curve_of(trace: Trace, base_radius: float) -> Curve | None:
    """None if it has no two points outside the base circle."""
    x, y = np.array(trace.places), np.array(trace.removed)
    if trace.by_diameter:
        x = np.sqrt(np.maximum((x / 2) ** 2 - base_radius**2, 0))
        apart = np.append(np.diff(x) > 0, True)  # of points inside the base circle, the last
        x, y = x[apart], y[apart]
    if len(x) < 2:
        return None
    (first, rise_first), (last, rise_last) = _end(-x[::-1], y[::-1]), _end(x, y)
    kept = np.zeros(len(x), bool)
    kept[first : len(x) - last] = True
    return Curve(x, y, kept, *_filtered(x[kept], y[kept]), max(rise_first, rise_last))


def _end(x: Array, removed: Array) -> tuple[int, float]:
    """How many of the last points are not on the flank, and any steep rise of metal there."""
    fallen, rise = _fall(x, removed)[0], _fall(x, -removed)[1]
    may_be_jump = len(x) > SPARSE and 0 < rise <= LARGEST_JUMP
    if may_be_jump and not _fall(x[:-JUMP_POINTS], -removed[:-JUMP_POINTS])[1]:
        return max(fallen, JUMP_POINTS), 0.0
    return fallen, rise


def _fall(x: Array, removed: Array) -> tuple[int, float]:
    """How many of the last points lie on a fall off an edge, and its depth."""
    length = x[-1] - x[0]
    inward = (x[-1] - x) / length
    outer, before = inward <= STEEP_WITHIN, (inward > STEEP_WITHIN) & (inward <= 3 * STEEP_WITHIN)
    if before.sum() < 2:
        return 0, 0.0
    # A relief that is under way already is no part of a fall.
    excess = removed - max(np.polyfit(x[before], removed[before], 1)[0], 0) * x
    noise = np.median(np.abs(np.diff(removed, 2))) / (0.6745 * math.sqrt(6))

    def start(slope: float, within: NDArray[np.bool_]) -> int | None:
        """The point from which it falls by more than this slope, if that lies `within`."""
        first = int(within.argmax()) - 1
        found = int(np.argmin((excess - slope * x)[max(first - 1, 0) :])) + max(first - 1, 0)
        return found if found >= first else None

    for slope, within in ((STEEP, outer), (SHORT_DEPTH / length, inward <= SHORT_WITHIN)):
        if (edge := start(slope, within)) is None:
            continue
        if (depth := excess[edge:].max() - excess[edge]) > max(LEAST_FALL, NOISES * noise):
            foot = start(FOOT * slope, outer)
            return len(x) - 1 - (edge if foot is None else foot), float(depth)
    return 0, 0.0


def _filtered(x: Array, y: Array) -> tuple[Array, Array]:
    """At each node, a straight line fitted with Gaussian weights: so the ends keep their slope."""
    if len(x) <= SPARSE:
        return x, y
    nodes, fine = (np.linspace(x[0], x[-1], count) for count in (NODES, FINE_NODES))
    away, values = (fine - nodes[:, None]) / (SIGMA * (x[-1] - x[0])), np.interp(fine, x, y)
    weights = np.exp(-np.minimum(away**2, 200) / 2)
    first, second = ((weights * away**power).sum(axis=1, keepdims=True) for power in (1, 2))
    weights *= second - first * away
    return nodes, weights @ values / weights.sum(axis=1)
