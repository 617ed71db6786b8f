"""The marking pattern along the pinion's face, in a few numbers that any sweep can afford."""

import math

from meshing.kernels.compiled import kernel
from meshing.kernels.depth import common_face, section_touch
from meshing.kernels.gap import bend_creases
from meshing.kernels.records import CycleSummary, Mesh, Position, Positions

ACCURACY = 1e-3  # modules, of a pattern's end
SECANTS, MOST_TRIALS = 6, 40
LOOKS = 13  # positions that are measured where curvature does not tell which marks furthest


@kernel
def half_length(at: Position, marking: float) -> float:
    """Half the extent in z of a position's ellipse; infinite for a line."""
    return math.sqrt(2 * marking / at.band_curvature) if at.band_curvature > 0 else math.inf


@kernel
def measure_pattern(mesh: Mesh, marking: float, positions: Positions, out: CycleSummary) -> None:
    """Fill in the pattern's centre, its length, and the share that face ends cut off.

    Its ends are where the true gap is `marking`. What lies beyond a face end is judged from the
    ellipse, and a pattern is not held to be longer than the narrower face.
    """
    bend_creases(mesh, 0.0)
    count, length, centre, beyond = len(positions), 0.0, 0.0, 0.0
    for end in range(2):
        direction, furthest, cut_off = 2.0 * end - 1, -math.inf, False
        likeliest, outermost, overhang = _by_ellipses(positions, marking, end)
        for look in range(-2, 0 if mesh.curve.smooth else LOOKS):
            evenly = look * (count - 1) // (LOOKS - 1)
            at = positions[likeliest if look == -2 else outermost if look == -1 else evenly]
            may_pass = direction * at.z + at.face_room[end] > furthest + ACCURACY * mesh.module
            if (overhang > 0 and not cut_off) if look == -1 else may_pass:
                reach = _marked_reach(mesh, at, marking, end)
                furthest = max(furthest, direction * at.z + reach)
                cut_off |= reach >= at.face_room[end]
        length, centre = length + furthest, centre + direction * furthest / 2
        beyond += overhang if cut_off else 0.0
    bend_creases(mesh, 1.0)
    whole = min(length + beyond, 2 * mesh.pinion.half_face, 2 * mesh.gear.half_face)
    out.pattern_center, out.pattern_length = centre, length
    out.pattern_lost = 1 - length / whole if length < whole - 1e-6 * mesh.module else 0.0


@kernel
def _by_ellipses(positions: Positions, marking: float, end: int) -> tuple[int, int, float]:
    """The position whose ellipse marks furthest toward -z (`end` 0) or +z; the one that runs
    furthest over that face end; and by how much, or zero."""
    likeliest, furthest, outermost, overhang = 0, -math.inf, 0, 0.0
    for index in range(len(positions)):
        at = positions[index]
        half, room = half_length(at, marking), at.face_room[end]
        marks_to = (2 * end - 1) * at.z + min(half, room, at.profile_room[end])
        if marks_to > furthest:
            likeliest, furthest = index, marks_to
        if half - room > overhang:
            outermost, overhang = index, half - room
    return likeliest, outermost, overhang


@kernel
def _marked_reach(mesh: Mesh, at: Position, marking: float, end: int) -> float:
    """How far from a position's touch, toward -z (`end` 0) or +z, the gap is within `marking`.

    By secants on the gap's root, which is nearly linear, or by halving the bracket where they
    leave it or are slow.
    """
    direction, room, accuracy = 2.0 * end - 1, at.face_room[end], ACCURACY * mesh.module
    trial = min(half_length(at, marking), room) if mesh.curve.smooth else room
    inside, outside, before, was, u = 0.0, math.inf, 0.0, -1.0, at.u
    mesh.probed.mate_u = at.mate_u
    for count in range(MOST_TRIALS):
        u += direction * (trial - before) * at.band_slope
        error, u = section_touch(mesh, at.angle, u, at.z + direction * trial)
        excess = math.sqrt(max(at.error - error, 0.0) * mesh.probed.local_arm / marking) - 1
        inside, outside = (trial, outside) if excess <= 0 else (inside, trial)
        if inside >= room or outside - inside < accuracy:
            break
        secant = trial - excess * (trial - before) / (excess - was)
        if abs(secant - trial) < accuracy and abs(excess) < 0.01:
            return float(min(secant, room))
        before, was = trial, excess
        if count < SECANTS and inside < secant < outside:
            trial = min(secant, room)
        else:
            trial = min((inside + outside) / 2, room)
    return inside


@kernel
def face_gap(mesh: Mesh, angle: float, u: float, z: float) -> float:
    """By how much the gap differs between the two ends of the common face, at the depth of the
    point (u, z) that meshes at `angle`. Infinite if the teeth do not overlap at one end."""
    bend_creases(mesh, 0.0)
    ends, difference = common_face(mesh), 0.0
    for end in ends:
        difference = section_touch(mesh, angle + mesh.twist * (end - z), u, end)[0] - difference
    bend_creases(mesh, 1.0)
    return abs(difference) * mesh.arm if abs(difference) < math.inf else math.inf
