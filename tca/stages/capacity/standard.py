"""The record of ISO 6336's own calculation, and what the standard doubts of it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hobbing.errors import Notice
from meshing.capacity.fatigue import Step, on_curve
from meshing.capacity.load_factors import LIGHT_LOAD, Running
from meshing.capacity.materials import OTHER
from meshing.capacity.modes import Mode, Service
from meshing.capacity.root_stress import load_sharing_factor
from meshing.capacity.standard import Rated, RatedMember, rate
from meshing.nominal import PINION
from meshing.rating.method import Loading, OutOfRange
from reports.records.capacity import Capacity, MemberCapacity, StepCapacity
from tca.design.design import Design
from tca.stages.capacity.in_oil import with_the_standards
from tca.stages.capacity.inputs import assumptions, service_of
from tca.stages.part import Part


def by_the_standard(design: Design) -> Part[Capacity]:
    service = service_of(design)
    return with_the_standards(design, service, _pitting_and_bending(design, service))


def _pitting_and_bending(design: Design, service: Service) -> Part[Capacity]:
    drive, steps, run = service.drive, service.steps, service.runs[0]
    blank = Capacity(
        edition=drive.edition,
        life_h=service.hours,
        assumptions=tuple(assumptions(design, service)),
        given=tuple(drive.given),
        nearest_resonance_ratio=_nearest_resonance(service)[1].resonance_ratio
        if steps[1:]
        else None,
    )
    notices = [*_dynamics(service), *_dry_steel(design, service)]
    try:
        rated = rate(service)
    except OutOfRange as error:
        return Part(replace(blank, reason=str(error)), notices=notices)
    contact, loading = rated.contact._asdict(), rated.members[PINION].loading
    nominal = contact.pop("stress")
    pinion, gear = (_member(service, each) for each in rated.members)
    capacity = replace(
        blank,
        **run.factors._asdict(),
        **contact,
        tangential_force_n=loading.tangential_force,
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
        flank_correction_factor=drive.flank_correction_factor(run.relief_credit),
        pinion=pinion,
        gear=gear,
        steps=tuple(_steps(service, rated)) if steps[1:] else None,
    )
    return Part(capacity, notices=[*notices, *_unproven(service, loading), *_too_large(service)])


def mode_results(found: Mode, mode: str, place: str) -> dict[str, Any]:
    """By their keys in `Pitting` or `Bending`."""
    stress, cycles, curve = found.exposures[0]
    return {
        f"{mode}_safety": found.safety,
        f"{mode}_life_h": found.life,
        f"{mode}_damage": found.damage,
        f"{place}_stress_mpa": stress,
        f"{place}_strength_mpa": on_curve(curve, cycles),
    }


def _member(service: Service, rated: RatedMember) -> MemberCapacity:
    drive, (loading, single_pair_factor, pitting, root) = service.drive, rated
    cycles = pitting.exposures[0].cycles
    life, influences = pitting.limit.factors(cycles)
    flank: dict[str, Any] = (mode_results(pitting, "pitting", "contact") | influences) | {
        "single_pair_factor": single_pair_factor,
        "contact_limit_mpa": pitting.limit.endurance,
        "load_cycles": cycles,
        "pitting_life_factor": life,
        "pitting_size_factor": 1.0,
    }
    if isinstance(root, OutOfRange):
        return MemberCapacity(**flank, bending_reason=str(root))
    life, influences = root.bending.limit.factors(cycles)
    limit = drive.strengths[loading.member].bending_limit
    factors: dict[str, Any] = root.nominal.factors | influences
    return MemberCapacity(
        **flank,
        **factors,
        **mode_results(root.bending, "bending", "root"),
        nominal_root_stress_mpa=root.nominal.stress,
        load_sharing_factor=load_sharing_factor(loading) if drive.edition == 2019 else None,
        bending_limit_mpa=limit,
        test_gear_factor=root.bending.limit.endurance / limit,
        bending_life_factor=life,
    )


def _steps(service: Service, rated: Rated) -> Iterator[StepCapacity]:
    modes = [*(each.pitting for each in rated.members), *(each.bending for each in rated.members)]
    for index, (step, run) in enumerate(zip(service.steps, service.runs, strict=True)):
        damages = [mode.exposures[index].damage() if mode else None for mode in modes]
        yield StepCapacity(
            torque_nm=step.torque / 1e3,
            speed_rpm=step.speed,
            time_h=step.share * service.hours,
            resonance_ratio=run.resonance_ratio,
            dynamic_factor=run.factors.dynamic_factor,
            contact_face_load_factor=run.factors.contact_face_load_factor,
            pinion_pitting_damage=damages[0],
            gear_pitting_damage=damages[1],
            pinion_bending_damage=damages[2],
            gear_bending_damage=damages[3],
        )


def _dynamics(service: Service) -> Iterator[Notice]:
    """Doubts of K_V, which the loaded contact takes from the standard too."""
    drive = service.drive
    if "dynamic_factor" in drive.given:
        return
    if drive.beyond_classes:
        doubt = f"K_V takes the accuracy class beyond its sizes. {drive.beyond_classes}"
        yield Notice("beyond_accuracy_classes", doubt, key="capacity.accuracy_class")
    step, run = _nearest_resonance(service)
    if run.resonant:
        yield Notice(
            "mesh_resonance",
            f"At {step.speed:.5g} rpm and {step.torque / 1e3:.4g} N m the mesh runs at "
            f"{run.resonance_ratio:.2f} times its resonance speed, where "
            f"K_V = {run.factors.dynamic_factor:.2f} is only an estimate. Change the speed, "
            "or give rating.dynamic_factor from a dynamic analysis.",
            key="load.spectrum" if service.steps[1:] else "load.speed",
        )


def _dry_steel(design: Design, service: Service) -> Iterator[Notice]:
    dry = design.study.lubricant and design.study.lubricant.viscosity_40 is None
    if dry and all(each.kind_name != OTHER for each in service.drive.strengths):
        yield Notice(
            "capacity_unproven",
            "ISO 6336's pitting limits hold in oil, and are taken here with Z_L = 1. Dry metal "
            'flanks wear first. Add an oil, or give your own limits with kind = "other".',
            key="lubricant.viscosity_40",
        )


def _nearest_resonance(service: Service) -> tuple[Step, Running]:
    steps = zip(service.steps, service.runs, strict=True)
    return min(steps, key=lambda at: (not at[1].resonant, abs(at[1].resonance_ratio - 1)))


def _too_large(service: Service) -> Iterator[Notice]:
    """Modifications that are far too much even for the heaviest step."""
    reliefs, run = service.drive.reliefs, service.runs[0]
    for words, amount, suitable in (
        ("profile relief", reliefs.deepest, run.relief),
        ("lead crowning", reliefs.crowning, run.crowning),
    ):
        if suitable.far_exceeded_by(amount):
            yield Notice(
                "modification_too_large",
                f"{amount:.3g} um of {words}, over both gears, is far more than the "
                f"{suitable.most:.0f} um that suit this load at most. It gathers the load on less "
                "of the flank. ISO 6336 gives it no credit here, but does not see that harm: "
                "lessen it, or go by the loaded contact of tca run.",
            )


def _unproven(service: Service, loading: Loading) -> Iterator[Notice]:
    """Where the standard gives a number, but asks that experience confirm it."""
    pinion, run = loading.gear, service.runs[0]
    of_steel = all(each.kind_name != OTHER for each in service.drive.strengths)
    angle, helix = map(math.degrees, (pinion.pressure_angle.drive, abs(pinion.helix_angle)))
    load = loading.tangential_force / loading.face_width * run.factors.application_factor
    doubts = {
        "pair.pressure_angle": (
            f"a pressure angle of {angle:.4g} degrees, outside 15 to 25",
            abs(angle - 20) > 5 + 1e-9,
        ),
        "pinion.helix_angle": (f"a helix angle of {helix:.4g} degrees, over 30", helix > 30 + 1e-9),
        "load.torque": (
            f"a load of {load:.3g} N/mm, at which flanks may part",
            of_steel and load < LIGHT_LOAD / 2,
        ),
    }
    for key, (doubt, holds) in doubts.items():
        if holds:
            message = f"ISO 6336 asks that experience confirm its safety factors for {doubt}."
            yield Notice("capacity_unproven", message, key=key)
