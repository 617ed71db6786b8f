"""The feed that cuts a whole gear: where it starts and ends, and its path as a table.

The hob feeds toward +z. `travel` is the parameter of `Feed.path`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.sides import SIDES
from hobbing.tools.hob.motion import HobMotion
from hobbing.tools.hob.sweep import PATH_ANGLE, HobSweep
from hobbing.tooth import Tooth

# In modules.
CLEARANCE = 0.25  # between hob and blank, where the feed starts
OVERRUN = 0.5  # past the last feed position that finishes any point
SPARE_THREAD = 0.25  # at each end of the hob, past the last place that finishes any point
STEPS = 24  # of each of the two searches for a start that is clear of the blank


@dataclass(frozen=True)
class Stroke:
    """`start` and `end` are travels. Unless it `starts_clear`, the hob must feed in radially.

    `thread` is the length of hob, centred on the line of centres, that finishes the whole tooth.
    """

    motion: HobMotion
    start: float
    end: float
    starts_clear: bool
    thread: float

    def path(self, tolerance: float) -> Array:
        """Rows (n, 3) of the hob centre's z, its distance from the work's axis, and the work's
        added turn. Straight moves between them stay within `tolerance` of the true path."""
        motion = self.motion

        def center(travel: Array) -> tuple[Array, Array]:
            radial, axial, _ = motion.path(travel)
            return axial, motion.center_distance + radial

        z, distance = polyline(center, self.start, self.end, tolerance).T
        return np.column_stack([z, distance, -motion.gear.twist * z])


def stroke_of(tooth: Tooth, sweep: HobSweep, feed: float = 0.0) -> Stroke:
    """With a `feed` for each turn of the work, every tooth needs that much more overrun."""
    motion, gear = sweep.motion, tooth.gear
    limit = PATH_ANGLE * gear.feed.path_radius(motion.hob_radius)
    travel, along = _finishing_reach(tooth, sweep)
    end = min(travel + OVERRUN * gear.module + feed, max(limit, travel))
    clear = _first_clear(sweep, end, limit)
    thread = min(2 * (along + SPARE_THREAD * gear.module), sweep.length)
    return Stroke(motion, -(clear or end), end, clear is not None, thread)


def blank_contour(tooth: Tooth, tolerance: float) -> Array:
    """Rows (n, 2) of z and the radius to which the blank is turned."""
    half = tooth.gear.face_width / 2
    return polyline(lambda z: (z, tooth.envelope.blank_radius(z)), -half, half, tolerance)


def polyline(
    curve: Callable[[Array], tuple[Array, Array]], start: float, end: float, tolerance: float
) -> Array:
    """Points (n, 2) of a conic, its vertex at 0 among them, whose chords stay within `tolerance`.

    A chord's height is that at its middle, and falls with the square of its length.
    """
    parameter = np.array([start, 0.0, end])
    while True:
        points = np.column_stack(curve(parameter))
        chords = np.diff(points, axis=0)
        to_middle = np.column_stack(curve((parameter[1:] + parameter[:-1]) / 2)) - points[:-1]
        area = chords[:, 0] * to_middle[:, 1] - chords[:, 1] * to_middle[:, 0]
        excess = np.abs(area) / np.hypot(*chords.T) / (0.9 * tolerance)  # a tenth is for rounding
        if not (excess > 1).any():
            return points
        counts = np.where(excess > 1, np.ceil(np.sqrt(1.2 * excess)), 1).astype(int)
        steps = zip(parameter, parameter[1:], counts, strict=False)
        parameter = np.concatenate([*(np.linspace(*s, endpoint=False) for s in steps), [end]])


def _finishing_reach(tooth: Tooth, sweep: HobSweep) -> tuple[float, float]:
    """The furthest travel, and place along the hob, at which any point gets its last cut.

    Both lie in an end section unless the hob recuts, and at the root, the form line or the tip.
    """
    survey, module = tooth.survey, tooth.gear.module
    rows = np.linspace(0, len(survey.z) - 1, 9 if tooth.swept else 2).round().astype(int)
    passage = sweep.passage(survey.z[rows], exact=False)
    root, tip = passage.root + 0.01 * module, survey.tip_radius[rows]
    cuts = []
    for side in SIDES:
        form = np.clip(survey.form_radius(side)[rows], root, tip)
        below = np.linspace(root, np.maximum(form - 0.005 * module, root), 5, axis=1)
        above = np.linspace(np.minimum(form + 0.005 * module, tip), tip, 3, axis=1)
        cuts.append(sweep.deepest(side, passage, np.hstack([below, above])))
    half_angle, along, travel = np.abs(np.stack(cuts, axis=1))
    cut = np.isfinite(half_angle)  # a short hob misses some points
    if not cut.any():
        raise ConvergenceError(f"the feed that finishes the {tooth.gear.name} was not found.")
    return float(travel[cut].max()), float(along[cut].max())


def _first_clear(sweep: HobSweep, low: float, limit: float) -> float | None:
    """The least travel from `low` on at which the hob has left the blank; None if it never does."""
    gear, swivel = sweep.motion.gear, sweep.motion.swivel
    half = gear.face_width / 2
    widest = gear.tip_radius + max(float(gear.feed.rise(np.array(half))), 0.0)
    beyond = (sweep.walls.drive.outside + widest * abs(math.sin(swivel))) / abs(math.cos(swivel))
    high = min(limit, 2 * (half + beyond + gear.module))
    for _ in range(2):
        travel = np.linspace(low, max(low, high), STEPS)
        if not (clear := _is_clear(sweep, travel)).any():
            return None
        first = int(clear.argmax())
        low, high = travel[max(first - 1, 0)], travel[first]
    return float(high)


def _is_clear(sweep: HobSweep, travel: Array) -> NDArray[np.bool_]:
    """Whether (n,) the hob's outside cylinder, made larger by the clearance, misses the blank."""
    motion, gear = sweep.motion, sweep.motion.gear
    cos, sin = math.cos(motion.swivel), math.sin(motion.swivel)
    room = CLEARANCE * gear.module
    outside, half_length = sweep.walls.drive.outside + room, sweep.length / 2 + room
    radial, axial, _ = motion.path(travel[:, None, None])
    z = np.linspace(-1, 1, 17)[:, None] * gear.face_width / 2
    tip, center = gear.tip_radius + gear.feed.rise(z), motion.center_distance + radial
    # Of each section's rim, the stretch that is near enough to the hob and between its ends.
    near = np.sqrt(np.maximum(tip**2 - np.maximum(center - outside, 0) ** 2, 0))
    height = z - axial
    ends = [((end + height * sin) / cos) for end in (-half_length, half_length)]
    first, last = np.maximum(np.minimum(*ends), -near), np.minimum(np.maximum(*ends), near)
    y = first + (last - first) * np.linspace(0, 1, 41)
    toward = np.maximum(center - np.sqrt(np.maximum(tip**2 - y**2, 0)), 0)
    inside = (first < last) & (toward**2 + (y * sin + height * cos) ** 2 < outside**2)
    return np.asarray(~inside.any(axis=(1, 2)))
