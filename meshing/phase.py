"""The position in which a pair is drawn: a pinion tooth in the middle of a gear space."""

import math

from hobbing.involute import involute
from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.pair import Mounting, Pair


def centered_poses(pair: Pair) -> tuple[Array, Array]:
    """Both members' poses (4, 4) in ideal mounting, with equal backlash on either side.

    Away from the reference centre distance, the gaps of asymmetric flanks open unequally.
    """
    error = (_opening(pair, "coast") - _opening(pair, "drive")) / 2
    gear_angle = float(pair.gear_angle(0.0, error))
    return pair.pinion_pose(Mounting(), 0.0), pair.gear_pose(Mounting(), gear_angle)


def _opening(pair: Pair, side: Side) -> float:
    """Turn of the gear by which involute flanks have parted, against the reference distance."""
    pinion, gear = pair.gears
    reference = gear.pitch_radius + gear.outward * pinion.pitch_radius
    if pinion.helix_angle + gear.outward * gear.helix_angle != 0:
        normal_gap = (pair.center_distance - reference) * math.tan(gear.pressure_angle[side])
        return normal_gap / (gear.pitch_radius * math.cos(gear.helix_angle))
    angle = gear.transverse_pressure_angle(side)
    working = math.acos(min(reference * math.cos(angle) / pair.center_distance, 1))
    return (pair.ratio + gear.outward) * (involute(working) - involute(angle))
