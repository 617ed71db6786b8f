"""Drawings to scale, as SVG that needs no script and prints sharply."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from markupsafe import Markup

from hobbing.points import Array
from reports.colors import INK, MUTED, round_step
from reports.html.words import short

WIDTH = 560
LEFT, RIGHT, TOP, BOTTOM = 58, 46, 10, 42
FINE = 10  # path coordinates are whole tenths of a pixel
HALO = Markup(' stroke="#fff" stroke-width="4" paint-order="stroke"')


class Sheet:
    """A drawing of `x` and `y` limits in mm, at `scales` in pixels per mm.

    The first limit of `y` is at the bottom. The drawing is centred in a frame of fixed width.
    """

    def __init__(self, x: Sequence[float], y: Sequence[float], scales: Sequence[float]) -> None:
        self.limits = x, y
        self.size = abs(x[1] - x[0]) * scales[0], abs(y[1] - y[0]) * scales[1]
        self.left = LEFT + (WIDTH - LEFT - RIGHT - self.size[0]) / 2
        self._gain = np.array([self.size[0] / (x[1] - x[0]), self.size[1] / (y[0] - y[1])])
        self._offset = [self.left, TOP] - self._gain * [x[0], y[1]]
        self._parts: list[Markup] = []

    def pixels(self, points: Array | Sequence[float]) -> Array:
        return np.asarray(points) * self._gain + self._offset

    def path(
        self,
        lines: Iterable[Array],
        stroke: str = "none",
        fill: str = "none",
        width: float = 1,
        dash: Sequence[float] = (),
        closed: bool = False,
    ) -> None:
        """Polylines (n, 2) as one shape. Points that are not finite are left out."""
        moves = []
        for points in lines:
            whole = np.rint(FINE * self.pixels(points[np.isfinite(points).all(axis=1)])).astype(int)
            if len(whole) > 1:
                steps = " ".join(map(str, np.diff(whole, axis=0).ravel().tolist()))
                end = "z" if closed or fill != "none" else ""
                moves.append(f"M{whole[0, 0]} {whole[0, 1]}l{steps.replace(' -', '-')}{end}")
        dashes = " ".join(str(FINE * size) for size in dash) or "none"
        if moves:
            self._add(
                '<path transform="scale({})" d="{}" stroke="{}" fill="{}" stroke-width="{}" '
                'stroke-dasharray="{}"/>',
                *(1 / FINE, "".join(moves), stroke, fill, FINE * width, dashes),
            )

    def dot(self, point: Array, fill: str, stroke: str, size: float = 3.5) -> None:
        circle = '<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}" stroke-width="1.5"/>'
        self._add(circle, *self.pixels(point), size, fill, stroke)

    def arrow(self, tip: Array, direction: Array, color: str, length: float = 46) -> Array:
        """An arrow of so many pixels that ends at `tip`. Returns where it begins."""
        along = direction / np.linalg.norm(direction * self._gain)
        across = np.array([-along[1], along[0]])
        neck, tail = tip - 11 * along, tip - length * along
        self.path([np.array([tail, neck])], color, width=2.2)
        self.path([np.array([tip, neck + 4.5 * across, neck - 4.5 * across])], fill=color)
        return tail

    def text(
        self,
        point: Array | Sequence[float],
        words: str,
        anchor: str = "middle",
        shift: Sequence[float] = (0, 4),
        color: str = MUTED,
        halo: bool = False,
    ) -> None:
        """`shift` is in pixels, rightward and downward."""
        element = '<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}"{}>{}</text>'
        self._add(element, *(self.pixels(point) + shift), anchor, color, HALO * halo, words)

    def axes(self, x_title: str, y_title: str) -> None:
        (x0, x1), (y0, y1) = self.limits
        across, up = 4 / self._gain
        ticks = [np.array([[x0, y1], [x0, y0], [x1, y0]])]
        for x in _ticks(x0, x1, self.size[0] / 46):
            ticks.append(np.array([[x, y0], [x, y0 + up]]))
            self.text((x, y0), short(x, 6), shift=(0, 18))
        for y in _ticks(y0, y1, self.size[1] / 26):
            ticks.append(np.array([[x0, y], [x0 - across, y]]))
            self.text((x0, y), short(y, 6), "end", (-7, 4))
        self.path(ticks, MUTED, width=0.8)
        self.text(((x0 + x1) / 2, y0), x_title, shift=(0, 36), color=INK)
        self._add(
            '<text transform="translate({:.1f} {:.1f}) rotate(-90)" text-anchor="middle" '
            'fill="{}">{}</text>',
            *(self.left - LEFT + 12, TOP + self.size[1] / 2, INK, y_title),
        )

    def svg(self, description: str) -> Markup:
        return Markup(
            '<svg viewBox="0 0 {} {:.0f}" role="img" aria-label="{}" font-size="12" '
            'fill-rule="evenodd" stroke-linejoin="round">{}</svg>'
        ).format(WIDTH, TOP + self.size[1] + BOTTOM, description, Markup().join(self._parts))

    def _add(self, element: str, *values: object) -> None:
        self._parts.append(Markup(element).format(*values))


def true_scale(width: float, height: float, tallest: float) -> float:
    """Pixels per mm at which so many mm fit the frame, and `tallest` pixels."""
    return min((WIDTH - LEFT - RIGHT) / width, tallest / height)


def _ticks(first: float, last: float, most: float) -> Array:
    low, high = sorted((first, last))
    step = round_step(high - low, max(int(most), 2))
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=float)
