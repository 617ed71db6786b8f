"""Pitch errors and runout."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator, TypeAdapter, ValidationError

from hobbing.shape.place import Place
from hobbing.sides import SIDES
from tca.study.members.pitch_list import MICROMETRES, PitchError, errors_in
from tca.study.reader.faults import faults_of
from tca.study.reader.files import DataFile
from tca.study.reader.quantities import Length, spelling, within
from tca.study.reader.table import Conflicts, Table, key

MOST_CYCLES = 100_000  # combinations of teeth
# In modules: about three times what the coarsest class of ISO 1328-1 allows a common gear.
LARGEST_ERROR = 0.25


@dataclass(frozen=True)
class PitchFile:
    file: DataFile
    errors: tuple[float, ...]


@dataclass(frozen=True)
class EachFlank:
    drive: tuple[float, ...] | PitchFile
    coast: tuple[float, ...] | PitchFile


@cache
def _inline() -> TypeAdapter[tuple[float, ...]]:
    return TypeAdapter(tuple[PitchError, ...])


def _read(value: object) -> object:
    if isinstance(value, EachFlank):
        return value
    if not isinstance(value, Mapping) or DataFile.is_meant(value):
        return _one_list(value)
    if sorted(map(spelling, value)) != sorted(SIDES):
        raise ValueError(
            "this takes one value a tooth, as a list or a file's name. For a list of each flank, "
            "write { drive = ..., coast = ... }."
        )
    lists = {}
    for side, given in value.items():
        try:
            lists[spelling(side)] = _one_list(given)
        except ValidationError as error:
            raise ValueError(f"{side}{faults_of(error)[0]}") from None
        except ValueError as error:
            raise ValueError(f"{side}: {error}") from None
    return EachFlank(**lists)


def _one_list(value: object) -> tuple[float, ...] | PitchFile:
    if isinstance(value, PitchFile):
        return value
    if DataFile.is_meant(value):
        file = DataFile.read(value)
        return PitchFile(file, errors_in(file))
    if isinstance(value, Mapping | int | float):
        raise ValueError('this takes one value a tooth. Write [0, "2 um", ...], or a file\'s name.')
    return _inline().validate_python(value)


def _errors(value: tuple[float, ...] | PitchFile) -> tuple[float, ...]:
    return value.errors if isinstance(value, PitchFile) else value


def _written(value: tuple[float, ...] | PitchFile | EachFlank) -> object:
    if isinstance(value, EachFlank):
        return {side: _written(getattr(value, side)) for side in SIDES}
    return value.file.written() if isinstance(value, PitchFile) else list(value)


class ToothErrorsTable(Table):
    pitch: (
        Annotated[
            tuple[PitchError, ...] | PitchFile | EachFlank,
            PlainValidator(_read),
            PlainSerializer(_written),
            DataFile,
        ]
        | None
    ) = key(
        "Each tooth's cumulative error, counter-clockwise from tooth 0; or a list for each flank, "
        "as { drive, coast }",
        None,
    )
    runout: Annotated[Length, within(0, 50, "mm", MICROMETRES)] | None = key(
        "Highest less lowest radial reading, which is twice the eccentricity. Highest at tooth 0",
        None,
    )

    @property
    def place(self) -> Place:
        if isinstance(self.pitch, EachFlank):
            return Place(_errors(self.pitch.drive), self.runout, _errors(self.pitch.coast))
        return Place(_errors(self.pitch or ()), self.runout)

    def conflicts(self, teeth: int, module: float, mate_teeth: int | None) -> Conflicts:
        """With the rest of the study. `mate_teeth` is given if the mate has errors too."""
        place, most = self.place, LARGEST_ERROR * module
        lists = {} if self.pitch is None else {"": place.pitch}
        if isinstance(self.pitch, EachFlank):
            lists = {"drive: ": place.pitch, "coast: ": place.coast_pitch}
        remedy = f"Give {teeth}, one for each tooth, beginning with the reference tooth."
        for flank, errors in lists.items():
            if len(errors) != teeth:
                yield "pitch", f"{flank}there are {len(errors)} values for {teeth} teeth. {remedy}"
        for name, size in (
            ("pitch", max(map(abs, (0, *place.pitch, *place.coast_pitch)))),
            ("runout", self.runout or 0),
        ):
            if size > most:
                remedy = f"Use at most {most:.6g} mm. {MICROMETRES}"
                yield name, f"{size:.6g} mm is out of scale with the module. {remedy}"
        if place and mate_teeth and (cycles := math.lcm(teeth, mate_teeth)) > MOST_CYCLES:
            yield (
                "pitch" if place.pitch else "runout",
                f"the teeth meet in {cycles} combinations, over the limit of {MOST_CYCLES}. "
                "Give the errors of one gear at a time.",
            )
