"""Where two flanks come closest in each section of the pinion, within both flanks' limits."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array
from meshing.rigid.compiled import entry_kernel, kernel
from meshing.rigid.gap import probe
from meshing.rigid.records import GEAR_FORM, GEAR_TIP, PINION_FORM, PINION_TIP, Record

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
STEPS = 60
FACE_STEPS = 3  # the gear's section is nearly linear in the pinion's
RECUT_PARTS = 16  # of the profile, searched one by one: over a recut side the gap has several dips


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
        mesh.mate_u = out[1, index]
        out[0, index] = probe(mesh, angles[index], u[index], z[index])[0]
        out[1, index], out[2, index] = mesh.mate_u, mesh.mate_z


@entry_kernel
def _survey(meshes: Record, angles: Array, z: Array, rows: Record) -> None:
    mesh, sections = meshes[0], z.shape[1]
    for index in range(len(angles)):
        low, high = shared_face(mesh, angles[index], rows[index, 0])
        for k in range(sections):
            z[index, k], rows[index, k].turn = low + (high - low) * k / (sections - 1), -math.inf
            if low < high:
                find_valley(mesh, angles[index], z[index, k], rows[index, k])


@kernel
def shared_face(mesh: Record, angle: float, row: Record) -> tuple[float, float]:
    """The pinion's sections between which the valley lies on both faces. `row` is scratch space."""
    own, mate = mesh.pinion.half_face, mesh.gear.half_face
    low, high, slope = -own, own, 0.0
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
    mesh.mate_u = math.nan
    u = mesh.pinion.u_middle
    probe(mesh, angle, u, z)
    low, high = u - mesh.limits[PINION_FORM, 0], u + mesh.limits[PINION_TIP, 0]
    row.turn, row.mate_z = -math.inf, mesh.mate_z
    low, high = _narrowed(mesh, angle, z, GEAR_TIP, low, high)
    if low < high:
        low, high = _narrowed(mesh, angle, z, GEAR_FORM, low, high)
    if not low < high:
        return
    parts = RECUT_PARTS if mesh.pinion.tabulated or mesh.gear.tabulated else 1
    u, best, step = high, -math.inf, (high - low) / parts
    for part in range(parts):
        found = _nearest(mesh, angle, z, low + part * step, high - (parts - 1 - part) * step)
        height = probe(mesh, angle, found, z)[0] if parts > 1 else 0.0
        if height > best:
            u, best = found, height
    turn = probe(mesh, angle, u, z)
    # A helix that winds right round the pinion meets the gear again, but on another tooth.
    if abs(turn[0]) > math.pi * mesh.ratio:
        return
    row.low, row.high, row.u, row.turn = low, high, u, turn[0]
    # Between the limits a slope is left only on a crease, and the contact is centred there too.
    row.slope, row.bend, row.arm = 0.0 if low < u < high else turn[1], turn[3], mesh.local_arm
    row.mate_u, row.mate_z, row.mate_rate = mesh.mate_u, mesh.mate_z, mesh.mate_u_slope[0]


@kernel
def _narrowed(
    mesh: Record, angle: float, z: float, limit: int, low: float, high: float
) -> tuple[float, float]:
    """The part of an interval that lies inside one of the gear's limits."""
    probe(mesh, angle, low, z)
    low_inside = mesh.limits[limit, 0] >= 0
    probe(mesh, angle, high, z)
    if low_inside == (mesh.limits[limit, 0] >= 0):
        return (low, high) if low_inside else (high, low)
    a, b, u = low, high, high
    for _ in range(STEPS):
        ahead = u - mesh.limits[limit, 0] / mesh.limits[limit, 1]
        if abs(ahead - u) < TOLERANCE * mesh.module:
            break
        u = ahead if a < ahead < b else (a + b) / 2
        probe(mesh, angle, u, z)
        a, b = (u, b) if low_inside == (mesh.limits[limit, 0] >= 0) else (a, u)
    return (low, u) if low_inside else (u, high)


@kernel
def _nearest(mesh: Record, angle: float, z: float, low: float, high: float) -> float:
    """Where the gap is least, in an interval within which it has one dip at most."""
    at_low, at_high = probe(mesh, angle, low, z), probe(mesh, angle, high, z)
    u = low if at_low[0] > at_high[0] else high
    if at_high[1] < 0 and (at_low[1] > 0 or u == high):
        return _summit(mesh, angle, z, low, high)
    return u


@kernel
def _summit(mesh: Record, angle: float, z: float, low: float, high: float) -> float:
    """Newton's method on the slope of the turn, inside a bracket that always shrinks."""
    u = (low + high) / 2
    for _ in range(STEPS):
        turn = probe(mesh, angle, u, z)
        low, high = (u, high) if turn[1] > 0 else (low, u)
        ahead = u - turn[1] / turn[3]
        if min(abs(ahead - u), high - low) < 100 * TOLERANCE * mesh.module:
            break
        u = ahead if low < ahead < high else (low + high) / 2
    return u
