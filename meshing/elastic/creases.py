"""The crease between a flank and its recut piece, which under load is an edge like a tip."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array, Points
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.rigid.packing import CREASE

SECTIONS = 257


def on_crease(tooth: Tooth, side: Side, points: Points, across: int) -> NDArray[np.bool_]:
    """Which cells a sharp crease crosses or borders, from their centres, `across` to a strip."""
    if not tooth.swept:
        return np.zeros(len(points.z), dtype=bool)
    cell = np.abs(np.gradient(points.radius.reshape(-1, across), axis=1)).ravel()
    return np.asarray(np.abs(points.radius - np.interp(points.z, *_crease(tooth, side))) < cell)


@lru_cache(maxsize=8)
def _crease(tooth: Tooth, side: Side) -> tuple[Array, Array]:
    """Sections, and the form line's radius in those where it is sharp; NaN in the others."""
    sections = tooth.sections(np.linspace(-0.5, 0.5, SECTIONS) * tooth.gear.face_width)
    bend = sections.fillet(side, [1]).normal[:, 0] - sections.flank(side, [0]).normal[:, 0]
    sharp = sections.has_flank(side) & (np.linalg.norm(bend, axis=-1) >= CREASE)
    return sections.z, np.where(sharp, sections.form_radius(side), np.nan)
