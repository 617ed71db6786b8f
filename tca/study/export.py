"""The options of `tca export`. They are read like a study's keys, so they may carry units."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ValidationError

from tca.study.reader.faults import faults_of, refusal
from tca.study.reader.quantities import (
    INCH,
    LENGTH,
    Angle,
    Count,
    Length,
    Speed,
    Text,
    quantity,
    unit_of,
    within,
    words,
)
from tca.study.reader.table import Conflicts, Table

FEED = {"mm/min": 1.0, "in/min": INCH, "ipm": INCH}
Feed = Annotated[float, BeforeValidator(partial(quantity, units=FEED))]

MILL_ONLY = ("cutter_diameter", "spindle_speed", "depth_step", "safe_height", "tool_number")
GCODE_UNITS = {
    **dict.fromkeys(("tolerance", "cutter_diameter", "kerf", "depth_step", "safe_height"), LENGTH),
    "feed": FEED,
}


class ExportOptions(Table):
    member: Annotated[Literal["pinion", "gear"], words("pinion", "gear")] | None = None
    tolerance: Annotated[Length, within(1e-6, 1, "mm")] | None = None
    section: Length | None = None
    sections: Annotated[Count, within(2, 1001)] | None = None
    points: Annotated[Count, within(2, 1001)] | None = None
    deviation: Annotated[Literal["drive", "coast"], words("drive", "coast")] | None = None
    setup: bool | None = None
    cutter_diameter: Annotated[Length, within(0, 1000, "mm")] | None = None
    kerf: Annotated[Length, within(0, 100, "mm")] | None = None
    feed: Annotated[Feed, within(0.01, 100_000, "mm/min")] | None = None
    spindle_speed: Annotated[Speed, within(1, 200_000, "rpm")] | None = None
    depth_step: Annotated[Length, within(0.001, 10_000, "mm")] | None = None
    safe_height: Annotated[Length, within(0.1, 10_000, "mm")] | None = None
    tool_number: Annotated[Count, within(1, 999)] | None = None
    program_number: Annotated[Count, within(1, 99_999)] | None = None
    inches: bool | None = None
    loaded: bool | None = None
    case: Text | None = None
    position: Angle | None = None

    def given(self, *names: str) -> dict[str, Any]:
        """Those of the named options that have a value."""
        return self.model_dump(include=set(names), exclude_none=True)

    def _check_process(self) -> Conflicts:
        for name in MILL_ONLY:
            if self.kerf is not None and getattr(self, name) is not None:
                yield name, "this is for an end mill, and --kerf is for a wire. Remove one of them."


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def read_options(values: Mapping[str, object]) -> ExportOptions:
    """Options from the command line's text, or one error that names every faulty flag."""
    try:
        options = ExportOptions.model_validate(values)
    except ValidationError as error:
        raise refusal([replace(f, key=flag(f.key or "")) for f in faults_of(error)]) from None
    if options.inches and (unclear := list(_without_unit(values))):
        raise refusal(unclear)
    return options


def _without_unit(values: Mapping[str, object]) -> Iterator[str]:
    for name, units in GCODE_UNITS.items():
        if (value := values.get(name)) is not None and unit_of(value, units) is None:
            metric = next(iter(units))
            yield (
                f"{flag(name)} {value}: beside --inches, a bare number may mean either unit. "
                f'Write "{value} {metric.replace("mm", "in")}" or "{value} {metric}".'
            )
