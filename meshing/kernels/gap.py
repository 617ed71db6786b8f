"""The gap between two flanks, as the turn of the gear that closes it.

A point of the pinion's flank lies at some radius and section of the gear. The gear's flank has one
polar angle there, so the gear angle at which the two meet is explicit. First touch is the largest
such angle over all points that lie within the limits of both flanks.
"""

import math

from meshing.kernels.compiled import inlined, kernel
from meshing.kernels.finish import share_to_relief
from meshing.kernels.jets import Jet, by_radius, chain, combine, shifted
from meshing.kernels.records import (
    FORM_PARAMETER,
    FORM_RADIUS,
    GEAR_FORM,
    GEAR_HIGH,
    GEAR_LOW,
    GEAR_TIP,
    PINION_FORM,
    PINION_HIGH,
    PINION_LOW,
    PINION_TIP,
    TIP_PARAMETER,
    TIP_RADIUS,
    Record,
    constants,
)
from meshing.kernels.surfaces import boundary, cut_surface, finished, piece_at, surface

# In modules. The gear's flank is continued as a quadratic from a point this near in radius, which
# leaves an error of about its cube.
NEAR_ENOUGH = 1e-4
SLOW_CLIMB = 0.2  # radius gained per unit of u, below which a cusp is near and asks for more
CUSP = 1e-6  # modules kept clear of the form line, where that gain may be zero
NEWTON_STEPS = 40
X, Y, Z = constants(range(3))


@kernel
def probe(mesh: Record, pinion_angle: float, u: float, z: float) -> Jet:
    """How far ahead of ideal gearing the gear stands when it touches the pinion's point (u, z).

    Starts from `mesh.mate_u`, and leaves the limits and the mate's parameters in `mesh`.
    """
    _pinion_limits(mesh, u, z)
    r, polar = surface(mesh.pinion, mesh.basis, u, z)
    return probe_point(mesh, pinion_angle, r, polar, z)


@kernel
def probe_point(mesh: Record, pinion_angle: float, r: Jet, polar: Jet, z: float) -> Jet:
    """The same for a point whose radius and polar angle are known, without the pinion's limits."""
    cos, sin = math.cos(polar[0] - pinion_angle), math.sin(polar[0] - pinion_angle)
    x = chain((r[0] * cos, cos, -r[0] * sin, 0.0, -sin, -r[0] * cos), r, polar)
    y = chain((r[0] * sin, sin, r[0] * cos, 0.0, cos, -r[0] * sin), r, polar)
    mesh.metric[0] = x[1] * x[1] + y[1] * y[1]
    mesh.metric[1] = x[1] * x[2] + y[1] * y[2]
    mesh.metric[2] = x[2] * x[2] + y[2] * y[2] + 1

    # The point in the gear's frame, and its polar coordinates there.
    qx, qy, qz = _row(mesh, X, x, y, z), _row(mesh, Y, x, y, z), _row(mesh, Z, x, y, z)
    distance = math.sqrt(qx[0] * qx[0] + qy[0] * qy[0])
    k = 1 / distance
    c, s = qx[0] * k, qy[0] * k
    radius = chain((distance, c, s, s * s * k, -c * s * k, c * c * k), qx, qy)
    twice, skew = 2 * c * s * k * k, (s * s - c * c) * k * k
    direction = chain((math.atan2(qy[0], qx[0]), -s * k, c * k, twice, skew, -twice), qx, qy)

    turn = combine(direction, 1.0, _gear_flank_angle(mesh, radius, qz), -1.0)
    _gear_limits(mesh, radius, qz)
    ideal = mesh.ratio * (pinion_angle + mesh.pitch / 2)
    return turn[0] - ideal, turn[1], turn[2], turn[3], turn[4], turn[5]


@kernel
def bend_creases(mesh: Record, bend: float) -> None:
    """With 0, probes give the curvature of the flanks beside a rounded crease. A search needs 1."""
    mesh.pinion.finish.crease_bend = mesh.gear.finish.crease_bend = bend


@kernel
def share_to_crease(mesh: Record, du: float, dz: float) -> float:
    """How much of a step from the latest probe can be taken without jumping a relief's start."""
    pinion, gear = mesh.pinion.finish, mesh.gear.finish
    return min(share_to_relief(pinion, du, dz), share_to_relief(gear, du, dz))


@kernel
def _row(mesh: Record, row: int, x: Jet, y: Jet, z: float) -> Jet:
    frame = mesh.frame
    q = combine(x, frame[row, 0], y, frame[row, 1])
    return q[0] + frame[row, 2] * z + frame[row, 3], q[1], q[2] + frame[row, 2], q[3], q[4], q[5]


@inlined
def _gear_flank_angle(mesh: Record, radius: Jet, z: Jet) -> Jet:
    """Polar angle of the gear's flank at a radius and section; a quadratic beyond its limits."""
    gear = mesh.gear
    section = min(max(z[0], -gear.half_face), gear.half_face)
    # Never below the form line: the sheet past an undercut's cusp is not part of the tooth.
    low = boundary(gear, piece_at(gear, section), gear.face, FORM_PARAMETER, section)[0]
    low += CUSP * mesh.module
    high = gear.u_middle + gear.u_half
    u = high if math.isnan(mesh.mate_u) else min(max(mesh.mate_u, low), high)
    for _ in range(NEWTON_STEPS):  # to the u at which the flank has this radius
        r, polar = cut_surface(gear, mesh.basis, u, section)
        u_by_r = 1 / r[1]
        old, u = u, min(max(u + (radius[0] - r[0]) * u_by_r, low), high)
        if abs(u - old) <= NEAR_ENOUGH * mesh.module * min(1.0, abs(r[1]) / SLOW_CLIMB):
            break
    angle, u_by_z = by_radius(polar, r), -r[2] * u_by_r
    mesh.mate_u, mesh.mate_z = u, z[0]
    mesh.mate_u_slope[0] = u_by_r * radius[1] + u_by_z * z[1]
    mesh.mate_u_slope[1] = u_by_r * radius[2] + u_by_z * z[2]
    mesh.local_arm = r[0] / math.sqrt(1 + r[0] * r[0] * (angle[1] ** 2 + angle[2] ** 2))
    angle = chain(shifted(angle, radius[0] - r[0], z[0] - section), radius, z)
    return finished(gear, angle, radius, z) if gear.finish.active else angle


@kernel
def _gear_limits(mesh: Record, radius: Jet, z: Jet) -> None:
    gear = mesh.gear
    piece = piece_at(gear, z[0])
    for limit, curve, sign in ((GEAR_FORM, FORM_RADIUS, 1.0), (GEAR_TIP, TIP_RADIUS, -1.0)):
        edge, slope, bend = boundary(gear, piece, gear.face, curve, z[0])
        k = sign * gear.outward
        inside = (k * (radius[0] - edge), k, -k * slope, 0.0, 0.0, -k * bend)
        _store(mesh, limit, chain(inside, radius, z))
    half = (gear.half_face, 0.0, 0.0, 0.0, 0.0, 0.0)
    _store(mesh, GEAR_LOW, combine(half, 1.0, z, 1.0))
    _store(mesh, GEAR_HIGH, combine(half, 1.0, z, -1.0))


@kernel
def _pinion_limits(mesh: Record, u: float, z: float) -> None:
    pinion = mesh.pinion
    piece = piece_at(pinion, z)
    form, slope, bend = boundary(pinion, piece, pinion.face, FORM_PARAMETER, z)
    _store(mesh, PINION_FORM, (u - form, 1.0, -slope, 0.0, 0.0, -bend))
    tip, slope, bend = boundary(pinion, piece, pinion.face, TIP_PARAMETER, z)
    _store(mesh, PINION_TIP, (tip - u, -1.0, slope, 0.0, 0.0, bend))
    _store(mesh, PINION_LOW, (pinion.half_face + z, 0.0, 1.0, 0.0, 0.0, 0.0))
    _store(mesh, PINION_HIGH, (pinion.half_face - z, 0.0, -1.0, 0.0, 0.0, 0.0))


@kernel
def _store(mesh: Record, limit: int, jet: Jet) -> None:
    row = mesh.limits
    row[limit, 0], row[limit, 1], row[limit, 2] = jet[0], jet[1], jet[2]
    row[limit, 3], row[limit, 4], row[limit, 5] = jet[3], jet[4], jet[5]


@kernel
def margin(mesh: Record, limit: int, du: float, dz: float) -> float:
    """Distance inside one limit, a short step from the latest probe."""
    return mesh.limits[limit, 0] + mesh.limits[limit, 1] * du + mesh.limits[limit, 2] * dz


@kernel
def least_margin(mesh: Record, edges: int, du: float, dz: float) -> float:
    least = math.inf
    for limit in range(8):
        if edges >> limit & 1:
            least = min(least, margin(mesh, limit, du, dz))
    return least


@kernel
def room_along(mesh: Record, edges: int, du: float, dz: float) -> float:
    """How many steps (du, dz) from the latest probe the first of some limits lies."""
    room = math.inf
    for limit in range(8):
        if edges >> limit & 1:
            rate = mesh.limits[limit, 1] * du + mesh.limits[limit, 2] * dz
            if rate < -1e-5:
                room = min(room, -mesh.limits[limit, 0] / rate)
    return room


@kernel
def tangency_step(turn: Jet) -> tuple[float, float]:
    """Newton's step to tangency; NaN unless the relative curvature is positive every way."""
    determinant = turn[3] * turn[5] - turn[4] * turn[4]
    k = 1 / determinant if determinant > 0 and turn[3] < 0 else math.nan
    return k * (turn[4] * turn[2] - turn[5] * turn[1]), k * (turn[4] * turn[1] - turn[3] * turn[2])


@kernel
def relative_curvatures(mesh: Record, turn: Jet) -> tuple[float, float]:
    """Least and greatest principal relative curvature at the latest probe."""
    e, f, g = mesh.metric[0], mesh.metric[1], mesh.metric[2]
    k = 1 / (e * g - f * f)
    mean = -(turn[3] * g - 2 * turn[4] * f + turn[5] * e) * mesh.local_arm * k / 2
    product = (turn[3] * turn[5] - turn[4] * turn[4]) * mesh.local_arm * mesh.local_arm * k
    greatest = mean + math.sqrt(max(mean * mean - product, 0.0))
    return product / greatest, greatest
