"""Warnings about where the teeth carry in one mounting. Those about fit are in `fit_notices`."""

from collections.abc import Iterator
from dataclasses import replace

from hobbing.errors import Notice
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from meshing.fit.remedies import Trials
from meshing.pair import Mounting
from meshing.rigid.contact import UnloadedContact
from meshing.rigid.solver import Solver
from reports.records.case import Case
from tca.design.design import HOB_RADIUS_FACTOR

EDGE_WORDS = {
    "form": "form line",
    "face_low": "face end at -z",
    "face_high": "face end at +z",
}


def case_notices(
    solver: Solver, mounting: Mounting, contact: UnloadedContact, case: Case
) -> list[Notice]:
    found = _carrying(solver, mounting, contact, case)
    return [Notice(code, f'Case "{case.name}": {text}') for code, text in found]


def _carrying(
    solver: Solver, mounting: Mounting, contact: UnloadedContact, case: Case
) -> Iterator[tuple[str, str]]:
    overhang = abs(mounting.axial_shift) - solver.pair.spare_face
    if case.contact_type == "edge":
        parts = (edge.split("_", 1) for edge in case.edges)
        places = ", ".join(f"{member} {EDGE_WORDS.get(edge, edge)}" for member, edge in parts)
        cause = _cause(solver, mounting, contact, case)
        yield "edge_contact", f"the teeth carry on an edge ({places}), {cause}"
    elif case.contact_type == "point" and case.pattern_clipped:
        yield "pattern_clipped", "the contact pattern runs off a face end."
    elif case.contact_type == "line" and overhang > 0:
        yield "pattern_clipped", f"the line of contact runs {overhang:.3g} mm off a face end."
    if case.contact_type != "none" and "contact_ratio" in (case.faults or ()):
        text = f"the contact ratio is {case.contact_ratio:.3f}, below 1, so edges take over."
        yield "contact_ratio_below_one", text


def _cause(solver: Solver, mounting: Mounting, contact: UnloadedContact, case: Case) -> str:
    """What the edge contact means, since not all of it comes from misalignment."""
    faults, film, mesh = case.faults or (), solver.marking_thickness, solver.meshes[0]
    if "tip_collision" in faults:
        return "because the tips collide."
    if "face_end" not in faults and "contact_ratio" in faults:
        return "because the contact ratio is below 1."
    if "face_end" not in faults and "tip_strike" in faults:
        return "where a tip runs into its mate."
    if "face_end" not in faults:
        remedy = _hob_remedy(Trials.of(solver, mounting))
        return f"but not on a face end: a pair still carries where its flank ends.{remedy}"
    spans = any(field[[0, -1]].min(axis=1).max() <= film for field in contact.patterns or ())
    if spans and mesh["conforming"] and contact.summary["kinematic_error"] * mesh["arm"] < film:
        return "but the pattern spans the face, so a light load closes the gap to a line."
    return "where stress peaks."


def _hob_remedy(trials: Trials) -> str:
    """A hobbed flank is not quite an involute, and may run better on another like it."""
    gears = list(trials.pair.gears)
    for member, (gear, mate) in enumerate((trials.pair.gears, trials.pair.gears[::-1])):
        if isinstance(gear.tool, Rack) and isinstance(mate.tool, Hob):
            hob = Hob(HOB_RADIUS_FACTOR * gear.module, **vars(gear.tool))
            gears[member] = replace(gear, tool=hob)
            after = trials.after((gears[0], gears[1]))
            if after and trials.harmless(after) and not after.faults["edge_contact"][0]:
                return f' The same kind of tool for both cures it: {gear.name}.tool.kind = "hob".'
    return ""
