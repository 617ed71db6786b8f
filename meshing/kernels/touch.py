"""First touch of one tooth pair at one pinion angle: on a flank, a line, an edge or a corner.

Sequential quadratic programming in the pinion's two flank parameters. Each quadratic model is
maximised exactly over the polygon of the eight linearised limits, whatever the sign of its
curvature, so a flat or saddle-shaped gap needs no special case and no matrix is inverted blindly.

A recut flank is two smooth faces. Each is searched alone, so the crease between them is an exact
edge of both, and nothing is rounded.
"""

import math
from typing import NamedTuple

from meshing.kernels.compiled import inlined, kernel
from meshing.kernels.depth import common_face
from meshing.kernels.finish import at_foot
from meshing.kernels.gap import (
    bend_creases,
    least_margin,
    margin,
    probe,
    room_along,
    share_to_crease,
    tangency_step,
)
from meshing.kernels.jets import Jet, shifted
from meshing.kernels.records import (
    ANY_EDGE,
    AT_TIP,
    FACE_EDGES,
    FORM_PARAMETER,
    GEAR_FORM,
    GEAR_TIP,
    LINE,
    LINE_GAP,
    PINION_FORM,
    PINION_HIGH,
    PINION_LOW,
    PINION_TIP,
    PROFILE_EDGES,
    RECUT_FACE,
    SHARP,
    STARTS,
    TIP_PARAMETER,
    WHOLE,
    Record,
)
from meshing.kernels.surfaces import boundary, piece_at

# In modules.
SETTLED = 1e-6  # a step this short ends the search; what it leaves is of the order of its square
ON_EDGE = 1e-8
NOISE = 1e-8  # of the gap
LEVEL = 1e-10  # a rise of the turn that is not worth a step
ON_LINE = 1e-5  # how far past a flank's limit a line of contact still counts
LIFTED = 10 * LINE_GAP  # a gap at which a map has ended a line of contact
STUCK = 1e-3  # a step toward the mate this short shows that the flanks do not overlap

GEAR_EDGES = 0b11110000
FORMS = 1 << PINION_FORM | 1 << GEAR_FORM
QUICK_STEPS, SURE_STEPS = 40, 400
RETURNS = 12  # steps back onto the flanks, after one that left them along a curved limit
MISSES = 4  # steps with no overlap in reach, before there is taken to be none
STALLS = 24  # likewise, steps that come no nearer to any overlap
FULL_STEPS = 3  # in a row to the rim of the trust region, before that is doubled

Reach = tuple[float, float]  # the longest step in u and in z


class Touch(NamedTuple):
    """`error` is how far ahead of ideal gearing this pair pushes the gear: -inf if it cannot."""

    error: float
    u: float
    z: float
    mate_u: float
    edges: int


@kernel
def first_touch(mesh: Record, angle: float, near: Touch) -> Touch:
    """The touch at a pinion angle, searched from `near`. Sets `mesh.failed` if a search fails."""
    pinion, gear, tie = mesh.pinion, mesh.gear, NOISE * mesh.module / mesh.arm
    best = near
    for faces in range(pinion.faces * gear.faces):
        pinion.face, gear.face = faces % pinion.faces, faces // pinion.faces
        touch = _touch_of_faces(mesh, angle, near)
        if faces == 0 or touch.error > best.error + tie:
            edges = true_edges(mesh, touch.edges, touch.z)
            best = Touch(touch.error, touch.u, touch.z, touch.mate_u, edges)
        if mesh.localised and faces == 0 and touch.error > -math.inf and not touch.edges & FORMS:
            break
    pinion.face = gear.face = WHOLE
    if best.edges == LINE and (pinion.finish.rows or gear.finish.rows):
        return _line_or_face_end(mesh, angle, best)
    return best


@inlined
def _line_or_face_end(mesh: Record, angle: float, touch: Touch) -> Touch:
    """A map can be level at one end of the face alone, as any is past its last column. Teeth that
    touch there, and are apart at mid-face at the same depth, carry on that face end."""
    low, high = common_face(mesh)
    to_middle, lifted = (low + high) / 2 - touch.z, LIFTED * mesh.module / mesh.arm
    middle = probe(mesh, angle + mesh.twist * to_middle, touch.u, touch.z + to_middle)
    if middle[0] > touch.error - lifted:
        return touch
    turn, dz = probe(mesh, angle, touch.u, touch.z), -math.copysign(1.0, to_middle)
    du = -dz * turn[4] / turn[3]
    room = room_along(mesh, ANY_EDGE, du, dz)
    u, z, edges = touch.u + room * du, touch.z + room * dz, 0
    level = probe(mesh, angle, u, z)[0] > touch.error - lifted
    for limit in range(8):
        if FACE_EDGES >> limit & 1 and mesh.limits[limit, 0] < STUCK * mesh.module:
            edges |= 1 << limit
    return Touch(touch.error, u, z, mesh.mate_u, edges) if level and edges else touch


@inlined
def _touch_of_faces(mesh: Record, angle: float, near: Touch) -> Touch:
    """The highest of the peaks that lie nearest to `near` and to some sections of the face.

    A recut face is hollow toward the root, so the mate's tip may find a second peak there.
    """
    pinion, best, mate_z = mesh.pinion, near, 0.0
    low, high = pinion.extents[pinion.face, 0], pinion.extents[pinion.face, 1]
    hollow = pinion.face == RECUT_FACE or mesh.gear.face == RECUT_FACE
    starts, noise = mesh.starts, NOISE * mesh.module / mesh.arm
    for start in range(starts + STARTS + 2 if hollow else starts + 1):
        u, z, reach = near.u, near.z, pinion.half_face / starts if start else 4 * pinion.half_face
        if start > starts:
            z = low + (high - low) * (start - starts - 1) / STARTS
            end = FORM_PARAMETER if pinion.face == RECUT_FACE else TIP_PARAMETER
            u = boundary(pinion, piece_at(pinion, z), pinion.face, end, z)[0]
        elif start > 0:
            z = low + (high - low) * (start - 1) / (starts - 1)
        mesh.mate_u = near.mate_u
        touch = _climb(mesh, angle, u, z, reach)
        tie = noise if touch.edges == LINE else 0.0
        if start and touch.error > -math.inf:
            same = abs(touch.error - best.error) < 100 * noise
            mesh.contested |= not same or (touch.edges == LINE) != (best.edges == LINE)
        if start == 0 or touch.error + tie > best.error + (noise if best.edges == LINE else 0.0):
            best, mate_z = touch, mesh.mate_z
        if best.edges == LINE and not mesh.finished:
            break
        if (mesh.localised or mesh.one_peak) and best.error > -math.inf:
            break
    mesh.mate_z = mate_z
    return best


@kernel
def true_edges(mesh: Record, limits: int, z: float) -> int:
    """The teeth's edges, for some limits of the faces in hand, at `z` and `mesh.mate_z`."""
    on_pinion = _at_joint(mesh.pinion, limits, z, 1 << PINION_FORM, 1 << PINION_TIP)
    return _at_joint(mesh.gear, on_pinion, mesh.mate_z, 1 << GEAR_FORM, 1 << GEAR_TIP)


@kernel
def _at_joint(flank: Record, limits: int, z: float, form: int, tip: int) -> int:
    """Where two faces join, a crease counts as the form line, and a smooth joint as no edge."""
    shared = tip if flank.face == RECUT_FACE else form
    joint = flank.joints[piece_at(flank, z)]
    if not limits & shared or joint == AT_TIP:
        return limits
    return limits & ~shared | (form if joint == SHARP else 0)


@kernel
def _climb(mesh: Record, angle: float, u: float, z: float, face_reach: float) -> Touch:
    """The nearest local maximum of the turn, by steps to the peak of its quadratic model.

    Steps stay within `reach`, the trust region, which is at first `face_reach` long in z. It is
    halved when a step falls or turns back, and doubled when steps keep running into it.
    """
    module, whole = mesh.module, (4 * mesh.pinion.u_half, 4 * mesh.pinion.half_face)
    reach, full_steps, misses, stalls = (whole[0], face_reach), 0, 0, 0
    du, dz, last_dz, promised, nearest = 0.0, 0.0, 0.0, -math.inf, math.inf
    checked, inmost = not mesh.conforming, (u, z)
    for _ in range(QUICK_STEPS):
        turn = probe(mesh, angle, u, z)
        if turn[0] < promised:  # the model foretold a rise, and there was a fall: go back
            u, z, half = u - du, z - dz, max(abs(du), abs(dz)) / 2
            reach, promised, full_steps = (half, min(reach[1], half)), -math.inf, 0
            continue
        outside = -least_margin(mesh, ANY_EDGE, 0.0, 0.0)
        if outside < nearest / 2:
            nearest, stalls, inmost = max(outside, 0.0), 0, (u, z)
        elif nearest > SETTLED * module:
            # On few teeth a flank curves away before it reaches the mate's tip circle, although
            # each of its tangents promises to. Newton's method then never gets nearer.
            stalls += 1
        du, dz = _step_to_peak(mesh, turn, reach)
        rise, length, promised = shifted(turn, du, dz)[0] - turn[0], abs(du) + abs(dz), -math.inf
        if math.isnan(du):  # no overlap is within reach
            du, dz = _step_to_overlap(mesh, turn, whole)
            misses += 1
        elif length < SETTLED * module:
            tilt, bow = _valley_rise(mesh, turn)
            if checked or not tilt < 1 <= tilt + bow:
                edges = _edges(mesh, turn, du, dz)
                if mesh.finished and _ends_line(mesh, angle, u + du, z + dz):
                    edges = LINE
                return Touch(turn[0] + rise, u + du, z + dz, mesh.mate_u, edges)
            checked = True  # near a base circle, only a probe on the spot tells a straight line
        else:
            if mesh.finished:
                share = share_to_crease(mesh, du, dz)
                du, dz = share * du, share * dz
            # From well outside the limits, the way back onto the flanks may rightly lead down.
            if outside < (length / 100 if rise >= 0 else ON_EDGE * module):
                promised = turn[0] - NOISE * module / mesh.arm
            full = abs(du) > 0.99 * reach[0] or abs(dz) > 0.99 * reach[1]
            full_steps = full_steps + 1 if full and dz * last_dz >= 0 else 0
            if dz * last_dz < 0:  # the model overshoots: at a kink of a limit, or between two ends
                reach = reach[0], min(reach[1], max(abs(dz), abs(last_dz)) / 2)
            elif full_steps >= FULL_STEPS:
                reach = min(2 * reach[0], whole[0]), min(2 * reach[1], face_reach)
        if math.isnan(du) or misses > MISSES or stalls > STALLS:
            return Touch(-math.inf, u, z, mesh.mate_u, 0)
        last_dz = dz if abs(dz) > abs(du) / 4 else last_dz  # of the last step along the face
        mesh.mate_u += mesh.mate_u_slope[0] * du + mesh.mate_u_slope[1] * dz
        u, z = u + du, z + dz
    return _creep(mesh, angle, inmost[0], inmost[1], whole)


@inlined
def _ends_line(mesh: Record, angle: float, u: float, z: float) -> bool:
    """Whether a touch at the latest probe lies where a relief cuts a line of contact short."""
    if not (at_foot(mesh.pinion.finish) or at_foot(mesh.gear.finish)):
        return False
    bend_creases(mesh, 0.0)
    edges = _edges(mesh, probe(mesh, angle, u, z), 0.0, 0.0)
    bend_creases(mesh, 1.0)
    return bool(edges == LINE)


@inlined
def _creep(mesh: Record, angle: float, u: float, z: float, whole: Reach) -> Touch:
    """Slower than `_climb`, but it cannot go round in circles, as that may on a level or a
    crooked edge: a step counts only once it is back on both flanks, and has risen."""
    module, best, best_u, best_z = mesh.module, -math.inf, u, z
    reach = length = whole[1] / 4 / STARTS
    for _ in range(SURE_STEPS):
        for _ in range(RETURNS):
            turn = probe(mesh, angle, u, z)
            inside = least_margin(mesh, ANY_EDGE, 0.0, 0.0) >= -ON_EDGE * module
            du, dz = _best_on_outline(mesh, (0.0, 0.0, 0.0, -1.0, 0.0, -1.0), whole)  # the shortest
            if inside or math.isnan(du):
                break
            u, z = u + du, z + dz
        if inside and turn[0] > best + LEVEL * module / mesh.arm:
            best, best_u, best_z, reach = turn[0], u, z, max(reach, 1.5 * length)
        elif best == -math.inf:
            return Touch(best, u, z, mesh.mate_u, 0)
        else:
            u, z, reach = best_u, best_z, length / 2
            turn = probe(mesh, angle, u, z)
        du, dz = _step_to_peak(mesh, turn, (reach, reach))
        du, dz = (0.0, 0.0) if math.isnan(du) else (du, dz)
        length = max(abs(du), abs(dz))
        if length < SETTLED * module:
            return Touch(best, u, z, mesh.mate_u, _edges(mesh, turn, du, dz))
        share = share_to_crease(mesh, du, dz)
        du, dz = share * du, share * dz
        u, z = u + du, z + dz
    mesh.failed = True
    return Touch(-math.inf, mesh.pinion.u_middle, 0.0, mesh.gear.u_middle, 0)


@kernel
def _step_to_peak(mesh: Record, turn: Jet, reach: Reach) -> tuple[float, float]:
    """To a line of contact or a tangency if limits and reach allow, or else to their rim."""
    tilt, bow = _valley_rise(mesh, turn)
    du, dz = (-turn[1] / turn[3], 0.0) if tilt + bow < 1 else tangency_step(turn)
    near = abs(du) <= reach[0] and abs(dz) <= reach[1]
    if near and least_margin(mesh, ANY_EDGE, du, dz) >= -ON_EDGE * mesh.module:
        return du, dz
    return _best_on_outline(mesh, turn, reach)


@kernel
def _edges(mesh: Record, turn: Jet, du: float, dz: float) -> int:
    """The limits that hold a touch, a last step from the latest probe; or LINE."""
    there, edges, module = shifted(turn, du, dz), 0, mesh.module
    tilt, bow = _valley_rise(mesh, turn)
    if tilt + bow < 1 and abs(there[1] / there[3]) < ON_LINE * module:
        return LINE
    holding = ANY_EDGE
    for limit in range(8):
        # Along a level tip, a search may stop short of it, where it no longer rises.
        level = tilt + bow < 1 and PROFILE_EDGES >> limit & 1
        if margin(mesh, limit, du, dz) < (ON_LINE if level else ON_EDGE) * module:
            edges |= 1 << limit
            # A tip that touches along its whole length is not held by the face end that it runs to.
            along = there[2] - there[1] * mesh.limits[limit, 2] / mesh.limits[limit, 1]
            rise = abs(along) * 2 * mesh.pinion.half_face * mesh.arm
            if PROFILE_EDGES >> limit & 1 and rise < LINE_GAP * module:
                holding = PROFILE_EDGES
    return edges & holding


@kernel
def _valley_rise(mesh: Record, turn: Jet) -> tuple[float, float]:
    """What its slope and its curvature add to the valley of the gap, over the longest band that
    the flank could hold, in units of LINE_GAP. Below 1 in all, the flanks touch on a line."""
    if not turn[3] < 0:
        return math.inf, math.inf
    slope, unit = -turn[4] / turn[3], LINE_GAP * mesh.module / mesh.arm
    length = 2 * min(mesh.pinion.half_face, mesh.pinion.u_half / abs(slope))
    tilt, bow = turn[2] + slope * turn[1], turn[5] + slope * turn[4]
    return abs(tilt) * length / unit, abs(bow) * length**2 / 2 / unit


@kernel
def _best_on_outline(mesh: Record, turn: Jet, reach: Reach) -> tuple[float, float]:
    """The step to the model's highest point on the limits' polygon; NaN if that is empty.

    Sides 8 to 11 of the polygon are those of the trust region.
    """
    best, best_du, best_dz = -math.inf, math.nan, math.nan
    for side in range(12):
        distance, normal_u, normal_z = _side(mesh, side, reach)
        size = normal_u * normal_u + normal_z * normal_z
        foot_u, foot_z = -distance * normal_u / size, -distance * normal_z / size
        along_u, along_z = -normal_z, normal_u
        low, high = -math.inf, math.inf
        for other in range(12):
            if other != side:
                inside, by_u, by_z = _side(mesh, other, reach)
                inside += by_u * foot_u + by_z * foot_z
                rate = by_u * along_u + by_z * along_z
                if rate > 1e-9:
                    low = max(low, -inside / rate)
                elif rate < -1e-9:
                    high = min(high, -inside / rate)
                elif inside < -1e-9 * mesh.module:
                    high = -math.inf
                if low > high:
                    break
        if not -math.inf < low <= high < math.inf:
            continue
        foot = shifted(turn, foot_u, foot_z)
        slope = foot[1] * along_u + foot[2] * along_z
        uu, uz, zz = turn[3], turn[4], turn[5]
        if side < 8:  # following a curved limit bends the model by the limit's multiplier
            multiplier = max(0.0, -(foot[1] * normal_u + foot[2] * normal_z) / size)
            uu += multiplier * mesh.limits[side, 3]
            uz += multiplier * mesh.limits[side, 4]
            zz += multiplier * mesh.limits[side, 5]
        bend = uu * along_u * along_u + 2 * uz * along_u * along_z + zz * along_z * along_z
        if bend < 0:
            step = min(max(-slope / bend, low), high)
        else:
            step = high if slope + bend * (low + high) / 2 > 0 else low
        height = foot[0] - turn[0] + (slope + bend * step / 2) * step
        if height > best:
            best, best_du, best_dz = height, foot_u + step * along_u, foot_z + step * along_z
    return best_du, best_dz


@kernel
def _side(mesh: Record, side: int, reach: Reach) -> tuple[float, float, float]:
    if side < 8:
        return mesh.limits[side, 0], mesh.limits[side, 1], mesh.limits[side, 2]
    sign = 1.0 if side % 2 else -1.0
    return (reach[0], sign, 0.0) if side < 10 else (reach[1], 0.0, sign)


@kernel
def _step_to_overlap(mesh: Record, turn: Jet, whole: Reach) -> tuple[float, float]:
    """To the model's peak at any distance. If the limits leave none, to whichever of 9 x 3 points
    of the pinion's flank lies least outside the gear's. NaN if the search is there already."""
    du, dz = _best_on_outline(mesh, turn, whole)
    if not math.isnan(du):
        return du, dz
    limits = mesh.limits
    best, best_du, best_dz = -math.inf, 0.0, 0.0
    for across in range(9):
        dz = (limits[PINION_HIGH, 0] * across - limits[PINION_LOW, 0] * (8 - across)) / 8
        for up in range(3):
            down = margin(mesh, PINION_FORM, 0.0, dz)
            du = (margin(mesh, PINION_TIP, 0.0, dz) * up - down * (2 - up)) / 2
            inside = least_margin(mesh, GEAR_EDGES, du, dz) - 1e-6 * abs(dz)
            if inside > best:
                best, best_du, best_dz = inside, du, dz
    return best_du if abs(best_du) + abs(best_dz) >= STUCK * mesh.module else math.nan, best_dz
