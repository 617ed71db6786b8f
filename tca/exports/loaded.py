"""Exports of one loaded position: a solver's deck, or the fields that were solved here."""

import math
from pathlib import Path

from hobbing.errors import Notice
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import Cycle, lost_contact
from meshing.loaded.deck_mesh import refined_pair
from meshing.loaded.model import Mounted
from meshing.loaded.position import solve
from meshing.pair import Mounting
from reports.fields.abaqus import write_deck
from tca.design.design import Design
from tca.exports.cases import case_index
from tca.stages.loaded.notices import cycle_notices
from tca.stages.loaded.stage import case_cycle, elastic_pair, naming_case, torque_of


def export_deck(design: Design, path: Path, case: str | None, angle: float | None) -> list[Notice]:
    """`angle` is the pinion's, in degrees; by default that of the largest root stress."""
    index, notices = _checked_case(design, case), []
    if any(design.shafts):
        message = (
            "a deck holds both hubs rigid, so it leaves out the shafts. To include their tilt, "
            "give the pinion a lead_slope of minus the case's shaft_misalignment_um."
        )
        notices.append(Notice("deck_without_shafts", message))
        design = Design(design.study.changed({"pinion.shaft": None, "gear.shaft": None}))
    if angle is None:
        contact = _cycle(design, index).most_stressed
    else:
        contact = _contact(design, index, angle)
    study = design.study
    title = ", ".join(filter(None, [study.title, study.case_names[index]]))
    write_deck(refined_pair(contact), title, path)
    message = (
        "decks are tested in CalculiX only. They are written for Abaqus too, but not run there."
    )
    return [*notices, Notice("deck_tested_in_calculix", message)]


def export_fields(
    design: Design, path: Path, case: str | None, angle: float | None
) -> list[Notice]:
    """The stress and pressure at one position, with the pressure maps of the whole cycle."""
    from reports.fields.loaded_vtu import write_fields

    index = _checked_case(design, case)
    cycle = _cycle(design, index)
    contact = cycle.most_stressed if angle is None else _contact(design, index, angle)
    write_fields(cycle, contact, path)
    return cycle_notices(design.study.case_names[index], cycle)


def _checked_case(design: Design, case: str | None) -> int:
    """The case's index. Whatever can be refused before the long solve is refused here."""
    index = 0 if case is None else case_index(design.study, case)
    torque_of(design)
    return index


def _cycle(design: Design, index: int) -> Cycle:
    return case_cycle(design, elastic_pair(design), index)


def _contact(design: Design, index: int, degrees: float) -> LoadedContact:
    mounted = Mounted(elastic_pair(design), Mounting(*design.mountings[index]))
    with naming_case(design, index):
        contact = solve(mounted, math.radians(math.remainder(degrees, 360)), torque_of(design))
        if contact is None:
            raise lost_contact()
    return contact
