"""The study's oil, and the roughness of the flanks that run in it."""

from collections.abc import Iterator
from typing import Any

from meshing.capacity.materials import Strength
from meshing.lubrication.oil import RZ_OVER_RA, Lubricant, mineral_viscosity_100
from tca.design.design import Design

WITH_DEFAULTS = ("viscosity_100", "temperature", "density")


def lubricant_of(design: Design) -> Lubricant | None:
    """None with no [lubricant], and in dry running."""
    table = design.study.lubricant
    if table is None or table.viscosity_40 is None:
        return None
    usual = {"viscosity_100": mineral_viscosity_100(table.viscosity_40)}
    keys: dict[str, Any] = usual | table.model_dump(
        include={*WITH_DEFAULTS, "base", "bulk_temperature"}, exclude_none=True
    )
    return Lubricant(
        viscosity_40=table.viscosity_40,
        pressure_viscosity=table.pressure_viscosity and table.pressure_viscosity / 1e3,
        **keys,
    )


def roughness_of(design: Design) -> list[float]:
    """Ra of both flanks, in um."""
    return [
        1e3 * keys["flank_ra"]
        if "flank_ra" in keys
        else (1e3 * keys.get("flank_roughness", 0) or Strength.flank_roughness) / RZ_OVER_RA
        for keys in design.material_keys
    ]


def oil_assumptions(design: Design, lubricant: Lubricant) -> Iterator[str]:
    table = design.study.lubricant
    assert table is not None
    for key in WITH_DEFAULTS:
        if getattr(table, key) is None:
            borrowed = lubricant.base != "mineral" and key != "temperature"
            whose = ", as for a mineral oil" if borrowed else ""
            yield f"lubricant.{key} = {getattr(lubricant, key):.3g}{whose}."
    if table.pressure_viscosity is None:
        rise = 1e3 * lubricant.at(lubricant.temperature).pressure_viscosity
        base = "PAO" if lubricant.base == "pao" else lubricant.base
        yield f"lubricant.pressure_viscosity = {rise:.3g} 1/GPa, as for a {base} oil."
    if any(not keys.keys() & {"flank_ra", "flank_roughness"} for keys in design.material_keys):
        yield f"material.flank_roughness = Rz {Strength.flank_roughness:g} um."
