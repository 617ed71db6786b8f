"""The finish of `hobbing/shape/finish.py`, for the kernels: a turn of the flank, with its jet.

The crease at which a linear relief starts is rounded over a narrow band, so that a search can
settle on it. It is not an edge.
"""

import math

from hobbing.numerics.points import Array
from meshing.kernels.compiled import kernel
from meshing.kernels.jets import Jet, bicubic, chain, combine
from meshing.kernels.records import PackedFinish, PackedRelief


@kernel
def finish_turn(finish: PackedFinish, height: Jet, z: Jet) -> Jet:
    """The turn into the metal, where the radius less the rise of its section's datum is `height`.

    Leaves the point's place on each relief in `finish.ramps`.
    """
    roll = _roll(finish, height)
    if finish.looked_up:
        for index in range(6):
            finish.lattice.roll[index] = roll[index]
        return Jet(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    by_span, by_face = finish.by_span, finish.by_face
    t, w = (roll.value - finish.middle_roll) * by_span, z.value * by_face
    tt, ww, tw = 4 * finish.profile_crowning, 4 * finish.lead_crowning, finish.twist
    f = t * (tt * t + finish.profile_slope + tw * w) + w * (ww * w + finish.lead_slope)
    f_r = (2 * tt * t + finish.profile_slope + tw * w) * by_span
    f_z = (2 * ww * w + finish.lead_slope + tw * t) * by_face
    f_rr, f_rz, f_zz = 2 * tt * by_span**2, tw * by_span * by_face, 2 * ww * by_face**2
    for index in range(finish.ramp_count):
        ramp = finish.ramps[index]
        x, k = z if ramp.along_face else roll, ramp.by_run
        ramp.s, ramp.s_u, ramp.s_z = (x.value - ramp.start) * k, x.by_u * k, x.by_z * k
        value, slope, bend = _relief(ramp, finish.crease_bend)
        f += value
        if ramp.along_face:
            f_z, f_zz = f_z + slope * k, f_zz + bend * k * k
        else:
            f_r, f_rr = f_r + slope * k, f_rr + bend * k * k
    removed = Jet(f, f_r, f_z, f_rr, f_rz, f_zz)
    mapped = (
        _on_map(finish, roll.value, z.value) if finish.rows else Jet(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    )
    return chain(combine(removed, finish.by_base, mapped, finish.by_base), roll, z)


@kernel
def _roll(finish: PackedFinish, height: Jet) -> Jet:
    r, knee = height.value, finish.knee
    squared = r * r - finish.base_radius * finish.base_radius
    if squared > knee * knee:
        roll = math.sqrt(squared)
        k = 1 / roll
        slope, bend = r * k, k - r * r * k * k * k
    else:
        k = 1 / (knee * knee)
        roll = knee * math.exp((squared * k - 1) / 2)
        slope, bend = roll * r * k, roll * k * (1 + r * r * k)
    return chain(Jet(roll, slope, 0.0, bend, 0.0, 0.0), height, height)


@kernel
def _relief(ramp: PackedRelief, crease_bend: float) -> tuple[float, float, float]:
    """What a relief removes, and its two derivatives by s."""
    s, amount, past = ramp.s, ramp.amount, ramp.s + ramp.band
    if past <= (0.0 if crease_bend else ramp.foot):
        return 0.0, 0.0, 0.0
    if ramp.band == 0:
        return amount * s * s, 2 * amount * s, 2 * amount
    if s >= ramp.band:
        return amount * s, amount, 0.0
    bend = amount / (2 * ramp.band)
    return bend * past * past / 2, bend * past, bend * crease_bend


@kernel
def _on_map(finish: PackedFinish, roll: float, z: float) -> Jet:
    row, up, height = _cell(finish.map_roll, finish.rows, roll)
    column, across, width = _cell(finish.map_z, finish.columns, z)
    low, high = finish.map_nodes[row], finish.map_nodes[row + 1]
    corners = low[column], high[column], low[column + 1], high[column + 1]
    f, f_r, f_z, f_rr, f_rz, f_zz = bicubic(corners, up, height, across, width)
    return Jet(f, f_r, f_z, f_rr if 0 < up < 1 else 0.0, f_rz, f_zz if 0 < across < 1 else 0.0)


@kernel
def _cell(nodes: Array, count: int, x: float) -> tuple[int, float, float]:
    """The cell that holds `x`, the share of the way through it, and its width. The share is 0 or 1
    only outside the map."""
    low, high = 0, count - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if x >= nodes[middle] else (low, middle)
    width = nodes[high] - nodes[low]
    return low, min(max((x - nodes[low]) / width, 1e-300 if low else 0.0), 1.0), width


@kernel
def share_to_relief(finish: PackedFinish, du: float, dz: float) -> float:
    """The share of a step from the latest probe that ends in the first crease that it would jump,
    or just within a parabolic relief; or 1."""
    share = 1.0
    for index in range(finish.ramp_count):
        ramp = finish.ramps[index]
        s, move = ramp.s, ramp.s_u * du + ramp.s_z * dz
        if ramp.band == 0:
            if s < 0 and s + move > 10 * ramp.foot:
                share = min(share, (5 * ramp.foot - s) / move)
        elif abs(s) > ramp.band and s * (s + move) < 0:
            share = min(share, -s / move)
    return share


@kernel
def at_foot(finish: PackedFinish) -> bool:
    """Whether the latest probe lay where a relief only just begins."""
    for index in range(finish.ramp_count):
        ramp = finish.ramps[index]
        if 0 < ramp.s + ramp.band <= ramp.foot:
            return True
    return False


@kernel
def near_relief(finish: PackedFinish, du: float) -> bool:
    """Whether a relief begins within `du` of the latest probe, either way."""
    for index in range(finish.ramp_count):
        ramp = finish.ramps[index]
        if abs(ramp.s) < abs(ramp.s_u * du) + ramp.band + ramp.foot:
            return True
    return False


@kernel
def room_to_relief(finish: PackedFinish, du: float, dz: float) -> float:
    """How many steps from the latest probe the first relief begins that it is not on."""
    room = math.inf
    for index in range(finish.ramp_count):
        ramp = finish.ramps[index]
        past, rate = ramp.s + ramp.band, ramp.s_u * du + ramp.s_z * dz
        if past <= ramp.foot and rate > ramp.foot:
            room = min(room, max(-past, 0.0) / rate)
    return room
