"""Can the teeth be cut: radii, undercut, pointing and their remedies."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from hobbing.checks.hob_length import least_hob_length, length_notices
from hobbing.checks.limits import Limits, Onset, find_limits
from hobbing.checks.remedies import SoundLimits, find_remedies
from hobbing.checks.shaper_interference import shaping_notices
from hobbing.envelope import Envelope, generate
from hobbing.errors import Notice, UnformedToothError
from hobbing.gear import Gear
from hobbing.sides import SIDES
from hobbing.tooth import Tooth
from reports.records.summary import Summary
from reports.records.tables import Ends
from reports.records.teeth import PairSizes, Teeth
from tca.design.design import Design
from tca.design.restating import allowance_notices
from tca.progress import Progress
from tca.stages.part import Arrays, Part, joined, remembered
from tca.stages.teeth.flaws import flaw_notices, least_top_land, limits_as_made, tooth_or_none
from tca.stages.teeth.inspection import inspected
from tca.stages.teeth.remedies import with_sound_remedies
from tca.stages.teeth.setup import setup_of

CURVE_SECTIONS = 81
FURTHEST_SHOWN = 5  # face widths: the curves reach any onset within this


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    try:
        design.made  # noqa: B018 (refuses what cannot be cut)
        unformed = None
    except UnformedToothError as error:
        unformed = error
    parts = {gear.name: _teeth(gear, least_top_land(design, gear)) for gear in design.members}
    records: dict[str, Any] = {
        gear.name: with_inspection(parts[gear.name].record, design, gear) for gear in design.members
    }
    setups = {gear.name: setup_of(design, gear) for gear in design.members}
    records = {name: replace(each, hobbing=setups[name].record) for name, each in records.items()}
    summary = replace(summary, pair=pair_sizes(design), **records)
    part, notices = joined(summary, parts), []
    if unformed:
        if not any(teeth.undercut or teeth.pointed for teeth in summary.members.values()):
            raise unformed
        notices += [
            Notice(
                "no_whole_tooth",
                f"No whole tooth is left. {replace(fault, remedies=())}",
                member=fault.key and fault.key.partition(".")[0],
                key=fault.key,
                remedies=fault.remedies,
            )
            for fault in unformed.faults
        ]
    notices += [
        *shaping_notices(design.members[-1]),
        *allowance_notices(design.study, design.members),
    ]
    hobbed = joined(summary, {f"{name}/hobbing": setup for name, setup in setups.items()})
    sound = with_sound_remedies([*part.notices, *notices], design)
    return Part(summary, part.arrays | hobbed.arrays, [*sound, *hobbed.notices])


def with_inspection(record: Teeth, design: Design, gear: Gear) -> Teeth:
    if tooth_or_none(gear) is None:
        return record
    return inspected(record, design.tooth(gear), design.study)


@lru_cache(maxsize=4096)
def brief_findings(gear: Gear) -> Teeth:
    """Without remedies, for sweeps and exports."""
    return findings(gear, find_limits(generate(gear), 0.0), SoundLimits())


def pair_sizes(design: Design) -> PairSizes:
    distance, shaft_angle = design.nominal_mounting if design.study.gear else (math.nan, math.nan)
    return PairSizes(
        module_mm=design.members[0].module,
        center_distance_mm=distance,
        shaft_angle_deg=math.degrees(shaft_angle),
    )


@remembered
def _teeth(gear: Gear, least_land: float) -> Part[Teeth]:
    envelope, tooth = generate(gear), tooth_or_none(gear)
    of_envelope = find_limits(envelope, least_land)
    limits = limits_as_made(tooth, of_envelope)
    faulty = min(limits.undercut.width, limits.pointing.width) < gear.face_width
    remedies = find_remedies(gear) if faulty else SoundLimits()
    curves = _curves(envelope, limits)
    if tooth and tooth.swept:
        curves |= _curves_as_made(tooth, curves)
    chord = curves["chordal_thickness_mm"][CURVE_SECTIONS // 2]
    found = replace(findings(gear, of_envelope, remedies), chordal_thickness_mm=chord)
    notices = list(flaw_notices(gear, limits, remedies))
    if tooth:
        notices += length_notices(tooth, found.least_hob_length_mm)
    return Part(found, {f"along_face/{name}": values for name, values in curves.items()}, notices)


def findings(gear: Gear, limits: Limits, remedies: SoundLimits) -> Teeth:
    """What a sweep gives too. `limits` are those of the envelope."""
    tooth = tooth_or_none(gear)
    limits = limits_as_made(tooth, limits)
    pointed = limits.pointing.width < gear.face_width
    form_radii: dict[str, float] | None = None
    land, root_radius = math.nan, gear.root_radius
    if tooth:
        survey, middle = tooth.survey, len(tooth.survey.z) // 2
        form_radii = {side: survey.form_radius(side)[middle] for side in SIDES}
        land = survey.top_land.min()
        root_radius = (
            survey.root_radius[middle] if tooth.swept or any(gear.hob_errors) else root_radius
        )

    def sections(onset: Onset) -> Ends | None:
        return None if onset.below == -math.inf == -onset.above else (onset.below, onset.above)

    return Teeth(
        profile_shift=gear.profile_shift,
        thickness_allowance_mm=gear.thickness_allowance,
        pitch_radius_mm=gear.pitch_radius,
        tip_radius_mm=gear.tip_radius,
        root_radius_mm=root_radius,
        form_radius_mm=form_radii,
        min_top_land_mm=0.0 if pointed else land,
        undercut=limits.undercut.width < gear.face_width,
        pointed=pointed,
        undercut_z_mm=sections(limits.undercut),
        pointing_z_mm=sections(limits.pointing),
        thin_tip_z_mm=sections(limits.thin_tip),
        widest_face_mm=limits.widest_face,
        least_hob_length_mm=least_hob_length(tooth) if tooth else None,
        least_profile_shift=remedies.least_profile_shift,
        least_spherical_radius_mm=remedies.least_spherical_radius,
        largest_tip_diameter_mm=remedies.largest_tip_diameter,
    )


def _curves(envelope: Envelope, limits: Limits) -> Arrays:
    gear = envelope.gear
    onsets = [onset.width for onset in (limits.undercut, limits.pointing)]
    shown = [1.1 * width for width in onsets if width < FURTHEST_SHOWN * gear.face_width]
    z = np.linspace(-1, 1, CURVE_SECTIONS) * max([gear.face_width, *shown]) / 2
    curves = {
        "z_mm": z,
        "blank_radius_mm": envelope.blank_radius(z),
        "top_land_mm": envelope.top_land(z),
        "chordal_thickness_mm": envelope.chordal_thickness(z),
    }
    for side in SIDES if gear.can_be_undercut else ():
        u = envelope.singular_parameter(side, z)
        curves[f"{side}/undercut_depth_mm"] = envelope.cutter.edge_spare(side, u, z)
        curves[f"{side}/singular_points_mm"] = envelope.edge(side, u, z).position
    return curves


def _curves_as_made(tooth: Tooth, curves: Arrays) -> Arrays:
    """A swept tooth's own thicknesses within the face, and none beyond it."""
    within = np.abs(curves["z_mm"]) <= tooth.gear.face_width / 2
    sections, (land, chord) = (
        tooth.sections(curves["z_mm"][within]),
        np.full((2, len(within)), np.nan),
    )
    land[within], chord[within] = sections.top_land, sections.chordal_thickness
    return {"top_land_mm": land, "chordal_thickness_mm": chord}
