"""A coupling's safety against tooth breakage, in each loaded case."""

from collections.abc import Iterator
from dataclasses import replace

from hobbing.errors import Notice
from hobbing.sides import MEMBERS
from meshing.capacity.drive import Drive
from meshing.coupling.bending import bending, root_stresses
from meshing.coupling.rigid import RigidCoupling
from meshing.rating.method import OutOfRange
from reports.records.capacity import Capacity, CaseCapacity, Governing, LoadedMember
from reports.records.summary import Summary
from tca.design.design import Design, mounting_of
from tca.design.tilted import rigid_at
from tca.progress import Progress
from tca.stages.capacity.inputs import strength_of
from tca.stages.capacity.stage import unrated_torque
from tca.stages.capacity.standard import mode_results
from tca.stages.coupling.fit import NAMES
from tca.stages.coupling.loaded import UNSOLVED, under_load
from tca.stages.part import Part

REASON = (
    "It does not cover couplings. Bending is rated from each case's loaded contact. Pitting, "
    "fretting and wear are not rated."
)
NOTE = (
    "This is our method. The loaded contact gives the root stress at the torque times K_A, and a "
    "tooth meets it twice a turn. Y_B and the strengths are those of ISO 6336-3, with Y_δrelT = 1. "
    "The teeth have the study's pitch errors, and no others."
)


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    table, cases, notices = design.study.capacity, list(summary.cases), []
    assert table is not None
    for index, case in enumerate(summary.cases):
        progress("Safety factors", index, len(cases))
        try:
            if case.loaded:
                rigid = rigid_at(design, mounting_of(case))
                cases[index] = replace(case, capacity=rated(design, rigid, pictured=True))
        except UNSOLVED as error:
            why = f"there is no safety factor. Under K_A and the spectrum, {error}"
            notices.append(Notice("safety_not_solved", f"{why.rstrip('.')}.", case=case.name))
    progress("Safety factors", len(cases), len(cases))
    required = table.required_bending_safety
    found = (
        Governing(
            mode="bending",
            member=name,
            case=case.name,
            safety=safety,
            required=required,
            on_edge=False,
        )
        for case in cases
        for name, member in (case.capacity.members if case.capacity else {}).items()
        if member and (safety := member.bending_safety) is not None
    )
    least = min(found, key=lambda each: each.safety, default=None)
    if least and least.safety < required:
        key = "capacity.required_bending_safety"
        notices.append(
            Notice("safety_too_low", least.said(""), case=least.case, member=least.member, key=key)
        )
    capacity = Capacity(
        edition=table.edition,
        life_h=table.life,
        reason=REASON,
        assumptions=tuple(_assumptions(design)),
        given=(),
        governing=least,
    )
    notices += unrated_torque(design)
    return Part(replace(summary, cases=tuple(cases), capacity=capacity), notices=notices)


def rated(design: Design, rigid: RigidCoupling, pictured: bool = False) -> CaseCapacity:
    """`pictured` says how the study's own torque was solved, so that it is not solved again."""
    table, factor = design.study.capacity, design.study.rating.application_factor
    assert table is not None

    def solved(torque: float) -> tuple[float, float]:
        own = factor * torque == design.torque
        loaded = under_load(design, rigid, factor * torque, pictured and own).record[0]
        return loaded.pinion_root_stress_mpa, loaded.gear_root_stress_mpa

    members, long_life = [], table.long_life_factor or Drive.long_life_factor
    for member, stresses in enumerate(root_stresses(design.spectrum, solved)):
        gear, strength = design.gears[member], strength_of(design, member)
        mode = bending(gear, strength, design.spectrum, stresses, table.life, long_life)
        if isinstance(mode, OutOfRange):
            members.append(LoadedMember(bending_reason=f"The rim is too thin for Y_B. {mode}"))
        else:
            members.append(LoadedMember(**mode_results(mode, "bending", "root")))
    return CaseCapacity(note=NOTE, load_factor=factor, pinion=members[0], gear=members[1])


def _assumptions(design: Design) -> Iterator[str]:
    table = design.study.capacity
    assert table is not None
    if design.study.rating.application_factor == 1:
        yield "rating.application_factor = 1: no shocks beyond the given load."
    if table.long_life_factor is None:
        yield f"capacity.long_life_factor = {Drive.long_life_factor}: normal quality."
    if not any(design.pair.places):
        yield "The teeth are evenly spaced. Pitch errors raise the load on the worst of them."
    for member, (key, name) in enumerate(zip(MEMBERS, NAMES, strict=True)):
        own = strength_of(design, member)
        sense = "both ways" if own.reversed_bending else "one way"
        kind, limit = own.kind_name.replace("_", "-"), f"σ_Flim {own.bending_limit:g} MPa"
        yield (
            f"The {name} is {kind}, with {limit} and fillets of Rz {own.root_roughness:g} um. "
            f"Its teeth bend {sense}: see [capacity.{key}]."
        )
