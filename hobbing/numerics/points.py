"""Points of a tooth surface with their normals, in the gear's cylindrical coordinates."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Single = NDArray[np.float32]  # where memory counts for more than digits
Complex = NDArray[np.complex128]  # points of a plane


def broadcast(*values: ArrayLike) -> tuple[Array, ...]:
    """Float arrays of one shape."""
    return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))


@dataclass(frozen=True)
class Points:
    """Surface points of any shape (...), in the gear frame. NaN marks a point that does not exist.

    `local_normal` (..., 3) is the unit normal out of the material, as radial, tangential
    (counter-clockwise) and axial components.
    """

    radius: Array
    angle: Array
    z: Array
    local_normal: Array

    @property
    def position(self) -> Array:
        """Cartesian coordinates (..., 3)."""
        x, y = self.radius * np.cos(self.angle), self.radius * np.sin(self.angle)
        return np.stack([x, y, self.z], axis=-1)

    @property
    def normal(self) -> Array:
        """Cartesian unit normals (..., 3)."""
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        radial, tangential, axial = np.moveaxis(self.local_normal, -1, 0)
        return np.stack(
            [radial * cos - tangential * sin, radial * sin + tangential * cos, axial], axis=-1
        )

    def turned(self, angle: float | Array) -> Self:
        """The same points, turned counter-clockwise about the gear's axis."""
        return replace(self, angle=self.angle + angle)


def screwed(x: Array, y: Array, normal_x: Array, normal_y: Array, z: Array, twist: float) -> Points:
    """Carry a mid-face profile to the sections `z` along a helix of `twist` radians per mm.

    The profile's normal need not have unit length.
    """
    radius = np.hypot(x, y)
    radial = (x * normal_x + y * normal_y) / radius
    tangential = (x * normal_y - y * normal_x) / radius
    normal = np.stack([radial, tangential, -twist * radius * tangential], axis=-1)
    normal /= np.sqrt((normal * normal).sum(axis=-1, keepdims=True))
    return Points(radius, np.arctan2(y, x) + twist * z, z, normal)
