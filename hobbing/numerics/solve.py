"""Root finding for many small, independent equations at once.

SciPy's solvers cost more to import and to call than these problems cost to solve.
`secant` and `bracketed` give NaN for an element that has no root or did not converge.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.numerics.points import Array, broadcast

Function = Callable[[Array], Array]


@np.errstate(invalid="ignore", divide="ignore")
def secant(function: Function, first: ArrayLike, second: ArrayLike, tolerance: float) -> Array:
    """Root of a nearly linear function, from two starting points."""
    old, new = broadcast(first, second)
    old_value = function(old)
    done = np.zeros(old_value.shape, dtype=bool)
    for _ in range(30):
        value = function(new)
        step = np.where(done | (value == 0), 0.0, value * (old - new) / (value - old_value))
        old, old_value, new = new, value, new + step
        done |= ~(np.abs(step) > tolerance)
        if done.all():
            break
    return np.where(done, new, np.nan)


@np.errstate(invalid="ignore", divide="ignore")
def bracketed(function: Function, low: ArrayLike, high: ArrayLike, tolerance: float) -> Array:
    """Root between two points at which the function differs in sign (Chandrupatla 1997)."""
    a, b = broadcast(low, high)
    fa, fb = function(a), function(b)
    a, b, fa, fb = broadcast(a, b, fa, fb)
    root = np.where(fa == 0, a, np.where(fb == 0, b, np.nan))
    active = fa * fb < 0
    t = np.clip(fa / (fa - fb), 0.02, 0.98)
    for _ in range(100):
        if not active.any():
            break
        x = np.where(active, a + t * (b - a), a)
        fx = function(x)
        same = (fx < 0) == (fa < 0)
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        b, fb = np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        least = tolerance / np.abs(b - a)
        done = active & ((least > 0.5) | (fa == 0))
        root = np.where(done, np.where(np.abs(fa) < np.abs(fb), a, b), root)
        active = active & ~done & np.isfinite(fa)
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        parabola = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (
            fc - fb
        )
        safe = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
        t = np.clip(np.where(safe, parabola, 0.5), least, 1 - least)
    return root


def changes(states: Callable[[Array], NDArray[np.bool_]], x: Array) -> Array:
    """The sorted places, between the samples `x` (n,), at which any of `states` (k, n) changes."""
    found = []
    for state, index in np.argwhere(np.diff(states(x))):
        near = x[index : index + 2]
        for _ in range(3):
            near = np.linspace(near[0], near[-1], 65)
            change = np.argmax(np.diff(states(near)[state]))
            near = near[change : change + 2]
        found.append(near.mean())
    return np.sort(found)


def bisect(
    passes: Callable[[float], object],
    good: float,
    bad: float,
    halvings: int = 60,
    width: float = 0.0,
    between: Callable[[float, float], float] = lambda good, bad: (good + bad) / 2,
) -> tuple[float, float]:
    """The last value that passes and the first that does not, after `halvings` or within `width`.

    The ends are taken on trust, and either may be the larger.
    """
    for _ in range(halvings):
        if abs(bad - good) <= width:
            break
        middle = between(good, bad)
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good, bad


def scalar_root(function: Callable[[float], float], low: float, high: float) -> float:
    """One root between two points, to rounding error; NaN if the signs there do not differ."""
    f_low, f_high = function(low), function(high)
    if not f_low * f_high <= 0:
        return float("nan")
    width = abs(high - low)
    for _ in range(200):
        if f_high == 0 or abs(high - low) <= 1e-14 * width:
            return high
        # Illinois rule: a secant step, halving the value at an end that does not move.
        new = high - f_high * (high - low) / (f_high - f_low)
        if new == high:
            return high
        f_new = function(new)
        low, f_low = (high, f_high) if f_new * f_high < 0 else (low, f_low / 2)
        high, f_high = new, f_new
    return float("nan")
