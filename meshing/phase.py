"""The position in which a pair is drawn: a pinion tooth in the middle of a gear space."""

import math

from hobbing.errors import ConvergenceError
from hobbing.involute import involute
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, Side
from meshing.pair import Mounting, Pair

AS_DESIGNED = Mounting()


def centered_poses(pair: Pair, mounting: Mounting = AS_DESIGNED) -> tuple[Array, Array]:
    """Both members' poses (4, 4) in a mounting, with equal backlash on either side.

    Away from the reference centre distance, the gaps of asymmetric flanks open unequally. Where
    the gears are not aligned, first touch is solved on both sides, unless they do not touch.
    """
    error = (_opening(pair, "coast") - _opening(pair, "drive")) / 2
    if pair.in_all(mounting).any():
        drive, coast = (_first_touch(pair, side, mounting) for side in SIDES)
        error = (drive - coast) / 2 if math.isfinite(drive + coast) else error
    gear_angle = float(pair.gear_angle(0.0, error))
    return pair.pinion_pose(mounting, 0.0), pair.gear_pose(mounting, gear_angle)


def _first_touch(pair: Pair, side: Side, mounting: Mounting) -> float:
    """How far these flanks push the gear from ideal gearing, at a pinion angle of zero."""
    from meshing.kernels.records import FAILED
    from meshing.rigid.curves import error_curves
    from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver

    solver = Solver(pair, side, SMOOTH_CURVE_NODES)
    row = solver.summarise(mounting, with_backlash=False)[0]
    if row["contact_type"] == FAILED:
        raise ConvergenceError(
            "the search for first touch did not converge. Change the mounting slightly."
        )
    if not math.isfinite(row["transmission_error"]):
        return math.nan
    return float(error_curves(solver.meshes[:1], steps=1).envelope[0])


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
