"""The table that says what to optimise, and within which limits."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from tca.study.reader.quantities import Length, Number, within, words
from tca.study.reader.table import Conflicts, Table, key

ROOT = ("drive_pressure_angle", "fillet")
MODIFICATIONS = ("tip_relief", "profile_crowning", "lead_crowning", "lead_slope")
CONTACT = ("spherical_radius", *MODIFICATIONS)
DEFAULT_RISE = 10.0  # per cent

Variable = Annotated[
    Literal[
        "drive_pressure_angle",
        "fillet",
        "spherical_radius",
        "tip_relief",
        "profile_crowning",
        "lead_crowning",
        "lead_slope",
    ],
    words(*ROOT, *CONTACT),
]
Objective = Annotated[
    Literal["transmission_error", "contact_pressure", "first_harmonic"],
    words("transmission_error", "contact_pressure", "first_harmonic"),
]
Rise = Annotated[Number, within(-99, 1e6)]
Scatter = Annotated[Length, within(0, 0.1, "mm", 'A bare number is in mm. Write as in "2 um".')]
Member = Annotated[Literal["pinion", "gear"], words("pinion", "gear")]


def _some(value: object) -> object:
    """Take a lone word for a list of one."""
    if isinstance(value, list | tuple) and not value:
        raise ValueError("this list is empty. Name at least one.")
    return [value] if isinstance(value, str) else value


def _something(value: object) -> object:
    if isinstance(value, list | tuple) and not value:
        raise ValueError(f"this list is empty. Name at least one of {', '.join(ROOT + CONTACT)}.")
    return _some(value)


def _rise(what: str) -> Any:
    meaning = f"By how many per cent the worst {what} may exceed that of the design as given"
    return key(meaning, None, otherwise=f"{DEFAULT_RISE:g} if a modification is varied")


class OptimizeTable(Table):
    vary: Annotated[tuple[Variable, ...], BeforeValidator(_something)] = key("What may change")
    objective: Objective | None = key(
        "Whose worst value over cases and torques the modifications and radii lower",
        None,
        otherwise="contact_pressure if spherical_radius is varied, else transmission_error",
    )
    scatter: Scatter | None = key(
        "The optimum holds with every varied amount this much off, either way", None
    )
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
    max_pressure_rise_percent: Rise | None = _rise("contact pressure")
    max_transmission_error_rise_percent: Rise | None = _rise("transmission error")
    max_root_stress_rise_percent: Rise | None = _rise("root stress of each gear")

    def _check_scatter(self) -> Conflicts:
        if self.scatter and not set(self.vary) & set(MODIFICATIONS):
            choices = ", ".join(MODIFICATIONS)
            yield "scatter", f"no ground amount is varied. Remove it, or vary one of {choices}."

    def _check_contact_keys(self) -> Conflicts:
        if not set(self.vary) & set(CONTACT):
            reason = (
                "pressure angle and fillet always lower root stress, and do not use this key. "
                f"Remove it, or also vary one of {', '.join(CONTACT)}."
            )
            for name, value in self:
                if value is not None and (name == "objective" or name.endswith("_rise_percent")):
                    yield name, reason
