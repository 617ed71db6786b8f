"""Oil film, flash temperature and efficiency in each loaded case, at the nominal load."""

import math
from collections.abc import Iterator

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import MEMBERS
from meshing.capacity.materials import Strength
from meshing.loaded.cycle import Cycle
from meshing.lubrication.formulas import FASTEST, LEAST_PRESSURE, MOST_FRICTION, STEEL_MODULI
from meshing.lubrication.mesh import Lubricated, lubricate
from meshing.lubrication.oil import Oil, mineral_viscosity_100, oil_at
from meshing.pair import Mounting
from reports.records.lubrication import Lubrication
from tca.design.design import Design
from tca.stages.capacity.inputs import MATERIAL_DEFAULTS
from tca.stages.loaded.stage import cycle_at, torque_of
from tca.stages.part import Part

TEMPERATURE, DENSITY = 70.0, 0.89


def in_oil(design: Design, mounting: Mounting) -> Part[Lubrication | None]:
    """With no record if the teeth lose contact."""
    table, torque, speed = design.study.lubricant, torque_of(design), design.speed
    assert table is not None and speed is not None
    if (cycle := cycle_at(design, mounting, torque)) is None:
        return Part(None)
    oil, assumed = _oil(design)
    given = [keys.get("flank_roughness") for keys in design.material_keys]
    if None in given:
        assumed.append(f"material.flank_roughness = {MATERIAL_DEFAULTS['flank_roughness']}.")
    roughness = [1e3 * each if each else Strength.flank_roughness for each in given]
    found = lubricate(cycle, torque, speed, oil, roughness, table.friction)
    film, specific, strips = 1e3 * found.film, found.specific_film, cycle.strips
    thinnest = int(np.nan_to_num(film, nan=np.inf).argmin())
    formula = "Hamrock-Dowson, point" if found.at_point[thinnest] else "Dowson-Higginson, line"
    record = Lubrication(
        min_film_um=float(film[thinnest]),
        min_specific_film=float(specific[thinnest]),
        film_formula=None if math.isnan(film[thinnest]) else formula,
        max_flash_temperature_k=float(np.fmax.reduce(found.flash)),
        efficiency=found.efficiency,
        power_loss_w=found.mean_loss / 1e3,
        friction=found.friction,
        edge_load_share=cycle.edge_load_share,
        viscosity_mpa_s=1e9 * oil.viscosity,
        assumptions=tuple(assumed),
    )
    by_strip = {"film_um": film, "specific_film": specific, "flash_temperature_k": found.flash}
    for index, member in enumerate(MEMBERS):
        by_strip |= {f"{member}_{name}_mm": strips[name][:, index] for name in ("z", "radius")}
    arrays = {name: values.astype(np.float32) for name, values in by_strip.items()} | {
        "pinion_angle_deg": np.degrees(cycle.curve(lambda contact: contact.angle)),
        "efficiency": 1 - found.loss / found.power,
    }
    notices = [
        Notice("lubrication_out_of_range", doubt, key=key)
        for key, doubt in _beyond_range(design, cycle, found)
    ]
    return Part(record, arrays, notices)


def _oil(design: Design) -> tuple[Oil, list[str]]:
    table = design.study.lubricant
    assert table is not None
    defaults = {"viscosity_100": mineral_viscosity_100(table.viscosity_40)}
    defaults |= {"temperature": TEMPERATURE, "density": DENSITY}
    given = table.model_dump(include=set(defaults), exclude_none=True)
    assumed = [f"lubricant.{key} = {v:.3g}." for key, v in defaults.items() if key not in given]
    oil = oil_at(viscosity_40=table.viscosity_40, **defaults | given)
    if table.pressure_viscosity is not None:
        return oil._replace(pressure_viscosity=table.pressure_viscosity / 1e3), assumed
    rise = f"lubricant.pressure_viscosity = {1e3 * oil.pressure_viscosity:.3g} 1/GPa"
    return oil, [*assumed, f"{rise}, as for a mineral oil."]


def _beyond_range(
    design: Design, cycle: Cycle, found: Lubricated
) -> Iterator[tuple[str | None, str]]:
    """Each doubt, after the key that bears on it."""
    if np.isnan(found.film).all():
        yield None, "all of the load is on edges, where there is no formula for film or flash."
    if (peak := cycle.strips["pressure"].max()) < LEAST_PRESSURE:
        yield (
            "load.torque",
            f"at only {peak:.3g} MPa the film is thicker than the elastic formulas give.",
        )
    if (fastest := found.rolling_speed.max()) > FASTEST:
        yield (
            "load.speed",
            (
                f"the flanks roll at {fastest / 1e3:.3g} m/s, where heat thins the film below what "
                "the isothermal formulas give. Take it as an upper bound."
            ),
        )
    if found.friction == MOST_FRICTION:
        yield (
            "lubricant.friction",
            f"the friction formula is held at {MOST_FRICTION}. Give lubricant.friction.",
        )
    if not all(
        STEEL_MODULI[0] < each.youngs_modulus < STEEL_MODULI[1] for each in design.materials
    ):
        yield (
            "material.youngs_modulus",
            "friction and flash temperature are those of steel gears, which these are not.",
        )
