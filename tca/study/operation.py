"""The tables that say how the pair is mounted, marked and loaded."""

import math
from typing import Annotated, Literal

from hobbing.sides import SIDES, PerSide, Side
from tca.study.reader.quantities import (
    Angle,
    Count,
    Flag,
    Force,
    Length,
    Power,
    Speed,
    Text,
    Torque,
    within,
    words,
)
from tca.study.reader.table import Conflicts, Table, key
from tca.study.spectrum import Spectrum

MAX_MISALIGNMENT = 30
MAX_POSITIONS = 2001

Misalignment = Annotated[Angle, within(-MAX_MISALIGNMENT, MAX_MISALIGNMENT, "degrees")]
Offset = Annotated[Length, within(-1e4, 1e4, "mm")]


class MountingTable(Table):
    vertical_misalignment: Misalignment = key("The pinion tilts in the plane of both axes", 0.0)
    horizontal_misalignment: Misalignment = key("The pinion skews about the line of centres", 0.0)
    axial_shift: Offset = key("Of the gear, toward +Z", 0.0)

    @property
    def origin(self) -> tuple[float, float, float, float]:
        """In the order and the units of a `Mounting`."""
        angles = self.vertical_misalignment, self.horizontal_misalignment
        return math.radians(angles[0]), math.radians(angles[1]), 0.0, self.axial_shift


class CaseTable(Table):
    name: Text | None = key("Shown beside its results", None, otherwise="case 1, case 2 and so on")
    vertical_misalignment: Misalignment = key(
        "The pinion tilts in the plane of both axes", 0.0, common=True
    )
    horizontal_misalignment: Misalignment = key(
        "The pinion skews about the line of centres", 0.0, common=True
    )
    center_distance_error: Offset = key("Added to the centre distance", 0.0, common=True)
    axial_shift: Offset = key("Of the gear, toward +Z", 0.0, common=True)


class ContactTable(Table):
    positions: Annotated[Count, within(2, MAX_POSITIONS)] = key(
        "Steps from the start of contact to its end", 61
    )
    # The grain of marking compound that Chao 2010 takes.
    marking_thickness: Annotated[Length, within(1e-5, 1, "mm")] = key(
        "The gap that the contact pattern shows", 0.00632
    )
    flank: Annotated[Literal["drive", "coast", "both"], words("drive", "coast", "both")] = key(
        "The working flanks. A negative torque in load.spectrum makes it both", "drive"
    )


class ObservedTable(Table):
    drive_center: Offset | None = key(
        "Midway between the ends of the mark on the pinion's drive flank, from its mid-face", None
    )
    coast_center: Offset | None = key("The same on its coast flank", None)
    loaded: Flag | None = key(
        "Whether the marks were made at the study's load", None, otherwise="false"
    )

    @property
    def centers(self) -> dict[Side, float]:
        given = PerSide(self.drive_center, self.coast_center)
        return {side: center for side in SIDES if (center := given[side]) is not None}

    def _check_some_mark(self) -> Conflicts:
        if not self.centers:
            yield "drive_center", "no mark is given. Add this, coast_center or both, in mm."


class LoadTable(Table):
    torque: Annotated[Torque, within(1e-9, 1e9, "N m")] | None = key(
        "On the pinion", None, common=True
    )
    power: Annotated[Power, within(1e-9, 1e7, "kW")] | None = key(
        "With speed, in place of torque", None
    )
    speed: Annotated[Speed, within(1e-4, 1e6, "rpm")] | None = key(
        "Of the pinion", None, common=True
    )
    normal_force: Annotated[Force, within(1e-6, 1e9, "N")] | None = key(
        "On the flank, in place of torque", None
    )
    coast_torque: Annotated[Torque, within(1e-9, 1e9, "N m", "Give it without a sign.")] | None = (
        key(
            "On the pinion while the coast flanks work, in a study of both flanks",
            None,
            otherwise="the heaviest reversed step, else torque",
        )
    )
    spectrum: Spectrum | None = key(
        "Steps of load for the safety factors, or a CSV file of them. Alone, its heaviest step is "
        "the load",
        None,
    )

    @property
    def reverses(self) -> bool:
        """Whether a step of the spectrum works the coast flanks."""
        return any(step.sense < 0 for step in self.spectrum or ())

    def _check_one_load(self) -> Conflicts:
        return self._one_of("torque", "power", "normal_force", required=self.spectrum is None)

    def _check_step_speeds(self) -> Conflicts:
        if self.speed is None and any(step.speed is None for step in self.spectrum or ()):
            yield "speed", "a step of the spectrum has no speed. Add one here or there, in rpm."

    def _check_speed(self) -> Conflicts:
        if self.power is not None and self.speed is None:
            yield "speed", "power gives a torque only with the pinion's speed. Add it, in rpm."
