"""Modifications in solids and exports, against the formulas that define them."""

import csv
from dataclasses import replace
from itertools import chain

import ezdxf
import numpy as np
import pytest
from scipy.interpolate import NdBSpline

from hobbing.errors import GeometryError
from hobbing.gear import TipChamfer, TipRound
from hobbing.involute import nominal_flank
from hobbing.nominal.tooth import NominalTooth
from hobbing.shape.finish import Modifications, Relief
from hobbing.sides import SIDES, PerSide, both
from hobbing.solid.contour import contour, largest_offset
from hobbing.solid.finished_sections import finished_body, finished_sections
from hobbing.solid.mesh import solid
from hobbing.solid.outline import pitch_grid
from hobbing.tools.shaper import Shaper
from reports.cad import dxf, flanks
from reports.cad.body import Body
from reports.cad.splines import DEGREE, pitch_surfaces
from reports.gcode.toolpath import toolpath
from tests.published import swept
from tests.support import make_tooth

PROFILE = Modifications(Relief(0.03, 3.0), Relief(0.02, 2.0), profile_crowning=0.005)
EVERY = replace(
    PROFILE,
    end_relief=Relief(0.01, 2.0),
    lead_crowning=0.01,
    profile_slope=0.004,
    lead_slope=0.008,
    twist=0.012,
)
TEETH = {
    "helical": (21, {"helix": 20, "angle": (25, 20)}),
    "ring": (40, {"internal": True, "tool": Shaper(20), "tip_edge": TipChamfer(0.3, 0.3)}),
}


def finished(name):
    teeth, keys = TEETH[name]
    return make_tooth(teeth, face=10.0, **keys).finished(PerSide(EVERY, PROFILE))


def off_formula(gear, side, points):
    """For the points (n, 3) that lie on a flank of any tooth: their distance along the line of
    action from the modified involute, and their roll from its two ends."""
    flank, nominal = nominal_flank(gear, side), NominalTooth(gear)
    form, tip = nominal.form_rolls[side], flank.roll_at(nominal.tip_form_radius(side))
    plane, z = points[:, 0] + 1j * points[:, 1], points[:, 2]
    roll = np.array([flank.roll_at(abs(point)) for point in plane])
    angle = np.angle(plane) - gear.twist * z + gear.pitch_angle / 2
    angle = gear.sign(side) * (angle % gear.pitch_angle - gear.pitch_angle / 2)
    t, w = (roll - form) / (tip - form) - 0.5, z / gear.face_width
    to_tip, to_root = np.abs(tip - roll), np.abs(roll - form)
    removed = 0.03 * np.maximum(1 - to_tip / 3, 0) + 0.02 * np.maximum(1 - to_root / 2, 0)
    removed += 0.005 * 4 * t**2
    if side == "drive":
        removed += 0.01 * 4 * w**2 + 0.004 * t + 0.008 * w + 0.012 * t * w
        removed += 0.01 * np.maximum(1 - (gear.face_width / 2 - np.abs(z)) / 2, 0)
    miss = flank.base_radius * (np.array([*map(flank.angle, roll)]) - angle) - removed
    on = (np.abs(t) < 0.5 - 1e-6) & (angle > 0)
    assert on.sum() > 10
    return np.abs(miss[on]), to_tip[on], to_root[on]


def assert_modified(gear, points, tolerance):
    for side in SIDES:
        miss, to_tip, to_root = off_formula(gear, side, points)
        assert miss.max() < tolerance
        assert max(np.abs(to_tip - 3).min(), np.abs(to_root - 2).min()) < 1e-6  # the creases


@pytest.mark.parametrize("name", TEETH)
def test_a_mesh_has_the_modified_flanks_and_their_creases(name):
    tooth = finished(name)
    mesh = solid(tooth, 4e-3)
    assert mesh.is_watertight
    first = np.abs(np.angle(mesh.vertices @ [1, 1j, 0])) < tooth.gear.pitch_angle
    assert_modified(tooth.gear, mesh.vertices[first], 1e-6)
    assert np.abs(np.abs(mesh.vertices[:, 2]) - 3).min() < 1e-9  # where the end relief starts


@pytest.mark.parametrize("name", TEETH)
def test_a_dxf_section_and_a_flank_grid_have_them(name, tmp_path):
    tooth = finished(name)
    dxf.write(tmp_path / "gear.dxf", [Body(tooth)], 1e-4, 4.0)
    (outline,) = ezdxf.readfile(tmp_path / "gear.dxf").query("LWPOLYLINE")
    points = np.array([(x, y, 4.0) for x, y in outline.get_points("xy")])
    assert_modified(tooth.gear, points, 1.2e-4)
    flanks.write(tmp_path / "gear.csv", [Body(tooth)], 5, 9)
    rows = list(csv.reader((tmp_path / "gear.csv").read_text().splitlines()))[1:]
    assert_modified(tooth.gear, np.array([row[4:7] for row in rows], dtype=float), 1e-6)


@pytest.mark.parametrize("name", TEETH)
def test_a_decks_nodes_move_onto_them(name):
    tooth = finished(name)
    nodes = pitch_grid(tooth, [-5, 1, 4]).reshape(-1, 3)
    turned = (nodes @ [1, 1j, 0]) * np.exp(2j * tooth.gear.pitch_angle)
    moved = finished_body(tooth, np.column_stack([turned.real, turned.imag, nodes[:, 2]]))
    assert max(off_formula(tooth.gear, side, moved)[0].max() for side in SIDES) < 1e-5


@pytest.mark.parametrize("edge", [None, TipRound(0.4)])
def test_a_cutter_follows_a_relieved_profile_and_still_fits_the_fillet(edge):
    plain = make_tooth(25, tip_edge=edge)
    tooth = plain.finished(both(PROFILE))
    assert largest_offset(tooth, 0.0) > 0.7 * largest_offset(plain, 0.0)
    path = toolpath(tooth, 1.0, "--kerf", 1e-4)
    metal = np.array([arc.start for arc in contour(tooth, 0.0, 1e-5)[:200]])
    near = np.concatenate([[a.start, a.middle] for a in path])
    assert np.abs(near[:, None] - metal).min() == pytest.approx(0.5, abs=2e-4)
    with pytest.raises(GeometryError, match="along the face, and one outline cannot cut that"):
        toolpath(plain.finished(both(EVERY)), 1.0, "--kerf", 1e-4)


def test_relief_lowers_the_ridge_of_a_pointed_tooth():
    plain = make_tooth(8, profile_shift=0.9)
    tooth = plain.finished(both(Modifications(lead_crowning=0.05)))
    nominal, ridge = NominalTooth(plain.gear), finished_sections(tooth, 10.0).tip_radius[0]
    assert nominal.thickness_angle(ridge) == pytest.approx(0.1 / plain.gear.base_radius("drive"))
    assert solid(tooth, 4e-3).is_watertight


@pytest.mark.release
@pytest.mark.parametrize("name", ["ring", "recut"])
def test_a_step_solid_is_valid_and_its_surfaces_are_the_modified_ones(name):
    from OCP.BRepCheck import BRepCheck_Analyzer

    from reports.cad.brep import brep

    if name == "recut":
        tooth = swept.pinion("steep-helix").finished(both(EVERY))
        assert BRepCheck_Analyzer(brep(tooth, 1e-3)).IsValid()
        return
    tooth, points = finished(name), []
    assert BRepCheck_Analyzer(brep(tooth, 4e-5)).IsValid()
    for surface in chain(*pitch_surfaces(tooth, 4e-5)):
        knots = surface.outline_knots, surface.z_knots
        grid = np.meshgrid(*(np.linspace(each[0], each[-1], 8) for each in knots))
        points.append(NdBSpline(knots, surface.poles, DEGREE)(np.stack(grid, axis=-1)))
    assert_modified(tooth.gear, np.reshape(points, (-1, 3)), 5e-5)
