"""From any point of the pinion's flank to the nearest local maximum of the turn.

Sequential quadratic programming within a trust region (Nocedal and Wright 2006, chapters 4 and 18).
Each pass probes the point in hand, and then does one of four things:

1. The last step fell, although its model rose: go back, and halve the region.
2. No overlap of the flanks is within the region: step toward the mate, or give up.
3. The model's peak is here: that is the touch.
4. Otherwise step to that peak, and fit the region to how the steps are going.
"""

import math
from typing import NamedTuple

from meshing.kernels.compiled import kernel
from meshing.kernels.finish import at_foot
from meshing.kernels.gap import bend_creases, least_margin, mate_after, probe, share_to_crease
from meshing.kernels.jets import shifted
from meshing.kernels.records import ANY_EDGE, LINE, STARTS, Mesh
from meshing.kernels.steps import (
    ON_EDGE,
    Reach,
    holding_edges,
    step_inside,
    step_to_overlap,
    step_to_peak,
    valley_rise,
)

# In modules.
SETTLED = 1e-6  # a step this short ends the search; what it leaves is of the order of its square
NOISE = 1e-8  # of the gap
LEVEL = 1e-10  # a rise of the turn that is not worth a step

QUICK_STEPS, SURE_STEPS = 40, 400
RETURNS = 12  # steps back onto the flanks, after one that left them along a curved limit
MISSES = 4  # steps with no overlap in reach, before there is taken to be none
STALLS = 24  # likewise, steps that come no nearer to any overlap
FULL_STEPS = 3  # in a row to the rim of the trust region, before that is doubled


class Touch(NamedTuple):
    """`error` is how far ahead of ideal gearing this pair pushes the gear: -inf if it cannot."""

    error: float
    u: float
    z: float
    mate_u: float
    edges: int


class Region(NamedTuple):
    """The trust region, and what the steps so far tell of its size."""

    reach: Reach
    full_steps: int  # in a row to its rim
    last_dz: float  # of the last step that ran along the face


class Inmost(NamedTuple):
    """The probe that lay least `outside` the flanks' limits, and the `stalls` since."""

    outside: float
    u: float
    z: float
    stalls: int


@kernel
def climb(mesh: Mesh, angle: float, u: float, z: float, reach: Reach) -> Touch:
    """The touch nearest to (u, z). `reach` is that of the first step within the overlap."""
    module, whole = mesh.module, Reach(4 * mesh.pinion.u_half, 4 * mesh.pinion.half_face)
    widest = Reach(whole.u, max(reach.z, mesh.pinion.half_face / mesh.starts))
    region, inmost, misses = Region(reach, 0, 0.0), Inmost(math.inf, u, z, 0), 0
    du, dz, promised = 0.0, 0.0, -math.inf  # the last step, and the least turn that it may lead to
    checked = not mesh.conforming
    for _ in range(QUICK_STEPS):
        turn = probe(mesh, angle, u, z)
        if turn.value < promised:  # 1
            u, z, region, promised = u - du, z - dz, _halved(region, du, dz), -math.inf
            continue
        outside = -least_margin(mesh, ANY_EDGE, 0.0, 0.0)
        inmost = _nearer(inmost, outside, u, z, module)
        du, dz = step_to_peak(mesh, turn, region.reach)
        rise, length, promised = (
            shifted(turn, du, dz).value - turn.value,
            abs(du) + abs(dz),
            -math.inf,
        )
        if math.isnan(du):  # 2
            du, dz = step_to_overlap(mesh, turn, whole)
            misses += 1
        elif length < SETTLED * module:  # 3
            tilt, bow = valley_rise(mesh, turn)
            if checked or not tilt < 1 <= tilt + bow:
                edges = holding_edges(mesh, turn, du, dz)
                if mesh.finished and _ends_line(mesh, angle, u + du, z + dz):
                    edges = LINE
                return Touch(turn.value + rise, u + du, z + dz, mesh.probed.mate_u, edges)
            checked = True  # near a base circle, only a probe on the spot tells a straight line
        else:  # 4
            if mesh.finished:
                share = share_to_crease(mesh, du, dz)
                du, dz = share * du, share * dz
            # From well outside the limits, the way back onto the flanks may rightly lead down.
            if outside < (length / 100 if rise >= 0 else ON_EDGE * module):
                promised = turn.value - NOISE * module / mesh.arm
            region = _resized(region, du, dz, widest)
        if math.isnan(du) or misses > MISSES or inmost.stalls > STALLS:
            return Touch(-math.inf, u, z, mesh.probed.mate_u, 0)
        if abs(dz) > abs(du) / 4:
            region = Region(region.reach, region.full_steps, dz)
        mesh.probed.mate_u = mate_after(mesh, du, dz)[0]
        u, z = u + du, z + dz
    return _creep(mesh, angle, inmost.u, inmost.z, whole)


@kernel
def _halved(region: Region, du: float, dz: float) -> Region:
    """Half as large as a step that fell."""
    half = max(abs(du), abs(dz)) / 2
    return Region(Reach(half, min(region.reach.z, half)), 0, region.last_dz)


@kernel
def _resized(region: Region, du: float, dz: float, widest: Reach) -> Region:
    """Halved when a step turns back, and doubled when steps keep running into its rim."""
    reach, full_steps, last_dz = region
    if dz * last_dz < 0:  # the model overshoots: at a kink of a limit, or between two ends
        return Region(Reach(reach.u, min(reach.z, max(abs(dz), abs(last_dz)) / 2)), 0, last_dz)
    full_steps = full_steps + 1 if abs(du) > 0.99 * reach.u or abs(dz) > 0.99 * reach.z else 0
    if full_steps >= FULL_STEPS:
        reach = Reach(min(2 * reach.u, widest.u), min(2 * reach.z, widest.z))
    return Region(reach, full_steps, last_dz)


@kernel
def _nearer(inmost: Inmost, outside: float, u: float, z: float, module: float) -> Inmost:
    """A probe stalls unless it halves the way to the overlap. On few teeth a flank curves away
    before it reaches the mate's tip circle, although each of its tangents promises to. Newton's
    method then never gets nearer."""
    if outside < inmost.outside / 2:
        return Inmost(max(outside, 0.0), u, z, 0)
    if inmost.outside > SETTLED * module:
        return Inmost(inmost.outside, inmost.u, inmost.z, inmost.stalls + 1)
    return inmost


@kernel
def _ends_line(mesh: Mesh, angle: float, u: float, z: float) -> bool:
    """Whether a touch at the latest probe lies where a relief cuts a line of contact short."""
    if not (at_foot(mesh.pinion.finish) or at_foot(mesh.gear.finish)):
        return False
    bend_creases(mesh, 0.0)
    edges = holding_edges(mesh, probe(mesh, angle, u, z), 0.0, 0.0)
    bend_creases(mesh, 1.0)
    return bool(edges == LINE)


@kernel
def _creep(mesh: Mesh, angle: float, u: float, z: float, whole: Reach) -> Touch:
    """Slower than `climb`, but it cannot go round in circles, as that may on a level or a
    crooked edge: a step counts only once it is back on both flanks, and has risen."""
    module, best, best_u, best_z = mesh.module, -math.inf, u, z
    reach = length = whole.z / 4 / STARTS
    for _ in range(SURE_STEPS):
        for _ in range(RETURNS):
            turn = probe(mesh, angle, u, z)
            inside = least_margin(mesh, ANY_EDGE, 0.0, 0.0) >= -ON_EDGE * module
            du, dz = step_inside(mesh, whole)
            if inside or math.isnan(du):
                break
            u, z = u + du, z + dz
        if inside and turn.value > best + LEVEL * module / mesh.arm:
            best, best_u, best_z, reach = turn.value, u, z, max(reach, 1.5 * length)
        elif best == -math.inf:
            return Touch(best, u, z, mesh.probed.mate_u, 0)
        else:
            u, z, reach = best_u, best_z, length / 2
            turn = probe(mesh, angle, u, z)
        du, dz = step_to_peak(mesh, turn, Reach(reach, reach))
        du, dz = (0.0, 0.0) if math.isnan(du) else (du, dz)
        length = max(abs(du), abs(dz))
        if length < SETTLED * module:
            return Touch(best, u, z, mesh.probed.mate_u, holding_edges(mesh, turn, du, dz))
        share = share_to_crease(mesh, du, dz)
        du, dz = share * du, share * dz
        u, z = u + du, z + dz
    mesh.search.failed = True
    return Touch(-math.inf, mesh.pinion.u_middle, 0.0, mesh.gear.u_middle, 0)
