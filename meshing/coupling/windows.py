"""The part of each flank that is divided into cells: a window that follows the contact.

A crowned tooth bears on a narrow band up its depth, and one with no crown on its whole face. The
same cells serve both, and all between, because each window is fitted to the contact that it finds.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.coupling.gap import DEPTH, GAP, Z_HIGH, Z_LOW

# Given the hub's sections and shares of the depth (teeth, ...), the rows of `gap.probe`.
Probe = Callable[[Array, Array], Array]

MARGIN = 1.5  # of a window over the contact that it expects
SMALLEST = 1e-4  # of the face, or of the depth
HEAVY, LIGHT = 0.5, 0.05  # shares of the largest tooth force


@dataclass(frozen=True, eq=False)
class Windows:
    """For each tooth: the ends (teeth, 2) `up` the depth, as shares of it, and `along` the face at
    mid-depth, which move by `shear` (teeth,) over the whole depth. `face` holds the shared face."""

    up: Array
    along: Array
    shear: Array
    face: Array

    @classmethod
    def expected(cls, probe: Probe, forces: Array, modulus: float, bending: Array) -> Self:
        """For these forces (teeth,). `bending` is the curvature (1/mm) of a tooth along its face.

        At the edge of Hertz's line contact the gap was 2 w / (pi E*), whatever its curvature.
        """
        teeth, shares = np.arange(len(forces)), np.array([0.1, 0.5, 0.9])[:, None]
        face = probe(np.zeros((len(forces), 1)), np.array(0.5))[:, 0, [Z_LOW, Z_HIGH]]
        face[:, 1] = np.maximum(face[:, 1], face[:, 0] + 1e-6)
        low, high = face.T[:, :, None, None]
        z, reach = (low + high) / 2 + 0 * shares, (high - low) / 2
        for count in (17, 9, 9, 9):
            trials = np.clip(z + reach * np.linspace(-1, 1, count), low, high)
            gaps = probe(trials, shares)[..., GAP]
            z = np.take_along_axis(trials, gaps.argmin(axis=2)[..., None], 2)
            reach = 2 * reach / (count - 1)
        best = gaps.min(axis=2).argmin(axis=1)
        start, share = z[teeth, best], shares[best, None]
        ladder = (high - low) * np.geomspace(SMALLEST, 1, 40) * np.array([[-1], [1]])
        rows = probe(start[..., None] + ladder, share)
        line_load = forces / np.maximum(rows[:, 0, 0, DEPTH], 1e-6)
        level = gaps.min(axis=(1, 2)) + 2 * line_load / (math.pi * modulus)
        closed = rows[..., GAP] < level[:, None, None] + bending[:, None, None] * ladder**2 / 2
        widths = np.take_along_axis(ladder, np.minimum(closed.sum(axis=2), 39)[..., None], 2)
        shear = (z[:, 2, 0] - z[:, 0, 0]) / 0.8
        middle = start - shear[:, None] * (share[:, 0] - 0.5)
        up = np.tile([0.0, 1.0], (len(forces), 1))
        return cls(up, middle + MARGIN * widths[..., 0], shear, face).within_face()

    def within_face(self) -> Self:
        """A window that reaches a face end stands square, so that its cells end there too."""
        corners = self.along[:, :, None] + (self.shear[:, None] * (self.up - 0.5))[:, None]
        box = np.stack([corners.min(axis=(1, 2)), corners.max(axis=(1, 2))], axis=1)
        low, high = self.face.T
        square = (box[:, 0] <= low) | (box[:, 1] >= high)
        least = SMALLEST * (high - low)
        box = np.stack(
            [np.clip(box[:, 0], low, high - least), np.clip(box[:, 1], low + least, high)], axis=1
        )
        along = np.where(square[:, None], box, self.along)
        return type(self)(self.up, along, np.where(square, 0.0, self.shear), self.face)

    def centres(self, rows: int, columns: int) -> tuple[Array, Array]:
        """The section and the share of the depth of each cell (teeth, rows, columns)."""
        share, z = (
            ends[:, :1] + np.diff(ends) * (np.arange(count) + 0.5) / count
            for ends, count in ((self.up, rows), (self.along, columns))
        )
        sections = z[:, None] + (self.shear[:, None] * (share - 0.5))[..., None]
        return sections, share[..., None] + 0 * sections

    def refitted(self, forces: Array, may_shrink: bool) -> tuple[Self, bool, bool]:
        """Round the cells (teeth, rows, columns) that carry; whether a window cut a contact
        short; and whether a heavy tooth's contact had too few cells."""
        share = forces.sum(axis=(1, 2)) / forces.sum(axis=(1, 2)).max()
        whole = np.tile([0.0, 1.0], (len(share), 1))
        up, cut_up, few_up = _refitted(self.up, whole, forces.sum(axis=2) > 0, may_shrink)
        along, cut, few = _refitted(self.along, self.face, forces.sum(axis=1) > 0, may_shrink)
        windows = type(self)(np.clip(up, 0, 1), along, self.shear, self.face).within_face()
        cut_short, coarse = (cut | cut_up) & (share > LIGHT), (few | few_up) & (share > HEAVY)
        return windows, bool(cut_short.any()), bool(coarse.any())


def _refitted(
    ends: Array, limits: Array, used: NDArray[np.bool_], may_shrink: bool
) -> tuple[Array, NDArray[np.bool_], NDArray[np.bool_]]:
    """In one direction: new ends, the windows that were too small, and those too large."""
    count, size, carries = used.shape[1], np.diff(ends), used.sum(axis=1) > 0
    spare = np.stack([used.argmax(axis=1), used[:, ::-1].argmax(axis=1)], axis=1)
    outward = np.array([-1, 1])
    cut = (spare == 0) & (outward * (limits - ends) > 1e-9 * size) & carries[:, None]
    filled = count - spare.sum(axis=1)
    few = carries & (2 * filled < count) & (size[:, 0] > 4 * SMALLEST * np.diff(limits)[:, 0])
    few &= may_shrink & ~cut.any(axis=1)
    margin = np.maximum((MARGIN - 1) / 2 * filled, 0.8)[:, None]
    moved = (
        (
            count * (0.2 * cut + 0.1 * cut.any(axis=1, keepdims=True))
            + (margin - spare) * few[:, None]
        )
        * size
        / count
    )
    return ends + outward * moved, cut.sum(axis=1) > 0, few
