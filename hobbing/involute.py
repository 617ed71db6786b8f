"""Closed forms for two involute gears in mesh, shared by the shaper and by gear pairs."""

import math

from hobbing.gear import Gear
from hobbing.sides import SIDES
from hobbing.solve import scalar_root


def involute(angle: float) -> float:
    return math.tan(angle) - angle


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
