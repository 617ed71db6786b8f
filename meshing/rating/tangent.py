"""The critical section at which the loaded fillet has a given slope, found on the real fillet."""

import cmath
import math
from typing import NamedTuple

from hobbing.involute import Involute
from hobbing.nominal.tooth import NominalTooth
from hobbing.nominal.trochoids import FilletCurve, FilletPoint
from hobbing.numerics.solve import scalar_root
from hobbing.sides import PerSide, other
from meshing.rating.method import CriticalSection, Loading, OutOfRange, require


class TangentSection(NamedTuple):
    """`parameter` is on the loaded fillet; `other_slope` is the outline's at the far end."""

    section: CriticalSection
    parameter: float
    other_slope: float


def critical_slope(internal: bool) -> float:
    return math.radians(60 if internal else 30)


def fillets_of(tooth: NominalTooth) -> PerSide[FilletCurve]:
    if tooth.fillets is None:
        raise OutOfRange("It holds for generated and circular fillets only.")
    return tooth.fillets


def tangent_section(loading: Loading, load_roll: float, axis: float = 0.0) -> TangentSection:
    """The section square to a tooth axis that lies at polar angle `axis` toward the loaded side."""
    gear, fillets = loading.gear, fillets_of(loading.tooth)
    loaded, to_axis = fillets[loading.side], cmath.rect(1, -axis)
    slope = critical_slope(gear.internal) - gear.outward * axis
    parameter = scalar_root(lambda t: loaded.point(t).slope - slope, *loaded.span)
    require(
        not math.isnan(parameter),
        f"The fillet has no {60 if gear.internal else 30} degree tangent.",
    )
    near = loaded.point(parameter).position * to_axis
    side = other(loading.side)
    far = _level_with(near.real, fillets[side], loading.tooth.flanks[side], -axis)
    load_angle = loading.flank.slope(load_roll) + gear.outward * axis
    section = CriticalSection(
        thickness=near.imag + far.position.imag,
        moment_arm=gear.outward * (loading.flank.base_radius / math.cos(load_angle) - near.real),
        fillet_radius=loaded.curvature_radius(parameter),
        load_angle=load_angle,
        ends=(near / to_axis, far.position.conjugate() / to_axis),
    )
    return TangentSection(section, parameter, far.slope)


def _level_with(height: float, fillet: FilletCurve, flank: Involute, axis: float) -> FilletPoint:
    """The point of one side's outline at `height` along the axis, in the frame of that axis."""
    to_axis, tilt = cmath.rect(1, -axis), flank.outward * axis

    def on_fillet(parameter: float) -> FilletPoint:
        position, slope = fillet.point(parameter)
        return FilletPoint(position * to_axis, slope + tilt)

    root, end = fillet.span
    if on_fillet(root).slope > math.pi / 2:  # a ring's fillet first dips along the axis
        root = scalar_root(lambda t: on_fillet(t).slope - math.pi / 2, root, end)
    parameter = scalar_root(lambda t: on_fillet(t).position.real - height, root, end)
    if not math.isnan(parameter):
        return on_fillet(parameter)
    start = max(fillet.end_roll, 0.0)
    tipward = start + flank.outward * min(
        flank.base_radius / 2, math.inf if flank.outward > 0 else start
    )
    roll = scalar_root(lambda roll: (flank.point(roll) * to_axis).real - height, start, tipward)
    if not math.isnan(roll):
        return FilletPoint(flank.point(roll) * to_axis, flank.slope(roll) + tilt)
    # Between an arc and the flank lies a straight line.
    low, high = on_fillet(end), flank.point(start) * to_axis
    rise = high.real - low.position.real
    share = (height - low.position.real) / rise if rise else math.nan
    require(0 <= share <= 1, "The critical section passes below the root of the unloaded side.")
    return FilletPoint(low.position + share * (high - low.position), low.slope)
