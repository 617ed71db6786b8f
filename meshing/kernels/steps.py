"""One step of the search for first touch: to the peak of the turn's quadratic model.

The model is maximised exactly over the polygon of the eight linearised limits, whatever the sign of
its curvature. So a flat or saddle-shaped gap needs no special case, and no matrix is inverted
blindly. Every step is from the latest probe.
"""

import math
from typing import NamedTuple

from meshing.kernels.compiled import kernel
from meshing.kernels.gap import least_margin, margin, tangency_step
from meshing.kernels.jets import Jet, shifted
from meshing.kernels.records import (
    ANY_EDGE,
    BY_U,
    BY_UU,
    BY_UZ,
    BY_Z,
    BY_ZZ,
    LINE,
    LINE_GAP,
    PINION_FORM,
    PINION_HIGH,
    PINION_LOW,
    PINION_TIP,
    PROFILE_EDGES,
    VALUE,
    Mesh,
)

# In modules.
ON_EDGE = 1e-8
ON_LINE = 1e-5  # how far past a flank's limit a line of contact still counts
STUCK = 1e-3  # a step toward the mate this short shows that the flanks do not overlap

GEAR_EDGES = 0b11110000


class Reach(NamedTuple):
    """The longest step in each parameter."""

    u: float
    z: float


@kernel
def step_to_peak(mesh: Mesh, turn: Jet, reach: Reach) -> tuple[float, float]:
    """To a line of contact or a tangency if limits and reach allow, or else to their rim."""
    tilt, bow = valley_rise(mesh, turn)
    du, dz = (-turn.by_u / turn.by_uu, 0.0) if tilt + bow < 1 else tangency_step(turn)
    near = abs(du) <= reach.u and abs(dz) <= reach.z
    if near and least_margin(mesh, ANY_EDGE, du, dz) >= -ON_EDGE * mesh.module:
        return du, dz
    return _best_on_outline(mesh, turn, reach)


@kernel
def holding_edges(mesh: Mesh, turn: Jet, du: float, dz: float) -> int:
    """The limits that hold a touch, a last step from the latest probe; or LINE."""
    there, edges, module = shifted(turn, du, dz), 0, mesh.module
    tilt, bow = valley_rise(mesh, turn)
    if tilt + bow < 1 and abs(there.by_u / there.by_uu) < ON_LINE * module:
        return LINE
    holding = ANY_EDGE
    for limit in range(8):
        # Along a level tip, a search may stop short of it, where it no longer rises.
        level = tilt + bow < 1 and PROFILE_EDGES >> limit & 1
        if margin(mesh, limit, du, dz) < (ON_LINE if level else ON_EDGE) * module:
            edges |= 1 << limit
            # A tip that touches along its whole length is not held by the face end that it runs to.
            along = (
                there.by_z
                - there.by_u * mesh.probed.limits[limit, BY_Z] / mesh.probed.limits[limit, BY_U]
            )
            rise = abs(along) * 2 * mesh.pinion.half_face * mesh.arm
            if PROFILE_EDGES >> limit & 1 and rise < LINE_GAP * module:
                holding = PROFILE_EDGES
    return edges & holding


@kernel
def valley_rise(mesh: Mesh, turn: Jet) -> tuple[float, float]:
    """What its slope and its curvature add to the valley of the gap, over the longest band that
    the flank could hold, in units of LINE_GAP. Below 1 in all, the flanks touch on a line."""
    if not turn.by_uu < 0:
        return math.inf, math.inf
    slope, unit = -turn.by_uz / turn.by_uu, LINE_GAP * mesh.module / mesh.arm
    length = 2 * min(mesh.pinion.half_face, mesh.pinion.u_half / abs(slope))
    tilt, bow = turn.by_z + slope * turn.by_u, turn.by_zz + slope * turn.by_uz
    return abs(tilt) * length / unit, abs(bow) * length**2 / 2 / unit


@kernel
def _best_on_outline(mesh: Mesh, turn: Jet, reach: Reach) -> tuple[float, float]:
    """The step to the model's highest point on the limits' polygon; NaN if that is empty.

    Sides 8 to 11 of the polygon are those of the trust region.
    """
    best, best_du, best_dz = -math.inf, math.nan, math.nan
    sides, count = mesh.probed.sides, _list_sides(mesh, reach)
    for index in range(count):
        distance, normal_u, normal_z = sides[index, 0], sides[index, 1], sides[index, 2]
        side, size = int(sides[index, 3]), normal_u * normal_u + normal_z * normal_z
        foot_u, foot_z = -distance * normal_u / size, -distance * normal_z / size
        along_u, along_z = -normal_z, normal_u
        low, high = -math.inf, math.inf
        for other in range(count):
            inside = sides[other, 0] + (sides[other, 1] * foot_u + sides[other, 2] * foot_z)
            rate = sides[other, 1] * along_u + sides[other, 2] * along_z
            crossing = -inside / rate
            beside = -math.inf if inside < -1e-9 * mesh.module and other != index else math.inf
            low = max(low, crossing if rate > 1e-9 else -math.inf)
            high = min(high, crossing if rate < -1e-9 else math.inf if rate > 1e-9 else beside)
        if not -math.inf < low <= high < math.inf:
            continue
        foot = shifted(turn, foot_u, foot_z)
        slope = foot.by_u * along_u + foot.by_z * along_z
        uu, uz, zz = turn.by_uu, turn.by_uz, turn.by_zz
        if side < 8:  # following a curved limit bends the model by the limit's multiplier
            multiplier = max(0.0, -(foot.by_u * normal_u + foot.by_z * normal_z) / size)
            uu += multiplier * mesh.probed.limits[side, BY_UU]
            uz += multiplier * mesh.probed.limits[side, BY_UZ]
            zz += multiplier * mesh.probed.limits[side, BY_ZZ]
        bend = uu * along_u * along_u + 2 * uz * along_u * along_z + zz * along_z * along_z
        if bend < 0:
            step = min(max(-slope / bend, low), high)
        else:
            step = high if slope + bend * (low + high) / 2 > 0 else low
        height = foot.value - turn.value + (slope + bend * step / 2) * step
        if height > best:
            best, best_du, best_dz = height, foot_u + step * along_u, foot_z + step * along_z
    return best_du, best_dz


@kernel
def _list_sides(mesh: Mesh, reach: Reach) -> int:
    """Put in `mesh.probed.sides` those that cut a box about the polygon, each with its number."""
    limits, sides, count = mesh.probed.limits, mesh.probed.sides, 0
    back, on = min(reach.z, limits[PINION_LOW, VALUE]), min(reach.z, limits[PINION_HIGH, VALUE])
    down = max(margin(mesh, PINION_FORM, 0.0, -back), margin(mesh, PINION_FORM, 0.0, on))
    up = max(margin(mesh, PINION_TIP, 0.0, -back), margin(mesh, PINION_TIP, 0.0, on))
    down, up = min(reach.u, down), min(reach.u, up)
    for side in range(12):
        distance, by_u, by_z = _side(mesh, side, reach)
        sides[count, 0], sides[count, 1], sides[count, 2], sides[count, 3] = (
            distance,
            by_u,
            by_z,
            side,
        )
        least = distance + min(-down * by_u, up * by_u) + min(-back * by_z, on * by_z)
        if least < ON_EDGE * mesh.module or down + up < 0 or back + on < 0:
            count += 1
    return count


@kernel
def _side(mesh: Mesh, side: int, reach: Reach) -> tuple[float, float, float]:
    if side < 8:
        return (
            mesh.probed.limits[side, VALUE],
            mesh.probed.limits[side, BY_U],
            mesh.probed.limits[side, BY_Z],
        )
    sign = 1.0 if side % 2 else -1.0
    return (reach.u, sign, 0.0) if side < 10 else (reach.z, 0.0, sign)


@kernel
def step_to_overlap(mesh: Mesh, turn: Jet, whole: Reach) -> tuple[float, float]:
    """To the model's peak at any distance. If the limits leave none, to whichever of 9 x 3 points
    of the pinion's flank lies least outside the gear's. NaN if the search is there already."""
    du, dz = _best_on_outline(mesh, turn, whole)
    if not math.isnan(du):
        return du, dz
    limits = mesh.probed.limits
    best, best_du, best_dz = -math.inf, 0.0, 0.0
    for across in range(9):
        dz = (limits[PINION_HIGH, VALUE] * across - limits[PINION_LOW, VALUE] * (8 - across)) / 8
        for up in range(3):
            down = margin(mesh, PINION_FORM, 0.0, dz)
            du = (margin(mesh, PINION_TIP, 0.0, dz) * up - down * (2 - up)) / 2
            inside = least_margin(mesh, GEAR_EDGES, du, dz) - 1e-6 * abs(dz)
            if inside > best:
                best, best_du, best_dz = inside, du, dz
    return best_du if abs(best_du) + abs(best_dz) >= STUCK * mesh.module else math.nan, best_dz


@kernel
def step_inside(mesh: Mesh, whole: Reach) -> tuple[float, float]:
    """The shortest step back within the limits, which is to the peak of -(du² + dz²) / 2."""
    return _best_on_outline(mesh, Jet(0.0, 0.0, 0.0, -1.0, 0.0, -1.0), whole)
