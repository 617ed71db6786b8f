"""A gear as an Open CASCADE solid: B-spline teeth, plane ends and a true cylinder for its rim."""

import math
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeSolid,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Sewing,
)
from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Ax2, gp_Ax3, gp_Circ, gp_Cylinder, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf
from OCP.TopAbs import TopAbs_SHELL
from OCP.TopoDS import TopoDS

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.tooth import Tooth
from reports.cad.splines import DEGREE, Surface, pitch_surfaces

Shape = Any  # Open CASCADE's classes carry no types

COINCIDENT = 1e-7  # mm: Open CASCADE's own precision. Shared boundaries agree to rounding error.


def brep(tooth: Tooth, tolerance: float) -> Shape:
    """The gear in its own frame, within `tolerance` (mm) of the exact surface."""
    gear, half = tooth.gear, tooth.gear.face_width / 2
    pitch = [[_surface(piece) for piece in span] for span in pitch_surfaces(tooth, tolerance)]
    turns = [_turn(index * gear.pitch_angle) for index in range(gear.teeth)]
    spans = [[piece.Transformed(turn) for turn in turns for piece in span] for span in pitch]

    # Each face is made as an external gear has it; a ring is the same shell turned inside out.
    cylinder = gp_Cylinder(gp_Ax3(), tooth.rim_radius)
    faces = [BRepBuilderAPI_MakeFace(piece, COINCIDENT).Face() for span in spans for piece in span]
    faces.append(BRepBuilderAPI_MakeFace(cylinder, 0, 2 * math.pi, -half, half).Face().Reversed())
    if gear.internal:
        faces = [face.Reversed() for face in faces]
    faces += [_end_face(tooth, spans[0], -half).Reversed(), _end_face(tooth, spans[-1], half)]

    sewing = BRepBuilderAPI_Sewing(10 * COINCIDENT)
    for face in faces:
        sewing.Add(face)
    sewing.Perform()
    shell = sewing.SewedShape()
    if sewing.NbFreeEdges() or sewing.NbMultipleEdges() or shell.ShapeType() != TopAbs_SHELL:
        raise ConvergenceError(
            f"the {gear.name}'s faces do not close into one solid. "
            "Change the face width slightly, or write a mesh."
        )
    return BRepBuilderAPI_MakeSolid(TopoDS.Shell(shell)).Solid()


def _surface(surface: Surface) -> Shape:
    rows, columns, _ = surface.poles.shape
    poles = Array2_gp_Pnt(1, rows, 1, columns)
    for row, column in np.ndindex(rows, columns):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*surface.poles[row, column]))
    (u, u_repeats), (v, v_repeats) = _knots(surface.outline_knots), _knots(surface.z_knots)
    return Geom_BSplineSurface(poles, u, v, u_repeats, v_repeats, DEGREE, DEGREE)


def _knots(vector: Array) -> tuple[Shape, Shape]:
    values, counts = np.unique(vector, return_counts=True)
    knots, repeats = Array1_double(1, len(values)), Array1_int(1, len(values))
    for index, (value, count) in enumerate(zip(values, counts, strict=True), start=1):
        knots.SetValue(index, float(value))
        repeats.SetValue(index, int(count))
    return knots, repeats


def _turn(angle: float) -> Shape:
    turn = gp_Trsf()
    turn.SetRotation(gp_Ax2().Axis(), angle)
    return turn


def _end_face(tooth: Tooth, surfaces: list[Shape], z: float) -> Shape:
    """The plane face at `z`, with its normal along +Z."""
    outline = BRepBuilderAPI_MakeWire()
    for surface in surfaces:
        curve = surface.VIso(z)
        if curve.StartPoint().Distance(curve.EndPoint()) > COINCIDENT:
            outline.Add(BRepBuilderAPI_MakeEdge(curve).Edge())
    center, up = gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)
    circle = gp_Circ(gp_Ax2(center, up, gp_Dir(1, 0, 0)), tooth.rim_radius)
    rim = BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(circle).Edge())
    outer, inner = (rim, outline) if tooth.gear.internal else (outline, rim)
    face = BRepBuilderAPI_MakeFace(gp_Pln(center, up), outer.Wire(), False)
    face.Add(TopoDS.Wire(inner.Wire().Reversed()))
    return face.Face()
