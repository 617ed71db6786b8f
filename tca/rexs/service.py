"""A stage's load, materials and lubricant."""

from tca.rexs.draft import Draft
from tca.rexs.model import Component, Model
from tca.rexs.stages import Stage
from tca.rexs.train import is_planetary, pinion_speed, pinion_torque
from tca.study.reader.quantities import LENGTH, STRESS, Units

# A study's key, with its units and the attributes of a gear or of its material that give it.
MATERIAL: dict[str, tuple[Units | None, *tuple[str, ...]]] = {
    "youngs_modulus": (STRESS, "elastic_modulus"),
    "poisson_ratio": (None, "poisson_ratio"),
    "contact_limit": (
        STRESS,
        "allowable_stress_number_contact_iso_6336_2016",
        "endurance_limit_flank",
    ),
    "bending_limit": (
        STRESS,
        "nominal_stress_number_tooth_root_iso_6336_2016",
        "endurance_limit_root",
    ),
    "flank_roughness": (LENGTH, "averaged_peak_to_valley_height_flank"),
    "root_roughness": (LENGTH, "averaged_peak_to_valley_height_root"),
}
TREATMENT = ("heat_treated_material_type_iso_6336_2019", "heat_treated_material_type_iso_6336_2006")


def add_load(draft: Draft, model: Model, stage: Stage) -> None:
    """The heaviest load case is the study's load, and all of them are its spectrum."""
    steps = []
    for loaded in [model.under(case) for case in model.load_cases] or [model]:
        same = Stage(
            *(loaded.components[c.id] for c in (stage.component, stage.pinion, stage.gear))
        )
        shares = (
            unit.number("operating_time_fraction", "load_duration_fraction")
            for unit in loaded.of_type("gear_unit")
        )
        steps.append((pinion_torque(loaded, same), pinion_speed(loaded, same), next(shares, None)))
    torque, speed, _ = max(steps, key=lambda step: step[0] or 0)
    if not torque or not draft.offer({"load.torque": torque, "load.speed": speed}):
        draft.note(
            "Skipped", "the load: no one torque of the model fixes this stage's. Add [load]."
        )
        return
    draft.note("Assumed", "a torque that is given on a shaft reaches the stage without losses.")
    if is_planetary(model, stage):
        draft.note("Assumed", "the planets share the sun's torque equally.")
        draft.note("Skipped", "the speed. Add the pinion's, relative to the carrier.")
    factor = stage.component.number(*(f"application_factor_iso_6336_{y}" for y in (2019, 2006)))
    draft.offer({"rating.application_factor": factor})
    if len(steps) > 1:
        draft.note("Assumed", f"the heaviest of {len(steps)} load cases is the load, on one flank.")
        total = sum(share or 0 for *_, share in steps)
        usable = total > 0 and all(map(all, steps))
        if not usable or not draft.offer(
            {
                "load.spectrum": [
                    {"torque": torque, "speed": speed, "share": (share or 0) / total}
                    for torque, speed, share in steps
                ]
            }
        ):
            draft.note("Skipped", "the spectrum: a load case lacks its torque, speed or share.")


def add_material(draft: Draft, model: Model, name: str, gear: Component) -> None:
    materials = model.referenced(gear, "material")
    shaft = model.shaft_of(gear)
    if not materials and shaft and (materials := model.referenced(shaft, "material")):
        draft.note("Assumed", f"the {name} is of its shaft's material.")
    if not materials:
        draft.note("Assumed", f"the {name} is of steel. The model gives no material.")
    for key, (units, *names) in MATERIAL.items():
        values = (each.number(*names, units=units) for each in (gear, *materials))
        draft.offer({f"{name}.material.{key}": next(filter(None, values), None)})
    if f"{name}.material.contact_limit" in draft.values:
        named = "".join(f" The model says {w}." for m in materials[:1] if (w := m.word(*TREATMENT)))
        draft.note(
            "Skipped",
            f"the {name}'s heat treatment.{named} For safety factors, add the material's kind "
            "and [capacity].",
        )


def add_lubricant(draft: Draft, model: Model, stage: Stage) -> None:
    loaded = model.under(model.load_cases[0]) if model.load_cases else model
    holders = [loaded.components[stage.component.id], *loaded.of_type("gear_casing")]
    oils = [oil for holder in holders for oil in loaded.referenced(holder, "lubricant")]
    if not oils:
        return
    temperatures = (holder.number("temperature_lubricant") for holder in holders)
    values = {
        "lubricant.viscosity_40": oils[0].number("viscosity_at_40_degree_celsius"),
        "lubricant.viscosity_100": oils[0].number("viscosity_at_100_degree_celsius"),
        "lubricant.temperature": next((t for t in temperatures if t is not None), None),
    }
    if None not in values.values() and "load.speed" in draft.values:
        draft.offer(values)
    else:
        given = ", ".join(f"{key} = {value:g}" for key, value in values.items() if value)
        draft.note("Skipped", f"the lubricant, for want of a speed or a temperature: {given}.")
