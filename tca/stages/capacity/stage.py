"""Safety factors by the standard and in each loaded case, and the one that governs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hobbing.errors import ConvergenceError, GeometryError, Notice
from meshing.capacity.root_stress import notch_of
from meshing.nominal import GEAR, PINION
from reports.records.capacity import Capacity, CaseCapacity, Governing
from reports.records.case import Case
from reports.records.summary import Summary
from reports.records.tables import column_values
from tca.design.design import Design, mounting_of
from tca.progress import Progress
from tca.stages.capacity.inputs import service_of
from tca.stages.capacity.standard import by_the_standard
from tca.stages.part import Part


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    table = design.study.capacity
    assert table is not None
    standard = by_the_standard(design)
    notices = list(standard.notices)
    assumptions = standard.record.assumptions
    if any(case.loaded for case in summary.cases):
        summary = replace(summary, cases=tuple(_cases(design, summary, progress, notices)))
        drive = service_of(design).drive
        if not (notch_of(drive, PINION) and notch_of(drive, GEAR)):
            assumptions += ("A root whose notch the standard cannot measure has Y_δrelT = 1.",)
    required = {"pitting": table.required_pitting_safety, "bending": table.required_bending_safety}
    found = _candidates(standard.record, summary, required)
    governing = min(found, key=lambda each: each.safety / each.required, default=None)
    if governing and governing.safety < governing.required:
        notices.append(Notice("safety_too_low", governing.sentence))
    capacity = replace(standard.record, governing=governing, assumptions=assumptions)
    return Part(replace(summary, capacity=capacity), notices=notices)


def of_design(design: Design) -> dict[str, Any]:
    """A sweep's columns."""
    return column_values(by_the_standard(design).record, "capacity.")


def _cases(
    design: Design, summary: Summary, progress: Progress, notices: list[Notice]
) -> Iterator[Case]:
    from meshing.loaded.position import LoadError
    from tca.stages.capacity.cases import edge_notices, from_contact

    for index, case in enumerate(summary.cases):
        progress("Safety factors", index, len(summary.cases))
        try:
            found = from_contact(design, mounting_of(case))
        except (ConvergenceError, GeometryError, LoadError) as error:
            why = f"under its load factors and spectrum, {str(error).rstrip('.')}."
            notices.append(Notice("safety_not_solved", f'Case "{case.name}" has no safety: {why}'))
            yield case
        else:
            notices += edge_notices(case.name, found) if found else ()
            yield replace(case, capacity=found)
    progress("Safety factors", len(summary.cases), len(summary.cases))


def _candidates(
    standard: Capacity, summary: Summary, required: dict[str, float]
) -> Iterator[Governing]:
    routes: dict[str | None, Capacity | CaseCapacity] = {None: standard}
    routes |= {case.name: case.capacity for case in summary.cases if case.capacity}
    for case, rated in routes.items():
        for member, found in rated.members.items():
            if found is None:
                continue
            edge = getattr(found, "edge_pitting_safety", None)
            safeties = {"pitting": found.pitting_safety or edge, "bending": found.bending_safety}
            for mode, safety in safeties.items():
                if safety is not None:
                    yield Governing(
                        mode=mode,
                        member=member,
                        case=case,
                        safety=safety,
                        required=required[mode],
                        on_edge=mode == "pitting" and found.pitting_safety is None,
                    )
