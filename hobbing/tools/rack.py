"""The straight-sided rack, which generates exact involute helicoids."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points, screwed
from hobbing.sides import SIDES, PerSide, Side
from hobbing.tools.base import (
    TipRadius,
    fit_tip_radii,
    require_external,
    require_straight_feed,
    round_direction,
)


@dataclass(frozen=True)
class Rack:
    addendum_factor: float = 1.25
    tip_radius_factor: TipRadius = None

    def cutter(self, gear: Gear) -> "RackCutter":
        require_external(gear, "rack")
        require_straight_feed(gear, "rack")
        return RackCutter(self, gear)


@dataclass(frozen=True)
class RackCutter:
    """Points of the rack's normal section are (height, width): above its datum line, and from
    the middle of the gear's tooth."""

    tool: Rack
    gear: Gear

    @cached_property
    def tip_radii(self) -> PerSide[float]:
        return fit_tip_radii(self.gear, self.tool.tip_radius_factor, self.tip_land)

    def tip_land(self, radii: PerSide[float]) -> float:
        widths = (self.round_center(side, radii[side])[1] for side in SIDES)
        return math.pi * self.gear.module - sum(widths)

    def round_center(self, side: Side, radius: float) -> tuple[float, float]:
        angle, module = self.gear.pressure_angle[side], self.gear.module
        height = radius - self.tool.addendum_factor * module
        return height, math.pi * module / 4 - height * math.tan(angle) + radius / math.cos(angle)

    def edge_end(self, side: Side, z: Array) -> Array:
        angle, radius = self.gear.pressure_angle[side], self.tip_radii[side]
        height = self.round_center(side, radius)[0] - radius * math.sin(angle)
        return np.full_like(z, height / math.cos(angle))

    def edge_spare(self, side: Side, u: Array, z: Array) -> Array:
        return u - self.edge_end(side, z)

    def edge(self, side: Side, u: Array, z: Array) -> Points:
        angle = self.gear.pressure_angle[side]
        width = math.pi * self.gear.module / 4 - u * math.sin(angle)
        return self._generate(side, u * math.cos(angle), width, np.full_like(u, angle), z)

    def round(self, side: Side, v: Array, z: Array) -> Points:
        radius = self.tip_radii[side]
        height, width = self.round_center(side, radius)
        angle = round_direction(v, math.pi / 2, self.gear.pressure_angle[side])
        return self._generate(
            side, height - radius * np.sin(angle), width - radius * np.cos(angle), angle, z
        )

    def _generate(self, side: Side, height: Array, width: Array, angle: Array, z: Array) -> Points:
        """A point cuts when its normal, in the transverse section, meets the pitch point."""
        gear, sign = self.gear, self.gear.sign(side)
        stretch = math.cos(gear.helix_angle)
        normal_x, normal_y = np.sin(angle), sign * np.cos(angle) * stretch
        above = height + gear.cutting_shift * gear.module
        y = above * normal_y / normal_x
        roll = (y - sign * width / stretch) / gear.pitch_radius
        points = screwed(gear.pitch_radius + above, y, normal_x, normal_y, z, gear.twist)
        return points.turned(-roll)
