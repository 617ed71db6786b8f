"""The gears' materials, finish and accuracy, and so their safety factors."""

from tca.rexs.draft import Draft
from tca.rexs.geometry import flanks
from tca.rexs.model import Component, Model
from tca.rexs.service import life
from tca.rexs.stages import Stage
from tca.study.reader.quantities import LENGTH, STRESS, Units


def _editions(name: str) -> tuple[str, str]:
    return f"{name}_iso_6336_2016", f"{name}_iso_6336_2003"


# A study's key, with its units and the attributes that give it in one version or another.
MATERIAL: dict[str, tuple[Units | None, *tuple[str, ...]]] = {
    "youngs_modulus": (STRESS, "elastic_modulus"),
    "poisson_ratio": (None, "poisson_ratio"),
    "contact_limit": (
        STRESS,
        *_editions("allowable_stress_number_contact"),
        "endurance_limit_flank",
    ),
    "bending_limit": (
        STRESS,
        *_editions("nominal_stress_number_tooth_root"),
        "endurance_limit_root",
    ),
    "flank_roughness": (
        LENGTH,
        "mean_peak_to_valley_roughness_flank_iso_4287_1997",
        "averaged_peak_to_valley_height_flank",
    ),
    "root_roughness": (
        LENGTH,
        "mean_peak_to_valley_roughness_root_iso_4287_1997",
        "averaged_peak_to_valley_height_root",
    ),
    "flank_ra": (
        LENGTH,
        "arithmetic_mean_roughness_flank_iso_4287_1997",
        "arithmetic_average_roughness_flank",
    ),
    "yield_strength": (STRESS, "yield_strength"),
    "hardness": (None, "surface_hardness_brinell"),
    "density": (None, "density"),
}
SIGMA_FE = (*_editions("allowable_stress_number_tooth_root"), "basic_strength_root")
TREATMENT = ("heat_treated_material_type_iso_6336_2019", "heat_treated_material_type_iso_6336_2006")
# A part of a treatment's name, and its kind. The first that fits holds.
KINDS = {
    "nitrocarbur": "nitrocarburized",
    "nitrid": "nitrided",
    "induction": "induction_hardened",
    "case_hardened": "case_hardened",
    "through_hardened": "through_hardened",
    "normali": "normalized",
    "malleable": "malleable_iron",
    "grey_cast": "grey_iron",
}
CLASS = ("global_tolerance_class_iso_1328_2013", "tolerance_class_according_to_iso_1328_2013")


def materials(model: Model, gear: Component) -> list[Component]:
    shaft = model.shaft_of(gear)
    own = model.referenced(gear, "material")
    return own or (model.referenced(shaft, "material") if shaft else [])


def add_material(draft: Draft, model: Model, name: str, gear: Component) -> None:
    found, table = materials(model, gear), f"{name}.material"
    if not found:
        draft.note("Assumed", f"the {name} is of steel. The model gives no material.")
    elif not model.referenced(gear, "material"):
        draft.note("Assumed", f"the {name} is of its shaft's material.")

    def given(units: Units | None, *names: str) -> float | None:
        """The gear's own, that of its rougher flank, or its material's."""
        for holders in ([gear], flanks(model, gear).values(), found[:1]):
            if values := [value for h in holders if (value := h.maybe(*names, units=units))]:
                return max(values)
        return None

    for key, (units, *names) in MATERIAL.items():
        draft.offer({f"{table}.{key}": given(units, *names)})
    if f"{table}.bending_limit" not in draft.values and (doubled := given(STRESS, *SIGMA_FE)):
        draft.offer({f"{table}.bending_limit": doubled / 2})  # sigma_FE is twice sigma_Flim
    kinds = (each.choice(KINDS, *TREATMENT) for each in (gear, *found[:1]))
    draft.offer({f"{table}.kind": next(filter(None, kinds), None)})


def add_capacity(draft: Draft, model: Model, stage: Stage) -> None:
    """[capacity], if the model has all that it needs; else what it does have, as comments."""
    classes = [
        max(
            filter(None, (each.maybe(*CLASS) for each in (g, *flanks(model, g).values()))),
            default=0,
        )
        for g in stage.members.values()
    ]
    if classes[0] != classes[1]:
        draft.note(
            "Assumed", f"accuracy class {max(classes):g} for both gears: the coarsest given."
        )
    values = {"capacity.life": life(model), "capacity.accuracy_class": max(classes) or None}
    for name, gear in stage.members.items():
        if sum(1 for role in ("gear_1", "gear_2") for _ in model.links("stage", role, gear)) > 1:
            draft.note(
                "Skipped",
                f"the {name}'s other meshes. For safety factors, give [capacity.{name}] its "
                "contacts_per_turn, or reversed_bending.",
            )
    limits = ("kind", "contact_limit", "bending_limit")
    needed = ["load.speed", *(f"{name}.material.{key}" for name in stage.members for key in limits)]
    lacking = [key for key in needed if key not in draft.values]
    lacking += [] if values["capacity.life"] else ["capacity.life"]
    if not lacking and draft.offer(values):
        return
    if lacking:
        draft.note("Skipped", f"safety factors. For [capacity], add {', '.join(lacking)}.")
    for key, value in values.items():
        if value:
            draft.leave_open(key, value, "as in the model")
