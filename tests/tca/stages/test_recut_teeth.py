"""Teeth that the hob recuts or leaves unfinished, through every export, the mesh and the load."""

import csv

import ezdxf
import numpy as np
import pytest
import pyvista
import trimesh

import tca
from hobbing.shape.profile import FORM, TIP, profile
from hobbing.sides import SIDES
from hobbing.solid.mesh import solid
from hobbing.solid.outline import pitch_grid
from meshing.compliance.hexahedra import least_jacobians
from meshing.compliance.mesh import Divisions, even_slices, segment
from tca.design.design import Design
from tca.stages.rating.stage import rating_of
from tests.hobbing.solid.test_mesh import check_sound
from tests.independent.solids import exact_points
from tests.published.swept import CASES, design, each, independent_points, pinion


def exported(name, path, **options):
    tca.export(design(name).study, path, member="pinion", **options)
    return path


def distances(points, line):
    """From each of some complex points to a polyline."""
    start, step = line[:-1], np.diff(line)
    offset = points[:, None] - start
    along = np.clip((offset * step.conj()).real / (np.abs(step) ** 2 + 1e-30), 0, 1)
    return np.abs(offset - along * step).min(axis=1)


def distances_to_mesh(points, mesh, gear):
    """For points within a pitch of the reference tooth."""
    x, y, z = mesh.triangles_center.T
    near = np.abs(np.arctan2(y, x) - gear.twist * z) < 2 * gear.pitch_angle
    surface = pyvista.PolyData.from_regular_faces(mesh.vertices, mesh.faces[near])
    nearest = surface.find_closest_cell(points, return_closest_point=True)[1]
    return np.linalg.norm(nearest - points, axis=1)


@each(CASES)
def test_a_dxf_section_is_the_independent_cut(name, tmp_path):
    for section in CASES[name]["sections"]:
        path = exported(name, tmp_path / "pinion.dxf", section=section["z_mm"])
        outline, _ = ezdxf.readfile(path).modelspace()
        vertices = outline.get_points("xyb")
        count = len(vertices) // pinion(name).gear.teeth
        # The polyline starts on the reference tooth's top land.
        outline.set_points(vertices[-count:] + vertices[:count], "xyb")
        outline.closed = False
        flat = ezdxf.path.make_path(outline).flattening(1e-5, segments=16)
        line = np.array([complex(point.x, point.y) for point in flat])
        for side in SIDES:
            points, tolerance = independent_points(name, section, side)
            assert (distances(points, line) < tolerance).all()


@each(["helix-30-endless", "helix-45-hob-40", "concave-short"])
def test_a_csv_grid_is_the_independent_cut_and_names_its_pieces(name, tmp_path):
    with exported(name, tmp_path / "pinion.csv", sections=101, points=60).open() as file:
        rows = list(csv.DictReader(file))
    assert {"flank", "recut"} <= {row["piece"] for row in rows}
    grids = np.array([[row[f"{axis}_mm"] for axis in "xyz"] for row in rows], dtype=float)
    tooth = pinion(name)
    for side, grid in zip(SIDES, grids.reshape(2, 101, 60, 3), strict=True):
        radius = np.hypot(grid[..., 0], grid[..., 1])
        assert (np.diff(radius) > 0).all()
        form = tooth.sections(grid[:, 0, 2]).form_radius(side)
        assert np.abs(radius - form[:, None]).min(axis=1).max() < 1e-6
        for section in CASES[name]["sections"]:
            (line,) = grid[np.isclose(grid[:, 0, 2], section["z_mm"])] @ [1, 1j, 0]
            points, tolerance = independent_points(name, section, side)
            covered = np.abs(points) > abs(line[0])
            assert covered.sum() >= 7
            assert (distances(points, line) < tolerance)[covered].all()


@each()
def test_a_mesh_is_sound_keeps_to_its_tolerance_and_has_the_crease_as_an_edge(name):
    tooth = pinion(name)
    gear, tolerance = tooth.gear, 0.01 * tooth.gear.module
    mesh = solid(tooth, tolerance)
    check_sound(mesh, gear)
    assert distances_to_mesh(exact_points(tooth, 60, 30), mesh, gear).max() < tolerance
    sections = tooth.sections(np.unique(mesh.vertices[:, 2]))
    for side in SIDES:
        crease = profile(sections, side, [FORM]).position[:, 0]
        assert mesh.kdtree.query(crease)[0].max() < tolerance / 50


def test_a_thinned_mesh_is_sound_and_keeps_to_its_tolerance(monkeypatch):
    tooth = pinion("steep-helix")
    tolerance = 0.004 * tooth.gear.module
    whole = solid(tooth, tolerance)
    monkeypatch.setattr("hobbing.solid.stitching.FEW_TRIANGLES", 0)
    mesh = solid(tooth, tolerance)
    assert len(mesh.faces) < 0.9 * len(whole.faces)
    check_sound(mesh, tooth.gear)
    assert distances_to_mesh(exact_points(tooth, 60, 30), mesh, tooth.gear).max() < tolerance


@pytest.mark.release
def test_a_ledge_across_the_root_takes_under_a_million_triangles():
    """A short hob on a steep helix leaves it, aslant to both of the surface's parameters."""
    face = {"face_width": 21, "helix_angle": 40}
    study = tca.Study(
        pair={"module": 3},
        pinion=face | {"teeth": 56, "hand": "left", "form": "convex", "tool": {"length": 54}},
        gear=face | {"teeth": 76, "hand": "right"},
    )
    tooth = Design(study).teeth[0]
    mesh = solid(tooth, 0.003)
    assert len(mesh.faces) < 1_000_000
    assert mesh.is_volume
    assert distances_to_mesh(exact_points(tooth, 300, 30), mesh, tooth.gear).max() < 0.003


def test_a_mesh_too_large_to_hold_is_refused_before_it_is_built():
    with pytest.raises(tca.InputError, match="million triangles"):
        solid(pinion("steep-helix"), 1e-6)


@pytest.mark.release
@pytest.mark.parametrize(
    ("name", "suffix"),
    [("helix-30-endless", "stl"), ("concave-short", "ply"), ("helix-25-endless", "vtu")],
)
def test_a_mesh_file_is_watertight_and_is_the_independent_cut(name, suffix, tmp_path):
    path, gear = exported(name, tmp_path / f"pinion.{suffix}"), pinion(name).gear
    if suffix == "vtu":
        grid = pyvista.read(path)
        mesh = trimesh.Trimesh(grid.points, grid.cells_dict[pyvista.CellType.TRIANGLE])
    else:
        mesh = trimesh.load_mesh(path)
    assert mesh.is_volume
    points = [
        (point.real, point.imag, section["z_mm"])
        for section in CASES[name]["sections"]
        for side in SIDES
        for point in independent_points(name, section, side)[0]
    ]
    assert distances_to_mesh(np.array(points), mesh, gear).max() < 1e-3 * gear.module


@pytest.mark.release
@each(CASES)
def test_the_spline_faces_close_into_a_valid_solid(name):
    OCP = pytest.importorskip("OCP")
    from reports.cad.brep import brep

    tooth = pinion(name)
    assert OCP.BRepCheck.BRepCheck_Analyzer(brep(tooth, 1e-3 * tooth.gear.module)).IsValid()


@pytest.mark.release
def test_step_is_one_valid_solid_with_the_volume_of_the_mesh(tmp_path):
    from tests.reports.cad.test_step import OCP, mass, read_solids

    (shape,) = read_solids(exported("steep-helix", tmp_path / "pinion.step"))
    assert OCP.BRepCheck.BRepCheck_Analyzer(shape).IsValid()
    assert mass(shape)[0] == pytest.approx(solid(pinion("steep-helix"), 0.01).volume, rel=1e-3)


@each()
def test_the_finite_elements_fill_the_tooth_and_keep_their_shape(name):
    tooth = pinion(name)
    gear, z = tooth.gear, even_slices(tooth)
    mesh = segment(tooth, z, Divisions())
    assert least_jacobians(mesh.nodes.reshape(-1, 3)[mesh.hexahedra]).min() > 0.2
    x, y, _ = np.moveaxis(mesh.nodes[:, mesh.quads], -1, 0)
    areas = (x * np.roll(y, -1, axis=2) - y * np.roll(x, -1, axis=2)).sum(axis=(1, 2)) / 2
    x, y, _ = np.moveaxis(pitch_grid(tooth, z, 100, 100, 10), -1, 0)
    inside = (x[:, :-1] * y[:, 1:] - y[:, :-1] * x[:, 1:]).sum(axis=1) / 2
    assert areas == pytest.approx(inside - tooth.rim_radius**2 * gear.pitch_angle / 2, rel=4e-3)
    for side in SIDES:
        exact = profile(tooth.sections(z), side, np.linspace(0, TIP, 801)).position @ [1, 1j, 0]
        for nodes, line in zip(mesh.nodes[:, mesh.flank(side)] @ [1, 1j, 0], exact, strict=True):
            assert distances(nodes, line).max() < 1e-4


@pytest.mark.parametrize(("length", "rated"), [(12, False), (200, True)])
def test_the_formulas_refuse_a_spur_gear_that_a_short_hob_leaves_unfinished(length, rated):
    tool = {"kind": "hob", "pitch_radius": 30, "length": length}
    study = tca.Study(
        pair={"module": 3},
        pinion={"teeth": 25, "face_width": 12, "tool": tool},
        gear={"teeth": 40, "face_width": 12, "thickness_reduction": 0.5},
        load={"torque": 100},
    )
    rating = rating_of(Design(study))
    for method in (rating.pinion["iso_b"], rating.gear["modified_iso"], rating.contact):
        assert (method.reason is None) == rated
        assert rated or "pinion's teeth or leaves them unfinished" in method.reason
