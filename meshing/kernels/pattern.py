"""The marking pattern along the pinion's face, in a few numbers that any sweep can afford."""

import math

from meshing.kernels.compiled import inlined, kernel
from meshing.kernels.depth import common_face, section_touch
from meshing.kernels.gap import bend_creases
from meshing.kernels.records import Record

ACCURACY = 1e-3  # modules, of a pattern's end
SECANTS, MOST_TRIALS = 6, 40
LOOKS = 12  # positions that are measured where curvature does not tell which marks furthest


@kernel
def half_length(at: Record, marking: float) -> float:
    """Half the extent in z of a position's ellipse; infinite for a line."""
    return math.sqrt(2 * marking / at.band_curvature) if at.band_curvature > 0 else math.inf


@inlined
def measure_pattern(mesh: Record, marking: float, positions: Record, out: Record) -> None:
    """Fill in the pattern's centre, its length, and the share that face ends cut off.

    Its ends are where the true gap is `marking`. What lies beyond a face end is judged from the
    ellipse, and a pattern is not held to be longer than the narrower face.
    """
    bend_creases(mesh, 0.0)
    count, length, centre, beyond = len(positions), 0.0, 0.0, 0.0
    for end in range(2):
        direction, likeliest, most = 2.0 * end - 1, 0, -math.inf
        for index in range(count):
            at = positions[index]
            reach = min(half_length(at, marking), at.profile_room[end], at.face_room[end])
            if direction * at.z + reach > most:
                likeliest, most = index, direction * at.z + reach
        furthest, cut_off = -math.inf, 0.0
        for index in range(count):
            if index == likeliest or (not mesh.smooth and index % max(count // LOOKS, 1) == 0):
                at = positions[index]
                reach = _marked_reach(mesh, at, marking, end)
                furthest = max(furthest, direction * at.z + reach)
                if reach >= at.face_room[end]:
                    cut_off = max(cut_off, half_length(at, marking) - reach)
        length, centre = length + furthest, centre + direction * furthest / 2
        beyond += cut_off
    bend_creases(mesh, 1.0)
    whole = min(length + beyond, 2 * mesh.pinion.half_face, 2 * mesh.gear.half_face)
    out.pattern_center, out.pattern_length = centre, length
    out.pattern_lost = 1 - length / whole if length < whole - 1e-6 * mesh.module else 0.0


@inlined
def _marked_reach(mesh: Record, at: Record, marking: float, end: int) -> float:
    """How far from a position's touch, toward -z (`end` 0) or +z, the gap is within `marking`.

    By secants on the gap's root, which is nearly linear, or by halving the bracket where they
    leave it or are slow.
    """
    direction, room, accuracy = 2.0 * end - 1, at.face_room[end], ACCURACY * mesh.module
    trial = min(half_length(at, marking), room) if mesh.smooth else room
    inside, outside, before, was, u = 0.0, math.inf, 0.0, -1.0, at.u
    mesh.mate_u = at.mate_u
    for count in range(MOST_TRIALS):
        u += direction * (trial - before) * at.band_slope
        error, u = section_touch(mesh, at.angle, u, at.z + direction * trial)
        excess = math.sqrt(max(at.error - error, 0.0) * mesh.local_arm / marking) - 1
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


@inlined
def face_gap(mesh: Record, angle: float, u: float, z: float) -> float:
    """By how much the gap differs between the two ends of the common face, at the depth of the
    point (u, z) that meshes at `angle`. Infinite if the teeth do not overlap at one end."""
    bend_creases(mesh, 0.0)
    ends, difference = common_face(mesh), 0.0
    for end in ends:
        difference = section_touch(mesh, angle + mesh.twist * (end - z), u, end)[0] - difference
    bend_creases(mesh, 1.0)
    return abs(difference) * mesh.arm if abs(difference) < math.inf else math.inf
