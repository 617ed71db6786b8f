"""Charts: curves and coloured cells between two axes, which find their own limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from hobbing.numerics.points import Array
from reports.colors import BLUE, SERIES, Scale
from reports.drawing.labels import place_labels
from reports.drawing.svg import DASHES, LEFT, WIDTH, Sheet, Ticks, round_ticks, text_width

BAND = "#56b4e938"


@dataclass(frozen=True)
class Axis:
    """Without `limits` it spans the data and `through`. `names` stand at 0, 1, 2 and so on."""

    title: str
    limits: Sequence[float] = ()
    through: Sequence[float] = ()
    names: Sequence[str] = ()

    def ticks(self, most: float) -> Ticks:
        return dict(enumerate(self.names)) or round_ticks(self.limits, most)


@dataclass(frozen=True, eq=False)
class Curve:
    """A line, broken at NaN; or the area that it encloses, if `filled`. A `name` is for the legend.

    Its points may have a `marker` and `labels`. With no `width`, no line joins them.
    """

    x: ArrayLike
    y: ArrayLike
    name: str = ""
    color: str = BLUE
    width: float = 2
    dash: Sequence[float] = ()
    marker: str = ""
    labels: Sequence[str] = ()
    filled: bool = False

    @property
    def points(self) -> Array:
        return np.column_stack([self.x, self.y]).astype(float)

    @property
    def labelled(self) -> list[tuple[Array, str]]:
        both = zip(self.points, self.labels, strict=False)
        return [(point, words) for point, words in both if words and np.isfinite(point).all()]


@dataclass(frozen=True, eq=False)
class Cells:
    """A map of `values` (rows, columns), centred on `y` and `x`. Its scale's ends are open."""

    x: Array
    y: Array
    values: Array
    scale: Scale


@dataclass(frozen=True, eq=False)
class Chart:
    """`band` shades a range of x. `right` is the title of an axis that reads y times a factor."""

    title: str
    x: Axis
    y: Axis | None
    curves: Sequence[Curve]
    note: str = ""
    cells: Cells | None = None
    band: Sequence[float] = ()
    right: tuple[str, float] | None = None
    legend: str = ""
    size: tuple[int, int] = (WIDTH, 220)  # the frame's width and the plot's height, in pixels

    @cached_property
    def sheet(self) -> Sheet:
        width, height = self.size
        x, y = (self._spanned(axis or Axis(""), k) for k, axis in enumerate((self.x, self.y)))
        y_ticks = y.ticks(height / 30)
        left = max(LEFT, 36 + max(map(text_width, y_ticks.values()))) if self.y else 20
        length = width - left - (70 if self.right else 20)
        scales = length / np.ptp(x.limits), height / np.ptp(y.limits)
        sheet = Sheet(x.limits, y.limits, scales, left)
        widest = max(map(text_width, x.ticks(length / 46).values()))
        sheet.axis("bottom", x.title, x.ticks(length / max(46, widest + 14)), grid=not self.cells)
        if self.y:
            sheet.axis("left", y.title, y_ticks, grid=not self.cells)
        if self.right:
            title, factor = self.right
            ticks = round_ticks([end * factor for end in y.limits], height / 30)
            sheet.axis("right", title, {value / factor: words for value, words in ticks.items()})
        if self.band:
            sheet.path([_box(self.band, y.limits)], fill=BAND)
        if self.cells:
            _paint(sheet, self.cells)
        for curve in self.curves:
            stroke, fill = ("none", curve.color) if curve.filled else (curve.color, "none")
            if curve.width:
                sheet.path([curve.points], stroke, fill, curve.width, curve.dash, name=curve.name)
            if curve.marker:
                sheet.dots(curve.points, curve.color, curve.color, curve.marker, curve.name)
        if self.y:
            place_labels(sheet, [at for c in self.curves for at in c.labelled], width)
        return sheet

    @property
    def svg(self) -> Markup:
        scale = self.cells.scale if self.cells else None
        description = self.title or f"{self.y.title if self.y else 'Range'} over {self.x.title}"
        return self.sheet.svg(description, self.size[0], scale, self.legend)

    @property
    def readout(self) -> dict[str, Any]:
        """For the page's pointer: how values become pixels, and sets of x, y and labels."""
        sets: list[Any] = [(*map(_numbers, c.points.T), c.labels or [c.name]) for c in self.curves]
        if cells := self.cells:
            sets = [(_numbers(cells.x), _numbers(cells.y), _numbers(cells.values, 4))]
        frame, names = (
            [*self.sheet.gain, *self.sheet.offset],
            [self.x.names, self.y and self.y.names],
        )
        return {"frame": frame, "names": names, "sets": sets, "grid": bool(cells)}

    def _spanned(self, axis: Axis, k: int) -> Axis:
        if self.cells:
            return replace(
                axis, limits=cell_edges((self.cells.x, self.cells.y)[k])[[0, -1]].tolist()
            )
        values = np.concatenate([axis.through, *(curve.points[:, k] for curve in self.curves)])
        return replace(axis, limits=axis.limits or padded(values[np.isfinite(values)]))


def series(number: int) -> tuple[str, float, Sequence[float]]:
    """Colour, width and dash of one curve of several, which differ in grey print too."""
    return SERIES[number % len(SERIES)], 2, DASHES[number % len(DASHES)]


def padded(values: ArrayLike, share: float = 0.06) -> list[float]:
    """Limits with a margin. Values that differ by round-off alone are drawn flat."""
    low, high = (np.min(values), np.max(values)) if np.size(values) else (0, 0)
    margin = share * (high - low if high - low > 1e-5 * abs(high) + 1e-8 else abs(high) + 0.1)
    return [float(low - margin), float(high + margin)]


def cell_edges(centres: Array) -> Array:
    inner = (centres[1:] + centres[:-1]) / 2
    return np.array([2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]])


def _numbers(values: Array, digits: int = 5) -> list[float | None]:
    return [float(f"{v:.{digits}g}") if math.isfinite(v) else None for v in values.ravel().tolist()]


def runs(flags: ArrayLike) -> list[list[int]]:
    """The start and stop of each run of true values."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).tolist()


def _box(x: Sequence[float] | Array, y: Sequence[float] | Array) -> Array:
    return np.array([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])])


def _paint(sheet: Sheet, cells: Cells) -> None:
    x, y = cell_edges(cells.x), cell_edges(cells.y)
    bands = np.digitize(cells.values, cells.scale.levels[1:-1])
    for band, color in enumerate(cells.scale.colors):
        rows = enumerate((bands == band) & np.isfinite(cells.values))
        boxes = [_box(x[[a, b]], y[row:]) for row, inside in rows for a, b in runs(inside)]
        sheet.path(boxes, color, color, width=0.5)
