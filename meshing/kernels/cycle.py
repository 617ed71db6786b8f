"""A whole mesh cycle for each of many mountings."""

import math

from hobbing.numerics.points import Array
from meshing.kernels.climb import Touch
from meshing.kernels.compiled import entry_kernel, kernel
from meshing.kernels.depth import transverse_ratio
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
    VALUE,
    CycleSummary,
    Mesh,
    Positions,
    Rows,
    constants,
)
from meshing.kernels.touch.first import LIFTED

# Golden sections: a smooth peak's error falls as the square of the bracket, a handover's linearly.
SMOOTH_REFINEMENTS, KINK_REFINEMENTS = constants([16, 28])
END_BISECTIONS = 22
SAME_SPAN = 1e-7  # pitches


@entry_kernel
def run_cycles(
    meshes: Rows,
    frames: Array,
    marking: float,
    with_backlash: bool,
    positions: Positions,
    coarse: Positions,
    as_cut: Rows,
    summaries: Rows,
) -> None:
    """Fill one summary for each mounting; `positions` is left with the last one's path.

    `meshes` (2,) are the working flanks and the idle ones, and `frames` (n, 2, 3, 4) place them.
    `coarse` is scratch space for the fewest positions that describe a smooth curve. With no
    `marking` thickness, no pattern is measured. Finished flanks need the summaries `as_cut` of the
    same teeth with no finish.
    """
    mesh: Mesh = meshes[0]
    reverse: Mesh = meshes[1]
    for case in range(len(summaries)):
        out: CycleSummary = summaries[case]
        for side in range(2):
            for row in range(3):
                for column in range(4):
                    meshes[side].frame[row, column] = frames[case, side, row, column]
            meshes[side].search.failed = False
        _working_flank(mesh, marking, positions, coarse, as_cut[case], out)
        if with_backlash and out.contact_type != NO_CONTACT:
            if not (reverse.followable and follow(reverse, coarse, ERRORS_ONLY_STEP)):
                scan(reverse)
            tightest = peak(mesh, 1.0, reverse, 1.0, SMOOTH_REFINEMENTS)[0]
            out.backlash = -tightest * mesh.arm if tightest > -math.inf else math.nan
            for side in range(2):
                record_leads(meshes[side], out.leads[side])
        if mesh.search.failed or reverse.search.failed:
            out.contact_type = FAILED


@kernel
def _working_flank(
    mesh: Mesh,
    marking: float,
    positions: Positions,
    coarse: Positions,
    cut: CycleSummary,
    out: CycleSummary,
) -> None:
    followed = mesh.followable and follow(mesh, positions, LAST_STEP)
    if followed and len(positions) < len(coarse):
        followed = follow(mesh, coarse, LAST_STEP)
    if not followed:
        scan(mesh)
    mesh.search.carried_edges = 0
    highest, angle = peak(mesh, 1.0, mesh, 0.0, SMOOTH_REFINEMENTS)
    lowest = -peak(mesh, -1.0, mesh, 0.0, KINK_REFINEMENTS)[0]
    if lowest == -math.inf:
        out.contact_type = NO_CONTACT
        return
    out.transmission_error = highest - lowest
    carried = mesh.search.carried_edges
    # Finished teeth are tangent for longer than their span, which a few positions serve to find.
    tangent = coarse if mesh.finished and not followed else positions
    if not followed:
        envelope(mesh, angle)
        out.path_edges = _scanned_positions(mesh, mesh.search.carrier_angle, tangent)
    pitches = (tangent[len(tangent) - 1].angle - tangent[0].angle) / mesh.pitch
    out.contact_ratio = pitches = 0.0 if math.isnan(pitches) else pitches
    if mesh.finished and pitches > 0:
        _hold_to_cut(mesh, cut, carried, tangent, positions, out)
    if out.contact_ratio > 0:
        _summarise(mesh, marking, positions, highest, out)
    on_face_end = (out.path_edges | carried) & FACE_EDGES != 0
    if pitches < 1 - 1e-6 and not carried & ANY_EDGE:
        carried |= out.path_edges & ANY_EDGE
    out.carried_edges = carried & ANY_EDGE
    out.contact_type = (
        EDGE_CONTACT if carried & ANY_EDGE else LINE_CONTACT if carried & LINE else POINT_CONTACT
    )
    if out.contact_type != LINE_CONTACT:
        out.band_width = math.nan
    if mesh.finished:
        out.transverse_contact_ratio = cut.transverse_contact_ratio
        mesh.search.failed |= cut.contact_type == FAILED
    else:
        out.transverse_contact_ratio = transverse_ratio(mesh, out, on_face_end)
    if marking > 0:
        angle, middle = central(mesh)
        u, z = middle.u, middle.z
        if out.contact_ratio > 0:
            measure_pattern(mesh, marking, positions, out)
            at = positions[len(positions) // 2]
            angle, u, z = at.angle, at.u, at.z
        out.face_gap = face_gap(mesh, angle, u, z) if on_face_end else 0.0


@kernel
def _in_contact(mesh: Mesh, angle: float) -> tuple[bool, int]:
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


@kernel
def _carries(mesh: Mesh, angle: float, touch: Touch) -> bool:
    return bool(touch.error >= envelope(mesh, angle) - 1e-3 * TIE * mesh.module / mesh.arm)


@kernel
def _scanned_positions(mesh: Mesh, seed: float, positions: Positions) -> int:
    """Find the span's two ends and solve the positions between them; return the edges met.

    `seed` is the curve's peak, which lies in a span too short to hold a node.
    """
    start, end = math.inf, -math.inf
    for index in range(mesh.curve.first, mesh.curve.last + 2):
        angle = mesh.curve.origin + index * mesh.curve.step if index <= mesh.curve.last else seed
        if (angle < start or angle > end) and _in_contact(mesh, angle)[0]:
            start, end = min(start, angle), max(end, angle)
    if start > end:
        positions[0].angle = math.nan
        return PROFILE_EDGES & mesh.search.carried_edges
    met = 0
    for direction in (-1.0, 1.0):
        inside, width, beyond = start if direction < 0 else end, mesh.curve.step, 0
        for _ in range(END_BISECTIONS):
            width /= 2
            counts, edges = _in_contact(mesh, inside + direction * width)
            inside, beyond = (inside + direction * width, beyond) if counts else (inside, edges)
        start, end = min(start, inside), max(end, inside)
        # A line that shrinks into a corner has not run off the face.
        on_line = pair_touch(mesh, inside).edges == LINE
        met |= beyond & PROFILE_EDGES if on_line else beyond
    return _of_path(mesh, met | _solve_positions(mesh, start, end, positions))


@kernel
def _of_path(mesh: Mesh, edges: int) -> int:
    """Modifications lift a pair off where it does not carry, so a face end there is no fault."""
    if mesh.finished and mesh.conforming:
        edges &= ~FACE_EDGES | mesh.search.carried_edges
    return edges & ANY_EDGE


@kernel
def _solve_positions(mesh: Mesh, start: float, end: float, positions: Positions) -> int:
    """Solve the positions evenly between two angles; return the edges that they touch on."""
    met = 0
    for index in range(len(positions)):
        angle = start + (end - start) * index / (len(positions) - 1)
        touch = pair_touch(mesh, angle)
        mesh.search.failed |= touch.error == -math.inf
        bend_creases(mesh, 0.0)
        if touch.edges == LINE:
            touch = _middle_of_line(mesh, angle, touch)
        mesh.probed.mate_u = touch.mate_u
        turn = probe(mesh, angle, touch.u, touch.z)
        bend_creases(mesh, 1.0)
        touch = Touch(touch.error, touch.u, touch.z, mesh.probed.mate_u, touch.edges)
        record_position(mesh, positions[index], angle, touch, turn)
        met |= touch.edges
    return met


@kernel
def _hold_to_cut(
    mesh: Mesh,
    cut: CycleSummary,
    carried: int,
    tangent: Positions,
    positions: Positions,
    out: CycleSummary,
) -> None:
    """Fill `positions` with as much of the `tangent` ones' span as the `cut` teeth have.

    Removing metal adds no contact. A relieved flank stays tangent to its mate past the end of the
    line of action, but only across a gap. The span that is kept covers the same depth as the cut's.
    """
    most = cut.contact_ratio
    # A face end may stop the cut teeth's span early, and crowning bring the path back from it.
    freed = (cut.path_edges | cut.carried_edges) & FACE_EDGES != 0
    freed &= (out.path_edges | carried) & FACE_EDGES == 0
    if freed and (most < 1 or not mesh.conforming):
        most = max(most, cut.transverse_contact_ratio)
    first, last = tangent[0], tangent[len(tangent) - 1]
    start, end, too_long = first.angle, last.angle, out.contact_ratio > most + SAME_SPAN
    if too_long:
        level = cut.start_angle + mesh.twist * (first.z + last.z - cut.z_start - cut.z_end) / 2
        start = min(level if level > start else start, end - most * mesh.pitch)
        end = start + most * mesh.pitch
    if most < out.contact_ratio:
        out.contact_ratio = most
    if out.contact_ratio > 0 and (too_long or not mesh.curve.smooth):
        met = _solve_positions(mesh, start, end, positions)
        out.path_edges |= 0 if mesh.curve.smooth else _of_path(mesh, met)


@kernel
def line_end(mesh: Mesh, angle: float, touch: Touch, direction: float) -> Touch:
    """Where the line of contact through `touch` leaves the flanks or meets a relief, toward +z or
    -z. Creases must be unbent."""
    u, z = touch.u, touch.z
    mesh.probed.mate_u = touch.mate_u
    for _ in range(8):
        turn = probe(mesh, angle, u, z)
        slope = -turn.by_uz / turn.by_uu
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
            gap = (touch.error - probe(mesh, angle, u, z).value) * mesh.arm
            on_line, width = gap < LIFTED * mesh.module, width / 2
            if on_line and share == 1:
                break
            share += width if on_line else -width
    return Touch(touch.error, u, z, mesh.probed.mate_u, LINE)


@kernel
def _middle_of_line(mesh: Mesh, angle: float, touch: Touch) -> Touch:
    low, high = line_end(mesh, angle, touch, -1.0), line_end(mesh, angle, touch, 1.0)
    return Touch(touch.error, (low.u + high.u) / 2, (low.z + high.z) / 2, touch.mate_u, LINE)


@kernel
def _summarise(
    mesh: Mesh, marking: float, positions: Positions, highest: float, out: CycleSummary
) -> None:
    first, last = positions[0], positions[len(positions) - 1]
    out.start_angle, out.end_angle = first.angle, last.angle
    out.z_start, out.z_end = first.z, last.z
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
    out.kinematic_error = (highest if mesh.curve.smooth else high) - low
    if points and not lines:
        out.semi_major, out.semi_minor = major / points, minor / points
        out.ellipse_ratio, out.pattern_margin = ratio / points, margin
    if lines:
        out.band_width = band / lines


@entry_kernel
def curvature_survey(meshes: Rows, turns: Array, sections: Array, ratios: Array) -> None:
    """Least over greatest relative curvature (turns, sections) along the valley of the gap.

    `turns` count from the central angle. A valley that lies off either flank leaves its entry.
    """
    mesh: Mesh = meshes[0]
    middle_angle, guess = central(mesh)
    for row in range(len(turns)):
        for column in range(len(sections)):
            u, mesh.probed.mate_u = guess.u, guess.mate_u
            for _ in range(12):
                turn = probe(mesh, middle_angle + turns[row], u, sections[column])
                step = -turn.by_u / turn.by_uu
                u += min(
                    max(step, -mesh.probed.limits[PINION_FORM, VALUE]),
                    mesh.probed.limits[PINION_TIP, VALUE],
                )
            inside = abs(step) < 1e-3 * mesh.module
            for limit in range(8):
                inside &= mesh.probed.limits[limit, VALUE] > -1e-3 * mesh.module
            if inside:
                least, greatest = relative_curvatures(mesh, turn)
                ratios[row, column] = least / greatest
