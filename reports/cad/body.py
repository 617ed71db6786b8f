"""What every CAD format is written from."""

from dataclasses import dataclass, field

import numpy as np

from hobbing.numerics.points import Array
from hobbing.tooth import Tooth


@dataclass(frozen=True, eq=False)
class Body:
    """A gear, and the transform (4, 4) from its own frame to the file's."""

    tooth: Tooth
    pose: Array = field(default_factory=lambda: np.eye(4))

    @property
    def name(self) -> str:
        return self.tooth.gear.name

    def placed(self, points: Array) -> Array:
        """Points (..., 3) of the gear frame in the file's frame."""
        return points @ self.pose[:3, :3].T + self.pose[:3, 3]
