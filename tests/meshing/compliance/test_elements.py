"""The brick and the half-space against closed forms."""

import numpy as np
import pytest
from scipy import integrate

from hobbing.errors import ConvergenceError
from meshing.compliance import halfspace, hexahedra
from meshing.compliance.slices import SliceSolver
from meshing.loaded import hertz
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


@pytest.mark.parametrize(
    ("aspect", "expected"), [(0, (0.557, 0.704)), (1, (0.620, 0.481)), (1e3, (0.557, 7.04e-4))]
)
def test_stress_below_a_line_and_a_circle(aspect, expected):
    """Johnson 1985, section 4.2, for Poisson's ratio 0.3."""
    assert hertz.stress_below(aspect, 0.3) == pytest.approx(expected, rel=5e-3)
