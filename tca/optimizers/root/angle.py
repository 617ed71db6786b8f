"""The drive pressure angle of least root stress at equal torque."""

import math
from collections.abc import Callable
from functools import cache
from itertools import filterfalse
from typing import NamedTuple

import numpy as np

from hobbing.errors import InputFault, LimitError
from meshing.kernels.golden import golden_trial
from tca.optimizers.root.angle_limits import SCAN_STEP, AngleLimits, edge
from tca.progress import Progress

TASK = "Drive pressure angle"


class Best(NamedTuple):
    """`limit` is the one that the angle lies on, if any. `curve` holds every angle tried."""

    angle: float
    limit: str | None
    curve: dict[float, float]


class Effort(NamedTuple):
    """The angles tried across the whole range, and then near the best of those."""

    across: int
    near: int


def least_stress(
    limits: AngleLimits, stress_at: Callable[[float], float], effort: Effort, progress: Progress
) -> Best:
    """A scan, then golden sections. `stress_at` may give infinity for an angle that fails."""
    (low, low_limit), (high, high_limit) = _range(limits)
    curve: dict[float, float] = {}
    total = effort.across + effort.near

    def attempt(angle: float) -> None:
        angle = min(max(round(angle, 2), low), high)
        if angle not in curve:
            progress(TASK, min(len(curve), total - 1), total)
            curve[angle] = math.inf if limits.fault(angle) else stress_at(angle)

    for angle in np.linspace(low, high, effort.across):
        attempt(float(angle))
    for _ in range(effort.near):
        angles = sorted(curve)
        index = min(range(len(angles)), key=lambda index: curve[angles[index]])
        best, neighbours = angles[index], angles[max(index - 1, 0) : index + 2]
        attempt(golden_trial(neighbours[0], best, neighbours[-1]))
    progress(TASK, total, total)
    best = min(curve, key=curve.__getitem__)
    return Best(best, {low: low_limit, high: high_limit}.get(best), dict(sorted(curve.items())))


def _range(limits: AngleLimits) -> tuple[tuple[float, str], tuple[float, str]]:
    """The least and the largest angle without a fault, each with the limit that ends it."""
    largest, _ = limits.largest
    fault, angles = cache(limits.fault), [angle for angle in limits.scan if angle <= largest]
    # Only the two ends are sought, because each verdict cuts both gears.
    first, last = (next(filterfalse(fault, order), None) for order in (angles, angles[::-1]))
    if first is None or last is None:
        broken = ", ".join(dict.fromkeys(str(fault(angle)) for angle in angles))
        raise LimitError(
            InputFault(
                f"every drive pressure angle from {limits.lowest:g} to {largest:.2f} "
                f"degrees breaks one of these limits: {broken}. "
                "Relax them, or change the profile shifts.",
                key="optimize.vary",
            )
        )
    high, high_limit = edge(fault, last, min(last + SCAN_STEP, limits.scan[-1]))
    low, low_limit = first, "coast_pressure_angle"
    if low > limits.lowest:
        low, low_limit = edge(fault, low, low - SCAN_STEP)
        low = min(math.ceil(low * 100) / 100, first)
    return (low, low_limit), (max(math.floor(high * 100) / 100, last), high_limit)
