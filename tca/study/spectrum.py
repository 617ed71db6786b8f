"""A load spectrum: its steps, given in the study or in a CSV file."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from tca.study.capacity import Hours
from tca.study.reader.files import DataFile
from tca.study.reader.quantities import Power, Speed, Torque, quantity, within
from tca.study.reader.table import Conflicts, Table, key
from tca.study.spectrum_file import steps_in

MAX_STEPS = 1000
ROUNDING = 0.011  # by which shares may miss their sum: three of 0.33 pass

Share = Annotated[float, BeforeValidator(partial(quantity, units={"": 1, "%": 0.01}))]
CYCLES = {"": 1, "cycles": 1, "10^3": 1e3, "million": 1e6, "Mio": 1e6, "10^6": 1e6, "x10^6": 1e6}
Cycles = Annotated[float, BeforeValidator(partial(quantity, units=CYCLES))]


class StepTable(Table):
    torque: Annotated[Torque, within(-1e9, 1e9, "N m")] | None = key(
        "On the pinion. Negative, it works the coast flanks", None
    )
    power: Annotated[Power, within(-1e7, 1e7, "kW")] | None = key("In place of torque", None)
    speed: Annotated[Speed, within(0, 1e6, "rpm")] | None = key(
        "Of the pinion", None, otherwise="load.speed"
    )
    share: Annotated[Share, within(0, 100)] | None = key(
        "Of the running time. The shares add up to 1, or to 100", None
    )
    hours: Annotated[Hours, within(0, 1e8, "h")] | None = key(
        "In place of share. The steps are stretched alike to fill capacity.life", None
    )
    cycles: Annotated[Cycles, within(0, 1e14)] | None = key(
        "In place of share: the pinion's load cycles. They are stretched as hours are", None
    )

    @property
    def extent(self) -> float:
        return self.share or self.hours or self.cycles or 0.0

    def time(self, usual_speed: float | None) -> float:
        """Its share, or its hours. `usual_speed` holds if it has none of its own."""
        if self.cycles:
            return self.cycles / (60 * (self.speed or usual_speed or 1))
        return self.extent

    @property
    def sense(self) -> int:
        """+1 if it works the drive flanks, -1 if the coast flanks, and 0 if neither."""
        load = (self.torque or self.power or 0.0) if self.extent else 0.0
        return (load > 0) - (load < 0)

    def _check_load(self) -> Conflicts:
        yield from self._one_of("torque", "power", required=True)
        if self.power and self.speed == 0:
            yield "speed", "at standstill a power gives no torque. Give the torque."

    def _check_time(self) -> Conflicts:
        yield from self._one_of("share", "hours", "cycles", required=True)
        if self.cycles and self.speed == 0:
            yield "speed", "at standstill there are no cycles. Give the speed at which they run."


def _steps(value: Any) -> Any:
    """A file's rows become steps, which the study keeps in its place."""
    if DataFile.is_meant(value):
        value = steps_in(DataFile.read(value), StepTable)
    steps = [value] if isinstance(value, Mapping) else value
    if isinstance(steps, list | tuple) and not 0 < len(steps) <= MAX_STEPS:
        raise ValueError(f"there are {len(steps)} steps. Give 1 to {MAX_STEPS}: join like ones.")
    return steps


def _whole(steps: tuple[StepTable, ...]) -> tuple[StepTable, ...]:
    if len({(step.share is None, step.hours is None) for step in steps}) > 1:
        raise ValueError("the steps mix shares, hours and cycles. Use one of these for all.")
    total = sum(step.extent for step in steps)
    if steps[0].share is not None and min(abs(total - 1), abs(total / 100 - 1)) > ROUNDING:
        raise ValueError(
            f"the shares add up to {total:.6g}. Make them add up to 1, or to 100. "
            "Time at rest is a step with torque = 0."
        )
    if not any(step.extent and (step.torque or step.power) and step.speed != 0 for step in steps):
        raise ValueError("no step turns under load. Add one with torque, speed and time.")
    turning = {step.sense for step in steps if step.speed != 0}
    if 1 not in turning:
        raise ValueError(
            "every step that turns is reversed. Leave the signs out, and set "
            'contact.flank = "coast".'
        )
    if -1 not in turning and any(step.sense < 0 for step in steps):
        raise ValueError("every reversed step is at standstill. Give one of them a speed.")
    return steps


Spectrum = Annotated[tuple[StepTable, ...], BeforeValidator(_steps), AfterValidator(_whole)]
