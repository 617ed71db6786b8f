"""Pitch errors and runout."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator, TypeAdapter

from hobbing.shape.place import Place
from tca.study.members.pitch_list import MICROMETRES, PitchError, errors_in
from tca.study.reader.files import DataFile
from tca.study.reader.quantities import Length, within
from tca.study.reader.table import Conflicts, Table, key

MOST_CYCLES = 100_000  # combinations of teeth
# In modules: about three times what the coarsest class of ISO 1328-1 allows a common gear.
LARGEST_ERROR = 0.25


@dataclass(frozen=True)
class PitchFile:
    file: DataFile
    errors: tuple[float, ...]


@cache
def _inline() -> TypeAdapter[tuple[float, ...]]:
    return TypeAdapter(tuple[PitchError, ...])


def _read(value: object) -> object:
    if isinstance(value, PitchFile):
        return value
    if DataFile.is_meant(value):
        file = DataFile.read(value)
        return PitchFile(file, errors_in(file))
    if isinstance(value, Mapping | int | float):
        raise ValueError('this takes one value a tooth. Write [0, "2 um", ...], or a file\'s name.')
    return _inline().validate_python(value)


def _written(value: tuple[float, ...] | PitchFile) -> object:
    return value.file.written() if isinstance(value, PitchFile) else list(value)


class ToothErrorsTable(Table):
    pitch: (
        Annotated[
            tuple[PitchError, ...] | PitchFile,
            PlainValidator(_read),
            PlainSerializer(_written),
            DataFile,
        ]
        | None
    ) = key(
        "Each tooth's cumulative error on the reference circle. Errors and teeth count "
        "counter-clockwise from tooth 0",
        None,
    )
    runout: Annotated[Length, within(0, 50, "mm", MICROMETRES)] | None = key(
        "Highest less lowest radial reading, which is twice the eccentricity. Highest at tooth 0",
        None,
    )

    @property
    def place(self) -> Place:
        pitch = self.pitch.errors if isinstance(self.pitch, PitchFile) else self.pitch
        return Place(pitch or (), self.runout)

    def conflicts(self, teeth: int, module: float, mate_teeth: int | None) -> Conflicts:
        """With the rest of the study. `mate_teeth` is given if the mate has errors too."""
        place, most = self.place, LARGEST_ERROR * module
        if self.pitch is not None and len(place.pitch) != teeth:
            remedy = f"Give {teeth}, one for each tooth, beginning with the reference tooth."
            yield "pitch", f"there are {len(place.pitch)} values for {teeth} teeth. {remedy}"
        for name, size in (
            ("pitch", max(map(abs, (0, *place.pitch)))),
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
