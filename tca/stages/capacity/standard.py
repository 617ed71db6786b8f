"""Safety factors by ISO 6336, method B."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hobbing.errors import Notice
from meshing.capacity.load_factors import LIGHT_LOAD, Running, running
from meshing.capacity.root_stress import load_sharing_factor, root_stress
from meshing.capacity.strength import TEST_GEAR_STRESS_CORRECTION, Notch
from meshing.nominal import GEAR, PINION
from meshing.rating.contact import contact_stress, single_pair_factors
from meshing.rating.method import Loading, OutOfRange, require, require_symmetric
from reports.records.capacity import Capacity, MemberCapacity, StepCapacity
from tca.design.design import Design
from tca.stages.capacity.inputs import Inputs
from tca.stages.capacity.modes import Mode, Service
from tca.stages.part import Part

MEASURED = (
    "Give base_pitch_deviation, profile_form_deviation and mesh_misalignment in [capacity], "
    "or the load factors in [rating]."
)


def by_the_standard(design: Design, inputs: Inputs) -> Part[Capacity]:
    table, drive, steps = design.study.capacity, inputs.drive, design.spectrum
    assert table is not None
    service, runs = Service(drive, steps, table.life), [running(drive, step) for step in steps]
    blank = Capacity(
        edition=table.edition,
        life_h=table.life,
        assumptions=inputs.assumptions,
        given=tuple(drive.given),
    )
    notices = list(_dynamics(runs, drive.given))
    loadings = [Loading(inputs.mesh, m, design.side, steps[0].torque) for m in (PINION, GEAR)]
    try:
        _require_covered(inputs, loadings)
        contact = contact_stress(loadings[PINION], design.given_materials)._asdict()
        single = single_pair_factors(loadings[PINION], inputs.flank_correction or 1.0)
    except OutOfRange as error:
        if inputs.beyond_classes:
            doubt = f"{inputs.beyond_classes} K_V takes its formulas beyond that. {MEASURED}"
            notices.append(Notice("beyond_accuracy_classes", doubt))
        return Part(replace(blank, reason=str(error)), notices=notices)

    nominal, loads = contact.pop("stress"), [step.torque / steps[0].torque for step in steps]
    at_pitch = [nominal * (r.factors.contact * x) ** 0.5 for r, x in zip(runs, loads, strict=True)]
    root_loads = [run.factors.root * load for run, load in zip(runs, loads, strict=True)]
    flanks = [service.pitting(m, [single[m] * each for each in at_pitch]) for m in (PINION, GEAR)]
    roots = [_root(service, loading, table.edition, root_loads) for loading in loadings]
    pinion, gear = (
        MemberCapacity(single_pair_factor=z, **_flank_results(flank), **results)
        for z, flank, (_, results) in zip(single, flanks, roots, strict=True)
    )
    modes, run = [*flanks, *(mode for mode, _ in roots)], runs[0]
    capacity = replace(
        blank,
        **run.factors._asdict(),
        **contact,
        tangential_force_n=loadings[PINION].tangential_force,
        velocity_m_per_s=drive.velocity(steps[0].speed),
        resonance_ratio=run.resonance_ratio,
        single_stiffness_n_per_mm_um=run.stiffness.single,
        mesh_stiffness_n_per_mm_um=run.stiffness.mesh,
        base_pitch_deviation_um=drive.deviations.base_pitch,
        profile_form_deviation_um=drive.deviations.profile_form,
        mesh_misalignment_um=drive.deviations.mesh_misalignment,
        shaft_misalignment_um=run.shaft_misalignment,
        effective_misalignment_um=run.misalignment,
        nominal_contact_stress_mpa=nominal,
        flank_correction_factor=inputs.flank_correction,
        pinion=pinion,
        gear=gear,
        steps=tuple(_steps(service, runs, modes)) if steps[1:] else None,
    )
    return Part(capacity, notices=[*notices, *_unproven(loadings[PINION], runs[0])])


def _require_covered(inputs: Inputs, loadings: list[Loading]) -> None:
    require(inputs.out_of_scope is None, inputs.out_of_scope or "")
    for loading in loadings:
        require_symmetric(loading.gear)
        require(loading.tooth.top_land > 0, f"The {loading.gear.name}'s teeth are pointed.")
    require(inputs.beyond_classes is None, f"{inputs.beyond_classes} {MEASURED}")


def _flank_results(flank: Mode) -> dict[str, Any]:
    cycles = flank.exposures[0].cycles
    life, influences = flank.limit.factors(cycles)
    return (flank.results("pitting", "contact") | influences) | {
        "contact_limit_mpa": flank.limit.endurance,
        "load_cycles": cycles,
        "pitting_life_factor": life,
        "pitting_size_factor": 1.0,
    }


def _root(
    service: Service, loading: Loading, edition: int, loads: list[float]
) -> tuple[Mode | None, dict[str, Any]]:
    """`loads` are each step's, with its factors, over the nominal one of `loading`."""
    drive = service.drive
    try:
        rated = root_stress(
            loading, edition, drive.accuracy_class <= 4 and drive.reliefs.profile > 0
        )
    except OutOfRange as error:
        return None, {"bending_reason": str(error)}
    notch = Notch(rated.section.notch, rated.section.stress_correction())
    root = service.bending(loading.member, [rated.stress * load for load in loads], notch)
    life, influences = root.limit.factors(root.exposures[0].cycles)
    return root, (root.results("bending", "root") | rated.factors | influences) | {
        "nominal_root_stress_mpa": rated.stress,
        "load_sharing_factor": load_sharing_factor(loading) if edition == 2019 else None,
        "bending_limit_mpa": drive.strengths[loading.member].bending_limit,
        "test_gear_factor": TEST_GEAR_STRESS_CORRECTION,
        "bending_life_factor": life,
    }


def _steps(
    service: Service, runs: list[Running], modes: list[Mode | None]
) -> Iterator[StepCapacity]:
    for index, (step, run) in enumerate(zip(service.steps, runs, strict=True)):
        damages = [mode.exposures[index].damage() if mode else None for mode in modes]
        yield StepCapacity(
            torque_nm=step.torque / 1e3,
            speed_rpm=step.speed,
            time_h=step.share * service.hours,
            dynamic_factor=run.factors.dynamic_factor,
            contact_face_load_factor=run.factors.contact_face_load_factor,
            pinion_pitting_damage=damages[0],
            gear_pitting_damage=damages[1],
            pinion_bending_damage=damages[2],
            gear_bending_damage=damages[3],
        )


def _dynamics(runs: list[Running], given: dict[str, float]) -> Iterator[Notice]:
    resonant = next((run for run in runs if run.resonant), None)
    if resonant and "dynamic_factor" not in given:
        yield Notice(
            "mesh_resonance",
            f"The mesh runs at {resonant.resonance_ratio:.2f} times its resonance speed, where "
            f"K_V = {resonant.factors.dynamic_factor:.2f} is only an estimate. Change the speed, "
            "or give rating.dynamic_factor from a dynamic analysis.",
        )


def _unproven(loading: Loading, run: Running) -> Iterator[Notice]:
    """Where the standard gives a number, but asks that experience confirm it."""
    pinion = loading.gear
    angle, helix = map(math.degrees, (pinion.pressure_angle.drive, abs(pinion.helix_angle)))
    load = loading.tangential_force / loading.face_width * run.factors.application_factor
    doubts = {
        f"a pressure angle of {angle:.4g} degrees, outside 15 to 25": abs(angle - 20) > 5 + 1e-9,
        f"a helix angle of {helix:.4g} degrees, over 30": helix > 30 + 1e-9,
        f"a load of {load:.3g} N/mm, at which flanks may part": load < LIGHT_LOAD / 2,
    }
    for doubt in (words for words, holds in doubts.items() if holds):
        message = f"ISO 6336 asks that experience confirm its safety factors for {doubt}."
        yield Notice("capacity_unproven", message)
