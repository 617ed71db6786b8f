"""Unloaded contact in each case."""

from typing import Any

import numpy as np

from hobbing.errors import ConvergenceError, Notice
from meshing.pair import Mounting
from meshing.rigid.contact import Contact, analyse
from meshing.rigid.records import CONTACT_TYPES, LINE, edge_names
from meshing.rigid.solver import Solver
from tca.design import MEMBERS, Design
from tca.progress import Progress
from tca.stages.case_notices import case_notices
from tca.stages.case_values import ARCSECONDS, DEGREES, blank_cases, case_values
from tca.stages.part import Part


def stage(design: Design, progress: Progress) -> Part:
    study, settings = design.study, design.study.contact
    solver = Solver(design.pair, design.side, settings.positions, settings.marking_thickness)
    cases, arrays, notices = blank_cases(design), dict[str, Any](), list[Notice]()
    for index, name in enumerate(study.case_names):
        progress("Contact", index, len(cases))
        mounting = Mounting(*design.mountings[index])
        try:
            contact = analyse(solver, mounting)
            cases[index] |= _summary(contact, settings.marking_thickness)
            notices += case_notices(solver, mounting, contact, cases[index])
        except ConvergenceError as error:
            raise ConvergenceError(
                f'case "{name}": {error}. Change its errors slightly, or leave it out.'
            ) from error
        found = _arrays(solver, mounting, contact)
        arrays |= {f"cases/{index}/{key}": values for key, values in found.items()}
    progress("Contact", len(cases), len(cases))
    return Part(
        {"pair": {"lever_arm_mm": solver.meshes["arm"][0]}, "cases": cases}, arrays, notices
    )


def _summary(contact: Contact, marking_thickness: float) -> dict[str, Any]:
    row, clipped = contact.summary, None
    if contact.patterns is not None:
        clipped = any(field[[0, -1]].min() <= marking_thickness for field in contact.patterns)
    return {
        "contact_type": CONTACT_TYPES[row["contact_type"]],
        "edges": edge_names(row["carried_edges"]),
        **case_values(row),
        "pattern_clipped": clipped,
    }


def _arrays(solver: Solver, mounting: Mounting, contact: Contact) -> dict[str, Any]:
    arrays: dict[str, Any] = {
        "pinion_axes": solver.pair.pinion_axes(mounting),
        "gear_center_mm": solver.pair.gear_center(mounting),
    }
    if curves := contact.curves:
        error, envelope = (
            np.where(e > -np.inf, e, np.nan) for e in (curves.error, curves.envelope)
        )
        arrays |= {
            "cycle/pinion_angle_deg": curves.angle * DEGREES,
            "cycle/gear_angle_deg": solver.gear_angle(curves.angle, envelope) * DEGREES,
            "cycle/kinematic_error_arcsec": error * ARCSECONDS,
            "cycle/transmission_error_arcsec": envelope * ARCSECONDS,
        }
    for member, field in zip(MEMBERS, contact.patterns or (), strict=False):
        arrays[f"{member}/separation_mm"] = field
    if path := contact.path:
        arrays |= {
            "pinion_angle_deg": path.pinion_angle * DEGREES,
            "gear_angle_deg": path.gear_angle * DEGREES,
            "kinematic_error_arcsec": path.error * ARCSECONDS,
            "edges": path.edges & ~LINE,
            "ellipse_semi_major_mm": path.ellipses.semi_major,
            "ellipse_semi_minor_mm": path.ellipses.semi_minor,
            "contour_semi_major_mm": path.contours.semi_major,
            "contour_semi_minor_mm": path.contours.semi_minor,
            "pinion/ellipse_major_axis": path.ellipses.major_axis,
        }
        for index, member in enumerate(MEMBERS):
            arrays[f"{member}/path_mm"] = path.points[index].position
            arrays[f"{member}/normal"] = path.points[index].normal
            arrays[f"{member}/contours_mm"] = path.contours.outlines[index]
            if (path.edges == LINE).any():
                arrays[f"{member}/lines_mm"] = path.contours.lines[index]
    return arrays
