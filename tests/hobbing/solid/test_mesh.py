"""Whole-gear meshes: closed forms and invariants."""

import math

import numpy as np
import pytest
import pyvista
import trimesh
from hypothesis import assume, given
from hypothesis import strategies as st

from hobbing.errors import ConvergenceError, GeometryError, InputError
from hobbing.solid.mesh import solid
from hobbing.solid.polygon import triangulate
from tests.independent.solids import GEARS, crossings, exact_points
from tests.support import cached_cut, make_gear, make_tooth


def check_sound(mesh, gear):
    """One closed body with one hole, which crosses itself nowhere."""
    assert mesh.is_volume
    assert mesh.body_count == 1
    assert mesh.euler_number == 0
    assert len(np.unique(mesh.vertices.astype(np.float32), axis=0)) == len(mesh.vertices)
    assert crossings(mesh, len(mesh.faces) // gear.teeth) == 0
    for end in (-1, 1):  # an end face that folded over would have triangles facing inward
        flat = np.isclose(mesh.triangles[..., 2], end * gear.face_width / 2).all(axis=1)
        assert mesh.face_normals[flat, 2] == pytest.approx(end)


def tooth_phase(mesh, gear, z):
    """The teeth's angle in the section `z`, times their number, as a unit complex number."""
    ends = trimesh.intersections.mesh_plane(mesh, [0, 0, 1], [0, 0, z]) @ [1, 1j, 0]
    radius = gear.pitch_radius + gear.profile_shift * gear.module
    height = np.abs(ends) - radius
    across = height[:, 0] * height[:, 1] < 0
    (start, end), (below, above) = ends[across].T, height[across].T
    assert len(start) == 2 * gear.teeth
    # Both flanks' crossings give the middle of a tooth or of a space; squaring makes them alike.
    points = start + (end - start) * below / (below - above)
    turns = np.exp(1j * gear.teeth * np.angle(points))
    return turns[0] * turns[np.abs(turns - turns[0]).argmax()]


@pytest.mark.parametrize("name", GEARS)
@pytest.mark.parametrize("factor", [1.0, 2e-3])
def test_awkward_gears_are_sound_at_any_tolerance(name, factor):
    gear = GEARS[name]
    check_sound(solid(cached_cut(gear), factor * gear.module), gear)


@given(
    teeth=st.integers(6, 8) | st.integers(9, 60) | st.integers(150, 220),
    module=st.sampled_from([0.3, 2.0, 25.0]),
    helix=st.sampled_from([0, -30, 30]) | st.integers(-40, 40),
    shift=st.integers(-3, 9),
    form=st.sampled_from([None, None, "convex", "concave"]),
)
def test_any_gear_is_sound_and_has_its_tip_radius_twist_and_hand(teeth, module, helix, shift, form):
    pitch_radius = teeth * module / (2 * math.cos(math.radians(helix)))
    radius = pitch_radius + 25 * module
    gear = make_gear(teeth, module, 4 * module, helix, form, radius, profile_shift=shift / 10)
    try:
        tooth = cached_cut(gear)
    except GeometryError:
        assume(False)
    mesh = solid(tooth, 3e-3 * module)
    check_sound(mesh, gear)

    x, y, z = mesh.vertices.T
    rise = {None: 0, "convex": -1, "concave": 1}[form] * (radius - np.sqrt(radius**2 - z**2))
    tip, blank = (np.hypot(x, y) - rise).max(), pitch_radius + (1 + shift / 10) * module
    assert tip < blank if tooth.survey.pointed.all() else tip == pytest.approx(blank, rel=1e-9)
    assert np.hypot(x, y).min() == pytest.approx(tooth.rim_radius)
    assert (z.min(), z.max()) == pytest.approx((-2 * module, 2 * module))

    # A right hand turns counter-clockwise as z grows.
    step = 0.21 * module
    turn = np.angle(tooth_phase(mesh, gear, step) / tooth_phase(mesh, gear, -step)) / (2 * teeth)
    slope = pitch_radius * turn / (2 * step)
    assert slope == pytest.approx(math.tan(math.radians(helix)), abs=0.01)


@pytest.mark.parametrize("name", GEARS)
def test_the_mesh_keeps_to_its_tolerance_without_waste(name):
    tooth = cached_cut(GEARS[name])
    tolerance = 1.5e-3 * tooth.gear.module
    mesh, points = solid(tooth, tolerance), exact_points(tooth)
    turn = np.linspace(0, 1, 50)
    rim = tooth.rim_radius * np.stack([np.cos(turn), np.sin(turn), 0 * turn], axis=1)
    points = np.concatenate([points, rim])
    surface = pyvista.PolyData.from_regular_faces(mesh.vertices, mesh.faces)
    nearest = surface.find_closest_cell(points, return_closest_point=True)[1]
    assert tolerance / 5 < np.linalg.norm(nearest - points, axis=1).max() < tolerance


def test_shift_thickens_a_helical_tooth_as_a_normal_section_value():
    gear = GEARS["helix 30 with shift"]
    mesh = solid(cached_cut(gear), 2e-3)
    ends = trimesh.intersections.mesh_plane(mesh, [0, 0, 1], [0, 0, 1e-6]) @ [1, 1j, 0]
    points = np.linspace(*ends[np.abs(np.angle(ends[:, 0])) < math.pi / 21].T, 2000).ravel()
    on_pitch_circle = np.angle(points[np.abs(np.abs(points) - gear.pitch_radius) < 2e-4])
    normal_thickness = 4 * (math.pi / 2 + 2 * 0.4 * math.tan(math.radians(20)))
    assert np.ptp(on_pitch_circle) * gear.pitch_radius == pytest.approx(
        normal_thickness / math.cos(math.radians(30)), abs=4e-3
    )


def test_the_crossing_count_sees_a_flank_pushed_through_the_other():
    mesh = solid(cached_cut(GEARS["7 teeth, left hand"]), 0.05)
    vertices = mesh.vertices.copy()
    vertices[np.linalg.norm(vertices - [16, -3, 0], axis=1).argmin()] += [0, 9, 0]
    assert crossings(trimesh.Trimesh(vertices, mesh.faces, process=False), len(mesh.faces)) > 0


def test_a_mesh_too_large_to_hold_is_refused_before_it_is_built():
    with pytest.raises(InputError, match="million triangles"):
        solid(make_tooth(22, helix=15, form="convex"), 1e-6)


def test_a_polygon_keeps_its_collinear_corners_and_its_winding():
    corners = np.array([0, 1, 2, 3, 3 + 2j, 2 + 2j, 2 + 1j, 1 + 1j, 1 + 2j, 2j, 1j])
    for winding in (1, -1):
        a, b, c = corners[::winding][triangulate(corners[::winding])].T
        areas = winding * ((b - a).conj() * (c - a)).imag / 2
        assert len(areas) == len(corners) - 2
        assert areas.min() > 0
        assert areas.sum() == pytest.approx(5)


def test_a_polygon_with_no_inside_is_an_error():
    with pytest.raises(ConvergenceError):
        triangulate(np.array([0, 1, 2, 3], dtype=complex))
