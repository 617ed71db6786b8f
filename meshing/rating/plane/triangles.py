"""A graded triangulation of a polygon whose edges already have the sizes wanted."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, Complex
from meshing.rating.plane.boundary import untied, xy

Indices = NDArray[np.intp]

# In edge lengths from an edge's middle. No point then lies in the circle on that edge, which is
# what makes it an edge of the Delaunay triangulation.
KEEP_CLEAR = 0.62
LINING_DEPTHS = (0.7, 0.85, 1.0)  # of each row, in lengths of the edges above it
SMOOTHING_PASSES = 4


def triangulate(
    polygon: Complex, lined: NDArray[np.bool_], size_at: Callable[[Complex], Array]
) -> tuple[Complex, Indices]:
    """Points, the polygon's own first, and triangles (n, 3) that turn the way the polygon does.

    Regular rows of triangles lie under the edges that are `lined`, which keeps the stress along
    them free of the scatter that irregular elements bring.
    """
    following = np.roll(polygon, -1)
    area = (polygon.conj() * following).imag.sum() / 2
    lengths, edges = np.abs(following - polygon), KDTree(untied((polygon + following) / 2))

    def placeable(points: Complex) -> NDArray[np.bool_]:
        distance, nearest = edges.query(xy(points), k=3)
        return (distance > KEEP_CLEAR * lengths[nearest]).all(axis=1) & _inside(points, polygon)

    lining, spacing = _lining(polygon, lined, float(np.sign(area)))
    first, second = np.transpose(KDTree(untied(lining)).query(untied(lining), k=2)[1])
    crowded = (np.abs(lining[second] - lining) < 0.5 * spacing) & (second < first)
    kept = placeable(lining) & ~crowded
    fixed = np.concatenate([polygon, lining[kept]])
    spacing = np.concatenate([lengths / 2, spacing[kept]])

    seeds = _seeds(polygon, size_at)
    distance, nearest = KDTree(untied(fixed)).query(xy(seeds))
    seeds = seeds[distance > 0.9 * spacing[nearest]]
    points = np.concatenate([fixed, seeds[placeable(seeds)]])
    points = _smoothed(points, _delaunay(points, len(polygon), area), len(fixed))
    triangles = _delaunay(points, len(polygon), area)
    areas = signed_areas(points, triangles)
    if abs(np.abs(areas).sum() / abs(area) - 1) > 1e-9 or np.unique(triangles).size < len(points):
        raise ConvergenceError("the mesh does not follow the outline")
    return points, np.where((areas * area > 0)[:, None], triangles, triangles[:, ::-1])


def signed_areas(points: Complex, triangles: Indices) -> Array:
    first, second, third = points[triangles.T]
    return ((second - first).conj() * (third - first)).imag / 2


def _lining(polygon: Complex, lined: NDArray[np.bool_], turning: float) -> tuple[Complex, Array]:
    """Staggered rows of points under some edges, and the spacing at each."""
    row, points, spacing = polygon, [], []
    for depth in LINING_DEPTHS:
        chords = np.roll(row, -1) - row
        row = row + chords * (0.5 + 1j * turning * depth)
        points.append(row[lined])
        spacing.append(np.abs(chords[lined]))
        lined = lined & np.roll(lined, -1)
    return np.concatenate(points), np.concatenate(spacing)


def _seeds(polygon: Complex, size_at: Callable[[Complex], Array]) -> Complex:
    """Centres of the cells of a quadtree that is split until each has the size wanted there."""
    corners = xy(polygon)
    low, high = corners.min(axis=0), corners.max(axis=0)
    cells, side, seeds = np.array([complex(*(low + high) / 2)]), float((high - low).max()), []
    while cells.size:
        split = side > 1.35 * size_at(cells)
        seeds.append(cells[~split])
        side /= 2
        cells = (
            cells[split, None] + side / 2 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
        ).ravel()
    return np.concatenate(seeds)


def _inside(points: Complex, polygon: Complex) -> NDArray[np.bool_]:
    """By the number of edges that a ray toward +X crosses."""
    start, end = polygon, np.roll(polygon, -1)
    above = polygon.imag > points.imag[:, None]
    point, edge = np.nonzero(above != np.roll(above, -1, axis=1))
    share = (points.imag[point] - start.imag[edge]) / (end.imag[edge] - start.imag[edge])
    crossed = start.real[edge] + share * (end.real[edge] - start.real[edge]) > points.real[point]
    return np.bincount(point[crossed], minlength=len(points)) % 2 == 1


def _delaunay(points: Complex, corners: int, area: float) -> Indices:
    """The triangles inside the polygon, which is the first `corners` points."""
    # A frame keeps straight sides off the convex hull, where they would make flat triangles.
    frame = 3 * np.abs(points - points.mean()).max() * np.array([1, 1j, -1, -1j])
    centred = untied(np.concatenate([points, points.mean() + frame])) - xy(points).mean(axis=0)
    triangles = np.sort(Delaunay(centred).simplices).astype(np.intp)
    triangles = triangles[triangles[:, 2] < len(points)]
    # Three of the polygon's corners, in its order, turn the way it does only if they lie inside.
    return triangles[(triangles[:, 2] >= corners) | (signed_areas(points, triangles) * area > 0)]


def _smoothed(points: Complex, triangles: Indices, fixed: int) -> Complex:
    """Move each inner point toward the middle of its neighbours."""
    owners = triangles.ravel()
    counts = np.maximum(np.bincount(owners, minlength=len(points)), 1)
    points = points.copy()
    for _ in range(SMOOTHING_PASSES):
        centres = np.repeat(points[triangles].mean(axis=1), 3)
        x, y = (np.bincount(owners, part, len(points)) for part in (centres.real, centres.imag))
        points[fixed:] = ((x + 1j * y) / counts)[fixed:]
    return points
