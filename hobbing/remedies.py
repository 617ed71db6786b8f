"""Changes of one value that free a gear of undercut and pointing over its whole face."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hobbing.envelope import Envelope, generate
from hobbing.errors import GeometryError
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.limits import undercut_margin
from hobbing.points import Array

SECTIONS = 9


@dataclass(frozen=True)
class Remedies:
    """Each is rounded to its safe side, and is None if that change alone does not do."""

    least_profile_shift: float | None
    least_spherical_radius: float | None
    largest_tip_diameter: float | None


def find_remedies(gear: Gear) -> Remedies:
    shift = radius = tip = None
    if not _is_free_of_undercut(gear):
        shift = _nearest(
            lambda value: replace(gear, profile_shift=value),
            _is_free_of_undercut,
            gear.profile_shift,
            step=0.25,
            count=12,
            resolution=1e-3,
        )
    elif not gear.internal:
        tip = _nearest(
            lambda value: replace(gear, tip_diameter=value),
            _has_top_land,
            2 * gear.tip_radius,
            step=-gear.module / 2,
            count=4,
            resolution=_round_step(gear.module / 100),
        )
    if isinstance(gear.feed, ConicFeed):
        radius = least_spherical_radius(gear, gear.feed.spherical_radius)
    return Remedies(shift, radius, tip)


def with_spherical_radius(gear: Gear, radius: float) -> Gear:
    assert isinstance(gear.feed, ConicFeed)
    return replace(gear, feed=replace(gear.feed, spherical_radius=radius))


def least_spherical_radius(gear: Gear, above: float, top_land: float = 0.0) -> float | None:
    """The least radius above one that is too tight which leaves no undercut and this top land."""
    variant = partial(with_spherical_radius, gear)

    def sound(curved: Gear) -> bool:
        return _is_free_of_undercut(curved) and _has_top_land(curved, top_land)

    for start in above * 2.0 ** np.arange(12):
        if sound(variant(2 * start)):
            return _nearest(variant, sound, start, start, 1, _round_step(start / 200))
    return None


def _nearest(
    variant: Callable[[float], Gear],
    cured: Callable[[Gear], bool],
    start: float,
    step: float,
    count: int,
    resolution: float,
) -> float | None:
    """The nearest multiple of `resolution` within `count` steps that cures the fault, provided
    that it brings no other."""
    unit = math.copysign(resolution, step)
    bad = math.floor(start / unit)
    for good in (math.ceil((start + step * steps) / unit) for steps in range(1, count + 1)):
        if cured(variant(good * unit)):
            while good - bad > 1:
                middle = (good + bad) // 2
                good, bad = (middle, bad) if cured(variant(middle * unit)) else (good, middle)
            return round(good * unit, 9) if _is_sound(variant(good * unit)) else None
        bad = good
    return None


def _round_step(size: float) -> float:
    return 10.0 ** math.floor(math.log10(size))


def _exceeds(gear: Gear, measure: Callable[[Envelope, Array], Array], least: float) -> bool:
    z = np.linspace(-1, 1, SECTIONS) * gear.face_width / 2
    try:
        return bool((measure(generate(gear), z) > least).all())
    except GeometryError:
        return False


def _is_free_of_undercut(gear: Gear) -> bool:
    return _exceeds(gear, undercut_margin, 0.0)


def _has_top_land(gear: Gear, least: float = 0.0) -> bool:
    return _exceeds(gear, Envelope.top_land, least)


def _is_sound(gear: Gear) -> bool:
    return _is_free_of_undercut(gear) and _has_top_land(gear)
