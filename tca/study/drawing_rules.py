"""Which of a drawing's terms go together."""

from typing import Any

from tca.study.members.gears import GearTable, PairTable, PressureAngles, ToolTable
from tca.study.reader.faults import shown
from tca.study.reader.table import Conflicts
from tca.study.tables import Tables

LARGEST_ALLOWANCE = 1.5  # modules


def thickness_keys(gear: GearTable) -> dict[str, float]:
    """The keys by which a gear gives its thickness, with their values."""
    values = {
        "span.length": gear.span.length if gear.span else None,
        "over_balls.size": gear.over_balls.size if gear.over_balls else None,
        "over_pins.size": gear.over_pins.size if gear.over_pins else None,
        "tooth_thickness": gear.tooth_thickness,
        "chordal_thickness": gear.chordal_thickness,
        "thickness_allowance": gear.thickness_allowance,
        "thickness_reduction": gear.thickness_reduction or None,
    }
    return {key: value for key, value in values.items() if value is not None}


def conflicts(study: Tables) -> Conflicts:
    pair, gears = study.pair, study.members.values()
    module = pair.module_at(study.pinion.helix)
    for name, gear in study.members.items():
        for key, reason in _of_member(pair, gear, module):
            yield f"{name}.{key}", reason
    if not study.gear:
        if pair.backlash is not None:
            yield "pair.backlash", "it needs a mate. Add [gear], or give thickness_allowance."
        if study.pinion.profile_shift == "fit":
            yield "pinion.profile_shift", "it needs a mate. Add [gear], or give a number."
        return
    helices = [abs(gear.helix) for gear in gears]
    if pair.transverse_module is not None and abs(helices[0] - helices[1]) > 1e-9:
        yield (
            "pair.transverse_module",
            f"helix angles of {helices[0]:g} and {helices[1]:g} degrees give each gear its own. "
            f"Give the normal module: for the pinion's, module = {module:.8g}.",
        )
    given = [next(iter(thickness_keys(gear).items()), None) for gear in gears]
    if pair.backlash is not None and given[0] and given[1]:
        yield (
            "pair.backlash",
            f"pinion.{given[0][0]} = {shown(given[0][1])} and gear.{given[1][0]} = "
            f"{shown(given[1][1])} already set the backlash. Remove one of the three.",
        )


def _of_member(pair: PairTable, gear: GearTable, module: float) -> Conflicts:
    given = thickness_keys(gear)
    first, *others = given or [""]
    if first != "thickness_allowance":  # a second pass may thin a tooth that the first cut deeper
        for key in others:
            reason = f"{first} is given too, as {shown(given[first])}, and sets the thickness."
            yield key, f"{reason} Remove one of them."
    if abs(gear.thickness_allowance or 0) > LARGEST_ALLOWANCE * module:
        limit = f"{LARGEST_ALLOWANCE * module:.6g} mm"
        yield "thickness_allowance", f'this is out of scale. Use at most {limit}, or write "um".'
    if (gear.thickness_tolerance or 0) > module / 2:
        limit = f"{module / 2:.6g} mm"
        yield "thickness_tolerance", f'this is out of scale. Use at most {limit}, or write "um".'
    if (gear.tool.feed or 0) > gear.face_width:
        yield "tool.feed", "this is more than the face. Give mm for a turn, and not for a minute."
    if gear.profile_shift == "fit" and pair.center_distance is None:
        remedy = "Give a number." if pair.is_coupling else "Add pair.center_distance."
        yield "profile_shift", f"there is no centre distance to fit. {remedy}"
    angle = pair.pressure_angle
    if gear.span and isinstance(angle, PressureAngles) and angle.drive != angle.coast:
        reason = "asymmetric teeth have no one span, because their base circles differ."
        yield "span.length", f"{reason} Give over_balls or tooth_thickness."
    if gear.span and gear.span.teeth >= gear.teeth:
        yield "span.teeth", f"the gear has only {gear.teeth} teeth. Give how many are spanned."
    if gear.root_diameter is not None and gives_addendum(gear.tool):
        reason = f"tool.addendum_factor is given too, as {shown(gear.tool.addendum_factor)}"
        yield "root_diameter", f"{reason}, and sets the same thing. Remove one of them."
    if gear.bore_diameter is not None and gear.internal:
        yield "bore_diameter", "a ring has none. Give tip_diameter or rim_thickness, as you mean."


def gives_addendum(tool: ToolTable) -> bool:
    return "addendum_factor" in tool.model_fields_set and tool.addendum_factor is not None


def without_idle_addenda(study: Tables) -> dict[str, GearTable]:
    """The members whose tool's default addendum gives way to a root diameter or a stub pitch,
    with that default taken out, so that it is never written as if it had been given."""
    found = {}
    for name, gear in study.members.items():
        otherwise = gear.root_diameter is not None or study.pair.depth_factor != 1
        if not gives_addendum(gear.tool) and otherwise != (gear.tool.addendum_factor is None):
            usual = None if otherwise else ToolTable().addendum_factor
            tool = gear.tool.model_copy(update={"addendum_factor": usual})
            tool.model_fields_set.discard("addendum_factor")
            found[name] = gear.model_copy(update={"tool": tool})
    return found


def keep_given_addenda(study: Tables, keys: dict[str, Any]) -> None:
    """Leave in a study's dumped `keys` the tool addenda that were given, and no others."""
    for name, gear in study.members.items():
        tool = gear.tool
        if not isinstance(table := keys.get(name), dict):
            continue
        if not gives_addendum(tool):
            table.get("tool", {}).pop("addendum_factor", None)
        elif study.pair.depth_factor != 1:  # where 1.25 is no default
            table.setdefault("tool", {})["addendum_factor"] = tool.addendum_factor
