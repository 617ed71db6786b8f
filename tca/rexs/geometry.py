"""A stage's teeth, tools and centre distance."""

import math

from hobbing.errors import InputError
from meshing.pair import nominal_mounting
from tca.rexs.draft import Draft
from tca.rexs.model import Component, Model
from tca.rexs.stages import RING, Stage, teeth
from tca.study.reader.quantities import ANGLE, LENGTH, Units

SHIFT = "addendum_modification_coefficient"
TOOLS = {"rack_shaped_tool": "rack", "cutter_wheel_tool": "shaper"}
# In modules: how far a plausible size lies from that of standard teeth.
FURTHEST_CIRCLE, LOOSEST_CENTRES, TIGHTEST_CENTRES = 1.0, 0.1, 0.01


def flanks(model: Model, gear: Component) -> dict[str, Component]:
    link = next(model.links("flank", "gear", gear), {})
    return {side: link[side] for side in ("left", "right") if side in link}


def _of_flanks(model: Model, gear: Component, name: str, units: Units) -> list[float]:
    found = (flank.number(name, units=units) for flank in flanks(model, gear).values())
    return [value for value in found if value is not None]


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
    steps = [
        link
        for flank in flanks(model, gear).values()
        for link in model.links("manufacturing_step", "workpiece", flank)
    ]
    _thickness(
        draft,
        name,
        gear,
        [x["manufacturing_settings"] for x in steps if "manufacturing_settings" in x],
    )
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
        draft.note("Assumed", f"the {name}'s addendum is one module, with no tip shortening.")
    tools = [link["tool"] for link in steps if "tool" in link] or model.referenced(gear, *TOOLS)
    _tool(draft, name, list(dict.fromkeys(tools)), circles["root_diameter"])
    if gear.type != RING:
        draft.offer({f"{name}.bore_diameter": gear.number("inner_diameter", units=LENGTH) or None})
    chamfers = _of_flanks(model, gear, "tooth_tip_chamfer", LENGTH)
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
        draft.offer({f"{name}.tool.kind": TOOLS[tool.type], f"{name}.tool.teeth": shaper or None})
        if not draft.offer({f"{name}.root_diameter": root_diameter}):
            addendum = tool.number("addendum_coefficient_reference_profile")
            draft.offer({f"{name}.tool.addendum_factor": addendum})
        if not draft.offer({f"{name}.tool.tip_radius_factor": radius}):
            draft.note("Assumed", f"the default tip radius of the {name}'s tool.")
        for attribute in ("protuberance_amount", SHIFT):
            if amount := tool.number(attribute):
                draft.note("Skipped", f"{attribute} = {amount:g} of the {name}'s tool.")
    else:
        draft.offer({f"{name}.root_diameter": root_diameter})
        draft.note("Assumed", f"the default tool for the {name}.")
    for tool in tools:
        draft.note("Skipped", f"a further tool of the {name}: {tool}.")


def _thickness(draft: Draft, name: str, gear: Component, settings: list[Component]) -> None:
    """From the last step's generating shift, or else from an inspection size."""
    nominal = draft.design.gears[name == "gear"]
    shifts = [each.number(f"generated_{SHIFT}") for each in settings]
    ways: dict[str, object] = {}
    if shifts and shifts[-1] is not None:
        wedge = sum(map(math.tan, nominal.pressure_angle))
        ways["thickness_allowance"] = (shifts[-1] - nominal.profile_shift) * nominal.module * wedge
    span = gear.number("span_measurement", units=LENGTH)
    if span and (count := gear.number("number_of_teeth_for_span_measurement")):
        ways["span"] = {"teeth": abs(count), "length": abs(span)}
    size = gear.number("size_over_balls", units=LENGTH)
    if size and (ball := gear.number("diameter_of_measuring_ball_or_pin", units=LENGTH)):
        ways["over_balls"] = {"diameter": ball, "size": abs(size)}
    if not any(draft.offer({f"{name}.{key}": value}) for key, value in ways.items()):
        series = gear.word(
            "tooth_thickness_deviation_tolerance_series_din_3967_1978",
            "din_3967_deviation_tolerance_series",
        )
        named = f" The model names the DIN 3967 series {series}, which is not read." * bool(series)
        draft.note("Assumed", f"no thinning of the {name}: add its thickness_allowance.{named}")
