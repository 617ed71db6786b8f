"""Closed forms for an involute flank, and for two involute gears in mesh."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array, Complex
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, Side


def involute(angle: float) -> float:
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Involute:
    """One flank, in its side's complex plane (see `hobbing.nominal.tooth`).

    `pressure_angle` is transverse, and `base_angle` is the polar angle of the cusp.
    """

    base_radius: float
    pressure_angle: float
    base_angle: float
    outward: int

    def roll_at(self, radius: float) -> float:
        """Zero inside the base circle."""
        return math.sqrt(max(radius**2 - self.base_radius**2, 0.0))

    def radius(self, roll: float) -> float:
        return math.hypot(self.base_radius, roll)

    def angle(self, roll: float) -> float:
        tangent = roll / self.base_radius
        return self.base_angle - self.outward * (tangent - math.atan(tangent))

    def angle_at(self, radius: float) -> float:
        return self.angle(self.roll_at(radius))

    def point(self, roll: float) -> complex:
        return cmath.rect(self.radius(roll), self.angle(roll))

    def points(self, rolls: Array) -> Complex:
        unwound = 1j * self.outward * rolls / self.base_radius
        return self.base_radius * (1 + unwound) * np.exp(1j * self.base_angle - unwound)

    def slope(self, roll: float) -> float:
        """Angle of the tangent from the tooth's axis, which is the load angle of ISO 6336-3."""
        return roll / self.base_radius - self.outward * self.base_angle

    def normal(self, roll: float) -> complex:
        """Unit normal, out of the material."""
        slope = self.slope(roll)
        return complex(self.outward * math.sin(slope), math.cos(slope))


def nominal_flank(gear: Gear, side: Side) -> Involute:
    """The flank at mid-face, with the tooth centred on its thickness at the reference circle."""
    tangents = math.tan(gear.pressure_angle.drive) + math.tan(gear.pressure_angle.coast)
    thickness = math.pi / 2 + gear.cutting_shift * tangents - gear.thickness_reduction / gear.module
    angle = gear.transverse_pressure_angle(side)
    base_angle = thickness / gear.teeth + gear.outward * involute(angle)
    return Involute(gear.pitch_radius * math.cos(angle), angle, base_angle, gear.outward)


def tight_center_distance(gear: Gear, mate_teeth: int, mate_shift: float) -> float:
    """Distance at which `gear` meshes with an external mate on a parallel axis with no backlash.

    Each flank has its own working pressure angle. Thinning is left out. NaN if the shifts make
    the teeth too thin to touch on both flanks at any distance.
    """
    teeth = gear.teeth + gear.outward * mate_teeth
    nominal = gear.pitch_radius * teeth / gear.teeth
    shift = gear.outward * (gear.profile_shift + mate_shift)
    if shift == 0:
        return nominal
    angles = [gear.transverse_pressure_angle(side) for side in SIDES]
    thickening = 2 * shift * sum(math.tan(angle) for angle in gear.pressure_angle) / teeth

    def mismatch(ratio: float) -> float:
        working = (math.acos(min(1.0, math.cos(angle) / ratio)) for angle in angles)
        return sum(map(involute, working)) - sum(map(involute, angles)) - thickening

    return nominal * scalar_root(mismatch, math.cos(min(angles)), 2 + abs(thickening))
