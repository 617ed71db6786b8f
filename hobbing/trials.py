"""Finding a value that cures a fault by trying it, so that only what works is offered."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from hobbing.errors import ConvergenceError, GeometryError
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.numerics.solve import bisect


def with_tool(gear: Gear, **settings: float) -> Gear:
    tool: Any = gear.tool  # every tool is a dataclass
    return replace(gear, tool=replace(tool, **settings))


def with_spherical_radius(gear: Gear, radius: float) -> Gear:
    assert isinstance(gear.feed, ConicFeed)
    return replace(gear, feed=replace(gear.feed, spherical_radius=radius))


def passes(test: Callable[[Gear], bool], gear: Gear) -> bool:
    """A gear that is refused, or cannot be solved, does not pass."""
    try:
        return test(gear)
    except (GeometryError, ConvergenceError):
        return False


def nearest(
    works: Callable[[float], bool], failing: float, trials: Iterable[float], resolution: float
) -> float | None:
    """A multiple of `resolution` that works, as near to `failing` as halving finds one.

    `trials` lead away from `failing`; None if none of them works.
    """

    def passes(steps: float) -> bool:
        return works(round(steps * resolution, 9))

    bad = failing / resolution
    for trial in trials:
        away = math.ceil if trial > failing else math.floor
        if passes(good := away(round(trial / resolution, 6))):
            steps, _ = bisect(passes, good, bad, width=1, between=lambda a, b: round((a + b) / 2))
            return round(steps * resolution, 9)
        bad = good
    return None


def round_step(size: float) -> float:
    """The largest power of ten that is no larger."""
    return 10.0 ** math.floor(math.log10(size))


def rounded_up(size: float) -> float:
    """To three digits."""
    digits = 2 - math.floor(math.log10(size))
    return round(math.ceil(size * 10.0**digits) / 10.0**digits, digits)
