"""The allowable range of each mounting error."""

from typing import Any

from hobbing.errors import Notice
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from meshing.rigid.tolerance import tolerances
from tca.design import MOUNTING_KEYS, MOUNTING_SCALE, Design
from tca.progress import Progress
from tca.stages.part import Part

REASONS = {
    "face_end": "the contact reaches a face end even when the pair is mounted ideally",
    "contact_ratio": "the contact ratio is below 1 even when the pair is mounted ideally",
    "not_converged": "a contact solve did not converge",
}


def stage(design: Design, progress: Progress) -> Part:
    bounds = tolerances(Solver(design.pair, design.side, SMOOTH_CURVE_NODES))
    summary: dict[str, Any] = {}
    limits, notices = {}, []
    for key, scale, both in zip(MOUNTING_KEYS, MOUNTING_SCALE, bounds, strict=True):
        missing = [bound.limit for bound in both if bound.value != bound.value]
        summary[key] = None if missing else [bound.value * scale for bound in both]
        limits[key] = [bound.limit for bound in both]
        notices += [
            Notice("no_tolerance", f"No tolerance is given: {REASONS[m]}.") for m in missing
        ]
    return Part({"tolerance": summary | {"limited_by": limits}}, notices=notices)
