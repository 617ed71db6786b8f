"""The three ways to state a tooth's thickness, in closed form on nominal involutes (ISO 21771).

Each gauge gives its `size` on a gear, the further `allowance` with which the gear would have
another size, and where it touches a flank. `measure.py` applies them to the tooth as made.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hobbing.gear import Gear
from hobbing.involute import nominal_flank
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, Side

SECTIONS = (-0.4, -0.2, 0.2, 0.4)  # of the face, from its middle: where balls verify a crown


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
    """Over two balls or `pins` in the most nearly opposite spaces; between them in a ring.

    Pins in an odd helical gear count as opposite, as three of them read (DIN 3960). Two alone lie
    `skew`, and a micrometer finds the least distance between their helices. The centres of balls
    lie in the section `z`.
    """

    diameter: float
    pins: bool = False
    skew: bool = False
    z: float = 0.0

    def size(self, gear: Gear) -> float:
        return self.size_at(gear, self.center_radius(gear))

    def size_at(self, gear: Gear, center_radius: float) -> float:
        return self._chord(gear, center_radius) * center_radius + gear.outward * self.diameter

    def center_at(self, gear: Gear, size: float) -> float:
        if self.skew:
            return scalar_root(lambda radius: self.size_at(gear, radius) - size, size / 4, 4 * size)
        return (size - gear.outward * self.diameter) / self._chord(gear, math.nan)

    def allowance(self, gear: Gear, size: float) -> float:
        radius = self.center_at(gear, size)
        if radius < max(gear.base_radius(side) for side in SIDES):
            return math.nan
        return self._room(gear, radius) * gear.module * gear.teeth / 2

    def touch(self, gear: Gear, side: Side) -> GaugePoint:
        gear = self.section(gear)
        flank, helix = nominal_flank(gear, side), base_helix_angle(gear, side)
        roll = flank.roll_at(self.center_radius(gear))
        roll -= gear.outward * self.diameter / 2 * math.cos(helix)
        z = self.z + gear.sign(side) * self.diameter / 2 * math.sin(helix)
        return GaugePoint(flank.radius(roll) if roll > 0 else math.nan, z)

    def section(self, gear: Gear) -> Gear:
        """The gear whose mid-face is about like the balls' section: a curved feed shifts it."""
        if not self.z:
            return gear
        rise = float(gear.feed.rise(np.array(self.z)))
        shift, tip = gear.profile_shift + rise / gear.module, 2 * (gear.tip_radius + rise)
        return replace(gear, profile_shift=shift, tip_diameter=tip)

    def stagger(self, gear: Gear, center_radius: float) -> float:
        """The turn along its helix that takes one of two skew pins nearest to the other.

        Their distance in radii is the hypotenuse of 2 cos((π/z + θ) / 2) and θ / tan β_K.
        """
        if not self.skew:
            return 0.0
        short, tangent = gear.pitch_angle / 2, center_radius * gear.twist
        return scalar_root(lambda t: tangent**2 * math.sin(short + t) - t, 0.0, math.pi - short)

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

    def _chord(self, gear: Gear, center_radius: float) -> float:
        """Between the centres, in radii. A helix carries pins round until they are opposite."""
        if turn := self.stagger(gear, center_radius):
            across = 2 * math.cos(gear.pitch_angle / 4 + turn / 2)
            return math.hypot(across, turn / (center_radius * gear.twist))
        opposite = gear.teeth % 2 == 0 or (self.pins and gear.helix_angle != 0)
        return 2.0 if opposite else 2 * math.cos(gear.pitch_angle / 4)


@dataclass(frozen=True)
class Arc:
    """The normal arc thickness on the reference circle, or else its transverse chord."""

    chordal: bool = False

    def size(self, gear: Gear) -> float:
        angle = sum(nominal_flank(gear, side).angle_at(gear.pitch_radius) for side in SIDES)
        return self.size_of(gear, angle)

    def size_of(self, gear: Gear, angle: float) -> float:
        if self.chordal:
            return 2 * gear.pitch_radius * math.sin(angle / 2)
        return angle * gear.module * gear.teeth / 2

    def allowance(self, gear: Gear, size: float) -> float:
        if self.chordal:
            sine = size / (2 * gear.pitch_radius)
            size = math.asin(sine) * gear.module * gear.teeth if sine <= 1 else math.nan
        return size - Arc().size(gear)

    def touch(self, gear: Gear, side: Side) -> GaugePoint:
        return GaugePoint(gear.pitch_radius, 0.0)


Gauge = Span | Balls | Arc


def base_helix_angle(gear: Gear, side: Side) -> float:
    return math.asin(math.sin(gear.helix_angle) * math.cos(gear.pressure_angle[side]))
