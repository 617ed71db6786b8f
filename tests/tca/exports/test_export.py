"""tca export, as a user runs it."""

import csv
import math
import sys

import ezdxf
import numpy as np
import pytest
import pyvista
import trimesh
from typer.testing import CliRunner

from tca.cli import app
from tests.tca.studies import command, edited

STUDY = """
title = "=SUM(A1) (Zähne)"
[pair]
module = 2
[pinion]
teeth = 20
face_width = 6
{pinion}
[gear]
teeth = 31
face_width = 8
{gear}
"""
RIGHT, LEFT = 'helix_angle = 20\nhand = "right"', 'helix_angle = 20\nhand = "left"'


@pytest.fixture
def export(tmp_path):
    def run(name, *flags, pinion="", gear="", status=0):
        study, path = tmp_path / "study.toml", tmp_path / name
        study.write_text(STUDY.format(pinion=pinion, gear=gear), encoding="utf-8")
        result = CliRunner().invoke(app, ["export", str(study), "-o", str(path), *flags])
        assert (result.exit_code, result.stdout) == (status, ""), result.stderr
        return path, result.stderr

    return run


def involute_miss(points, teeth, helix=0.0):
    """Distance of transverse points (complex, untwisted) from the standard tooth's flank."""
    angle = math.atan(math.tan(math.radians(20)) / math.cos(helix))
    base = teeth / math.cos(helix) * math.cos(angle)
    roll = np.arccos(base / np.abs(points))
    half = math.pi / (2 * teeth) + math.tan(angle) - angle - np.tan(roll) + roll
    return base * np.abs(np.abs(np.angle(points**teeth)) / teeth - half)


@pytest.mark.parametrize("suffix", ["stl", "PLY", "vtu"])
def test_a_member_reads_back_watertight_in_its_own_frame(export, suffix):
    path, told = export(f"gear.{suffix}", "--member", "gear", gear="rim_thickness = 10")
    if suffix == "vtu":
        grid = pyvista.read(path)
        mesh = trimesh.Trimesh(grid.points, grid.cells_dict[pyvista.CellType.TRIANGLE])
    else:
        mesh = trimesh.load_mesh(path)
    assert mesh.is_volume
    assert mesh.body_count == 1
    radii = np.hypot(*mesh.vertices[:, :2].T)
    assert (radii.min(), radii.max()) == pytest.approx((31 - 2.5 - 10, 33))
    assert "warning" not in told


def test_without_a_member_the_pair_is_mounted(export):
    grid = pyvista.read(export("pair.vtu")[0])
    for member, center in enumerate([0, 51]):
        points = grid.extract_cells(grid.cell_data["member"] == member).points
        assert points.mean(axis=0) == pytest.approx([center, 0, 0], abs=0.5)


def test_the_tolerance_takes_a_unit_and_sets_the_mesh(export):
    fine, coarse = (
        trimesh.load_mesh(export("gear.stl", "--member", "pinion", "--tolerance", value)[0])
        for value in ("0.5 um", "0.008")
    )
    assert len(fine.faces) == pytest.approx(4 * len(coarse.faces), rel=0.3)


def test_a_dxf_section_is_a_closed_involute_outline_turned_with_the_helix(export):
    flags = ("--member", "pinion", "--section", "2.5", "--tolerance", "0.001")
    drawing = ezdxf.readfile(export("gear.dxf", *flags, pinion=RIGHT, gear=LEFT)[0])
    assert not drawing.audit().has_errors
    assert drawing.units == ezdxf.units.MM
    outline, bore = drawing.modelspace()
    helix = math.radians(20)
    pitch_radius = 20 / math.cos(helix)
    assert outline.closed
    assert bore.dxf.radius == pytest.approx(pitch_radius - 2.5 - 6)
    arcs = [arc for arc in outline.virtual_entities() if arc.dxftype() == "ARC"]
    points = np.array([complex(p.x, p.y) for arc in arcs for p in arc.flattening(1e-5)])
    points *= np.exp(-2.5j * math.tan(helix) / pitch_radius)
    assert np.abs(points).max() == pytest.approx(pitch_radius + 2)
    flank = points[np.abs(np.abs(points) - pitch_radius - 0.5) < 1.49]
    assert involute_miss(flank, 20, helix).max() < 0.001


def test_a_dxf_of_the_pair_has_a_layer_for_each_member(export):
    circles = ezdxf.readfile(export("pair.dxf")[0]).modelspace().query("CIRCLE")
    centers = {circle.dxf.layer: circle.dxf.center.x for circle in circles}
    assert centers == pytest.approx({"pinion": 0, "gear": 51})


def test_csv_grids_hold_involute_helicoids_with_outward_normals(export):
    flags = ("--member", "pinion", "--sections", "5", "--points", "7")
    with export("flanks.csv", *flags, pinion=RIGHT, gear=LEFT)[0].open() as file:
        header, *rows = csv.reader(file)
    assert ",".join(header) == "member,flank,section,point,x_mm,y_mm,z_mm,nx,ny,nz"
    assert [row[1] for row in rows] == ["drive"] * 35 + ["coast"] * 35
    x, y, z, nx, ny, nz = np.array([row[4:] for row in rows], dtype=float).T
    helix = math.radians(20)
    untwisted = (x + 1j * y) * np.exp(-1j * z * math.sin(helix) / 20)
    assert involute_miss(untwisted, 20, helix).max() < 1e-7
    # An involute helicoid's normal leans by the base helix angle, and is tangent to its base.
    sign, cos = np.repeat([-1, 1], 35), math.cos(math.radians(20))
    assert nz == pytest.approx(-sign * math.sin(helix) * cos)
    assert x * ny - y * nx == pytest.approx(sign * 20 * cos)


@pytest.mark.parametrize("suffix", ["stl", "dxf", "csv", "nc"])
@pytest.mark.parametrize(("shift", "fault"), [(-0.5, "undercut"), (1.4, "pointed")])
def test_a_faulty_tooth_is_written_with_a_warning(export, suffix, shift, fault):
    path, told = export(f"gear.{suffix}", "--member", "pinion", pinion=f"profile_shift = {shift}")
    assert f"warning: the pinion's teeth are {fault}" in told
    assert path.stat().st_size > 1000


def test_a_member_that_does_not_fit_its_mate_is_written_with_a_warning(export):
    told = export("gear.dxf", "--member", "gear", pinion="addendum_factor = 1.3")[1]
    assert "0.1 mm into the gear's root" in told


def test_g_code_takes_its_flags_and_warns_if_it_has_no_offset(export):
    assert "--cutter-diameter" in export("gear.nc", "--member", "gear")[1]
    flags = ("--member", "gear", "--kerf", "0.012 in", "--feed", "0.1 ipm", "--inches")
    path, told = export("gear.nc", *flags)
    lines = path.read_text().splitlines()
    assert "warning" not in told
    assert {"(Title: =SUM A1 Zahne)", "G17 G20 G40 G90 G94", "F0.1"} <= set(lines)
    assert not any("Z" in line for line in lines if line.startswith("G"))


def test_step_refuses_a_gear_that_would_take_many_minutes(tmp_path):
    path = edited(tmp_path, ("teeth = 45", "teeth = 1001"))
    assert (
        "gear.teeth = 1001" in command("export", path, "-o", tmp_path / "a.step", status=2).stderr
    )


def test_step_without_its_extra_gives_the_install_command(export, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP.collections", None)
    assert 'pip install "spherical-tca[step]"' in export("gear.step", status=2)[1]


@pytest.mark.parametrize(
    ("line", "keys", "message"),
    [
        ("a.iges", {}, "Use one of .stl"),
        ("a.stl --member wheel", {}, '--member "wheel"'),
        ("a.stl --tolerance 0", {}, "--tolerance"),
        ("a.stl --tolerance nan", {}, "--tolerance"),
        ("a.stl --tolerance 2e-6 --member pinion", {}, "single precision"),
        ("a.stl --kerf 0.3", {}, "--kerf does not apply to .stl"),
        ("a.stl", {"gear": "rim_thickness = 40"}, "gear.rim_thickness = 40"),
        ("a.inp --member gear", {}, "--member does not apply to .inp"),
        ("a.dxf --section 3.5", {}, "outside the pinion's face. Use -3 to 3 mm"),
        ("a.dxf", {"pinion": RIGHT}, "axes are crossed"),
        ("a.csv --points 1", {}, "--points"),
        ("a.nc", {}, "Give --member"),
        ("a.nc --member gear", {"gear": LEFT}, "helical"),
        ("a.nc --member gear --cutter-diameter 3", {}, "--cutter-diameter 3: too large"),
        ("a.nc --member gear --cutter-diameter 1 --kerf 0.3", {}, "Remove one"),
        ("a.nc --member gear --inches --kerf 0.012", {}, 'Write "0.012 in" or "0.012 mm"'),
        ("a.nc --member gear --inches --feed 4", {}, 'Write "4 in/min" or "4 mm/min"'),
        ("a.nc --member gear --feed -1", {}, "--feed"),
    ],
)
def test_bad_input_names_the_flag_and_keeps_the_earlier_file(export, tmp_path, line, keys, message):
    name, *flags = line.split()
    (tmp_path / name).write_text("earlier")
    path, told = export(name, *flags, **keys, status=2)
    assert message in told
    assert path.read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2
