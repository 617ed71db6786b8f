"""Eight-node bricks with incompatible modes, which do not lock in bending.

This is Wilson's element with Taylor's correction, of the same family as C3D8I. Functions take
`corners` (..., 8, 3), in the order of VTK and Abaqus.
"""

import numpy as np

from hobbing.numerics.points import Array
from meshing.material import Material

CORNERS = np.array(
    [[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], dtype=float
)
GAUSS_POINTS = CORNERS / np.sqrt(3)


def least_jacobians(corners: Array) -> Array:
    """The least scaled Jacobian (...) at corners and Gauss points: 1 for a box, 0 if flat."""
    slopes = _shape_slopes(np.concatenate([CORNERS, GAUSS_POINTS])).swapaxes(0, 1)
    a, b, c = np.moveaxis(np.tensordot(slopes, np.moveaxis(corners, -1, 0), (2, -1)), 2, 1)
    volumes = sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3))
    with np.errstate(invalid="ignore"):
        return (volumes / np.sqrt((a * a).sum(0) * (b * b).sum(0) * (c * c).sum(0))).min(axis=0)


def stiffness(corners: Array, material: Material) -> Array:
    """Stiffness matrices (..., 24, 24), with the nine inner modes condensed out."""
    full = _full_stiffness(*_gradients(corners), material)
    return full[..., :24, :24] + full[..., :24, 24:] @ _inner_modes(full)


def corner_stresses(corners: Array, material: Material) -> Array:
    """Stress tensors (..., 8, 3, 3, 24) at the corners, for each unit displacement of a corner."""
    gradients, volumes = _gradients(corners)
    shape = volumes.shape[:-1]
    modes = _inner_modes(_full_stiffness(gradients, volumes, material))
    motion = np.concatenate([np.broadcast_to(np.eye(24), (*shape, 24, 24)), modes], axis=-2)
    outward = (1 + np.sqrt(3) * CORNERS[:, None] * CORNERS).prod(axis=-1) / 8
    gradients = (outward @ gradients.reshape(*shape, 8, 33)).reshape(gradients.shape)
    slope = gradients.swapaxes(-1, -2) @ motion.reshape(*shape, 1, 11, 72)
    slope = slope.reshape(*shape, 8, 3, 3, 24)
    lame, shear = _lame(material)
    stress = shear * (slope + slope.swapaxes(-2, -3))
    stress[..., range(3), range(3), :] += lame * np.trace(slope, axis1=-3, axis2=-2)[..., None, :]
    return stress


def von_mises(stress: Array) -> Array:
    """Equivalent stress (...) of tensors (..., 3, 3)."""
    mean = np.trace(stress, axis1=-2, axis2=-1)[..., None, None] / 3
    return np.sqrt(1.5 * ((stress - mean * np.eye(3)) ** 2).sum(axis=(-2, -1)))


def _lame(material: Material) -> tuple[float, float]:
    nu = material.poisson_ratio
    shear = material.youngs_modulus / (2 * (1 + nu))
    return 2 * shear * nu / (1 - 2 * nu), shear


def _shape_slopes(points: Array) -> Array:
    """Derivatives (points, 3, 8) of the shape functions by the natural coordinates."""
    factors = 1 + points[:, None] * CORNERS
    others = np.roll(factors, 1, axis=-1) * np.roll(factors, 2, axis=-1)
    return (CORNERS * others).swapaxes(1, 2) / 8


def _jacobians(corners: Array, points: Array) -> Array:
    return _shape_slopes(points) @ corners[..., None, :, :]


def _gradients(corners: Array) -> tuple[Array, Array]:
    """Gradients (..., 8, 11, 3) of the shape functions and modes, and each point's volume."""
    jacobians, central = _jacobians(corners, GAUSS_POINTS), _jacobians(corners, np.zeros((1, 3)))
    volumes = np.linalg.det(jacobians)
    nodal = np.linalg.inv(jacobians) @ _shape_slopes(GAUSS_POINTS)
    # Taken with the central Jacobian, the modes 1 - ξ² do no work under a uniform stress.
    scale = (np.linalg.det(central) / volumes)[..., None, None]
    modes = scale * np.linalg.inv(central) * (-2 * GAUSS_POINTS[:, None, :])
    return np.concatenate([nodal, modes], axis=-1).swapaxes(-1, -2), volumes


def _full_stiffness(gradients: Array, volumes: Array, material: Material) -> Array:
    shape = volumes.shape[:-1]
    flat = gradients.reshape(*shape, 8, 33)
    products = ((flat * volumes[..., None]).swapaxes(-1, -2) @ flat).reshape(*shape, 11, 3, 11, 3)
    lame, shear = _lame(material)
    full = lame * products + shear * products.swapaxes(-1, -3)
    dots = shear * np.trace(products, axis1=-3, axis2=-1)
    for axis in range(3):
        full[..., axis, :, axis] += dots
    return full.reshape(*shape, 33, 33)


def _inner_modes(full: Array) -> Array:
    """Amplitudes (..., 9, 24) of the inner modes for each unit displacement of a corner."""
    return np.asarray(-np.linalg.solve(full[..., 24:, 24:], full[..., 24:, :24]), dtype=float)
