"""A flank's deviation as a gear measuring machine charts it, and as a map."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from contourpy import contour_generator

from hobbing.numerics.points import Array
from reports.colors import INK, MUTED, Scale, round_step, signed_scale
from reports.drawing.charts import padded, series
from reports.drawing.svg import GRID, LEFT, Sheet
from reports.html.blocks import Drawing
from reports.words import short

WIDTH, HEIGHT, RIGHT = 400, 230, 34  # pixels
TRACED = (0.1, 0.5, 0.9)  # of the face and of the profile
DIVISIONS = 6  # of the grid, in the lane of one trace
ROLL, FACE = "Roll length (mm)", "Along the face, z (mm)"


class Deviation(NamedTuple):
    """Micrometres `removed` (sections, points) at `z` (sections,) and at `roll` lengths (points,),
    which run evenly from the form line to the tip."""

    z: Array
    roll: Array
    removed: Array

    @classmethod
    def stored(cls, arrays: Mapping[str, Any], folder: str) -> "Deviation | None":
        names = [f"{folder}/{name}" for name in ("z_mm", "roll_length_mm", "removed_um")]
        return cls(*(arrays[name] for name in names)) if names[0] in arrays else None


def deviation_charts(title: str, flanks: Mapping[str, Deviation]) -> list[Drawing]:
    """Profile chart, lead chart and map. Several named states of one flank, such as before and
    after, share the two charts, and the map is of the last."""
    values = np.concatenate([[0.0], *(flank.removed.ravel() for flank in flanks.values())])
    low, high = -float(values.max()), -float(values.min())  # as more metal
    limits = low, max(high, low + 1.0)
    last = list(flanks.values())[-1]
    sheets = {
        "profile": _traces(flanks, limits, lead=False),
        "lead": _traces(flanks, limits, lead=True),
    }
    scale = signed_scale("µm", -high, max(-low, 1.0 - high) * (1 - 1e-9))
    return [
        *(Drawing(f"{title}: {k}", v.svg(f"{title}: {k}", WIDTH)) for k, v in sheets.items()),
        Drawing(f"{title}: removed", _map(last, scale).svg(f"{title}: map", WIDTH, scale)),
    ]


def _sheet(x: list[float], y: list[float]) -> Sheet:
    return Sheet(x, y, ((WIDTH - LEFT - RIGHT) / abs(x[1] - x[0]), HEIGHT / abs(y[1] - y[0])))


def _tip_up(flank: Deviation, share: float) -> list[float]:
    rises = flank.roll[-1] > flank.roll[0]  # not on a ring
    return padded(flank.roll, share)[:: 1 if rises else -1]


def _traces(flanks: Mapping[str, Deviation], limits: tuple[float, float], lead: bool) -> Sheet:
    """Upright traces side by side, each about its own zero line, with more metal to the right."""
    last = list(flanks.values())[-1]
    step = round_step(limits[1] - limits[0], DIVISIONS - 2)
    lane, first_zero = DIVISIONS * step, step * np.ceil(0.5 - limits[0] / step)
    y = padded(last.z, 0.08) if lead else _tip_up(last, 0.08)
    sheet = _sheet([0, len(TRACED) * lane + step], y)
    lines = step * np.arange(len(TRACED) * DIVISIONS + 2)
    sheet.path([np.array([(x, y[0]), (x, y[1])]) for x in lines], GRID)
    sheet.axis("left", FACE if lead else ROLL, grid=True)
    labels: dict[float, str] = {}
    for index, share in enumerate(TRACED):
        zero = first_zero + index * lane
        sheet.path([np.array([(zero, y[0]), (zero, y[1])])], MUTED, width=0.7, dash=(9, 3, 1.5, 3))
        for number, (name, flank) in enumerate(reversed(list(flanks.items()))):
            at = round(share * (flank.removed.shape[lead] - 1))
            if lead:
                along, removed = flank.z, flank.removed[:, at]
                label = f"roll {short(flank.roll[at], 3)}"
            else:
                along, removed = flank.roll, flank.removed[at]
                label = f"z {short(flank.z[at], 3)}"
            color, width, dash = series(number)
            trace = np.column_stack([zero - removed, along])
            sheet.path([trace], color, "none", width, dash, name=name if len(flanks) > 1 else "")
            labels.setdefault(zero, label)
    sheet.axis("bottom", f"One division is {short(step, 3)} µm; less metal to the left", labels)
    for height, words, down in zip(y, () if lead else ("root", "tip"), (-3, 11), strict=False):
        sheet.text((0, height), words, "start", (4, down))
    return sheet


def _map(flank: Deviation, scale: Scale) -> Sheet:
    sheet = _sheet(padded(flank.z, 0.02), _tip_up(flank, 0.08))
    contours = contour_generator(flank.z, flank.roll, flank.removed.T)
    # Each band is drawn over the whole of those below it, so no seam shows.
    for color, low in zip(scale.colors, (-np.inf, *scale.levels[1:]), strict=False):
        filled: Any = contours.filled(low, np.inf)
        rings = (np.split(points, ends[1:-1]) for points, ends in zip(*filled, strict=True))
        sheet.path([ring for polygon in rings for ring in polygon], MUTED, color, width=0.3)
    corners = np.column_stack([flank.z[[0, -1, -1, 0]], flank.roll[[0, 0, -1, -1]]])
    sheet.path([corners], INK, width=1.2, closed=True)
    sheet.axis("bottom", FACE)
    sheet.axis("left", ROLL)
    return sheet
