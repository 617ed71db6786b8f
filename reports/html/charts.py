"""Plotly figures as plain data. Building them this way spares the import of Plotly's classes."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reports.colors import INK, MUTED, RULE, SERIES

Part = dict[str, Any]

SIGNIFICANT_DIGITS = 6
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def plain(text: str) -> str:
    """Text in which Plotly finds no markup."""
    return html.escape(text, quote=False)


def numbers(values: ArrayLike) -> list[Any]:
    """Short JSON numbers, with null for a gap."""
    array = np.asarray(values, dtype=float)
    finite = np.isfinite(array)
    if largest := np.abs(array[finite]).max(initial=0):
        array = array.round(SIGNIFICANT_DIGITS - 1 - int(np.floor(np.log10(largest))))
    return np.where(finite, array, None).tolist()  # type: ignore[call-overload]


def line(
    x: ArrayLike, y: ArrayLike, name: str, color: str, width: float = 2, dash: str = "solid"
) -> Part:
    """A curve, which is in the legend if it has a name."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": numbers(x),
        "y": numbers(y),
        "name": plain(name),
        "showlegend": bool(name),
        "line": {"color": color, "width": width, "dash": dash, "simplify": False},
    }


def series(number: int) -> tuple[str, float, str]:
    """Colour, width and dash of one curve of several, which differ in grey print too."""
    return SERIES[number % len(SERIES)], 2, DASHES[number % len(DASHES)]


def heatmap(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, colors: Sequence[str], unit: str = ""
) -> Part:
    return {
        "type": "heatmap",
        "x": numbers(x),
        "y": numbers(y),
        "z": numbers(z),
        "colorscale": [[k / (len(colors) - 1), color] for k, color in enumerate(colors)],
        "colorbar": {"thickness": 12, "outlinewidth": 0, "title": {"text": plain(unit)}},
        "hoverongaps": False,
        "hovertemplate": "%{z:.4~g} at %{x}, %{y}<extra></extra>",
    }


def dots(
    x: ArrayLike, y: ArrayLike, name: str, color: str, symbol: str = "circle", size: float = 9
) -> Part:
    marker = {"color": color, "size": size, "symbol": symbol}
    return line(x, y, name, color) | {"mode": "markers", "marker": marker}


def axis(title: str, **more: Any) -> Part:
    return {
        "title": {"text": plain(title), "standoff": 8, "font": {"size": 12.5}},
        "gridcolor": "#edf0f3",
        "zerolinecolor": RULE,
        "linecolor": MUTED,
        "showline": True,
        "ticks": "outside",
        "ticklen": 4,
        "automargin": True,
        "exponentformat": "none",
        "hoverformat": ".5~g",
    } | more


def second_axis(title: str, limits: Sequence[float], factor: float) -> Part:
    """Trace and layout of a right-hand axis that reads the left one times `factor`."""
    scale = axis(title, overlaying="y", side="right", showgrid=False, zeroline=False)
    limits = [limit * factor for limit in limits]
    return {
        "trace": {"type": "scatter", "x": [None], "y": [None], "yaxis": "y2", "showlegend": False},
        "axis": scale | {"range": limits, "tickmode": "auto"},
    }


def band(x0: float, x1: float, color: str) -> Part:
    """Shading between two values of x."""
    place = {"x0": float(x0), "x1": float(x1), "y0": 0, "y1": 1, "yref": "paper"}
    return place | {"type": "rect", "fillcolor": color, "line": {"width": 0}, "layer": "below"}


def padded(low: float, high: float, share: float = 0.06) -> list[float]:
    margin = share * ((high - low) or abs(high) or 1)
    return [float(low - margin), float(high + margin)]


def figure(traces: Sequence[Part], x: Part, y: Part, height: int = 300, **layout: Any) -> Part:
    legend = {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 12}}
    return {
        "data": list(traces),
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "height": height,
            "margin": {"l": 56, "r": 14, "t": 12, "b": 44},
            "font": {"size": 12, "color": INK},
            "legend": legend,
            "hovermode": "closest",
        }
        | layout,
    }
