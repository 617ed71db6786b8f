"""The mesh in one transverse section of the pinion: where its profiles touch, and for how long."""

import math

from meshing.kernels.compiled import kernel
from meshing.kernels.gap import CUSP, probe, share_to_crease
from meshing.kernels.jets import shifted
from meshing.kernels.records import (
    BY_U,
    FLANK_FACE,
    FORM_PARAMETER,
    GEAR_FORM,
    GEAR_TIP,
    PINION_FORM,
    PINION_TIP,
    TIP_PARAMETER,
    VALUE,
    WHOLE,
    CycleSummary,
    Mesh,
)
from meshing.kernels.surfaces import boundary, piece_at, surface

ON_LIMIT, NEAR_TOUCH = 1e-6, 1e-3  # modules: the last step to a limit, and to a section's touch
LEAST_RATE = 1e-3  # of a limit by u. It is less only at a base circle
LIMIT_STEPS, TOUCH_STEPS = 40, 12
BISECTIONS = 22


@kernel
def _step_to(mesh: Mesh, limit: int) -> float:
    """The step in u from the latest probe to one of the four limits of the profiles."""
    inward = 1.0 if limit in (PINION_FORM, GEAR_TIP) else -1.0
    return float(
        -inward
        * mesh.probed.limits[limit, VALUE]
        / max(inward * mesh.probed.limits[limit, BY_U], LEAST_RATE)
    )


@kernel
def section_touch(mesh: Mesh, angle: float, u: float, z: float) -> tuple[float, float]:
    """The error at which one section first touches, and the u at which it does; the error is -inf
    if the profiles do not overlap. Face ends are ignored, and creases must be unbent.

    Newton's method steps to and fro over a crease, so the highest point that it met stands.
    """
    pinion, near, best = mesh.pinion, NEAR_TOUCH * mesh.module, -math.inf
    u = min(max(u, pinion.u_middle - pinion.u_half), pinion.u_middle + pinion.u_half)
    for _ in range(TOUCH_STEPS):
        turn = probe(mesh, angle, u, z)
        to_form, to_tip = _step_to(mesh, PINION_FORM), _step_to(mesh, PINION_TIP)
        low, high = max(to_form, _step_to(mesh, GEAR_TIP)), min(to_tip, _step_to(mesh, GEAR_FORM))
        du = -turn.by_u / turn.by_uu if turn.by_uu < 0 else math.copysign(math.inf, turn.by_u)
        du = max(min(max(du, low), high), to_form)
        if abs(du) < near:
            return max(best, shifted(turn, du, 0.0).value) if low < high + near else best, u + du
        if low < near and high > -near:
            best = max(best, turn.value)
        u += du * share_to_crease(mesh, du, 0.0)
    return best, u


@kernel
def common_face(mesh: Mesh) -> tuple[float, float]:
    """The pinion's sections between which both members have teeth, on the line of centres."""
    pinion, half, frame = mesh.pinion, mesh.gear.half_face, mesh.frame
    radius = surface(pinion, mesh.probed.basis, pinion.u_middle, 0.0)[0].value
    offset = frame[2, 0] * radius + frame[2, 3]
    low, high = (-half - offset) / frame[2, 2], (half - offset) / frame[2, 2]
    end = pinion.half_face
    return min(max(min(low, high), -end), end), min(max(max(low, high), -end), end)


@kernel
def transverse_ratio(mesh: Mesh, out: CycleSummary, on_face_end: bool) -> float:
    """The part of the span that the depth of the teeth gives, in pitches.

    A point's path runs over the depth, so this is its span, less what it gains by moving along the
    helix. On crossed axes it can run no other way, and all counts. Otherwise it is the span of one
    section: the middle one of a line, or that in which a point has reached a face end.
    """
    span = float(out.contact_ratio)
    point = span > 0 and (mesh.crossed or not mesh.conforming)
    if point and not on_face_end:
        along_helix = 0.0 if mesh.crossed else mesh.twist * (out.z_end - out.z_start) / mesh.pitch
        return min(max(span - along_helix, 0.0), span)
    low, high = common_face(mesh)
    z = (out.z_start + out.z_end) / 2 if point else (low + high) / 2
    in_section = _transverse_angle(mesh, z) / mesh.pitch
    return span if mesh.crossed and span > in_section else float(in_section)


@kernel
def _transverse_angle(mesh: Mesh, z: float) -> float:
    """The pinion's turn over which the profiles of one section are tangent within both flanks:
    ISO 21771's transverse angle of transmission. NaN if the teeth never part."""
    pinion = mesh.pinion
    pinion.face = mesh.gear.face = FLANK_FACE
    piece = piece_at(pinion, z)
    form = boundary(pinion, piece, FLANK_FACE, FORM_PARAMETER, z)[0] + CUSP * mesh.module
    tip = boundary(pinion, piece, FLANK_FACE, TIP_PARAMETER, z)[0]
    on_centres = surface(pinion, mesh.probed.basis, tip, z)[
        1
    ].value  # the tip is on the line of centres
    total = 0.0
    for direction in (-1.0, 1.0):
        # Turns count outward from `on_centres`. Stride until the end is bracketed, then bisect.
        inside, outside, turn, halvings = -math.inf, math.inf, 0.0, 0
        while halvings < BISECTIONS and abs(turn) < math.pi:
            if _past_end(mesh, on_centres, turn, direction, (form, tip, z)):
                outside = turn
            else:
                inside = turn
            if outside - inside < math.inf:
                turn, halvings = (inside + outside) / 2, halvings + 1
            else:
                turn += mesh.pitch / 2 if turn == inside else -mesh.pitch / 2
        total += turn if halvings else math.nan
    pinion.face = mesh.gear.face = WHOLE
    return 0.0 if total < 0 or form > tip else total


@kernel
def _past_end(
    mesh: Mesh,
    on_centres: float,
    turned: float,
    direction: float,
    profile: tuple[float, float, float],
) -> bool:
    """Whether contact has yet to start (`direction` -1), or has ended (+1), in the profile
    (form, tip, z). It has if the gap still narrows at that end of the depth which both share."""
    form, tip, z = profile
    u, limit = tip, GEAR_TIP if direction < 0 else GEAR_FORM
    for _ in range(LIMIT_STEPS):
        turn = probe(mesh, on_centres + direction * turned, u, z)
        if u == tip and mesh.probed.limits[GEAR_TIP, VALUE] < 0:  # they share no depth
            return turned > 0
        du = min(max(_step_to(mesh, limit), form - u), tip - u)
        if abs(du) < ON_LIMIT * mesh.module:
            return bool(direction * shifted(turn, du, 0.0).by_u > 0)
        u += du
    return (
        turned > 0
    )  # the flank never crosses the mate's limit, which is so only far from the mesh
