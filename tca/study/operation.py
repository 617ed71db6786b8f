"""The tables that say how the pair is mounted, marked and loaded."""

from typing import Annotated, Literal

from tca.study.quantities import (
    Angle,
    Count,
    Force,
    Length,
    Power,
    Speed,
    Text,
    Torque,
    within,
    words,
)
from tca.study.table import Conflicts, Table

MAX_MISALIGNMENT = 30
MAX_POSITIONS = 2001

Misalignment = Annotated[Angle, within(-MAX_MISALIGNMENT, MAX_MISALIGNMENT, "degrees")]
Offset = Annotated[Length, within(-1e4, 1e4, "mm")]


class CaseTable(Table):
    name: Text | None = None
    vertical_misalignment: Misalignment = 0.0
    horizontal_misalignment: Misalignment = 0.0
    center_distance_error: Offset = 0.0
    axial_shift: Offset = 0.0


class ContactTable(Table):
    positions: Annotated[Count, within(2, MAX_POSITIONS)] = 61
    # The grain of marking compound that Chao 2010 takes.
    marking_thickness: Annotated[Length, within(1e-5, 1, "mm")] = 0.00632
    flank: Annotated[Literal["drive", "coast"], words("drive", "coast")] = "drive"


class LoadTable(Table):
    torque: Annotated[Torque, within(1e-9, 1e9, "N m")] | None = None
    power: Annotated[Power, within(1e-9, 1e7, "kW")] | None = None
    speed: Annotated[Speed, within(1e-4, 1e6, "rpm")] | None = None
    normal_force: Annotated[Force, within(1e-6, 1e9, "N")] | None = None

    def _check_one_load(self) -> Conflicts:
        return self._one_of("torque", "power", "normal_force", required=True)

    def _check_speed(self) -> Conflicts:
        if self.power is not None and self.speed is None:
            yield "speed", "power gives a torque only with the pinion's speed. Add it, in rpm."
