"""Polar charts: a value that is never negative, round a circle."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from hobbing.numerics.points import Array
from reports.colors import MUTED
from reports.drawing.charts import Curve
from reports.drawing.svg import GRID, round_ticks, to_scale

DIAMETER = 290  # pixels
SPOKES = np.arange(0, 360, 45.0)
NAMED_ALONG = 22.5  # degrees: the ray on which the rings have their numbers


def polar_chart(description: str, curves: Sequence[Curve], least_reach: float) -> Markup:
    """Each curve's x is an angle in degrees, counter-clockwise from the right, and y the value."""
    reach = 1.05 * max(least_reach, *(np.nanmax(curve.points[:, 1]) for curve in curves))
    limits = [-1.16 * reach, 1.16 * reach]
    sheet = to_scale(limits, limits, [DIAMETER / (2.32 * reach)] * 2)
    turn, rings = np.linspace(0, 360, 121), round_ticks([0, reach], 4)
    sheet.path([_plane(turn, level + 0 * turn) for level in rings if level], GRID)
    sheet.path([_plane(turn, reach + 0 * turn)], MUTED, width=0.8)
    sheet.path([_plane(np.full(2, angle), np.array([0, reach])) for angle in SPOKES], GRID)
    for point, angle in zip(_plane(SPOKES, 1.12 * reach + 0 * SPOKES), SPOKES, strict=True):
        sheet.text(point, f"{angle:.0f}°")
    for level, words in rings.items():
        if level:
            sheet.text(_plane(np.array([NAMED_ALONG]), np.array([level]))[0], words, font_size=10)
    for curve in curves:
        points = _plane(*curve.points.T)
        if curve.width:
            ring = np.vstack([points, points[:1]])
            sheet.path([ring], curve.color, width=curve.width, dash=curve.dash, name=curve.name)
        if curve.marker:
            sheet.dots(points, curve.color, curve.color, curve.marker, curve.name)
    return sheet.svg(description)


def _plane(degrees: Array, radius: Array) -> Array:
    angle = np.radians(degrees)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
