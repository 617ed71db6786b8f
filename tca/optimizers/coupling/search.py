"""The largest spherical radius that a coupling's angles allow.

A flatter hub presses less. But it needs more backlash, its contact travels further along the face,
and fewer of its teeth share the load.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from hobbing.checks.remedies import least_spherical_radius
from hobbing.errors import GeometryError, InputFault, LimitError, Notice
from hobbing.numerics.solve import bisect
from meshing.coupling.rigid import RigidCoupling
from meshing.fit.faults import FAULTS
from meshing.pair import Mounting
from reports.records.loaded import Loaded
from reports.records.searches.optimum import Optimum
from tca.design.design import Design
from tca.design.tilted import rigid_at
from tca.optimizers.flank.crowning import mountings_to_survive
from tca.optimizers.flank.spherical_radius import FLATTEST, radius_of
from tca.optimizers.outcome import Outcome
from tca.progress import Progress
from tca.stages.coupling.capacity import rated
from tca.stages.coupling.loaded import can_be_loaded, under_load
from tca.stages.part import Part

KEY = "pinion.spherical_radius"
SAFETY = "required_bending_safety"
HALVINGS, LOADED_HALVINGS = 11, 4
CLAUSES = {word: fault.clause for word, fault in FAULTS.items()} | {
    "face_end": "the pattern reaches a face end",
    SAFETY: "the bending safety is too low",
    "whole_tooth": "the hob leaves no whole tooth",
}
NO_ANGLE = Notice(
    "no_mounting_errors",
    "The study has no misalignment, so this radius tolerates next to none. Add cases.",
    key="case",
)


def optimize(design: Design, progress: Progress) -> Outcome:
    least, tried = _least_radius(design), list[float]()

    def at(radius: float) -> Design:
        progress("Spherical radius", len(tried), HALVINGS + 2 * LOADED_HALVINGS)
        tried.append(radius)
        return Design(design.study.changed({KEY: radius}))

    if fault := _fault(at(least)):
        raise _refusal(
            f"no radius meets the limits. Undercut and top land keep the hub's from going below "
            f"{least:.6g} mm, and even there {CLAUSES[fault]}. Lessen the angle, or "
            + ("thin the teeth." if fault == "jam" else "change the faces or the tips.")
        )
    radius, beyond = _largest(lambda r: not _fault(at(r)), least, FLATTEST * least, HALVINGS)
    limit = _fault(at(beyond)) or "search_range"
    if _loaded_fault(at(radius)):
        radius, limit = _largest_under_load(lambda r: _loaded_fault(at(r)), least, radius)
    progress("Spherical radius", 1, 1)
    record = Optimum(
        objective="contact_pressure",
        pinion_spherical_radius_mm=radius,
        active_constraints=("jammed" if limit == "jam" else limit,),
    )
    improved, notices = Design(design.study.changed({KEY: radius})), []
    if fault := _fault(design):
        text = f"With the radius as given, {CLAUSES[fault]}. So the pressure may have to rise."
        notices.append(Notice("start_breaks_limits", text))
    if not any(rigid.tilt.angle for rigid in _to_survive(improved)):
        notices.append(NO_ANGLE)
    if design.torque:
        before, after = _worst(design), _worst(improved)
        record = replace(
            record,
            stress_before_mpa=before[0],
            stress_after_mpa=after[0],
            root_stress_before_mpa=before[1],
            root_stress_after_mpa=after[1],
            torque_nm=design.torque / 1e3,
        )
    return Outcome({KEY: radius}, Part(record, notices=notices))


def _least_radius(design: Design) -> float:
    hub, settings = design.gears[0], design.study.optimize
    assert settings is not None
    if not radius_of(hub) or "pinion" not in settings.members:
        raise _refusal('only a convex hub has one. Set pinion.form = "convex", and let it change.')
    land = settings.min_top_land_factor * hub.module
    if (least := least_spherical_radius(hub, hub.face_width / 4, land)) is None:
        raise _refusal(
            "at any radius the hub is undercut, or has less top land than "
            "optimize.min_top_land_factor. Change its profile shift or its teeth."
        )
    return least


def _refusal(reason: str) -> LimitError:
    return LimitError(InputFault(reason, key="optimize.vary", value='"spherical_radius"'))


def _largest(
    passes: Callable[[float], bool], good: float, bad: float, halvings: int
) -> tuple[float, float]:
    """To four digits, so that the study holds the very radius that was tried."""
    return bisect(
        passes, good, bad, halvings, between=lambda a, b: float(f"{math.sqrt(a * b):.4g}")
    )


def _largest_under_load(
    fault: Callable[[float], str], least: float, radius: float
) -> tuple[float, str]:
    """Each trial costs a model of the hub, so they step down from a `radius` that fails."""
    while limit := fault(smaller := max(float(f"{0.8 * radius:.4g}"), least)):
        if smaller == least:
            raise _refusal(f"at any radius {CLAUSES[limit]}. Lessen the load, or enlarge the hub.")
        radius = smaller
    good, bad = _largest(lambda r: not fault(r), smaller, radius, LOADED_HALVINGS)
    return good, fault(bad)


def _fault(design: Design) -> str:
    """The limit that some mounting breaks without load; empty if none."""
    try:
        mountings = _to_survive(design)
    except GeometryError:
        return "whole_tooth"
    film = design.study.contact.marking_thickness
    faults = {word for rigid in mountings for word in rigid.faults}
    faults |= {"jam" for rigid in mountings if rigid.backlash < 0 < rigid.tilt.angle}
    faults |= {"face_end" for rigid in mountings if rigid.tilt.angle and rigid.gap_at_ends < film}
    return next((word for word in FAULTS if word in faults), "")


def _cases(design: Design) -> list[RigidCoupling]:
    return [rigid_at(design, Mounting(*row)) for row in design.mountings]


def _to_survive(design: Design) -> list[RigidCoupling]:
    return [rigid_at(design, Mounting(*row)) for row in mountings_to_survive(design)]


def _loaded(design: Design) -> list[Loaded]:
    """Of the cases; none if there is no load, or if one of them cannot take it."""
    cases = _cases(design)
    if not (design.torque and all(map(can_be_loaded, cases))):
        return []
    return [under_load(design, rigid).record[0] for rigid in cases]


def _loaded_fault(design: Design) -> str:
    if any(case.load_on_face_end for case in _loaded(design)):
        return "face_end"
    if table := design.study.capacity:
        cases = (rated(design, rigid) for rigid in _cases(design))
        safeties = (m.bending_safety for case in cases for m in case.members.values() if m)
        if min(filter(None, safeties), default=math.inf) < table.required_bending_safety:
            return SAFETY
    return ""


def _worst(design: Design) -> tuple[float, float]:
    """The pressure away from edges, and the root stress."""
    cases = [] if _fault(design) == "whole_tooth" else _loaded(design)
    pressures = (case.max_pressure_off_edge_mpa or math.nan for case in cases)
    roots = (max(case.pinion_root_stress_mpa, case.gear_root_stress_mpa) for case in cases)
    return max(pressures, default=math.nan), max(roots, default=math.nan)
