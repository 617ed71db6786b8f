"""A sweep's values against one input, their histograms, and the ranking of the inputs."""

from collections.abc import Iterator

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from reports.colors import BLUE, INK, SERIES, VERMILION
from reports.drawing.charts import Axis, Chart, Curve, series
from reports.html.blocks import Cell, Table
from reports.html.sweep.columns import Bins, Sweep, bin_means, title, usual_range
from reports.words import METHODS, short

CURVE_BINS, HISTOGRAM_BINS = 40, 40
CHARTS = 6
MARKED_UP_TO = 25  # points of a curve


def curves(sweep: Sweep) -> Iterator[Chart]:
    """For one input, or for two of which one has few values: then a curve for each of those."""
    if not 0 < len(sweep.ranked_inputs) <= 2:
        return
    every = [sweep.bins(name, CURVE_BINS) for name in sweep.ranked_inputs]
    x, *others = sorted(every, key=lambda bins: (not bins.numeric, -len(bins.centers)))
    if others and len(others[0].centers) > len(SERIES):
        return
    family = others[0] if others else None
    size = len(x.centers)
    index = x.index + (size * family.index if family else 0)
    names = family.names if family else [""]
    note = "Each point is the mean of its rows." if np.bincount(index).max() > 1 else ""

    def means(values: Array) -> Array:
        return bin_means(index, values, size * len(names)).reshape(len(names), size)

    on_edge = means(sweep.edge_contact) >= 0.5 if sweep.edge_contact is not None else False
    compared = {} if family else dict(_methods(sweep, x, note))
    yield from compared.values()
    for name in [n for n in sweep.headlines if not n.startswith(tuple(compared))][:CHARTS]:
        heights = means(sweep.values[name])
        drawn = [_curve(x, row, names[k], k) for k, row in enumerate(heights)]
        (places, across), edge = x.along(), on_edge & np.isfinite(heights)
        places = np.broadcast_to(places, edge.shape)[edge]
        drawn.append(Curve(places, heights[edge], "edge contact", INK, 0, marker="cross"))
        legend = f"{title(family.name)}:" if family else ""
        yield Chart("", across, Axis(title(name)), drawn, note, legend=legend)


def _methods(sweep: Sweep, x: Bins, note: str) -> Iterator[tuple[str, Chart]]:
    """A member's rating methods on one chart, and how the names of their columns begin."""
    for member in MEMBERS:
        columns = {name: f"rating.{member}.{method}.stress_mpa" for method, name in METHODS.items()}
        traces = [
            _curve(x, bin_means(x.index, sweep.values[column], len(x.centers)), name, number)
            for number, (name, column) in enumerate(columns.items())
            if sweep.varies(column)
        ]
        if len(traces) > 1:
            y = Axis(f"{member.capitalize()} root stress (MPa)")
            yield f"rating.{member}.", Chart("", x.along()[1], y, traces, note)


def _curve(x: Bins, heights: Array, name: str, number: int) -> Curve:
    color, width, dash = series(number)
    marker = "circle" if len(heights) <= MARKED_UP_TO or not x.numeric else ""
    return Curve(x.along()[0], heights, name, color, width * x.numeric, dash, marker)


def histograms(sweep: Sweep) -> Iterator[Chart]:
    for name in sweep.headlines[:CHARTS]:
        values, found = sweep.values[name], sweep.summary.percentiles[name]
        assert found
        known = np.isfinite(values)
        low, high = usual_range(values[known], 5)
        edges = np.linspace(low, high, HISTOGRAM_BINS + 1)
        sound, areas = known & (sweep.edge_contact != 1), []
        # The sound rows are drawn over all rows, so what shows above them has edge contact.
        for rows, words, color in ((known, "edge contact", VERMILION), (sound, "", BLUE)):
            shares = 100 * np.histogram(np.clip(values[rows], low, high), edges)[0] / known.sum()
            steps = np.repeat(edges, 2), np.pad(np.repeat(shares, 2), 1)
            if not words or sound.sum() < known.sum():
                areas.append(Curve(*steps, words, color, filled=True))
        note = "Median {}; 90 % lie from {} to {}".format(
            *(short(k) for k in (found.p50, found.p5, found.p95))
        )
        if low > found.min or high < found.max:
            note += f". The end bars reach to {short(found.min)} and {short(found.max)}"
        axes = Axis(title(name)), Axis("Share of rows (%)")
        yield Chart("", *axes, areas, f"{note}.", size=(400, 170))


def ranking(sweep: Sweep) -> Iterator[Table]:
    ranks, inputs = sweep.summary.ranking, sweep.ranked_inputs
    names = [n for n in ("edge_contact", "jammed", *sweep.headlines[: CHARTS + 2]) if n in ranks]
    if len(inputs) < 2 or not names:
        return
    rows: list[list[str | Cell]] = []
    for name in names:
        shares = {entry.input: entry.share or 0 for entry in ranks[name]}
        cells = (Cell(f"{100 * shares[key]:.0f} %", shade=round(shares[key], 2)) for key in inputs)
        rows.append([title(name), *cells])
    note = "The share of each value’s variance that one input explains alone; the rest is joint."
    yield Table(["Explained by", *map(title, inputs)], rows, note)
