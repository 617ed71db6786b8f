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
        ("slope", "f8"),  # of the gap along the profile, and its curvature
        ("curvature", "f8"),
        ("stretch", "f8"),  # mm of profile per unit of u
        ("arm", "f8"),  # mm of gap per radian of the gear
        ("mate_u", "f8"),
        ("mate_z", "f8"),
    ],
    align=True,
)
TOLERANCE = 1e-9  # modules
STEPS = 60
RECUT_PARTS = 16  # of the profile, searched one by one: over a recut side the gap has several dips


def valleys(meshes: Record, angles: Array | float, z: Array) -> Rows:
    """VALLEY rows, shaped as `angles` and `z` broadcast. The gear's face ends are not applied."""
    pair_angles, sections = np.broadcast_arrays(angles, z)
    rows = np.zeros(sections.size, VALLEY)
    _valleys(meshes, pair_angles.flatten(), sections.flatten(), rows)
    return rows.reshape(sections.shape)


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
def _valleys(meshes: Record, angles: Array, z: Array, rows: Record) -> None:
    mesh = meshes[0]
    for index in range(len(z)):
        _valley(mesh, angles[index], z[index], rows[index])


@kernel
def _valley(mesh: Record, angle: float, z: float, row: Record) -> None:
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
    stretch = math.sqrt(mesh.metric[0])
    row.low, row.high, row.u, row.turn = low, high, u, turn[0]
    # Between the limits a slope is left only on a crease, and the contact is centred there too.
    row.slope = 0.0 if low < u < high else -mesh.local_arm * turn[1] / stretch
    row.curvature = -mesh.local_arm * turn[3] / (stretch * stretch)
    row.stretch, row.arm, row.mate_u, row.mate_z = stretch, mesh.local_arm, mesh.mate_u, mesh.mate_z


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
