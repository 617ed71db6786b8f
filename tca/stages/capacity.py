"""Safety factors by the standard and in each loaded case, and the one that governs."""

from collections.abc import Iterator
from dataclasses import replace

from hobbing.errors import Notice
from reports.records.capacity import Capacity, Governing
from reports.records.summary import Summary
from tca.design import Design
from tca.progress import Progress
from tca.stages.capacity_inputs import inputs_of
from tca.stages.capacity_standard import by_the_standard
from tca.stages.part import Part

UNUSED = "load.spectrum gives safety factors and life only with [capacity]. Add it, with life."


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    table, load = design.study.capacity, design.study.load
    if table is None:
        unused = [Notice("spectrum_unused", UNUSED)] if load and load.spectrum else []
        return Part(summary, notices=unused)
    inputs = inputs_of(design)
    standard = by_the_standard(design, inputs)
    notices = list(standard.notices)
    required = {"pitting": table.required_pitting_safety, "bending": table.required_bending_safety}
    found = _candidates(standard.record, summary, required)
    governing = min(found, key=lambda each: each.safety / each.required, default=None)
    if governing and governing.safety < governing.required:
        notices.append(Notice("safety_too_low", governing.sentence))
    capacity = replace(standard.record, governing=governing)
    return Part(replace(summary, capacity=capacity), notices=notices)


def _candidates(
    standard: Capacity, summary: Summary, required: dict[str, float]
) -> Iterator[Governing]:
    for case, rated in [(None, standard)]:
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
