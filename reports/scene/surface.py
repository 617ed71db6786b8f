"""Light triangle meshes of one pitch of a gear, for looking at and not for machining."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from reports.scene.members import Member, radius

Indices = NDArray[np.int64]

BASE_STEPS = 4
WHOLE_GEAR_TRIANGLES = 120_000


@dataclass(frozen=True, eq=False)
class Surface:
    """Points and normals (n, 3) in the gear frame, with triangles (t, 3) and edge lines (e, 2).

    The `flank` triangles are the working flank's. There, `uv` (n, 2) runs from 0 to 1 over the
    columns and the rows of the member's flank grid.
    """

    points: Array
    normals: Array
    uv: Array
    body: Indices
    flank: Indices
    edges: Indices


def gear_pitch(member: Member) -> Surface:
    """The piece that makes the whole gear when it is repeated for each tooth."""
    most = max(WHOLE_GEAR_TRIANGLES // (2 * member.joints[-1] * member.teeth), 5)
    count = len(member.outline)
    rows = np.linspace(0, count - 1, min(most, count)).round().astype(int)
    return _surface(member, member.outline[rows], member.rim_radius, closed=False)


def lone_tooth(member: Member) -> Surface:
    """One tooth, closed at its sides, on a little of its rim."""
    roots = member.outward * member.root_radius
    base = max(roots.min() - 0.25 * member.depth, member.outward * member.rim_radius)
    return _surface(member, member.outline[:, : member.foot + 1], abs(base), closed=True)


def _surface(member: Member, outline: Array, rim_radius: float, closed: bool) -> Surface:
    joints, foot = member.joints, member.foot
    pieces = [outline[:, a : b + 1] for a, b in pairwise(joints) if b < outline.shape[1]]
    working = 1 if member.flank_sign < 0 else len(joints) - 4
    flank = pieces.pop(working)[:, :: -member.flank_sign]
    on_flank = flank.shape[1]
    if member.recut_columns:
        fillet = pieces.pop(0 if member.flank_sign < 0 else working)[:, :: -member.flank_sign]
        flank = np.concatenate([fillet, flank], axis=1)

    across = np.linspace(0, 1, BASE_STEPS, endpoint=False)[:, None]
    chord = outline[:, :1] + across * (outline[:, foot : foot + 1] - outline[:, :1])
    base = np.concatenate([chord, outline[:, foot:]], axis=1)
    rim = base.copy()
    rim[..., :2] *= (rim_radius / radius(base))[..., None]
    middle = foot // 2
    for end in (0, -1):
        pieces.append(np.stack([outline[end, : middle + 1], outline[end, foot : middle - 1 : -1]]))
        pieces.append(np.stack([base[end], rim[end]]))
    lines = [outline[0], outline[-1], rim[0], rim[-1], *(outline[:, j] for j in joints[2:-3])]
    pieces.append(rim)
    for end in (0, -1) if closed else ():
        pieces.append(np.stack([base[:, end], rim[:, end]], axis=1))
        lines += [base[:, end], rim[:, end], pieces[-1][0], pieces[-1][-1]]

    grids = [flank, *pieces]
    starts = np.cumsum([0, *(part.size // 3 for part in [*grids, *lines])])
    triangles = [start + _triangles(grid) for start, grid in zip(starts, grids, strict=False)]
    edges = [np.arange(a, b - 1)[:, None] + [0, 1] for a, b in pairwise(starts[len(grids) :])]
    normals, uv = np.zeros((starts[-1], 3)), np.zeros((starts[-1], 2))
    normals[: starts[len(grids)]] = np.concatenate([grid_normals(g).reshape(-1, 3) for g in grids])
    uv[: starts[1]] = _places_in_grid(member, flank, on_flank).reshape(-1, 2)
    points = np.concatenate([part.reshape(-1, 3) for part in [*grids, *lines]])
    return Surface(points, normals, uv, np.vstack(triangles[1:]), triangles[0], np.vstack(edges))


def _places_in_grid(member: Member, side: Array, on_flank: int) -> Array:
    """The `uv` (rows, columns, 2) of the working side, whose last columns are `on_flank`.

    Below the form line the grid is even in radius.
    """
    z, form = side[:, 0, 2], member.recut_columns / (member.flank.shape[1] - 1)
    rows = np.interp(z, member.z, np.linspace(0, 1, len(member.z)))
    lowest = np.interp(z, member.z, radius(member.flank[:, 0]))[:, None]
    heights = radius(side[:, : 1 - on_flank]) - lowest
    below = form * np.clip(heights[:, :-1] / np.maximum(heights[:, -1:], 1e-9), 0, 1)
    columns = np.hstack([below, np.tile(np.linspace(form, 1, on_flank), (len(z), 1))])
    return np.dstack(np.broadcast_arrays(columns, rows[:, None]))


def _triangles(grid: Array) -> Indices:
    """Wound so that they face the way of `grid_normals`, even where a face end's grid folds."""
    index = np.arange(grid.size // 3).reshape(grid.shape[:2])
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
    if _is_face_end(grid):
        first, second, third = grid.reshape(-1, 3)[triangles.T]
        folded = np.cross(second - first, third - first)[:, 2] < 0
        triangles[folded] = triangles[folded, ::-1]
    return triangles


def _is_face_end(grid: Array) -> bool:
    return bool(np.ptp(grid[..., 2]) == 0)


def grid_normals(grid: Array) -> Array:
    """Unit normals to either side of a grid (rows, columns, 3). Z on a face end or a line."""
    normals = np.cross(np.gradient(grid, axis=0), np.gradient(grid, axis=1))
    size = np.linalg.norm(normals, axis=-1, keepdims=True)
    size *= not _is_face_end(grid)
    return np.where(size > 0, normals / np.where(size > 0, size, 1), (0.0, 0.0, 1.0))


def turned_copies(points: Array, teeth: int) -> Array:
    """Points or normals (n, 3) of one pitch, repeated round the gear: (teeth, n, 3)."""
    plane = np.exp(2j * np.pi * np.arange(teeth) / teeth)[:, None] * (points @ [1, 1j, 0])
    return np.dstack([plane.real, plane.imag, np.broadcast_to(points[:, 2], plane.shape)])
