"""Colours and colour scales. Each stays distinct for colour-blind readers and in grey print."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array

INK, MUTED = "#1c2733", "#5b6875"
# Okabe and Ito's set, without its yellow.
BLUE, VERMILION, GREEN, PINK, ORANGE, SKY = SERIES = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)
METAL = {"pinion": "#cfd6de", "gear": "#dfd0b0"}

# Lightness falls or rises steadily along each.
MARKING = ("#3478cf", "#74abe8", "#b9d8f7")
HEAT = ("#fdf0a6", "#fbbf3c", "#f37a1f", "#d04545", "#94266b", "#560f6d")
BEYOND = "#0d0820"
VIRIDIS = ("#440154", "#443983", "#31688e", "#21918c", "#35b779", "#90d743", "#fde725")
SIGNED = ("#14508f", "#4393c3", "#b5d7e8", "#f7f7f7", "#f9c3a6", "#d6604d", "#96122a")


@dataclass(frozen=True)
class Scale:
    """Bands of colour between `levels`, of which there is one more than `colors`.

    With `open_top`, the last band also stands for all that lies above it.
    """

    label: str
    levels: tuple[float, ...]
    colors: tuple[str, ...]
    open_top: bool = False

    def lookup(self, values: Array) -> NDArray[np.uint8]:
        """RGBA (..., 4) of each value: clear outside the scale."""
        table = np.array([(0, 0, 0, 0), *((*rgb(c), 255) for c in self.colors), (0, 0, 0, 0)])
        return table.astype(np.uint8)[np.searchsorted(self.levels, values, side="right")]


def rgb(color: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(color[1:]))


def blend(stops: tuple[str, ...], fractions: Array) -> tuple[str, ...]:
    """The colours at `fractions` of the way along evenly spaced stops."""
    places = np.linspace(0, 1, len(stops))
    channels = [np.interp(fractions, places, row) for row in np.array(list(map(rgb, stops))).T]
    return tuple("#" + bytes(color).hex() for color in np.rint(channels).astype(int).T.tolist())


def round_step(span: float, most: int) -> float:
    """The finest of 1, 2, 2.5 or 5 times a power of ten that covers `span` in `most` steps."""
    least = (span if span > 0 else 1.0) / most
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * size for size in (1, 2, 2.5, 5, 10) if power * size >= least)


def rising_scale(label: str, highest: float, peak: float = 0.0) -> Scale:
    """Round bands from zero to above `highest`, and one more if `peak` lies beyond those."""
    step = round_step(highest, 12)
    colors = blend(HEAT, np.linspace(0, 1, math.floor(highest / step) + 1))
    open_top = peak > step * len(colors)
    colors += (BEYOND,) * open_top
    return Scale(label, tuple(step * index for index in range(len(colors) + 1)), colors, open_top)


def even_scale(label: str, lowest: float, highest: float, stops: tuple[str, ...]) -> Scale:
    """Round bands that cover a range, in colours along `stops`."""
    step = round_step(max(highest - lowest, 1e-5 * abs(highest)), 16)
    first = math.floor(lowest / step)
    levels = step * np.arange(first, max(math.ceil(highest / step), first + 1) + 1)
    return Scale(label, tuple(levels.tolist()), blend(stops, np.linspace(0, 1, len(levels) - 1)))


def signed_scale(label: str, lowest: float, highest: float) -> Scale:
    """Round bands that are blue below zero and red above it."""
    step = round_step(highest - lowest, 12)
    levels = step * np.arange(math.floor(lowest / step), math.floor(highest / step) + 2)
    middles = (levels[1:] + levels[:-1]) / 2
    colors = blend(SIGNED, 0.5 + 0.5 * middles / np.abs(middles).max())
    return Scale(label, tuple(levels.tolist()), colors)
