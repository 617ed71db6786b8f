"""Shapes along the face. Importing SciPy's would take a tenth of a loaded run."""

import numpy as np

from hobbing.numerics.points import Array


def face_splines(x: Array, breaks: Array) -> Array:
    """The clamped cubic B-splines (n, len(breaks) + 2), by de Boor's recurrence."""
    x, knots = np.clip(x, breaks[0], breaks[-1])[:, None], np.pad(breaks, 3, mode="edge")
    span = 3 + np.minimum(np.searchsorted(breaks, x, "right") - 1, len(breaks) - 2)
    values = np.ones_like(x)
    for degree in (1, 2, 3):
        steps = np.arange(1, degree + 1)
        low, high = knots[span + steps - degree], knots[span + steps]
        rising = values * (x - low) / (high - low)
        values, falling = np.zeros((len(x), degree + 1)), values - rising
        values[:, :-1] = falling
        values[:, 1:] += rising
    splines = np.zeros((len(x), len(breaks) + 2))
    np.put_along_axis(splines, span + np.arange(-3, 1), values, axis=1)
    return splines
