"""What marking compound would show: contact ellipses two ways, and the pattern on each flank."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from hobbing.numerics.points import Array, Points
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.kernels import packing
from meshing.kernels.faces import working_points, working_span
from meshing.kernels.records import TIE, Record
from meshing.kernels.separation import PASSES, sweep_separation, trace_contours
from meshing.rigid.curves import ErrorCurves, errors_at
from meshing.rigid.solver import Solver

RAYS = 48
PATTERN_ANGLES = 385
PATTERN_PROFILE = np.linspace(0, 1, 41)
RECUT_COLUMNS = 32


@dataclass(frozen=True, eq=False)
class Ellipses:
    """Semi-axes (n,) from the principal relative curvatures, and the major axis's direction (n, 3)
    in the pinion's frame. NaN unless the flanks are tangent at a point."""

    semi_major: Array
    semi_minor: Array
    major_axis: Array


@dataclass(frozen=True, eq=False)
class Contours:
    """Where the true gap equals the marking thickness, or a flank ends before it does.

    `outlines` (n, rays, 3) lie on the pinion and on the gear. So do the ends (n, 2, 3) of `lines`,
    which are NaN but in line contact. The semi-axes (n,) are those of the ellipse that has the
    outline's second moments of area.
    """

    outlines: tuple[Array, Array]
    lines: tuple[Array, Array]
    semi_major: Array
    semi_minor: Array


@np.errstate(invalid="ignore", divide="ignore")
def curvature_ellipses(solver: Solver, positions: Record) -> Ellipses:
    tangent = (positions["edges"] == 0) & (positions["least_curvature"] > 0)
    least = np.where(tangent, positions["least_curvature"], np.nan)
    greatest = np.where(tangent, positions["greatest_curvature"], np.nan)
    on_pinion = partial(working_points, solver.pair.pinion, solver.side)
    step = 1e-4 * solver.pair.pinion.gear.module

    def slope(du: Array | float, dz: float) -> Array:
        u, z = positions["u"], positions["z"]
        ahead, behind = (on_pinion(u + s * du, z + s * dz).position for s in (step, -step))
        return (ahead - behind) / (2 * step)

    # The profile and the gap's valley are conjugate directions, which fixes the principal ones.
    across, along = slope(1.0, 0.0), slope(positions["band_slope"], 1.0)
    across_curvature = least * greatest * (np.cross(across, along) ** 2).sum(axis=1)
    across_curvature /= positions["band_curvature"]
    share = least * (across * along).sum(axis=1)
    share /= across_curvature - least * (across * across).sum(axis=1)
    axis = along + share[:, None] * across
    depth = 2 * solver.marking_thickness
    unit = axis / np.linalg.norm(axis, axis=1, keepdims=True)
    return Ellipses(np.sqrt(depth / least), np.sqrt(depth / greatest), unit)


def separation_contours(solver: Solver, positions: Record, centers: Points) -> Contours:
    """`centers` are the points of contact on the pinion."""
    outlines, lines = np.empty((len(positions), RAYS, 4)), np.full((len(positions), 2, 4), np.nan)
    ends = np.ones((PASSES, RAYS, 2))
    trace_contours(solver.meshes, positions, float(solver.marking_thickness), ends, outlines, lines)

    def on_flanks(parameters: Array) -> tuple[Array, Array]:
        u, z, mate_u, mate_z = np.moveaxis(parameters, -1, 0)
        on_gear = working_points(solver.pair.gear, solver.side, mate_u, mate_z)
        return working_points(solver.pair.pinion, solver.side, u, z).position, on_gear.position

    traced = on_flanks(outlines)
    return Contours(traced, on_flanks(lines), *_semi_axes(traced[0], centers.normal))


@np.errstate(invalid="ignore", divide="ignore")
def _semi_axes(outlines: Array, normals: Array) -> tuple[Array, Array]:
    """From a fan of triangles in the tangent plane."""
    a = outlines - outlines.mean(axis=1, keepdims=True)
    a -= (a @ normals[:, :, None]) * normals[:, None]
    b = np.roll(a, -1, axis=1)
    areas = np.einsum("nri,ni->nr", np.cross(a, b), normals)
    weights = np.nan_to_num(areas / areas.sum(axis=1, keepdims=True), posinf=0, neginf=0)
    middle = np.einsum("nr,nri->ni", weights, a + b) / 3
    second = sum((weights[..., None] * v).swapaxes(1, 2) @ v for v in (a, b, a + b)) / 12
    moments = np.linalg.eigvalsh(second - middle[:, :, None] * middle[:, None, :])
    inscribed = (2 + np.cos(2 * np.pi / RAYS)) / 3  # a polygon's moments over its circle's
    _, minor, major = 2 * np.sqrt(np.maximum(moments, 0) / inscribed).T
    return major, minor


def pattern_grid(tooth: Tooth, side: Side) -> Points:
    """The points (sections, profile) at which patterns are given: up a flank from its form line,
    or from the foot of any recut face."""
    return working_points(tooth, side, _grid_parameters(tooth, side), tooth.survey.z[:, None])


def _grid_parameters(tooth: Tooth, side: Side) -> Array:
    """A column lies on the form line, since a crease there leaves a thin mark."""
    on_flank = tooth.survey.flank_parameter(side, PATTERN_PROFILE)
    lowest, form = working_span(tooth, side, tooth.survey)[0], on_flank[:, 0]
    columns = RECUT_COLUMNS if (lowest < form).any() else 0
    return np.hstack([np.linspace(lowest, form, columns, endpoint=False, axis=1), on_flank])


def marking_cycle(solver: Solver, curves: ErrorCurves, path_angles: Array) -> tuple[Array, Array]:
    """The pinion's angles and the pair's errors, over its path and wherever else it carries."""
    tie = TIE * solver.pair.pinion.gear.module / solver.meshes["arm"][0]
    carrying = curves.angle[np.isfinite(curves.error) & (curves.error >= curves.envelope - tie)]
    marked = np.concatenate([carrying, path_angles])
    angles = np.linspace(marked.min(), marked.max(), PATTERN_ANGLES)
    errors = errors_at(solver.meshes[:1], angles)
    return angles[np.isfinite(errors)], errors[np.isfinite(errors)]


def patterns(solver: Solver, angles: Array, errors: Array) -> tuple[Array, Array]:
    """The least separation that each `pattern_grid` point of the pinion, and of the gear, comes to
    in a `marking_cycle`. It works in meshes of its own, so another thread may use the solver's."""
    pair, mesh = solver.pair, packing.bare_mesh(solver.pair.pinion, solver.pair.gear, solver.side)
    mesh["frame"] = solver.meshes["frame"][0]

    # Seen from the gear, the pinion is the mate and both turn the other way.
    swapped = packing.bare_mesh(pair.gear, pair.pinion, solver.side)
    axes, origin = mesh["frame"][0, :, :3], mesh["frame"][0, :, 3]
    swapped["frame"] = np.column_stack([axes.T, -axes.T @ origin])
    gear_angles = -errors - pair.ratio * (angles + pair.pinion.gear.pitch_angle / 2)
    pinion_errors = -angles - (gear_angles + pair.gears[1].pitch_angle / 2) / pair.ratio

    def field(tooth: Tooth, seen: Record, turns: Array, leads: Array) -> Array:
        u = _grid_parameters(tooth, solver.side)
        least = np.empty_like(u)
        sweep_separation(seen, turns, leads, u, tooth.survey.z, least)
        return least

    on_pinion = field(pair.pinion, mesh, angles, errors)
    return on_pinion, field(pair.gear, swapped, gear_angles, pinion_errors)
