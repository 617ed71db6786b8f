"""The inputs and records of scuffing and micropitting, by the standards and in each case."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hobbing.errors import Notice
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from meshing.capacity.fatigue import Step
from meshing.capacity.in_oil import flash, micropitting
from meshing.capacity.in_oil.flanks import SLOWEST, TREATMENTS, OiledFlanks
from meshing.capacity.in_oil.standard import Worst, rate_in_oil
from meshing.capacity.modes import Service
from meshing.capacity.standard import rate
from meshing.material import contact_modulus
from meshing.rating.method import OutOfRange
from reports.records import lubrication as records
from reports.records.capacity import Capacity, CaseCapacity
from tca.design.design import Design
from tca.design.lubricant import lubricant_of, oil_assumptions, roughness_of
from tca.stages.part import Part, joined

if TYPE_CHECKING:
    from meshing.loaded.cycle import Cycle

STAGE_KEYS = {"scuffing": "scuffing_stage", "micropitting": "micropitting_stage"}
# Each method's field in `Capacity`, its record, and its name. They are in `RatedInOil`'s order.
METHODS = (
    ("scuffing_integral", records.IntegralTemperature, "ISO/TS 6336-21 gives no integral safety"),
    ("scuffing_flash", records.FlashTemperature, "ISO/TS 6336-20 gives no flash safety"),
    ("micropitting", records.MethodB, "ISO/TS 6336-22 gives no micropitting safety"),
)
TEST_WINDOW = 15.0  # K from the test's temperature, within which its result is taken to hold


def asked_modes(design: Design) -> list[str]:
    table = design.study.lubricant
    return [mode for mode, key in STAGE_KEYS.items() if table and getattr(table, key)]


def flanks_of(design: Design) -> OiledFlanks | None:
    """None with no load stage, or with a material for which the standards have no limits."""
    study, lubricant = design.study, lubricant_of(design)
    if not asked_modes(design) or _unknown_material(design):
        return None
    assert lubricant and study.lubricant and study.capacity
    pinion, gear = (TREATMENTS[keys["kind"]] for keys in design.material_keys)
    return OiledFlanks(
        lubricant=lubricant,
        roughness=sum(roughness_of(design)) / 2,
        modulus=2 * contact_modulus(design.given_materials),
        treatments=(pinion, gear),
        mates=max(study.capacity.pinion.contacts_per_turn, study.capacity.gear.contacts_per_turn),
        either_drives=design.is_reversed,
        **study.lubricant.model_dump(
            include={*STAGE_KEYS.values(), "supply", "run_in"}, exclude_none=True
        ),
    )


def weaker_member(design: Design, mode: str) -> str:
    """The one whose material sets the limit; of two alike, the pinion."""
    pinion, gear = (TREATMENTS[keys["kind"]] for keys in design.material_keys)
    if mode == "scuffing":
        return MEMBERS[gear.welding < pinion.welding]
    return MEMBERS[gear.micropitting > pinion.micropitting]


def with_the_standards(design: Design, service: Service, rated: Part[Capacity]) -> Part[Capacity]:
    """Adds the three methods to ISO 6336's own record."""
    capacity = rated.record
    if not asked_modes(design):
        return rated
    if not (flanks := flanks_of(design)):
        return replace(rated, record=replace(capacity, oil_reasons=_unknown_material(design)))
    found: dict[str, Any] = {"assumptions": (*capacity.assumptions, *_assumed(design, flanks))}
    reasons, notices = [], [*rated.notices, *_too_slow(service)]
    worsts = () if capacity.reason else rate_in_oil(service, flanks)
    for (name, record, refusal), worst in zip(METHODS, worsts, strict=False):
        if isinstance(worst, OutOfRange):
            reasons.append(f"{refusal}. {worst}")
        elif isinstance(worst, Worst):
            figures = worst.figures._asdict()
            found[f"{name}_safety"] = figures.pop("safety")
            if "film_um" in figures:
                found["micropitting_film_um"] = figures.pop("film_um")
                notices += _too_warm(figures["bulk_temperature_c"])
            found[name] = record(**_at(worst.step), **figures)
    capacity = replace(capacity, **found, oil_reasons=tuple(reasons) or None)
    return Part(capacity, notices=notices)


def with_the_contact(
    design: Design,
    service: Service,
    cycles_at: "Callable[[float], list[Cycle] | None]",
    capacity: CaseCapacity,
) -> Part[CaseCapacity]:
    """Adds both modes to a case's record, with the arrays of their maps."""
    from meshing.capacity.in_oil.from_contact import held_to_standard, rate_contact_in_oil

    if not (flanks := flanks_of(design)):
        return Part(capacity)
    found = rate_contact_in_oil(service, flanks, cycles_at)
    try:
        rate(service)
    except OutOfRange:
        found = held_to_standard(service, flanks, found)
    capacity = replace(capacity, held_to_standard=capacity.held_to_standard or found.floored)
    maps: dict[str, Part[None]] = {}
    if heat := found.heat:
        peak = float(heat.temperatures.max())
        sharp = heat.at_edge > peak + 0.5
        hottest = records.HottestContact(
            **_at(heat.step) | _place(heat.cycle, int(heat.temperatures.argmax())),
            bulk_temperature_c=heat.bulk_temperature,
            friction=heat.friction,
            contact_temperature_c=peak,
            limit_c=flash.scuffing_temperature(flanks),
            edge_temperature_c=heat.at_edge if sharp else None,
            edge_safety=heat.edge_safety if sharp else None,
        )
        capacity = replace(capacity, scuffing_safety=heat.safety, scuffing=hottest)
        maps["scuffing"] = _map(heat.cycle, temperature_c=heat.temperatures)
    if film := found.film:
        specific = film.films / flanks.roughness
        thinnest = records.ThinnestFilm(
            **_at(film.step) | _place(film.cycle, int(specific.argmin())),
            bulk_temperature_c=film.bulk_temperature,
            friction=film.friction,
            film_um=float(film.films.min()),
            specific_film=float(specific.min()),
            permissible_specific_film=micropitting.permissible_specific_film(flanks),
        )
        capacity = replace(capacity, micropitting_safety=film.safety, micropitting=thinnest)
        maps["micropitting"] = _map(film.cycle, specific_film=specific)
    return joined(capacity, maps, list(_doubts_of_case(design, capacity)))


def unrated_stages(design: Design, standard: Capacity, rated: set[str]) -> Iterator[Notice]:
    for mode in asked_modes(design):
        if mode not in rated:
            why = " ".join(standard.oil_reasons or ())
            key = f"lubricant.{STAGE_KEYS[mode]}"
            yield Notice("load_stage_unused", f"There is no safety against {mode}. {why}", key=key)


def _doubts_of_case(design: Design, capacity: CaseCapacity) -> Iterator[Notice]:
    table, hottest = design.study.capacity, capacity.scuffing
    assert table is not None
    if capacity.micropitting:
        yield from _too_warm(capacity.micropitting.bulk_temperature_c)
    at_edge = hottest.edge_safety if hottest else None
    if hottest and at_edge is not None and at_edge < table.required_scuffing_safety:
        yield Notice(
            "scuffing_at_edge",
            f"with the pressure of a sharp edge the contact would reach "
            f"{hottest.edge_temperature_c:.0f} °C, against a limit of {hottest.limit_c:.0f}: a "
            f"safety of {hottest.edge_safety:.2f}, where {capacity.scuffing_safety:.2f} "
            "counts. Scuffing starts at such edges. Relieve the tips, and crown the face.",
        )


def _at(step: Step) -> dict[str, Any]:
    return {"torque_nm": step.torque / 1e3, "speed_rpm": step.speed}


def _map(cycle: "Cycle", **values: Array) -> Part[None]:
    from tca.stages.lubrication import strip_arrays

    tooth = np.where(cycle.strips["lean"] != 0, -1, cycle.strips["pair"] % cycle.pitches)
    arrays = strip_arrays(cycle, values | {"width_mm": cycle.strips["step"]})
    return Part(None, arrays | {"tooth": tooth.astype(np.int8)})


def _place(cycle: "Cycle", index: int) -> dict[str, Any]:
    strip = cycle.strips[index]
    return {
        "pinion_z_mm": float(strip["z"][0]),
        "pinion_radius_mm": float(strip["radius"][0]),
        "on_edge": bool(strip["on_edge"]),
    }


def _unknown_material(design: Design) -> tuple[str, ...]:
    return tuple(
        f"The limits of scuffing and micropitting are known for steels, and the {member}'s kind "
        f'is "{keys["kind"].replace("_", "-")}".'
        for member, keys in zip(MEMBERS, design.material_keys, strict=True)
        if keys["kind"] not in TREATMENTS
    )


def _too_slow(service: Service) -> Iterator[Notice]:
    slowest = min(step.speed for step in service.steps if step.speed)
    if (velocity := service.drive.velocity(slowest)) < SLOWEST:
        yield Notice(
            "lubrication_out_of_range",
            f"At {slowest:.5g} rpm the pitch circle moves at {velocity:.2g} m/s. Under "
            f"{SLOWEST:g} m/s flanks wear rather than scuff or micropit, and the standards rate "
            "no such step. Each case's contact takes their formulas beyond that range.",
            key="load.spectrum" if service.steps[1:] else "load.speed",
        )


def _too_warm(bulk: float) -> Iterator[Notice]:
    if bulk > micropitting.WARMEST:
        yield Notice(
            "lubrication_out_of_range",
            f"The teeth run at {bulk:.0f} °C. Over {micropitting.WARMEST:g} °C the viscosity "
            "behind the micropitting safety is extrapolated, and should be measured.",
            key="lubricant.temperature",
        )


def _assumed(design: Design, flanks: OiledFlanks) -> Iterator[str]:
    table, oil = design.study.lubricant, flanks.lubricant
    assert table is not None
    yield from (each for each in oil_assumptions(design, oil) if each.startswith("lubricant."))
    if table.base is None:
        yield 'lubricant.base = "mineral".'
    if table.supply is None and table.bulk_temperature is None:
        yield f'lubricant.supply = "{flanks.supply}".'
    if table.run_in is None and flanks.scuffing_stage:
        yield "lubricant.run_in = false: the flanks are new, and the likelier to scuff."
    if any("flank_ra" not in keys for keys in design.material_keys):
        yield "With no material.flank_ra, Ra is Rz / 6."
    if table.friction is not None:
        yield "Scuffing and micropitting keep the standards' friction, as their limits do."
    if flanks.micropitting_stage:
        off = abs(oil.temperature - micropitting.TEST_TEMPERATURE) > TEST_WINDOW
        doubt = f" An oil's additives may act otherwise at {oil.temperature:g} °C." if off else ""
        yield f"micropitting_stage is that of the FZG test at 90 °C.{doubt}"
    if flanks.either_drives and flanks.scuffing_stage:
        yield "On the coast flanks either gear may drive, and the standards take the worse."
