"""Where two flanks lie within the marking thickness of each other (Chao 2010, section 4.4).

These kernels measure the gap itself, not its curvature, and stop at the limits of both flanks.
They read the curve that `run_cycles` left in the mesh.
"""

import math

from hobbing.numerics.points import Array
from meshing.kernels.climb import Touch
from meshing.kernels.compiled import entry_kernel, kernel
from meshing.kernels.cycle import line_end
from meshing.kernels.gap import bend_creases, least_margin, mate_after, probe, probe_point
from meshing.kernels.jets import Jet
from meshing.kernels.path import pair_touch
from meshing.kernels.records import (
    ANY_EDGE,
    LINE,
    Mesh,
    Position,
    Positions,
    Rows,
    constants,
)
from meshing.kernels.steps import GEAR_EDGES
from meshing.kernels.surfaces import surface

PASSES = 3  # the last traces a contour, and those before it find its centre
CENTERING_RAYS = 16
SHORTEST_TRIAL = 0.02  # steps
ROUGH, FINE = 2e-3, 1e-4  # the last correction of a ray's end, in steps
MOST_SECANTS, MOST_TRIALS = 8, 40
NEXT_ANGLE, LONG_STRIDE = constants([1, 16])
NEARLY_MARKED = 0.02  # modules of separation

Point = tuple[Jet, Jet, float]  # radius, polar angle and section


@entry_kernel
def pair_errors(meshes: Rows, angles: Array, errors: Array) -> None:
    """The reference pair's error at each angle; -inf where its teeth do not overlap."""
    mesh: Mesh = meshes[0]
    for index in range(len(angles)):
        errors[index] = pair_touch(mesh, angles[index]).error


@kernel
def _excess(mesh: Mesh, at: Position, marking: float, u: float, z: float) -> tuple[float, float]:
    """How far a point is past the marked gap, and past an edge in modules.

    Both are negative where it is marked. Taking the gap's root makes both nearly linear on a ray.
    """
    mesh.probed.mate_u = at.mate_u
    gap = (at.error - probe(mesh, at.angle, u, z).value) * mesh.probed.local_arm
    past_edge = -least_margin(mesh, ANY_EDGE, 0.0, 0.0) / mesh.module - 1e-5
    return -1.0 if gap < 0 else math.sqrt(gap / marking) - 1, past_edge


@kernel
def _crossing(before: float, was: float, now: float, value: float) -> float:
    """Where a secant rises through zero; if it does not rise, infinity on the side to look."""
    slope = (value - was) / (now - before)
    if slope > 0:
        return now - value / slope
    return math.inf if value < 0 else -math.inf


@kernel
def _ray_end(
    mesh: Mesh,
    at: Position,
    marking: float,
    ray: tuple[float, float, float, float],
    at_start: tuple[float, float],
    trial: float,
    accuracy: float,
) -> tuple[float, float]:
    """How many steps (du, dz) from (u, z) the marked region ends, on the ray (u, z, du, dz); and
    how many the latest probe was. The first is at `trial`.

    By secants on each `_excess`, or by halving the bracket where they leave it or are slow.
    """
    u, z, du, dz = ray
    inside, outside, before, was = 0.0, math.inf, 0.0, at_start
    for count in range(MOST_TRIALS):
        gap, edge = _excess(mesh, at, marking, u + trial * du, z + trial * dz)
        if gap <= 0 and edge < 0:
            inside = trial
        else:
            outside = trial
        end = min(_crossing(before, was[0], trial, gap), _crossing(before, was[1], trial, edge))
        if abs(end - trial) < accuracy and abs(max(gap, edge)) < 10 * accuracy:
            return min(max(end, inside), outside), trial
        if outside - inside < accuracy / 4:
            break
        before, was = trial, (gap, edge)
        trusted = count < MOST_SECANTS and inside < end < min(outside, 2 * trial)
        trial = end if trusted else min(2 * trial, (inside + outside) / 2)
    return inside, math.inf


@entry_kernel
def trace_contours(
    meshes: Rows, positions: Positions, marking: float, ends: Array, contours: Array, lines: Array
) -> None:
    """Fill `contours` (positions, rays, 4) and, on a line, its two ends (positions, 2, 4).

    Each point is the pinion's (u, z) and the gear's. Rays are spread evenly over the expected
    shape, from a centre that is first moved off any edge. `ends` (passes, rays, 2) begin as ones,
    and hold each ray's length at the two latest positions, from which the next is foreseen.
    """
    mesh: Mesh = meshes[0]
    bend_creases(mesh, 0.0)
    for index in range(len(positions)):
        at = positions[index]
        u, z, mesh.probed.mate_u = at.u, at.z, at.mate_u
        across = math.sqrt(
            2 * marking / abs(probe(mesh, at.angle, u, z).by_uu * mesh.probed.local_arm)
        )
        along = min(mesh.pinion.half_face, mesh.pinion.u_half / abs(at.band_slope))
        if at.band_curvature > 0:
            along = min(along, math.sqrt(2 * marking / at.band_curvature))
        for each in range(PASSES):
            last = each == PASSES - 1
            rays, accuracy = (contours.shape[1], FINE) if last else (CENTERING_RAYS, ROUGH)
            at_centre = _excess(mesh, at, marking, u, z)
            sum_u, sum_z, low, high = 0.0, 0.0, z, z
            for ray in range(rays):
                dz = along * math.cos(2 * math.pi * ray / rays)
                du = across * math.sin(2 * math.pi * ray / rays) + at.band_slope * dz
                before, older = ends[each, ray, 0], ends[each, ray, 1]
                trial = max(before + min(before - older, before / 4), before / 2, SHORTEST_TRIAL)
                steps, probed = _ray_end(
                    mesh, at, marking, (u, z, du, dz), at_centre, trial, accuracy
                )
                ends[each, ray, 0], ends[each, ray, 1] = steps, before if index else steps
                end_u, end_z = u + steps * du, z + steps * dz
                sum_u, sum_z, low, high = (
                    sum_u + end_u,
                    sum_z + end_z,
                    min(low, end_z),
                    max(high, end_z),
                )
                if last:
                    past = steps - probed
                    if not abs(past) < FINE:
                        past = 0.0
                        probe(mesh, at.angle, end_u, end_z)
                    _write_point(mesh, end_u, end_z, past * du, past * dz, contours[index, ray])
            u, z, along = sum_u / rays, sum_z / rays, max((high - low) / 2, 1e-3 * along)
        if at.edges == LINE:
            for end in range(2):
                touch = Touch(at.error, at.u, at.z, at.mate_u, LINE)
                touch = line_end(mesh, at.angle, touch, 2.0 * end - 1)
                probe(mesh, at.angle, touch.u, touch.z)
                _write_point(mesh, touch.u, touch.z, 0.0, 0.0, lines[index, end])
    bend_creases(mesh, 1.0)


@kernel
def _write_point(mesh: Mesh, u: float, z: float, du: float, dz: float, out: Array) -> None:
    """A point that lies the short step (du, dz) past the latest probe, and the gear's."""
    out[0], out[1] = u, z
    out[2], out[3] = mate_after(mesh, du, dz)


@kernel
def _separation(mesh: Mesh, angle: float, error: float, point: Point) -> tuple[float, bool]:
    """Distance from a point to the mate's flank; or to its edge, and True, if it lies beyond."""
    radius, polar, z = point
    gap = (error - probe_point(mesh, angle, radius, polar, z).value) * mesh.probed.local_arm
    beyond = -least_margin(mesh, GEAR_EDGES, 0.0, 0.0) - 1e-6 * mesh.module
    return math.sqrt(max(gap, 0.0) ** 2 + max(beyond, 0.0) ** 2), beyond > 0


@kernel
def _downhill(
    mesh: Mesh, angles: Array, errors: Array, point: Point, best: int, stride: int
) -> tuple[float, int, bool]:
    """A point's least separation, its angle's index, and whether it lies beyond the mate there."""
    (value, beyond), refused = _separation(mesh, angles[best], errors[best], point), False
    while stride != 0:
        trial, tried, outside = min(max(best + stride, 0), len(angles) - 1), value, beyond
        if trial != best:
            tried, outside = _separation(mesh, angles[trial], errors[trial], point)
        if tried < value:
            best, value, beyond, refused = trial, tried, outside, True
        elif refused:
            stride, refused = int(stride / 2), False
        else:
            stride, refused = -stride, True
    return value, best, beyond


@entry_kernel
def sweep_separation(
    meshes: Rows, angles: Array, errors: Array, u: Array, z: Array, least: Array
) -> None:
    """The least separation (sections, profile) that each grid point has at any of the angles.

    A point approaches the mate and leaves it again, so the search walks downhill in shrinking
    strides. On the mate's flank the best angle moves evenly from point to point, and is foreseen.
    Beyond its edges there may be several dips, so longer strides start from the neighbour's angle.
    """
    mesh: Mesh = meshes[0]
    count = len(angles)
    mesh.probed.mate_u = mesh.gear.u_middle
    for row in range(u.shape[0]):
        best, drift, beyond = count // 2, 0, True
        for column in range(u.shape[1]):
            radius, polar = surface(mesh.pinion, mesh.probed.basis, u[row, column], z[row])
            point, neighbour = (radius, polar, z[row]), best
            if not beyond:
                foreseen = min(max(neighbour + drift, 0), count - 1)
                value, best, beyond = _downhill(mesh, angles, errors, point, foreseen, NEXT_ANGLE)
            if beyond:
                stride = 4 if column else count // 4
                value, best, beyond = _downhill(mesh, angles, errors, point, neighbour, stride)
            if best in (0, count - 1):  # a rise may part an end of the angles from a lower dip
                looks = 12 if value < NEARLY_MARKED * mesh.module else 2
                for start in range(0, count, max((count - 1) // looks, 1)):
                    if _separation(mesh, angles[start], errors[start], point)[0] < value:
                        value, best, beyond = _downhill(
                            mesh, angles, errors, point, start, LONG_STRIDE
                        )
                        neighbour = best
            least[row, column], drift = value, best - neighbour if column else 0
