"""Findings on where the teeth carry in each case. Where there is a load, it has the last word."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hobbing.errors import Notice, Remedy, Severity, UnformedToothError
from hobbing.tools.hob.cutter import Hob
from hobbing.tools.rack import Rack
from meshing.fit.faults import MOST_FACE_LOAD_FACTOR, Standing, edges_close
from meshing.fit.remedies import Trials
from meshing.fit.verdict import Verdict
from meshing.kernels.records import NO_CONTACT, edge_names
from reports.records.case import Case
from reports.records.summary import Summary
from tca.design.design import HOB_RADIUS_FACTOR, Design
from tca.progress import Progress
from tca.stages.fit.mounting import mounting_notices
from tca.stages.fit.stage import judged_cases
from tca.stages.part import Part

EDGE_WORDS = {"form": "form line", "face_low": "face end at -z", "face_high": "face end at +z"}
ALIGN = "Align the shafts better, or crown the teeth more."


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    try:
        trials = judged_cases(design)
    except UnformedToothError:  # of which the geometry stage warns
        return Part(summary)
    cases = summary.cases or design.cases
    first = len(trials.mountings) - len(cases)
    notices = [
        replace(notice, case=case.name)
        for index, case in enumerate(cases, first)
        for notice in _notices(trials, index, case)
    ]
    return Part(summary, notices=[*mounting_notices(design, trials, cases), *notices])


def _notices(trials: Trials, index: int, case: Case) -> Iterator[Notice]:
    verdict, faults = trials.before, trials.before.faults_of(index)
    row, factor = verdict.rows[index], (case.loaded and case.loaded.face_load_factor) or math.nan
    gathered = bool(case.loaded and case.loaded.load_on_face_end)
    closes = edges_close(verdict.standing[index], factor)
    severity: Severity = "caution" if closes else "fail"
    outcome = _outcome(verdict, index, factor)
    if "face_end" in faults:
        text = f"contact reaches a face end. {outcome}".rstrip()
        yield Notice("face_end", text, severity=severity)
    elif gathered:
        text = f"the load gathers on a face end, with a face load factor of {factor:.2f}. {ALIGN}"
        yield Notice("face_end", text)
    if "edge_contact" in faults:
        parts = (edge.split("_", 1) for edge in edge_names(row["carried_edges"]))
        places = ", ".join(f"{member} {EDGE_WORDS.get(edge, edge)}" for member, edge in parts)
        text, alone = f"the teeth carry on an edge ({places})", faults == ("edge_contact",)
        if alone:
            step = f"with {1e3 * verdict.open_gap[index]:.2g} um of transmission error"
            text += f": a pair still carries where its flank ends, {step}. Tip relief unloads it"
        remedies = _same_tools(trials, index) if alone else ()
        yield Notice("edge_contact", f"{text}.", remedies=remedies, severity=severity)
    if "contact_ratio" in faults and row["contact_type"] != NO_CONTACT:
        text = f"the total contact ratio is {row['contact_ratio']:.3f}, below 1: edges take over."
        yield Notice("contact_ratio_below_one", text, severity=severity)
    elif "transverse_ratio" in faults:
        yield Notice(
            "contact_ratio_below_one",
            f"the transverse contact ratio is {row['transverse_contact_ratio']:.3f}, below "
            f"{verdict.least_transverse_ratio:.3g}. Bring the teeth deeper into mesh.",
        )
    if "pattern_lost" in faults:
        text = f"{100 * row['pattern_lost']:.0f} % of the pattern is lost over a face end."
        said = "face_end" in faults
        yield Notice("pattern_clipped", text if said else f"{text} {outcome}", severity=severity)
    elif row["pattern_lost"] > 0 or (case.contact_type == "point" and case.pattern_clipped):
        yield Notice("pattern_clipped", "the pattern runs off a face end.", severity="note")


def _outcome(verdict: Verdict, index: int, factor: float) -> str:
    """What a load makes of contact at a face end."""
    standing, gap = verdict.standing[index], 1e3 * verdict.open_gap[index]
    if verdict.uncovered[index]:
        return "Lessen the axial shift, or widen one face."
    if standing == Standing.FAULTY:
        return ""
    if factor > MOST_FACE_LOAD_FACTOR:
        return f"The load stays there, with a face load factor of {factor:.2f}. {ALIGN}"
    if factor > 0:
        return f"The load spreads over the face, with a face load factor of {factor:.2f}."
    if standing == Standing.NARROW_GAP:
        return f"The other end is open by {gap:.2g} um, which a usual load closes."
    return f"The other end is open by {gap:.0f} um. {ALIGN}" if math.isfinite(gap) else ALIGN


def _same_tools(trials: Trials, index: int) -> tuple[Remedy, ...]:
    """A hobbed flank is not quite an involute, and may run better on another like it."""
    gears = list(trials.pair.gears)
    for member, (gear, mate) in enumerate((trials.pair.gears, trials.pair.gears[::-1])):
        if isinstance(gear.tool, Rack) and isinstance(mate.tool, Hob):
            hob = Hob(HOB_RADIUS_FACTOR * gear.module, **vars(gear.tool))
            gears[member] = replace(gear, tool=hob)
            after = trials.after((gears[0], gears[1]))
            if after and trials.harmless(after) and not after.faults["edge_contact"][index]:
                return (Remedy.of({f"{gear.name}.tool.kind": "hob"}),)
    return ()
