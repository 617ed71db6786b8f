"""Where two flanks lie within the marking thickness of each other (Chao 2010, section 4.4).

These kernels measure the gap itself, not its curvature, and stop at the limits of both flanks.
They read the curve that `run_cycles` left in the mesh.
"""

import math

from meshing.rigid.compiled import entry_kernel, kernel
from meshing.rigid.cycle import line_end
from meshing.rigid.gap import least_margin, probe
from meshing.rigid.path import node
from meshing.rigid.records import ANY_EDGE, LINE, Record
from meshing.rigid.touch import GEAR_EDGES, Touch, first_touch

CENTERING_RAYS = 16


@entry_kernel
def pair_errors(meshes: Record, angles: Record, errors: Record) -> None:
    """The reference pair's error at each angle; -inf where its teeth do not overlap."""
    mesh = meshes[0]
    for index in range(len(angles)):
        place = math.floor((angles[index] - mesh.origin) / mesh.step + 0.5)
        near = node(mesh, min(max(place, mesh.first), mesh.last))
        errors[index] = first_touch(mesh, angles[index], near).error


@kernel
def _ray_end(
    mesh: Record,
    at: Record,
    marking: float,
    u: float,
    z: float,
    du: float,
    dz: float,
    halvings: int,
) -> float:
    """How many steps (du, dz) from (u, z) the marked region ends."""
    inside, outside, trial = 0.0, math.inf, 1.0
    for _ in range(halvings):
        mesh.mate_u = at.mate_u
        gap = (at.error - probe(mesh, at.angle, u + trial * du, z + trial * dz)[0]) * mesh.local_arm
        if gap <= marking and least_margin(mesh, ANY_EDGE, 0.0, 0.0) > -1e-5 * mesh.module:
            inside = trial
        else:
            outside = trial
        trial = min(2 * trial, (inside + outside) / 2)
    return inside


@entry_kernel
def trace_contours(
    meshes: Record, positions: Record, marking: float, contours: Record, lines: Record
) -> None:
    """Fill `contours` (positions, rays, 4) and, on a line, its two ends (positions, 2, 4).

    Each point is the pinion's (u, z) and the gear's. Rays are spread evenly over the expected
    shape, from a centre that is first moved off any edge.
    """
    mesh = meshes[0]
    for index in range(len(positions)):
        at = positions[index]
        u, z, mesh.mate_u = at.u, at.z, at.mate_u
        across = math.sqrt(2 * marking / abs(probe(mesh, at.angle, u, z)[3] * mesh.local_arm))
        along = min(mesh.pinion.half_face, mesh.pinion.u_half / abs(at.band_slope))
        if at.band_curvature > 0:
            along = min(along, math.sqrt(2 * marking / at.band_curvature))
        for rays, halvings in ((CENTERING_RAYS, 10), (CENTERING_RAYS, 10), (contours.shape[1], 15)):
            sum_u, sum_z, low, high = 0.0, 0.0, z, z
            for ray in range(rays):
                dz = along * math.cos(2 * math.pi * ray / rays)
                du = across * math.sin(2 * math.pi * ray / rays) + at.band_slope * dz
                steps = _ray_end(mesh, at, marking, u, z, du, dz, halvings)
                end_u, end_z = u + steps * du, z + steps * dz
                sum_u, sum_z, low, high = (
                    sum_u + end_u,
                    sum_z + end_z,
                    min(low, end_z),
                    max(high, end_z),
                )
                _write_point(mesh, at, end_u, end_z, contours[index, ray])
            u, z, along = sum_u / rays, sum_z / rays, max((high - low) / 2, 1e-3 * along)
        if at.edges == LINE:
            for end in range(2):
                touch = Touch(at.error, at.u, at.z, at.mate_u, LINE)
                touch = line_end(mesh, at.angle, touch, 2.0 * end - 1)
                _write_point(mesh, at, touch.u, touch.z, lines[index, end])


@kernel
def _write_point(mesh: Record, at: Record, u: float, z: float, out: Record) -> None:
    probe(mesh, at.angle, u, z)
    out[0], out[1], out[2], out[3] = u, z, mesh.mate_u, mesh.mate_z


@kernel
def _separation(mesh: Record, angle: float, error: float, u: float, z: float) -> float:
    """Distance from a point to the mate's flank, or to its edge where the point lies beyond it."""
    gap = (error - probe(mesh, angle, u, z)[0]) * mesh.local_arm
    beyond = -least_margin(mesh, GEAR_EDGES, 0.0, 0.0) - 1e-6 * mesh.module
    return math.hypot(max(gap, 0.0), max(beyond, 0.0))


@entry_kernel
def sweep_separation(
    meshes: Record, angles: Record, errors: Record, u: Record, z: Record, least: Record
) -> None:
    """The least separation (sections, profile) that each grid point has at any of the angles.

    A point approaches the mate and leaves it again, so the search walks downhill from the best
    angle of its neighbour, in shrinking strides.
    """
    mesh, count = meshes[0], len(angles)
    mesh.mate_u = mesh.gear.u_middle
    for row in range(u.shape[0]):
        best = count // 2
        for column in range(u.shape[1]):
            value = _separation(mesh, angles[best], errors[best], u[row, column], z[row])
            stride, refused = count // 4 if column == 0 else 4, 0
            while stride != 0:
                trial = min(max(best + stride, 0), count - 1)
                tried = _separation(mesh, angles[trial], errors[trial], u[row, column], z[row])
                if tried < value:
                    best, value, refused = trial, tried, 1
                elif refused == 0:
                    stride, refused = -stride, 1
                else:
                    stride, refused = int(stride / 2), 0
            least[row, column] = value
