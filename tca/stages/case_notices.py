"""Warnings about how a pair runs in one mounting."""

import math
from collections.abc import Iterator

from hobbing.errors import Notice
from meshing.pair import Mounting
from meshing.rigid.clearance import intrusions
from meshing.rigid.contact import Contact
from meshing.rigid.solver import Solver
from meshing.rigid.tolerance import SHORTFALL, freeing_distance
from reports.records.case import Case
from tca.design import MEMBERS

EDGE_WORDS = {
    "form": "form line",
    "tip": "tip",
    "face_low": "face end at -z",
    "face_high": "face end at +z",
}


def case_notices(solver: Solver, mounting: Mounting, contact: Contact, case: Case) -> list[Notice]:
    """For the mounting that the solver solved last, and its record `case`."""
    found = [("no_contact", "the teeth lose contact during the cycle. Reduce the errors.")]
    if case.contact_type != "none":
        found = [
            *_running(case, _edge_remark(solver, contact, case.edges)),
            *_clearance(solver, mounting),
            *_jam(solver, mounting, case),
        ]
    return [Notice(code, f'Case "{case.name}": {text}') for code, text in found]


def _edge_remark(solver: Solver, contact: Contact, edges: tuple[str, ...]) -> str:
    """What the edge contact means, since not all of it comes from misalignment."""
    film, mesh = solver.marking_thickness, solver.meshes[0]
    spans = any(field[[0, -1]].min(axis=1).max() <= film for field in contact.patterns or ())
    if spans and mesh["conforming"] and contact.summary["kinematic_error"] * mesh["arm"] < film:
        return "but the pattern spans the face, so a light load closes the gap to a line."
    if contact.summary["contact_ratio"] >= 1 and all(edge.endswith("tip") for edge in edges):
        return (
            "but not on a face end: a pair still carries where its flank ends. If the ideal "
            "mounting does so too, try the same kind of tool for both gears."
        )
    return "where stress peaks."


def _running(case: Case, edge_remark: str) -> Iterator[tuple[str, str]]:
    if case.contact_type == "edge":
        parts = (edge.split("_", 1) for edge in case.edges)
        places = ", ".join(f"{member} {EDGE_WORDS[edge]}" for member, edge in parts)
        yield "edge_contact", f"the teeth carry on an edge ({places}), {edge_remark}"
    elif case.contact_type == "point" and case.pattern_clipped:
        yield "pattern_clipped", "the contact pattern runs off a face end."
    if case.contact_ratio is not None and case.contact_ratio < 1 - SHORTFALL:
        text = f"the contact ratio is {case.contact_ratio:.3f}, below 1, so edges take over."
        yield "contact_ratio_below_one", text


def _clearance(solver: Solver, mounting: Mounting) -> Iterator[tuple[str, str]]:
    for member, mate, depth in zip(
        MEMBERS, MEMBERS[::-1], intrusions(solver, mounting), strict=True
    ):
        for place, size in depth._asdict().items():
            if size:
                yield (
                    f"tip_in_{place}",
                    f"the {mate}'s tip runs {size:.2g} mm into the {member}'s {place}, which the "
                    f"figures leave out. Shorten that tip, or cut the {member} deeper.",
                )


def _jam(solver: Solver, mounting: Mounting, case: Case) -> Iterator[tuple[str, str]]:
    pinion, backlash = solver.pair.pinion.gear, case.backlash_mm
    if backlash is None or not case.jams(pinion.module):
        return
    thinning = -backlash / math.cos(pinion.pressure_angle[solver.side])
    remedy = f"Add {_rounded_up(thinning)} mm of thickness_reduction, shared between the gears"
    if not math.isnan(change := freeing_distance(solver, mounting, backlash)):
        verb = "widen" if change > 0 else "narrow"
        remedy += f", or {verb} the centre distance by {_rounded_up(abs(change))} mm"
    yield "jammed", f"the pair jams, with a backlash of {backlash:.3g} mm. {remedy}."


def _rounded_up(size: float) -> str:
    """To three digits."""
    step = 10.0 ** (math.floor(math.log10(size)) - 2)
    return f"{math.ceil(size / step) * step:.3g}"
