"""A coupling without load: each case, and the ranges of its mounting."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import MEMBERS, Side
from hobbing.trials import rounded_up
from meshing.coupling import ranges
from meshing.coupling.coupling import Coupling
from meshing.coupling.gap import GAP, RADIUS, Z
from meshing.coupling.pattern import marking
from meshing.coupling.rigid import PLACES, RigidCoupling, solve_rigid
from meshing.fit.faults import FAULTS
from meshing.fit.tolerance import CONTACT_FAULTS, FAULTS_BUT_JAM
from meshing.kernels.records import edge_names
from meshing.pair import Mounting
from meshing.rigid.marking import pattern_grid
from meshing.threads import side_by_side
from reports.records.case import Case
from reports.records.coupling import CaseCoupling
from reports.records.summary import Summary
from reports.records.tolerance import Tolerance, UsableRegion, UsableTolerance
from tca.design.design import MOUNTING_KEYS, MOUNTING_SCALE, Design, mounting_of
from tca.design.tilted import coupling_of, mounted
from tca.progress import Progress
from tca.stages.contact.values import ARCSECONDS, DEGREES
from tca.stages.part import Arrays, Part, joined, remembered

CURVE_ANGLES = 17
STEPS_PER_PITCH, FEWEST_STEPS, MOST_STEPS = 3, 120, 360  # of the stored revolution


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    coupling, film, parts = coupling_of(design), design.study.contact.marking_thickness, {}
    for index, case in enumerate(design.cases):
        progress("Contact", index, len(design.cases))
        parts[f"cases/{index}"] = _contact(case, coupling, design.side, film)
    progress("Contact", len(parts), len(parts))
    arm = coupling.base_radius(design.side)
    pair = summary.pair and replace(summary.pair, lever_arm_mm=arm, gear_base_radius_mm=arm)
    cases = tuple(part.record for part in parts.values())
    return joined(replace(summary, pair=pair, cases=cases), parts)


def with_contact(case: Case, rigid: RigidCoupling) -> Case:
    low, high = rigid.path_ends
    error = math.nan if rigid.jammed else rigid.kinematic_error  # it could not turn
    return replace(
        case,
        contact_type="none" if rigid.parted else "edge" if "face_end" in rigid.faults else "line",
        edges=tuple(edge_names(rigid.edges)),
        faults=rigid.faults,
        kinematic_error_arcsec=error * ARCSECONDS,
        transmission_error_arcsec=error * ARCSECONDS,
        transmission_error_um=1e3 * error * rigid.coupling.base_radius(rigid.side),
        pinion_z_start_mm=low,
        pinion_z_end_mm=high,
        backlash_mm=rigid.backlash,
        coupling=CaseCoupling(
            misalignment_deg=rigid.tilt.angle * DEGREES,
            largest_gap_mm=rigid.largest_gap,
            contact_travel_mm=high - low,
            tip_clearance_mm=rigid.root_clearances[1],
        ),
    )


@remembered
def _contact(case: Case, coupling: Coupling, side: Side, film: float) -> Part[Case]:
    mounting = mounting_of(case)
    rigid = solve_rigid(coupling, coupling.tilt(mounting), side)
    arrays: Arrays = {
        "pinion_axes": coupling.pinion_axes(mounting),
        "gear_center_mm": coupling.gear_center(mounting),
    }
    case = with_contact(case, rigid)
    if rigid.parted:
        return Part(case, arrays)
    rows = np.where(np.isfinite(rigid.nearest[side]), rigid.nearest[side], np.nan)
    steps = min(max(STEPS_PER_PITCH * coupling.teeth, FEWEST_STEPS), MOST_STEPS)
    angles = np.linspace(0, 2 * math.pi, steps, endpoint=False)
    sleeve_angles = coupling.gear_angle(angles, rigid.leads(mounting, angles)[side])
    arrays |= {
        "coupling/place_deg": PLACES * DEGREES,
        "coupling/gap_mm": rows[:, GAP] - np.nanmin(rows[:, GAP]),
        "coupling/z_mm": rows[:, Z],
        "coupling/radius_mm": rows[:, RADIUS],
        "coupling/lean_deg": np.array(coupling.lean(mounting)[0] * DEGREES),
        "cycle/pinion_angle_deg": angles * DEGREES,
        "cycle/gear_angle_deg": sleeve_angles * DEGREES,
    }
    grids = [pattern_grid(tooth, side) for tooth in (coupling.pinion, coupling.gear)]
    marked = side_by_side(lambda k: marking(rigid, k, grids[k].z, grids[k].radius, film), 0, 1)
    for name, grid, (separation, outlines) in zip(MEMBERS, grids, marked, strict=True):
        on_grid = outlines[..., 0], outlines[..., 1]
        arrays[f"{name}/separation_mm"] = separation
        arrays[f"{name}/contours_mm"] = grid.position[on_grid]
        arrays[f"{name}/normal"] = grid.normal[on_grid].mean(axis=1)
    return Part(replace(case, pattern_clipped=rigid.gap_at_ends < film), arrays)


def tolerance(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    coupling, side = coupling_of(design), design.side
    part = _tolerance(coupling, side)
    usable, region, contact = part.record
    summary = replace(summary, usable_tolerance=usable, usable_region=region, tolerance=contact)
    angles = np.linspace(0, 1.1 * angle_of_interest(design), CURVE_ANGLES)
    backlash = [ranges.tilting(coupling, side).at(angle).backlash for angle in angles.tolist()]
    curve = {"misalignment_deg": angles * DEGREES, "backlash_mm": np.array(backlash)}
    return joined(summary, {"coupling": Part(None, curve)}, part.notices)


def angle_of_interest(design: Design) -> float:
    """The jam angle or the largest of the cases, up to which curves are drawn."""
    angles = [rigid.tilt.angle for rigid in mounted(design).values()]
    return float(np.nanmax([ranges.jam_angle(coupling_of(design), design.side), *angles])) or 0.01


@remembered
def _tolerance(
    coupling: Coupling, side: Side
) -> Part[tuple[UsableTolerance, UsableRegion | None, Tolerance]]:
    tilting, region = ranges.tilting(coupling, side), None
    designed = solve_rigid(coupling, coupling.tilt(Mounting()), side)
    if (angle := tilting.bound(FAULTS).value) > 0 and not designed.faults:
        vertical, horizontal = map(
            tuple, (ranges.mountings_at(coupling, angle).T * DEGREES).tolist()
        )
        region = UsableRegion(
            vertical_misalignment_deg=vertical, horizontal_misalignment_deg=horizontal
        )
    widest, thinning = tilting.bound(FAULTS_BUT_JAM).value, math.nan
    if not math.isnan(widest):
        more = ranges.freeing_thinning(tilting.at(widest))
        thinning = rounded_up(more) if tilting.at(widest).jammed else 0.0
    usable = UsableTolerance(
        **_ranges(coupling, side, tuple(FAULTS)), thinning_for_full_range_mm=thinning
    )
    notices = [
        Notice("no_usable_tolerance", f"No tolerance is usable: {FAULTS[word].clause} as designed.")
        for word in designed.faults[:1]
    ]
    return Part(
        (usable, region, Tolerance(**_ranges(coupling, side, CONTACT_FAULTS))), notices=notices
    )


def _ranges(coupling: Coupling, side: Side, counted: tuple[str, ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {"limited_by": {}}
    for error, key, scale in zip(Mounting._fields, MOUNTING_KEYS, MOUNTING_SCALE, strict=True):
        if error != "center_distance_error":
            low, high = (ranges.erring(coupling, side, error, s).bound(counted) for s in (-1, 1))
            fields[key] = None if math.isnan(low.value) else (low.value * scale, high.value * scale)
            fields["limited_by"][key] = low.limit, high.limit
    return fields
