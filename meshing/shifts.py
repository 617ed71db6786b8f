"""Profile shifts against the centre distance: how to share their sum, and the play it leaves."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hobbing.gear import Gear, Size
from hobbing.numerics.points import Array
from hobbing.numerics.solve import scalar_root
from meshing.pair import tight_shift_sum

LARGEST_SHIFT = 3.0


def shared_shifts(
    pinion: Gear, gear: Gear, free: Sequence[bool], total: float, distance: float
) -> tuple[float, float]:
    """Shifts that add up to `total`. A gear that is not `free` keeps its own."""
    if all(free) and not math.isnan(total):
        shift = pinion_share(pinion, gear, total, distance)
    else:
        shift = total - gear.profile_shift if free[0] else pinion.profile_shift
    return shift, total - shift if free[1] else gear.profile_shift


def nominal_play(pinion: Gear, gear: Gear, distance: float | None, shaft_angle: float) -> float:
    """Of involutes, as a normal tooth thickness in mm. With no `distance`, at the tight one."""
    gears = pinion, gear
    thinning = sum(each.thickness_reduction - each.thickness_allowance for each in gears)
    if distance is None:
        return thinning
    lacking = tight_shift_sum(*gears, distance, shaft_angle) - sum(g.profile_shift for g in gears)
    return thinning + lacking * gear.module * sum(map(math.tan, gear.pressure_angle))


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
    return float(sliding_balance(line, end, start, radii[1] / radii[0], outward))


def sliding_balance(line: Size, end: Size, start: Size, ratio: Size, outward: int) -> Array:
    """That balance, from the length of the line of action and the rolls at the pinion's tip and at
    the gear's. It rises with the pinion's shift."""
    at_pitch_point = line / (ratio + outward)
    unreached = (end <= at_pitch_point) | (outward * (start - ratio * at_pitch_point) <= 0)
    balance = ratio**2 * outward * (line - start) * end - start * (line - outward * end)
    return np.where(unreached, np.copysign(line**2, end - at_pitch_point), balance)
