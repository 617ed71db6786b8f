"""The mesh is the real tooth, and one tooth stands for the whole gear."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from hobbing.errors import GeometryError
from hobbing.sides import SIDES, both
from hobbing.solid.outline import pitch_grid
from hobbing.tools.rack import Rack
from hobbing.tools.shaper import Shaper
from meshing.compliance import hexahedra, root_stress
from meshing.compliance.cyclic import cut_splines
from meshing.compliance.gear import compliance
from meshing.compliance.layers import cylindrical_axes, unknowns
from meshing.compliance.mesh import Divisions, even_slices, segment
from meshing.compliance.outline import least_root_radius
from meshing.compliance.sector import join
from meshing.material import Material
from tests.support import make_tooth

TEETH = {
    "convex": lambda: make_tooth(33, helix=15, form="convex"),
    "concave": lambda: make_tooth(47, helix=-15, form="concave"),
    "convex, undercut at its ends": lambda: make_tooth(
        22, module=2.0, face=14.0, helix=15, form="convex"
    ),
    "undercut": lambda: make_tooth(7),
    "pointed": lambda: make_tooth(10, profile_shift=0.9),
    "asymmetric": lambda: make_tooth(21, angle=(35, 16)),
    "internal": lambda: make_tooth(
        60, helix=-25, internal=True, tool=Shaper(20), addendum_factor=0.8
    ),
    "thin rim": lambda: make_tooth(30, helix=50, rim_thickness=1.0),
    "sharp root": lambda: make_tooth(40, profile_shift=1.25, tool=Rack(1.25, both(0.0))),
}


@pytest.mark.parametrize("name", TEETH)
def test_the_mesh_fills_the_tooth(name):
    tooth = TEETH[name]()
    gear, z = tooth.gear, even_slices(tooth)
    mesh = segment(tooth, z, Divisions())
    corners = mesh.nodes.reshape(-1, 3)[mesh.hexahedra]
    assert hexahedra.least_jacobians(corners).min() > 0
    x, y, _ = np.moveaxis(mesh.nodes[:, mesh.quads], -1, 0)
    areas = (x * np.roll(y, -1, axis=2) - y * np.roll(x, -1, axis=2)).sum(axis=(1, 2)) / 2
    x, y, _ = np.moveaxis(pitch_grid(tooth, z, 100, 100, 10), -1, 0)
    inside = (x[:, :-1] * y[:, 1:] - y[:, :-1] * x[:, 1:]).sum(axis=1) / 2
    bore = tooth.rim_radius**2 * gear.pitch_angle / 2
    assert areas == pytest.approx(np.abs(inside - bore), rel=4e-3)
    for side in SIDES:
        x, y, _ = mesh.nodes[0, mesh.flank(side)].T
        flank = tooth.sections(z[0]).flank(side, np.linspace(0, 1, 4001))
        order = np.argsort(flank.radius[0])
        angle = np.interp(np.hypot(x, y), flank.radius[0, order], flank.angle[0, order])
        assert np.arctan2(y, x) == pytest.approx(angle, abs=1e-6)


def test_a_mesh_that_turns_over_is_refused():
    with pytest.raises(GeometryError, match="turns inside out near z = 2 mm"):
        segment(make_tooth(33), np.array([-10.0, 2.0, 1.0, 10.0]), Divisions())


def test_the_root_radius_is_the_trochoids():
    """At the bottom of a rack's fillet it is the tip radius plus b^2 / (r + b)."""
    expected = 1.52 + (5 - 1.52) ** 2 / (66 + 5 - 1.52)
    assert least_root_radius(make_tooth(33)) == pytest.approx(expected, rel=1e-3)
    assert least_root_radius(TEETH["sharp root"]()) < 1e-6


@pytest.mark.parametrize(
    ("teeth", "keys"),
    [
        pytest.param(8, {"form": "convex", "radius": 60.0}, id="convex"),
        pytest.param(20, {"face": 3.0, "rim_thickness": 33.0}, id="a thin disc on a small bore"),
    ],
)
def test_the_modes_and_harmonics_of_one_tooth_give_the_whole_gear(teeth, keys):
    """Against a plain solve of every node of every tooth, for a load near a face end."""
    tooth, steel = make_tooth(teeth, **{"face": 8.0, "helix": 20} | keys), Material()
    model = compliance(tooth, steel, "drive", 0.5)
    mesh, ring = model.mesh, join(dict.fromkeys(range(teeth), model.mesh))
    numbers = unknowns(ring.hexahedra).reshape(-1, 24)
    blocks = hexahedra.stiffness(ring.points[ring.hexahedra], steel)
    places = np.repeat(numbers, 24, axis=1).ravel(), np.tile(numbers, 24).ravel()
    matrix = sparse.coo_array((blocks.ravel(), places)).tocsc()
    press = np.zeros(model.grid.heights.size)
    press[11] = 1000.0
    flank = mesh.nodes[:, mesh.flank("drive")]
    inward = np.cross(flank[2, 4] - flank[0, 4], flank[1, 5] - flank[1, 3])
    forces, moved = np.zeros((2, ring.points.size))
    loaded = unknowns(ring.numbers[0][1, mesh.flank("drive")[4]])
    forces[loaded] = 1000 * inward / np.linalg.norm(inward)
    free = np.setdiff1d(np.arange(len(forces)), unknowns(ring.bore))
    moved[free] = spsolve(matrix[free][:, free], forces[free])

    local = np.einsum("ni,nij->nj", moved.reshape(-1, 3), cylindrical_axes(ring.points))
    for at in (0, 1, -1, 4):
        own = local[ring.numbers[at % teeth]]
        expected = root_stress.read(mesh, steel, own[:, mesh.roots].reshape(len(own), -1, 1))[:, 0]
        found = model.carried @ model.cut_motion(at, {0: press}) + (at == 0) * model.held @ press
        assert found == pytest.approx(expected, abs=0.03 * np.abs(expected).max())
    own = local[ring.numbers[0]]
    found = model.displacements(range(1), {0: press})[..., 0]
    assert found == pytest.approx(own, abs=0.01 * np.abs(own).max())


def test_root_peaks_of_many_positions_are_each_ones_own():
    model = compliance(make_tooth(8, face=8.0, helix=20), Material(), "drive", 0.5)
    position, tooth = np.array([0, 0, 0, 1, 2, 2]), np.array([1, 0, 0, 5, -1, -2])
    radius, z = np.linspace(16, 20, 6), np.linspace(-4, 3, 6)
    force = np.linspace(300, 900, 6)
    for index, peaks in enumerate(model.root_peaks(position, tooth, radius, z, force)):
        own = position == index
        loads = {
            at: model.grid.spread(radius, z) @ (force * own * (tooth == at)) for at in tooth[own]
        }
        stress = model.root_stresses(loads)
        assert peaks == pytest.approx([stress.larger.max(), stress.von_mises.max()], rel=1e-5)


@pytest.mark.parametrize("modules", [5.25, 9.75])
def test_rounding_does_not_decide_the_counts_along_the_face(modules):
    """Both faces ask for an odd number of slices, and the second for 6.5 spans of a cut."""
    shapes = set()
    for error in (-1e-13, 0, 1e-13):
        tooth = make_tooth(20, face=4 * modules * (1 + error))
        shapes.add(cut_splines(segment(tooth, even_slices(tooth), Divisions().refined(0.5))).shape)
    assert len(shapes) == 1
