"""The allowable range of each mounting error."""

from dataclasses import replace
from typing import Any

from hobbing.errors import Notice
from hobbing.sides import Side
from meshing.fit.tolerance import Ranges, tolerances
from meshing.pair import Pair
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from reports.records.summary import Summary
from reports.records.tolerance import Tolerance, UsableTolerance
from tca.design.design import MOUNTING_KEYS, MOUNTING_SCALE, Design
from tca.progress import Progress
from tca.stages.part import Part, remembered

IDEAL_FAULTS = {
    "tip_collision": "the tips collide",
    "jam": "the pair jams",
    "tip_strike": "a tip strikes its mate",
    "face_end": "the contact reaches a face end",
    "contact_ratio": "the contact ratio is below 1",
    "edge_contact": "the teeth carry on an edge",
}


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    part = _tolerance(design.pair, design.side)
    usable, contact = part.record
    return Part(replace(summary, usable_tolerance=usable, tolerance=contact), notices=part.notices)


@remembered
def _tolerance(pair: Pair, side: Side) -> Part[tuple[UsableTolerance, Tolerance]]:
    found = tolerances(Solver(pair, side, SMOOTH_CURVE_NODES))
    usable = UsableTolerance(**_fields(found.usable), thinning_for_full_range_mm=found.thinning)
    notices = [
        Notice("no_tolerance", f"No tolerance is given: {reason}.")
        for reason in _why_none(found.contact)
    ] or [
        Notice("no_usable_tolerance", f"No tolerance is usable: {reason}.")
        for reason in _why_none(found.usable)
    ]
    return Part((usable, Tolerance(**_fields(found.contact))), notices=notices)


def _fields(ranges: Ranges) -> dict[str, Any]:
    fields: dict[str, Any] = {"limited_by": {}}
    for key, scale, (low, high) in zip(MOUNTING_KEYS, MOUNTING_SCALE, ranges, strict=True):
        known = low.value == low.value and high.value == high.value
        fields[key] = (low.value * scale, high.value * scale) if known else None
        fields["limited_by"][key] = low.limit, high.limit
    return fields


def _why_none(ranges: Ranges) -> list[str]:
    limits = (bound.limit for both in ranges for bound in both if bound.value != bound.value)
    return [
        f"{IDEAL_FAULTS[limit]} even when mounted ideally"
        if limit in IDEAL_FAULTS
        else "a contact solve did not converge"
        for limit in dict.fromkeys(limits)
    ]
