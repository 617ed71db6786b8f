"""The two misalignments together: the outline of the mountings that have no fault."""

import numpy as np

from hobbing.numerics.points import Array
from meshing.fit.tolerance import LARGEST_MISALIGNMENT, Ranges
from meshing.fit.verdict import judge
from meshing.rigid.solver import Solver

# Shares of the distance from no error. A side stays straight if the border is this near its middle.
BEYOND, WITHIN = 0.03, 0.005
ROUNDS = 8
MOST_CORNERS = 72


def usable_region(solver: Solver, usable: Ranges, most_corners: int = MOST_CORNERS) -> Array | None:
    """Corners (n, 2) of vertical and horizontal misalignment, anticlockwise. None if the pair
    tolerates none, as in line contact.

    It starts as the rhombus of the two `usable` ranges. The middle of each side then moves along its
    ray to the border. Sides that follow the border are left as they are.
    """
    (left, right), (down, up) = ([bound.value for bound in both] for both in usable[:2])
    if not all(abs(value) > 0 for value in (left, right, down, up)):
        return None
    corners = np.array([(right, 0), (0, up), (left, 0), (0, down)])
    doubt = np.full(4, np.inf)  # of the side after each corner: how far its parent's middle moved
    for _ in range(ROUNDS):
        sides = np.argsort(-doubt, kind="stable")[: most_corners - len(corners)]
        sides = np.sort(sides[doubt[sides] > 0])
        if not len(sides):
            break
        middles = (corners[sides] + np.roll(corners, -1, axis=0)[sides]) / 2
        reach = _reach(solver, middles)
        moves = (reach > 1) | (reach < 1 - WITHIN)
        doubt[sides] = np.where(moves, np.where(reach > 1, reach - 1, np.inf), 0.0)
        after = sides[moves] + 1
        corners = np.insert(corners, after, (reach[:, None] * middles)[moves], axis=0)
        doubt = np.insert(doubt, after, doubt[sides[moves]])
    return np.asarray(corners * (1 - WITHIN))


def _reach(solver: Solver, points: Array) -> Array:
    """The furthest multiple of each point (n, 2) that has no fault; 1 if that is within `BEYOND`.

    Steps from 1 grow until the border is passed, and the last is then halved.
    """
    good, bad = np.zeros(len(points)), np.full(len(points), np.inf)
    trial, step = np.full(len(points), 1 + BEYOND), np.full(len(points), BEYOND)
    seeking, first = np.arange(len(points)), True
    while len(seeking):
        angles = trial[seeking, None] * points[seeking]
        sound = judge(solver, np.pad(angles, ((0, 0), (0, 2)))).sound
        sound &= np.abs(angles).max(axis=1) <= LARGEST_MISALIGNMENT
        good[seeking[sound]], bad[seeking[~sound]] = trial[seeking[sound]], trial[seeking[~sound]]
        inward = 1 if first else bad / (1 + np.where(bad == 1, WITHIN, step))
        step, first = np.minimum(3 * step, 1), False
        trial = np.where(np.isinf(bad), good * (1 + step), np.where(good, (good + bad) / 2, inward))
        near = (bad <= good * (1 + 2 * WITHIN)) | (good == 1) | (bad < WITHIN)
        seeking = np.flatnonzero(~near)
    return good
