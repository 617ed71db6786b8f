"""What an accuracy class of ISO 1328-1 permits, in um."""

import math
from bisect import bisect_left
from typing import NamedTuple

from hobbing.gear import Gear

# The 1995 edition takes each size at the geometric mean of its range.
DIAMETERS = (5, 20, 50, 125, 280, 560, 1000, 1600, 2500, 4000, 6000, 8000, 10000)
MODULES = (0.5, 2, 3.5, 6, 10, 16, 25, 40, 70)
WIDTHS = (4, 10, 20, 40, 80, 160, 250, 400, 650, 1000)
LARGEST = {1995: (10000, 70, 1000), 2013: (15000, 70, 1200)}
EDITIONS = {2006: 1995, 2019: 2013}  # that goes with each of ISO 6336


class Tolerances(NamedTuple):
    base_pitch: float
    profile_form: float
    helix_slope: float


class FlankTolerances(NamedTuple):
    single_pitch: float
    total_pitch: float
    profile_slope: float
    profile_form: float
    total_profile: float
    helix_slope: float
    helix_form: float
    total_helix: float
    runout: float


def beyond_range(gear: Gear, edition: int) -> str | None:
    """The size for which the classes are not defined, if there is one."""
    sizes = {"reference diameter": 2 * gear.pitch_radius, "module": gear.module}
    sizes["face width"] = gear.face_width
    least = DIAMETERS[0], MODULES[0], WIDTHS[0]
    for (name, size), low, high in zip(sizes.items(), least, LARGEST[edition], strict=True):
        if not low <= size <= high:
            return (
                f"ISO 1328-1 has classes for a {name} of {low:g} to {high:g} mm, "
                f"and the {gear.name}'s is {size:.4g} mm."
            )
    return None


def tolerances(gear: Gear, pressure_angle: float, accuracy_class: int, edition: int) -> Tolerances:
    """`pressure_angle` is the transverse one, which turns the pitch into the base pitch."""
    flank = flank_tolerances(gear, accuracy_class, edition)
    base_pitch = flank.single_pitch * math.cos(pressure_angle)
    return Tolerances(base_pitch, flank.profile_form, flank.helix_slope)


def flank_tolerances(gear: Gear, accuracy_class: int, edition: int) -> FlankTolerances:
    """The formulas are those of class 5. The runout of 1995 is that of ISO 1328-2."""
    d, m, b = 2 * gear.pitch_radius, gear.module, gear.face_width
    if edition == 1995:
        d, m, b = _mean(DIAMETERS, d), _mean(MODULES, m), _mean(WIDTHS, b)
        pitch = 0.3 * (m + 0.4 * d**0.5) + 4
        form = 2.5 * m**0.5 + 0.17 * d**0.5 + 0.5
        slope = 0.07 * d**0.5 + 0.45 * b**0.5 + 3
        total = 0.3 * m + 1.25 * d**0.5 + 7
        profile = 2 * m**0.5 + 0.14 * d**0.5 + 0.5, form, 3.2 * m**0.5 + 0.22 * d**0.5 + 0.7
        helix = slope, slope, 0.1 * d**0.5 + 0.63 * b**0.5 + 4.2
        runout = 0.8 * total
    else:
        pitch = 0.001 * d + 0.4 * m + 5
        form = 0.55 * m + 5
        slope = 0.05 * d**0.5 + 0.35 * b**0.5 + 4
        total = 0.002 * d + 0.55 * d**0.5 + 0.7 * m + 12
        profile_slope, helix_form = 0.4 * m + 0.001 * d + 4, 0.07 * d**0.5 + 0.45 * b**0.5 + 4
        profile = profile_slope, form, math.hypot(profile_slope, form)
        helix = slope, helix_form, math.hypot(slope, helix_form)
        runout = 0.9 * total
    step = math.sqrt(2) ** (accuracy_class - 5)
    return FlankTolerances(*(_rounded(step * v) for v in (pitch, total, *profile, *helix, runout)))


def _mean(bounds: tuple[float, ...], size: float) -> float:
    if not bounds[0] <= size <= bounds[-1]:
        return size
    upper = max(bisect_left(bounds, size * (1 - 1e-12)), 1)
    return math.sqrt(bounds[upper - 1] * bounds[upper])


def _rounded(tolerance: float) -> float:
    step = 1 if tolerance > 10 else 0.5 if tolerance >= 5 else 0.1
    return step * round(tolerance / step)
