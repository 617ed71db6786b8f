"""Where on rough flanks first touch may lie: the few highest asperities, of hundreds.

The turn is that of the cut flanks, which is smooth, less what both finishes remove. The first part
is probed at a few stations along the face and continued as a quadratic. The second is looked up in
a `Lattice`, for a hundredth of a probe's cost. Whatever its bounds show to lie too low is skipped.
The result is only a list of starts: `climb` finds the touch on the true flanks.
"""

import math
from typing import NamedTuple

from meshing.kernels.compiled import kernel
from meshing.kernels.depth import LEAST_RATE
from meshing.kernels.gap import mate_after, probe
from meshing.kernels.jets import Jet, shifted, stored_jet
from meshing.kernels.records import (
    BY_U,
    BY_Z,
    BY_ZZ,
    GEAR_FORM,
    GEAR_HIGH,
    GEAR_LOW,
    GEAR_TIP,
    MOST_PEAKS,
    PINION_FORM,
    PINION_HIGH,
    PINION_LOW,
    PINION_TIP,
    RUN,
    VALUE,
    Lattice,
    Mesh,
    PackedFlank,
)

STATIONS, STATIONS_PER_PITCH = 6, 8  # the second, of the helix's turn across the face
NEAR_VALLEY, VALLEY_STEPS = 0.01, 6  # modules, and the most probes that a station takes to be so
FINEST, COARSEST = 1e-3, 0.03  # steps in u, in halves of its range
MOST_SHEAR = 2.0  # steps in u by which the valley may move from one column to the next


class Station(NamedTuple):
    """A probe of the cut flanks, and the u per mm of the gear's tip and form limits there."""

    u: float
    z: float
    turn: Jet
    to_tip: float
    to_form: float


class Track(NamedTuple):
    """A way through a lattice: in which `column` and how far `across` it, and at which row."""

    column: int
    across: float
    row: float
    row_by_u: float


class Column(NamedTuple):
    """The section `dz` from a station. The cut flanks' `turn` is highest at `du`, and all else
    counts from there: the limits of the overlap, and the ways through both lattices."""

    du: float
    dz: float
    turn: Jet
    low: float
    high: float
    pinion: Track
    gear: Track


@kernel
def find_asperities(mesh: Mesh, angle: float, u: float, z: float) -> None:
    """Fill `mesh.search.asperities`. The search begins near (u, z), where the highest are."""
    pinion, gear, found = mesh.pinion, mesh.gear, mesh.search.asperities
    low, high = pinion.extents[pinion.face, 0], pinion.extents[pinion.face, 1]
    count = STATIONS + int(STATIONS_PER_PITCH * abs(mesh.twist) * (high - low) / mesh.pitch)
    width = (high - low) / count
    first = int(min((z - low) / width, count - 1)) if z > low else 0
    found.count, found.highest = 0, -math.inf
    found.slack = mesh.ratio * pinion.finish.lattice.slack + gear.finish.lattice.slack
    pinion.finish.looked_up = gear.finish.looked_up = True
    near_u = u
    for step in range(count):
        index = first + step if first + step < count else count - 1 - step
        station = _station(
            mesh, angle, near_u if index == first - 1 else u, low + (index + 0.5) * width
        )
        _survey(mesh, station, width / 2)
        u, near_u = station.u, near_u if step else station.u
    pinion.finish.looked_up = gear.finish.looked_up = False


@kernel
def _station(mesh: Mesh, angle: float, u: float, z: float) -> Station:
    """The last probe lies near the valley of the section `z`, or on the limit nearest to that."""
    limits, pinion = mesh.probed.limits, mesh.pinion
    for _ in range(VALLEY_STEPS):
        u = min(max(u, pinion.u_middle - pinion.u_half), pinion.u_middle + pinion.u_half)
        turn = probe(mesh, angle, u, z)
        to_tip = 1 / max(limits[GEAR_TIP, BY_U], LEAST_RATE)
        station = Station(u, z, turn, to_tip, 1 / max(-limits[GEAR_FORM, BY_U], LEAST_RATE))
        du = _column(mesh, station, 0.0).du
        if not abs(du) > NEAR_VALLEY * mesh.module:
            break
        u += du
    return station


@kernel
def _survey(mesh: Mesh, station: Station, half_width: float) -> None:
    """Try even columns about a station, over its share of the common face."""
    limits, turn, found = mesh.probed.limits, station.turn, mesh.search.asperities
    along = max(limits[GEAR_LOW, BY_Z], LEAST_RATE)
    start = -min(half_width, limits[PINION_LOW, VALUE], limits[GEAR_LOW, VALUE] / along)
    end = min(half_width, limits[PINION_HIGH, VALUE], limits[GEAR_HIGH, VALUE] / along)
    if not start < end:
        return
    middle, u_half = _column(mesh, station, 0.0), mesh.pinion.u_half
    rows_by_u = max(abs(middle.pinion.row_by_u), abs(middle.gear.row_by_u))
    du = min(max(1 / rows_by_u, FINEST * u_half), COARSEST * u_half)
    by_dz = max(mesh.pinion.finish.lattice.by_z_step, mesh.gear.finish.lattice.by_z_step)
    shear = abs(turn.by_uz / turn.by_uu) / (MOST_SHEAR * du) if turn.by_uu < 0 else 0.0
    steps = math.ceil((end - start) * min(max(by_dz, shear), 4 * by_dz))
    dz = (end - start) / steps
    found.du, found.dz = du, dz
    for index in range(steps + 1):
        column = _column(mesh, station, start + index * dz)
        floor = mesh.ratio * _least_in_column(mesh.pinion.finish.lattice, column.pinion)
        floor += _least_in_column(mesh.gear.finish.lattice, column.gear)
        if column.low <= column.high and column.turn.value - floor > found.highest - found.slack:
            _search_column(mesh, station, column, floor, (index > 0, index < steps))


@kernel
def _search_column(
    mesh: Mesh, station: Station, column: Column, floor: float, neighbours: tuple[bool, bool]
) -> None:
    """Runs of points outward from the valley, until the cut flanks alone are too far apart."""
    found, pinion, gear = mesh.search.asperities, mesh.pinion.finish, mesh.gear.finish
    for way in (1.0, -1.0):
        step, limit = way * found.du, column.high if way > 0 else column.low
        last = int(min(limit / step, 1 / FINEST)) + 1  # which lies on the limit
        for first in range(0 if way > 0 else 1, last + 1, 2 * RUN + 1):
            nearest = min(max(first * step, column.low), column.high)
            above = shifted(column.turn, nearest, 0.0).value - (found.highest - found.slack)
            if not above > floor:
                break
            middle = min(max((first + RUN) * step, column.low), column.high)
            least = mesh.ratio * _least_nearby(pinion.lattice, column.pinion, middle)
            if above < least + _least_nearby(gear.lattice, column.gear, middle):
                continue
            for place in range(first, min(first + 2 * RUN, last) + 1):
                du = min(max(place * step, column.low), column.high)
                height = _height(mesh, column, du)
                if height > found.highest - found.slack:
                    _consider(mesh, station, column, du, height, neighbours)


@kernel
def _consider(
    mesh: Mesh,
    station: Station,
    column: Column,
    du: float,
    height: float,
    neighbours: tuple[bool, bool],
) -> None:
    """List a point that none of its neighbours tops, in place of the lowest if there is no room."""
    found = mesh.search.asperities
    for way in (-1.0, 1.0):
        if _height(mesh, column, du + way * found.du) > height:
            return
    for end in range(2):
        if neighbours[end]:
            beside = _column(mesh, station, column.dz + (2 * end - 1) * found.dz)
            if beside.low <= beside.high and _height(mesh, beside, du) > height:
                return
    u, z, place = station.u + column.du + du, station.z + column.dz, 0
    for index in range(found.count):
        other = found.each[index]
        if abs(other.u - u) < 1.5 * found.du and abs(other.z - z) < 1.5 * found.dz:
            place = index
            break
        place = index if other.error < found.each[place].error else place
    else:
        if found.count < MOST_PEAKS:
            place, found.count = found.count, found.count + 1
            found.each[place].error = -math.inf
    if height > found.each[place].error:
        peak = found.each[place]
        peak.error, peak.u, peak.z = height, u, z
        peak.mate_u = mate_after(mesh, column.du + du, column.dz)[0]
        found.highest = max(found.highest, height)


@kernel
def _column(mesh: Mesh, station: Station, dz: float) -> Column:
    turn, own_form = shifted(station.turn, 0.0, dz), -_inside(mesh, PINION_FORM, dz)
    low = max(own_form, -_inside(mesh, GEAR_TIP, dz) * station.to_tip)
    high = min(_inside(mesh, PINION_TIP, dz), _inside(mesh, GEAR_FORM, dz) * station.to_form)
    du = -turn.by_u / turn.by_uu if turn.by_uu < 0 else math.copysign(math.inf, turn.by_u)
    du = max(min(max(du, low), high), own_form)
    pinion = _track(mesh.pinion, du, dz, station.z + dz)
    gear = _track(mesh.gear, du, dz, mate_after(mesh, du, dz)[1])
    return Column(du, dz, shifted(turn, du, 0.0), low - du, high - du, pinion, gear)


@kernel
def _inside(mesh: Mesh, limit: int, dz: float) -> float:
    limits = mesh.probed.limits
    return float(limits[limit, VALUE] + dz * (limits[limit, BY_Z] + dz * limits[limit, BY_ZZ] / 2))


@kernel
def _track(flank: PackedFlank, du: float, dz: float, z: float) -> Track:
    lattice = flank.finish.lattice
    if not lattice.rows:
        return Track(0, 0.0, 0.0, 0.0)
    roll = shifted(stored_jet(lattice.roll), du, dz)
    column, across = _cell((z + flank.half_face) * lattice.by_z_step, lattice.columns)
    row = (roll.value - lattice.first_roll) * lattice.by_roll_step
    return Track(column, across, row, roll.by_u * lattice.by_roll_step)


@kernel
def _cell(place: float, count: int) -> tuple[int, float]:
    place = min(place, count - 1.000001) if place > 0 else 0.0
    return int(place), place - int(place)


@kernel
def _height(mesh: Mesh, column: Column, du: float) -> float:
    """The turn of the finished flanks, at `du` or at the limit that it has passed."""
    du = min(max(du, column.low), column.high)
    removed = mesh.ratio * _looked_up(mesh.pinion.finish.lattice, column.pinion, du)
    removed += _looked_up(mesh.gear.finish.lattice, column.gear, du)
    return shifted(column.turn, du, 0.0).value - removed


@kernel
def _looked_up(lattice: Lattice, track: Track, du: float) -> float:
    if not lattice.rows:
        return 0.0
    row, up = _cell(track.row + du * track.row_by_u, lattice.rows)
    at, turns = track.column * lattice.rows + row, lattice.turns
    near = turns[at] + up * (turns[at + 1] - turns[at])
    at += lattice.rows
    return float(near + track.across * (turns[at] + up * (turns[at + 1] - turns[at]) - near))


@kernel
def _least_nearby(lattice: Lattice, track: Track, du: float) -> float:
    if not lattice.rows:
        return 0.0
    row = _cell(track.row + du * track.row_by_u, lattice.rows)[0]
    return float(lattice.least_nearby[track.column * lattice.rows + row])


@kernel
def _least_in_column(lattice: Lattice, track: Track) -> float:
    return float(lattice.least_in_column[track.column])
