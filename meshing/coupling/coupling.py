"""A hub in its sleeve, and how they are misaligned."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.coupling import gap
from meshing.coupling.walls import walls_of
from meshing.pair import Mounting, Pair


class Tilt(NamedTuple):
    """The angle between the axes, in radians, and the sleeve's axial shift."""

    angle: float = 0.0
    shift: float = 0.0


@dataclass(frozen=True, eq=False)
class Coupling(Pair):
    """The pinion is the hub and the gear its sleeve, with equal teeth and no centre distance.

    It shares a pair's frames and poses. No solver of a mesh applies to it.
    """

    @property
    def teeth(self) -> int:
        return self.pinion.gear.teeth

    @property
    def module(self) -> float:
        return self.pinion.gear.module

    def base_radius(self, side: Side) -> float:
        return self.pinion.gear.base_radius(side)

    def tilt(self, mounting: Mounting) -> Tilt:
        """Both misalignments make one angle, whose cosine is the product of theirs."""
        vertical, horizontal, _, shift = self.in_all(mounting).tolist()
        sine = math.hypot(math.sin(vertical), math.cos(vertical) * math.sin(horizontal))
        return Tilt(math.asin(sine), shift)

    def lean(self, mounting: Mounting) -> tuple[float, float]:
        """The direction in which the hub leans: in its own unturned frame, and in the fixed one."""
        axes = self.pinion_axes(mounting)
        if not axes[:2, 2].any():
            return 0.0, 0.0
        return math.atan2(-axes[2, 1], -axes[2, 0]), math.atan2(axes[1, 2], axes[0, 2])

    def tooth_places(self, first: ArrayLike) -> Array:
        """Of all the hub's teeth (..., teeth), counter-clockwise from one at the place `first`."""
        return np.add.outer(first, self.pinion.gear.pitch_angle * np.arange(self.teeth))

    def advances(self, side: Side) -> Array:
        """By how much pitch errors close the gap of each of the hub's teeth (teeth,), in mm."""
        hub, sleeve = (
            place.pitch_advance(gear, side)
            for place, gear in zip(self.places, self.gears, strict=True)
        )
        # The hub's tooth 0 stands between the sleeve's teeth 0 and 1.
        return (hub + np.roll(sleeve, -(side == "coast"))) * self.base_radius(side)

    def nearest(self, side: Side, tilt: Tilt, places: Array, fillet_of: int | None = None) -> Array:
        """The rows (places, 5) of `gap.nearest`: for both flanks, or with one member's fillet."""
        found = np.empty((len(places), 5))
        gap.nearest(self._facing(side, tilt, fillet_of), self._seen(side, places), found)
        return found

    def probe(
        self, side: Side, tilt: Tilt, places: Array, z: Array, up: ArrayLike, by_share: bool = True
    ) -> Array:
        """The rows of `gap.probe`, for points whose first axis is that of the places."""
        shape = np.broadcast_shapes(z.shape, np.shape(up), (len(places), *[1] * (z.ndim - 1)))
        z, up = (np.array(np.broadcast_to(v, shape), float).reshape(shape[0], -1) for v in (z, up))
        found = np.empty((*z.shape, 9))
        gap.probe(self._facing(side, tilt), self._seen(side, places), z, up, by_share, found)
        found[..., gap.SLEEVE_ANGLE] *= self.pinion.gear.sign(side)
        return found.reshape(*shape, 9)

    def _seen(self, side: Side, places: Array) -> Array:
        return np.array(self.pinion.gear.sign(side) * places, float)

    def _facing(self, side: Side, tilt: Tilt, fillet_of: int | None = None) -> gap.Facing:
        hub, sleeve = (
            walls_of(tooth, side)[member == fillet_of]
            for member, tooth in enumerate((self.pinion, self.gear))
        )
        cos, sin = math.cos(tilt.angle), math.sin(tilt.angle)
        return gap.Facing(hub, sleeve, math.pi / self.teeth, cos, sin, float(tilt.shift))
