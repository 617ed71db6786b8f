"""Whether a tip reaches into its mate's fillet or root, which first touch leaves out."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hobbing.points import Array
from hobbing.sides import Side, other
from hobbing.tooth import Tooth
from meshing.pair import Mounting, rotation
from meshing.rigid.curves import error_curves
from meshing.rigid.solver import Solver

STEPS_PER_PITCH = 32
LEVELS = np.linspace(0, 1, 65)
# In modules: a few times the error of the interpolated fillet.
NOTICEABLE = 5e-4


class Intrusion(NamedTuple):
    """How deep the tips of one member go into the other's fillet, and below its root."""

    fillet: float
    root: float


def intrusions(solver: Solver, mounting: Mounting) -> tuple[Intrusion, Intrusion]:
    """Into the pinion and into the gear, for the mounting that the solver solved last.

    Each flank is taken while it drives. Depths too small to tell from zero are zero.
    """
    pair, deepest = solver.pair, np.zeros((2, 2))
    for index, side in enumerate((solver.side, other(solver.side))):
        curves = error_curves(solver.meshes[index : index + 1], STEPS_PER_PITCH)
        meets = np.isfinite(curves.error)
        angles = -pair.pinion.gear.sign(side) * curves.angle[meets]
        gear_turn = rotation(2, solver.gear_angle(angles, curves.envelope[meets], side))
        pinion_turn = pair.pinion_axes(mounting) @ rotation(2, -angles)
        center = pair.gear_center(mounting)
        gear_tips = _tips(pair.gear, side) @ gear_turn.swapaxes(1, 2) + center
        pinion_tips = _tips(pair.pinion, side) @ pinion_turn.swapaxes(1, 2) - center
        depths = [
            _depths(pair.pinion, side, gear_tips @ pinion_turn),
            _depths(pair.gear, side, pinion_tips @ gear_turn),
        ]
        deepest = np.maximum(deepest, depths)
    pinion, gear = np.where(deepest > NOTICEABLE * pair.pinion.gear.module, deepest, 0.0).tolist()
    return Intrusion(*pinion), Intrusion(*gear)


def _tips(tooth: Tooth, side: Side) -> Array:
    return tooth.survey.flank(side, [1.0]).position[:, 0]


@lru_cache(maxsize=16)
def _fillet_table(tooth: Tooth, side: Side) -> tuple[Array, Array, Array]:
    """Root and form radii (sections,), and at each of LEVELS the fillet's untwisted angle and the
    normal's tangential part (sections, levels, 2). A level is the root of relative height."""
    points = tooth.survey.fillet(side, np.linspace(0, 1, 129))
    outward, root, form = tooth.gear.outward, points.radius[:, 0], points.radius[:, -1]
    heights = np.maximum.accumulate(outward * (points.radius - root[:, None]), axis=1)
    fields = points.angle - tooth.gear.twist * points.z, np.abs(points.local_normal[..., 1])
    table = [
        [np.interp(LEVELS * np.sqrt(height[-1]), np.sqrt(height), field[row]) for field in fields]
        for row, height in enumerate(heights)
    ]
    return root, form, np.swapaxes(table, 1, 2)


def _depths(tooth: Tooth, side: Side, points: Array) -> tuple[float, float]:
    """The greatest depth of points (..., 3) in a fillet, and below the root."""
    gear, sections = tooth.gear, tooth.survey.z
    x, y, z = points[np.abs(points[..., 2]) <= gear.face_width / 2].T
    roots, forms, table = _fillet_table(tooth, side)
    radius, root, form = (
        np.hypot(x, y),
        np.interp(z, sections, roots),
        np.interp(z, sections, forms),
    )
    height, top = gear.outward * (radius - root), gear.outward * (form - root)
    low = (height > 0) & (height < top)
    row = np.interp(z[low], sections, np.arange(len(sections)))
    column = np.sqrt(height[low] / top[low]) * (len(LEVELS) - 1)
    i, j = np.minimum(row.astype(int), len(sections) - 2), column.astype(int)
    s, t = (row - i)[:, None], (column - j)[:, None]
    near, far = ((1 - t) * table[k, j] + t * table[k, j + 1] for k in (i, i + 1))
    angle, squareness = ((1 - s) * near + s * far).T
    inside = gear.sign(side) * (angle + gear.twist * z[low] - np.arctan2(y[low], x[low]))
    in_fillet = inside * radius[low] * squareness
    return float(in_fillet.max(initial=0.0)), float(-height.min(initial=0.0))
