"""How far the cells of the contact grid part under a unit force on any of them."""

from itertools import product
from typing import NamedTuple

import numpy as np

from hobbing.points import Array
from meshing.elastic import halfspace
from meshing.elastic.cells import Cells
from meshing.elastic.model import Mounted


class Flexibility(NamedTuple):
    """Matrices (cells, cells) in mm/N, summed over both members."""

    total: Array
    smooth: Array  # without the half-space's part


def pair_rows(cells: Cells) -> dict[int, slice]:
    """The cells of each tooth pair, which follow one another."""
    pairs, starts, counts = np.unique(cells.pair, return_index=True, return_counts=True)
    return {int(p): slice(a, a + n) for p, a, n in zip(pairs, starts, counts, strict=True)}


def flexibility(mounted: Mounted, cells: Cells) -> Flexibility:
    elastic, rows = mounted.elastic, pair_rows(cells)
    smooth = np.zeros((len(cells.pair), len(cells.pair)))
    for member, (model, points) in enumerate(zip(elastic.compliances, cells.points, strict=True)):
        shapes = model.grid.shapes(points.radius, points.z)
        used = {pair: np.flatnonzero(shapes[own].any(axis=0)) for pair, own in rows.items()}
        own = {pair: shapes[rows[pair]][:, used[pair]] for pair in rows}
        for moved, loaded in product(rows, rows):
            ahead = elastic.tooth_numbers(moved)[member] - elastic.tooth_numbers(loaded)[member]
            remainder = model.remainder(ahead)[np.ix_(used[moved], used[loaded])]
            smooth[rows[moved], rows[loaded]] += own[moved] @ remainder @ own[loaded].T

    total = smooth.copy()
    axes = elastic.pair.pinion_axes(mounted.mounting)[:, 2], np.array([0.0, 0.0, 1.0])
    for block in rows.values():
        patch = cells.shapes.select(block)
        total[block, block] += halfspace.influence(patch, patch.centre) / elastic.contact_modulus
        for model, points, axis in zip(elastic.compliances, cells.points, axes, strict=True):
            ends = halfspace.end_influence(patch, points.z[block], axis, model.grid.z[-1])
            total[block, block] += ends / model.material.plane_strain_modulus
    return Flexibility(total, smooth)
