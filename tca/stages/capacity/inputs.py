"""What safety factors are computed from, and which of it the study left to a default."""

import contextlib
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hobbing.shape.finish import Modifications
from meshing.capacity.accuracy import beyond_range, tolerances
from meshing.capacity.drive import Deviations, Drive, Reliefs, line_action, point_action
from meshing.capacity.load_factors import MOST_OFFSET, running, shaft_flexibility
from meshing.capacity.materials import STEELS, Strength
from meshing.capacity.strength import Notch, work_hardens
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.method import Loading, OutOfRange, require_notch
from meshing.rating.virtual import NOTCH_LIMIT, standard_section
from meshing.shaft import gear_shaft
from tca.design.design import MEMBERS, Design
from tca.design.finishes import modifications_of
from tca.stages.rating.stage import SPHERICAL, mesh_of, out_of_scope

FLANK_CORRECTIONS = {"none": 1.2, "suitable": 1.07, "optimized": 1.0}  # f_ZCa
ACCURACY_CLASS, LONG_LIFE_FACTOR = 6, 0.85
NEUTRAL_VISCOSITY = 167.5  # mm2/s, at which Z_L is 1
MATERIAL_DEFAULTS = {  # each in the study's unit, and as it is printed
    "youngs_modulus": (206000, "206000 MPa"),
    "poisson_ratio": (0.3, "0.3"),
    "density": (7.83, "7.83 kg/dm3"),
    "flank_roughness": (0.0048, "Rz 4.8 um"),
    "root_roughness": (0.02, "Rz 20 um"),
}


@dataclass(frozen=True)
class Inputs:
    """`flank_correction` is f_ZCa, where it applies. `out_of_scope` says why no formula holds for
    the pair, and `beyond_classes` why the accuracy class gives no deviations that are needed."""

    drive: Drive
    mesh: NominalMesh
    flank_correction: float | None
    assumptions: tuple[str, ...]
    out_of_scope: str | None
    beyond_classes: str | None

    @cached_property
    def notches(self) -> list[Notch | None]:
        """Each root's at mid-face, where the standard can tell it."""
        found: list[Notch | None] = [None, None]
        for member in (PINION, GEAR) if self.out_of_scope in (None, SPHERICAL) else ():
            with contextlib.suppress(OutOfRange):
                loading = Loading(self.mesh, member, self.drive.side, 1.0)
                section = standard_section(loading, "single_contact")
                require_notch(section, NOTCH_LIMIT)
                found[member] = Notch(section.notch, section.stress_correction())
        return found


def inputs_of(design: Design) -> Inputs:
    """For a design with [capacity]."""
    study, table, assumed = design.study, design.study.capacity, list[str]()
    assert table is not None
    given, gears = study.rating.given, design.gears
    mesh = mesh_of(design)
    line_contact = (reason := out_of_scope(design, mesh)) is None
    if "application_factor" not in given:
        assumed.append("rating.application_factor = 1: no shocks beyond the given load.")
    if study.load and study.load.spectrum and (study.load.torque or study.load.power):
        assumed.append("Safety comes from load.spectrum alone, and not from the load beside it.")
    services = table.pinion, table.gear
    usual = {
        "no pits are accepted": not table.limited_pitting,
        "a flank is loaded once a turn": all(each.contacts_per_turn == 1 for each in services),
        "teeth bend one way": not any(each.reversed_bending for each in services),
    }
    if words := ", ".join(words for words, holds in usual.items() if holds):
        assumed.append(f"{words.capitalize()}.")
    strengths = _strengths(design, assumed)
    if table.long_life_factor is None:
        assumed.append(f"capacity.long_life_factor = {LONG_LIFE_FACTOR}: normal quality.")
    if study.lubricant is None:
        assumed.append("With no [lubricant], Z_L = 1, as for an oil of about ISO VG 170.")
    deviations, beyond = _deviations(design, assumed)
    drive = Drive(
        gears=gears,
        side=design.side,
        action=(
            line_action(mesh, design.side) if line_contact else point_action(gears, design.side)
        ),
        materials=design.given_materials,
        strengths=strengths,
        webs=(table.pinion.web_thickness, table.gear.web_thickness),
        contacts_per_turn=(table.pinion.contacts_per_turn, table.gear.contacts_per_turn),
        accuracy_class=table.accuracy_class or ACCURACY_CLASS,
        deviations=deviations,
        reliefs=_reliefs(design),
        shaft_flexibility=0.0,
        viscosity=study.lubricant.viscosity_40 if study.lubricant else NEUTRAL_VISCOSITY,
        long_life_factor=table.long_life_factor or LONG_LIFE_FACTOR,
        limited_pitting=table.limited_pitting,
        given=given,
    )
    if "dynamic_factor" not in given:
        solid = [g.name for g in gears if g.rim_thickness is None and not g.internal]
        assumed += [f"For K_V, a solid disc: {' and '.join(solid)}."] * bool(solid)
        assumed += ["For K_V, the ring is held by its housing."] * gears[1].internal
    if not line_contact:
        assumed += ["K_V and Z_R are those of the spur pair of the normal sections at mid-face."]
        return Inputs(drive, mesh, None, tuple(assumed), reason, beyond)
    drive = replace(drive, shaft_flexibility=_shaft_flexibility(design, drive, assumed))
    correction = None
    if table.edition == 2019 and drive.action.overlap_ratio:
        word = table.flank_correction or ("suitable" if drive.reliefs.profile else "none")
        correction = FLANK_CORRECTIONS[word]
        if table.flank_correction is None:
            assumed.append(f'capacity.flank_correction = "{word}": f_ZCa = {correction:g}.')
    return Inputs(drive, mesh, correction, tuple(assumed), reason, beyond)


def _strengths(design: Design, assumed: list[str]) -> tuple[Strength, Strength]:
    table, members = design.study.capacity, dict(zip(MEMBERS, design.material_keys, strict=True))
    for name in dict.fromkeys(keys["name"] for keys in members.values() if "source" in keys):
        steel = STEELS[name]
        limits = f"σ_Hlim {steel.contact_limit:g} and σ_Flim {steel.bending_limit:g} MPa"
        kind = steel.kind.replace("_", "-")
        assumed.append(f"{name} is {kind}, with {limits} unless given. Source: {steel.source}.")
    left: dict[str, list[str]] = {}
    for key, (_, words) in MATERIAL_DEFAULTS.items():
        if lacking := [member for member, keys in members.items() if key not in keys]:
            owner = "material" if lacking[1:] else f"{lacking[0]}.material"
            left.setdefault(owner, []).append(f"{key} = {words}")
    assumed += [f"{owner}: {', '.join(defaults)}." for owner, defaults in left.items()]

    def strength(member: str) -> Strength:
        keys: dict[str, Any] = {k: v for k, (v, _) in MATERIAL_DEFAULTS.items()} | members[member]
        return Strength(
            kind_name=keys["kind"],
            contact_limit=float(keys["contact_limit"]),
            bending_limit=float(keys["bending_limit"]),
            flank_roughness=1e3 * keys["flank_roughness"],
            root_roughness=1e3 * keys["root_roughness"],
            density=1e-6 * keys["density"],
            yield_strength=keys.get("yield_strength"),
            hardness=keys.get("hardness"),
            reversed_bending=getattr(table, member).reversed_bending,
        )

    pinion, gear = map(strength, MEMBERS)
    for member, own, mate in (("pinion", pinion, gear), ("gear", gear, pinion)):
        if own.yield_strength is None and own.kind.slip_layer[1:]:
            assumed.append(f"With no yield_strength, the {member} has its kind's worst Y_δrelT.")
        if own.hardness is None and work_hardens(own, mate):
            assumed.append(f"With no hardness, the {member} has Z_W = 1.")
    return pinion, gear


def _deviations(design: Design, assumed: list[str]) -> tuple[Deviations, str | None]:
    table, given = design.study.capacity, design.study.rating.given
    assert table is not None
    edition, grade = 2013 if table.edition == 2019 else 1995, table.accuracy_class or ACCURACY_CLASS
    pinion, gear = (
        tolerances(each, each.transverse_pressure_angle(design.side), grade, edition)
        for each in design.gears
    )
    pitch, form, slope = map(max, pinion, gear)
    measured = table.base_pitch_deviation, table.profile_form_deviation, table.mesh_misalignment
    by_class = pitch, form, math.hypot(pinion.helix_slope, gear.helix_slope)
    pitch, form, mesh = (
        b if m is None else 1e3 * m for m, b in zip(measured, by_class, strict=True)
    )
    deviations = Deviations(pitch, form, min(slope, mesh), mesh)
    if given.keys() >= {
        "dynamic_factor",
        "contact_face_load_factor",
        "contact_transverse_load_factor",
    }:
        return deviations, None
    if table.accuracy_class is None:
        assumed.append(f"capacity.accuracy_class = {grade}, of ISO 1328-1:{edition}.")
    beyond = (beyond_range(each, edition) for each in design.gears if None in measured)
    return deviations, next(filter(None, beyond), None)


def _reliefs(design: Design) -> Reliefs:
    pinion, gear = (
        modifications_of(getattr(design.study, each.name).modifications, each)[design.side]
        for each in design.gears
    )

    def at_tip(own: Modifications, mate: Modifications) -> float:
        reliefs = (relief.amount for relief in (own.tip_relief, mate.root_relief) if relief)
        return sum(reliefs) + own.profile_crowning + mate.profile_crowning

    return Reliefs(
        1e3 * max(min(at_tip(pinion, gear), at_tip(gear, pinion)), 0.0),
        1e3 * (pinion.lead_crowning + gear.lead_crowning),
        1e3 * sum(each.end_relief.amount for each in (pinion, gear) if each.end_relief),
    )


def _shaft_flexibility(design: Design, drive: Drive, assumed: list[str]) -> float:
    table, pinion = design.study.capacity, design.gears[0]
    if table and table.shaft_misalignment is not None:
        step = design.spectrum[0]._replace(torque=design.torque or 0.0)
        step = step._replace(speed=design.speed or step.speed)
        force = step.torque / pinion.pitch_radius * running(drive, step).factors.overall
        return 1e3 * table.shaft_misalignment * drive.face_width / force
    (shaft, gears_shaft), face, said = design.shafts, drive.face_width, list[str]()
    if gears_shaft:
        said.append("The standard's K_Hβ leaves out gear.shaft. The cases take it in.")
    if shaft is None:
        said.append("With no [pinion.shaft], the pinion stands midway between its bearings.")
        flexibility = shaft_flexibility(pinion, face)
    elif abs(shaft.offset) <= MOST_OFFSET * shaft.span:
        flexibility = shaft_flexibility(pinion, face, shaft.span, shaft.offset, shaft.diameter)
    else:
        said.append("The pinion is too far off mid-span for ISO's f_sh, which the beam gives here.")
        cosines = math.cos(pinion.pressure_angle[design.side]) * math.cos(pinion.helix_angle)
        beam = gear_shaft(design.pair, 0, design.side, shaft, design.given_materials[0])
        _, slope, bow = beam.retreat(np.full(24, face / cosines / 24))  # under 1 N/mm
        flexibility = 1e3 * (abs(slope) * face + abs(bow) * face**2 / 4)
    assumed += said * ("contact_face_load_factor" not in drive.given)
    return flexibility
