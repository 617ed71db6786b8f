"""Stress on the free surface of the root, from the strain of the surface itself.

A free surface is in plane stress, and the strain at the middle of a face is the most accurate
that a brick gives. So nothing is extrapolated from inside the mesh.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.compliance.layers import cylindrical_axes, unknowns
from meshing.compliance.mesh import Segment
from meshing.material import Material

CLEAR_OF_LOAD = 0.2  # modules


class SurfaceStress(NamedTuple):
    """The two principal stresses at points of a free surface."""

    larger: Array
    smaller: Array

    @property
    def von_mises(self) -> Array:
        return np.sqrt(self.larger**2 + self.smaller**2 - self.larger * self.smaller)


def read(mesh: Segment, material: Material, moved: Array) -> Array:
    """Two normal stresses and the shear at each root face, (3 x faces, m).

    `moved` (slices, 3 x root nodes, m) are the displacements of `mesh.roots`, in cylindrical
    components.
    """
    points = mesh.nodes[:, mesh.roots]
    grid = np.arange(points.size // 3).reshape(points.shape[:3]).swapaxes(0, 1)
    corners = [grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1]]
    faces = np.stack(corners, axis=-1).reshape(-1, 4)
    at_corners = points.reshape(-1, 3)[faces]
    slopes = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / 2
    tangents = slopes @ at_corners
    axes, stretch = np.linalg.qr(tangents.swapaxes(1, 2))
    gradient = np.linalg.solve(stretch.swapaxes(1, 2), slopes)
    # The slope of the displacement along axis i in direction j, by node and component.
    local = cylindrical_axes(at_corners).swapaxes(2, 3) @ axes[:, None]
    slope = np.einsum("fnci,fjn->ijfnc", local, gradient)
    nu = material.poisson_ratio
    rows = np.stack(
        [
            slope[0, 0] + nu * slope[1, 1],
            slope[1, 1] + nu * slope[0, 0],
            (1 - nu) / 2 * (slope[0, 1] + slope[1, 0]),
        ]
    ) * (material.youngs_modulus / (1 - nu**2))
    columns = np.tile(unknowns(faces).ravel(), 3)
    places = np.arange(rows.size) // 12, columns
    gauges = sparse.csr_array((rows.ravel().astype(moved.dtype), places))
    return gauges @ moved.reshape(points.size, -1)


def shadows(mesh: Segment, side: Side) -> sparse.csr_array:
    """Marks (root faces, flank nodes) where a face is too near a node to be read under its load.

    There the stress is the contact's own, which the mesh does not resolve, and not the root's.
    """
    middle = mesh.nodes[len(mesh.nodes) // 2]
    centres = (middle[mesh.roots[:, 1:]] + middle[mesh.roots[:, :-1]]) / 2
    distance = np.linalg.norm(centres[:, :, None] - middle[mesh.flank(side)], axis=-1)
    near = distance < CLEAR_OF_LOAD * mesh.tooth.gear.module
    shape = len(mesh.nodes) - 1, len(mesh.nodes)
    beside = np.eye(*shape) + np.eye(*shape, k=1)
    marks = sparse.vstack([sparse.kron(beside, half) for half in near * 1.0])
    return sparse.csr_array(marks).astype(np.float32)


def surface(readings: Array) -> SurfaceStress:
    """From the gauges' readings (rows, ...)."""
    first, second, shear = readings.reshape(3, -1)
    mean, radius = (first + second) / 2, np.hypot((first - second) / 2, shear)
    return SurfaceStress(mean + radius, mean - radius)


def peaks(readings: Array) -> Array:
    """The largest principal and von Mises stress (m, 2) in each row of readings (m, gauges)."""
    first, second, shear = np.split(readings, 3, axis=1)
    mean, squared = (first + second) / 2, ((first - second) / 2) ** 2 + shear**2
    larger, mises = mean + np.sqrt(squared), mean**2 + 3 * squared
    return np.stack([larger.max(axis=1), np.sqrt(mises.max(axis=1))], axis=1)
