"""One tooth pair's error curve: followed as a tangency where that holds, or else scanned."""

import math

from meshing.kernels.climb import Touch
from meshing.kernels.compiled import kernel
from meshing.kernels.gap import (
    least_margin,
    mate_after,
    probe,
    relative_curvatures,
    room_along,
    tangency_step,
)
from meshing.kernels.jets import Jet, shifted
from meshing.kernels.records import (
    ANY_EDGE,
    BY_U,
    BY_Z,
    FACE_EDGES,
    FLANK_FACE,
    GEAR_FORM,
    GEAR_HIGH,
    GEAR_LOW,
    GEAR_TIP,
    LINE_GAP,
    MAX_NODES,
    NODES_PER_PITCH,
    PINION_FORM,
    PINION_TIP,
    PROFILE_EDGES,
    TIE,
    VALUE,
    WHOLE,
    Mesh,
    Position,
    Positions,
)
from meshing.kernels.surfaces import surface
from meshing.kernels.touch.branches import between_nodes, follow_back, solve_node
from meshing.kernels.touch.first import first_touch, true_edges

# In modules. Newton's last step is applied, so a position errs by about the square of this and
# its error angle by the cube.
LAST_STEP = 2e-4
ERRORS_ONLY_STEP = 3e-3  # in its place, for the idle flanks, whose positions are not given
ON_THE_WAY_STEP = 0.02  # and for a tangency that only leads to the next
END_TOLERANCE = 1e-7
SIXTH = 1 / 6

ENTRY_EDGES = 1 << GEAR_TIP | 1 << PINION_FORM
EXIT_EDGES = 1 << PINION_TIP | 1 << GEAR_FORM
GEAR_ENDS = 1 << GEAR_LOW | 1 << GEAR_HIGH


@kernel
def node(mesh: Mesh, index: int) -> Touch:
    at = mesh.curve.nodes[index]
    return Touch(at.error, at.u, at.z, at.mate_u, at.edges)


@kernel
def _set_node(mesh: Mesh, index: int, touch: Touch) -> None:
    at = mesh.curve.nodes[index]
    at.error, at.u, at.z, at.mate_u, at.edges = touch


@kernel
def central(mesh: Mesh) -> tuple[float, Touch]:
    """The pinion angle that puts the middle of the flank on the line of centres, and that point."""
    pinion = mesh.pinion
    z = min(max(-mesh.frame[2, 3] / 2, -pinion.half_face), pinion.half_face)
    u = pinion.u_middle + 0.1 * pinion.u_half
    polar = surface(pinion, mesh.probed.basis, u, z)[1]
    return polar.value, Touch(0.0, u, z, mesh.gear.u_middle, 0)


@kernel
def record_position(mesh: Mesh, out: Position, angle: float, touch: Touch, turn: Jet) -> None:
    """Describe a touch from the latest probe, which lay at or very near it."""
    out.angle, out.error, out.u, out.z = angle, touch.error, touch.u, touch.z
    out.mate_u, out.mate_z, out.edges = touch.mate_u, mesh.probed.mate_z, touch.edges
    out.least_curvature, out.greatest_curvature = relative_curvatures(mesh, turn)
    out.band_slope = -turn.by_uz / turn.by_uu
    out.band_curvature = -(turn.by_zz + out.band_slope * turn.by_uz) * mesh.probed.local_arm
    straight = 2 * LINE_GAP * mesh.module / mesh.pinion.half_face**2
    if mesh.finished and out.band_curvature < straight:  # held by a crease alone, so no ellipse
        out.least_curvature = out.band_curvature = 0.0
    out.face_margin = min(
        mesh.pinion.half_face - abs(touch.z), mesh.gear.half_face - abs(mesh.probed.mate_z)
    )
    for end in range(2):
        du, dz = (2.0 * end - 1) * out.band_slope, 2.0 * end - 1
        to_own_end = mesh.pinion.half_face - dz * touch.z
        out.face_room[end] = max(min(room_along(mesh, GEAR_ENDS, du, dz), to_own_end), 0.0)
        out.profile_room[end] = max(room_along(mesh, PROFILE_EDGES, du, dz), 0.0)


@kernel
def _tangent(mesh: Mesh, angle: float, near: Touch, last_step: float) -> tuple[Touch, Jet]:
    """Newton's method with no limits; the error is NaN if it strays or finds no true minimum.

    The limits that it leaves in `mesh` are those of the solution.
    """
    pinion, u, z = mesh.pinion, near.u, near.z
    mesh.probed.mate_u = near.mate_u
    for _ in range(10):
        turn = probe(mesh, angle, u, z)
        du, dz = tangency_step(turn)
        u, z = u + du, z + dz
        if not (abs(u - pinion.u_middle) < 1.3 * pinion.u_half and abs(z) < 1.3 * pinion.half_face):
            break
        mesh.probed.mate_u, mesh.probed.mate_z = mate_after(mesh, du, dz)
        if abs(du) + abs(dz) < last_step * mesh.module:
            limits = mesh.probed.limits
            for limit in range(8):
                limits[limit, VALUE] += limits[limit, BY_U] * du + limits[limit, BY_Z] * dz
            return Touch(shifted(turn, du, dz).value, u, z, mesh.probed.mate_u, 0), turn
    return Touch(math.nan, u, z, math.nan, 0), turn


@kernel
def _blend(a: Touch, b: Touch, c: Touch, of_a: float, of_b: float) -> Touch:
    """A guess: weights for `a` and `b`, and the rest for `c`."""
    of_c = 1 - of_a - of_b
    return Touch(
        0.0,
        of_a * a.u + of_b * b.u + of_c * c.u,
        of_a * a.z + of_b * b.z + of_c * c.z,
        of_a * a.mate_u + of_b * b.mate_u + of_c * c.mate_u,
        0,
    )


@kernel
def _path_end(
    mesh: Mesh, edges: int, old_angle: float, old: Touch, old_margin: float, step: float
) -> tuple[float, Touch]:
    """Where the tangency meets the first of `edges`, by secants; NaN if it does not."""
    angle, guess = old_angle + step, old
    for _ in range(12):
        last_step = min(max(0.1 * abs(old_margin) / mesh.module, LAST_STEP), ON_THE_WAY_STEP)
        touch, _turn = _tangent(mesh, angle, guess, last_step)
        if math.isnan(touch.error):
            break
        inside = least_margin(mesh, edges, 0.0, 0.0)
        if abs(inside) < END_TOLERANCE * mesh.module:
            # A path that runs smoothly on to a recut face does not end here.
            edge = true_edges(mesh, edges, touch.z)
            ends = least_margin(mesh, edge, 0.0, 0.0) == inside
            return angle if ends else math.nan, touch
        ahead = inside / (old_margin - inside)
        # From afar, stop short: the flank ends just past the limit.
        ahead *= 0.85 if inside > 0.2 * mesh.module else 1.0
        guess = _blend(old, touch, touch, -ahead, 0.0)
        old_angle, angle = angle, angle + ahead * (angle - old_angle)
        old, old_margin = touch, inside
    return math.nan, old


@kernel
def follow(mesh: Mesh, positions: Positions, last_step: float) -> bool:
    """Follow the tangency from one profile limit to the other, through the `positions`.

    False unless this is the whole story: the path stays on both flanks and, if there are enough
    positions to tell, no pair carries outside its own path.
    """
    mesh.pinion.face = mesh.gear.face = FLANK_FACE
    followed = _follow_on_flanks(mesh, positions, last_step)
    mesh.pinion.face = mesh.gear.face = WHOLE
    return followed


@kernel
def _follow_on_flanks(mesh: Mesh, positions: Positions, last_step: float) -> bool:
    middle_angle, guess = central(mesh)
    middle, _turn = _tangent(mesh, middle_angle, guess, ON_THE_WAY_STEP)
    if math.isnan(middle.error):
        return False
    to_entry = least_margin(mesh, ENTRY_EDGES, 0.0, 0.0)
    to_exit = least_margin(mesh, EXIT_EDGES, 0.0, 0.0)
    start, entry = _path_end(mesh, ENTRY_EDGES, middle_angle, middle, to_entry, -mesh.pitch / 4)
    end, exit_ = _path_end(mesh, EXIT_EDGES, middle_angle, middle, to_exit, mesh.pitch / 4)
    if not end - start > mesh.pitch:
        return False
    count = len(positions)
    mesh.curve.smooth, mesh.curve.first, mesh.curve.last = True, 0, count - 1
    mesh.curve.origin, mesh.curve.step = start, (end - start) / (count - 1)
    for index in range(count):
        if index < min(3, count - 1):  # the parabola through both ends and the middle
            t, at = index / (count - 1), min(max((middle_angle - start) / (end - start), 0.2), 0.8)
            bow = t * (1 - t) / (at * (1 - at))
            guess = _blend(middle, exit_, entry, bow, t - bow * at)
        elif index == count - 1:
            guess = exit_
        else:
            guess = _blend(
                node(mesh, index - 1), node(mesh, index - 2), node(mesh, index - 3), 3.0, -3.0
            )
        angle = start + index * mesh.curve.step
        touch, turn = _tangent(mesh, angle, guess, last_step)
        if math.isnan(touch.error) or least_margin(mesh, FACE_EDGES, 0.0, 0.0) < 0:
            return False
        if least_margin(mesh, ANY_EDGE, 0.0, 0.0) < -10 * END_TOLERANCE * mesh.module:
            return False
        _set_node(mesh, index, touch)
        record_position(mesh, positions[index], angle, touch, turn)
    return count < 4 or (_hands_over(mesh, start, 1.0) and _hands_over(mesh, end, -1.0))


@kernel
def _hands_over(mesh: Mesh, end: float, inward: float) -> bool:
    """Whether the next pair carries at this end of the path, and is not about to lose its lead."""
    tie = TIE * mesh.module / mesh.arm
    inside = end + inward * mesh.curve.step / 8
    lead = interpolated(mesh, end + inward * mesh.pitch) - interpolated(mesh, end)
    lead_inside = interpolated(mesh, inside + inward * mesh.pitch) - interpolated(mesh, inside)
    return lead > -tie and lead > lead_inside - tie / 8


@kernel
def interpolated(mesh: Mesh, angle: float) -> float:
    """A smooth curve's error, from the cubic through the four nearest nodes."""
    place = (angle - mesh.curve.origin) / mesh.curve.step
    index = min(max(int(place), 1), mesh.curve.last - 2)
    t, nodes = place - index, mesh.curve.nodes
    a, b = nodes[index - 1].error, nodes[index].error
    c, d = nodes[index + 1].error, nodes[index + 2].error
    return b + t * (
        c - b + (t - 1) * ((a - 2 * b + c) / 2 + (t + 1) * (d - a + 3 * (b - c)) * SIXTH)
    )


@kernel
def scan(mesh: Mesh) -> None:
    """First touch at evenly spaced nodes, over every angle at which the teeth overlap.

    Nodes fall on whole fractions of the pitch. Two nodes with no touch stand at each end.
    """
    middle_angle, guess = central(mesh)
    middle = MAX_NODES // 2
    mesh.curve.smooth, mesh.curve.step = False, mesh.pitch / NODES_PER_PITCH
    mesh.curve.origin = (
        math.floor(middle_angle / mesh.curve.step + 0.5) - middle
    ) * mesh.curve.step
    search = 2 * mesh.pitch + abs(mesh.twist) * mesh.pinion.half_face
    apart = Touch(-math.inf, guess.u, guess.z, guess.mate_u, 0)
    for direction in (1, -1):
        index, near, met = middle, guess, False
        while True:
            if mesh.branched:
                touch = _solve_branches(mesh, index, middle, near)
            else:
                touch = _solve_node(mesh, index, near, mesh.stride == 1)
            turned = abs(index - middle) * mesh.curve.step
            overlaps = touch.error > -math.inf
            if not overlaps and (met or turned > search):
                break
            if turned > math.pi or abs(index - middle) > middle - 5:
                mesh.search.failed |= turned <= math.pi
                break
            before = node(mesh, index - direction)
            if overlaps:
                near = (
                    _blend(before, touch, touch, -1.0, 0.0) if _alike(before, touch, met) else touch
                )
            index, met = index + direction, overlaps
        _set_node(mesh, index + direction, apart)
        _set_node(mesh, index + 2 * direction, apart)
        if direction > 0:
            mesh.curve.last = index
        else:
            mesh.curve.first = index
    if mesh.branched:
        _follow_branches_back(mesh, middle)
    elif mesh.stride > 1 and not mesh.localised:
        _seek_rivals(mesh)


@kernel
def _solve_branches(mesh: Mesh, index: int, middle: int, near: Touch) -> Touch:
    before = index - 1 if index > middle else index + 1
    if index == middle:  # where both halves of the scan begin
        before, mesh.curve.peaks[index].count = index, 0
    touch = solve_node(mesh, index, before, near, (index - middle) % mesh.stride == 0)
    _set_node(mesh, index, touch)
    return touch


@kernel
def _follow_branches_back(mesh: Mesh, middle: int) -> None:
    """From a search of the whole face at each end of the overlap, to the middle."""
    for inward in (1, -1):
        end = mesh.curve.first + 1 if inward > 0 else mesh.curve.last - 1
        _set_node(mesh, end, solve_node(mesh, end, end, node(mesh, end), end != middle))
        for index in range(end + inward, middle, inward):
            _set_node(mesh, index, follow_back(mesh, index, index - inward, node(mesh, index)))


@kernel
def _solve_node(mesh: Mesh, index: int, near: Touch, contested: bool) -> Touch:
    touch = _search(mesh, mesh.curve.origin + index * mesh.curve.step, near, contested)
    _set_node(mesh, index, touch)
    mesh.curve.nodes[index].contested = contested
    return touch


@kernel
def _search(mesh: Mesh, angle: float, near: Touch, contested: bool) -> Touch:
    mesh.search.one_peak, mesh.search.contested = not contested, False
    touch = first_touch(mesh, angle, near)
    mesh.search.one_peak = False
    return touch


@kernel
def _alike(a: Touch, b: Touch, touching: bool) -> bool:
    """Whether two nodes lie on one smooth stretch of the path."""
    return touching and a.edges == b.edges and min(a.error, b.error) > -math.inf


@kernel
def _seek_rivals(mesh: Mesh) -> None:
    """The scan followed one minimum of the gap. Search the whole face at every few nodes, and where
    that finds a second minimum, at all angles as far as the next such search."""
    stride, solved, everywhere = mesh.stride, mesh.curve.first, not mesh.localised
    for sample in range(mesh.curve.first + 1, mesh.curve.last + stride - 1, stride):
        index = min(sample, mesh.curve.last - 1)
        _search(mesh, mesh.curve.origin + index * mesh.curve.step, node(mesh, index), everywhere)
        if mesh.search.contested:
            for near in range(
                max(index - stride, solved), min(index + stride, mesh.curve.last) + 1
            ):
                _solve_node(mesh, near, node(mesh, near), everywhere)
                solved = near + 1


@kernel
def pair_touch(mesh: Mesh, angle: float) -> Touch:
    """The reference pair's first touch at any angle of a solved curve."""
    place = (angle - mesh.curve.origin) / mesh.curve.step
    index = min(max(math.floor(place + 0.5), mesh.curve.first), mesh.curve.last)
    near, offset = node(mesh, index), place - index
    if abs(offset) < 1e-9:
        return near
    other = min(max(index + (1 if offset > 0 else -1), mesh.curve.first), mesh.curve.last)
    far = node(mesh, other)
    if _alike(far, near, other != index):
        near = _blend(far, near, near, abs(offset), 0.0)
    if mesh.branched and not mesh.curve.smooth:
        return between_nodes(mesh, index, offset, near)
    return _search(mesh, angle, near, mesh.curve.nodes[index].contested)
