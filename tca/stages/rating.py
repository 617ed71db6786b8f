"""Root and contact stress by formulas, beside plane finite elements."""

import math
from typing import Any

from hobbing.errors import Notice
from hobbing.sides import SIDES
from meshing.rating.contact import contact_stress
from meshing.rating.formulas import FORMULAS
from meshing.rating.method import Loading, OutOfRange, RootStress
from meshing.rating.nominal import GEAR, PINION, NoActionError, NominalMesh
from tca.design import MEMBERS, Design
from tca.progress import Progress
from tca.stages.part import Part

Summary = dict[str, Any]

METHODS = (*FORMULAS, "fe")
NOTE = (
    "These are stresses in a perfectly mounted pair, not safety factors: "
    "compare them with the strength of your material."
)
CROSSED = "The methods hold for parallel axes only."
SPHERICAL = "The methods hold for line contact, not for spherical teeth. See the loaded contact."
WITHOUT_FE = "Finite elements were not asked for."


def stage(design: Design, progress: Progress) -> Part:
    from tca.stages.rating_fe import Comparison

    summary = summarise(design)
    if out_of_scope(design):
        return Part({"rating": summary})
    arrays: dict[str, Any] = {}
    notices = _sharing_notices(design, summary["contact_ratio"])
    for member, name in enumerate(MEMBERS):
        progress("Root stress", member, len(MEMBERS))
        comparison = Comparison(design, loading_of(design, member))
        comparison.complete(summary[name])
        arrays |= {f"rating/{name}/{key}": value for key, value in comparison.arrays().items()}
        notices += comparison.notices()
    progress("Root stress", len(MEMBERS), len(MEMBERS))
    return Part({"rating": summary}, arrays, notices)


def summarise(design: Design, fe: bool = False) -> Summary:
    """The summary's `rating` for a design with a load. No tooth is cut unless `fe`."""
    reason, mesh = out_of_scope(design), mesh_of(design)
    factor = design.study.rating.load_factor
    summary: Summary = {"note": NOTE, "flank": design.side, "load_factor": factor}
    meshes = reason in (None, SPHERICAL)
    summary["contact_ratio"] = mesh.path(design.side).contact_ratio if meshes else None
    summary["geometry"] = _geometry(mesh) if meshes else None
    if reason:
        summary |= {"contact_stress_mpa": None, "contact": {"reason": reason}}
        return summary | {name: {each: refused(reason) for each in METHODS} for name in MEMBERS}

    duties = [loading_of(design, member, mesh) for member in (PINION, GEAR)]
    try:
        factors = contact_stress(duties[PINION], design.materials)._asdict()
        summary["contact_stress_mpa"] = factors.pop("stress")
        summary["contact"] = {"reason": None, **factors}
    except OutOfRange as error:
        summary |= {"contact_stress_mpa": None, "contact": {"reason": str(error)}}
    for name, loading in zip(MEMBERS, duties, strict=True):
        summary[name] = {method: _rated(method, loading, factor) for method in FORMULAS}
        summary[name]["fe"] = refused(WITHOUT_FE)
        if fe:
            from tca.stages.rating_fe import Comparison

            summary[name]["fe"] = Comparison(design, loading).entry()
    return summary


def mesh_of(design: Design) -> NominalMesh:
    return NominalMesh(*design.gears, design.nominal_mounting[0])


def loading_of(design: Design, member: int, mesh: NominalMesh | None = None) -> Loading:
    assert design.torque is not None
    return Loading(mesh or mesh_of(design), member, design.side, design.torque)


def out_of_scope(design: Design) -> str | None:
    """Why no method holds for this pair, if none does."""
    pinion, gear = design.gears
    natural = pinion.helix_angle + gear.outward * gear.helix_angle
    if max(abs(natural), abs(design.nominal_mounting[1])) > 1e-9:
        return CROSSED
    try:
        for side in SIDES:
            mesh_of(design).working_pressure_angle(side)
    except NoActionError:
        return "At this centre distance the base circles leave no line of action."
    return None if pinion.feed.straight and gear.feed.straight else SPHERICAL


def refused(reason: str) -> Summary:
    return {"stress_mpa": None, "reason": reason}


def _rated(method: str, loading: Loading, load_factor: float) -> Summary:
    try:
        return _entry(FORMULAS[method](loading), load_factor)
    except OutOfRange as error:
        return refused(str(error))


def _entry(rated: RootStress, load_factor: float) -> Summary:
    section = rated.section
    return {
        "stress_mpa": rated.stress * load_factor,
        "reason": None,
        "nominal_stress_mpa": rated.stress,
        "ratio_to_fe": None,
        "force": rated.force_kind,
        "force_n": rated.force,
        "load_point": rated.load_point,
        "section_thickness_mm": section.thickness,
        "moment_arm_mm": section.moment_arm,
        "fillet_radius_mm": section.fillet_radius,
        "load_angle_deg": math.degrees(section.load_angle),
        **rated.factors,
    }


def _geometry(mesh: NominalMesh) -> Summary:
    geometry: Summary = {"overlap_ratio": mesh.overlap_ratio}
    for side in SIDES:
        path = mesh.path(side)
        geometry[side] = {
            "working_pressure_angle_deg": math.degrees(path.working_pressure_angle),
            "contact_ratio": path.contact_ratio,
            "backlash_mm": mesh.backlash(side),
        }
        single = 0 < path.contact_ratio < 2
        for name, tooth, span in zip(MEMBERS, mesh.members, path.spans, strict=True):
            radius = tooth.flanks[side].radius
            geometry[side][name] = {
                "start_radius_mm": radius(span.start),
                "lowest_single_radius_mm": radius(span.lowest_single) if single else None,
                "highest_single_radius_mm": radius(span.highest_single) if single else None,
            }
    for member, name in enumerate(MEMBERS):
        land = max(mesh.members[member].top_land, 0.0)
        geometry[name] = {"top_land_mm": land, "root_clearance_mm": mesh.clearance(member)}
    return geometry


def _sharing_notices(design: Design, contact_ratio: float) -> list[Notice]:
    if design.gears[PINION].helix_angle != 0 or 1 <= contact_ratio < 2:
        return []
    if contact_ratio < 1:
        effect = "the pair cannot turn smoothly. Root stress is rated where contact ends."
    else:
        effect = (
            "no tooth carries alone. Root stress is rated with the whole load one base pitch "
            "from the start of contact, which overstates it."
        )
    return [Notice("rating_load_point", f"The contact ratio is {contact_ratio:.3f}, so {effect}")]
