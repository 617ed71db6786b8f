"""The gap between two flanks, as the turn of the gear that closes it.

A point of the pinion's flank lies at some radius and section of the gear. The gear's flank has one
polar angle there, so the gear angle at which the two meet is explicit. First touch is the largest
such angle over all points that lie within the limits of both flanks.
"""

import math

from meshing.kernels.compiled import kernel
from meshing.kernels.finish import share_to_relief
from meshing.kernels.jets import Jet, by_radius, chain, combine, polar_angle, shifted
from meshing.kernels.records import (
    BY_U,
    BY_UU,
    BY_UZ,
    BY_Z,
    BY_ZZ,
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
    VALUE,
    Mesh,
    constants,
)
from meshing.kernels.surfaces import boundary, cut_surface, finished, piece_at, surface

# In modules. The gear's flank is continued as a quadratic from a point this near in radius, which
# leaves an error of about its cube.
NEAR_ENOUGH = 1e-4
SLOW_CLIMB = 0.2  # radius gained per unit of u, below which a cusp is near and asks for more
CUSP = 1e-6  # modules kept clear of the form line, where that gain may be zero
NEWTON_STEPS, HALVINGS = 8, 56  # the halvings leave no bracket wider than a rounding error
X, Y, Z = constants(range(3))


@kernel
def probe(mesh: Mesh, pinion_angle: float, u: float, z: float) -> Jet:
    """How far ahead of ideal gearing the gear stands when it touches the pinion's point (u, z).

    Starts from `mesh.probed.mate_u`, and leaves the limits and the mate's parameters in `mesh`.
    """
    _pinion_limits(mesh, u, z)
    r, polar = surface(mesh.pinion, mesh.probed.basis, u, z)
    return probe_point(mesh, pinion_angle, r, polar, z)


@kernel
def probe_point(mesh: Mesh, pinion_angle: float, r: Jet, polar: Jet, z: float) -> Jet:
    """The same for a point whose radius and polar angle are known, without the pinion's limits."""
    cos, sin = math.cos(polar.value - pinion_angle), math.sin(polar.value - pinion_angle)
    x = chain(Jet(r.value * cos, cos, -r.value * sin, 0.0, -sin, -r.value * cos), r, polar)
    y = chain(Jet(r.value * sin, sin, r.value * cos, 0.0, cos, -r.value * sin), r, polar)
    mesh.probed.metric[0] = x.by_u * x.by_u + y.by_u * y.by_u
    mesh.probed.metric[1] = x.by_u * x.by_z + y.by_u * y.by_z
    mesh.probed.metric[2] = x.by_z * x.by_z + y.by_z * y.by_z + 1

    # The point in the gear's frame, and its polar coordinates there.
    qx, qy, qz = _row(mesh, X, x, y, z), _row(mesh, Y, x, y, z), _row(mesh, Z, x, y, z)
    distance = math.sqrt(qx.value * qx.value + qy.value * qy.value)
    k = 1 / distance
    c, s = qx.value * k, qy.value * k
    radius = chain(Jet(distance, c, s, s * s * k, -c * s * k, c * c * k), qx, qy)
    twice, skew = 2 * c * s * k * k, (s * s - c * c) * k * k
    direction = chain(
        Jet(polar_angle(qy.value, qx.value), -s * k, c * k, twice, skew, -twice), qx, qy
    )

    turn = combine(direction, 1.0, _gear_flank_angle(mesh, radius, qz), -1.0)
    _gear_limits(mesh, radius, qz)
    ideal = mesh.ratio * (pinion_angle + mesh.pitch / 2)
    return Jet(turn.value - ideal, turn.by_u, turn.by_z, turn.by_uu, turn.by_uz, turn.by_zz)


@kernel
def bend_creases(mesh: Mesh, bend: float) -> None:
    """With 0, probes give the curvature of the flanks beside a rounded crease. A search needs 1."""
    mesh.pinion.finish.crease_bend = mesh.gear.finish.crease_bend = bend


@kernel
def share_to_crease(mesh: Mesh, du: float, dz: float) -> float:
    """How much of a step from the latest probe can be taken without jumping a relief's start."""
    pinion, gear = mesh.pinion.finish, mesh.gear.finish
    return min(share_to_relief(pinion, du, dz), share_to_relief(gear, du, dz))


@kernel
def _row(mesh: Mesh, row: int, x: Jet, y: Jet, z: float) -> Jet:
    frame = mesh.frame
    q = combine(x, frame[row, 0], y, frame[row, 1])
    return Jet(
        q.value + frame[row, 2] * z + frame[row, 3],
        q.by_u,
        q.by_z + frame[row, 2],
        q.by_uu,
        q.by_uz,
        q.by_zz,
    )


@kernel
def _gear_flank_angle(mesh: Mesh, radius: Jet, z: Jet) -> Jet:
    """Polar angle of the gear's flank at a radius and section; a quadratic beyond its limits."""
    gear = mesh.gear
    section = min(max(z.value, -gear.half_face), gear.half_face)
    # Never below the form line: the sheet past an undercut's cusp is not part of the tooth.
    low = boundary(gear, piece_at(gear, section), gear.face, FORM_PARAMETER, section)[0]
    low += CUSP * mesh.module
    high = gear.u_middle + gear.u_half
    u = high if math.isnan(mesh.probed.mate_u) else min(max(mesh.probed.mate_u, low), high)
    # To the u at which the flank has this radius. Each step moves one end of (low, high) in, and
    # none leaves them. So the loop cannot run out: the halvings close the bracket, and a step of
    # nothing ends it.
    for count in range(NEWTON_STEPS + HALVINGS):
        r, polar = cut_surface(gear, mesh.probed.basis, u, section)
        u_by_r = 1 / r.by_u
        old, u = u, min(max(u + (radius.value - r.value) * u_by_r, low), high)
        if not abs(u - old) > NEAR_ENOUGH * mesh.module * min(1.0, abs(r.by_u) / SLOW_CLIMB):
            break
        low, high = (old, high) if u > old else (low, old)
        if count >= NEWTON_STEPS:
            u = (low + high) / 2
    angle, u_by_z = by_radius(polar, r), -r.by_z * u_by_r
    mesh.probed.mate_u, mesh.probed.mate_z = u, z.value
    mesh.probed.mate_u_slope[0] = u_by_r * radius.by_u + u_by_z * z.by_u
    mesh.probed.mate_u_slope[1] = u_by_r * radius.by_z + u_by_z * z.by_z
    mesh.probed.local_arm = r.value / math.sqrt(
        1 + r.value * r.value * (angle.by_u**2 + angle.by_z**2)
    )
    angle = chain(shifted(angle, radius.value - r.value, z.value - section), radius, z)
    return finished(gear, angle, radius, z) if gear.finish.active else angle


@kernel
def _gear_limits(mesh: Mesh, radius: Jet, z: Jet) -> None:
    gear = mesh.gear
    piece = piece_at(gear, z.value)
    for limit, curve, sign in ((GEAR_FORM, FORM_RADIUS, 1.0), (GEAR_TIP, TIP_RADIUS, -1.0)):
        edge, slope, bend = boundary(gear, piece, gear.face, curve, z.value)
        k = sign * gear.outward
        inside = Jet(k * (radius.value - edge), k, -k * slope, 0.0, 0.0, -k * bend)
        _store(mesh, limit, chain(inside, radius, z))
    half = Jet(gear.half_face, 0.0, 0.0, 0.0, 0.0, 0.0)
    _store(mesh, GEAR_LOW, combine(half, 1.0, z, 1.0))
    _store(mesh, GEAR_HIGH, combine(half, 1.0, z, -1.0))


@kernel
def _pinion_limits(mesh: Mesh, u: float, z: float) -> None:
    pinion = mesh.pinion
    piece = piece_at(pinion, z)
    form, slope, bend = boundary(pinion, piece, pinion.face, FORM_PARAMETER, z)
    _store(mesh, PINION_FORM, Jet(u - form, 1.0, -slope, 0.0, 0.0, -bend))
    tip, slope, bend = boundary(pinion, piece, pinion.face, TIP_PARAMETER, z)
    _store(mesh, PINION_TIP, Jet(tip - u, -1.0, slope, 0.0, 0.0, bend))
    _store(mesh, PINION_LOW, Jet(pinion.half_face + z, 0.0, 1.0, 0.0, 0.0, 0.0))
    _store(mesh, PINION_HIGH, Jet(pinion.half_face - z, 0.0, -1.0, 0.0, 0.0, 0.0))


@kernel
def _store(mesh: Mesh, limit: int, jet: Jet) -> None:
    row = mesh.probed.limits
    row[limit, VALUE], row[limit, BY_U], row[limit, BY_Z] = jet.value, jet.by_u, jet.by_z
    row[limit, BY_UU], row[limit, BY_UZ], row[limit, BY_ZZ] = jet.by_uu, jet.by_uz, jet.by_zz


@kernel
def mate_after(mesh: Mesh, du: float, dz: float) -> tuple[float, float]:
    """The gear's (u, z), a short step from the latest probe."""
    probed = mesh.probed
    by_u, by_z = probed.limits[GEAR_LOW, BY_U], probed.limits[GEAR_LOW, BY_Z]
    u = probed.mate_u + probed.mate_u_slope[0] * du + probed.mate_u_slope[1] * dz
    return u, probed.mate_z + by_u * du + by_z * dz


@kernel
def margin(mesh: Mesh, limit: int, du: float, dz: float) -> float:
    """Distance inside one limit, a short step from the latest probe."""
    return (
        mesh.probed.limits[limit, VALUE]
        + mesh.probed.limits[limit, BY_U] * du
        + mesh.probed.limits[limit, BY_Z] * dz
    )


@kernel
def least_margin(mesh: Mesh, edges: int, du: float, dz: float) -> float:
    least = math.inf
    for limit in range(8):
        if edges >> limit & 1:
            least = min(least, margin(mesh, limit, du, dz))
    return least


@kernel
def room_along(mesh: Mesh, edges: int, du: float, dz: float) -> float:
    """How many steps (du, dz) from the latest probe the first of some limits lies."""
    room = math.inf
    for limit in range(8):
        if edges >> limit & 1:
            rate = mesh.probed.limits[limit, BY_U] * du + mesh.probed.limits[limit, BY_Z] * dz
            if rate < -1e-5:
                room = min(room, -mesh.probed.limits[limit, VALUE] / rate)
    return room


@kernel
def tangency_step(turn: Jet) -> tuple[float, float]:
    """Newton's step to tangency; NaN unless the relative curvature is positive every way."""
    determinant = turn.by_uu * turn.by_zz - turn.by_uz * turn.by_uz
    k = 1 / determinant if determinant > 0 and turn.by_uu < 0 else math.nan
    return k * (turn.by_uz * turn.by_z - turn.by_zz * turn.by_u), k * (
        turn.by_uz * turn.by_u - turn.by_uu * turn.by_z
    )


@kernel
def relative_curvatures(mesh: Mesh, turn: Jet) -> tuple[float, float]:
    """Least and greatest principal relative curvature at the latest probe."""
    e, f, g = mesh.probed.metric[0], mesh.probed.metric[1], mesh.probed.metric[2]
    k = 1 / (e * g - f * f)
    mean = -(turn.by_uu * g - 2 * turn.by_uz * f + turn.by_zz * e) * mesh.probed.local_arm * k / 2
    product = (
        (turn.by_uu * turn.by_zz - turn.by_uz * turn.by_uz)
        * mesh.probed.local_arm
        * mesh.probed.local_arm
        * k
    )
    greatest = mean + math.sqrt(max(mean * mean - product, 0.0))
    return product / greatest, greatest
