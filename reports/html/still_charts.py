"""The report's charts as PNG images, for places that run no script."""

import html
import io
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from reports.html.blocks import Chart, Picture
from reports.html.charts import Part

STYLE: Any = {"font.size": 9, "text.parse_math": False, "axes.spines.top": False}
DASHES = {"solid": "-", "dash": "--", "dot": ":", "longdash": "--"}
MARKERS = {"circle": "o", "diamond": "D", "x": "x", "star": "*"}
PAGE_INCHES, PIXELS_PER_INCH = 10.5, 100  # the chart's height is given in pixels


def still(chart: Chart, columns: int) -> Picture:
    """As wide as one of so many columns."""
    layout = chart.figure["layout"]
    size = PAGE_INCHES / columns, layout["height"] / PIXELS_PER_INCH
    with rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(size, layout="constrained")
        axes, named, stacked = figure.add_subplot(), [], 0.0
        for trace in chart.figure["data"]:
            x, y = (np.array(trace[key], dtype=float) for key in "xy")
            drawn: Any
            if trace["type"] == "heatmap":
                drawn = _heatmap(axes, x, y, trace)
            elif trace["type"] == "bar":
                drawn = axes.bar(x, y, x[1] - x[0], stacked, color=trace["marker"]["color"])
                stacked = stacked + y
            elif "mode" in trace:
                drawn = _curve(axes, x, y, trace)
            if trace.get("showlegend"):
                named.append((drawn, html.unescape(trace["name"])))
        for shape in layout.get("shapes", ()):
            axes.axvspan(shape["x0"], shape["x1"], color=shape["fillcolor"], zorder=0)
        _scale(axes.xaxis, axes.set_xlim, layout["xaxis"])
        _scale(axes.yaxis, axes.set_ylim, layout["yaxis"])
        if "yaxis2" in layout:
            right = axes.twinx()
            _scale(right.yaxis, right.set_ylim, layout["yaxis2"])
        if named:
            title = html.unescape(layout["legend"].get("title", {}).get("text", ""))
            place = {"loc": "outside upper left", "ncols": 3, "frameon": False, "title": title}
            figure.legend(*zip(*named, strict=True), **place)
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=130)
    return Picture(chart.title, file.getvalue(), chart.note)


def _curve(axes: Any, x: Any, y: Any, trace: Part) -> Any:
    line, marker = trace["line"], trace.get("marker", {"symbol": "circle", "size": 5})
    for place in zip(x, y, trace.get("text", ()), strict=False):
        axes.annotate(html.unescape(place[2]), place[:2], ha="right", va="bottom")
    return axes.plot(
        x,
        y,
        color=line["color"],
        linewidth=0.7 * line["width"],
        linestyle=DASHES.get(line["dash"], "-.") if "lines" in trace["mode"] else "",
        marker=MARKERS[marker["symbol"]] if "markers" in trace["mode"] else "",
        markersize=0.7 * marker["size"],
    )[0]


def _heatmap(axes: Any, x: Any, y: Any, trace: Part) -> Any:
    colors = LinearSegmentedColormap.from_list("", [color for _, color in trace["colorscale"]])
    limits = {"vmin": trace.get("zmin"), "vmax": trace.get("zmax")}
    cells = axes.pcolormesh(x, y, np.array(trace["z"], dtype=float), cmap=colors, **limits)
    unit = trace["colorbar"]["title"]["text"]
    return axes.figure.colorbar(cells, label=unit or "%" * ("texttemplate" in trace))


def _scale(axis: Any, set_limits: Any, given: Part) -> None:
    axis.set_label_text(html.unescape(given["title"]["text"]))
    if "tickvals" in given:
        words = [html.unescape(text) for text in given["ticktext"]]
        axis.set_ticks(given["tickvals"], words)
    if "range" in given:
        set_limits(given["range"])
    if given.get("autorange") == "reversed":
        axis.set_inverted(True)
