"""Whether a coupling's teeth fit in each mounting, with remedies that were tried."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hobbing.errors import Notice, Remedy, UnformedToothError
from hobbing.sides import MEMBERS
from hobbing.trials import rounded_up
from meshing.coupling.ranges import freeing_thinning, jam_angle
from meshing.coupling.rigid import RigidCoupling
from meshing.fit.faults import MOST_FACE_LOAD_FACTOR, Standing, edges_close
from reports.records.case import Case
from reports.records.coupling import CouplingLimits
from reports.records.summary import Summary
from tca.design.design import Design
from tca.design.maps import map_notices
from tca.design.tilted import coupling_of, mounted, runs_as_well
from tca.progress import Progress
from tca.stages.part import Part
from tca.stages.teeth.remedies import Variant

NAMES = "hub", "sleeve"
SHIFT = "Widen the sleeve, or lessen the axial shift."
CROWN = "Crown the hub more, widen the faces, or lessen the angle."


def limits_of(design: Design) -> CouplingLimits:
    return CouplingLimits(jam_angle_deg=math.degrees(jam_angle(coupling_of(design), design.side)))


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    try:
        return Part(replace(summary, coupling=limits_of(design)), notices=notices(design))
    except UnformedToothError:  # of which the geometry stage warns
        return Part(replace(summary, coupling=CouplingLimits()))


def notices(design: Design) -> list[Notice]:
    found, given = map_notices(design.pair), Variant(design)
    for name, rigid in mounted(design).items():
        lead = "Mounted as designed, " if name is None else ""
        found += [
            replace(each, message=lead + each.message, case=name)
            for each in _misfits(given, name, rigid)
        ]
    return found


def _misfits(given: Variant, case: str | None, rigid: RigidCoupling) -> Iterator[Notice]:
    design = given.design
    if rigid.parted:
        yield Notice("no_contact", "the hub stands outside its sleeve. Lessen the axial shift.")
    if rigid.jammed:
        worst = min(mounted(design).values(), key=lambda each: np.nan_to_num(each.backlash))
        remedies = _thinnings(given, case, worst) or _thinnings(given, case, rigid)
        more = "" if remedies else " No thinning frees it. Crown the hub more, or lessen the angle."
        text = f"the coupling jams at {math.degrees(rigid.tilt.angle):.4g} degrees, with a backlash"
        yield Notice("jammed", f"{text} of {rigid.backlash:.3g} mm.{more}", remedies=remedies)
    for struck, striker in ((0, 1), (1, 0)):
        for place, depths in (("fillet", rigid.in_fillet), ("root", rigid.in_root)):
            if depth := depths[struck]:
                text = f"the {NAMES[striker]}'s tips run {depth:.2g} mm into the {NAMES[struck]}'s"
                yield Notice(
                    f"tip_in_{place}",
                    f"{text} {place}s.",
                    member=MEMBERS[striker],
                    key=f"{MEMBERS[striker]}.tip_diameter",
                    remedies=_shorter_tips(given, case, struck),
                )


def _thinnings(given: Variant, case: str | None, rigid: RigidCoupling) -> tuple[Remedy, ...]:
    """Of either member, by what this angle needs."""
    more = freeing_thinning(rigid)
    ways = (
        {f"{gear.name}.thickness_reduction": rounded_up(gear.thickness_reduction + more)}
        for gear in given.design.gears
    )
    tried = dict.fromkeys(given.applicable(Remedy.of(way, "or more")) for way in ways)
    return tuple(
        each for each in tried if (after := _after(given, each, case)) and not after.jammed
    )


def _shorter_tips(given: Variant, case: str | None, struck: int) -> tuple[Remedy, ...]:
    """So short that in no mounting they pass the foot of the flanks that they strike."""
    gear, mountings = given.design.gears[1 - struck], mounted(given.design).values()
    excess = max(max(r.overreach(struck), -r.root_clearances[struck]) for r in mountings)
    tip = gear.outward * math.floor(200 * (gear.outward * gear.tip_radius - excess)) / 100
    onward = "or more" if gear.internal else "or less"
    remedy = given.applicable(Remedy.of({f"{gear.name}.tip_diameter": tip}, onward))
    after = _after(given, remedy, case)
    return (remedy,) if after and not (after.in_fillet[struck] or after.in_root[struck]) else ()


def _after(given: Variant, remedy: Remedy, case: str | None) -> RigidCoupling | None:
    """That case with the remedy applied; None if that is refused, or brings a new fault."""
    variant = given.changed(remedy)
    if (
        variant is None
        or variant.new_flaws(given)
        or not runs_as_well(variant.design, given.design)
    ):
        return None
    return mounted(variant.design)[case]


def carrying(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    """Findings on the face ends. Where there is a load, it has the last word."""
    try:
        rigid = mounted(design)
    except UnformedToothError:
        return Part(summary)
    film = design.study.contact.marking_thickness
    found = [
        replace(notice, case=case.name)
        for case in summary.cases or design.cases
        for notice in _at_face_ends(rigid[case.name], case, film)
    ]
    return Part(summary, notices=found)


def _at_face_ends(rigid: RigidCoupling, case: Case, film: float) -> Iterator[Notice]:
    factor = (case.loaded and case.loaded.face_load_factor) or math.nan
    if rigid.parted:
        return
    if "face_end" in rigid.faults:
        closes = edges_close(rigid.standing, factor)
        text = f"contact reaches a face end. {_outcome(rigid, factor)}"
        yield Notice("face_end", text, severity="caution" if closes else "fail")
    elif case.loaded and case.loaded.load_on_face_end:
        yield Notice("face_end", f"the load gathers on a face end. {CROWN}")
    elif "pattern_lost" in rigid.faults:
        yield Notice("pattern_clipped", f"the pattern runs off a face end. {SHIFT}")
    elif rigid.gap_at_ends < film:
        yield Notice("pattern_clipped", "the pattern runs off a face end.", severity="note")


def _outcome(rigid: RigidCoupling, factor: float) -> str:
    if not rigid.engaged:
        return f"Some teeth leave the sleeve. {SHIFT}"
    if "pattern_lost" in rigid.faults:
        return SHIFT
    if factor <= MOST_FACE_LOAD_FACTOR:
        return f"The load spreads over the face, with a face load factor of {factor:.2f}."
    if math.isnan(factor) and rigid.standing == Standing.NARROW_GAP:
        return f"The other end is open by {1e3 * rigid.face_gap:.2g} um, which a usual load closes."
    return CROWN
