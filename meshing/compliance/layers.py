"""The layers of bricks between a mesh's slices, of which only a few need be computed.

Displacements are in each node's radial, tangential and axial directions. In those a cylindrical
gear's layers are all alike, and a spherical gear's change smoothly along the face.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev
from scipy import sparse

from hobbing.numerics.points import Array, Single
from meshing.compliance import hexahedra
from meshing.compliance.mesh import Indices, Segment
from meshing.material import Material

ALIKE, SMOOTH = 1e-5, 2e-3  # modules by which a node may stray from a constant, or a polynomial
TENSOR = np.array([[0, 3, 4], [3, 1, 5], [4, 5, 2]])  # where six components stand in a stress


def unknowns(nodes: Indices) -> Indices:
    """The three unknowns (..., 3) of each node."""
    return 3 * nodes[..., None] + np.arange(3)


def cylindrical_axes(points: Array) -> Array:
    """The radial, tangential and axial directions at points, as columns (..., 3, 3)."""
    radius = np.hypot(points[..., 0], points[..., 1])
    cos, sin, zero = points[..., 0] / radius, points[..., 1] / radius, np.zeros_like(radius)
    axes = np.stack([cos, -sin, zero, sin, cos, zero, zero, zero, zero + 1], axis=-1)
    return axes.reshape(*radius.shape, 3, 3)


@dataclass(frozen=True, eq=False)
class Layers:
    """Every layer's matrices are `weights` (layers, k) times those of the layers `computed`."""

    mesh: Segment
    material: Material
    computed: Indices
    weights: Array

    @classmethod
    def of(cls, mesh: Segment, material: Material) -> "Layers":
        gear, count = mesh.tooth.gear, len(mesh.nodes) - 1
        x, y, z = np.moveaxis(mesh.nodes, -1, 0)
        untwisted = (x + 1j * y) * np.exp(-1j * gear.twist * z) / gear.module
        if np.abs(untwisted - untwisted[0]).max() < ALIKE:
            return cls(mesh, material, np.array([count // 2]), np.ones((count, 1)))
        for degree in range(2, min(count // 2, 7), 2):
            terms = chebyshev.chebvander(np.linspace(-1, 1, count + 1), degree)
            if np.abs(terms @ np.linalg.pinv(terms) @ untwisted - untwisted).max() < SMOOTH:
                # Stiffness is not linear in the nodes, so it gets two degrees more.
                places = (chebyshev.chebpts2(degree + 3) + 1) / 2 * (count - 1)
                nearest = places.round(6).round().astype(np.intp)
                computed = np.union1d(nearest, count - 1 - nearest)  # neither face end is favoured
                terms = chebyshev.chebvander(np.linspace(-1, 1, count), len(computed) - 1)
                return cls(mesh, material, computed, terms @ np.linalg.inv(terms[computed]))
        return cls(mesh, material, np.arange(count), np.eye(count))

    @cached_property
    def stiffness(self) -> list[tuple[sparse.csr_array, ...]]:
        """Each computed layer's: of its near slice, from near to far, and of its far slice."""
        cells, size = self.mesh.hexahedra[0], 2 * self.mesh.nodes.shape[1]
        links, places = np.unique(cells[:, :, None] * size + cells[:, None], return_inverse=True)
        gather = sparse.csr_array((np.ones(places.size), (places.ravel(), np.arange(places.size))))
        pattern = links % size, np.searchsorted(links, size * np.arange(size + 1))
        matrices: list[tuple[sparse.csr_array, ...]] = []
        for layer in self.computed:
            corners, turn = self._bricks(layer)
            bricks = turn.swapaxes(1, 2) @ hexahedra.stiffness(corners, self.material) @ turn
            by_nodes = bricks.reshape(-1, 8, 3, 8, 3).swapaxes(2, 3).reshape(-1, 9)
            blocks = np.asarray(gather @ by_nodes)
            matrix = sparse.bsr_array((blocks.reshape(-1, 3, 3), *pattern)).tocsr()
            near, far = slice(3 * size // 2), slice(3 * size // 2, None)
            matrices.append((matrix[near, near], matrix[near, far], matrix[far, far]))
        return matrices

    def stress_sums(self, displacements: Array) -> Single:
        """Stress (slices, n, 6, m) summed over each node's bricks, from (slices, n, 3, m)."""
        slices, count, _, loads = displacements.shape
        cells = self.mesh.hexahedra[0]
        moved = np.concatenate([displacements[:-1], displacements[1:]], axis=1, dtype=np.float32)
        moved = moved.transpose(1, 2, 0, 3)[cells].reshape(len(cells), 24, slices - 1, loads)
        at_corners = np.zeros((len(cells), 48, slices - 1, loads), np.float32)
        for operator, weights in zip(self._stresses, self.weights.T, strict=True):
            used = np.flatnonzero(weights)
            within = slice(used[0], used[-1] + 1)
            part = moved[:, :, within] * weights[within, None].astype(np.float32)
            stress = operator @ part.reshape(len(cells), 24, -1)
            at_corners[:, :, within] += stress.reshape(len(cells), 48, -1, loads)
        ones = np.ones(cells.size, np.float32)
        gather = sparse.csr_array((ones, (cells.ravel(), np.arange(cells.size))))
        near, far = (gather @ at_corners.reshape(cells.size, -1)).reshape(2, count, 6, -1, loads)
        sums = np.zeros((count, 6, slices, loads), np.float32)
        sums[:, :, :-1] = near
        sums[:, :, 1:] += far
        return sums.transpose(2, 0, 1, 3)

    @cached_property
    def _stresses(self) -> list[Array]:
        """For each computed layer (q, 48, 24): six stresses at each corner of each brick."""
        operators = []
        for layer in self.computed:
            corners, turn = self._bricks(layer)
            axes = cylindrical_axes(corners)
            first, second = axes[..., [0, 1, 2, 0, 0, 1]], axes[..., [0, 1, 2, 1, 2, 2]]
            pick = np.einsum("qcik,qcjk->qckij", first, second).reshape(-1, 8, 6, 9)
            stress = hexahedra.corner_stresses(corners, self.material).reshape(-1, 8, 9, 24)
            operators.append(((pick @ stress).reshape(-1, 48, 24) @ turn).astype(np.float32))
        return operators

    def _bricks(self, layer: int) -> tuple[Array, Array]:
        """Corners (q, 8, 3), and what turns their displacements (q, 24, 24) into x, y and z."""
        corners = self.mesh.nodes.reshape(-1, 3)[self.mesh.hexahedra[layer]]
        turn = np.zeros((len(corners), 8, 3, 8, 3))
        turn[:, range(8), :, range(8)] = cylindrical_axes(corners).swapaxes(0, 1)
        return corners, turn.reshape(-1, 24, 24)
