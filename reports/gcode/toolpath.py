"""The path of a cutter's or a wire's centre round a spur gear, with its lead-in and lead-out."""

import math

import numpy as np

from hobbing.errors import InputError
from hobbing.gear import Gear
from hobbing.sides import SIDES
from hobbing.solid.biarcs import Arc
from hobbing.solid.contour import contour, largest_offset
from hobbing.tooth import Tooth

# A cutter of exactly a circular fillet's radius fits, though the patches' error may deny it.
FIT_SLACK = 1e-6


def require_spur(gear: Gear) -> None:
    remedy = "One outline cannot cut it. Export STEP for a CAM program."
    if not gear.feed.straight:
        reason = "G-code is for spur gears, and a spherical gear's section changes along its face."
        raise gear.refusal(
            "spherical_radius", abs(gear.feed.path_radius(0.0)), f"{reason} {remedy}"
        )
    if gear.helix_angle != 0:
        reason = "G-code is for spur gears, and a helical gear's section turns along its face."
        raise gear.refusal("helix_angle", math.degrees(abs(gear.helix_angle)), f"{reason} {remedy}")


def _require_one_outline(tooth: Tooth) -> None:
    for side in SIDES:
        points = tooth.survey.flank(side, np.linspace(0, 1, 33))
        if (
            change := np.ptp(tooth.finish[side].removed(points.radius[0], points.z), axis=0)
            .max()
            .round(9)
        ):
            raise tooth.gear.refusal(
                "modifications",
                "{ ... }",
                f"they change the {side} flank by {1e3 * change:.3g} um along the face, and one "
                "outline cannot cut that. Keep only those of the profile, or export STEP.",
            )


def toolpath(tooth: Tooth, width: float, option: str, tolerance: float) -> list[Arc]:
    """The closed path, with the metal on its right, for a cut of this `width`.

    `option` is the command line's name for the width.
    """
    gear = tooth.gear
    require_spur(gear)
    _require_one_outline(tooth)
    if width > 0 and width > (widest := 2 * largest_offset(tooth, 0.0) * (1 + FIT_SLACK)):
        raise InputError(
            f"{option} {width:g}: too large for the {gear.name}'s root fillet and tooth space, "
            f"so it would leave metal in the root or cut into the flanks. Use "
            f"{math.floor(widest * 1e3) / 1e3:g} mm or less, or give the gear a larger fillet."
        )
    first, *rest = outline = contour(tooth, 0.0, tolerance, width / 2)
    if math.isclose(abs(first.start), abs(first.end)) and first.sweep > 0:
        # The leads leave their mark in the middle of a top land, where no tooth touches.
        half = first.sweep / 2
        outline = [Arc(first.middle, first.end, half), *rest, Arc(first.start, first.middle, half)]
    if not gear.internal:
        outline = [arc.reversed() for arc in reversed(outline)]
    return outline


def straight_leads(gear: Gear, touch: complex) -> tuple[list[Arc], list[Arc]]:
    """In and out along one radial line, so that a wire cuts no slug loose."""
    clear = touch + _away(gear, touch, gear.module)
    return [Arc(clear, touch)], [Arc(touch, clear)]


def tangent_leads(gear: Gear, touch: complex, radius: float) -> tuple[list[Arc], list[Arc]]:
    """In and out on quarter circles, from their centre. A cutter as wide as their `radius`
    leaves nothing standing between them."""
    away = _away(gear, touch, radius)
    clear, ahead = touch + away, -1j * away
    return (
        [Arc(clear, clear - ahead), Arc(clear - ahead, touch, math.pi / 2)],
        [Arc(touch, clear + ahead, math.pi / 2), Arc(clear + ahead, clear)],
    )


def _away(gear: Gear, touch: complex, distance: float) -> complex:
    return gear.outward * touch / abs(touch) * min(distance, abs(touch) / 2)
