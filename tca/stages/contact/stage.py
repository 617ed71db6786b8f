"""Unloaded contact in each case."""

from dataclasses import replace

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.sides import MEMBERS, Side
from meshing.fit.verdict import judge
from meshing.kernels.records import CONTACT_TYPES, LINE, edge_names
from meshing.pair import Mounting, Pair
from meshing.rigid.contact import UnloadedContact, analyse
from meshing.rigid.solver import Solver
from meshing.transmission import along_line_of_action
from reports.records.case import Case
from reports.records.summary import Summary
from tca.design.design import Design, mounting_of
from tca.progress import Progress
from tca.stages.contact.revolution import over_all_teeth
from tca.stages.contact.values import ARCSECONDS, DEGREES, harmonics_of, with_contact
from tca.stages.part import Arrays, Part, joined, remembered


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    settings, parts = design.study.contact, {}
    solving = design.pair, design.side, settings.positions, settings.marking_thickness
    for index, case in enumerate(design.cases):
        progress("Contact", index, len(design.cases))
        try:
            parts[f"cases/{index}"] = _contact(case, *solving)
        except ConvergenceError as error:
            raise ConvergenceError(
                f'case "{case.name}": {error}. Change its errors slightly, or leave it out.'
            ) from error
    progress("Contact", len(parts), len(parts))
    lever_arm = _lever_arm(design.pair, design.side).record
    base = along_line_of_action(design.pair, design.side, 1.0)
    pair = summary.pair and replace(summary.pair, lever_arm_mm=lever_arm, gear_base_radius_mm=base)
    cases = tuple(part.record for part in parts.values())
    return joined(replace(summary, pair=pair, cases=cases), parts)


@remembered
def _lever_arm(pair: Pair, side: Side) -> Part[float]:
    return Part(Solver(pair, side).meshes["arm"][0])


@remembered
def _contact(case: Case, pair: Pair, side: Side, positions: int, film: float) -> Part[Case]:
    solver, mounting = Solver(pair, side, positions, film), mounting_of(case)
    contact = analyse(solver, mounting)
    verdict = judge(solver, mounting, contact.summary)
    row, patterns, turns = verdict.rows[0], contact.patterns, not verdict.collision[0]
    if not turns:
        contact = replace(contact, curves=None, path=None)
    case = replace(
        with_contact(case, row, pair, side),
        transmission_error_harmonics_um=harmonics_of(contact.curves, pair, side),
        contact_type=CONTACT_TYPES[row["contact_type"]],
        edges=tuple(edge_names(row["carried_edges"])),
        faults=verdict.faults_of(0),
        pattern_clipped=any(f[[0, -1]].min() <= film for f in patterns) if patterns else None,
    )
    arrays = _arrays(solver, mounting, contact)
    if turns and any(pair.places) and (whole := over_all_teeth(solver, mounting)):
        case, arrays = replace(case, revolution=whole.record), arrays | whole.arrays
    return Part(case, arrays)


def _arrays(solver: Solver, mounting: Mounting, contact: UnloadedContact) -> Arrays:
    arrays: Arrays = {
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
