"""A transverse section as DXF: one closed polyline of lines and arcs, and the rim's circle."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from ezdxf import units
from ezdxf.filemanagement import new

from hobbing.errors import InputError
from hobbing.solid.contour import contour
from reports.cad.body import Body
from reports.cad.sheet import add_sheet
from reports.files import replacing
from reports.gear_data import DataBlock

FIT_SHARE = 0.95  # of the tolerance; the arcs are checked at samples only


def write(
    path: Path, bodies: Sequence[Body], tolerance: float, z: float, data: DataBlock | None = None
) -> None:
    """Each body's section at `z`, on a layer of its name, and a sheet with their `data`."""
    drawing = new("R2010", units=units.MM)
    space = drawing.modelspace()
    extent = []
    for body in bodies:
        _check_section(body, z)
        own = z - float(body.pose[2, 3])
        arcs = contour(body.tooth, own, FIT_SHARE * tolerance)
        starts = body.placed(np.array([(arc.start.real, arc.start.imag, own) for arc in arcs]))
        layer = {"layer": drawing.layers.add(body.name).dxf.name}
        vertices = [(x, y, arc.bulge) for (x, y, _), arc in zip(starts, arcs, strict=True)]
        space.add_lwpolyline(vertices, format="xyb", close=True, dxfattribs=layer)
        center, rim = body.pose[:2, 3], body.tooth.rim_radius
        space.add_circle(center, rim, dxfattribs=layer)
        extent += [*starts[:, :2], center - rim, center + rim]
    low, high = np.min(extent, axis=0), np.max(extent, axis=0)
    drawing.set_modelspace_vport(1.1 * (high - low).max(), tuple((low + high) / 2))
    if data:
        add_sheet(drawing, data, low, high)
    with replacing(path) as temporary:
        drawing.saveas(temporary)


def _check_section(body: Body, z: float) -> None:
    if np.abs(body.pose[2, :2]).max() > 1e-12:
        raise InputError(
            "the axes are crossed or tilted, so no plane is a transverse section of both gears. "
            "Give --member pinion or --member gear."
        )
    half, middle = body.tooth.gear.face_width / 2, body.pose[2, 3]
    if abs(z - middle) > half:
        raise InputError(
            f"--section {z:g}: this lies outside the {body.name}'s face. "
            f"Use {middle - half:g} to {middle + half:g} mm."
        )
