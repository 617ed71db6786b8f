"""The allowable range of each mounting error, and of both misalignments together."""

from dataclasses import replace
from typing import Any

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import Side
from meshing.fit.faults import FAULTS
from meshing.fit.region import usable_region
from meshing.fit.tolerance import Ranges, tolerances
from meshing.pair import Pair
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from reports.records.summary import Summary
from reports.records.tolerance import Tolerance, UsableRegion, UsableTolerance
from tca.design.design import MOUNTING_KEYS, MOUNTING_SCALE, Design
from tca.progress import Progress
from tca.stages.part import Part, remembered


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    sides = tuple(each.side for each in design.flanks)
    part = _tolerance(design.pair, sides, design.study.contact.marking_thickness)
    usable, region, contact = part.record
    summary = replace(summary, usable_tolerance=usable, usable_region=region, tolerance=contact)
    return Part(summary, notices=part.notices)


@remembered
def _tolerance(
    pair: Pair, sides: tuple[Side, ...], film: float
) -> Part[tuple[UsableTolerance, UsableRegion | None, Tolerance]]:
    solvers = [Solver(pair, side, SMOOTH_CURVE_NODES, film, threaded=True) for side in sides]
    found, region = tolerances(*solvers), None
    corners = usable_region(solvers, found.usable)
    if corners is not None:
        vertical, horizontal = map(tuple, np.degrees(corners).T.tolist())
        region = UsableRegion(
            vertical_misalignment_deg=vertical, horizontal_misalignment_deg=horizontal
        )
    usable = UsableTolerance(**_fields(found.usable), thinning_for_full_range_mm=found.thinning)
    notices = [
        Notice("no_tolerance", f"No tolerance is given: {reason}.")
        for reason in _why_none(found.contact)
    ] or [
        Notice("no_usable_tolerance", f"No tolerance is usable: {reason}.")
        for reason in _why_none(found.usable)
    ]
    return Part((usable, region, Tolerance(**_fields(found.contact))), notices=notices)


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
        FAULTS[limit].clause + ("" if limit == "not_converged" else " even when mounted ideally")
        for limit in dict.fromkeys(limits)
    ]
