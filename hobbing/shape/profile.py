"""One side of a tooth as one curve, whatever pieces it is made of.

Its parameter `along` is 0 at the root, 1 on the form line and 2 at the tip, or where a chamfer
begins. The form line can lie anywhere up to there, so what needs the side at a given height takes
it from here.
"""

import numpy as np
from numpy.typing import ArrayLike

from hobbing.numerics.points import Array, Points
from hobbing.shape.sections import Sections
from hobbing.sides import Side

FORM, TIP = 1.0, 2.0
SAMPLES = 65  # on each side of the form line


def profile(sections: Sections, side: Side, along: ArrayLike) -> Points:
    """Points (n, k) at `along` (k,) or (n, k). The form line has the flank's normal, if any."""
    at = np.asarray(along, dtype=float)
    below = sections.fillet(side, np.minimum(at, FORM))
    above = sections.flank(side, np.maximum(at - FORM, 0))
    on_flank = (at >= FORM) & sections.has_flank(side)[:, None]
    return Points(
        np.where(on_flank, above.radius, below.radius),
        np.where(on_flank, above.angle, below.angle),
        below.z,
        np.where(on_flank[..., None], above.local_normal, below.local_normal),
    )


def samples_from(start: Array) -> Array:
    """Close values of `along` (n, k) from `start` (n,) to the tip, the form line among them."""
    below = np.linspace(start, FORM, SAMPLES, axis=1)
    return np.hstack([below, np.tile(np.linspace(FORM, TIP, SAMPLES)[1:], (len(start), 1))])


def along_at(sections: Sections, side: Side, radius: Array) -> Array:
    """`along` (n, k) near these radii (n, k), or at the side's end where they lie beyond it."""
    along, outward = samples_from(0 * sections.z), sections.gear.outward
    heights = outward * profile(sections, side, along).radius
    return np.array([np.interp(*row) for row in zip(outward * radius, heights, along, strict=True)])


def lengths(points: Points) -> Array:
    """Distance (n, k) along each section from its first point."""
    positions = points.position
    steps = np.linalg.norm(np.diff(positions, axis=1, prepend=positions[:, :1]), axis=-1)
    return np.cumsum(steps, axis=1)


def above_fillet(sections: Sections, side: Side, count: int) -> Array:
    """`along` (n, count) from the fillet to the tip, over the recut piece and the flank.

    Where a section has both, they share the points by height, and one lies on their crease.
    """
    low, form = sections.pieces(side)["recut"]
    start = np.where(low == form, FORM, along_at(sections, side, low[:, None])[:, 0])
    depth = sections.tip_form_radius(side) - low
    share = np.divide(form - low, depth, out=np.zeros_like(low), where=depth != 0)
    crease = np.minimum(np.ceil(share * (count - 1)), count - 1 - sections.has_flank(side))[:, None]
    steps = np.arange(count) - crease
    below = (FORM - start)[:, None] * np.minimum(steps, 0) / np.maximum(crease, 1)
    return np.asarray(FORM + below + np.maximum(steps, 0) / np.maximum(count - 1 - crease, 1))
