"""The path that a point of one involute gear takes through the teeth of another."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hobbing.involute import Involute
from hobbing.numerics.points import Array


@dataclass(frozen=True)
class TipPath:
    """The path of one point of a mate that rolls in contact with `flank`, in that flank's plane.

    The point is at `radius` and `angle` in the plane of the mate's flank.
    """

    flank: Involute
    mate: Involute
    center_distance: float
    radius: float
    angle: float

    @property
    def deepest(self) -> float:
        """The radius nearest the root that the point reaches."""
        return self._center - self._facing * self.radius

    def angle_at(self, radius: ArrayLike) -> Array:
        """Polar angle at which the point passes `radius`, on the pass that is nearer the flank."""
        cosine = (self._center**2 + self.radius**2 - np.square(radius)) / (
            2 * self._center * self._facing * self.radius
        )
        turn = np.arccos(np.clip(cosine, -1, 1))
        bearing = np.arctan2(
            self.radius * np.sin(turn), self._center - self._facing * self.radius * np.cos(turn)
        )
        return self.lead - np.abs(bearing - self.ratio * turn)

    @property
    def ratio(self) -> float:
        return self.mate.base_radius / self.flank.base_radius

    @property
    def lead(self) -> float:
        """Polar angle of the point when it lies on the line of centres."""
        pitch = self.center_distance / abs(1 + self._facing * self.ratio)
        behind = self.mate.angle_at(pitch * self.ratio) - self.angle
        return self.flank.angle_at(pitch) + self.ratio * behind

    @property
    def _center(self) -> float:
        """Where the mate's centre lies on the axis that points to the mesh."""
        return self.mate.outward * self.center_distance

    @property
    def _facing(self) -> int:
        return self.flank.outward * self.mate.outward
