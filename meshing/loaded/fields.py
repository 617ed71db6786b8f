"""Displacement and stress throughout the loaded teeth and their neighbours."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import sparse

from hobbing.numerics.points import Array
from meshing.compliance.layers import TENSOR, cylindrical_axes
from meshing.compliance.mesh import Segment
from meshing.compliance.sector import Sector, around, join
from meshing.loaded.contact import LoadedContact


@dataclass(frozen=True, eq=False)
class Field:
    """One member at one position, in the fixed frame, with its bore held.

    The mesh spreads the contact over its own elements, so the stress is right in the root and the
    body of a tooth but only rough within an element or two of the contact.
    """

    sector: Sector
    pose: Array
    # In each point's radial, tangential and axial directions: (n, 3), and six stresses (6, n).
    own_displacement: Array
    own_stress: Array

    @property
    def points(self) -> Array:
        return self.sector.points @ self.pose[:3, :3].T + self.pose[:3, 3]

    @property
    def displacement(self) -> Array:
        return np.einsum("nij,nj->ni", self._axes, self.own_displacement)

    @property
    def stress(self) -> Array:
        """Tensors (n, 3, 3)."""
        axes = self._axes
        return axes @ self.own_stress.T[:, TENSOR] @ axes.swapaxes(1, 2)

    @property
    def _axes(self) -> Array:
        return self.pose[:3, :3] @ cylindrical_axes(self.sector.points)

    @property
    def von_mises(self) -> Array:
        a, b, c, d, e, f = self.own_stress
        return np.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2 + 3 * (d**2 + e**2 + f**2))

    @property
    def principal(self) -> Array:
        """The largest principal stress, from the deviator's Lode angle."""
        mean, size = self.own_stress[:3].mean(axis=0), self.von_mises / 1.5
        scale = 1 / np.where(size > 0, size, 1)
        (a, b, c), (d, e, f) = (self.own_stress[:3] - mean) * scale, self.own_stress[3:] * scale
        volume = a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d
        return mean + size * np.cos(np.arccos(np.clip(4 * volume, -1, 1)) / 3)


def field(contact: LoadedContact, member: int) -> Field:
    """The pinion's (0) or the gear's (1) field."""
    model, loads = contact.mounted.elastic.compliances[member], contact.loads(member)
    teeth = around(range(min(loads) - 1, max(loads) + 2), model.mesh.tooth.gear.teeth)
    sector, averaging = _sector(model.mesh, teeth)
    moved = model.displacements(teeth, loads)
    sums = model.body.layers.stress_sums(moved).transpose(3, 0, 1, 2).reshape(-1, 6)
    displacement = np.empty(sector.points.shape)
    for index, tooth in enumerate(teeth):
        displacement[sector.numbers[tooth]] = moved[..., index]
    stress = np.ascontiguousarray((averaging @ sums).T)
    return Field(sector, contact.poses[member], displacement, stress)


@lru_cache(maxsize=4)
def _sector(mesh: Segment, teeth: range) -> tuple[Sector, sparse.csr_array]:
    """The teeth joined, and what turns sums over each tooth's bricks into means at its points."""
    sector = join(dict.fromkeys(teeth, mesh))
    points = np.concatenate([sector.numbers[tooth].ravel() for tooth in teeth])
    shares = 1 / np.bincount(sector.hexahedra.ravel()).astype(np.float32)
    return sector, sparse.csr_array((shares[points], (points, np.arange(len(points)))))
