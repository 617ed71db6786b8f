"""The set-up of each gear that a hob cuts, and what its feed and its gashes leave."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from hobbing.errors import InputError, InputFault, Notice, Remedy
from hobbing.gear import Gear, HobErrors
from hobbing.setup import marks
from hobbing.setup.stroke import CLEARANCE, blank_contour, stroke_of
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import HobCutter
from hobbing.tooth import Tooth
from reports.records.setup import Setup
from reports.words import inward, listed
from tca.design.design import Design
from tca.stages.part import Part, remembered
from tca.stages.teeth.flaws import tooth_or_none
from tca.study.members.gears import MOST_GASHES, GearTable

PATH_TOLERANCE = 5e-4  # mm
CROWN_SHARE = 0.5  # of the crown's height: deeper marks decide where the teeth touch


def setup_of(design: Design, gear: Gear, tolerance: float = PATH_TOLERANCE) -> Part[Setup | None]:
    """No record unless a hob cuts a whole tooth."""
    table, gear = design.study.members[gear.name], as_intended(gear)
    if not_hobbed(table, gear) or (tooth := tooth_or_none(gear)) is None:
        return Part(None)
    part = _setup(tooth, table.tool.feed, table.tool.gashes, tolerance)
    finished = design.tooth(gear)
    notes = tuple(notice.message for notice in provisos(part.record, finished, table))
    tangents = sum(map(math.tan, gear.pressure_angle))
    sinking = table.thickness_tolerance / tangents if table.thickness_tolerance else None
    record = replace(part.record, notes=notes, sinking_mm=sinking)
    notices = list(_mark_notices(record, finished, design.study.contact.marking_thickness))
    return Part(record, part.arrays, notices)


def as_intended(gear: Gear) -> Gear:
    """A set-up says how the machine should be set, so it has no setting errors."""
    rim = gear.rim_thickness and gear.rim_thickness - gear.hob_errors.radial
    return replace(gear, hob_errors=HobErrors(), rim_thickness=rim)


def not_hobbed(table: GearTable, gear: Gear) -> InputError | None:
    """The refusal of a set-up, if the gear has none."""
    name, key, value = gear.name, "tool.kind", f'"{table.tool_kind}"'
    if table.internal:
        key, value, reason = "internal", "true", "a hob cannot reach inside a ring."
    elif table.tool_kind != "hob":
        reason = (
            "swivel, centres and index ratio depend on the hob, and the study names none. "
            f'To hob this gear, give [{name}.tool] kind = "hob" with its pitch_radius, starts '
            "and hand."
        )
    elif table.fillet != "generated":
        key, value = "fillet", "{ ... }"
        reason = 'no hob cuts a drawn root. Use fillet = "generated".'
    elif abs(gear.helix_angle - cast(HobCutter, gear.tool.cutter(gear)).lead_angle) >= math.pi / 2:
        key, value = "tool.hand", f'"{table.tool.hand or "right"}"'
        reason = "the hob would be swivelled past upright. Use one of the gear's own hand."
    else:
        return None
    reason = f"there is no hobbing set-up: {reason}"
    return InputError(InputFault(reason, key=f"{name}.{key}", value=value))


@remembered
def _setup(tooth: Tooth, feed: float | None, gashes: int | None, tolerance: float) -> Part[Setup]:
    gear, cutter = tooth.gear, tooth.envelope.cutter
    assert isinstance(cutter, HobCutter)
    hob, sweep, motion = cutter.tool, cutter.sweep, cutter.sweep.motion
    stroke, outside = stroke_of(tooth, sweep, feed or 0.0), sweep.walls.drive.outside
    z, distance, turn = stroke.path(tolerance).T
    blank_z, blank_radius = blank_contour(tooth, tolerance).T
    mark = feed and max(marks.feed_mark(tooth, sweep, side, feed) for side in SIDES)
    flat = gashes and max(marks.generating_flat(tooth, s, hob.starts, gashes) for s in SIDES)
    twisted = gear.twist and not gear.feed.straight
    side_cut = abs(tooth.envelope.turn.drive - tooth.envelope.turn.coast) / 2
    record = Setup(
        hob_pitch_diameter_mm=2 * hob.pitch_radius,
        hob_outside_diameter_mm=2 * outside,
        hob_tip_radius_mm={side: cutter.tip_radii[side] for side in SIDES},
        hob_starts=hob.starts,
        hob_lead_angle_deg=math.degrees(cutter.lead_angle),
        hob_length_mm=hob.length if hob.length < math.inf else math.ceil(10 * stroke.thread) / 10,
        gashes=gashes,
        swivel_deg=math.degrees(motion.swivel),
        center_distance_mm=motion.center_distance,
        depth_mm=gear.tip_radius + outside - motion.center_distance,
        clear_center_distance_mm=blank_radius.max() + outside + CLEARANCE * gear.module,
        index_ratio=gear.teeth / hob.starts,
        # The hob cuts downward, which is a negative turn about its axis.
        work_rotation="counter-clockwise" if motion.ratio < 0 else "clockwise",
        lead_mm=2 * math.pi / gear.twist if gear.twist else None,
        differential_deg_per_mm=math.degrees(-gear.twist),
        path_radius_mm=None if gear.feed.straight else gear.feed.path_radius(hob.pitch_radius),
        feed_start_z_mm=z[0],
        feed_end_z_mm=z[-1],
        approach_mm=-z[0] - gear.face_width / 2,
        overrun_mm=z[-1] - gear.face_width / 2,
        starts_clear=stroke.starts_clear,
        fixture_diameter_mm=2 * max(distance.min() - outside, 0.0),
        path_tolerance_mm=tolerance,
        side_cut_deg=math.degrees(side_cut) if gear.thickness_reduction else None,
        feed_mm=feed,
        feed_mark_um=mark and 1e3 * mark,
        generating_flat_um=flat and 1e3 * flat,
        twist_um={s: 1e3 * marks.natural_twist(tooth, s) for s in SIDES} if twisted else None,
        notes=(),
    )
    arrays = {
        "path/z_mm": z,
        "path/center_distance_mm": distance,
        "path/added_turn_deg": turn * 180 / math.pi,
        "blank/z_mm": blank_z,
        "blank/diameter_mm": 2 * blank_radius,
    }
    return Part(record, arrays)


def provisos(setup: Setup, tooth: Tooth, table: GearTable) -> Iterator[Notice]:
    """What the set-up assumes, and what it leaves to another operation."""
    name, tool = tooth.gear.name, table.tool

    def assumed(key: str, message: str) -> Notice:
        return Notice("setup_assumes", message, member=name, key=f"{name}.{key}")

    def omitted(key: str, message: str) -> Notice:
        return Notice("setup_omits", message, member=name, key=f"{name}.{key}")

    if tool.pitch_radius is None:
        yield assumed(
            "tool.pitch_radius",
            "The hob's size is assumed, and swivel, centres and path hold for that hob alone. "
            f"Give {name}.tool.pitch_radius, starts and hand before cutting.",
        )
    if tooth.swept:
        message = "This tooth depends on the hob's length, so do not shift the hob or use another."
        unknown = "" if tool.length else f" The length is assumed: give {name}.tool.length."
        yield assumed("tool.length", message + unknown)
    bore = table.bore_diameter or (2 * tooth.rim_radius if table.rim_thickness else 0.0)
    if setup.fixture_diameter_mm <= bore:
        yield assumed(
            "bore_diameter",
            f"Beyond the faces the hob comes in to a diameter of {setup.fixture_diameter_mm:.4g} "
            "mm, and may cut an arbor through the bore. It stays further out if it feeds in "
            f"radially at z = {-setup.feed_end_z_mm:.4g}.",
        )
    if tool.errors:
        yield omitted(
            "tool.errors",
            f"{name}.tool.errors are left out: this is how the machine should be set.",
        )
    later = ["flank modifications"] * any(tooth.modifications)
    later += ["broken tip edges"] * bool(tooth.gear.tip_edge)
    if later:
        message = (
            f"This set-up does not cut the {listed(later)}, and leaves no stock for finishing."
        )
        edge = "tip_round" if table.tip_round else "tip_chamfer"
        yield omitted("modifications" if any(tooth.modifications) else edge, message)
    crowning, other = (flank.lead_crowning for flank in tooth.modifications)
    if tooth.gear.feed.straight and crowning == other > 0:
        radius, twist = marks.hobbed_crown(tooth, "drive", crowning)
        price = f" Each flank then gets a natural twist of about {abs(1e3 * twist):.3g} um."
        yield omitted(
            "modifications",
            f'The path is straight. To hob the lead crowning, give form = "convex" and a '
            f"spherical_radius of about {float(f'{radius:.3g}'):.9g} in its place."
            + (price if twist else ""),
        )


def _mark_notices(setup: Setup, tooth: Tooth, marking: float) -> Iterator[Notice]:
    """Both depths go about with the square of their step, which gives the remedies."""
    name, limit = tooth.gear.name, 1e3 * marking
    rival = f"the marking compound's {limit:.3g} um, so a contact pattern would show them"
    crown = 1e3 * min(marks.crown_height(tooth, side) for side in SIDES)
    if 0 < CROWN_SHARE * crown < limit:
        limit, rival = CROWN_SHARE * crown, f"half of the crown's {crown:.3g} um"

    def notice(code: str, what: str, depth: float, key: str, cure: float | None) -> Notice:
        message = f"The {name}'s {what} are {depth:.3g} um deep, more than {rival}."
        key, onward = f"{name}.tool.{key}", "or less" if key == "feed" else "or more"
        remedies = (Remedy.of({key: cure}, onward),) if cure else ()
        return Notice(code, message, member=name, key=key, remedies=remedies)

    if setup.feed_mm and (depth := setup.feed_mark_um or 0) > limit:
        feed = round(inward(0.98 * setup.feed_mm * math.sqrt(limit / depth), 2), 9)
        yield notice("feed_marks", "feed marks", depth, "feed", feed if feed >= 1e-3 else None)
    if setup.gashes and (depth := setup.generating_flat_um or 0) > limit:
        gashes = math.ceil(setup.gashes * math.sqrt(depth / limit))
        cure = gashes if gashes <= MOST_GASHES else None
        yield notice("generating_flats", "generating flats", depth, "gashes", cure)
