"""The table that says what to optimise, and within which limits."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from tca.study.quantities import Number, within, words
from tca.study.table import Table, key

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
    vary: Annotated[tuple[Variable, ...], BeforeValidator(_some)] = key("What may change")
    members: Annotated[tuple[Member, ...], BeforeValidator(_some)] = key(
        "The gears that may change, and whose stress counts", ("pinion", "gear")
    )
    min_contact_ratio: Annotated[Number, within(0, 10)] = key("Of the drive flanks", 1.1)
    min_top_land_factor: Annotated[Number, within(0, 10, "modules")] = key("Of both gears", 0.25)
    min_fillet_radius_factor: Annotated[Number, within(0.01, 2, "modules")] = key(
        "The tightest bend of a Bezier fillet", 0.1
    )
    max_clearance_factor: Annotated[Number, within(0, 1, "modules")] = key(
        "How far a Bezier root may sink; 0 keeps the root circle", 0.5
    )
