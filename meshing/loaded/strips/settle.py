"""The kernel that presses the teeth together at one position."""

import math

import numpy as np

from hobbing.numerics.points import Array
from meshing.kernels.compiled import entry_kernel, inlined, kernel
from meshing.kernels.records import Record
from meshing.loaded.strips.flexibility import (
    bend_shafts,
    couple_bodies,
    couple_surfaces,
    pair_end,
    shaft_retreat,
)
from meshing.loaded.strips.grid import (
    course,
    first_touch,
    lay,
    nearest,
    pair_angle,
    plan_splits,
    sink,
    split,
)
from meshing.loaded.strips.pressure import (
    FORCES,
    GAPS,
    GEAR_ARMS,
    PINION_ARMS,
    SEPARATIONS,
    balance,
)
from meshing.loaded.strips.records import BACKWARD, NO_FLANKS, SOLVED, UNSETTLED, Members, Scratch
from meshing.loaded.strips.strip import finish, locate, orient, press, refit

TASK = np.dtype(
    [
        ("angle", "f8"),
        ("sense", "i8"),  # `ElasticPair.direction`
        ("torque", "f8"),
        ("modulus", "f8"),
        ("pairs", "i8", (2,)),
        ("even_strips", "i8"),
        ("loaded_strips", "f8"),
        ("most_passes", "i8"),
        ("largest_approach", "f8"),
        ("to_fixed", "f8", (3, 3)),
        # The answer. The loaded strips are the first `count`.
        ("status", "i8"),
        ("count", "i8"),
        ("rigid_turn", "f8"),
        ("turn", "f8"),
        ("approach", "f8"),  # mm by which the teeth yield, without their shafts
    ],
    align=True,
)

SETTLED = 4e-3  # change of any strip's load, over the largest
MOST_STEPS, MOST_REFITS = 60, 8
LEAST_LOAD = 1e-3  # of the largest: an idle strip is as wide as if it carried this
WITHIN_REACH = 0.15  # of the approach: a strip that may be nearer than this is solved for
FIRST_REACH = 1.6  # times the approach on springs, which a point contact exceeds
NARROWING_STEPS = 12


@entry_kernel
def settle(meshes: Record, tasks: Record, members: Members, strips: Record, work: Scratch) -> None:
    """Solve, split the strips that carry, and solve again, until they are fine enough."""
    mesh, task = meshes[0], tasks[0]
    pairs = task.pairs[0], task.pairs[1]
    count = lay(mesh, task.angle, task.sense, pairs, task.even_strips, strips)
    task.status, task.approach = UNSETTLED if count else NO_FLANKS, math.nan
    if not count:
        return
    top = nearest(strips[:count]).valley
    bend_shafts(strips[:count], members, work.bending)
    task.approach = sink(strips[:count], task.torque / (top.arm * mesh.ratio), task.modulus)
    task.turn = top.turn - FIRST_REACH * task.approach / top.arm
    for _ in range(task.most_passes):
        grid = strips[:count]
        rows = work.rows[0, : _candidates(mesh, task, members, grid, work)]
        if task.status == BACKWARD:
            return
        wanted, settled = count, False
        for step in range(MOST_STEPS):
            _widen(mesh, task, grid, rows, LEAST_LOAD)
            for row in rows[: len(rows) if 0 < step <= MOST_REFITS else 0]:
                refit(mesh, pair_angle(mesh, task.angle, task.sense, grid[row]), grid[row])
            if step == 0:
                couple_bodies(grid, rows, members, work)
            couple_surfaces(grid, rows, members, work)
            change = _share_load(task, members, grid, rows, work)
            if not (change >= 0 and task.approach < 2 * task.largest_approach):
                return
            if _missed(task, members, grid, work):
                break
            if step == 0 or change < SETTLED:
                wanted = plan_splits(grid, task.loaded_strips, task.approach)
                settled = step > 0 and wanted == count
                if settled or wanted > count:
                    break
        if settled:
            spare = strips[count].valley
            task.rigid_turn = first_touch(mesh, task.angle, task.sense, grid, spare)
            _widen(mesh, task, grid, rows, 1e-12)
            _finish(mesh, task, grid, rows)
            return
        if wanted >= len(strips):
            return
        if wanted > count:
            split(mesh, task.angle, task.sense, strips[:wanted], count)
            count = wanted


@kernel
def _least_separation(task: Record, members: Members, strip: Record, work: Scratch) -> float:
    """The separation at the latest turn, if the teeth did not yield here."""
    if strip.valley.turn == -math.inf:
        return math.inf
    gap = (task.turn - strip.valley.turn) * strip.valley.arm
    return float(gap + shaft_retreat(strip, members, work.bending))


@inlined
def _candidates(mesh: Record, task: Record, members: Members, strips: Record, work: Scratch) -> int:
    """List the strips that may carry, make them ready for it, and give their number."""
    rows, count, top, total = work.rows[0], 0, nearest(strips), 0.0
    for i in range(len(strips)):
        total += strips[i].force
    if not total > 0:
        top.force = task.torque / (top.valley.arm * mesh.ratio)
    for i in range(len(strips)):
        strip = strips[i]
        near = _least_separation(task, members, strip, work) < WITHIN_REACH * task.approach
        strip.candidate = near or strip.force > 0
        if strip.candidate:
            rows[count], count = i, count + 1
            if not strip.located:
                locate(mesh, pair_angle(mesh, task.angle, task.sense, strip), strip)
            orient(strip, course(strips, i))
            if not min(strip.arms[0], strip.arms[1]) > 0:
                task.status = BACKWARD
    return count


@kernel
def _missed(task: Record, members: Members, strips: Record, work: Scratch) -> bool:
    """Whether the teeth may now overlap in a strip that was left out."""
    missed = False
    for i in range(len(strips)):
        if not strips[i].candidate:
            strips[i].separation = _least_separation(task, members, strips[i], work)
            missed |= strips[i].separation < 0
    return missed


@kernel
def _narrowing(aspect: float) -> float:
    """The squared width of a Hertz ellipse, over that of a plane contact with its load per mm."""
    a, b, c = (1 + aspect) / 2, math.sqrt(aspect), (1 - aspect) / 2
    term, total = c / (4 * a), 0.5
    for _ in range(8):  # (E - k^2 K) / (1 - k^2), by the arithmetic-geometric mean
        total -= term
        a, b = (a + b) / 2, math.sqrt(a * b)
        term, c = term * c * c / (8 * a * a), c * c / (4 * a)
    return total * math.pi / (2 * a)


@kernel
def _press_patch(mesh: Record, strips: Record, rows: Array, least: float, modulus: float) -> None:
    """Press one tooth pair's strips, as narrowed in the Hertz ellipse that has the same mean load
    and mean width. Solved by Newton's method on the logarithm of that narrowing."""
    narrowing, aspect, heaviest, mirrored = 1.0, 0.0, least, 0.0
    for row in rows:  # at a face end the patch goes on in that end's mirror
        strip = strips[row]
        ends = int(mesh.pinion.half_face - abs(strip.z[0]) < strip.step)
        ends += int(mesh.gear.half_face - abs(strip.z[1]) < strip.step)
        heaviest = max(heaviest, strip.force / strip.length)
        mirrored += ends / 2 * strip.force / strip.length
    for _ in range(NARROWING_STEPS):
        force = loads = widths = 0.0
        for row in rows:
            strip = strips[row]
            load, strip.aspect = strip.force / strip.length, aspect
            strip.sinking = 2 * narrowing * max(load, least) / (math.pi * modulus)
            press(strip)
            force, loads = force + strip.force, loads + strip.force * load
            widths += strip.force * strip.half_width
        if force == 0:
            break
        aspect = 160 / (27 * math.pi) * widths * loads / force**3 / (1 + mirrored / heaviest)
        ratio = _narrowing(aspect) / narrowing
        if abs(ratio - 1) < SETTLED / 4 and strips[rows[0]].aspect > 0:
            break
        narrowing *= ratio ** (2 / (3 - narrowing * ratio))


@kernel
def _widen(mesh: Record, task: Record, strips: Record, rows: Array, least_share: float) -> None:
    """Give each candidate the width that its load asks for."""
    least, start = 0.0, 0
    for row in rows:
        least = max(least, least_share * strips[row].force / strips[row].length)
    while start < len(rows):
        end = pair_end(strips, rows, start)
        _press_patch(mesh, strips, rows[start:end], least, task.modulus)
        start = end


@kernel
def _share_load(
    task: Record, members: Members, strips: Record, rows: Array, work: Scratch
) -> float:
    """Balance the torque on the present widths. Gives the change of load, or NaN."""
    vectors, top = work.vectors, nearest(strips).valley.turn
    for i in range(len(rows)):
        strip = strips[rows[i]]
        vectors[GAPS, i] = strip.arms[1] * (top - strip.valley.turn + strip.gap / strip.valley.arm)
        vectors[PINION_ARMS, i], vectors[GEAR_ARMS, i] = strip.arms[0], strip.arms[1]
        vectors[FORCES, i] = strip.force
    wind_up = balance(work, len(rows), task.torque)
    if math.isnan(wind_up):
        return math.nan
    change = largest = 0.0
    for i in range(len(rows)):
        strip, force = strips[rows[i]], vectors[FORCES, i]
        change = max(change, abs(force - strip.force) / strip.length)
        largest = max(largest, force / strip.length)
        strip.force, strip.separation = force, vectors[SEPARATIONS, i]
    bend_shafts(strips, members, work.bending)
    task.turn, task.approach = top - wind_up, 0.0
    for row in rows:
        if strips[row].force > 0:
            task.approach = max(task.approach, -_least_separation(task, members, strips[row], work))
    return change / largest


@kernel
def _finish(mesh: Record, task: Record, strips: Record, rows: Array) -> None:
    """Move the loaded strips to the front, with their pressures, in the fixed frame."""
    count, end, sliver_load, turn = 0, 0, 0.0, task.to_fixed
    for i in range(len(rows)):
        if i == end:
            end, force, widest = pair_end(strips, rows, i), 0.0, 0.0
            for row in rows[i:end]:
                force, widest = force + strips[row].force, max(widest, strips[row].half_width)
            sliver_load = 2 / math.pi * force / widest
        strip = strips[rows[i]]
        if strip.force > 0:
            finish(mesh, strip, task.modulus, sliver_load)
            for vector in (strip.point, strip.normal, strip.along, strip.across):
                x, y, z = vector[0], vector[1], vector[2]
                for k in range(3):
                    vector[k] = turn[k, 0] * x + turn[k, 1] * y + turn[k, 2] * z
            if count != rows[i]:
                strips[count] = strip
            count += 1
    task.count, task.status = count, SOLVED
