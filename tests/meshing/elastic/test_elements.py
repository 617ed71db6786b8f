"""The brick, the half-space and the contact solver against closed forms."""

import numpy as np
import pytest
from scipy import integrate

from hobbing.errors import ConvergenceError
from meshing.elastic import halfspace, hexahedra
from meshing.elastic.pressure import balance
from meshing.elastic.slices import SliceSolver
from meshing.material import Material

STEEL = Material(200000, 0.3)


def hooke(strain):
    shear, lame = 200000 / 2.6, 200000 * 0.3 / (1.3 * 0.4)
    return lame * np.trace(strain) * np.eye(3) + 2 * shear * strain


def test_a_distorted_brick_passes_the_patch_test():
    rng = np.random.default_rng(1)
    corners = hexahedra.CORNERS + rng.uniform(-0.3, 0.3, (8, 3))
    slope = rng.normal(size=(3, 3)) * 1e-3
    stress = hexahedra.corner_stresses(corners, STEEL) @ (corners @ slope.T).ravel()
    assert stress == pytest.approx(np.tile(hooke((slope + slope.T) / 2), (8, 1, 1)))
    assert (np.linalg.eigvalsh(hexahedra.stiffness(corners, STEEL)) < 1e-6).sum() == 6


def test_one_slender_brick_bends_like_a_beam():
    corners = hexahedra.CORNERS * [20, 1, 1]
    x, y, z = corners.T
    bent = np.stack([-x * z, 0.3 * y * z, (x * x + 0.3 * (z * z - y * y)) / 2], axis=1).ravel()
    energy = bent @ hexahedra.stiffness(corners, STEEL) @ bent / 2
    assert energy == pytest.approx(200000 * (2 * 2**3 / 12) * 40 / 2)


def test_an_inverted_corner_gives_a_negative_jacobian():
    corners = hexahedra.CORNERS.copy()
    assert hexahedra.least_jacobians(corners) == pytest.approx(1)
    corners[6] = [-0.2, -0.2, 1]
    assert hexahedra.least_jacobians(corners) < 0


def test_the_slice_solver_matches_a_dense_one_and_refuses_an_indefinite_matrix():
    rng = np.random.default_rng(2)
    block = np.arange(20) // 5
    matrix = rng.normal(size=(20, 20)) * (np.abs(block[:, None] - block) < 2)
    matrix = matrix + matrix.T + 20 * np.eye(20)
    loads = rng.normal(size=(20, 3))
    blocks = matrix.reshape(4, 5, 4, 5)
    own, links = blocks[range(4), :, range(4)], blocks[range(3), :, range(1, 4)]
    found = SliceSolver(own, links).solve(loads.reshape(4, 5, 3))
    assert found.reshape(20, 3) == pytest.approx(np.linalg.solve(matrix, loads), abs=1e-6)
    with pytest.raises(ConvergenceError):
        SliceSolver(own - 20 * np.eye(5), links)


@pytest.mark.parametrize("target", [(0.9, 0.1), (-0.3, 2.4), (-3, -5), (9, 11)])
def test_the_dent_of_a_skewed_cell_is_boussinesq_integrated(target):
    across, along, at = np.array([0.5, 0.2, 0]), np.array([0, 3.0, 0]), np.array([*target, 0])
    cell = halfspace.Parallelograms(np.zeros((1, 3)), across[None], along[None])
    mean = integrate.dblquad(
        lambda s, t: 1 / np.linalg.norm(s * across + t * along - at), -0.5, 0.5, -0.5, 0.5
    )[0]
    tolerance = 1e-2 if np.linalg.norm(at) > 9 else 1e-7  # far off, the cell is a point force
    assert halfspace.influence(cell, at[None])[0, 0] == pytest.approx(mean / np.pi, rel=tolerance)


def test_stress_below_an_uneven_load_is_boussinesq_summed():
    """Two cells, the second off both axes, against point forces on a fine grid."""
    centres, pressures = np.array([[0, 0, 0], [1.5, 2, 0.0]]), np.array([100.0, 300.0])
    cells = halfspace.Parallelograms(
        centres, np.tile([1.0, 0, 0], (2, 1)), np.tile([0, 2.0, 0], (2, 1))
    )
    depth, nu, expected = 0.8, 0.3, np.zeros((3, 3))
    grid = np.stack(np.meshgrid(*[np.linspace(-0.5, 0.5, 241)[1::2]] * 2), -1).reshape(-1, 2)
    for centre, pressure in zip(centres, pressures, strict=True):
        x, y = -(centre[:2] + grid * [1, 2]).T
        r, rho = np.hypot(x, y), np.sqrt(x * x + y * y + depth**2)
        ray = np.stack([x, y, depth + 0 * x]) / rho
        radial, hoop = np.stack([x, y, 0 * x]) / r, np.stack([-y, x, 0 * x]) / r
        spread = (1 - 2 * nu) / (rho * (rho + depth))
        parts = (
            (ray, -3 * depth / rho**3),
            (radial, spread),
            (hoop, (1 - 2 * nu) * depth / rho**3 - spread),
        )
        expected += sum((a * w) @ a.T for a, w in parts) * pressure * 2 / len(grid) / (2 * np.pi)
    found = halfspace.stress_below(cells, pressures, 0, np.array([depth]), nu)[0]
    assert found == pytest.approx(expected, abs=0.01)


def test_springs_share_a_torque_and_a_far_one_stays_open():
    arms = np.array([2.0, 2.0, 2.0])
    found = balance(
        np.eye(3), np.array([0, 1, 9.0]), arms, arms / 2, 5.0, np.array([0, 0, 1], bool)
    )
    assert found.forces == pytest.approx([3, 2, 0])
    assert found.wind_up == pytest.approx(1.5)
    assert found.separations == pytest.approx([0, 0, 6])
