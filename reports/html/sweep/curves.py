"""A sweep's values against one input, their histograms, and the ranking of the inputs."""

from collections.abc import Iterator

import numpy as np

from hobbing.points import Array
from reports.colors import BLUE, SERIES, SKY, VERMILION
from reports.html.blocks import Chart
from reports.html.charts import Part, axis, dots, figure, heatmap, line, numbers, plain, series
from reports.html.root_drawings import METHODS
from reports.html.sweep.columns import Bins, Sweep, bin_means, title, usual_range
from reports.html.words import short
from reports.scene.members import MEMBERS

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
    names = [_level(family, value) for value in family.centers] if family else [""]
    note = "Each point is the mean of its rows." if np.bincount(index).max() > 1 else ""

    def means(values: Array) -> Array:
        return bin_means(index, values, size * len(names)).reshape(len(names), size)

    on_edge = means(sweep.edge_contact) >= 0.5 if sweep.edge_contact is not None else False
    compared = {} if family else dict(_methods(sweep, x, note))
    yield from compared.values()
    for name in [n for n in sweep.headlines if not n.startswith(tuple(compared))][:CHARTS]:
        heights = means(sweep.values[name])
        traces = [_curve(x, row, names[k], k) for k, row in enumerate(heights)]
        if (edge := on_edge & np.isfinite(heights)).any():
            places = np.broadcast_to(_places(x), edge.shape)[edge]
            traces.append(dots(places, heights[edge], "edge contact", VERMILION, "x"))
        drawn = figure(traces, _axis(x), axis(title(name)), showlegend=True)
        if family:
            drawn["layout"]["legend"]["title"] = {"text": plain(title(family.name))}
        yield Chart("", drawn, note)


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
            y = axis(f"{member.capitalize()} root stress (MPa)")
            yield f"rating.{member}.", Chart("", figure(traces, _axis(x), y), note)


def _level(bins: Bins, value: float | str) -> str:
    return short(float(value), 5) if bins.numeric else str(value)


def _places(x: Bins) -> Array:
    return x.centers if x.numeric else np.arange(len(x.centers), dtype=float)


def _axis(x: Bins) -> Part:
    words = {"tickvals": numbers(_places(x)), "ticktext": [plain(str(c)) for c in x.centers]}
    return axis(title(x.name), **({} if x.numeric else words))


def _curve(x: Bins, heights: Array, name: str, number: int) -> Part:
    mode = "lines+markers" if len(heights) <= MARKED_UP_TO else "lines"
    return line(_places(x), heights, name, *series(number)) | {
        "mode": mode if x.numeric else "markers"
    }


def histograms(sweep: Sweep) -> Iterator[Chart]:
    for name in sweep.headlines[:CHARTS]:
        values, found = sweep.values[name], sweep.summary["percentiles"][name]
        known = np.isfinite(values)
        low, high = usual_range(values[known], 5)
        edges = np.linspace(low, high, HISTOGRAM_BINS + 1)
        on_edge = known & (sweep.edge_contact == 1)
        traces = []
        for rows, words, color in (
            (known & ~on_edge, "", BLUE),
            (on_edge, "edge contact", VERMILION),
        ):
            if rows.any():
                counts = np.histogram(np.clip(values[rows], edges[0], edges[-1]), edges)[0]
                traces.append(_bars(edges, 100 * counts / known.sum(), words, color))
        drawn = figure(traces, axis(title(name)), axis("Share of rows (%)"), 250, barmode="stack")
        drawn["layout"] |= {"bargap": 0.05, "showlegend": True}
        note = "Median {}; 90 % lie from {} to {}".format(
            *(short(found[k]) for k in ("p50", "p5", "p95"))
        )
        if low > found["min"] or high < found["max"]:
            note += f". The end bars reach to {short(found['min'])} and {short(found['max'])}"
        yield Chart("", drawn, f"{note}.")


def _bars(edges: Array, heights: Array, name: str, color: str) -> Part:
    bars = {"type": "bar", "x": ((edges[1:] + edges[:-1]) / 2).tolist(), "y": numbers(heights)}
    return bars | {"name": name, "showlegend": bool(name), "marker": {"color": color}}


def ranking(sweep: Sweep) -> Iterator[Chart]:
    ranks, inputs = sweep.summary["ranking"], sweep.ranked_inputs
    names = [n for n in ("edge_contact", "jammed", *sweep.headlines[: CHARTS + 2]) if n in ranks]
    if len(inputs) < 2 or not names:
        return
    shares = [{entry["input"]: entry["share"] for entry in ranks[name]} for name in names]
    table = 100 * np.array([[row.get(name) for name in inputs] for row in shares], dtype=float)
    across, down = (np.arange(len(each), dtype=float) for each in (inputs, names))
    cells = heatmap(across, down, table.round(), ("#f7f9fb", SKY, BLUE))
    cells |= {"zmin": 0, "zmax": 100, "showscale": False, "xgap": 3, "ygap": 3}
    cells |= {"texttemplate": "%{z} %", "textfont": {"size": 13}, "hoverinfo": "skip"}

    def labels(places: Array, words: list[str]) -> Part:
        text = [plain(title(word).rsplit(" (", 1)[0]) for word in words]
        bare = {"showgrid": False, "showline": False, "zeroline": False, "ticks": ""}
        return axis("", tickvals=numbers(places), ticktext=text, fixedrange=True, **bare)

    x, y = labels(across, inputs) | {"side": "top"}, labels(down, names) | {"autorange": "reversed"}
    drawn = figure([cells], x, y, 50 + 32 * len(names))
    drawn["layout"]["margin"]["b"] = 4
    note = "The share of each value’s variance that one input explains alone; the rest is joint."
    yield Chart("", drawn, note)
