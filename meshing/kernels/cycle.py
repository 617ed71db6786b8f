"""A whole mesh cycle for each of many mountings."""

import math

from meshing.kernels.compiled import entry_kernel, inlined, kernel
from meshing.kernels.depth import common_face, transverse_angle
from meshing.kernels.envelope import envelope, peak, record_leads
from meshing.kernels.finish import room_to_relief
from meshing.kernels.gap import bend_creases, probe, relative_curvatures, room_along
from meshing.kernels.path import (
    ERRORS_ONLY_STEP,
    LAST_STEP,
    central,
    follow,
    pair_touch,
    record_position,
    scan,
)
from meshing.kernels.pattern import face_gap, half_length, measure_pattern
from meshing.kernels.records import (
    ANY_EDGE,
    EDGE_CONTACT,
    FACE_EDGES,
    FAILED,
    LINE,
    LINE_CONTACT,
    NO_CONTACT,
    PINION_FORM,
    PINION_TIP,
    POINT_CONTACT,
    PROFILE_EDGES,
    TIE,
    Record,
    constants,
)
from meshing.kernels.touch import LIFTED, Touch

# Golden sections: a smooth peak's error falls as the square of the bracket, a handover's linearly.
SMOOTH_REFINEMENTS, KINK_REFINEMENTS = constants([16, 28])
END_BISECTIONS = 22


@entry_kernel
def run_cycles(
    meshes: Record,
    frames: Record,
    marking: float,
    with_backlash: bool,
    positions: Record,
    coarse: Record,
    summaries: Record,
) -> None:
    """Fill one summary for each mounting; `positions` is left with the last one's path.

    `meshes` (2,) are the working flanks and the idle ones, and `frames` (n, 2, 3, 4) place them.
    `coarse` is scratch space for the fewest positions that describe a smooth curve. With no
    `marking` thickness, no pattern is measured.
    """
    mesh, reverse = meshes[0], meshes[1]
    for case in range(len(summaries)):
        out = summaries[case]
        for side in range(2):
            for row in range(3):
                for column in range(4):
                    meshes[side].frame[row, column] = frames[case, side, row, column]
            meshes[side].failed = False
        _working_flank(mesh, marking, positions, coarse, out)
        if with_backlash and out.contact_type != NO_CONTACT:
            if not (reverse.followable and follow(reverse, coarse, ERRORS_ONLY_STEP)):
                scan(reverse)
            tightest = peak(mesh, 1.0, reverse, 1.0, SMOOTH_REFINEMENTS)[0]
            out.backlash = -tightest * mesh.arm if tightest > -math.inf else math.nan
            for side in range(2):
                record_leads(meshes[side], out.leads[side])
        if mesh.failed or reverse.failed:
            out.contact_type = FAILED


@inlined
def _working_flank(
    mesh: Record, marking: float, positions: Record, coarse: Record, out: Record
) -> None:
    followed = mesh.followable and follow(mesh, positions, LAST_STEP)
    if followed and len(positions) < len(coarse):
        followed = follow(mesh, coarse, LAST_STEP)
    if not followed:
        scan(mesh)
    mesh.carried_edges = 0
    highest, angle = peak(mesh, 1.0, mesh, 0.0, SMOOTH_REFINEMENTS)
    lowest = -peak(mesh, -1.0, mesh, 0.0, KINK_REFINEMENTS)[0]
    if lowest == -math.inf:
        out.contact_type = NO_CONTACT
        return
    out.transmission_error = highest - lowest
    carried = mesh.carried_edges
    if not followed:
        envelope(mesh, angle)
        out.path_edges = _scanned_positions(mesh, mesh.carrier_angle, positions)
    if math.isnan(positions[0].angle):
        out.contact_ratio = 0.0
    else:
        _summarise(mesh, marking, positions, highest, out)
    if out.contact_ratio < 1 - 1e-6 and not carried & ANY_EDGE:
        carried |= out.path_edges & ANY_EDGE
    out.carried_edges = carried & ANY_EDGE
    out.contact_type = (
        EDGE_CONTACT if carried & ANY_EDGE else LINE_CONTACT if carried & LINE else POINT_CONTACT
    )
    if out.contact_type != LINE_CONTACT:
        out.band_width = math.nan
    on_face_end = (out.path_edges | carried) & FACE_EDGES != 0
    if not mesh.finished:
        out.transverse_contact_ratio = _transverse_ratio(mesh, out, on_face_end)
    if marking > 0:
        angle, middle = central(mesh)
        u, z = middle.u, middle.z
        if out.contact_ratio > 0:
            measure_pattern(mesh, marking, positions, out)
            at = positions[len(positions) // 2]
            angle, u, z = at.angle, at.u, at.z
        out.face_gap = face_gap(mesh, angle, u, z) if on_face_end else 0.0


@inlined
def _transverse_ratio(mesh: Record, out: Record, on_face_end: bool) -> float:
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
    in_section = transverse_angle(mesh, z) / mesh.pitch
    return span if mesh.crossed and span > in_section else float(in_section)


@inlined
def _in_contact(mesh: Record, angle: float) -> tuple[bool, int]:
    """Whether an angle belongs to the pair's span of contact, and the edges touched there.

    Tangency counts. So does a face edge, while the profiles are still tangent on it and the pair
    carries. Conforming flanks lie on a face edge under the least error, so there it always counts.
    """
    touch = pair_touch(mesh, angle)
    if touch.error == -math.inf or touch.edges & PROFILE_EDGES:
        return False, touch.edges
    if mesh.conforming or not touch.edges & ANY_EDGE:
        return True, touch.edges
    return _carries(mesh, angle, touch), touch.edges


@inlined
def _carries(mesh: Record, angle: float, touch: Touch) -> bool:
    return bool(touch.error >= envelope(mesh, angle) - 1e-3 * TIE * mesh.module / mesh.arm)


@inlined
def _scanned_positions(mesh: Record, seed: float, positions: Record) -> int:
    """Find the span's two ends and solve the positions between them; return the edges met.

    `seed` is the curve's peak, which lies in a span too short to hold a node.
    """
    start, end = math.inf, -math.inf
    for index in range(mesh.first, mesh.last + 2):
        angle = mesh.origin + index * mesh.step if index <= mesh.last else seed
        if (angle < start or angle > end) and _in_contact(mesh, angle)[0]:
            start, end = min(start, angle), max(end, angle)
    if start > end:
        positions[0].angle = math.nan
        return PROFILE_EDGES & mesh.carried_edges
    met = 0
    for direction in (-1.0, 1.0):
        inside, width, beyond = start if direction < 0 else end, mesh.step, 0
        for _ in range(END_BISECTIONS):
            width /= 2
            counts, edges = _in_contact(mesh, inside + direction * width)
            inside, beyond = (inside + direction * width, beyond) if counts else (inside, edges)
        start, end = min(start, inside), max(end, inside)
        # A line that shrinks into a corner has not run off the face.
        on_line = pair_touch(mesh, inside).edges == LINE
        met |= beyond & PROFILE_EDGES if on_line else beyond
    for index in range(len(positions)):
        angle = start + (end - start) * index / (len(positions) - 1)
        touch = pair_touch(mesh, angle)
        mesh.failed |= touch.error == -math.inf
        bend_creases(mesh, 0.0)
        if touch.edges == LINE:
            touch = _middle_of_line(mesh, angle, touch)
        mesh.mate_u = touch.mate_u
        turn = probe(mesh, angle, touch.u, touch.z)
        bend_creases(mesh, 1.0)
        touch = Touch(touch.error, touch.u, touch.z, mesh.mate_u, touch.edges)
        record_position(mesh, positions[index], angle, touch, turn)
        met |= touch.edges
    if mesh.finished and mesh.conforming:  # modifications lift a pair off where it does not carry
        met &= ~FACE_EDGES | mesh.carried_edges
    return met & ANY_EDGE


@kernel
def line_end(mesh: Record, angle: float, touch: Touch, direction: float) -> Touch:
    """Where the line of contact through `touch` leaves the flanks or meets a relief, toward +z or
    -z. Creases must be unbent."""
    u, z = touch.u, touch.z
    mesh.mate_u = touch.mate_u
    for _ in range(8):
        turn = probe(mesh, angle, u, z)
        slope = -turn[4] / turn[3]
        du, pinion, gear = direction * slope, mesh.pinion.finish, mesh.gear.finish
        room = min(room_to_relief(pinion, du, direction), room_to_relief(gear, du, direction))
        room = min(room, room_along(mesh, ANY_EDGE, du, direction))
        u, z = u + direction * room * slope, z + direction * room
        if abs(room) < 1e-6 * mesh.module:
            break
    if mesh.pinion.finish.rows or mesh.gear.finish.rows:  # a map may lift it off anywhere
        share, width, du, dz = 1.0, 1.0, u - touch.u, z - touch.z
        for _ in range(END_BISECTIONS):
            u, z = touch.u + share * du, touch.z + share * dz
            gap = (touch.error - probe(mesh, angle, u, z)[0]) * mesh.arm
            on_line, width = gap < LIFTED * mesh.module, width / 2
            if on_line and share == 1:
                break
            share += width if on_line else -width
    return Touch(touch.error, u, z, mesh.mate_u, LINE)


@inlined
def _middle_of_line(mesh: Record, angle: float, touch: Touch) -> Touch:
    low, high = line_end(mesh, angle, touch, -1.0), line_end(mesh, angle, touch, 1.0)
    return Touch(touch.error, (low.u + high.u) / 2, (low.z + high.z) / 2, touch.mate_u, LINE)


@kernel
def _summarise(
    mesh: Record, marking: float, positions: Record, highest: float, out: Record
) -> None:
    first, last = positions[0], positions[len(positions) - 1]
    out.start_angle, out.end_angle = first.angle, last.angle
    out.z_start, out.z_end = first.z, last.z
    out.contact_ratio = (last.angle - first.angle) / mesh.pitch
    points, lines, low, high, margin = 0, 0, math.inf, -math.inf, math.inf
    major = minor = ratio = band = 0.0
    for index in range(len(positions)):
        at = positions[index]
        low, high = min(low, at.error), max(high, at.error)
        across = math.sqrt(2 * marking / at.greatest_curvature)
        if at.edges == LINE:
            lines, band = lines + 1, band + 2 * across
        if at.edges == 0 and at.least_curvature > 0:
            along = math.sqrt(2 * marking / at.least_curvature)
            points, ratio = points + 1, ratio + along / across
            major, minor = major + along, minor + across
        reach = min(half_length(at, marking), 2 * mesh.pinion.half_face)
        margin = min(margin, at.face_margin - reach)
    out.kinematic_error = (highest if mesh.smooth else high) - low
    if points and not lines:
        out.semi_major, out.semi_minor = major / points, minor / points
        out.ellipse_ratio, out.pattern_margin = ratio / points, margin
    if lines:
        out.band_width = band / lines


@entry_kernel
def curvature_survey(meshes: Record, turns: Record, sections: Record, ratios: Record) -> None:
    """Least over greatest relative curvature (turns, sections) along the valley of the gap.

    `turns` count from the central angle. A valley that lies off either flank leaves its entry.
    """
    mesh = meshes[0]
    middle_angle, guess = central(mesh)
    for row in range(len(turns)):
        for column in range(len(sections)):
            u, mesh.mate_u = guess.u, guess.mate_u
            for _ in range(12):
                turn = probe(mesh, middle_angle + turns[row], u, sections[column])
                step = -turn[1] / turn[3]
                u += min(max(step, -mesh.limits[PINION_FORM, 0]), mesh.limits[PINION_TIP, 0])
            inside = abs(step) < 1e-3 * mesh.module
            for limit in range(8):
                inside &= mesh.limits[limit, 0] > -1e-3 * mesh.module
            if inside:
                least, greatest = relative_curvatures(mesh, turn)
                ratios[row, column] = least / greatest
