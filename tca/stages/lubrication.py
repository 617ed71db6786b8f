"""Oil film, flash temperature and efficiency in each loaded case, with no load factors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError, Notice
from hobbing.numerics.points import Array
from hobbing.sides import MEMBERS
from meshing.capacity.fatigue import Step
from meshing.capacity.materials import OTHER
from meshing.loaded.cycle import Cycle
from meshing.loaded.position import LoadError
from meshing.lubrication import formulas
from meshing.lubrication.loss import loss_factor
from meshing.lubrication.mesh import Lubricated, lubricate
from meshing.pair import Mounting
from meshing.rating.scope import why_out_of_scope
from reports.records.lubrication import Lubrication
from tca.design.design import Design, cut_once
from tca.design.lubricant import lubricant_of, oil_assumptions, roughness_of
from tca.stages.loaded.stage import cycle_at, torque_of
from tca.stages.part import Part
from tca.stages.rating.stage import mesh_of

MOST_STEPS = 3  # of a spectrum, that are solved in search of its thinnest film


def in_oil(design: Design, mounting: Mounting) -> Part[Lubrication | None]:
    """With no record if the teeth lose contact."""
    torque, speed, lubricant = torque_of(design), design.speed, lubricant_of(design)
    assert speed is not None
    if (cycle := cycle_at(design, mounting, torque)) is None:
        return Part(None)
    found = _lubricated(design, cycle, torque, speed)
    film, specific = 1e3 * found.film, found.specific_film
    flash = found.flash if _has_flash(design) else np.full_like(film, np.nan)
    thinnest = int(np.nan_to_num(film, nan=np.inf).argmin())
    formula = "Hamrock-Dowson, point" if found.at_point[thinnest] else "Dowson-Higginson, line"
    record = Lubrication(
        min_film_um=_known(film[thinnest]),
        min_specific_film=_known(specific[thinnest]),
        film_formula=None if math.isnan(film[thinnest]) else formula,
        max_flash_temperature_k=_known(np.fmax.reduce(flash)),
        efficiency=found.efficiency,
        power_loss_w=found.mean_loss / 1e3,
        rigid_power_loss_w=_rigid_loss(design, found),
        friction=found.friction,
        edge_load_share=cycle.edge_load_share,
        viscosity_mpa_s=lubricant.viscosity if lubricant else None,
        assumptions=tuple(oil_assumptions(design, lubricant)) if lubricant else (),
    )
    by_strip = {"film_um": film, "specific_film": specific, "flash_temperature_k": flash}
    arrays = strip_arrays(cycle, by_strip) | {
        "pinion_angle_deg": np.degrees(cycle.curve(lambda contact: contact.angle)),
        "efficiency": 1 - found.loss / found.power,
    }
    if lubricant is None:
        return Part(record, arrays)
    doubts = list(_beyond_range(design, cycle, found))
    if design.study.load and design.study.load.spectrum:
        record = _over_the_spectrum(design, mounting, record, doubts)
    notices = [Notice("lubrication_out_of_range", doubt, key=key) for key, doubt in doubts]
    return Part(record, arrays, [*notices, *_thin_film(record)])


def strip_arrays(cycle: Cycle, values: dict[str, Array]) -> dict[str, Array]:
    """Values of each strip as they are stored, with its place on both flanks."""
    for index, member in enumerate(MEMBERS):
        values = values | {f"{member}_{n}_mm": cycle.strips[n][:, index] for n in ("z", "radius")}
    return {name: each.astype(np.float32) for name, each in values.items()}


def _lubricated(design: Design, cycle: Cycle, torque: float, speed: float) -> Lubricated:
    table = design.study.lubricant
    assert table is not None
    return lubricate(
        cycle, torque, speed, lubricant_of(design), roughness_of(design), table.friction
    )


def _rigid_loss(design: Design, found: Lubricated) -> float | None:
    mesh = mesh_of(design)
    if why_out_of_scope(mesh, design.nominal_mounting[1], cut_once):
        return None
    if not 1 <= mesh.path(design.side).contact_ratio <= 2:
        return None
    return found.power / 1e3 * found.friction * loss_factor(mesh, design.side)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _over_the_spectrum(
    design: Design, mounting: Mounting, record: Lubrication, doubts: list[tuple[str | None, str]]
) -> Lubrication:
    films = []
    for step in _likely_thinnest(design.spectrum):
        try:
            cycle = cycle_at(design, mounting, step.torque)
        except (ConvergenceError, GeometryError, LoadError) as error:
            why = f"the step of {step.torque / 1e3:.4g} N m has no film: {error}"
            doubts.append(("load.spectrum", f"{why.rstrip('.')}."))
            continue
        found = cycle and _lubricated(design, cycle, step.torque, step.speed)
        if found and (least := _known(np.fmin.reduce(found.specific_film))):
            films.append((least, step))
    if not films:
        return record
    least, step = min(films)
    return replace(
        record,
        spectrum_specific_film=least,
        spectrum_torque_nm=step.torque / 1e3,
        spectrum_speed_rpm=step.speed,
    )


def _likely_thinnest(steps: Sequence[Step]) -> list[Step]:
    """Of the steps that turn and are slower than all heavier ones, by the line film's powers."""
    slower: list[Step] = []
    for step in sorted(steps, key=lambda step: (-step.torque, step.speed)):
        if 0 < step.speed < (slower[-1].speed if slower else math.inf):
            slower.append(step)
    return sorted(slower, key=lambda step: step.speed**0.7 / step.torque**0.13)[:MOST_STEPS]


def _thin_film(record: Lubrication) -> Iterator[Notice]:
    own, worst = (
        each or math.inf for each in (record.min_specific_film, record.spectrum_specific_film)
    )
    if min(own, worst) >= formulas.THIN_FILM:
        return
    where = ""
    if worst < own:
        where = f" at {record.spectrum_torque_nm:.4g} N m and {record.spectrum_speed_rpm:.5g} rpm"
    yield Notice(
        "thin_film",
        f"the specific film is only {min(own, worst):.2g}{where}. Under {formulas.THIN_FILM} the "
        "flanks run on their roughness, and may wear, micropit or scuff. Use a thicker or cooler "
        "oil, or smoother flanks.",
        key="lubricant.viscosity_40",
    )


def _is_steel(design: Design) -> bool:
    low, high = formulas.STEEL_MODULI
    kinds = [keys.get("kind") for keys in design.material_keys]
    return OTHER not in kinds and all(low < m.youngs_modulus < high for m in design.materials)


def _has_flash(design: Design) -> bool:
    """Blok's formula is built in for steel. A plastic gets some twenty times as hot."""
    kinds = [keys.get("kind") for keys in design.material_keys]
    return _is_steel(design) or (OTHER not in kinds and lubricant_of(design) is not None)


def _beyond_range(
    design: Design, cycle: Cycle, found: Lubricated
) -> Iterator[tuple[str | None, str]]:
    """Each doubt, after the key that bears on it."""
    calculated = design.study.lubricant and design.study.lubricant.friction is None
    if np.isnan(found.film).all():
        yield None, "all of the load is on edges, where there is no formula for film or flash."
    if (peak := cycle.strips["pressure"].max()) < formulas.LEAST_PRESSURE:
        yield (
            "load.torque",
            f"at only {peak:.3g} MPa the film is thicker than the elastic formulas give.",
        )
    if (fastest := found.rolling_speed.max()) > formulas.FASTEST:
        yield (
            "load.speed",
            (
                f"the flanks roll at {fastest / 1e3:.3g} m/s, where heat thins the film below what "
                "the isothermal formulas give. Take it as an upper bound."
            ),
        )
    if calculated and found.friction == formulas.MOST_FRICTION:
        yield (
            "lubricant.friction",
            f"the friction formula is held at {found.friction}. Give lubricant.friction.",
        )
    if _is_steel(design):
        return
    if _has_flash(design):
        yield (
            "material.youngs_modulus",
            "friction and flash temperature are those of steel gears, which these are not.",
        )
    elif calculated:
        yield "lubricant.friction", "the friction is that of steel gears. Give lubricant.friction."
