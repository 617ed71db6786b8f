"""The spherical radii of least contact pressure that survive the study's mounting errors.

Flatter teeth press less, and wander further across the face. So for each radius of its mate, the
convex member is made as flat as the limits allow; the mate's radius is then searched for the least
pressure. Both searches run over curvature, in which the two gears' crownings add up.
"""

import math
from collections.abc import Callable
from functools import cache
from statistics import mode

import numpy as np

from hobbing.errors import Notice
from hobbing.feed import ConicFeed
from hobbing.gear import Gear
from hobbing.remedies import least_spherical_radius
from reports.records.optimum import Optimum
from tca.design import MEMBERS, Design
from tca.optimizers.crowning import Radii, Trial, mountings_to_survive
from tca.optimizers.outcome import LimitError, Outcome
from tca.progress import Progress
from tca.stages.part import Part

TASK = "Spherical radius"
FLATTEST = 1000  # times the least sound radius
MATE_STEPS, MATE_REFINEMENTS, CURVE_POINTS = 7, 3, 12
# Without a load, pressures are compared at this tangential force per module and face width (MPa).
LIGHT_LOAD = 1.0

# What happens at each limit, and the remedy.
LIMITS = {
    "face_end": ("the pattern reaches a face end", "Widen the faces, or lessen the errors"),
    "contact_ratio": (
        "the contact ratio falls below optimize.min_contact_ratio",
        "Lower that, or lessen the errors",
    ),
    "whole_tooth": ("the hob leaves no whole tooth", "Lower the helix angle, or narrow the face"),
}


def optimize(design: Design, progress: Progress) -> Outcome:
    first, given = _convex_member(design), [_radius(gear) for gear in design.gears]
    settings, least = design.study.optimize, _least_radii(design)
    assert settings is not None
    pinion, mountings = design.gears[0], mountings_to_survive(design)
    torque = design.torque or LIGHT_LOAD * pinion.module * pinion.face_width * pinion.pitch_radius
    tightest, mate_tightest = least[first] or given[first], least[1 - first]
    assert tightest is not None
    flattest = FLATTEST * tightest if least[first] else tightest

    @cache
    def trial(radius: float | None, mate: float | None) -> Trial:
        radii = (mate, radius) if first else (radius, mate)
        return Trial(design, radii, mountings, torque, settings.min_contact_ratio)

    steps = MATE_STEPS + 2 * MATE_REFINEMENTS + 1
    found: dict[float | None, tuple[Trial, str]] = {}

    def pressure(mate: float | None) -> float:
        if mate not in found:
            progress(TASK, len(found), steps)
            found[mate] = _flattest(lambda radius: trial(radius, mate), tightest, flattest)
        return math.inf if found[mate][0].fault else found[mate][0].worst.pressure

    mate = _least_of(pressure, mate_tightest) if mate_tightest else given[1 - first]
    if pressure(mate) == math.inf:
        what, remedy = LIMITS[mode(limit for _, limit in found.values())]
        held = "Undercut and top land keep" if least[first] else "optimize.members keeps"
        raise LimitError(
            f'optimize.vary = "spherical_radius": no radii meet the limits. {held} the '
            f"{MEMBERS[first]}'s from going below {tightest:.6g} mm, and even there {what}. "
            f"{remedy}."
        )
    best, limit = found[mate]
    if not least[first] and mate != mate_tightest:  # then the limit stopped the mate's search
        limit = next((stop for _, stop in found.values() if stop), "")
    active = [limit] if limit else []
    for name, radius, bound in zip(MEMBERS, best.radii, least, strict=True):
        active += [f"{name}_least_radius"] if bound and radius == bound else []
    chosen = best.radii[first] or tightest
    shown = np.geomspace(least[first] or chosen, 2 * chosen, CURVE_POINTS)
    curve = [trial(radius, mate) for radius in sorted({chosen, *map(_rounded, shown)})]
    outcome = _outcome(trial(given[first], given[1 - first]), best, curve, active)
    progress(TASK, steps, steps)
    return outcome


def _radius(gear: Gear) -> float | None:
    return gear.feed.spherical_radius if isinstance(gear.feed, ConicFeed) else None


def _convex_member(design: Design) -> int:
    """The index of a convex gear; of one that may change, if there is one."""
    members = design.study.optimize.members if design.study.optimize else MEMBERS
    convex = [i for i, name in enumerate(MEMBERS) if getattr(design.study, name).form == "convex"]
    if not convex:
        raise LimitError(
            'optimize.vary = "spherical_radius": only a convex gear keeps the contact off the face '
            'ends, and neither is one. Give the pinion form = "convex".'
        )
    return min(convex, key=lambda index: MEMBERS[index] not in members)


def _least_radii(design: Design) -> list[float | None]:
    """The least sound radius of each gear whose radius may change."""
    settings = design.study.optimize
    assert settings is not None
    land = settings.min_top_land_factor * design.gears[0].module
    least = [
        _least_radius(gear, land) if _radius(gear) and gear.name in settings.members else None
        for gear in design.gears
    ]
    if not any(least):
        raise LimitError("optimize.members: it names no spherical gear. Name one, or remove it.")
    return least


def _least_radius(gear: Gear, top_land: float) -> float:
    radius = least_spherical_radius(gear, gear.face_width / 4, top_land)
    if radius is None:
        raise LimitError(
            f"{gear.name}.spherical_radius: at any radius the {gear.name} is undercut, or has less "
            "top land than optimize.min_top_land_factor. Change its profile shift or its teeth."
        )
    return radius


def _rounded(radius: float) -> float:
    """To four digits, so that the study holds the very radius that was tried."""
    return float(f"{radius:.4g}")


def _flattest(
    trial: Callable[[float], Trial], tightest: float, flattest: float
) -> tuple[Trial, str]:
    """The largest radius that keeps the limits, and the limit that stops it."""
    good, bad = tightest, tightest
    while not (limit := trial(bad).fault):
        if bad >= flattest:
            return trial(bad), ""
        good, bad = bad, _rounded(2 * bad)
    while bad > 1.003 * good:
        middle = _rounded(math.sqrt(good * bad))
        fault = trial(middle).fault
        good, bad, limit = (good, middle, fault) if fault else (middle, bad, limit)
    return trial(good), limit


def _least_of(pressure: Callable[[float], float], tightest: float) -> float:
    """The radius of least pressure: the best of even steps in curvature, then of halved steps."""

    def radius(share: float) -> float:
        return tightest if share >= 1 else _rounded(tightest / max(share, 1 / FLATTEST))

    step = 1 / (MATE_STEPS - 1)
    best = min(np.linspace(0, 1, MATE_STEPS), key=lambda share: pressure(radius(share)))
    for _ in range(MATE_REFINEMENTS):
        step /= 2
        best = min((best, best - step, best + step), key=lambda share: pressure(radius(share)))
    return radius(best)


def _by_member(radii: Radii) -> dict[str, float]:
    return {name: radius for name, radius in zip(MEMBERS, radii, strict=True) if radius}


def _outcome(before: Trial, after: Trial, curve: list[Trial], active: list[str]) -> Outcome:
    notices = []
    if before.fault:
        text = f"With the radii as given, {LIMITS[before.fault][0]}."
        notices.append(Notice("start_breaks_limits", f"{text} So the pressure may have to rise."))
    if not after.mountings.any():
        text = "The study has no mounting error, so these radii tolerate next to none. Add cases."
        notices.append(Notice("no_mounting_errors", text))
    if after.design.torque is None:
        text = f"With no [load], pressures are for {after.torque / 1e3:.3g} N m. A heavier load "
        notices.append(
            Notice("no_load", text + "widens the pattern, and may call for tighter radii.")
        )
    columns = {
        "pressure_mpa": [trial.worst.pressure for trial in curve],
        "meets_limits": [not trial.fault for trial in curve],
        "vertical_misalignment_deg": np.degrees([trial.tolerated(0) for trial in curve]),
        "horizontal_misalignment_deg": np.degrees([trial.tolerated(1) for trial in curve]),
        "chosen": [trial is after for trial in curve],
    }
    for name in _by_member(after.radii):
        columns[f"{name}_spherical_radius_mm"] = [_by_member(t.radii)[name] for t in curve]
    optimum = Optimum(
        objective="contact_pressure",
        pinion_spherical_radius_mm=after.radii[0],
        gear_spherical_radius_mm=after.radii[1],
        stress_before_mpa=before.worst.pressure,
        stress_after_mpa=after.worst.pressure,
        pattern_margin_mm=after.worst.face_margin,
        torque_nm=after.torque / 1e3,
        active_constraints=tuple(active),
    )
    changes = {f"{name}.spherical_radius": r for name, r in _by_member(after.radii).items()}
    arrays = {f"optimum/spherical_radius/{key}": np.array(row) for key, row in columns.items()}
    return Outcome(changes, Part(optimum, arrays, notices))
