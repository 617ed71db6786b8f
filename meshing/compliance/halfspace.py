"""The elastic half-space under cells of uniform pressure (Boussinesq; Love 1929)."""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.kernels.compiled import entry_kernel, kernel

NEAR = 3.0  # cell diagonals; from there on a cell acts as a point force, to 1 % of a small term


class Parallelograms(NamedTuple):
    """Cells as a centre (n, 3) and two edges (n, 3): across the face's run, and along it."""

    centre: Array
    across: Array
    along: Array

    @classmethod
    def between(cls, grid: Array) -> "Parallelograms":
        """The cells of a grid of corners (..., along, across, 3), with `across` running fastest."""
        middle = (grid[..., 1:, :, :] + grid[..., :-1, :, :]) / 2
        run = np.diff(grid, axis=-3)
        centre, along = ((part[..., 1:, :] + part[..., :-1, :]) / 2 for part in (middle, run))
        across = np.diff(middle, axis=-2)
        return cls(*(part.reshape(-1, 3) for part in (centre, across, along)))

    @property
    def area(self) -> Array:
        return np.linalg.norm(np.cross(self.across, self.along), axis=-1)


def influence(cells: Parallelograms, targets: Array) -> Array:
    """Deflection (targets, cells) per unit force on a cell, times the plane strain modulus."""
    matrix = np.empty((len(cells.centre), len(targets)))
    centre, across, along, targets = map(np.ascontiguousarray, (*cells, targets))
    _mean_inverse_distances(centre, across, along, targets, matrix)
    return matrix.T / math.pi


@entry_kernel
def _mean_inverse_distances(
    centre: Array, across: Array, along: Array, targets: Array, out: Array
) -> None:
    for cell in range(len(centre)):
        ax, ay, az = across[cell, 0], across[cell, 1], across[cell, 2]
        bx, by, bz = along[cell, 0], along[cell, 1], along[cell, 2]
        length = math.sqrt(bx * bx + by * by + bz * bz)
        bx, by, bz = bx / length, by / length, bz / length
        skew = ax * bx + ay * by + az * bz
        ax, ay, az = ax - skew * bx, ay - skew * by, az - skew * bz
        width = math.sqrt(ax * ax + ay * ay + az * az)
        near = NEAR * NEAR * (length * length + width * width)
        for row in range(len(targets)):
            x = targets[row, 0] - centre[cell, 0]
            y = targets[row, 1] - centre[cell, 1]
            z = targets[row, 2] - centre[cell, 2]
            squared = x * x + y * y + z * z
            if squared > near:
                out[cell, row] = 1 / math.sqrt(squared)
                continue
            # The target is swung about the cell's long axis into its plane.
            s = x * bx + y * by + z * bz
            x, y, z = x - s * bx, y - s * by, z - s * bz
            t = math.copysign(math.sqrt(x * x + y * y + z * z), x * ax + y * ay + z * az)
            s0, t0 = -s - (length + skew) / 2, -t - width / 2
            total = _edge(s0, t0, length, 0.0) + _edge(s0 + length, t0, skew, width)
            total -= _edge(s0 + skew, t0 + width, length, 0.0) + _edge(s0, t0, skew, width)
            out[cell, row] = total / (length * width)


@kernel
def _edge(x: float, y: float, dx: float, dy: float) -> float:
    """Integral of 1/r over the triangle between the origin and an edge, signed by its sense."""
    length = math.sqrt(dx * dx + dy * dy)
    height = (x * dy - y * dx) / length
    if abs(height) < 1e-12 * length:
        return 0.0
    start = (x * dx + y * dy) / length
    low, high = (start, start + length) if 2 * start + length > 0 else (-start - length, -start)
    far, close = math.sqrt(high * high + height * height), math.sqrt(low * low + height * height)
    below = low + close if low > 0 else height * height / (close - low)
    return height * math.log((high + far) / below)
