"""What safety factors are computed from, and which of it the study left to a default."""

from collections.abc import Iterator
from typing import Any

from hobbing.sides import MEMBERS
from meshing.capacity.drive import Drive, Reliefs
from meshing.capacity.load_factors import with_shaft_misalignment
from meshing.capacity.materials import OTHER, STEELS, Strength
from meshing.capacity.misalignment import needs_beam
from meshing.capacity.modes import Service
from meshing.capacity.strength import work_hardens
from meshing.material import Material
from tca.design.design import Design, cut_once
from tca.design.finishes import modifications_of
from tca.stages.rating.stage import mesh_of

# As they are printed. `Material` and `Strength` hold the values.
MATERIAL_DEFAULTS = {
    "youngs_modulus": f"{Material.youngs_modulus:g} MPa",
    "poisson_ratio": f"{Material.poisson_ratio:g}",
    "density": f"{1e6 * Strength.density:g} kg/dm3",
    "flank_roughness": f"Rz {Strength.flank_roughness:g} um",
    "root_roughness": f"Rz {Strength.root_roughness:g} um",
}
TO_STRENGTH = {"flank_roughness": 1e3, "root_roughness": 1e3, "density": 1e-6}  # from the study's


def service_of(design: Design) -> Service:
    """For a design with [capacity]."""
    study, table = design.study, design.study.capacity
    assert table is not None
    measured = table.base_pitch_deviation, table.profile_form_deviation, table.mesh_misalignment
    flanks = (modifications_of(getattr(study, g.name).modifications, g) for g in design.gears)
    drive = Drive(
        mesh=mesh_of(design),
        strengths=(strength_of(design, 0), strength_of(design, 1)),
        side=design.side,
        shaft_angle=design.nominal_mounting[1],
        materials=design.given_materials,
        edition=table.edition,
        accuracy_class=table.accuracy_class or Drive.accuracy_class,
        measured=tuple(None if each is None else 1e3 * each for each in measured),
        reliefs=Reliefs.of(*(each[design.side] for each in flanks)),
        flank_correction=table.flank_correction,
        shafts=design.shafts,
        webs=(table.pinion.web_thickness, table.gear.web_thickness),
        contacts_per_turn=(table.pinion.contacts_per_turn, table.gear.contacts_per_turn),
        viscosity=(study.lubricant and study.lubricant.viscosity_40) or Drive.viscosity,
        long_life_factor=table.long_life_factor or Drive.long_life_factor,
        limited_pitting=table.limited_pitting,
        given=study.rating.given,
        cut=cut_once,
    )
    if table.shaft_misalignment is not None:
        given = design.on("drive") if design.is_reversed else design
        step = given.spectrum[0]
        step = step._replace(torque=given.torque or 0.0, speed=given.speed or step.speed)
        drive = with_shaft_misalignment(drive, 1e3 * table.shaft_misalignment, step)
    return Service(drive, design.spectrum, table.life, design.opposed_torque)


def strength_of(design: Design, member: int) -> Strength:
    keys = design.material_keys[member]
    scaled: dict[str, Any] = {k: scale * keys[k] for k, scale in TO_STRENGTH.items() if k in keys}
    return Strength(
        kind_name=keys["kind"],
        contact_limit=float(keys.get("contact_limit", "nan")),  # a coupling needs none
        bending_limit=float(keys["bending_limit"]),
        yield_strength=keys.get("yield_strength"),
        hardness=keys.get("hardness"),
        reversed_bending=getattr(design.study.capacity, MEMBERS[member]).reversed_bending,
        **scaled,
    )


def assumptions(design: Design, service: Service) -> Iterator[str]:
    study, table, drive = design.study, design.study.capacity, service.drive
    assert table is not None
    if "application_factor" not in drive.given:
        yield "rating.application_factor = 1: no shocks beyond the given load."
    if study.load and study.load.spectrum and (study.load.torque or study.load.power):
        yield "Safety comes from load.spectrum alone, and not from the load beside it."
    usual = {
        "no pits are accepted": not drive.limited_pitting,
        "a flank is loaded once a turn": drive.contacts_per_turn == (1, 1),
        "teeth bend one way": not (
            study.both_flanks or any(each.reversed_bending for each in drive.strengths)
        ),
    }
    if words := ", ".join(words for words, holds in usual.items() if holds):
        yield f"{words.capitalize()}."
    if study.both_flanks:
        yield "Each fillet takes the other flank's heaviest load by Y_M of ISO 6336-3, Annex B."
        if study.load and not study.load.reverses:
            yield "Each flank works for the whole life. Negative steps of a spectrum share it."
    if study.mounting and any(study.mounting.origin):
        yield "The standard's own factors leave out [mounting]. The cases take it in."
    yield from _of_materials(design, drive)
    has_steel = any(each.kind_name != OTHER for each in drive.strengths)
    if table.long_life_factor is None and has_steel:
        yield f"capacity.long_life_factor = {drive.long_life_factor}: normal quality."
    if study.lubricant is None and has_steel:
        yield "With no [lubricant], Z_L = 1, as for an oil of about ISO VG 170."
    if table.accuracy_class is None:
        edition = f"ISO 1328-1:{drive.class_edition}"
        yield f"capacity.accuracy_class = {drive.accuracy_class}, of {edition}."
    if "dynamic_factor" not in drive.given:
        if solid := [g.name for g in drive.gears if g.rim_thickness is None and not g.internal]:
            yield f"For K_V, a solid disc: {' and '.join(solid)}."
        if drive.gears[1].internal:
            yield "For K_V, the ring is held by its housing."
        for gear, meshes in zip(drive.gears, drive.contacts_per_turn, strict=True):
            if meshes > 1 and not gear.internal:
                yield f"For K_V, the {gear.name} is a sun between {meshes} like planets."
    if drive.out_of_scope and drive.nearness.flank < 1:
        rest = "lean toward" if drive.nearness.flank else "are"
        yield f"K_V and Z_R {rest} those of the spur pair of the normal sections at mid-face."
    small, large = MEMBERS[drive.smaller], MEMBERS[1 - drive.smaller]
    shaft, left_open = drive.shafts[drive.smaller], table.shaft_misalignment is None
    if left_open and shaft is None:
        yield f"With no [{small}.shaft], the {small} stands midway between its bearings."
    if shaft and not left_open:
        yield f"The cases solve {small}.shaft, and so leave out capacity.shaft_misalignment."
    if drive.out_of_scope:
        return
    if left_open and "contact_face_load_factor" not in drive.given:
        if drive.shafts[1 - drive.smaller]:
            yield f"The standard's K_Hβ leaves out {large}.shaft. The cases take it in."
        if shaft and needs_beam(shaft):
            yield f"The {small} is too far off mid-span for ISO's f_sh, which the beam gives here."
    run = service.runs[0]
    factor = drive.flank_correction_factor(run.relief_credit)
    if table.flank_correction is None and factor:
        suits = f"{run.relief.least:.0f} to {run.relief.most:.0f} um of relief at both tips"
        yield f"With no capacity.flank_correction, f_ZCa = {factor:.3g}: {suits} earns 1.07."


def _of_materials(design: Design, drive: Drive) -> Iterator[str]:
    members = dict(zip(MEMBERS, design.material_keys, strict=True))
    named = dict.fromkeys(keys["name"] for keys in members.values() if "source" in keys)
    for name in named:
        steel = STEELS[name]
        limits = f"σ_Hlim {steel.contact_limit:g} and σ_Flim {steel.bending_limit:g} MPa"
        kind = steel.kind.replace("_", "-")
        yield f"{name} is {kind}, with {limits} unless given. Source: {steel.source}."
    if named:
        yield "The built-in limits come from unrelated reports, so they do not compare steels."
    left: dict[str, list[str]] = {}
    for key, words in MATERIAL_DEFAULTS.items():
        if lacking := [member for member, keys in members.items() if key not in keys]:
            owner = "material" if lacking[1:] else f"{lacking[0]}.material"
            left.setdefault(owner, []).append(f"{key} = {words}")
    yield from (f"{owner}: {', '.join(defaults)}." for owner, defaults in left.items())
    for member, own, mate in zip(MEMBERS, drive.strengths, drive.strengths[::-1], strict=True):
        if own.kind_name == OTHER:
            yield (
                f"The {member}'s limits are your allowable stresses, with no factor for life, "
                "temperature, size, roughness or notch. Its load factors are ISO 6336's."
            )
        if own.yield_strength is None and own.kind.slip_layer[1:]:
            yield f"With no yield_strength, the {member} has its kind's worst Y_δrelT."
        if own.hardness is None and work_hardens(own, mate):
            yield f"With no hardness, the {member} has Z_W = 1."
