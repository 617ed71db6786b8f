"""Triangles that fill a simple polygon.

A solid's end face must use every vertex of its outline, collinear ones too, and should have no
slivers that single precision could turn over. So the best-shaped ear is clipped first.
"""

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Complex


def triangulate(corners: Complex) -> NDArray[np.intp]:
    """Triangles (n - 2, 3) that wind the same way as the polygon's n corners."""
    if _cross(corners, np.roll(corners, -1)).sum() < 0:
        corners = corners.conj()
    left, triangles = np.arange(len(corners)), []
    while len(left) > 2:
        ear = _best_ear(corners[left])
        triangles.append(left.take([ear - 1, ear, ear + 1], mode="wrap"))
        left = np.delete(left, ear)
    return np.array(triangles)


def _best_ear(corners: Complex) -> int:
    ring = np.concatenate([corners[-1:], corners, corners[:1]])
    before, after = ring[:-2] - corners, ring[2:] - corners
    squares = np.abs(before) ** 2 + np.abs(after) ** 2 + np.abs(after - before) ** 2
    shape = _cross(after, before) / squares
    for ear in np.argsort(-shape)[: np.count_nonzero(shape > 0)]:
        offset = corners - corners[ear]
        # Corners on the new edge, or within rounding of it, spoil the ear too.
        margin = -1e-9 * squares[ear]
        inside = (
            (_cross(after[ear], offset) > margin)
            & (_cross(offset, before[ear]) > margin)
            & (_cross(before[ear] - after[ear], offset - after[ear]) > margin)
        )
        if np.count_nonzero(inside) == 3:
            return int(ear)
    raise ConvergenceError("an end face's outline crosses itself. Use a finer tolerance.")


def _cross(first: Complex, second: Complex) -> NDArray[np.float64]:
    return (first.conjugate() * second).imag
