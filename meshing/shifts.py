"""Sharing a sum of profile shifts between two gears."""

import math
from dataclasses import replace

from hobbing.gear import Gear
from hobbing.numerics.solve import scalar_root

LARGEST_SHIFT = 3.0


def pinion_share(pinion: Gear, gear: Gear, total: float, distance: float) -> float:
    """The pinion's shift that gives both roots the same specific sliding; NaN if none does.

    Two given tip diameters fix the sliding. Then the shifts give both gears the same addendum.
    """

    def shifted(shift: float) -> tuple[Gear, Gear]:
        return replace(pinion, profile_shift=shift), replace(gear, profile_shift=total - shift)

    if pinion.tip_diameter is not None and gear.tip_diameter is not None:
        first, second = (g.outward * (g.tip_radius - g.pitch_radius) for g in (pinion, gear))
        return (total + (first - second) / gear.module) / 2
    low, high = (-LARGEST_SHIFT + max(total, 0), LARGEST_SHIFT + min(total, 0))
    return scalar_root(lambda shift: _sliding_balance(*shifted(shift), distance), low, high)


def _sliding_balance(pinion: Gear, gear: Gear, distance: float) -> float:
    """Zero where 1 - r2 / (u r1) at the start of contact equals 1 - u r1 / r2 at its end, with r
    the drive flanks' radii of curvature. Crossed gears count as their virtual spur gears."""
    gears, outward = (pinion, gear), gear.outward
    radii, angle = [g.pitch_radius for g in gears], pinion.transverse_pressure_angle("drive")
    if pinion.helix_angle + outward * gear.helix_angle != 0:
        virtual = [g.pitch_radius / math.cos(g.helix_angle) ** 2 for g in gears]
        distance += sum(virtual) - sum(radii)
        radii, angle = virtual, pinion.pressure_angle.drive

    def roll(radius: float, reference: float) -> float:
        return math.sqrt(max(radius**2 - (reference * math.cos(angle)) ** 2, 0.0))

    line = roll(distance, radii[1] + outward * radii[0])
    end, start = (
        roll(radius + g.tip_radius - g.pitch_radius, radius)
        for g, radius in zip(gears, radii, strict=True)
    )
    ratio = radii[1] / radii[0]
    at_pitch_point = line / (ratio + outward)
    if end <= at_pitch_point or outward * (start - ratio * at_pitch_point) <= 0:
        return math.copysign(line**2, end - at_pitch_point)  # one root is not reached at all
    return ratio**2 * outward * (line - start) * end - start * (line - outward * end)
