"""One pitch of a gear as B-spline surfaces, whose shared boundaries are the same curves."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import make_interp_spline

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.solid.finished_sections import finished_sections
from hobbing.solid.outline import cartesian, smooth_parts, trace
from hobbing.solid.tessellation import divided, smooth_spans, weld
from hobbing.tooth import Tooth

DEGREE = 5
SHARE = 0.4  # of the tolerance, for each direction: their errors add up
MAX_ROUNDS = 24
# Of the face width. Kinks are located to a tenth of this, so a land this short has ended.
NO_LENGTH = 1e-6


@dataclass(frozen=True, eq=False)
class Surface:
    """Poles (along the outline, along z, 3), with the full knot vector of each direction."""

    poles: Array
    outline_knots: Array
    z_knots: Array


def pitch_surfaces(tooth: Tooth, tolerance: float) -> list[list[Surface]]:
    """For each smooth span of the face, the outline's smooth parts that have any area.

    Each surface interpolates exact points, which are added where it misses by too much.
    """
    fractions = [np.linspace(start, end, DEGREE + 1) for _, start, end in smooth_parts(tooth)]
    spans = [np.linspace(*ends, DEGREE + 1) for ends in pairwise(smooth_spans(tooth))]
    for _ in range(MAX_ROUNDS):
        halved = [divided(nodes, 2) for nodes in fractions]
        grids = [list(_parts(tooth, halved, divided(z, 2))) for z in spans]
        if not all(np.isfinite(grid).all() for row in grids for grid in row):
            break
        finer_spans = [
            _refined(z, np.hstack(row), SHARE * tolerance)
            for z, row in zip(spans, grids, strict=True)
        ]
        finer_fractions = [
            _refined(nodes, np.vstack(column).swapaxes(0, 1), SHARE * tolerance)
            for nodes, *column in zip(fractions, *grids, strict=True)
        ]
        if sum(map(len, finer_spans + finer_fractions)) == sum(map(len, spans + fractions)):
            return [_span(tooth, fractions, z) for z in spans]
        spans, fractions = finer_spans, finer_fractions
    raise ConvergenceError(
        f"the {tooth.gear.name}'s surfaces could not be fitted to {tolerance:g} mm. "
        "Use a larger --tolerance."
    )


def _parts(tooth: Tooth, fractions: list[Array], z: Array) -> Iterator[Array]:
    """Exact points (sections, fractions, 3) of each part."""
    sections = finished_sections(tooth, z)
    for (piece, _, _), nodes in zip(smooth_parts(tooth), fractions, strict=True):
        yield cartesian(*trace(sections, piece, nodes), z)


def _refined(nodes: Array, exact: Array, limit: float) -> Array:
    """Halve each step at whose middle a spline misses the `exact` points (2 n - 1, curves, 3)."""
    spline = make_interp_spline(nodes, exact[::2], k=DEGREE)
    miss = np.linalg.norm(spline((nodes[1:] + nodes[:-1]) / 2) - exact[1::2], axis=-1).max(axis=1)
    parts, steps = np.where(miss > limit, 2, 1), np.diff(nodes)
    # A spline of high degree swings where a long step lies beside a much shorter one.
    while True:
        beside = np.pad(steps / parts, 1, mode="edge")
        long = steps / parts > 2.01 * np.minimum(beside[2:], beside[:-2])
        if not long.any():
            return divided(nodes, parts)
        parts = parts * (1 + long)


def _span(tooth: Tooth, fractions: list[Array], z: Array) -> list[Surface]:
    grids = list(_parts(tooth, fractions, z))
    # Where a part has no length, its neighbours are made to meet exactly.
    joints = np.stack([grid[:, 0] for grid in grids] + [grids[-1][:, -1]], axis=1)
    numbers = weld(joints, NO_LENGTH * tooth.gear.face_width)
    for row, number in zip(joints, numbers, strict=True):
        row[:] = row[np.where(number == number[-1], -1, np.searchsorted(number, number))]
    surfaces = []
    for index, (nodes, grid) in enumerate(zip(fractions, grids, strict=True)):
        closed = numbers[:, index] == numbers[:, index + 1]
        if not closed.all():
            points = np.where(closed[:, None, None], joints[:, None, index], grid)
            points[:, [0, -1]] = joints[:, index : index + 2]
            along_z = make_interp_spline(z, points, k=DEGREE)
            both = make_interp_spline(nodes, along_z.c.swapaxes(0, 1), k=DEGREE)
            surfaces.append(Surface(both.c, both.t, along_z.t))
    return surfaces
