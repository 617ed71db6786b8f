"""How long a hob must be to generate a gear's flanks, and how long before it recuts them."""

import math
from dataclasses import replace

import numpy as np

from hobbing.envelope import Envelope, generate
from hobbing.errors import Notice
from hobbing.fillets.swept import SweptRoot
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import SIDES
from hobbing.swept.form_line import Hobbing, hobbing_of
from hobbing.tools.hob.cutter import SHORTEST, HobCutter
from hobbing.tooth import Tooth
from hobbing.trials import nearest, round_step, with_tool

SECTIONS = 21
TOLERANCE = 2e-3  # modules: tables that are further from the hob's cut are warned of


def least_hob_length(tooth: Tooth) -> float | None:
    """The length that generates every flank from the form line of an endless hob to the tip.

    None if no hob cuts the gear, or if no part of a hob generates some section's tip.
    """
    hobbing = hobbing_of(tooth.envelope)
    if hobbing is None:
        return None
    z = np.union1d(_face(tooth.gear), tooth.kinks)
    if not tooth.swept:
        return hobbing.working_length(tooth.sections(z))
    endless = replace(hobbing, sweep=replace(hobbing.sweep, length=math.inf))
    lines = endless.lines(z)
    tip = tooth.envelope.blank_radius(z) if lines is None else lines.tip
    places = [_tip_places(tooth.envelope, tip, z)]
    if lines is not None:
        places += [line.above[~line.at_tip] for line in lines.form]
    length = 2 * float(np.abs(np.concatenate(places)).max())
    return length if math.isfinite(length) else None


def length_notices(tooth: Tooth, least: float | None) -> list[Notice]:
    """`recut` and `short_hob`. Each length that they offer has been tried."""
    gear, hobbing = tooth.gear, hobbing_of(tooth.envelope)
    undercut = any(joint.undercut.any() for joint in tooth.survey.joints)
    if hobbing is None or not (tooth.swept or undercut):
        return []
    length, recut = hobbing.sweep.length, _recut_sections(hobbing)
    short = length < (least or math.inf)
    notices = _table_notices(tooth)
    if not (recut.size or (short and length < math.inf)):
        return notices
    enough = _rounded_up(gear, least)
    sparing = _sparing_length(gear, length if recut.size else math.inf, enough)
    needs = "no length generates" if enough is None else f"it takes {enough:g} mm to generate"
    limit = ""
    if sparing is None:
        limit = f" Every length of hob recuts it, and {needs} the whole flank."
    elif sparing != enough:
        limit = f" A hob of over {sparing:g} mm recuts, but {needs} the whole flank."

    def notice(code: str, message: str, cure: float | None) -> Notice:
        key, remedies = f"{gear.name}.tool.length", gear.remedies(("tool.length", cure, ""))
        return Notice(code, message + limit, member=gear.name, key=key, remedies=remedies)

    if recut.size:
        end = "far end" if length == math.inf else "end"
        where = "toward the face ends" if np.abs(recut).min() > 0 else "at mid-face too"
        message = f"The hob's {end} recuts the {gear.name}'s flanks {where}."
        notices.append(notice("recut", message, sparing))
    if short and length < math.inf:
        message = (
            f"A hob of {length:g} mm is too short to generate the whole of the {gear.name}'s "
            "flanks, and its ends leave stock on them."
        )
        notices.append(notice("short_hob", message, None if limit else enough))
    return notices


def _table_notices(tooth: Tooth) -> list[Notice]:
    """`rounded_crease`, if the tables of a swept tooth round off a crease that lies inside one."""
    if not isinstance(tooth.root, SweptRoot):
        return []
    error = float(np.max([table.error for table in (*tooth.flanks, *tooth.root.tables)]))
    if error <= TOLERANCE * tooth.gear.module:
        return []
    message = (
        f"The hob leaves more than one crease on a side of the {tooth.gear.name}'s teeth. Results "
        f"and exports round the further ones off, by about {error:.2g} mm."
    )
    return [Notice("rounded_crease", message, member=tooth.gear.name)]


def _step(gear: Gear) -> float:
    return round_step(gear.module / 5)


def _rounded_up(gear: Gear, length: float | None) -> float | None:
    if length is None:
        return None
    return max(round(math.ceil(length / _step(gear)) * _step(gear), 9), SHORTEST * gear.module)


def _sparing_length(gear: Gear, recutting: float, enough: float | None) -> float | None:
    """A length that does not recut: `enough` if that will do, and otherwise the longest."""

    def spares(trial: float) -> bool:
        hobbing = hobbing_of(generate(with_tool(gear, length=trial)))
        return hobbing is not None and not _recut_sections(hobbing).size

    if enough is not None and spares(enough):
        return enough
    failing = min(recutting, enough or math.inf, 2 * gear.tip_radius)
    trials = np.geomspace(failing, SHORTEST * gear.module + _step(gear), 6)[1:]
    return nearest(spares, failing, trials[trials < failing], _step(gear))


def _recut_sections(hobbing: Hobbing) -> Array:
    """Where the far end or the end face takes flank away; everywhere if it leaves no tooth."""
    z = _face(hobbing.envelope.gear)
    lines = hobbing.lines(z)
    if lines is None:
        return z
    recut = np.zeros(len(z), dtype=bool)
    for side, line in zip(SIDES, lines.form, strict=True):
        recut |= line.creased & hobbing.recuts(side, line.below)
        recut |= line.at_tip & (np.abs(line.below) > hobbing.far_end)
    return z[recut]


def _tip_places(envelope: Envelope, tip: Array, z: Array) -> Array:
    cutter = envelope.cutter
    assert isinstance(cutter, HobCutter)
    places = [cutter.edge_place(side, envelope.edge_parameter(side, tip, z), z) for side in SIDES]
    return np.concatenate(places)


def _face(gear: Gear) -> Array:
    return np.linspace(-1, 1, SECTIONS) * gear.face_width / 2
