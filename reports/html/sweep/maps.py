"""Maps over the two inputs that matter most, with the boundary of edge contact."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hobbing.numerics.points import Array
from reports.colors import INK, VERMILION, VIRIDIS, Scale, even_scale
from reports.drawing.charts import Cells, Chart, Curve, cell_edges
from reports.html.sweep.columns import Sweep, bin_means, title, usual_range
from reports.words import short

ROWS_PER_BIN = 40
FEWEST_BINS, MOST_BINS = 4, 48
MAPS = 4
SHARE_COLORS = ("#e3edf5", "#f5b98a", VERMILION, "#7a2d00")


def maps(sweep: Sweep) -> Iterator[Chart]:
    if len(sweep.ranked_inputs) < 2:
        return
    count = min(max(round(math.sqrt(sweep.summary.count / ROWS_PER_BIN)), FEWEST_BINS), MOST_BINS)
    x, y = (sweep.bins(name, count) for name in sweep.inputs if name in sweep.ranked_inputs[:2])
    shape = len(y.centers), len(x.centers)
    index = y.index * shape[1] + x.index
    averaged = np.bincount(index).max() > 1

    def means(values: Array) -> Array:
        return bin_means(index, values, shape[0] * shape[1]).reshape(shape)

    # A few listed values get cells of one size.
    (across, x_axis), (up, y_axis) = (b.along(b.exact and len(b.centers) <= 8) for b in (x, y))
    boundary: list[Curve] = []

    def chart(name: str, values: Array, scale: Scale, note: str) -> Chart:
        return Chart(name, x_axis, y_axis, boundary, note, Cells(across, up, values, scale))

    on_edge = sweep.edge_contact is not None and sweep.summary.edge_contact_fraction
    if sweep.edge_contact is not None and on_edge:
        share = means(sweep.edge_contact)
        words = "half have edge contact" if averaged else "edge contact begins"
        walls = _boundary(across, up, _filled(share)).reshape(-1, 2).T
        boundary = [
            Curve(walls[0], walls[1], "", "#ffffff", 4.5),
            Curve(walls[0], walls[1], words, INK),
        ]
        scale = even_scale("%", 0, 100, SHARE_COLORS)
        note = "Blank cells hold no row." * bool(np.isnan(share).any())
        yield chart("Share of rows with edge contact", 100 * share, scale, note)
    for name in sweep.headlines[: MAPS - bool(on_edge)]:
        cells, note = means(sweep.values[name]), "Each cell is a mean. " * bool(averaged)
        scale = even_scale("", *usual_range(cells[np.isfinite(cells)], 10), VIRIDIS)
        least, most = np.nanmin(cells), np.nanmax(cells)
        if least < scale.levels[0] or most > scale.levels[-1]:
            note += f"Cells run from {short(least, 4)} to {short(most, 4)}, beyond the colours."
        yield chart(title(name), cells, scale, note)


def _filled(share: Array) -> Array:
    """An empty cell takes the mean of its neighbours, so that the boundary is not broken."""
    around = sliding_window_view(np.pad(share, 1, constant_values=np.nan), (3, 3))
    known = np.isfinite(around).sum(axis=(2, 3))
    mean = np.where(known > 0, np.nansum(around, axis=(2, 3)) / np.maximum(known, 1), np.nan)
    return np.where(np.isnan(share), mean, share)


def _boundary(x: Array, y: Array, share: Array) -> Array:
    """The cell walls (n, 2), with gaps, that part mostly sound cells from mostly edge contact."""
    across, up = cell_edges(x), cell_edges(y)
    side = np.where(np.isnan(share), np.nan, share >= 0.5)
    gap, points = (np.nan, np.nan), []
    for row, column in np.argwhere(np.abs(np.diff(side, axis=1)) == 1):
        points += [(across[column + 1], up[row]), (across[column + 1], up[row + 1]), gap]
    for row, column in np.argwhere(np.abs(np.diff(side, axis=0)) == 1):
        points += [(across[column], up[row + 1]), (across[column + 1], up[row + 1]), gap]
    return np.array(points)
