"""Transmission error as noise engineers quote it: a length, and its harmonics."""

from typing import TypeVar

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.pair import Pair

HARMONICS = 5

Turn = TypeVar("Turn", float, Array)


def along_line_of_action(pair: Pair, side: Side, turn: Turn) -> Turn:
    """A turn of the gear as mm along the transverse line of action, where modifications lie too."""
    return turn * pair.gears[1].base_radius(side)


def harmonics(errors: Array) -> Array:
    """Amplitudes (..., 5) at 1 to 5 times the mesh frequency, of errors (..., n) that lie evenly
    over one pitch, without its end. NaN for a harmonic that so few samples cannot show."""
    count, orders = errors.shape[-1], np.arange(1, HARMONICS + 1)
    waves = np.exp(-2j * np.pi * np.outer(np.arange(count), orders) / count)
    amplitudes = 2 / count * np.abs((errors - errors[..., :1]) @ waves)
    return np.where(2 * orders < count, amplitudes, np.nan)


def monotone_periodic(at: Array, x: Array, y: Array, period: float) -> Array:
    """SciPy's PCHIP for a periodic curve, without the wait for its import."""
    step = np.diff(x, append=x[0] + period)
    chord = (np.roll(y, -1) - y) / step
    step_before, chord_before = np.roll(step, 1), np.roll(chord, 1)
    weights = 2 * step + step_before, step + 2 * step_before
    slope = np.divide(
        (weights[0] + weights[1]) * chord * chord_before,
        weights[0] * chord + weights[1] * chord_before,
        out=np.zeros_like(chord),
        where=chord * chord_before > 0,
    )
    first, second = slope - chord, np.roll(slope, -1) - chord
    at = (at - x[0]) % period
    i = np.searchsorted(x - x[0], at, "right") - 1
    t = (at - (x[i] - x[0])) / step[i]
    return y[i] + step[i] * t * (chord[i] + (1 - t) * ((1 - t) * first[i] - t * second[i]))
