"""Stress and pressure of a loaded pair as one VTU grid, in the fixed frame.

The cell array `part` tells its pieces apart. A value that does not apply to a piece is NaN.
"""

import os
from typing import NamedTuple

import numpy as np
import pyvista

from hobbing.numerics.points import Array
from hobbing.shape.profile import above_fillet, profile
from meshing.compliance.mesh import Indices, grid_cells
from meshing.loaded.cells import cut_into_cells
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import Cycle
from meshing.loaded.fields import field
from meshing.loaded.pattern import pressure_map
from reports.fields.vtu import grid_bytes
from reports.files import replacing

PINION, GEAR, CONTACT, PINION_MAP, GEAR_MAP = range(5)
MAP_ROWS = 65
TENSOR = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])  # VTK's order: xx, yy, zz, xy, yz, xz


class GridPart(NamedTuple):
    points: Array
    cells: Indices
    values: dict[str, Array]  # at the points


def write_fields(cycle: Cycle, contact: LoadedContact, path: str | os.PathLike[str]) -> None:
    """Write the stress and pressure at `contact`'s position, and the whole cycle's maps."""
    pieces = [
        *(_teeth(contact, member) for member in (0, 1)),
        _contact(contact),
        *(_map(cycle, contact, member) for member in (0, 1)),
    ]
    starts = np.cumsum([0, *(len(piece.points) for piece in pieces)])
    cells = [piece.cells + start for piece, start in zip(pieces, starts, strict=False)]
    grid = pyvista.UnstructuredGrid(
        {
            pyvista.CellType.HEXAHEDRON: np.concatenate(cells[:CONTACT]),
            pyvista.CellType.QUAD: np.concatenate(cells[CONTACT:]),
        },
        np.concatenate([piece.points for piece in pieces]),
    )
    grid.cell_data["part"] = np.repeat(np.arange(len(cells), dtype="u1"), list(map(len, cells)))
    for piece, start in zip(pieces, starts, strict=False):
        for name, values in piece.values.items():
            if name not in grid.point_data:
                grid.point_data[name] = np.full((grid.n_points, *values.shape[1:]), np.nan, "f4")
            grid.point_data[name][start : start + len(values)] = values
    grid.set_active_scalars("von_mises_mpa")
    with replacing(path) as temporary:
        temporary.write_bytes(grid_bytes(grid))


def _teeth(contact: LoadedContact, member: int) -> GridPart:
    found = field(contact, member)
    values = {
        "von_mises_mpa": found.von_mises,
        "principal_stress_mpa": found.principal,
        "stress_mpa": found.stress[:, TENSOR[0], TENSOR[1]],
        "displacement_mm": found.displacement,
    }
    return GridPart(found.points, found.sector.hexahedra, values)


def _contact(contact: LoadedContact) -> GridPart:
    """Each loaded cell with corners of its own, so that its pressure stays uniform."""
    cells = cut_into_cells(contact.strips)
    points, values = cells.corners.reshape(-1, 3), {"pressure_mpa": cells.pressure.repeat(4)}
    return GridPart(points, np.arange(len(points)).reshape(-1, 4), values)


def _map(cycle: Cycle, contact: LoadedContact, member: int) -> GridPart:
    """The cycle's pressure map, laid on the tooth that carries most at this position."""
    elastic, pattern = contact.mounted.elastic, pressure_map(cycle, member)
    tooth = elastic.teeth[member]
    sections = tooth.sections(pattern.z)
    flank = profile(sections, elastic.side, above_fillet(sections, elastic.side, MAP_ROWS))
    pressure = [
        np.interp(radii, pattern.radius[np.isfinite(column)], column[np.isfinite(column)])
        for radii, column in zip(flank.radius, pattern.pressure.T, strict=True)
    ]
    turn = elastic.tooth_numbers(contact.heaviest_pair)[member] * tooth.gear.pitch_angle
    pose = contact.poses[member]
    points = flank.turned(turn).position.reshape(-1, 3) @ pose[:3, :3].T + pose[:3, 3]
    cells = grid_cells(np.arange(len(points)).reshape(flank.radius.shape))
    return GridPart(points, cells, {"cycle_pressure_mpa": np.ravel(pressure)})
