"""A stage's teeth, tools and centre distance."""

import math

from hobbing.errors import InputError
from meshing.pair import nominal_mounting
from tca.rexs.draft import Draft
from tca.rexs.model import Component, Model
from tca.rexs.stages import RING, Stage, teeth
from tca.rexs.thickness import add_thickness
from tca.study.reader.quantities import ANGLE, LENGTH, Units

SHIFT = "addendum_modification_coefficient"
TOOLS = {"rack_shaped_tool": "rack", "cutter_wheel_tool": "shaper"}
# In modules: how far a plausible size lies from that of standard teeth.
FURTHEST_CIRCLE, LOOSEST_CENTRES, TIGHTEST_CENTRES = 1.0, 0.1, 0.01


def flanks(model: Model, gear: Component) -> dict[str, Component]:
    link = next(model.links("flank", "gear", gear), {})
    return {side: link[side] for side in ("left", "right") if side in link}


def _of_flanks(model: Model, gear: Component, name: str, units: Units) -> list[float]:
    """Or else of the gear itself."""
    for holders in (flanks(model, gear).values(), [gear]):
        found = (holder.number(name, units=units) for holder in holders)
        if values := [value for value in found if value is not None]:
            return values
    return []


def manufacturing_steps(model: Model, gear: Component) -> list[dict[str, Component]]:
    sides = flanks(model, gear).values()
    return [
        link for flank in sides for link in model.links("manufacturing_step", "workpiece", flank)
    ]


def _needed(gear: Component, name: str) -> float:
    if (value := gear.number(name, units=LENGTH)) is None:
        raise InputError(f"{gear} has no {name}. Complete the model.")
    return value


def first_draft(model: Model, stage: Stage) -> Draft:
    """What makes two gears. A fault here refuses the stage."""
    modules = [_needed(gear, "normal_module") for gear in stage.members.values()]
    helices = [
        gear.number("helix_angle_reference_diameter", units=ANGLE) or 0.0
        for gear in stage.members.values()
    ]
    angles = [
        _of_flanks(model, gear, "normal_pressure_angle", ANGLE) for gear in stage.members.values()
    ]
    spans = [(min(each), max(each)) for each in angles if each] or [(20.0, 20.0)]
    for name, (first, second) in {
        "normal_module": modules,
        "helix_angle_reference_diameter": [abs(helix) for helix in helices],
        "normal_pressure_angle": (spans[0][0], spans[-1][0]),
        "the other flank's normal_pressure_angle": (spans[0][1], spans[-1][1]),
    }.items():
        if not math.isclose(first, second, rel_tol=1e-4):
            raise InputError(
                f"{name} is {first:g} on one gear and {second:g} on the other, so they cannot "
                "mesh on parallel axes. Correct the model."
            )
    (coast, drive), internal = spans[0], stage.gear.type == RING
    values = {
        "title": stage.component.name or f"Stage {stage.component.id}",
        "pair.module": modules[0],
        "pair.pressure_angle": drive if drive == coast else {"drive": drive, "coast": coast},
    }
    shifts = {name: _of_flanks(model, gear, SHIFT, {}) for name, gear in stage.members.items()}
    for name, gear in stage.members.items():
        values |= {f"{name}.teeth": teeth(gear), f"{name}.face_width": _needed(gear, "face_width")}
        if helices[0]:
            right = (helices[0] > 0) == (name == "pinion" or internal)
            values[f"{name}.helix_angle"] = abs(helices[0])
            values[f"{name}.hand"] = "right" if right else "left"
        if shifts[name]:
            values[f"{name}.profile_shift"] = sum(shifts[name]) / len(shifts[name])
        if gear.type == RING:
            values[f"{name}.internal"] = True
    draft = Draft(values)

    if not any(angles):
        draft.note("Assumed", "a pressure angle of 20 degrees. The model gives none.")
    if drive != coast:
        draft.note(
            "Assumed",
            "the flank of the larger pressure angle drives. Which flank REXS calls left is not "
            "known: swap drive and coast if need be.",
        )
    if helices[0]:
        draft.note("Assumed", "a positive helix angle is a right hand.")
    if helices[0] * helices[1] > 0 and not internal:
        draft.note("Implausible", "both gears have one hand. The gear's is reversed, to mesh.")
    if internal and any(shifts["gear"]):
        draft.note("Assumed", "a positive profile shift thickens the ring's teeth (ISO 21771).")
    for name, both in shifts.items():
        if len(set(both)) > 1:
            draft.note("Assumed", f"the mean of the {name}'s shifts, {both[0]:g} and {both[1]:g}.")
    _centres(draft, stage, [name for name, both in shifts.items() if not both])
    return draft


def _centres(draft: Draft, stage: Stage, unshifted: list[str]) -> None:
    given = stage.component.number("center_distance", units=LENGTH)
    distance = given and abs(given)
    fitted = {f"{name}.profile_shift": "fit" for name in unshifted}
    if not distance or not draft.offer({"pair.center_distance": distance, **fitted}):
        draft.note("Assumed", "the centre distance at which the teeth have no backlash.")
        for name in unshifted:
            draft.note("Assumed", f"no profile shift on the {name}. The model gives none.")
        return
    for name in unshifted:
        draft.note("Assumed", f"the {name}'s profile shift fits the centre distance.")
    pinion, gear = draft.design.gears
    tight = nominal_mounting(pinion, gear, None, None)[0]
    if not -TIGHTEST_CENTRES <= gear.outward * (distance - tight) / gear.module <= LOOSEST_CENTRES:
        draft.note(
            "Implausible",
            f"the centre distance is {distance:g} mm, but the profile shifts call for "
            f"{tight:.6g} mm. Both are kept.",
        )


def add_member(draft: Draft, model: Model, name: str, gear: Component) -> None:
    """Blank, tool and tooth thickness."""
    nominal = draft.design.gears[name == "gear"]
    steps = manufacturing_steps(model, gear)
    settings = [x["manufacturing_settings"] for x in steps if "manufacturing_settings" in x]
    add_thickness(draft, name, gear, [*flanks(model, gear).values(), *settings])
    circles = {}
    for key, radius in (
        ("tip_diameter", nominal.tip_radius),
        ("root_diameter", nominal.root_radius),
    ):
        circles[key] = size = abs(gear.number(key, units=LENGTH) or 0) or None
        if size and abs(size / 2 - radius) > FURTHEST_CIRCLE * nominal.module:
            circles[key] = None
            draft.note(
                "Implausible",
                f"the {name}'s {key} of {size:g} mm is left out. Standard teeth have "
                f"{2 * radius:.6g} mm.",
            )
    if not draft.offer({f"{name}.tip_diameter": circles["tip_diameter"]}):
        factor = gear.maybe("addendum_coefficient_basic_profile")
        taken = draft.offer({f"{name}.addendum_factor": factor or None})
        addendum = "that of its basic rack" if taken else "one module"
        draft.note("Assumed", f"the {name}'s addendum is {addendum}, with no tip shortening.")
    tools = [link["tool"] for link in steps if "tool" in link] or model.referenced(gear, *TOOLS)
    _tool(draft, name, list(dict.fromkeys(tools)), circles["root_diameter"])
    if gear.type != RING:
        draft.offer({f"{name}.bore_diameter": gear.number("inner_diameter", units=LENGTH) or None})
    cut = draft.design.gears[name == "gear"]
    if gear.type == RING and (outside := gear.maybe("outer_diameter", units=LENGTH)):
        draft.offer({f"{name}.rim_thickness": abs(outside) / 2 - cut.root_radius})
    chamfers = _of_flanks(model, gear, "tooth_tip_chamfer", LENGTH)
    if not any(chamfers):  # the involute ends at the tip form circle
        forms = filter(None, _of_flanks(model, gear, "tip_form_diameter", LENGTH))
        heights = (cut.outward * (cut.tip_radius - abs(form) / 2) for form in forms)
        chamfers = [height for height in heights if abs(height) > 1e-3]
    if draft.offer({f"{name}.tip_chamfer": max(chamfers, default=0) or None}):
        draft.note("Assumed", f"the {name}'s larger tip chamfer, as wide as high, on both flanks.")
    if gear.number("chamfer_at_tooth_end"):
        draft.note("Skipped", f"the chamfer at the ends of the {name}'s teeth.")


def _tool(draft: Draft, name: str, tools: list[Component], root_diameter: float | None) -> None:
    """The first tool cuts the root. Later ones only finish the flank."""
    if tools and tools[0].type in TOOLS:
        tool, *tools = tools
        shaper = abs(tool.number("number_of_teeth") or 0) if TOOLS[tool.type] == "shaper" else 0
        radius = tool.number("tip_corner_radius_factor_reference_profile", "tip_radius_factor")
        module = draft.design.gears[0].module
        if radius is None:
            size = tool.maybe("tip_corner_radius_reference_profile", "tip_radius", units=LENGTH)
            radius = size and size / module
        draft.offer({f"{name}.tool.kind": TOOLS[tool.type], f"{name}.tool.teeth": shaper or None})
        if not draft.offer({f"{name}.root_diameter": root_diameter}):
            addendum = tool.number("addendum_coefficient_reference_profile")
            if addendum is None and (
                size := tool.maybe("addendum_reference_profile", units=LENGTH)
            ):
                addendum = size / module
            draft.offer({f"{name}.tool.addendum_factor": addendum})
        if not draft.offer({f"{name}.tool.tip_radius_factor": radius}):
            draft.note("Assumed", f"the default tip radius of the {name}'s tool.")
        for attribute in ("protuberance_amount", "protuberance_amount_factor", SHIFT):
            if amount := tool.number(attribute):
                draft.note("Skipped", f"{attribute} = {amount:g} of the {name}'s tool.")
    else:
        draft.offer({f"{name}.root_diameter": root_diameter})
        draft.note("Assumed", f"the default tool for the {name}.")
    for tool in tools:
        draft.note("Skipped", f"a further tool of the {name}: {tool}.")
