"""The three ways to state a tooth's thickness, in closed form on nominal involutes (ISO 21771).

Each gauge gives its `size` on a gear, the further `allowance` with which the gear would have
another size, and where it touches a flank. `measure.py` applies them to the tooth as made.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hobbing.gear import Gear
from hobbing.involute import nominal_flank
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, Side


class GaugePoint(NamedTuple):
    radius: float
    z: float


@dataclass(frozen=True)
class Span:
    """Between parallel anvils, over some `teeth`, or across that many of a ring's spaces."""

    teeth: int

    def size(self, gear: Gear) -> float:
        flank, pitches = nominal_flank(gear, "drive"), self.teeth - (not gear.internal)
        angle = pitches * gear.pitch_angle + 2 * gear.outward * flank.base_angle
        return flank.base_radius * math.cos(base_helix_angle(gear, "drive")) * angle

    def allowance(self, gear: Gear, size: float) -> float:
        return gear.outward * (size - self.size(gear)) / math.cos(gear.pressure_angle.drive)

    def touch(self, gear: Gear, side: Side) -> GaugePoint:
        half, helix = self.size(gear) / 2, base_helix_angle(gear, side)
        radius = math.hypot(gear.base_radius(side), half * math.cos(helix))
        return GaugePoint(radius, -gear.outward * gear.sign(side) * half * math.sin(helix))


@dataclass(frozen=True)
class Balls:
    """Over two balls or `pins` in the most nearly opposite spaces; between them in a ring."""

    diameter: float
    pins: bool = False

    def size(self, gear: Gear) -> float:
        return self.size_at(gear, self.center_radius(gear))

    def size_at(self, gear: Gear, center_radius: float) -> float:
        return self._chord(gear) * center_radius + gear.outward * self.diameter

    def center_at(self, gear: Gear, size: float) -> float:
        return (size - gear.outward * self.diameter) / self._chord(gear)

    def allowance(self, gear: Gear, size: float) -> float:
        radius = self.center_at(gear, size)
        if radius < max(gear.base_radius(side) for side in SIDES):
            return math.nan
        return self._room(gear, radius) * gear.module * gear.teeth / 2

    def touch(self, gear: Gear, side: Side) -> GaugePoint:
        flank, helix = nominal_flank(gear, side), base_helix_angle(gear, side)
        roll = flank.roll_at(self.center_radius(gear))
        roll -= gear.outward * self.diameter / 2 * math.cos(helix)
        z = gear.sign(side) * self.diameter / 2 * math.sin(helix)
        return GaugePoint(flank.radius(roll) if roll > 0 else math.nan, z)

    def center_radius(self, gear: Gear) -> float:
        """NaN if the ball finds no seat between two involutes."""
        base = max(gear.base_radius(side) for side in SIDES)
        far = gear.pitch_radius + 20 * gear.module + 5 * self.diameter
        return scalar_root(lambda radius: self._room(gear, radius), base, far)

    def _room(self, gear: Gear, radius: float) -> float:
        """The angle that a tooth and a ball, centred on this circle, leave of a pitch."""
        room = gear.pitch_angle
        for side in SIDES:
            flank, helix = nominal_flank(gear, side), base_helix_angle(gear, side)
            room -= flank.angle_at(radius) + self.diameter / 2 / flank.base_radius / math.cos(helix)
        return room

    def _chord(self, gear: Gear) -> float:
        """Between the centres, in radii. A helix carries pins round until they are opposite."""
        opposite = gear.teeth % 2 == 0 or (self.pins and gear.helix_angle != 0)
        return 2.0 if opposite else 2 * math.cos(gear.pitch_angle / 4)


@dataclass(frozen=True)
class Arc:
    """The normal arc thickness on the reference circle."""

    def size(self, gear: Gear) -> float:
        angle = sum(nominal_flank(gear, side).angle_at(gear.pitch_radius) for side in SIDES)
        return angle * gear.module * gear.teeth / 2

    def allowance(self, gear: Gear, size: float) -> float:
        return size - self.size(gear)

    def touch(self, gear: Gear, side: Side) -> GaugePoint:
        return GaugePoint(gear.pitch_radius, 0.0)


Gauge = Span | Balls | Arc


def base_helix_angle(gear: Gear, side: Side) -> float:
    return math.asin(math.sin(gear.helix_angle) * math.cos(gear.pressure_angle[side]))
