"""Where two flanks come closest in each section of the pinion, within both flanks' limits."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.kernels.compiled import entry_kernel, kernel
from meshing.kernels.gap import probe
from meshing.kernels.jets import Jet, shifted
from meshing.kernels.records import GEAR_FORM, GEAR_LOW, GEAR_TIP, PINION_FORM, PINION_TIP, Record

Rows = NDArray[Any]

# `turn` is the rigid solver's: how far ahead of ideal gearing the gear stands when it touches.
VALLEY = np.dtype(
    [
        ("low", "f8"),  # the pinion's parameters between which both flanks exist
        ("high", "f8"),
        ("u", "f8"),
        ("turn", "f8"),  # minus infinity where the flanks do not face each other
        ("slope", "f8"),  # of the turn by u, and its second derivative
        ("bend", "f8"),
        ("arm", "f8"),  # mm of gap per radian of the gear
        ("mate_u", "f8"),
        ("mate_z", "f8"),
        ("mate_rate", "f8"),  # of the mate's u by the pinion's
    ],
    align=True,
)
TOLERANCE = 1e-9  # modules
# A search within a bracket tries Newton's method for the first steps, and then only halves. The 40
# halvings take a bracket of 1000 modules below the tolerance, so the last iterate needs no check.
NEWTON_STEPS, STEPS = 20, 60
LAST_STEP, FOLLOWING_STEPS = 2e-5, 6  # modules: a Newton step this short is taken on trust
FACE_STEPS = 3  # the gear's section is nearly linear in the pinion's
RECUT_PARTS = 16  # of the profile, searched one by one: over a recut side the gap has several dips


@kernel
def copy_valley(source: Record, target: Record) -> None:
    """As much as `find_valley` starts from."""
    target.turn, target.u, target.mate_u = source.turn, source.u, source.mate_u


def survey(meshes: Record, angles: Array, sections: int) -> tuple[Array, Rows]:
    """Even sections (angles, sections) over the shared face, and the VALLEY rows there."""
    z, rows = np.zeros((len(angles), sections)), np.zeros((len(angles), sections), VALLEY)
    _survey(meshes, angles, z, rows)
    return z, rows


def touches(meshes: Record, angles: Array, u: Array, z: Array, guess: Array) -> Array:
    """Turn, and the mate's u and z, (3, n) at n points of the pinion; `guess` is the mate's u."""
    out = np.stack([guess] * 3)
    _touches(meshes, angles, u, z, out)
    return out


@entry_kernel
def _touches(meshes: Record, angles: Array, u: Array, z: Array, out: Array) -> None:
    mesh = meshes[0]
    for index in range(len(u)):
        mesh.probed.mate_u = out[1, index]
        out[0, index] = probe(mesh, angles[index], u[index], z[index])[0]
        out[1, index], out[2, index] = mesh.probed.mate_u, mesh.probed.mate_z


@entry_kernel
def _survey(meshes: Record, angles: Array, z: Array, rows: Record) -> None:
    mesh, sections = meshes[0], z.shape[1]
    for index in range(len(angles)):
        low, high = shared_face(mesh, angles[index], rows[index, 0])
        for k in range(sections):
            z[index, k] = low + (high - low) * k / (sections - 1)
            copy_valley(rows[index, max(k - 1, 0)], rows[index, k])
            if low < high:
                find_valley(mesh, angles[index], z[index, k], rows[index, k])
            else:
                rows[index, k].turn = -math.inf


@kernel
def shared_face(mesh: Record, angle: float, row: Record) -> tuple[float, float]:
    """The pinion's sections between which the valley lies on both faces. `row` is scratch space."""
    own, mate = mesh.pinion.half_face, mesh.gear.half_face
    low, high, slope, row.turn = -own, own, 0.0, -math.inf
    for step in range(FACE_STEPS):
        find_valley(mesh, angle, low, row)
        at_low = row.mate_z
        find_valley(mesh, angle, high, row)
        at_high = row.mate_z
        slope = slope if step else (at_high - at_low) / (2 * own)
        end, before = math.copysign(mate, slope), (low, high)
        low = min(max(low - (end + at_low) / slope, -own), own)
        high = min(max(high + (end - at_high) / slope, -own), own)
        if abs(low - before[0]) + abs(high - before[1]) < 1e-6 * own:
            break
    return low, high


@kernel
def find_valley(mesh: Record, angle: float, z: float, row: Record) -> None:
    """Fill `row`. If it holds a valley already, that is taken to be near."""
    near = row.turn > -math.inf and not (mesh.pinion.tabulated or mesh.gear.tabulated)
    if not (near and _follow(mesh, angle, z, row)):
        _search(mesh, angle, z, row)
    # A helix that winds right round the pinion meets the gear again, but on another tooth.
    if abs(row.turn) > math.pi * mesh.ratio:
        row.turn = -math.inf


@kernel
def _follow(mesh: Record, angle: float, z: float, row: Record) -> bool:
    """Newton's method on the turn and all four limits together. False if it does not settle."""
    u, mesh.probed.mate_u, limits, settled = row.u, row.mate_u, mesh.probed.limits, False
    for _ in range(FOLLOWING_STEPS):
        turn = probe(mesh, angle, u, z)
        if not (turn.by_uu < 0 and limits[GEAR_FORM, 1] < 0 < limits[GEAR_TIP, 1]):
            break
        low = max(-limits[PINION_FORM, 0], _crossing(limits[GEAR_TIP]))
        high = min(limits[PINION_TIP, 0], _crossing(limits[GEAR_FORM]))
        if not low < high:
            break
        step = min(max(-turn.by_u / turn.by_uu, low), high)
        if abs(step) < LAST_STEP * mesh.module:
            row.low, row.high, row.u = u + low, u + high, u + step
            _note(mesh, shifted(turn, step, 0.0), step, row)
            settled = True
            break
        u, mesh.probed.mate_u = u + step, mesh.probed.mate_u + step * mesh.probed.mate_u_slope[0]
    return settled


@kernel
def _crossing(limit: Array) -> float:
    """The step in u to where a limit's jet is zero, or comes nearest to it."""
    root = math.sqrt(max(limit[1] * limit[1] - 2 * limit[0] * limit[3], 0.0))
    return float(-2 * limit[0] / (limit[1] + math.copysign(root, limit[1])))


@kernel
def _note(mesh: Record, turn: Jet, step: float, row: Record) -> None:
    """Complete a row whose valley lies `step` from the latest probe."""
    # Between the limits a slope is left only on a crease, and the contact is centred there too.
    row.turn, row.slope = turn.value, 0.0 if row.low < row.u < row.high else turn.by_u
    row.bend, row.arm, row.mate_rate = (
        turn.by_uu,
        mesh.probed.local_arm,
        mesh.probed.mate_u_slope[0],
    )
    row.mate_u = mesh.probed.mate_u + step * row.mate_rate
    row.mate_z = mesh.probed.mate_z + step * mesh.probed.limits[GEAR_LOW, 1]


@kernel
def _search(mesh: Record, angle: float, z: float, row: Record) -> None:
    mesh.probed.mate_u = math.nan
    u = mesh.pinion.u_middle
    probe(mesh, angle, u, z)
    low, high = u - mesh.probed.limits[PINION_FORM, 0], u + mesh.probed.limits[PINION_TIP, 0]
    row.turn, row.mate_z = -math.inf, mesh.probed.mate_z
    for limit in (GEAR_TIP, GEAR_FORM):
        if low < high:
            low, high = _narrowed(mesh, angle, z, limit, low, high)
    if not low < high:
        return
    parts = RECUT_PARTS if mesh.pinion.tabulated or mesh.gear.tabulated else 1
    start, before = low, probe(mesh, angle, low, z)
    u, best = low, before[0]
    for part in range(parts - 1, -1, -1):  # each has one dip at most
        end = high - part * (high - low) / parts
        after = probe(mesh, angle, end, z)
        found, height = end, after[0]
        if after[1] < 0 and (before[1] > 0 or after[0] >= before[0]):
            found = _summit(mesh, angle, z, start, end)
            height = probe(mesh, angle, found, z)[0]
        if height > best:
            u, best = found, height
        start, before = end, after
    row.low, row.high, row.u = low, high, u
    _note(mesh, probe(mesh, angle, u, z), 0.0, row)


@kernel
def _narrowed(
    mesh: Record, angle: float, z: float, limit: int, low: float, high: float
) -> tuple[float, float]:
    """The part of an interval that lies inside one of the gear's limits."""
    probe(mesh, angle, low, z)
    low_inside = mesh.probed.limits[limit, 0] >= 0
    probe(mesh, angle, high, z)
    if low_inside == (mesh.probed.limits[limit, 0] >= 0):
        return (low, high) if low_inside else (high, low)
    a, b, u = low, high, high
    for step in range(STEPS):
        ahead = u - mesh.probed.limits[limit, 0] / mesh.probed.limits[limit, 1]
        if abs(ahead - u) < TOLERANCE * mesh.module:
            break
        u = ahead if step < NEWTON_STEPS and a < ahead < b else (a + b) / 2
        probe(mesh, angle, u, z)
        a, b = (u, b) if low_inside == (mesh.probed.limits[limit, 0] >= 0) else (a, u)
    return (low, u) if low_inside else (u, high)


@kernel
def _summit(mesh: Record, angle: float, z: float, low: float, high: float) -> float:
    """Newton's method on the slope of the turn, inside a bracket that always shrinks."""
    u = (low + high) / 2
    for step in range(STEPS):
        turn = probe(mesh, angle, u, z)
        low, high = (u, high) if turn.by_u > 0 else (low, u)
        ahead = u - turn.by_u / turn.by_uu
        if min(abs(ahead - u), high - low) < 100 * TOLERANCE * mesh.module:
            break
        u = ahead if step < NEWTON_STEPS and low < ahead < high else (low + high) / 2
    return u
