"""What is wrong with one gear's teeth, and the changes to that gear alone which cure it."""

import math
from collections.abc import Iterator
from functools import lru_cache

from hobbing.checks.limits import Limits, Onset, as_made, find_limits
from hobbing.checks.remedies import SoundLimits, shorter_tip_diameter
from hobbing.checks.shaper_interference import shaping_faults
from hobbing.envelope import generate
from hobbing.errors import Notice, UnformedToothError
from hobbing.gear import FACE_WIDTH_FACTORS, Gear
from hobbing.tooth import Tooth
from tca.design.design import Design, cut_once

LEAST_FACE_SHARE = 0.5  # of the face: a narrower one is another design, and no remedy


def tooth_or_none(gear: Gear) -> Tooth | None:
    try:
        return cut_once(gear)
    except UnformedToothError:
        return None


def least_top_land(design: Design, gear: Gear) -> float:
    return float(getattr(design.study, gear.name).min_top_land_factor * gear.module)


def limits_as_made(tooth: Tooth | None, of_envelope: Limits) -> Limits:
    if tooth is None or not tooth.swept:
        return of_envelope
    return as_made(of_envelope, tooth.sections, tooth.gear.face_width)


@lru_cache(maxsize=256)
def flaws(gear: Gear, least_land: float) -> frozenset[str]:
    """The codes of this gear's findings, without the cost of their remedies."""
    tooth = tooth_or_none(gear)
    limits = limits_as_made(tooth, find_limits(generate(gear), least_land))
    others = {"no_whole_tooth": tooth is None, "cutting_interference": shaping_faults(gear)}
    return frozenset([*_onsets(gear, limits), *(code for code in others if others[code])])


def _onsets(gear: Gear, limits: Limits) -> dict[str, Onset]:
    """Those within the face, by code."""
    onsets = {"undercut": limits.undercut, "pointed": limits.pointing, "thin_tip": limits.thin_tip}
    return {code: onset for code, onset in onsets.items() if onset.width < gear.face_width}


def flaw_notices(gear: Gear, limits: Limits, sound: SoundLimits) -> Iterator[Notice]:
    """`undercut`, `pointed` and `thin_tip`."""
    name, found = gear.name, _onsets(gear, limits)
    face = math.floor(min(limits.widest_face, gear.face_width) * 100) / 100
    narrowest = max(FACE_WIDTH_FACTORS[0] * gear.module, LEAST_FACE_SHARE * gear.face_width)
    remedies = gear.remedies(
        ("face_width", face if face >= narrowest else None, "or less"),
        ("profile_shift", sound.least_profile_shift, "or more"),
        ("spherical_radius", sound.least_spherical_radius, "or more"),
        ("tip_diameter", sound.largest_tip_diameter, "or less"),
    )

    def where(code: str) -> str:
        if gear.feed.straight:
            return "along the whole face"
        width = found[code].width
        return f"beyond {width / 2:.4g} mm from mid-face" if width else "at mid-face"

    tip_key = f"{name}.tip_diameter"
    if "undercut" in found:
        key = f"{name}.profile_shift" if gear.feed.straight else f"{name}.spherical_radius"
        message = f"The {name} is undercut {where('undercut')}."
        yield Notice("undercut", message, member=name, key=key, remedies=remedies)
    if "pointed" in found:
        message = f"The {name}'s teeth are pointed {where('pointed')}."
        yield Notice("pointed", message, member=name, key=tip_key, remedies=remedies)
    elif "thin_tip" in found:
        tip = shorter_tip_diameter(gear, limits.min_top_land)
        remedies = gear.remedies(("tip_diameter", tip, "or more" if gear.internal else "or less"))
        message = (
            f"The {name}'s top land is under {limits.min_top_land:.3g} mm {where('thin_tip')}, "
            "which min_top_land_factor sets."
        )
        yield Notice("thin_tip", message, member=name, key=tip_key, remedies=remedies)
