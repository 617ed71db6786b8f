"""A coupling under load, in each case."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError, Notice
from hobbing.sides import MEMBERS
from meshing.compliance.outline import least_root_radius
from meshing.coupling.loaded import ElasticCoupling
from meshing.coupling.pattern import pressure_map
from meshing.coupling.ranges import tilting
from meshing.coupling.revolution import Revolution, solve_revolution, worst_load_factor
from meshing.coupling.rigid import RigidCoupling
from meshing.coupling.windows import MARGIN
from meshing.loaded.position import LoadError
from reports.records.coupling import LoadedCoupling
from reports.records.loaded import Loaded
from reports.records.summary import Summary
from tca.design.design import Design, mounting_of
from tca.design.tilted import coupling_of, rigid_at
from tca.progress import Progress
from tca.stages.contact.values import ARCSECONDS, DEGREES
from tca.stages.coupling.contact import angle_of_interest
from tca.stages.coupling.fit import NAMES
from tca.stages.loaded.notices import FEWEST_SLICES, LONG_SLICE, SHARP_ROOT
from tca.stages.loaded.stage import torque_of
from tca.stages.part import Arrays, Part, joined, remembered

UNSOLVED = ConvergenceError, GeometryError, LoadError
CURVE_SHARES = (0, 0.15, 0.35, 0.65, 1)  # of the jam angle, at which the load factor is drawn
WEAR = Notice(
    "wear_not_rated",
    "Fretting and wear are not rated. They usually end a coupling's life before its teeth break.",
)
Figures = tuple[Loaded, LoadedCoupling]

_elastic_once = lru_cache(maxsize=16)(ElasticCoupling)


def elastic_coupling(design: Design) -> ElasticCoupling:
    refinement = design.study.loaded.refinement
    return _elastic_once(coupling_of(design), design.materials, design.side, refinement)


def can_be_loaded(rigid: RigidCoupling) -> bool:
    return not (rigid.jammed or rigid.parted)


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    cases, parts = list(summary.cases), dict[str, Part[Any]]()
    progress("Finite element models", 0, 1)
    try:
        _ = elastic_coupling(design).bodies
    except (ConvergenceError, GeometryError) as error:
        return Part(summary, notices=[Notice("loaded_not_solved", str(error))])
    finally:
        progress("Finite element models", 1, 1)
    for index, case in enumerate(summary.cases):
        progress("Loaded contact", index, len(cases))
        if not can_be_loaded(rigid := rigid_at(design, mounting_of(case))):
            continue
        try:
            part = under_load(design, rigid, pictured=True)
        except UNSOLVED as error:
            parts[f"cases/{index}"] = Part(None, notices=[_not_solved(error, case.name)])
            continue
        (loaded, teeth), named = part.record, [replace(n, case=case.name) for n in part.notices]
        assert case.coupling is not None
        cases[index] = replace(case, loaded=loaded, coupling=replace(case.coupling, **vars(teeth)))
        parts[f"cases/{index}"] = replace(part, notices=named)
    progress("Loaded contact", len(cases), len(cases))
    if any(case.loaded for case in cases):
        angle, torque = angle_of_interest(design), torque_of(design)
        parts["coupling/loaded"] = _load_factors(elastic_coupling(design), torque, angle)
    return joined(replace(summary, cases=tuple(cases)), parts, [*_sharp_roots(design), WEAR])


def _not_solved(error: Exception, case: str) -> Notice:
    advice = "" if isinstance(error, LoadError) else " Change loaded.refinement slightly."
    return Notice("loaded_not_solved", f"{error}.{advice}", case=case)


def under_load(
    design: Design, rigid: RigidCoupling, torque: float | None = None, pictured: bool = False
) -> Part[Figures]:
    """At the study's torque, unless another is given in N mm."""
    friction = design.study.lubricant.friction if design.study.lubricant else None
    running = torque or torque_of(design), design.speed, friction
    return _under_load(elastic_coupling(design), rigid, *running, pictured)


@remembered
def _under_load(
    elastic: ElasticCoupling,
    rigid: RigidCoupling,
    torque: float,
    speed: float | None,
    friction: float | None,
    pictured: bool,
) -> Part[Figures]:
    revolution = solve_revolution(elastic, rigid, torque)
    loaded, notices = _stresses(revolution, torque), []
    if loaded.peak_on_edge:
        away = f"Away from edges the peak is {revolution.peak_off_edge:.4g} MPa."
        text = (
            f"the peak pressure of {loaded.max_pressure_mpa:.4g} MPa lies at a tip or a face end, "
            "where it depends on how the edge is rounded. "
            + ("All of the load is on edges." if math.isnan(revolution.peak_off_edge) else away)
        )
        notices.append(Notice("peak_on_edge", text))
    notices += _coarse_meshes(revolution)
    arrays = _arrays(revolution) if pictured else {}
    return Part((loaded, _teeth(revolution, speed, friction)), arrays, notices)


def _coarse_meshes(revolution: Revolution) -> Iterator[Notice]:
    at = max(revolution.positions, key=lambda each: each.tooth_forces.max())
    length = np.ptp(at.windows.along[at.tooth_forces.argmax()]) / MARGIN
    for name, body in zip(NAMES, revolution.elastic.bodies, strict=True):
        step = body.model.grid.z[1] - body.model.grid.z[0]
        if step > LONG_SLICE * revolution.elastic.coupling.module and length < FEWEST_SLICES * step:
            yield Notice(
                "coarse_mesh",
                f"the {name}'s elements are {step:.3g} mm long and the contact only about "
                f"{length:.2g} mm, so its root stress comes out too low. Raise loaded.refinement, "
                "or model a narrower face.",
            )


def _stresses(revolution: Revolution, torque: float) -> Loaded:
    """So few positions do not show the transmission error, which is next to none."""
    elastic, (factor, gathered) = revolution.elastic, revolution.along_face
    wind_up, (hub, sleeve) = (
        revolution.mean(lambda at: at.wind_up),
        revolution.root_stresses.tolist(),
    )
    return Loaded(
        max_pressure_mpa=float(revolution.pressure.max()),
        max_pressure_off_edge_mpa=revolution.peak_off_edge,
        peak_on_edge=revolution.peak_on_edge,
        transmission_error_arcsec=math.nan,
        mean_wind_up_arcsec=wind_up * ARCSECONDS,
        mean_mesh_stiffness_n_per_um=torque / (wind_up * elastic.base_radius**2) / 1e3,
        contact_ratio=revolution.teeth_in_contact,
        face_load_factor=factor,
        load_on_face_end=gathered,
        pinion_root_stress_mpa=hub[0],
        gear_root_stress_mpa=sleeve[0],
        pinion_root_von_mises_mpa=hub[1],
        gear_root_von_mises_mpa=sleeve[1],
        pinion_rim_diameter_mm=2 * elastic.coupling.pinion.rim_radius,
        gear_rim_diameter_mm=2 * elastic.coupling.gear.rim_radius,
    )


def _teeth(revolution: Revolution, speed: float | None, friction: float | None) -> LoadedCoupling:
    """Friction takes its work from the forces that were found without it. The two shafts' turning
    differs by 2 sin(angle / 2) a radian, and the friction moment does that work through it."""
    angle, spin = revolution.positions[0].tilt.angle, (speed or math.nan) * math.pi / 30
    work = (friction or math.nan) * revolution.sliding_work / 1e3
    return LoadedCoupling(
        teeth_in_contact=revolution.teeth_in_contact,
        peak_tooth_force_n=float(revolution.tooth_forces.max()),
        load_factor=revolution.load_factor,
        tilting_moment_nm=revolution.tilting_moment / 1e3,
        torsional_stiffness_nm_per_rad=revolution.mean(lambda at: at.stiffness) / 1e3,
        sliding_speed_m_per_s=spin * revolution.fastest_sliding / 1e3,
        friction_moment_nm=work / (2 * math.sin(angle / 2)) if angle else work,
        friction_loss_w=work * spin,
    )


def _arrays(revolution: Revolution) -> Arrays:
    arrays: Arrays = {
        "coupling/tooth_place_deg": revolution.each(lambda at: at.places) * DEGREES % 360,
        "coupling/tooth_force_n": revolution.tooth_forces,
    }
    for member, name in enumerate(MEMBERS):
        pattern = pressure_map(revolution, member)
        arrays |= {
            f"loaded/{name}/map_z_mm": pattern.z,
            f"loaded/{name}/map_radius_mm": pattern.radius,
            f"loaded/{name}/pressure_map_mpa": pattern.pressure.astype(np.float32),
        }
    return arrays


@remembered
def _load_factors(elastic: ElasticCoupling, torque: float, largest: float) -> Part[None]:
    ray, angles = tilting(elastic.coupling, elastic.side), largest * np.array(CURVE_SHARES)
    factors = np.full(len(angles), np.nan)
    for index, rigid in enumerate(map(ray.at, angles.tolist())):
        if can_be_loaded(rigid):
            with contextlib.suppress(*UNSOLVED):
                factors[index] = worst_load_factor(elastic, rigid, torque)
    return Part(None, {"misalignment_deg": angles * DEGREES, "load_factor": factors})


def _sharp_roots(design: Design) -> Iterator[Notice]:
    for name, tooth in zip(NAMES, design.teeth, strict=True):
        if (radius := least_root_radius(tooth.as_cut)) < SHARP_ROOT * tooth.gear.module:
            yield Notice(
                "sharp_root",
                f"the {name}'s root has a radius of only {radius:.2g} mm, so its loaded root "
                "stress depends on the mesh and comes out too low. Round the tool's tip.",
            )
