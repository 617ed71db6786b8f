"""Bicubic tables, for surfaces that no one polynomial can hold."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.numerics.patch import Interval
from hobbing.numerics.points import Array, Points, broadcast

MAX_SECTIONS = 256
MAX_PROFILE_NODES = 65


def locate(nodes: Array, x: Array) -> tuple[NDArray[np.intp], Array, Array]:
    """The cell that holds each x, how far through it x lies, and the cell's width."""
    cell = np.clip(np.searchsorted(nodes, x, side="right") - 1, 0, len(nodes) - 2)
    width = nodes[cell + 1] - nodes[cell]
    return cell, (x - nodes[cell]) / width, width


def _cubic(low: Array, high: Array, t: Array, width: Array) -> Array:
    """Hermite's cubic between two nodes. The last axis holds a value and its slope, in and out."""
    rise = (high[..., 0] - low[..., 0]) / width
    second, third = 3 * rise - 2 * low[..., 1] - high[..., 1], low[..., 1] + high[..., 1] - 2 * rise
    value = low[..., 0] + width * t * (low[..., 1] + t * (second + t * third))
    return np.stack([value, low[..., 1] + t * (2 * second + 3 * t * third)], axis=-1)


@dataclass(frozen=True, eq=False)
class Bicubic:
    """A surface over a rectangle of (u, z), as bicubic Hermite cells.

    `nodes` (sections, profile nodes, 2, 4) hold the radius and the polar angle, each with its
    derivatives by u, by z and by both. The nodes are evenly spaced in u. In `z` they are not, and
    a section appears twice where the surface or its parameter has a kink. `facing` is +1 if the
    metal lies clockwise of the surface. `error` is the largest distance (mm) from fresh solves.
    """

    nodes: Array
    z: Array
    profile_range: Interval
    facing: int
    error: float = np.nan

    @property
    def z_range(self) -> Interval:
        return float(self.z[0]), float(self.z[-1])

    def curves(self, z: Array) -> "BicubicCurves":
        """The transverse sections at `z` (n,)."""
        return BicubicCurves(self, z)

    def points(self, u: ArrayLike, z: ArrayLike) -> Points:
        """Points at scattered parameters, which broadcast against each other."""
        parameter, sections = broadcast(u, z)
        radius, angle = np.moveaxis(self.values(parameter, sections), (-3, -2, -1), (0, 1, 2))
        (r, r_u), (r_z, _) = radius
        (a, a_u), (a_z, _) = angle
        normal = self.facing * np.stack([-r * a_u, r_u, r * (a_u * r_z - r_u * a_z)], axis=-1)
        size = np.linalg.norm(normal, axis=-1, keepdims=True)
        # Where a fillet has no length, its normal is the root's.
        normal = np.where(size > 0, normal / np.where(size > 0, size, 1), [1.0, 0.0, 0.0])
        return Points(r, a, sections, normal)

    def divided(self, z: Array) -> "Bicubic":
        """The same surface, with more sections at the sorted `z`."""
        row, t, width = locate(self.z, z)
        nodes = self.nodes.reshape(*self.nodes.shape[:3], 2, 2).swapaxes(-1, -2)
        new = _cubic(nodes[row], nodes[row + 1], t[:, None, None, None], width[:, None, None, None])
        more = new.swapaxes(-1, -2).reshape(len(z), *self.nodes.shape[1:])
        return replace(
            self, nodes=np.insert(self.nodes, row + 1, more, 0), z=np.insert(self.z, row + 1, z)
        )

    def values(self, u: Array, z: Array) -> Array:
        """Radius and angle (..., field, derivative by z, derivative by u)."""
        column, s, step = locate(np.linspace(*self.profile_range, self.nodes.shape[1]), u)
        row, t, width = locate(self.z, z)
        nodes = self.nodes.reshape(*self.nodes.shape[:3], 2, 2)
        s, step, t, width = (value[..., None, None] for value in (s, step, t, width))
        low, high = (
            _cubic(nodes[at, column], nodes[at, column + 1], s, step).swapaxes(-1, -2)
            for at in (row, row + 1)
        )
        return _cubic(low, high, t, width).swapaxes(-1, -2)


@dataclass(frozen=True, eq=False)
class BicubicCurves:
    """A table cut at n sections. `u` is (n,), or (n, k) for `points`."""

    table: Bicubic
    z: Array

    @property
    def interval(self) -> Interval:
        return self.table.profile_range

    def radius(self, u: Array) -> Array:
        return self.table.values(u, self.z)[:, 0, 0, 0]

    def angle(self, u: Array) -> Array:
        return self.table.values(u, self.z)[:, 1, 0, 0]

    def climb(self, u: Array) -> Array:
        """Derivative of the radius by `u`."""
        return self.table.values(u, self.z)[:, 0, 0, 1]

    def points(self, u: Array) -> Points:
        return self.table.points(u, self.z[:, None])

    def select(self, rows: ArrayLike) -> "BicubicCurves":
        return BicubicCurves(self.table, self.z[np.asarray(rows)])


def tabulate(
    z: Array, values: Array, breaks: NDArray[np.intp], profile_range: Interval, facing: int
) -> Bicubic:
    """The spline through radii and angles (sections, profile nodes, 2).

    No spline runs across a break, which is the index of the first section after a kink.
    """
    from scipy.interpolate import CubicSpline

    u = np.linspace(*profile_range, values.shape[1])
    along = np.stack([values, CubicSpline(u, values, axis=1)(u, 1)], axis=-1)
    across = [
        CubicSpline(span, part)(span, 1)
        for span, part in zip(np.split(z, breaks), np.split(along, breaks), strict=True)
    ]
    nodes = np.concatenate([along, np.concatenate(across)], axis=-1)
    return Bicubic(nodes, z, profile_range, facing)
