"""Feed paths: how the tool moves radially while it travels along the face."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hobbing.numerics.points import Array


class Feed(Protocol):
    """A feed path, with the blank that is turned to follow it."""

    @property
    def straight(self) -> bool:
        """Whether every section of the gear is the same but for its twist."""

    @property
    def reach(self) -> float:
        """Distance from mid-face at which the blank ends."""

    def rise(self, z: Array) -> Array:
        """Radius of the blank at `z`, less its radius at mid-face."""

    def path_radius(self, tool_radius: float) -> float:
        """Radius of curvature of the tool centre's path at mid-face."""

    def path(self, travel: Array, tool_radius: float) -> tuple[Array, Array, Array]:
        """Radial offset, axial offset and slope angle of the tool centre's path.

        `travel` is any smooth parameter that equals the axial offset near mid-face.
        """


@dataclass(frozen=True)
class StraightFeed:
    """Feed parallel to the axis: a cylindrical gear."""

    straight = True
    reach = math.inf

    def rise(self, z: Array) -> Array:
        return np.zeros_like(z)

    def path_radius(self, tool_radius: float) -> float:
        return math.inf

    def path(self, travel: Array, tool_radius: float) -> tuple[Array, Array, Array]:
        return np.zeros_like(travel), travel, np.zeros_like(travel)


@dataclass(frozen=True)
class ConicFeed:
    """A circular, elliptical or parabolic feed: a convex or concave spherical gear.

    All three have the same curvature at mid-face (Chao 2010, eqs 2.9 and 2.36). `axis_ratio`
    is the radial semi-axis over the axial one: 1 for a circle and infinite for a parabola.
    The blank is the conic of the same kind with the spherical radius at its vertex.
    """

    spherical_radius: float
    convex: bool
    axis_ratio: float = 1.0

    straight = False

    @property
    def reach(self) -> float:
        return self.spherical_radius * self.axis_ratio

    def rise(self, z: Array) -> Array:
        return self._offset(z, self.spherical_radius)

    def path_radius(self, tool_radius: float) -> float:
        return self.spherical_radius + (tool_radius if self.convex else -tool_radius)

    def path(self, travel: Array, tool_radius: float) -> tuple[Array, Array, Array]:
        radius = self.path_radius(tool_radius)
        slope = np.where(np.abs(travel) < radius * math.pi / 2, travel / radius, np.nan)
        axial = radius * np.sin(slope)
        if self.axis_ratio != 1:
            axial = axial / np.hypot(np.cos(slope), np.sin(slope) / self.axis_ratio)
        return self._offset(axial, radius), axial, -slope if self.convex else slope

    def _offset(self, z: Array, radius: float) -> Array:
        sag = z**2 / (radius + np.sqrt(radius**2 - (z / self.axis_ratio) ** 2))
        return -sag if self.convex else sag
