"""The two misalignments together: the outline of the mountings that have no fault."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.fit.tolerance import LARGEST_MISALIGNMENT, Ranges
from meshing.fit.verdict import Flags, judge
from meshing.rigid.solver import Solver

Solvers = Sequence[Solver]  # one for each working flank


class Detail(NamedTuple):
    """A side stays straight if the border is within `beyond` of its middle, and a corner is moved
    in from the border by `margin`. Both are shares of the distance from no error."""

    most_corners: int
    beyond: float
    margin: float


# Recut flanks are slow to solve. So are rough ones, whose border is ragged too.
FINE, RECUT, ROUGH = Detail(48, 0.03, 0.005), Detail(12, 0.03, 0.005), Detail(8, 0.15, 0.05)
LEAST_GAIN = 0.004  # of the area: a corner that adds less ends the growth there
MOST_ROUNDS, MOST_INSERTIONS, MOST_TRIMS = 10, 3, 48
CHECKED = np.array([0.17, 0.5, 0.83])  # along each side


def usable_region(solvers: Solvers, usable: Ranges) -> Array | None:
    """Corners (n, 2) of vertical and horizontal misalignment, anticlockwise. None if the pair
    tolerates none, as in line contact. It grows from the rhombus of the two `usable` ranges."""
    (left, right), (down, up) = ([bound.value for bound in both] for both in usable[:2])
    if not all(abs(value) > 0 for value in (left, right, down, up)):
        return None
    slow, rough = (any(each.slow for each in solvers), any(each.rough for each in solvers))
    detail = ROUGH if rough else RECUT if slow else FINE
    rhombus = np.array([(right, 0), (0, up), (left, 0), (0, down)]) * (1 - detail.margin)
    return _trimmed(solvers, _grown(solvers, rhombus, detail), detail)


def _grown(solvers: Solvers, corners: Array, detail: Detail) -> Array:
    """The middle of each side moves along its ray to the border, while that adds area."""
    promise = np.full(len(corners), np.inf)  # of the side after each corner: its parent's gain
    for _ in range(MOST_ROUNDS):
        following = np.roll(corners, -1, axis=0)
        areas = corners[:, 0] * following[:, 1] - corners[:, 1] * following[:, 0]
        sides = np.argsort(-promise, kind="stable")[: detail.most_corners - len(corners)]
        sides = np.sort(sides[promise[sides] > LEAST_GAIN * areas.sum()])
        if not len(sides):
            break
        middles = (corners + following)[sides] / 2
        reach = _reach(solvers, middles, detail)
        moves = reach != 1
        promise[sides] = np.abs(reach - 1) * areas[sides]
        corners = np.insert(corners, sides[moves] + 1, (reach[:, None] * middles)[moves], axis=0)
        promise = np.insert(promise, sides[moves] + 1, promise[sides[moves]])
    return corners


def _trimmed(solvers: Solvers, corners: Array, detail: Detail) -> Array | None:
    """Where the border curves in, a side crosses it, and gets a further corner. One that still
    crosses leads to a corner behind a bulge, which is given up. None if that has no end."""
    unchecked = np.ones(len(corners), bool)
    for attempt in range(MOST_TRIMS):
        sides = np.flatnonzero(unchecked)
        runs = (np.roll(corners, -1, axis=0) - corners)[sides]
        points = corners[sides, None] + CHECKED[:, None] * runs[:, None]
        faulty = ~_sound(solvers, points.reshape(-1, 2) * (1 + detail.margin / 2)).reshape(
            len(sides), -1
        )
        if not faulty.any():
            return corners
        unchecked[sides] = faulty.any(axis=1)
        if attempt >= MOST_INSERTIONS:
            crossing, sizes = (
                np.flatnonzero(unchecked),
                np.hypot(*(corners / corners.std(axis=0)).T),
            )
            ends = (crossing + 1) % len(corners)
            outer = np.where(sizes[ends] > sizes[crossing], ends, crossing)
            unchecked[outer - 1] = True
            corners, unchecked = np.delete(corners, outer, 0), np.delete(unchecked, outer)
            if len(corners) < 4:
                break
            continue
        after = sides[faulty.nonzero()[0]] + 1
        inner = _reach(solvers, points[faulty], detail, outside=True)[:, None] * points[faulty]
        corners, unchecked = np.insert(corners, after, inner, 0), np.insert(unchecked, after, True)
    return None


def _reach(solvers: Solvers, points: Array, detail: Detail, outside: bool = False) -> Array:
    """The multiple of each point (n, 2) that lies just inside the border; 1 if the point does.

    Steps from 1 grow until the border is passed, and the last is then halved.
    """
    _, beyond, margin = detail
    good, bad = np.zeros(len(points)), np.full(len(points), 1 + margin if outside else np.inf)
    trial, step = np.full(len(points), 1 - margin if outside else 1 + beyond), beyond
    seeking = np.arange(len(points))
    while len(seeking):
        sound = _sound(solvers, trial[seeking, None] * points[seeking])
        good[seeking[sound]], bad[seeking[~sound]] = trial[seeking[sound]], trial[seeking[~sound]]
        inward, step = np.where(bad > 1, 1, bad / (1 + step)), min(3 * step, 1)
        trial = np.where(np.isinf(bad), good * (1 + step), np.where(good, (good + bad) / 2, inward))
        near = (bad <= good * (1 + 2.1 * margin)) | (good == 1) | (bad < margin)
        seeking = np.flatnonzero(~near)
    return np.where(good == 1, 1, good * (1 - margin))


def _sound(solvers: Solvers, angles: Array) -> Flags:
    sound = np.abs(angles).max(axis=1) <= LARGEST_MISALIGNMENT
    for solver in solvers:
        if sound.any():
            sound[sound] = judge(solver, np.pad(angles[sound], ((0, 0), (0, 2)))).sound
    return np.asarray(sound)
