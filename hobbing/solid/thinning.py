"""Fewer triangles for the same surface, by moving vertices on to their neighbours.

These are half-edge collapses (Kobbelt, Campagna and Seidel 1998), many at a time. Exact points
belong to each triangle, and a collapse stands only if all of them stay near the new ones.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

FIXED = -1  # as a vertex's `creases`
LEAST_COSINE = 0.8  # of the turn of a triangle's normal, so that none folds over
THINNEST = 0.05  # of the limit: no triangle is made narrower, for files of single precision
LEAST_GAIN, MOST_ROUNDS = 0.004, 60  # a round that removes a smaller share is the last


class Witnesses(NamedTuple):
    """Exact `points` (n, 3), and the triangle (n,) that each lies near. An edge may run between
    them all, so `strays` tells which of some edges (n, 2, 3) leave the surface."""

    points: Array
    faces: Indices
    strays: Callable[[Array], Flags]


def thinned(
    vertices: Array, faces: Indices, creases: Indices, exact: Witnesses, limit: float, enough: int
) -> Indices:
    """Triangles (n, 3) on some of the vertices: `enough` or fewer, if the `limit` allows it.

    Each bit of a vertex's `creases` is a line that it lies on, and may only move along.
    """
    count, random = len(vertices), np.random.default_rng(0)
    faces, owners, refused = faces.copy(), exact.faces.copy(), np.zeros(0, np.intp)
    for _ in range(MOST_ROUNDS):
        if len(faces) <= enough:
            break
        start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
        free = (creases[start] != FIXED) & (creases[start] & ~creases[end] == 0)
        free &= ~np.isin(start * count + end, refused)
        targets = _flattest_moves(vertices, faces, start[free], end[free])
        moving = _apart(start, end, np.where(targets >= 0, 1 + random.permutation(count), 0))

        # A triangle has one moving vertex at most: the centre of its star.
        centres = np.where(moving[faces], faces, -1).max(axis=1)
        moved = np.where(moving[faces], targets[faces], faces)
        closed = (moved == np.roll(moved, 1, axis=1)).any(axis=1)
        changed = np.flatnonzero((centres >= 0) & ~closed)
        changed = changed[np.argsort(centres[changed], kind="stable")]
        spoilt = _folded(vertices[faces[changed]], vertices[moved[changed]], THINNEST * limit)
        spoilt |= _doubled(faces, moved, closed, count)[changed]
        stands = moving & (np.bincount(centres[changed], minlength=count) > 0)
        stands[centres[changed[spoilt]]] = False

        asked = np.flatnonzero(np.append(stands, False)[centres[owners]])
        stars = centres[owners[asked]]
        nearest, distances = _nearest(
            exact.points[asked], stars, vertices[moved[changed]], centres[changed]
        )
        stands[stars[~(distances < limit)]] = False
        rows, corners = np.nonzero(
            moving[faces] & (np.append(stands, False)[centres] & ~closed)[:, None]
        )
        ends = np.column_stack([moved[rows, corners], moved[rows, (corners + 1) % 3]])
        stands[centres[rows[exact.strays(vertices[ends])]]] = False
        owners[asked[stands[stars]]] = changed[nearest[stands[stars]]]

        failed = np.flatnonzero(moving & ~stands)
        refused = np.append(refused, failed * count + targets[failed])
        done = np.append(stands, False)[centres]
        faces[done], kept = moved[done], ~(done & closed)
        faces, owners = faces[kept], (np.cumsum(kept) - 1)[owners]
        if kept.mean() > 1 - LEAST_GAIN:
            break
    return faces


def _normals(triangles: Array) -> Array:
    """As long as twice the area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _flattest_moves(vertices: Array, faces: Indices, start: Indices, end: Indices) -> Indices:
    """For each vertex, the end of the edge that leaves its triangles' planes least; or -1."""
    normals = _normals(vertices[faces])
    quadrics = np.zeros((len(vertices), 3, 3))
    np.add.at(quadrics, faces, (normals[:, :, None] * normals[:, None])[:, None])
    step = vertices[end] - vertices[start]
    order = np.lexsort((np.einsum("ni,nij,nj->n", step, quadrics[start], step), start))
    best = order[np.diff(start[order], prepend=-1) > 0]
    targets = np.full(len(vertices), -1)
    targets[start[best]] = end[best]
    return targets


def _apart(start: Indices, end: Indices, ranks: Indices) -> Flags:
    """Vertices of a rank above zero, no two of which share an edge (Luby 1986)."""
    chosen = np.zeros(len(ranks), bool)
    while ranks.any():
        highest = ranks > 0
        highest[np.where(ranks[start] < ranks[end], start, end)] = False
        chosen |= highest
        ranks = np.where(highest, 0, ranks)
        ranks[end[highest[start]]] = 0
    return chosen


def _folded(before: Array, after: Array, thinnest: float) -> Flags:
    old, new = _normals(before), _normals(after)
    old_size, size = np.linalg.norm(old, axis=1), np.linalg.norm(new, axis=1)
    longest = np.linalg.norm(after - np.roll(after, 1, axis=1), axis=2).max(axis=1)
    turned = (old * new).sum(axis=1) <= LEAST_COSINE * old_size * size
    return np.asarray(turned | (size < thinnest * longest))


def _doubled(faces: Indices, moved: Indices, closed: Flags, count: int) -> Flags:
    """The triangles that would share a directed edge with another, before or after the moves."""
    old, new = (each * count + np.roll(each, -1, axis=1) for each in (faces, moved))
    fresh = (old != new) & ~closed[:, None]
    edges, counts = np.unique(np.append(old[~closed], new[fresh]), return_counts=True)
    return np.asarray((fresh & np.isin(new, edges[counts > 1])).any(axis=1))


def _nearest(
    points: Array, stars: Indices, triangles: Array, centres: Indices
) -> tuple[Indices, Array]:
    """Of the triangles in each point's star, the nearest, and no less than the distance to it.
    The triangles' `centres` are sorted."""
    first, last = (np.searchsorted(centres, stars, side) for side in ("left", "right"))
    normals, sides = _normals(triangles), triangles[:, 1:] - triangles[:, :1]
    with np.errstate(invalid="ignore", divide="ignore"):  # a spoilt star has no points here
        normals /= (normals**2).sum(axis=1, keepdims=True)
    duals = np.stack([np.cross(sides[:, 1], normals), np.cross(normals, sides[:, 0])], axis=1)
    nearest, least = first.copy(), np.full(len(points), np.inf)
    for place in range(int((last - first).max(initial=0))):
        rows = np.flatnonzero(first + place < last)
        at = first[rows] + place
        offset = points[rows] - triangles[at, 0]
        shares = np.einsum("nij,nj->ni", duals[at], offset).clip(0)
        shares /= np.maximum(shares[:, :1] + shares[:, 1:], 1)
        offset -= np.einsum("ni,nij->nj", shares, sides[at])
        squares = np.einsum("ni,ni->n", offset, offset)
        nearer = squares < least[rows]
        nearest[rows[nearer]], least[rows[nearer]] = at[nearer], squares[nearer]
    return nearest, np.sqrt(least)
