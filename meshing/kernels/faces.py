"""The surface on which a side of a tooth can touch its mate: the flank, and any recut below it.

Both faces share the flank's parameter `u`, which on a swept tooth is a height.
"""

import math
from dataclasses import fields
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from hobbing.numerics.points import Array, Points, broadcast
from hobbing.numerics.table import Bicubic
from hobbing.shape.sections import Sections
from hobbing.sides import Side
from hobbing.tools.hob.cutter import Hob
from hobbing.tooth import Tooth

# In modules above the root. What lies lower is root, where a tip is a fault of fit and not contact.
BOTTOM_CLEARANCE = 0.25


@lru_cache(maxsize=32)
def recut_start(tooth: Tooth, side: Side) -> float:
    """The least `u` of the recut face; infinite if there is none."""
    flank = tooth.flanks[side]
    if not isinstance(flank, Bicubic):
        return math.inf
    sections = tooth.sections(np.unique(flank.z))
    low, high = sections.pieces(side)["recut"]
    datum = datum_radius(tooth, side, sections.z)
    floor = (sections.root_radius - datum).max() + BOTTOM_CLEARANCE * tooth.gear.module
    recut = high > np.maximum(low, datum + floor)
    # Where the fillet reaches the tip, it is all that a mate can touch.
    low = np.where(sections.has_flank(side), np.where(recut, low, np.inf), -np.inf)
    return float(max((low - datum).min(), floor))


def working_span(tooth: Tooth, side: Side, sections: Sections) -> tuple[Array, Array]:
    """The least and the greatest `u` (n,) at which the sections can touch a mate."""
    lowest = np.minimum(sections.joints[side].flank, recut_start(tooth.as_cut, side))
    return lowest, sections.tip[side]


def leaves_stock(tooth: Tooth, side: Side) -> bool:
    """Whether the end of a short hob may have left metal proud of the generated flank."""
    tool = tooth.gear.tool
    if not (tooth.swept and isinstance(tool, Hob) and tool.length < math.inf):
        return False
    pieces = tooth.survey.pieces(side)
    return any(bool(np.less(*pieces[name]).any()) for name in ("recut", "hob end"))


def datum_radius(tooth: Tooth, side: Side, z: Array) -> Array:
    """The radius at which `u` is zero."""
    return tooth.flanks[side].points(0.0, z).radius


def working_points(tooth: Tooth, side: Side, u: ArrayLike, z: ArrayLike) -> Points:
    """The points that the contact kernels mean by (u, z)."""
    return tooth.finish[side].applied(_cut_points(tooth.as_cut, side, u, z))


def _cut_points(tooth: Tooth, side: Side, u: ArrayLike, z: ArrayLike) -> Points:
    points = tooth.flanks[side].points(u, z)
    if (start := recut_start(tooth, side)) == math.inf:
        return points
    parameter, along = (values.ravel() for values in broadcast(u, z))
    half = tooth.gear.face_width / 2
    cuts, rows = np.unique(np.clip(np.nan_to_num(along), -half, half), return_inverse=True)
    sections = tooth.sections(cuts)
    form = sections.joints[side].flank[rows]
    recut = (start < form) & ((parameter < form) | ~sections.has_flank(side)[rows])
    recut &= np.isfinite(parameter)
    if not recut.any():
        return points
    sections = tooth.sections(cuts[rows[recut]])
    root, radius = sections.root_radius, points.radius.ravel()[recut]
    share = np.maximum(radius - root, 0) / (sections.form_radius(side) - root)
    below = sections.fillet(side, np.sqrt(share)[:, None])
    merged = {field.name: np.array(getattr(points, field.name)) for field in fields(Points)}
    for name in ("angle", "local_normal"):
        merged[name][recut.reshape(points.radius.shape)] = getattr(below, name)[:, 0]
    return Points(**merged)
