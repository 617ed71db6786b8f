"""The record of a case's safety factors, from its loaded contact."""

from collections.abc import Iterator
from functools import cache, partial

from hobbing.errors import Notice
from meshing.capacity.as_made import AsMade
from meshing.capacity.from_contact import MemberInContact, rate_contact
from meshing.pair import Mounting
from meshing.rating.method import OutOfRange
from reports.records.capacity import CaseCapacity, LoadedMember
from tca.design.design import Design
from tca.stages.capacity.in_oil import with_the_contact
from tca.stages.capacity.inputs import service_of
from tca.stages.capacity.standard import mode_results
from tca.stages.loaded.stage import cycle_at
from tca.stages.part import Part

NOTE = (
    "This is our method, not the standard's. The loaded contact replaces Z_H, Z_E, Z_ε, Z_β, Z_B, "
    "Z_D, K_Hβ and K_Hα, and Y_F, Y_S, Y_β, Y_DT, K_Fβ and K_Fα. K_A, K_γ and K_V raise its "
    "torque. Y_B and the strengths are the standard's. Besides the study's modifications and "
    "mounting, the teeth have the misalignment and pitch error of their accuracy class, in the "
    "worst sense."
)


def of_case(design: Design, mounting: Mounting) -> Part[CaseCapacity | None]:
    """With no record if the teeth lose contact."""
    teeth = as_made(design, mounting)
    cycles = cache(teeth.cycles)
    if not (members := rate_contact(teeth.service, cycles)):
        return Part(None)
    part = with_the_contact(design, teeth.service, cycles, _record(teeth, members))
    return Part(part.record, part.arrays, part.notices)


def as_made(design: Design, mounting: Mounting) -> AsMade:
    """For a design with [capacity]. Its `cycles` have the errors of the accuracy class."""
    return AsMade(service_of(design), design.pair, partial(cycle_at, design, mounting))


def from_contact(design: Design, mounting: Mounting) -> CaseCapacity | None:
    return of_case(design, mounting).record


def _record(teeth: AsMade, members: tuple[MemberInContact, MemberInContact]) -> CaseCapacity:
    pinion, gear = map(_member, members)
    load_factor = teeth.service.runs[0].factors.overall
    applied = teeth.applied(load_factor * teeth.service.steps[0].torque)
    return CaseCapacity(
        note=NOTE,
        load_factor=load_factor,
        misalignment_um=applied.misalignment,
        pitch_error_um=applied.pitch_error,
        on_edge=any(each.on_edge for each in members),
        held_to_standard=any(each.floored for each in members),
        pinion=pinion,
        gear=gear,
    )


def _member(rated: MemberInContact) -> LoadedMember:
    pitting, edge, bending = rated.pitting, rated.edge_pitting, rated.bending
    found = mode_results(pitting, "pitting", "contact")
    found["edge_pitting_safety"] = edge.safety if edge else None
    if isinstance(bending, OutOfRange):
        return LoadedMember(**found, bending_reason=f"The rim is too thin for Y_B. {bending}")
    return LoadedMember(**found, **mode_results(bending, "bending", "root"))


def edge_notices(name: str, capacity: CaseCapacity) -> Iterator[Notice]:
    """A note, since the loaded contact warns of the peak itself."""
    rated = [
        (each.edge_pitting_safety, each.pitting_safety or 0.0, member)
        for member, each in capacity.members.items()
        if each and each.edge_pitting_safety
    ]
    if rated:
        edge, counted, member = min(rated)
        message = f"the {member}'s pitting safety by the peak on the edge is {edge:.2f}."
        if edge < 0.99 * counted:
            message += f" That depends on how the edge is rounded, so {counted:.2f} counts."
        yield Notice("safety_on_edge", message, case=name, member=member)
