"""First touch of one tooth pair at one pinion angle: on a flank, a line, an edge or a corner.

It is the highest of the peaks that `climb` reaches from a few starts.

A recut flank is two smooth faces. Each is searched alone, so the crease between them is an exact
edge of both, and nothing is rounded.
"""

import math

from meshing.kernels.climb import NOISE, Touch, climb
from meshing.kernels.compiled import kernel
from meshing.kernels.depth import common_face
from meshing.kernels.gap import probe, room_along
from meshing.kernels.records import (
    ANY_EDGE,
    AT_TIP,
    FACE_EDGES,
    FORM_PARAMETER,
    GEAR_FORM,
    GEAR_TIP,
    LINE,
    LINE_GAP,
    MOST_PEAKS,
    PINION_FORM,
    PINION_TIP,
    RECUT_FACE,
    SHARP,
    STARTS,
    TIP_PARAMETER,
    VALUE,
    WHOLE,
    Mesh,
    PackedFlank,
    Peaks,
)
from meshing.kernels.steps import STUCK, Reach
from meshing.kernels.surfaces import boundary, piece_at
from meshing.kernels.touch.asperities import find_asperities

LIFTED = 10 * LINE_GAP  # in modules: a gap at which a map has ended a line of contact
FORMS = 1 << PINION_FORM | 1 << GEAR_FORM


@kernel
def first_touch(mesh: Mesh, angle: float, near: Touch) -> Touch:
    """The touch at a pinion angle, searched from `near`. A failure is noted in `mesh.search`."""
    pinion, gear, tie = mesh.pinion, mesh.gear, NOISE * mesh.module / mesh.arm
    best, mesh.search.met.count = near, 0
    for faces in range(pinion.faces * gear.faces):
        pinion.face, gear.face = faces % pinion.faces, faces // pinion.faces
        touch = _touch_of_faces(mesh, angle, faces, near)
        if faces == 0 or touch.error > best.error + tie:
            edges = true_edges(mesh, touch.edges, touch.z)
            best = Touch(touch.error, touch.u, touch.z, touch.mate_u, edges)
        if mesh.localised and faces == 0 and touch.error > -math.inf and not touch.edges & FORMS:
            break
    pinion.face = gear.face = WHOLE
    return line_or_face_end(mesh, angle, best)


@kernel
def line_or_face_end(mesh: Mesh, angle: float, touch: Touch) -> Touch:
    """A map can be level at one end of the face alone, as any is past its last column. Teeth that
    touch there, and are apart at mid-face at the same depth, carry on that face end."""
    if touch.edges != LINE or not (mesh.pinion.finish.rows or mesh.gear.finish.rows):
        return touch
    low, high = common_face(mesh)
    to_middle, lifted = (low + high) / 2 - touch.z, LIFTED * mesh.module / mesh.arm
    middle = probe(mesh, angle + mesh.twist * to_middle, touch.u, touch.z + to_middle)
    if middle.value > touch.error - lifted:
        return touch
    turn, dz = probe(mesh, angle, touch.u, touch.z), -math.copysign(1.0, to_middle)
    du = -dz * turn.by_uz / turn.by_uu
    room = room_along(mesh, ANY_EDGE, du, dz)
    u, z, edges = touch.u + room * du, touch.z + room * dz, 0
    level = probe(mesh, angle, u, z).value > touch.error - lifted
    for limit in range(8):
        if FACE_EDGES >> limit & 1 and mesh.probed.limits[limit, VALUE] < STUCK * mesh.module:
            edges |= 1 << limit
    return Touch(touch.error, u, z, mesh.probed.mate_u, edges) if level and edges else touch


@kernel
def _touch_of_faces(mesh: Mesh, angle: float, faces: int, near: Touch) -> Touch:
    """The highest of the peaks that lie nearest to `near` and to some sections of the face.

    A recut face is hollow toward the root, so the mate's tip may find a second peak there.
    """
    if mesh.rough:
        touch = _on_asperities(mesh, angle, faces, near)
        if touch.error > -math.inf:
            return touch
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
        from_here = Touch(0.0, u, z, near.mate_u, 0)
        touch = climbed(mesh, angle, faces, from_here, Reach(4 * pinion.u_half, reach))
        if mesh.branched:
            keep(mesh, touch, faces, mesh.search.met)
        tie = noise if touch.edges == LINE else 0.0
        if start and touch.error > -math.inf:
            same = abs(touch.error - best.error) < 100 * noise
            mesh.search.contested |= not same or (touch.edges == LINE) != (best.edges == LINE)
        if start == 0 or touch.error + tie > best.error + (noise if best.edges == LINE else 0.0):
            best, mate_z = touch, mesh.probed.mate_z
        if best.edges == LINE and not mesh.finished:
            break
        if (mesh.localised or mesh.search.one_peak) and best.error > -math.inf:
            break
    mesh.probed.mate_z = mate_z
    return best


@kernel
def _on_asperities(mesh: Mesh, angle: float, faces: int, near: Touch) -> Touch:
    """Climb them from the highest down, while one may still top the best."""
    mesh.probed.mate_u = near.mate_u
    find_asperities(mesh, angle, near.u, near.z)
    found, noise = mesh.search.asperities, NOISE * mesh.module / mesh.arm
    best, mate_z = Touch(-math.inf, near.u, near.z, near.mate_u, 0), 0.0
    for _ in range(found.count):
        place = 0
        for index in range(found.count):
            place = index if found.each[index].error > found.each[place].error else place
        at = found.each[place]
        if at.error + found.slack < min(best.error, found.highest + found.slack / 2):
            break
        start, at.error = Touch(0.0, at.u, at.z, at.mate_u, 0), -math.inf
        touch = climbed(mesh, angle, faces, start, Reach(2 * found.du, 2 * found.dz))
        if touch.error + noise * (touch.edges == LINE) > best.error + noise * (best.edges == LINE):
            best, mate_z = touch, mesh.probed.mate_z
    mesh.probed.mate_z = mate_z
    return best


@kernel
def climbed(mesh: Mesh, angle: float, faces: int, start: Touch, reach: Reach) -> Touch:
    """The peak nearest to `start` on one pairing of faces, which it leaves in hand."""
    mesh.pinion.face, mesh.gear.face = faces % mesh.pinion.faces, faces // mesh.pinion.faces
    mesh.probed.mate_u = start.mate_u
    return climb(mesh, angle, start.u, start.z, reach)


@kernel
def keep(mesh: Mesh, touch: Touch, faces: int, peaks: Peaks) -> int:
    """List the latest touch as new, in place of the lowest if there is no room, and return its
    place. That is -1 if it is too low, or is listed already."""
    place = 0
    for index in range(peaks.count):
        other = peaks.each[index]
        level = abs(other.error - touch.error) < NOISE * mesh.module / mesh.arm
        if level and other.faces == faces and other.limits == touch.edges:
            return -1
        place = index if other.error < peaks.each[place].error else place
    if touch.error > -math.inf and peaks.count < MOST_PEAKS:
        place, peaks.count = peaks.count, peaks.count + 1
    elif touch.error == -math.inf or touch.error < peaks.each[place].error:
        return -1
    peak = peaks.each[place]
    peak.error, peak.u, peak.z, peak.mate_u, peak.limits = touch
    peak.mate_z, peak.faces, peak.du, peak.dz, peak.new = mesh.probed.mate_z, faces, 0.0, 0.0, True
    return place


@kernel
def true_edges(mesh: Mesh, limits: int, z: float) -> int:
    """The teeth's edges, for some limits of the faces in hand, at `z` and `mesh.probed.mate_z`."""
    on_pinion = _at_joint(mesh.pinion, limits, z, 1 << PINION_FORM, 1 << PINION_TIP)
    return _at_joint(mesh.gear, on_pinion, mesh.probed.mate_z, 1 << GEAR_FORM, 1 << GEAR_TIP)


@kernel
def _at_joint(flank: PackedFlank, limits: int, z: float, form: int, tip: int) -> int:
    """Where two faces join, a crease counts as the form line, and a smooth joint as no edge."""
    shared = tip if flank.face == RECUT_FACE else form
    joint = flank.joints[piece_at(flank, z)]
    if not limits & shared or joint == AT_TIP:
        return limits
    return limits & ~shared | (form if joint == SHARP else 0)
