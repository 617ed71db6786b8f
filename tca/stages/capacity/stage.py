"""Safety factors by the standard and in each loaded case, and the one that governs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hobbing.errors import ConvergenceError, GeometryError, Notice, Remedy, Setting
from meshing.capacity.root_stress import notch_of
from meshing.nominal import GEAR, PINION
from reports.records.capacity import Capacity, CaseCapacity, Governing
from reports.records.case import Case
from reports.records.lubrication import WorstPlace
from reports.records.summary import Summary
from reports.records.tables import column_values
from tca.design.design import Design, mounting_of
from tca.progress import Progress
from tca.stages.capacity.in_oil import unrated_stages, weaker_member
from tca.stages.capacity.inputs import service_of
from tca.stages.capacity.standard import by_the_standard
from tca.stages.part import Arrays, Part

MODES = "pitting", "bending", "scuffing", "micropitting"
ROUNDING = 1e-3  # of a torque, as from a power given to four digits
ALONG_FACE = "mesh_misalignment and shaft_misalignment"
BETWEEN_PAIRS = "base_pitch_deviation and profile_form_deviation"
IN_PLACE_OF = {
    "contact_face_load_factor": ALONG_FACE,
    "face_load_factor": ALONG_FACE,
    "contact_transverse_load_factor": BETWEEN_PAIRS,
    "transverse_load_factor": BETWEEN_PAIRS,
}


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    table = design.study.capacity
    assert table is not None
    standard = by_the_standard(design)
    notices = [*standard.notices, *unrated_torque(design)]
    assumptions, arrays = standard.record.assumptions, Arrays()
    if any(case.loaded for case in summary.cases):
        summary = replace(summary, cases=tuple(_cases(design, summary, progress, notices, arrays)))
        if made := next((case.capacity for case in summary.cases if case.capacity), None):
            assumptions += (
                f"The cases' teeth have {made.misalignment_um:.1f} um of misalignment and "
                f"{made.pitch_error_um:.1f} um of pitch error, in the worst sense.",
            )
        drive = service_of(design).drive
        if not (notch_of(drive, PINION) and notch_of(drive, GEAR)):
            assumptions += ("A root whose notch the standard cannot measure has Y_δrelT = 1.",)
    elif standard.record.reason:  # K_V then rates nothing
        notices = [each for each in notices if each.code != "beyond_accuracy_classes"]
    required = {mode: getattr(table, f"required_{mode}_safety") for mode in MODES}
    found = [*_candidates(standard.record, summary, required)]
    found += _candidates_in_oil(design, standard.record, summary, required)
    notices += (
        unrated_stages(design, standard.record, {each.mode for each in found}) if found else ()
    )
    governing = min(found, key=lambda each: each.safety / each.required, default=None)
    if governing and governing.safety < governing.required:
        notices.append(_too_low(governing))
    if any(case.capacity for case in summary.cases):
        notices += _unused_factors(design, governing)
    capacity = replace(standard.record, governing=governing, assumptions=assumptions)
    return Part(replace(summary, capacity=capacity), arrays, notices)


def of_design(design: Design) -> dict[str, Any]:
    """A sweep's columns."""
    return column_values(by_the_standard(design).record, "capacity.")


def _too_low(least: Governing) -> Notice:
    return Notice(
        "safety_too_low",
        least.sentence if least.case is None else least.said(""),
        case=least.case,
        member=least.member,
        key=f"capacity.required_{least.mode}_safety",
    )


def _unused_factors(design: Design, governing: Governing | None) -> Iterator[Notice]:
    """Only a note while the standard's own figure governs, which does use them."""
    for name, value in design.study.rating.given.items():
        if name in IN_PLACE_OF:
            yield Notice(
                "load_factor_unused",
                f"rating.{name} = {value:g} is not used in the cases, whose loaded contact solves "
                f"how the load spreads. To tell it how true the teeth are, give "
                f"capacity.accuracy_class, or {IN_PLACE_OF[name]} in [capacity].",
                key=f"rating.{name}",
                severity="caution" if governing and governing.case is not None else "note",
            )


def unrated_torque(design: Design) -> Iterator[Notice]:
    torque, heaviest = (design.torque or 0.0) / 1e3, design.spectrum[0].torque / 1e3
    load = design.study.load
    if (
        torque <= heaviest * (1 + ROUNDING)
        or not load
        or (design.is_reversed and not load.reverses)
    ):
        return
    own = "coast_torque" if design.is_reversed else "torque"
    given = own if getattr(load, own) else "power" if load.power else "normal_force"
    key, within = f"load.{given}", float(f"{heaviest:.4g}")
    replaced: dict[str, Setting] = {} if given == own else {key: None}
    yield Notice(
        "torque_outside_spectrum",
        f"The torque of {torque:.4g} N m lies outside load.spectrum, which ends at {within:g} N m. "
        "It gives the stresses, but the safety factors do not rate it. If the pair meets it, add "
        "it as a step.",
        key=key,
        remedies=(Remedy.of({f"load.{own}": within} | replaced, "or less"),),
    )


def _cases(
    design: Design, summary: Summary, progress: Progress, notices: list[Notice], arrays: Arrays
) -> Iterator[Case]:
    from meshing.loaded.position import LoadError
    from tca.stages.capacity.cases import edge_notices, of_case

    for index, case in enumerate(summary.cases):
        progress("Safety factors", index, len(summary.cases))
        try:
            part = of_case(design, mounting_of(case))
        except (ConvergenceError, GeometryError, LoadError) as error:
            if case.loaded:  # else the loaded contact has said why
                why = f"there is no safety factor. Under the load factors and the spectrum, {error}"
                notices.append(Notice("safety_not_solved", f"{why.rstrip('.')}.", case=case.name))
            yield case
        else:
            notices += edge_notices(case.name, part.record) if part.record else ()
            notices += (replace(notice, case=case.name) for notice in part.notices)
            arrays |= {f"cases/{index}/capacity/{name}": a for name, a in part.arrays.items()}
            yield replace(case, capacity=part.record)
    progress("Safety factors", len(summary.cases), len(summary.cases))


def _candidates(
    standard: Capacity, summary: Summary, required: dict[str, float]
) -> Iterator[Governing]:
    routes: dict[str | None, Capacity | CaseCapacity] = {None: standard}
    routes |= {case.name: case.capacity for case in summary.cases if case.capacity}
    for case, rated in routes.items():
        on_edge = isinstance(rated, CaseCapacity) and bool(rated.on_edge)
        for member, found in rated.members.items():
            if found is None:
                continue
            safeties = {"pitting": found.pitting_safety, "bending": found.bending_safety}
            for mode, safety in safeties.items():
                if safety is not None:
                    yield Governing(
                        mode=mode,
                        member=member,
                        case=case,
                        safety=safety,
                        required=required[mode],
                        on_edge=mode == "pitting" and on_edge,
                    )


def _candidates_in_oil(
    design: Design, standard: Capacity, summary: Summary, required: dict[str, float]
) -> Iterator[Governing]:
    found: list[tuple[str, str | None, float | None, WorstPlace | None]] = [
        ("scuffing", None, standard.scuffing_integral_safety, None),
        ("scuffing", None, standard.scuffing_flash_safety, None),
        ("micropitting", None, standard.micropitting_safety, None),
    ]
    for case in summary.cases:
        if rated := case.capacity:
            found.append(("scuffing", case.name, rated.scuffing_safety, rated.scuffing))
            found.append(("micropitting", case.name, rated.micropitting_safety, rated.micropitting))
    for mode, name, safety, place in found:
        if safety is not None:
            yield Governing(
                mode=mode,
                member=weaker_member(design, mode),
                case=name,
                safety=safety,
                required=required[mode],
                on_edge=bool(place and place.on_edge),
            )
