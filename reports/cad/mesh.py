"""Triangle meshes: binary STL, binary PLY and VTU, chosen by the suffix."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast

import numpy as np
import trimesh

from hobbing.errors import InputError
from hobbing.solid.mesh import solid
from reports.cad.body import Body
from reports.files import replacing

ROUNDING_SHARE = 0.1  # of the tolerance, which tessellation leaves over


def write(path: Path, bodies: Sequence[Body], tolerance: float) -> None:
    meshes = [solid(body.tooth, tolerance).apply_transform(body.pose) for body in bodies]
    joined = cast(trimesh.Trimesh, trimesh.util.concatenate(meshes))
    suffix = path.suffix.lower()
    if suffix == ".vtu":
        members = [int(body.name == "gear") for body in bodies]
        content = _vtu(joined, np.repeat(members, [len(mesh.faces) for mesh in meshes]))
    else:
        _check_single_precision(joined, tolerance)
        content = cast(bytes, joined.export(file_type=suffix[1:]))
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def _check_single_precision(mesh: trimesh.Trimesh, tolerance: float) -> None:
    rounding = np.linalg.norm(mesh.vertices - mesh.vertices.astype(np.float32), axis=1).max()
    if rounding > ROUNDING_SHARE * tolerance:
        raise InputError(
            f"--tolerance {tolerance:g}: STL and PLY hold single precision, which is too coarse "
            f"for this. Use {1.2 * rounding / ROUNDING_SHARE:.2g} mm or more, or write STEP or VTU."
        )


def _vtu(mesh: trimesh.Trimesh, members: np.ndarray) -> bytes:
    import pyvista

    from reports.fields.vtu import grid_bytes

    grid = pyvista.UnstructuredGrid({pyvista.CellType.TRIANGLE: mesh.faces}, mesh.vertices)
    grid.cell_data["member"] = members.astype(np.uint8)
    return grid_bytes(grid)
