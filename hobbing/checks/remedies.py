"""Changes that free one gear of undercut and pointing, whatever its mate is like."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hobbing.checks.limits import undercut_margin
from hobbing.envelope import Envelope, generate
from hobbing.errors import Remedy
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.swept.form_line import hobbing_of
from hobbing.trials import nearest, passes, round_step, with_spherical_radius

SECTIONS = 9


@dataclass(frozen=True)
class SoundLimits:
    """Each is rounded to its safe side, and is None if that change alone does not do."""

    least_profile_shift: float | None = None
    least_spherical_radius: float | None = None
    largest_tip_diameter: float | None = None


def find_remedies(gear: Gear) -> SoundLimits:
    shift = radius = tip = None
    if not _is_free_of_undercut(gear):
        trials = gear.profile_shift + 0.25 * np.arange(1, 13)
        shift = _cure(
            lambda value: replace(gear, profile_shift=value),
            _is_free_of_undercut,
            gear.profile_shift,
            trials[trials <= 3],
            1e-3,
        )
    else:
        tip = largest_tip_diameter(gear)
    if isinstance(gear.feed, ConicFeed):
        radius = least_spherical_radius(gear, gear.feed.spherical_radius)
    return SoundLimits(shift, radius, tip)


def with_two_keys(gear: Gear, top_land: float) -> Iterator[Remedy]:
    """For an undercut gear that no one change helps: some more shift with the radius that it then
    needs, or all the shift that it needs with the tip that then has this top land."""
    if _is_free_of_undercut(gear):
        return
    key = f"{gear.name}.profile_shift"

    def shifted(shift: float) -> Gear:
        return replace(gear, profile_shift=shift)

    trials = [round(gear.profile_shift + 0.25 * step, 2) for step in range(1, 7)]
    for shift in trials[:4] if isinstance(gear.feed, ConicFeed) else ():
        assert isinstance(gear.feed, ConicFeed)
        radius = least_spherical_radius(shifted(shift), gear.feed.spherical_radius, top_land)
        if radius is not None:
            yield Remedy.of({key: shift, f"{gear.name}.spherical_radius": radius})
    least = nearest(lambda x: _is_free_of_undercut(shifted(x)), gear.profile_shift, trials, 1e-3)
    if least is not None and (tip := largest_tip_diameter(shifted(least), top_land)):
        yield Remedy.of({key: least, f"{gear.name}.tip_diameter": tip})


def largest_tip_diameter(gear: Gear, top_land: float = 0.0) -> float | None:
    """The tip, below the present one, that leaves an external gear this top land."""
    return None if gear.internal else shorter_tip_diameter(gear, top_land)


def shorter_tip_diameter(gear: Gear, top_land: float) -> float | None:
    """The diameter of the tallest tip that has this top land."""

    def variant(diameter: float) -> Gear:
        return replace(gear, tip_diameter=diameter)

    start = 2 * gear.tip_radius
    found = nearest(
        lambda value: _has_top_land(variant(value), top_land),
        start,
        start - gear.outward * gear.module / 2 * np.arange(1, 5),
        round_step(gear.module / 100),
    )
    works = found is not None and _stands_as_hobbed(variant(found), top_land, undercut=True)
    return found if works else None


def least_spherical_radius(gear: Gear, above: float, top_land: float = 0.0) -> float | None:
    """The least radius above one that is too tight which leaves no undercut and this top land."""
    variant = partial(with_spherical_radius, gear)

    def sound(curved: Gear) -> bool:
        return _is_free_of_undercut(curved) and _has_top_land(curved, top_land)

    for start in above * 2.0 ** np.arange(12):
        if sound(variant(2 * start)):
            return _cure(variant, sound, start, np.array([2 * start]), round_step(start / 200))
    return None


def _cure(
    variant: Callable[[float], Gear],
    cured: Callable[[Gear], bool],
    start: float,
    trials: Array,
    resolution: float,
) -> float | None:
    """The nearest value that cures the envelope, provided that the gear then has no other fault."""
    found = nearest(lambda value: cured(variant(value)), start, trials, resolution)
    if found is None or not _has_top_land(variant(found)):
        return None
    if _stands_as_hobbed(variant(found)):
        return found
    # The hob's far end still cuts into that envelope.
    return nearest(
        lambda value: cured(variant(value)) and _stands_as_hobbed(variant(value)),
        found,
        found + (trials[0] - start) * np.array([0.5, 1, 2, 4]),
        10 * resolution,
    )


def _face(gear: Gear) -> Array:
    return np.linspace(-1, 1, SECTIONS) * gear.face_width / 2


def _exceeds(gear: Gear, measure: Callable[[Envelope, Array], Array], least: float) -> bool:
    return passes(lambda gear: bool((measure(generate(gear), _face(gear)) > least).all()), gear)


def _is_free_of_undercut(gear: Gear) -> bool:
    return _exceeds(gear, undercut_margin, 0.0)


def _has_top_land(gear: Gear, least: float = 0.0) -> bool:
    return _exceeds(gear, Envelope.top_land, least)


def _stands_as_hobbed(gear: Gear, top_land: float = 0.0, undercut: bool = False) -> bool:
    """Whether the whole hob leaves this top land, and no crease unless `undercut` is accepted."""
    hobbing = hobbing_of(generate(gear))
    if hobbing is None or (gear.feed.straight and hobbing.sweep.length == math.inf):
        return True
    lines = hobbing.lines(_face(gear))
    if lines is None or not (lines.top_land > top_land).all():
        return False
    return undercut or not any(line.creased.any() or line.at_tip.any() for line in lines.form)
