"""The one way in which 2D pictures are drawn: SVG that stands alone, and needs no script."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from markupsafe import Markup, escape

from hobbing.numerics.points import Array
from reports.colors import INK, MUTED, Scale, round_step
from reports.words import short

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 560, 62, 46, 10, 42  # pixels: the frame and its margins
FINE = 10  # path coordinates are whole tenths of a pixel
GRID = "#e6eaee"
DASHES = ((), (7, 4), (2, 3), (10, 3, 2, 3), (14, 4), (14, 3, 2, 3))
MARKERS = {
    "circle": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "speck": "m-.5-.5h1v1h-1z",
    "diamond": "m0-6 6 6-6 6-6-6z",
    "cross": "m-6-6 12 12m0-12-12 12",
    "star": "m0-9 2.2 6.2 6.4.2-5.1 4 1.8 6.3-5.3-3.7-5.3 3.7 1.8-6.3-5.1-4 6.4-.2z",
}
Ticks = dict[float, str]


def element(tag: str, *inside: str, **attributes: object) -> Markup:
    """Text and attributes are escaped. An underscore in an attribute's name is a hyphen."""
    # Plain strings, because Markup.format took half the time of a drawing.
    given = "".join(
        f' {name.replace("_", "-")}="{format(v, ".6g") if isinstance(v, float) else escape(v)}"'
        for name, v in attributes.items()
    )
    return Markup(f"<{tag}{given}>{''.join(map(escape, inside))}</{tag}>")


def text_width(words: str) -> float:
    """In pixels, roughly: the reader's font is not known."""
    return sum(6.6 if letter < "\u2e80" else 12.5 for letter in words)


def round_ticks(limits: Sequence[float], most: float) -> Ticks:
    low, high = sorted(limits)
    step = round_step(high - low, max(int(most), 3))
    steps = range(math.ceil(low / step), math.floor(high / step) + 1)
    return {step * count: short(step * count, 7) for count in steps}


def true_scale(width: float, height: float, tallest: float) -> float:
    """Pixels per mm at which so many mm fit the frame, and `tallest` pixels."""
    return min((WIDTH - LEFT - RIGHT) / width, tallest / height)


def scale_bar(scale: Scale, middle: float = 0, y: float = 0) -> Markup:
    """A colour scale with its label, 30 pixels high. Zero has a number, if it is a level."""
    names = [short(level, 6 if len(scale.colors) > 3 else 3) for level in scale.levels]
    band, left = 24 if len(scale.colors) > 7 else 40, text_width(scale.label) + 18
    every = math.ceil((max(map(text_width, names)) + 6) / band)
    zero = scale.levels.index(0) if 0 in scale.levels else 0
    parts = [element("text", scale.label, y=12)]
    for k, color in enumerate(scale.colors):
        parts.append(element("rect", x=left + k * band, y=3, width=band, height=11, fill=color))
    for k, name in list(enumerate(names[: -1 if scale.open_top else None]))[zero % every :: every]:
        parts.append(element("text", name, x=left + k * band, y=27, text_anchor="middle"))
    width = left + band * len(scale.colors) + 22
    place = {"x": middle - width / 2, "y": y} if middle else {"viewBox": f"0 0 {width:.0f} 30"}
    return element("svg", *parts, **place, width=width, height=30, font_size=11, fill=MUTED)


class Sheet:
    """A plot between the limits `x` and `y`, at `scales` in pixels a unit, centred in its frame.

    The first limit of `y` is at the bottom. Paths end at the limits. Whatever is drawn with a
    `name` gets a place in the legend.
    """

    def __init__(
        self, x: Sequence[float], y: Sequence[float], scales: Sequence[float], left: float = LEFT
    ) -> None:
        self.limits = x, y
        self.size = abs(x[1] - x[0]) * scales[0], abs(y[1] - y[0]) * scales[1]
        self.gain = np.array([self.size[0] / (x[1] - x[0]), self.size[1] / (y[0] - y[1])])
        self.offset = [left, TOP] - self.gain * [x[0], y[1]]
        self._left = left
        self._paths: list[Markup] = []
        self._over: list[Markup] = []
        self._legend: dict[str, Markup] = {}

    def pixels(self, points: Array | Sequence[float]) -> Array:
        return np.asarray(points) * self.gain + self.offset

    def path(
        self,
        lines: Iterable[Array],
        stroke: str = "none",
        fill: str = "none",
        width: float = 1,
        dash: Sequence[float] = (),
        closed: bool = False,
        name: str = "",
    ) -> None:
        """Polylines (n, 2) as one shape. A NaN breaks an open line, and is skipped in a ring."""
        moves, end = [], "z" if closed or fill != "none" else ""
        for line in lines:
            known = np.isfinite(line).all(axis=1)
            points = np.rint(FINE * self.pixels(line[known])).astype(int)
            breaks = np.flatnonzero(np.diff(np.flatnonzero(known)) > 1) + 1
            for run in [points] if end else np.split(points, breaks):
                if len(run) > 1:
                    steps = " ".join(map(str, (run[1:] - run[:-1]).ravel().tolist()))
                    moves.append(f"M{run[0, 0]} {run[0, 1]}l{steps.replace(' -', '-')}{end}")
        look = {"stroke": stroke, "fill": fill, "stroke_width": FINE * width}
        look |= {"stroke_dasharray": " ".join(str(FINE * size) for size in dash) or "none"}
        look |= {"transform": f"scale({1 / FINE})"}
        if moves:
            self._paths.append(element("path", d="".join(moves), **look))
        if moves and name:
            sample = "M0-50h240v100h-240z" if end else "M0 0h240"
            self._legend[name] = element("path", d=sample, **look)

    def dots(
        self, points: Array, stroke: str, fill: str, marker: str = "circle", name: str = ""
    ) -> None:
        places = [(x, y) for x, y in self.pixels(points).reshape(-1, 2) if np.isfinite(x + y)]
        look = {"stroke": stroke, "fill": fill, "stroke_width": 1.5, "fill_rule": "nonzero"}
        shapes = "".join(f"M{x:.1f} {y:.1f}{MARKERS[marker]}" for x, y in places)
        self._over.append(element("path", d=shapes, **look))
        if places and name:
            self._legend.setdefault(name, element("path", d=f"M12 0{MARKERS[marker]}", **look))

    def text(
        self,
        point: Array | Sequence[float],
        words: str,
        anchor: str = "middle",
        shift: Sequence[float] = (0, 4),
        color: str = MUTED,
        **look: object,
    ) -> None:
        """`shift` is in pixels, rightward and downward."""
        x, y = (self.pixels(point) + shift).round(1)
        self._over.append(element("text", words, x=x, y=y, text_anchor=anchor, fill=color, **look))

    def axis(self, side: str, title: str, ticks: Ticks | None = None, grid: bool = False) -> None:
        """At the "bottom", "left" or "right". The ticks are round numbers unless given."""
        along = int(side != "bottom")
        if ticks is None:
            ticks = round_ticks(self.limits[along], self.size[along] / (46, 26)[along])
        base, out = self.limits[1 - along][side == "right"], -1 if side == "left" else 1

        def at(value: float, across: float = base) -> Array:
            return np.array([across, value] if along else [value, across])

        first, last = (self.pixels(at(end)) for end in self.limits[along])
        marks = "M{:.1f} {:.1f}L{:.1f} {:.1f}".format(*first, *last)
        for value, words in ticks.items():
            marks += "M{:.1f} {:.1f}".format(*self.pixels(at(value))) + f"{'vh'[along]}{4 * out}"
            anchor = {"bottom": "middle", "left": "end", "right": "start"}[side]
            self.text(at(value), words, anchor, (7 * out, 4) if along else (0, 18))
        self._over.append(element("path", d=marks, stroke=MUTED, stroke_width=0.8))
        if grid:
            self.path(
                [np.array([at(v, end) for end in self.limits[1 - along]]) for v in ticks], GRID
            )
        x, y = (first + last) / 2
        room = 21 + max(map(text_width, ticks.values()), default=0)
        place = f"translate({x + out * room + 4:.1f} {y:.1f}) rotate(-90)"
        place = place if along else f"translate({x:.1f} {y + 36:.1f})"
        self._over.append(element("text", title, transform=place, text_anchor="middle", fill=INK))

    def svg(
        self, description: str, width: float = WIDTH, scale: Scale | None = None, legend: str = ""
    ) -> Markup:
        """The finished picture, over a colour `scale` and the legend, which may have a title."""
        area = {"x": self._left, "y": TOP, "width": self.size[0], "height": self.size[1]}
        clipped = element("svg", *self._paths, **area, viewBox=" ".join(map(str, area.values())))
        parts, x, y = [clipped, *self._over], self._left, TOP + self.size[1] + BOTTOM
        if scale:
            parts.append(scale_bar(scale, self._left + self.size[0] / 2, y + 2))
            y += 32
        for name, sample in (({legend: Markup()} if legend else {}) | self._legend).items():
            indent = 30 * bool(sample)
            if x > self._left and x + indent + text_width(name) > width:
                x, y = self._left, y + 18
            words = element("text", name, x=indent, y=4, fill=INK)
            parts.append(element("g", sample, words, transform=f"translate({x:.0f} {y + 10:.0f})"))
            x += indent + text_width(name) + 14
        return element(
            "svg",
            *parts,
            xmlns="http://www.w3.org/2000/svg",
            viewBox=f"0 0 {width} {y + 20 * bool(self._legend):.0f}",
            role="img",
            aria_label=description,
            font_family="system-ui, sans-serif",
            font_size=12,
            fill_rule="evenodd",
            stroke_linejoin="round",
        )


def to_scale(x: Sequence[float], y: Sequence[float], scales: Sequence[float]) -> Sheet:
    """A sheet in the middle of the usual frame."""
    return Sheet(x, y, scales, (WIDTH + LEFT - RIGHT - abs(x[1] - x[0]) * scales[0]) / 2)
