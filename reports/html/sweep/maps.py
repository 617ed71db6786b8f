"""Maps over the two inputs that matter most, with the boundary of edge contact."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hobbing.points import Array
from reports.colors import INK, VERMILION, VIRIDIS
from reports.html.blocks import Chart
from reports.html.charts import Part, axis, figure, heatmap, line, numbers, plain
from reports.html.sweep.columns import Bins, Sweep, bin_means, title, usual_range
from reports.html.words import short

ROWS_PER_BIN = 40
FEWEST_BINS, MOST_BINS = 4, 48
MAPS = 4
SHARE_COLORS = ("#e3edf5", "#f5b98a", VERMILION, "#7a2d00")


def maps(sweep: Sweep) -> Iterator[Chart]:
    if len(sweep.ranked_inputs) < 2:
        return
    count = min(
        max(round(math.sqrt(sweep.summary["count"] / ROWS_PER_BIN)), FEWEST_BINS), MOST_BINS
    )
    x, y = (sweep.bins(name, count) for name in sweep.inputs if name in sweep.ranked_inputs[:2])
    shape = len(y.centers), len(x.centers)
    index = y.index * shape[1] + x.index
    averaged = np.bincount(index).max() > 1

    def means(values: Array) -> Array:
        return bin_means(index, values, shape[0] * shape[1]).reshape(shape)

    boundary: list[Part] = []

    def chart(name: str, picture: Part, note: str = "") -> Chart:
        drawn = figure([picture, *boundary], _axis(x), _axis(y), 340, showlegend=True)
        return Chart(name, drawn, note)

    places, shown = (_places(x), _places(y)), MAPS
    if sweep.edge_contact is not None and sweep.summary["edge_contact_fraction"]:
        share = means(sweep.edge_contact)
        words = "half have edge contact" if averaged else "edge contact begins"
        if len(points := _boundary(*places, _filled(share))):
            across, up = points.T
            boundary = [line(across, up, "", "#ffffff", 4.5), line(across, up, words, INK, 2)]
        picture = heatmap(*places, 100 * share, SHARE_COLORS, "%") | {"zmin": 0, "zmax": 100}
        yield chart(
            "Share of rows with edge contact",
            picture,
            "Blank cells hold no row." * bool(np.isnan(share).any()),
        )
        shown -= 1
    for name in sweep.headlines[:shown]:
        cells = means(sweep.values[name])
        picture, notes = (
            heatmap(*places, cells, VIRIDIS),
            ["Each cell is a mean."] if averaged else [],
        )
        low, high = usual_range(cells[np.isfinite(cells)], 10)
        if low > np.nanmin(cells) or high < np.nanmax(cells):
            picture |= {"zmin": low, "zmax": high}
            extremes = (short(end(cells), 4) for end in (np.nanmin, np.nanmax))
            notes.append("Cells run from {} to {}, beyond the colours.".format(*extremes))
        yield chart(title(name), picture, " ".join(notes))


def _filled(share: Array) -> Array:
    """An empty cell takes the mean of its neighbours, so that the boundary is not broken."""
    around = sliding_window_view(np.pad(share, 1, constant_values=np.nan), (3, 3))
    known = np.isfinite(around).sum(axis=(2, 3))
    mean = np.where(known > 0, np.nansum(around, axis=(2, 3)) / np.maximum(known, 1), np.nan)
    return np.where(np.isnan(share), mean, share)


def _evenly(bins: Bins) -> bool:
    """Words, and a few listed values, get cells of one size."""
    return not bins.numeric or (bins.exact and len(bins.centers) <= 8)


def _places(bins: Bins) -> Array:
    return np.arange(len(bins.centers), dtype=float) if _evenly(bins) else bins.centers


def _axis(bins: Bins) -> Part:
    drawn = axis(title(bins.name), showgrid=False, zeroline=False)
    drawn["range"] = _cell_edges(_places(bins))[[0, -1]].tolist()
    if _evenly(bins):
        names = [f"{value:.5g}" if bins.numeric else plain(value) for value in bins.centers]
        drawn |= {"tickvals": numbers(_places(bins)), "ticktext": names}
    return drawn


def _cell_edges(centers: Array) -> Array:
    inner = (centers[1:] + centers[:-1]) / 2
    return np.array([2 * centers[0] - inner[0], *inner, 2 * centers[-1] - inner[-1]])


def _boundary(x: Array, y: Array, share: Array) -> Array:
    """The cell walls (n, 2), with gaps, that part mostly sound cells from mostly edge contact."""
    across, up = _cell_edges(x), _cell_edges(y)
    side = np.where(np.isnan(share), np.nan, share >= 0.5)
    gap, points = (np.nan, np.nan), []
    for row, column in np.argwhere(np.abs(np.diff(side, axis=1)) == 1):
        points += [(across[column + 1], up[row]), (across[column + 1], up[row + 1]), gap]
    for row, column in np.argwhere(np.abs(np.diff(side, axis=0)) == 1):
        points += [(across[column], up[row + 1]), (across[column + 1], up[row + 1]), gap]
    return np.array(points)
