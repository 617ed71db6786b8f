"""The strips of one position: even over each tooth pair's face, then split where they carry.

Strips are in the order of their pairs and sections. None is ever dropped, so load can reach any
part of any flank, however the solution changes as the strips get finer.
"""

import math

from meshing.kernels.compiled import kernel
from meshing.kernels.golden import Bracket, golden_trial, narrowed
from meshing.kernels.records import Record, constants
from meshing.loaded.strips.strip import place
from meshing.loaded.strips.valley import copy_valley, find_valley, shared_face

# The teeth are first taken as springs with this stiffness per mm, over the contact modulus.
SPRING_BED = 0.12
MINOR_PAIR = 0.1  # of the whole load: a lighter pair gets half as many strips
MOST_PARTS = 9
TO_SPARE = 1.25  # finer strips find a shorter contact, and should not need splitting again
GRAZING = 0.01  # of the approach: an idle pair that may overlap by less is left alone
GOLDEN_STEPS = 16
LEVEL = 1e-9  # modules
TIE = 1e-9  # steps are simple fractions of each other, and rounding must not decide between them
BEFORE, AFTER = constants((-1, 1))


@kernel
def pair_angle(mesh: Record, angle: float, sense: int, strip: Record) -> float:
    """The kernels' angle of the strip's pair, when the pinion stands at `angle`."""
    return float(sense * (angle + strip.pair * mesh.pitch))


@kernel
def lay(mesh: Record, problem: Record, strips: Record) -> int:
    """Lay even strips on every pair of a PROBLEM whose flanks face. Gives their number."""
    count, each, first = 0, problem.even_strips, problem.pairs[0]
    for pair in range(first, problem.pairs[1]):
        strips[count].pair, facing = pair, False
        own = pair_angle(mesh, problem.angle, problem.sense, strips[count])
        low, high = shared_face(mesh, own, strips[count].valley)
        for k in range(each if low < high else 0):
            strip = strips[count + k]
            strip.pair, strip.step, strip.force = pair, (high - low) / each, 0.0
            strip.advance = problem.advances[(pair - first) % len(problem.advances)]
            strip.z[0] = low + (k + 0.5) * strip.step
            copy_valley(strips[count + max(k - 1, 0)].valley, strip.valley)
            place(mesh, own, strip)
            facing |= strip.valley.turn > -math.inf
        count += each if facing else 0
    return count


@kernel
def nearest(strips: Record) -> Record:
    best = 0
    for i in range(len(strips)):
        if strips[i].valley.turn > strips[best].valley.turn:
            best = i
    return strips[best]


@kernel
def sink(strips: Record, force: float, modulus: float) -> float:
    """Guess the forces on a bed of springs, and give the approach in mm."""
    top, depth = nearest(strips).valley, math.inf
    for _ in range(len(strips)):
        springs, closing = 0.0, force
        for i in range(len(strips)):
            strip = strips[i]
            gap, spring = (
                (top.turn - strip.valley.turn) * top.arm,
                SPRING_BED * modulus * strip.step,
            )
            strip.force = spring * (depth - gap) if gap < depth else 0.0
            if gap < depth:
                springs, closing = springs + spring, closing + spring * gap
        if closing / springs >= depth:
            break
        depth = closing / springs
    return depth


@kernel
def _beside(strips: Record, i: int, side: int) -> int:
    """The neighbour on one side, or `i` itself if the flanks do not face there."""
    j = min(max(i + side, 0), len(strips) - 1)
    return j if strips[j].pair == strips[i].pair and strips[j].valley.turn > -math.inf else i


@kernel
def course(strips: Record, i: int) -> float:
    """The valley's du/dz: the lesser of those to both neighbours, since a valley may jump."""
    found, own = math.inf, strips[i]
    for side in range(-1, 2, 2):
        j = _beside(strips, i, side)
        if j != i:
            slope = (strips[j].valley.u - own.valley.u) / (strips[j].z[0] - own.z[0])
            if found * slope < 0 and found < math.inf:
                found = 0.0
            elif abs(slope) < abs(found):
                found = slope
    return min(max(found, -2.0), 2.0) if found < math.inf else 0.0


@kernel
def _fall(strips: Record, i: int) -> float:
    """The most by which a convex gap is less within a strip than at its middle, in mm."""
    steepest, own = 0.0, strips[i]
    for side in range(-1, 2, 2):
        j = _beside(strips, i, side)
        if j != i and own.valley.turn > -math.inf:
            rise = (strips[j].valley.turn - own.valley.turn) * own.valley.arm
            steepest = max(steepest, abs(rise / (strips[j].z[0] - own.z[0])))
    return float(steepest * own.step / 2)


@kernel
def plan_splits(strips: Record, wanted: float, approach: float) -> int:
    """Set each strip's `parts`, so that `wanted` strips carry on a pair. Gives the new number."""
    total, finest = 0.0, math.inf
    for i in range(len(strips)):
        if strips[i].force > 0:
            total, finest = total + strips[i].force, min(finest, strips[i].step)
    start = count = 0
    while start < len(strips):
        end, force, extent = start, 0.0, 0.0
        while end < len(strips) and strips[end].pair == strips[start].pair:
            if strips[end].force > 0:
                force, extent = force + strips[end].force, extent + strips[end].step
            end += 1
        step = extent / (wanted if force > MINOR_PAIR * total else wanted / 2)
        for i in range(start, end):
            strip, before, after = strips[i], strips[max(i - 1, start)], strips[min(i + 1, end - 1)]
            overlap, strip.parts = _fall(strips, i) - strip.separation, 1
            if force == 0:
                if overlap > GRAZING * approach and strip.step > finest / 2 * (1 + TIE):
                    strip.parts = 3
            elif strip.step > step * (1 + TIE) and (
                strip.force > 0
                or overlap > GRAZING * approach
                or (before.force + after.force > 0 and strip.valley.turn == -math.inf)
            ):
                strip.parts = int(min(math.ceil(TO_SPARE * strip.step / step - TIE), MOST_PARTS))
            count += strip.parts
        start = end
    return count


@kernel
def split(mesh: Record, angle: float, sense: int, strips: Record, count: int) -> None:
    """Split the first `count` strips as planned, so that they fill `strips`."""
    end = len(strips)
    for i in range(count - 1, -1, -1):
        old = strips[i]
        parts, z, step, force = old.parts, old.z[0], old.step, old.force
        for k in range(parts - 1, -1, -1):
            end -= 1
            if end != i:
                strips[end] = old
            if parts > 1:
                strip = strips[end]
                strip.z[0], strip.step = z + ((k + 0.5) / parts - 0.5) * step, step / parts
                place(mesh, pair_angle(mesh, angle, sense, strip), strip)
                strip.force = force / parts if strip.valley.turn > -math.inf else 0.0


@kernel
def first_touch(mesh: Record, angle: float, sense: int, strips: Record, spare: Record) -> float:
    """The turn at which the unloaded flanks meet, by golden section round each summit."""
    best = nearest(strips).valley.turn
    for i in range(len(strips)):
        strip = strips[i]
        before, after = strips[_beside(strips, i, BEFORE)], strips[_beside(strips, i, AFTER)]
        if strip.valley.turn < max(before.valley.turn, after.valley.turn, -math.pi):
            continue
        if (
            not (best - strip.valley.turn) * strip.valley.arm
            < _fall(strips, i) - LEVEL * mesh.module
        ):
            continue
        own = pair_angle(mesh, angle, sense, strip)
        low = min(before.z[0], strip.z[0] - strip.step / 2)
        high = max(after.z[0], strip.z[0] + strip.step / 2)
        summit = Bracket(low, strip.z[0], high, -math.inf, strip.valley.turn, -math.inf)
        copy_valley(strip.valley, spare)
        for end in (low, high):  # a face end may be nearest
            find_valley(mesh, own, end, spare)
            best = max(best, spare.turn + strip.advance)
        for _ in range(GOLDEN_STEPS):
            trial = golden_trial(summit.low, summit.best, summit.high)
            find_valley(mesh, own, trial, spare)
            summit = narrowed(summit, trial, spare.turn + strip.advance)
        best = max(best, summit.at_best)
    return float(best)
