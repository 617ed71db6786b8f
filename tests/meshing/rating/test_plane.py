"""The plane model: closed forms, convergence and invariants."""

import math
from dataclasses import replace

import numpy as np
import pytest
import skfem
from skfem.models.elasticity import linear_elasticity

from hobbing.errors import ConvergenceError
from hobbing.fillets.circle import CircularFillet
from hobbing.sides import PerSide, both
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from meshing.nominal import GEAR, NominalMesh
from meshing.pair import nominal_mounting
from meshing.rating import fe
from meshing.rating.method import Loading
from meshing.rating.plane.boundary import Role, plan, sector
from meshing.rating.plane.model import Elasticity, _stiffness, build, principal_stresses
from meshing.rating.plane.outline import outline_of
from meshing.rating.plane.root import SETTLED, Setup, solve
from tests.support import cached_cut, make_gear

STEEL = Elasticity(0.3, plane_strain=True)


def loading(gear, side="drive", torque=1e5):
    angles = tuple(map(math.degrees, gear.pressure_angle))
    pinion = make_gear(24, gear.module, gear.face_width, angle=angles)
    mesh = NominalMesh(pinion, gear, nominal_mounting(pinion, gear, None, None)[0])
    return Loading(mesh, GEAR, side, torque)


def on_mesh(gear, fineness, setup=Setup(STEEL), point="single_contact"):  # noqa: B008
    outline = outline_of(cached_cut(gear), "drive")
    load = fe.tooth_load(loading(gear), outline, point)
    pieces = sector(outline, setup.teeth, load.parameter)
    return solve(build(pieces, plan(pieces, gear.module), fineness), setup, load.force, gear.module)


def peaks(solution):
    return np.array([solution.tension.stress, solution.compression.stress])


@pytest.mark.parametrize("plane_strain", [True, False])
def test_the_stiffness_matrix_is_that_of_the_librarys_own_form(plane_strain):
    model, elasticity = on_mesh(make_gear(25), 0.5).model, Elasticity(0.3, plane_strain)
    basis = skfem.Basis(model.basis().mesh, skfem.ElementVector(skfem.ElementTriP2()), intorder=4)
    lame = 0.3 / (1.3 * 0.4) if plane_strain else 0.3 / (1 - 0.3**2)
    wanted = linear_elasticity(lame, 1 / 2.6).assemble(basis)
    assert abs(_stiffness(model, elasticity) - wanted).max() < 1e-10


def test_a_uniform_strain_gives_hookes_stress_everywhere():
    model = on_mesh(make_gear(25), 0.5).model
    moved = model.nodes.real - 0.3j * model.nodes.imag
    largest, least = principal_stresses(model, Elasticity(0.3, plane_strain=False), moved)
    np.testing.assert_allclose(largest, 1, atol=1e-9)
    np.testing.assert_allclose(least, 0, atol=1e-9)


def test_the_surface_stress_converges_faster_than_linear_elements_could():
    """Their order is 1. That of quadratic elements tends to 2, from 1.6 on meshes this coarse."""
    gear = make_gear(25, angle=(28, 20), tool=Rack(1.25, "full"))

    def along(fineness):
        solution = on_mesh(gear, fineness)
        root = solution.sought & (np.abs(solution.positions) < gear.root_radius + 0.3 * gear.module)
        root &= np.abs(np.angle(solution.positions) - gear.pitch_angle / 2) < gear.pitch_angle / 4
        return np.angle(solution.positions[root]), solution.stress[root]

    exact = along(5)
    errors = []
    for fineness in (0.5, 1, 2):
        angles, stress = along(fineness)
        errors.append(np.sqrt(np.mean((stress - np.interp(angles, *exact))[1:-1] ** 2)))
    assert errors[0] > errors[1] > errors[2]
    assert math.log2(errors[0] / errors[2]) / 2 > 1.5


HARD = {
    "undercut": (make_gear(9), Setup(STEEL), "single_contact"),
    "pointed": (make_gear(12, profile_shift=0.9), Setup(STEEL), "tip"),
    "sharp tool": (make_gear(40, tool=Rack(1.25, PerSide(0.0, 0.3))), Setup(STEEL), "tip"),
    "arc and line": (make_gear(15, fillet=CircularFillet(0.8)), Setup(STEEL, 1), "tip"),
    "thin free ring": (
        make_gear(60, internal=True, tool=Shaper(25), rim_thickness=3.0),
        Setup(Elasticity(0.3, False), 5, free_rim=True),
        "single_contact",
    ),
}


@pytest.mark.parametrize("name", HARD)
def test_a_settled_stress_is_that_of_a_much_finer_mesh(name):
    gear, setup, point = HARD[name]
    solution, change = fe.rate(loading(gear), cached_cut(gear), setup, point)
    assert 0 < change < SETTLED
    np.testing.assert_allclose(peaks(solution), peaks(on_mesh(gear, 3, setup, point)), rtol=SETTLED)


@pytest.mark.parametrize("name", ["symmetric", *HARD])
def test_the_mesh_does_not_depend_on_rounding(name):
    """Another module rounds every number differently, as another processor may."""
    gear, setup, _ = HARD.get(name, (make_gear(25), Setup(STEEL), "tip"))
    outline = outline_of(cached_cut(gear), "drive")

    def mesh(scale):
        pieces = [
            replace(piece, curve=lambda t, curve=piece.curve: scale * curve(t))
            for piece in sector(outline, setup.teeth, 0.25)
        ]
        model = build(pieces, plan(pieces, scale * gear.module), 1.5)
        corners = model.nodes[: model.corners.nvertices] / scale
        return corners, set(map(frozenset, model.corners.t.T.tolist()))

    first, *others = map(mesh, (1, 0.7, 1.3, 1 + 1e-13))
    for corners, triangles in others:
        assert triangles == first[1]
        np.testing.assert_allclose(corners, first[0], rtol=1e-8)


def test_a_sharp_corner_is_an_error_and_never_a_number():
    gear = make_gear(60, profile_shift=1.25, tool=Rack(1.25, both(0.0)))
    with pytest.raises(ConvergenceError):
        fe.rate(loading(gear), cached_cut(gear), Setup(STEEL, 1), "tip")


def test_stress_scales_with_the_module_and_mirrors_with_the_flank():
    def rated(module, angles, side):
        gear = make_gear(30, module, 5 * module, angle=angles)
        loaded = loading(gear, side, 1e3 * module**3)
        return peaks(fe.rate(loaded, cached_cut(gear), Setup(STEEL), "tip").solution)

    wanted = rated(4, (28, 20), "drive")
    np.testing.assert_allclose(rated(0.05, (28, 20), "drive"), wanted, rtol=1e-3)
    np.testing.assert_allclose(rated(4, (20, 28), "coast"), wanted, rtol=1e-3)


def test_the_field_peaks_where_the_surface_stress_does():
    solution = on_mesh(make_gear(25), 2)
    largest, least = principal_stresses(solution.model, STEEL, solution.moved)
    root = solution.model.edges(Role.ROOT)[:, 0]
    assert [largest[root].max(), least[root].min()] == pytest.approx(peaks(solution), rel=0.01)
    assert solution.tension.position.imag > 0 > solution.compression.position.imag
