"""Root and contact stress by formulas, beside plane finite elements."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hobbing.errors import Notice
from hobbing.sides import MEMBERS, SIDES, Side
from meshing.material import MOST_POISSON_RATIO
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.contact import contact_stress, single_pair_factors
from meshing.rating.formulas import FORMULAS
from meshing.rating.method import Loading, OutOfRange
from meshing.rating.scope import SPHERICAL, why_out_of_scope
from reports.records.rating import (
    ActiveProfile,
    ContactFactors,
    FlankAction,
    MeshGeometry,
    MethodStress,
    Rating,
    TipAndRoot,
)
from reports.records.summary import Summary
from tca.design.design import Design, cut_once
from tca.progress import Progress
from tca.stages.part import Part, joined

METHODS = (*FORMULAS, "fe")
EDITIONS = {"iso_b": "ISO 6336-3:2006"}
NOTE = "These are stresses in a perfectly mounted pair, not safety factors: [capacity] gives those."
WITHOUT_FE = "Finite elements were not asked for."


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    from tca.stages.rating.fe import comparison_of

    rating, parts = rating_of(design), {}
    notices = [*material_notices(design), *_without_capacity(design)]
    if out_of_scope(design):
        return Part(replace(summary, rating=rating), notices=notices)
    for member, name in enumerate(MEMBERS):
        progress("Root stress", member, len(MEMBERS))
        comparison = comparison_of(design, loading_of(design, member))
        parts[f"rating/{name}"] = comparison.beside(getattr(rating, name))
    progress("Root stress", len(MEMBERS), len(MEMBERS))
    pinion, gear = (part.record for part in parts.values())
    summary = replace(summary, rating=replace(rating, pinion=pinion, gear=gear))
    return joined(summary, parts, [*_sharing_notices(design), *notices])


def _without_capacity(design: Design) -> Iterator[Notice]:
    load, oil = design.study.load, design.study.lubricant
    if design.study.capacity:
        return
    remedy = "only with [capacity]. Add it, with life."
    if load and load.spectrum:
        message = f"load.spectrum gives safety factors and life {remedy}"
        yield Notice("spectrum_unused", message, key="load.spectrum")
    for name in ("scuffing_stage", "micropitting_stage"):
        if getattr(oil, name, None):
            key = f"lubricant.{name}"
            yield Notice("load_stage_unused", f"{key} gives a safety factor {remedy}", key=key)


def material_notices(design: Design) -> list[Notice]:
    if design.materials == design.given_materials:
        return []
    message = (
        f"Finite elements and loaded contact use a Poisson's ratio of {MOST_POISSON_RATIO}, the "
        "most that they can take. The formulas use the one given."
    )
    own = (
        m
        for m in MEMBERS
        if (getattr(design.study, m).material.poisson_ratio or 0) > MOST_POISSON_RATIO
    )
    member = next(own, None)
    key = f"{member}.material.poisson_ratio" if member else "material.poisson_ratio"
    return [Notice("poisson_ratio_lowered", message, member=member, key=key)]


def rating_of(design: Design, fe: bool = False) -> Rating:
    """For a design with a load."""
    mesh = mesh_of(design)
    reason = out_of_scope(design, mesh)
    factor, meshes = design.study.rating.load_factor, reason in (None, SPHERICAL)

    def root(member: int) -> dict[str, MethodStress]:
        if reason:
            return dict.fromkeys(METHODS, MethodStress(reason=reason))
        loading, by_fe = loading_of(design, member, mesh), MethodStress(reason=WITHOUT_FE)
        if fe:
            from tca.stages.rating.fe import comparison_of

            by_fe = comparison_of(design, loading).entry()
        return {method: _rated(method, loading, factor) for method in FORMULAS} | {"fe": by_fe}

    try:
        if reason:
            raise OutOfRange(reason)
        factors = contact_stress(loading_of(design, PINION, mesh), design.given_materials)._asdict()
        stress, contact = factors.pop("stress"), ContactFactors(**factors)
    except OutOfRange as error:
        stress, contact = None, ContactFactors(reason=str(error))
    single: list[float | None] = [None, None]
    with contextlib.suppress(OutOfRange):
        if stress:
            z_b, z_d = single_pair_factors(loading_of(design, PINION, mesh))
            contact = replace(contact, pinion_single_pair_factor=z_b, gear_single_pair_factor=z_d)
            single = [z * stress * design.study.rating.contact_load_factor**0.5 for z in (z_b, z_d)]
    return Rating(
        note=NOTE,
        flank=design.side,
        load_factor=factor,
        contact_ratio=mesh.path(design.side).contact_ratio if meshes else None,
        geometry=_geometry(mesh) if meshes else None,
        contact_stress_mpa=stress,
        contact=contact,
        pinion_contact_stress_mpa=single[PINION],
        gear_contact_stress_mpa=single[GEAR],
        pinion=root(PINION),
        gear=root(GEAR),
    )


def mesh_of(design: Design) -> NominalMesh:
    return NominalMesh(*design.gears, design.nominal_mounting[0])


def loading_of(design: Design, member: int, mesh: NominalMesh | None = None) -> Loading:
    assert design.torque is not None
    return Loading(mesh or mesh_of(design), member, design.side, design.torque)


def out_of_scope(design: Design, mesh: NominalMesh | None = None) -> str | None:
    """Why no method holds for this pair, if none does."""
    return why_out_of_scope(mesh or mesh_of(design), design.nominal_mounting[1], cut_once)


def _rated(method: str, loading: Loading, load_factor: float) -> MethodStress:
    try:
        rated = FORMULAS[method](loading)
    except OutOfRange as error:
        return MethodStress(reason=str(error))
    factors: dict[str, Any] = rated.factors
    return MethodStress(
        stress_mpa=rated.stress * load_factor,
        nominal_stress_mpa=rated.stress,
        edition=EDITIONS.get(method),
        force=rated.force_kind,
        force_n=rated.force,
        load_point=rated.load_point,
        section_thickness_mm=rated.section.thickness,
        moment_arm_mm=rated.section.moment_arm,
        fillet_radius_mm=rated.section.fillet_radius,
        load_angle_deg=math.degrees(rated.section.load_angle),
        **factors,
    )


def _geometry(mesh: NominalMesh) -> MeshGeometry:
    drive, coast = (_action(mesh, side) for side in SIDES)
    pinion, gear = (
        TipAndRoot(top_land_mm=max(tooth.top_land, 0.0), root_clearance_mm=mesh.clearance(member))
        for member, tooth in enumerate(mesh.members)
    )
    return MeshGeometry(
        overlap_ratio=mesh.overlap_ratio, drive=drive, coast=coast, pinion=pinion, gear=gear
    )


def _action(mesh: NominalMesh, side: Side) -> FlankAction:
    path = mesh.path(side)
    single = 0 < path.contact_ratio < 2

    def profile(member: int) -> ActiveProfile:
        radius, span = mesh.members[member].flanks[side].radius, path.spans[member]
        return ActiveProfile(
            start_radius_mm=radius(span.start),
            lowest_single_radius_mm=radius(span.lowest_single) if single else None,
            highest_single_radius_mm=radius(span.highest_single) if single else None,
        )

    return FlankAction(
        working_pressure_angle_deg=math.degrees(path.working_pressure_angle),
        contact_ratio=path.contact_ratio,
        backlash_mm=mesh.backlash(side),
        pinion=profile(PINION),
        gear=profile(GEAR),
    )


def _sharing_notices(design: Design) -> list[Notice]:
    contact_ratio = mesh_of(design).path(design.side).contact_ratio
    if design.gears[PINION].helix_angle != 0 or 1 <= contact_ratio < 2:
        return []
    if contact_ratio < 1:
        effect = "the pair cannot turn smoothly. Root stress is rated where contact ends."
    else:
        effect = (
            "no tooth carries alone. Root stress is rated with the whole load one base pitch "
            "from the start of contact, which overstates it."
        )
    text = f"The transverse contact ratio is {contact_ratio:.3f}, so {effect}"
    return [Notice("rating_load_point", text)]
