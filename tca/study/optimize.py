"""The table that says what to optimise, and within which limits."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from tca.study.quantities import Number, within, words
from tca.study.table import Table

VARIABLES = ("drive_pressure_angle", "fillet", "spherical_radius")

Variable = Annotated[
    Literal["drive_pressure_angle", "fillet", "spherical_radius"], words(*VARIABLES)
]
Member = Annotated[Literal["pinion", "gear"], words("pinion", "gear")]


def _some(value: object) -> object:
    """Take a lone word for a list of one."""
    if isinstance(value, list | tuple) and not value:
        raise ValueError("this list is empty. Name at least one.")
    return [value] if isinstance(value, str) else value


class OptimizeTable(Table):
    vary: Annotated[tuple[Variable, ...], BeforeValidator(_some)]
    members: Annotated[tuple[Member, ...], BeforeValidator(_some)] = ("pinion", "gear")
    min_contact_ratio: Annotated[Number, within(0, 10)] = 1.1
    min_top_land_factor: Annotated[Number, within(0, 10, "modules")] = 0.25
    min_fillet_radius_factor: Annotated[Number, within(0.01, 2, "modules")] = 0.1
    max_clearance_factor: Annotated[Number, within(0, 1, "modules")] = 0.5
