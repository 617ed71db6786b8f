"""A flank's deviation as a CSV grid: one row a point, or a matrix."""

import logging
import re
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from hobbing.shape.finish import MAX_MAP_NODES, FlankMap
from tca.study.reader.csv_tables.layout import Grid
from tca.study.reader.csv_tables.rows import Rows, rows_in
from tca.study.reader.faults import shown
from tca.study.reader.files import DataFile
from tca.study.reader.notes import note
from tca.study.reader.quantities import INCH, Length, spelling, within
from tca.study.reader.table import Table, key

EXAMPLE = "diameter (mm),z (mm),removed (um)"
MICROMETRES = "A bare number is mm: for micrometres, add (um) to the heading."
SIGN = "Head the values removed if positive is less metal, or stock if positive is more."
MORE_METAL = re.compile(
    r"(?i)(positiv|\+\D)[^\n,;]{0,16}(more|add|plus|mehr)\w*"
    r"|(material|metal) added|stock\b|aufma\w+"
)
TRACES = "A measuring machine's traces go under profile_trace and lead_trace."
PLACES = {"diameter": "diameter", "roll_length": "roll length"}
VALUES = ("removed", "stock")
# "error" and "Abweichung" are no names: instruments differ in their sign.
NAMES = {
    "diameter": "d dia dy d_y ø durchmesser",
    "roll_length": "roll length_of_roll roll_distance roll_path wälzlänge wälzweg",
    "z": "face face_position axial_position z_position",
    "removed": "deviation amount removal material_removed metal_removed material_removal "
    "stock_removed stock_removal minus_metal abtrag materialabtrag rücknahme",
    "stock": "added material_added metal_added added_material plus_metal plus_material aufmaß "
    "aufmass",
}


class _Point(Table):
    diameter: Annotated[Length, within(0, 1e7, "mm")] = key("As at mid-face")
    roll_length: Annotated[Length, within(0, 1e7, "mm")] = key("From the base circle")
    z: Annotated[Length, within(-1e5, 1e5, "mm")] = key("From mid-face")
    removed: Annotated[Length, within(-50, 50, "mm", MICROMETRES)] = key("Less metal is positive")
    stock: Annotated[Length, within(-50, 50, "mm", MICROMETRES)] = key("More metal is positive")


@cache
def _layout(example: str) -> Grid:
    usual = ("z", "removed")
    return Grid.of(_Point, example, "point", NAMES, mind=SIGN, measured=VALUES, usual=usual)


def points_in(file: DataFile, example: str = EXAMPLE) -> tuple[Rows, Any]:
    """A file's points on a flank, and what is removed at each: NaN where it was not measured."""
    rows = rows_in(file, _layout(example))
    value = one_column(rows, example, *VALUES)
    if rows.units[value] is None and INCH in rows.units.values():
        raise ValueError(f"the places are in inches, and {value} has no unit. Add it, in brackets.")
    if (
        spelling(rows.headings[value]).startswith(("deviation", "amount"))
        or not rows.headings[value]
    ):
        if said := MORE_METAL.search(file.text):
            raise ValueError(
                f"the heading gives no sign, and the file says {shown(said[0])}. {SIGN}"
            )
        note(Path(file.path).name, f"positive values are read as less metal. {SIGN}")
    return rows, rows.values[value] * (-1 if value == "stock" else 1)


def one_column(rows: Rows, example: str, *names: str) -> str:
    """Which of these the file has."""
    given = [name for name in names if name in rows.values]
    if len(given) != 1:
        raise ValueError(
            f"the table needs one column of {' or '.join(names)}, and has {len(given)}. "
            f"Use a header such as: {example}. {SIGN}"
        )
    return given[0]


@dataclass(frozen=True)
class MappedFile:
    file: DataFile
    grid: FlankMap = field(compare=False, repr=False)


def _read(value: object) -> MappedFile:
    if isinstance(value, MappedFile):
        return value
    file = DataFile.read(value)
    return MappedFile(file, _grid_in(file))


MapFile = Annotated[
    MappedFile, PlainValidator(_read), PlainSerializer(lambda read: read.file.written()), DataFile
]


@lru_cache(maxsize=16)
def _grid_in(file: DataFile) -> FlankMap:
    rows, values = points_in(file)
    place, lines = one_column(rows, EXAMPLE, *PLACES), np.array(rows.lines)
    (along, row), (z, column) = (
        np.unique(rows.values[name].round(9), return_inverse=True)
        for name in (place, one_column(rows, EXAMPLE, "z"))
    )

    def require_size() -> None:
        if not 2 <= min(len(along), len(z)) <= max(len(along), len(z)) <= MAX_MAP_NODES:
            raise ValueError(
                f"the measured points lie at {len(along)} values of {PLACES[place]} and {len(z)} "
                f"of z. Give a grid with 2 to {MAX_MAP_NODES} of each. {TRACES}"
            )

    def at(row: int, column: int) -> str:
        return f"{PLACES[place]} {along[row]:.10g}, z {z[column]:.10g}"

    require_size()
    counts, removed = np.zeros((len(along), len(z))), np.full((len(along), len(z)), np.nan)
    np.add.at(counts, (row, column), 1)
    if len(twice := np.argwhere(counts > 1)):
        first, second = lines[(row == twice[0, 0]) & (column == twice[0, 1])][:2]
        raise ValueError(
            f"lines {first} and {second} both give {at(*twice[0])}. A map is of one flank of one "
            "tooth, with each point once."
        )
    removed[row, column] = values
    # A row or a column with nothing measured leaves a smaller grid.
    kept_rows, kept_columns = (~np.isnan(removed).all(axis=axis) for axis in (1, 0))
    along, z, removed = along[kept_rows], z[kept_columns], removed[kept_rows][:, kept_columns]
    unmeasured, told = lines[np.isnan(values)], ""
    if len(unmeasured):
        told = f"{len(unmeasured)} of the points are unmeasured, the first on line {unmeasured[0]}."
    if len(holes := np.argwhere(np.isnan(removed))):
        places = "; ".join(at(*hole) for hole in holes[:5]) + "; and more" * (len(holes) > 5)
        raise ValueError(
            f"the grid has holes at {len(holes)} of its {removed.size} points: {places}. "
            f"Give a value for each {PLACES[place]} at each z, or delete whole rows or columns. "
            f"{TRACES} {told}".strip()
        )
    require_size()
    if told:
        note(Path(file.path).name, f"{told} They are left out.", logging.WARNING)
    grid = tuple(map(tuple, (removed + 0.0).tolist()))
    return FlankMap(tuple(along.tolist()), tuple(z.tolist()), grid, place == "diameter")
