"""Can the teeth be cut: radii, undercut, pointing and their remedies."""

import math
from dataclasses import replace

import numpy as np

from hobbing.envelope import Envelope, generate
from hobbing.errors import Notice, UnformedToothError
from hobbing.gear import Gear
from hobbing.limits import Limits, Onset, find_limits
from hobbing.remedies import Remedies, find_remedies
from hobbing.sides import SIDES
from hobbing.tooth import advisable_face
from meshing.rating.interference import internal_notices
from reports.records.summary import Summary
from reports.records.tables import Ends
from reports.records.teeth import PairSizes, Teeth
from tca.design import Design, cut_once
from tca.progress import Progress
from tca.stages.part import Arrays, Part, joined, remembered

CURVE_SECTIONS = 81
FURTHEST_SHOWN = 5  # face widths: the curves reach any onset within this


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    try:
        design.teeth  # noqa: B018 (refuses what cannot be cut)
        unformed = None
    except UnformedToothError as error:
        unformed = error
    distance, module = design.nominal_mounting[0], design.gears[0].module
    parts = {
        gear.name: _teeth(gear, getattr(design.study, gear.name).min_top_land_factor * module)
        for gear in design.gears
    }
    pinion, gear = (part.record for part in parts.values())
    summary = replace(summary, pair=pair_sizes(design), pinion=pinion, gear=gear)
    part, notices = joined(summary, parts), []
    if unformed:
        if not any(teeth.undercut or teeth.pointed for teeth in summary.members.values()):
            raise unformed
        code, lead = "no_whole_tooth", "No whole tooth is left. "
        if unformed.whole_width:
            code, lead = "face_ends_lost", ""
        notices += [Notice(code, lead + line) for line in str(unformed).split("\n")]
    notices += internal_notices(*design.gears, distance)
    return replace(part, notices=[*part.notices, *notices])


def pair_sizes(design: Design) -> PairSizes:
    distance, shaft_angle = design.nominal_mounting
    return PairSizes(
        module_mm=design.gears[0].module,
        center_distance_mm=distance,
        shaft_angle_deg=math.degrees(shaft_angle),
    )


@remembered
def _teeth(gear: Gear, least_land: float) -> Part[Teeth]:
    envelope = generate(gear)
    limits = find_limits(envelope, least_land)
    faulty = min(limits.undercut.width, limits.pointing.width) < gear.face_width
    remedies = find_remedies(gear) if faulty else Remedies(None, None, None)
    curves = _curves(envelope, limits)
    chord = curves["chordal_thickness_mm"][CURVE_SECTIONS // 2]
    return Part(
        replace(findings(gear, limits, remedies), chordal_thickness_mm=chord),
        {f"along_face/{name}": values for name, values in curves.items()},
        _notices(gear, limits, remedies, least_land),
    )


def findings(gear: Gear, limits: Limits, remedies: Remedies) -> Teeth:
    """What a sweep gives too."""
    pointed = limits.pointing.width < gear.face_width
    try:
        survey = cut_once(gear).survey
        form_radii: dict[str, float] | None = {
            side: survey.form_radius(side)[len(survey.z) // 2] for side in SIDES
        }
        land = survey.top_land.min()
    except UnformedToothError:
        form_radii, land = None, math.nan

    def sections(onset: Onset) -> Ends | None:
        return None if onset.below == -math.inf == -onset.above else (onset.below, onset.above)

    return Teeth(
        pitch_radius_mm=gear.pitch_radius,
        tip_radius_mm=gear.tip_radius,
        root_radius_mm=gear.root_radius,
        form_radius_mm=form_radii,
        min_top_land_mm=0.0 if pointed else land,
        undercut=limits.undercut.width < gear.face_width,
        pointed=pointed,
        undercut_z_mm=sections(limits.undercut),
        pointing_z_mm=sections(limits.pointing),
        thin_tip_z_mm=sections(limits.thin_tip),
        widest_face_mm=limits.widest_face,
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


def _notices(gear: Gear, limits: Limits, remedies: Remedies, least_land: float) -> list[Notice]:
    ways = (
        ("face_width", advisable_face(gear, limits.widest_face) or None, "or less"),
        ("profile_shift", remedies.least_profile_shift, "or more"),
        ("spherical_radius", remedies.least_spherical_radius, "or more"),
        ("tip_diameter", remedies.largest_tip_diameter, "or less"),
    )
    cures = [f"{key} = {value:.10g} {way}" for key, value, way in ways if value is not None]
    remedy = (
        "No one change of face, shift or radius cures it: add teeth or change the pressure angle."
    )
    if cures:
        remedy = (
            f"{'Any one of these cures it' if cures[1:] else 'This cures it'}: {'; '.join(cures)}."
        )

    def where(onset: Onset) -> str:
        if gear.feed.straight:
            return "along the whole face"
        return f"beyond {onset.width / 2:.4g} mm from mid-face" if onset.width else "at mid-face"

    notices = []
    if limits.undercut.width < gear.face_width:
        message = f"The {gear.name} is undercut {where(limits.undercut)}. {remedy}"
        notices.append(Notice("undercut", message))
    if limits.pointing.width < gear.face_width:
        message = f"The {gear.name}'s teeth are pointed {where(limits.pointing)}. {remedy}"
        notices.append(Notice("pointed", message))
    elif limits.thin_tip.width < gear.face_width:
        message = (
            f"The {gear.name}'s top land is under {least_land:.3g} mm {where(limits.thin_tip)}. "
            "Lower its tip or its profile shift, or accept it with min_top_land_factor."
        )
        notices.append(Notice("thin_tip", message))
    return notices
