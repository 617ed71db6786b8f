"""The stress below a Hertz contact (Johnson 1985, section 4.2)."""

from functools import cache

import numpy as np
from scipy.special import ellipeinc, ellipkinc

from hobbing.numerics.points import Array


def stress_below(aspect: float, poisson_ratio: float) -> tuple[float, float]:
    """The largest von Mises stress under a contact's middle, per peak pressure, and its depth in
    half-widths. `aspect` is half-width over half-length: 0 for a line."""
    aspects, stresses, depths = _stresses_below(poisson_ratio)
    slender = min(aspect, 1 / aspect) if aspect > 0 else 0.0
    depth = np.interp(slender, aspects, depths) / max(aspect, 1)
    return float(np.interp(slender, aspects, stresses)), float(depth)


@cache
def _stresses_below(poisson_ratio: float) -> tuple[Array, Array, Array]:
    """On the axis of ellipses of all shapes (Johnson 1985, equations 3.64)."""
    k, depth = np.linspace(1e-3, 0.999, 21)[:, None], np.linspace(0, 1.2, 241)
    zeta, m = k * depth, 1 - k * k
    t, angle = np.sqrt((k * k + zeta**2) / (1 + zeta**2)), np.arctan2(1, zeta)
    first, second = ellipkinc(angle, m), ellipeinc(angle, m)
    long, short = zeta * (first - second), zeta * (second / k**2 - first) - t / k**2
    x = (t - 1) / 2 + long + poisson_ratio * (1 + short)
    y = (1 + 1 / t) / 2 + short + poisson_ratio * (t - 1 + long)
    z = (t - 1 / t) / 2
    stress = 2 * k / m * np.sqrt(((x - y) ** 2 + (y - z) ** 2 + (z - x) ** 2) / 2)
    return k[:, 0], stress.max(axis=1), depth[stress.argmax(axis=1)]
