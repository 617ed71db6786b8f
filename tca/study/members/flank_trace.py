"""A profile or a lead trace as a CSV list."""

from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Annotated

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from hobbing.shape.trace import MAX_POINTS, Trace
from tca.study.members.flank_map import PLACES, one_column, points_in
from tca.study.reader.files import DataFile

EXAMPLES = {"profile": "diameter (mm),stock (um)", "lead": "z (mm),stock (um)"}
LONGEST_HOLE = 0.1  # of a trace, over which unmeasured points are bridged


@dataclass(frozen=True)
class TraceFile:
    file: DataFile
    trace: Trace = field(compare=False, repr=False)


def _read(kind: str, value: object) -> TraceFile:
    file = DataFile.read(value.file if isinstance(value, TraceFile) else value)
    return TraceFile(file, _trace_in(file, kind))


_WRITTEN = PlainSerializer(lambda read: read.file.written())
ProfileFile = Annotated[TraceFile, PlainValidator(partial(_read, "profile")), _WRITTEN, DataFile]
LeadFile = Annotated[TraceFile, PlainValidator(partial(_read, "lead")), _WRITTEN, DataFile]


@lru_cache(maxsize=32)
def _trace_in(file: DataFile, kind: str) -> Trace:
    rows, removed = points_in(file, EXAMPLES[kind])
    along, across = (PLACES, ["z"]) if kind == "profile" else (["z"], PLACES)
    place = one_column(rows, EXAMPLES[kind], *along)
    name = place.replace("_", " ")
    for other in across:
        if other in rows.values and np.ptp(rows.values[other]) > 0.01 * np.ptp(rows.values[place]):
            raise ValueError(
                f"{other.replace('_', ' ')} changes too, and a {kind} trace runs along {name} "
                "alone. Give one trace, or name a grid with the key map."
            )
    if len(removed) > MAX_POINTS:
        raise ValueError(
            f"it has {len(removed)} points, over the limit of {MAX_POINTS}. Give one trace of one "
            "tooth, or leave out every second point."
        )
    order = np.argsort(rows.values[place], kind="stable")
    places, removed, lines = rows.values[place][order], removed[order], np.array(rows.lines)[order]
    if len(twice := np.flatnonzero(np.diff(places) < 1e-9)):
        raise ValueError(
            f"lines {lines[twice[0]]} and {lines[twice[0] + 1]} both give {name} "
            f"{places[twice[0]]:.10g}. Give one trace of one tooth, with each place once."
        )
    if len(known := np.flatnonzero(np.isfinite(removed))) < 2:
        raise ValueError(f"{len(known)} of its points are measured. Give at least 2.")
    holes = np.diff(places[known]) * (np.diff(known) > 2)
    if holes.max() > LONGEST_HOLE * np.ptp(places[known]):
        before, after = known[holes.argmax() :][:2]
        raise ValueError(
            f"nothing is measured from {name} {places[before]:.6g} to {places[after]:.6g} mm, from "
            f"line {lines[before + 1]} on. Measure it again, or delete those rows to bridge them."
        )
    measured = (tuple(each[known].tolist()) for each in (places, removed + 0.0))
    return Trace(next(measured), next(measured), place == "diameter", len(places) - len(known))
