"""A stage's load, load factors and lubricant."""

from typing import NamedTuple

from tca.rexs.draft import Draft
from tca.rexs.model import Component, Model
from tca.rexs.stages import Stage, gear_data
from tca.rexs.train import Torque, Train
from tca.study.capacity import HOURS

DURATION = ("operating_time", "load_duration")


def _editions(name: str) -> tuple[str, str]:
    return f"{name}_iso_6336_2019", f"{name}_iso_6336_2006"


# Keys of [rating], each with the attributes that give it in one version or another.
GIVEN_FACTORS = {
    "application_factor": _editions("application_factor"),
    "mesh_load_factor": _editions("mesh_load_factor"),
}
CALCULATED_FACTORS = {
    "dynamic_factor": _editions("dynamic_factor"),
    "contact_face_load_factor": (
        *_editions("face_load_factor_contact_stress"),
        "face_load_factor_flank_iso_6336_2006",
        "face_load_factor_contact_stress",
        "face_load_factor_flank",
    ),
    "face_load_factor": (
        *_editions("face_load_factor_root_stress"),
        "face_load_factor_root_stress",
        "face_load_factor_root",
    ),
    "contact_transverse_load_factor": (
        *_editions("transverse_load_factor_contact_stress"),
        "transverse_load_factor_iso_6336_2006",
    ),
    "transverse_load_factor": _editions("transverse_load_factor_root_stress"),
}
BASES = {"mineral": "mineral", "polyalpha": "pao", "polyglycol": "polyglycol"}


class _Case(NamedTuple):
    model: Model
    torque: Torque | None
    speed: float | None


def add_load(draft: Draft, model: Model, stage: Stage) -> Model:
    """The heaviest load case is the study's load, and all of them are its spectrum.

    Returns the model under that case.
    """
    cases = []
    for loaded in [model.under(case) for case in model.load_cases] or [model]:
        train, same = Train(loaded), stage.within(loaded)
        cases.append(_Case(loaded, train.pinion_torque(same), train.pinion_speed(same)))
    loaded, torque, speed = max(
        cases, key=lambda case: abs(case.torque.value if case.torque else 0)
    )
    values = {"load.torque": torque and abs(torque.value), "load.speed": speed or None}
    if not torque or not torque.value or not draft.offer(values):
        draft.note(
            "Skipped", "the load: no one torque of the model fixes this stage's. Add [load]."
        )
        return loaded
    draft.note("Assumed", "a torque that is given on a shaft reaches the stage without losses.")
    if Train(model).is_planetary(stage):
        draft.note("Assumed", "the planets share the sun's torque equally.")
        draft.note("Skipped", "the speed. Add the pinion's, relative to the carrier.")
    if len(cases) > 1:
        draft.note("Assumed", f"the heaviest of {len(cases)} load cases is the load.")
        _add_spectrum(draft, cases, torque)
    return loaded


def _add_spectrum(draft: Draft, cases: list[_Case], heaviest: Torque) -> None:
    shares = [_of_unit(c.model, "operating_time_fraction", "load_duration_fraction") for c in cases]
    if not any(shares):
        shares = [_of_unit(case.model, *DURATION) for case in cases]
    total, steps = sum(share or 0 for share in shares), []
    for (_, torque, speed), share in zip(cases, shares, strict=True):
        if torque is None or speed is None or share is None or total <= 0:
            draft.note("Skipped", "the spectrum: a load case lacks its torque, speed or share.")
            return
        if torque.source != heaviest.source and torque.value:
            draft.note("Assumed", "cases whose torques are given at other places load one flank.")
        reverse = torque.source == heaviest.source and torque.value * heaviest.value < 0
        size = -abs(torque.value) if reverse else abs(torque.value)
        steps.append({"torque": size, "speed": speed, "share": share / total})
    if draft.offer({"load.spectrum": steps}) and any(step["torque"] < 0 for step in steps):
        draft.note("Assumed", "the heaviest case loads the drive flanks.")


def _of_unit(model: Model, *names: str) -> float | None:
    return next((unit.maybe(*names) for unit in model.of_type("gear_unit")), None)


def life(model: Model) -> float | None:
    """In hours: the gear unit's running time, or else the sum of its load cases' own."""
    units = [model.of_type("gear_unit")]
    if not any(unit.maybe(*DURATION) for unit in units[0]):
        units = [model.under(case).of_type("gear_unit") for case in model.load_cases]
    return sum(each[0].maybe(*DURATION, units=HOURS) or 0 for each in units if each) or None


def add_factors(draft: Draft, model: Model, stage: Stage) -> None:
    """Where each gear has its own, the larger."""
    stage = stage.within(model)
    holders = [stage.component]
    for gear in stage.members.values():
        holders += gear_data(model, stage.component, gear)
    for key, names in (GIVEN_FACTORS | CALCULATED_FACTORS).items():
        factor = max(filter(None, (holder.maybe(*names) for holder in holders)), default=None)
        if key in CALCULATED_FACTORS and factor == 1:
            draft.leave_open(f"rating.{key}", 1, "as in the model, where it may be a placeholder")
        elif draft.offer({f"rating.{key}": factor}) and key in CALCULATED_FACTORS:
            draft.note(
                "Assumed",
                f"the model's {key} holds at every load. Without it, [capacity] calculates it.",
            )


def add_lubricant(draft: Draft, model: Model, stage: Stage) -> None:
    if not (found := lubricants(model, stage)):
        return
    oil = found[0]
    temperatures = (each.number("temperature_lubricant") for each in (*_wetted(model, stage), oil))
    values = {
        "viscosity_40": oil.number("viscosity_at_40_degree_celsius"),
        "viscosity_100": oil.number("viscosity_at_100_degree_celsius"),
        "temperature": next((t for t in temperatures if t is not None), None),
    }
    if not values["viscosity_40"] or "load.speed" not in draft.values:
        given = ", ".join(f"{key} = {value:g}" for key, value in values.items() if value)
        draft.note("Skipped", f"the lubricant, for want of a speed or a viscosity: {given}.")
    elif draft.offer({f"lubricant.{key}": value for key, value in values.items()}):
        draft.offer({"lubricant.density": oil.maybe("density_at_15_degree_celsius")})
        if not draft.offer({"lubricant.base": oil.choice(BASES, *_editions("lubricant_type"))}):
            draft.note("Assumed", "a mineral oil.")
        if values["temperature"] is None:
            draft.note("Assumed", "the default temperature of the oil. The model gives none.")


def lubricants(model: Model, stage: Stage) -> list[Component]:
    return [oil for each in _wetted(model, stage) for oil in model.referenced(each, "lubricant")]


def _wetted(model: Model, stage: Stage) -> list[Component]:
    return [model.components[stage.component.id], *model.of_type("gear_casing", "gear_unit")]
