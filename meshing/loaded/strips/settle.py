"""The kernel that presses the teeth together at one position.

Two iterations are nested. On one grid of strips, the contact's widths and the forces are found in
turn until they agree. Then the strips that carry are split, and the finer grid is solved.
"""

import math

from hobbing.numerics.points import Array
from meshing.kernels.compiled import entry_kernel, kernel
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
from meshing.loaded.strips.records import (
    BACKWARD,
    NO_FLANKS,
    OUT_OF_STRIPS,
    OVERLOADED,
    SOLVED,
    UNBALANCED,
    UNSETTLED,
    Members,
    Scratch,
)
from meshing.loaded.strips.strip import finish, locate, orient, press, refit

SETTLED = 4e-3  # change of any strip's load, over the largest
MOST_STEPS, MOST_REFITS = 60, 8
LEAST_LOAD = 1e-3  # of the largest: an idle strip is as wide as if it carried this
WITHIN_REACH = 0.15  # of the approach: a strip that may be nearer than this is solved for
FIRST_REACH = 1.6  # times the approach on springs, which a point contact exceeds
IDLE_LOAD = 1e-12  # in place of `LEAST_LOAD` in the answer, where widths must be the loads' own
NARROWING_STEPS = 12

# A Hertz ellipse with semi-axes a and b carries q = (3 P / 4 a) (1 - x²/a²) per mm of its length,
# on a half-width b (1 - x²/a²)^½. Weighted by q, the mean load is 3 P / (5 a) and the mean
# half-width 9 pi b / 32. So b / a is this factor times mean half-width times mean load, over P.
ASPECT_FACTOR = 32 / (9 * math.pi) * 5 / 3


@entry_kernel
def settle(
    meshes: Record,
    problems: Record,
    members: Members,
    states: Record,
    strips: Record,
    work: Scratch,
) -> int:
    """Solve a PROBLEM, and give the outcome. Only if that is SOLVED do the STATE and the first
    strips hold an answer."""
    mesh, problem, state = meshes[0], problems[0], states[0]
    state.count = lay(mesh, problem, strips)
    if not state.count:
        return NO_FLANKS
    _guess_on_springs(mesh, problem, members, state, strips[: state.count], work)
    for _ in range(problem.most_passes):
        grid = strips[: state.count]
        rows = work.rows[0, : _candidates(mesh, problem, members, state, grid, work)]
        if not _can_drive(grid, rows):
            return BACKWARD
        outcome, wanted = _solve_grid(mesh, problem, members, state, grid, rows, work)
        if outcome == SOLVED:
            spare = strips[state.count].valley
            state.rigid_turn = first_touch(mesh, problem.angle, problem.sense, grid, spare)
            _widen(mesh, problem, grid, rows, IDLE_LOAD)
            state.count = _gather_loaded(mesh, problem, grid, rows)
        if outcome != UNSETTLED:
            return outcome
        if wanted >= len(strips):
            return OUT_OF_STRIPS
        if wanted > state.count:
            split(mesh, problem.angle, problem.sense, strips[:wanted], state.count)
            state.count = wanted
    return UNSETTLED


@kernel
def _guess_on_springs(
    mesh: Record, problem: Record, members: Members, state: Record, strips: Record, work: Scratch
) -> None:
    top = nearest(strips).valley
    bend_shafts(strips, members, work.bending)
    state.approach = sink(strips, problem.torque / (top.arm * mesh.ratio), problem.modulus)
    state.turn = top.turn - FIRST_REACH * state.approach / top.arm


@kernel
def _solve_grid(
    mesh: Record,
    problem: Record,
    members: Members,
    state: Record,
    grid: Record,
    rows: Array,
    work: Scratch,
) -> tuple[int, int]:
    """Find widths and forces in turn on the candidates `rows`. Gives the outcome, and the number of
    strips wanted. UNSETTLED asks for another pass, with other candidates or finer strips."""
    for step in range(MOST_STEPS):
        _widen(mesh, problem, grid, rows, LEAST_LOAD)
        if 0 < step <= MOST_REFITS:  # later fits could keep the widths from ever settling
            for row in rows:
                refit(mesh, pair_angle(mesh, problem.angle, problem.sense, grid[row]), grid[row])
        if step == 0:
            couple_bodies(grid, rows, members, work)
        couple_surfaces(grid, rows, members, work)
        change = _share_load(problem, members, state, grid, rows, work)
        if math.isnan(change):
            return UNBALANCED, len(grid)
        if not state.approach < 2 * problem.largest_approach:
            return OVERLOADED, len(grid)
        if _missed(state, members, grid, work):
            break
        if step == 0 or change < SETTLED:  # a grid that is plainly too coarse is left at once
            wanted = plan_splits(grid, problem.loaded_strips, state.approach)
            if wanted > len(grid):
                return UNSETTLED, wanted
            if step > 0:
                return SOLVED, wanted
    return UNSETTLED, len(grid)


@kernel
def _least_separation(state: Record, members: Members, strip: Record, work: Scratch) -> float:
    """The separation at the latest turn, if the teeth did not yield here."""
    if strip.valley.turn == -math.inf:
        return math.inf
    gap = (state.turn - strip.valley.turn) * strip.valley.arm
    return float(gap + shaft_retreat(strip, members, work.bending))


@kernel
def _candidates(
    mesh: Record, problem: Record, members: Members, state: Record, strips: Record, work: Scratch
) -> int:
    """List the strips that may carry, make them ready for it, and give their number."""
    rows, count, top, total = work.rows[0], 0, nearest(strips), 0.0
    for i in range(len(strips)):
        total += strips[i].force
    if not total > 0:
        top.force = problem.torque / (top.valley.arm * mesh.ratio)
    for i in range(len(strips)):
        strip = strips[i]
        near = _least_separation(state, members, strip, work) < WITHIN_REACH * state.approach
        strip.candidate = near or strip.force > 0
        if strip.candidate:
            rows[count], count = i, count + 1
            if not strip.located:
                locate(mesh, pair_angle(mesh, problem.angle, problem.sense, strip), strip)
            orient(strip, course(strips, i))
    return count


@kernel
def _can_drive(strips: Record, rows: Array) -> bool:
    """Whether a force on any candidate would turn both members the right way."""
    driving = True
    for row in rows:
        driving &= min(strips[row].arms[0], strips[row].arms[1]) > 0
    return driving


@kernel
def _missed(state: Record, members: Members, strips: Record, work: Scratch) -> bool:
    """Whether the teeth may now overlap in a strip that was left out."""
    missed = False
    for i in range(len(strips)):
        if not strips[i].candidate:
            strips[i].separation = _least_separation(state, members, strips[i], work)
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
    and mean width.

    The narrowing f is found by Newton's method on ln f. The aspect k grows as the root of f, and
    d ln f / d ln k is near f - 1. Each call starts afresh, so equal loads give equal widths.
    """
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
            strip.reduced_load = 2 * narrowing * max(load, least) / (math.pi * modulus)
            press(strip)
            force, loads = force + strip.force, loads + strip.force * load
            widths += strip.force * strip.half_width
        if force == 0:
            break
        aspect = ASPECT_FACTOR * widths * loads / force**3 / (1 + mirrored / heaviest)
        ratio = _narrowing(aspect) / narrowing
        if abs(ratio - 1) < SETTLED / 4 and strips[rows[0]].aspect > 0:
            break
        narrowing *= ratio ** (2 / (3 - narrowing * ratio))


@kernel
def _widen(mesh: Record, problem: Record, strips: Record, rows: Array, least_share: float) -> None:
    """Give each candidate the width that its load asks for."""
    least, start = 0.0, 0
    for row in rows:
        least = max(least, least_share * strips[row].force / strips[row].length)
    while start < len(rows):
        end = pair_end(strips, rows, start)
        _press_patch(mesh, strips, rows[start:end], least, problem.modulus)
        start = end


@kernel
def _share_load(
    problem: Record, members: Members, state: Record, strips: Record, rows: Array, work: Scratch
) -> float:
    """Balance the torque on the present widths. Gives the change of load, or NaN."""
    vectors, top = work.vectors, nearest(strips).valley.turn
    for i in range(len(rows)):
        strip = strips[rows[i]]
        vectors[GAPS, i] = strip.arms[1] * (top - strip.valley.turn + strip.gap / strip.valley.arm)
        vectors[PINION_ARMS, i], vectors[GEAR_ARMS, i] = strip.arms[0], strip.arms[1]
        vectors[FORCES, i] = strip.force
    wind_up = balance(work, len(rows), problem.torque)
    if math.isnan(wind_up):
        return math.nan
    change = largest = 0.0
    for i in range(len(rows)):
        strip, force = strips[rows[i]], vectors[FORCES, i]
        change = max(change, abs(force - strip.force) / strip.length)
        largest = max(largest, force / strip.length)
        strip.force, strip.separation = force, vectors[SEPARATIONS, i]
    bend_shafts(strips, members, work.bending)
    state.turn, state.approach = top - wind_up, 0.0
    for row in rows:
        if strips[row].force > 0:
            state.approach = max(
                state.approach, -_least_separation(state, members, strips[row], work)
            )
    return change / largest


@kernel
def _gather_loaded(mesh: Record, problem: Record, strips: Record, rows: Array) -> int:
    """Move the loaded strips to the front, with their pressures, in the fixed frame.

    Gives their number.
    """
    count, end, end_load, turn = 0, 0, 0.0, problem.to_fixed
    for i in range(len(rows)):
        if i == end:
            end, force, widest = pair_end(strips, rows, i), 0.0, 0.0
            for row in rows[i:end]:
                force, widest = force + strips[row].force, max(widest, strips[row].half_width)
            # The pair's whole force, as a half ellipse up the profile, peaks at this load per mm.
            end_load = 2 / math.pi * force / widest
        strip = strips[rows[i]]
        if strip.force > 0:
            finish(mesh, strip, problem.modulus, end_load)
            for vector in (strip.point, strip.normal, strip.along, strip.across):
                x, y, z = vector[0], vector[1], vector[2]
                for k in range(3):
                    vector[k] = turn[k, 0] * x + turn[k, 1] * y + turn[k, 2] * z
            if count != rows[i]:
                strips[count] = strip
            count += 1
    return count
