"""Displacement and stress throughout the loaded teeth and their neighbours."""

from dataclasses import dataclass

import numpy as np

from hobbing.points import Array
from meshing.elastic import hexahedra
from meshing.elastic.compliance import held_tooth
from meshing.elastic.contact import LoadedContact
from meshing.elastic.sector import Sector, around, join
from meshing.pair import rotation


@dataclass(frozen=True, eq=False)
class Field:
    """One member at one position, in the fixed frame, with its bore held.

    The mesh spreads the contact over its own elements, so the stress is right in the root and the
    body of a tooth but only rough within an element or two of the contact.
    """

    sector: Sector
    points: Array
    displacement: Array
    stress: Array  # (n, 3, 3)

    @property
    def von_mises(self) -> Array:
        return hexahedra.von_mises(self.stress)

    @property
    def principal(self) -> Array:
        """The largest principal stress."""
        return np.asarray(np.linalg.eigvalsh(self.stress)[:, -1], dtype=float)


def field(contact: LoadedContact, member: int) -> Field:
    """The pinion's (0) or the gear's (1) field."""
    elastic, loads = contact.mounted.elastic, contact.loads(member)
    model = elastic.compliances[member]
    mesh, gear = model.mesh, model.mesh.tooth.gear
    teeth = around(range(min(loads) - 1, max(loads) + 2), gear.teeth)
    forces = np.zeros((model.unit_loads.shape[1], len(teeth)))
    for tooth, own in loads.items():
        forces[:, (tooth - teeth.start) % gear.teeth] += own
    cuts = np.stack([model.cut_motion(tooth, loads) for tooth in teeth], axis=1)
    solver = held_tooth(mesh.tooth, model.material, elastic.refinement)
    moved = solver.displacements(model.unit_loads @ forces, cuts).T.reshape(len(teeth), -1, 3)
    cells = mesh.hexahedra.reshape(-1, 8)
    at_corners = hexahedra.corner_stresses(
        mesh.nodes.reshape(-1, 3)[cells], moved[:, cells], model.material
    )

    sector, pose = join(dict.fromkeys(teeth, mesh)), contact.poses[member]
    displacement, stress = np.zeros_like(sector.points), np.zeros((len(sector.points), 3, 3))
    for tooth, motion, corners in zip(teeth, moved, at_corners, strict=True):
        turn = pose[:3, :3] @ rotation(2, tooth * gear.pitch_angle)
        displacement[sector.numbers[tooth].ravel()] = motion @ turn.T
        np.add.at(stress, sector.cells(tooth), turn @ corners @ turn.T)
    stress /= np.bincount(sector.hexahedra.ravel())[:, None, None]
    return Field(sector, sector.points @ pose[:3, :3].T + pose[:3, 3], displacement, stress)
