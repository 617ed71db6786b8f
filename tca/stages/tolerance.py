"""The allowable range of each mounting error."""

from dataclasses import replace
from typing import Any

from hobbing.errors import Notice
from hobbing.sides import Side
from meshing.pair import Pair
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from meshing.rigid.tolerance import tolerances
from reports.records.summary import Summary
from reports.records.tolerance import Tolerance
from tca.design import MOUNTING_KEYS, MOUNTING_SCALE, Design
from tca.progress import Progress
from tca.stages.part import Part, remembered

REASONS = {
    "face_end": "the contact reaches a face end even when the pair is mounted ideally",
    "contact_ratio": "the contact ratio is below 1 even when the pair is mounted ideally",
    "not_converged": "a contact solve did not converge",
}


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    part = _tolerance(design.pair, design.side)
    return Part(replace(summary, tolerance=part.record), notices=part.notices)


@remembered
def _tolerance(pair: Pair, side: Side) -> Part[Tolerance]:
    bounds = tolerances(Solver(pair, side, SMOOTH_CURVE_NODES))
    ranges: dict[str, Any] = {}
    limits, notices = {}, []
    for key, scale, (low, high) in zip(MOUNTING_KEYS, MOUNTING_SCALE, bounds, strict=True):
        missing = [bound.limit for bound in (low, high) if bound.value != bound.value]
        ranges[key] = None if missing else (low.value * scale, high.value * scale)
        limits[key] = low.limit, high.limit
        notices += [
            Notice("no_tolerance", f"No tolerance is given: {REASONS[m]}.") for m in missing
        ]
    return Part(Tolerance(**ranges, limited_by=limits), notices=notices)
