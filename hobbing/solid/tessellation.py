"""Where to sample one pitch so that flat triangles stay within a chord tolerance of it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError, InputError
from hobbing.numerics.points import Array
from hobbing.shape.sections import Sections
from hobbing.solid.finished_sections import finished_kinks, finished_sections
from hobbing.solid.outline import Piece, cartesian, flank_breaks, pieces, polar_pitch, trace
from hobbing.tooth import Tooth

Indices = NDArray[np.intp]

WELD = 0.01  # of the tolerance: nearer neighbours are one vertex, as across a pointed tip
# Share of the tolerance for each direction of the grid. Their errors add up, and the rest is
# left for welding and for files that hold single precision.
SHARE = 0.45
# In modules. Kinks closer than this are one: on a spur gear both flanks undercut together.
SHORTEST_SPAN = 1e-4
PROBES = 4  # parts into which a step is divided to measure its sag
SPREADING_ROUNDS = 4  # after these, steps are only divided, which is sure to end
MAX_ROUNDS = 20
MAX_TRIANGLES = 5_000_000  # a quarter of a gigabyte of STL


class Pitch(NamedTuple):
    """Each section's points (k, 3), whose last is the next pitch's first, and their numbers from
    `weld`. A corner of the `triangles` (n, 3, 2) is a section and a number."""

    sections: list[Array]
    numbers: list[Indices]
    triangles: Indices


def is_open(triangles: Indices) -> NDArray[np.bool_]:
    """Those of a `Pitch` that welding has not closed."""
    return np.asarray((triangles != np.roll(triangles, 1, axis=1)).any(axis=2).all(axis=1))


def smooth_spans(tooth: Tooth) -> Array:
    """The face ends, and between them the sections at which the outline's pieces have a kink."""
    half, shortest = tooth.gear.face_width / 2, SHORTEST_SPAN * tooth.gear.module
    kinks = finished_kinks(tooth)
    inner = kinks[np.abs(kinks) < half - shortest]
    return np.concatenate([[-half], inner[np.diff(inner, prepend=-half) > shortest], [half]])


def first_sections(tooth: Tooth) -> Array:
    """Those that every mesh has. A spherical gear has its stated tip radius at mid-face only."""
    spans = smooth_spans(tooth)
    if not tooth.gear.feed.straight and np.abs(spans).min() > SHORTEST_SPAN * tooth.gear.module:
        return np.union1d(spans, [0.0])
    return spans


def require_few_triangles(tooth: Tooth, in_one_pitch: float, tolerance: float) -> None:
    if tooth.gear.teeth * in_one_pitch > MAX_TRIANGLES:
        raise InputError(
            f"a tolerance of {tolerance:g} mm would give the {tooth.gear.name} more than "
            f"{MAX_TRIANGLES // 10**6} million triangles. Use a larger one, or write STEP."
        )


def tessellate(tooth: Tooth, tolerance: float) -> Array:
    """One pitch of a wholly generated tooth as a grid (sections, points, 3); the last point is the
    next pitch's first."""
    spans = first_sections(tooth)
    survey = finished_sections(tooth, np.union1d(spans, tooth.survey.z[::8]))
    fractions = [
        _refine(
            np.array(flank_breaks(tooth, piece)),
            partial(_profile_sag, survey, piece),
            SHARE * tolerance,
        )
        for piece in pieces(tooth.gear)
    ]

    def grid(z: Array) -> Array:
        return cartesian(*polar_pitch(finished_sections(tooth, z), fractions), z)

    def lead_sag(z: Array) -> Array:
        require_few_triangles(tooth, 2 * len(z) * sum(map(len, fractions)), tolerance)
        return _lead_sag(grid(divided(z, PROBES)))

    return grid(_refine(spans, lead_sag, SHARE * tolerance))


def weld(grid: Array, distance: float) -> Indices:
    """Number each section's points (n, k), giving one number to neighbours that coincide."""
    apart = np.linalg.norm(np.diff(grid, axis=1), axis=-1) > distance
    return np.pad(np.cumsum(apart, axis=1), ((0, 0), (1, 0)))


def divided(nodes: Array, parts: int | Indices) -> Array:
    """The nodes with each step divided evenly."""
    counts = np.broadcast_to(parts, len(nodes) - 1)
    positions = np.concatenate([[0], np.cumsum(counts)])
    return np.interp(np.arange(positions[-1] + 1), positions, nodes)


def _refine(fixed: Array, sag_of: Callable[[Array], Array], limit: float) -> Array:
    """Nodes that include `fixed`, with no step's sag above the limit."""
    nodes = divided(fixed, 4)
    for attempt in range(MAX_ROUNDS):
        # Sag grows as the square of the step, so this is the number of steps that each needs.
        needed = np.sqrt(sag_of(nodes) / limit)
        if not np.isfinite(needed).all():
            break
        if attempt > 0 and needed.max() <= 1:
            return nodes
        if attempt < SPREADING_ROUNDS:
            nodes = _spread(fixed, nodes, 1.1 * needed)
        else:
            nodes = divided(nodes, np.maximum(np.ceil(needed), 1).astype(np.intp))
    raise ConvergenceError("the tooth's surface could not be tessellated. Try another tolerance.")


def _spread(fixed: Array, nodes: Array, needed: Array) -> Array:
    """New nodes between the fixed ones, spaced so that every step sags alike."""
    total = np.concatenate([[0], np.cumsum(needed + 1e-3)])
    marks = np.interp(fixed, nodes, total)
    return np.interp(divided(marks, np.ceil(np.diff(marks)).astype(np.intp)), total, nodes)


def _profile_sag(sections: Sections, piece: Piece, fractions: Array) -> Array:
    points = cartesian(*trace(sections, piece, divided(fractions, PROBES)), sections.z)
    return _chord_sag(points.swapaxes(0, 1)).max(axis=1)


def _lead_sag(probed: Array) -> Array:
    """The worst sag of each strip between two sections: its edges bend, and its cells warp."""
    edges, grid = _chord_sag(probed), probed[::PROBES]
    rising, falling = grid[1:, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, 1:]
    normal = np.cross(rising, falling)
    size = np.linalg.norm(normal, axis=-1)
    # A cell's diagonals pass each other at twice its warp. A cell with no area has none.
    gap = np.abs((np.diff(grid[:-1], axis=1) * normal).sum(axis=-1))
    warp = np.divide(gap, 2 * size, out=np.zeros_like(gap), where=size > 0)
    return (np.maximum(edges[:, 1:], edges[:, :-1]) + warp).max(axis=1)


def _chord_sag(probed: Array) -> Array:
    """Distance (steps, curves) from each step's chord, given points (probes, curves, 3)."""
    start = probed[:-1:PROBES, None]
    chord = probed[PROBES::PROBES, None] - start
    offset = probed[:-1].reshape(len(start), PROBES, -1, 3) - start
    length = np.maximum((chord * chord).sum(axis=-1), np.finfo(float).tiny)
    along = np.clip((offset * chord).sum(axis=-1), 0, length) / length
    return np.linalg.norm(offset - along[..., None] * chord, axis=-1).max(axis=1)
