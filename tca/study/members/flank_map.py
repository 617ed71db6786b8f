"""A flank's deviation as a CSV grid: one row a point, or a matrix with z along its top."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from hobbing.numerics.points import Array
from hobbing.shape.finish import MAX_MAP_NODES, FlankMap
from tca.study.reader.csv_tables.cells import is_number
from tca.study.reader.csv_tables.header import Heading, Layout
from tca.study.reader.csv_tables.rows import Rows, rows_in
from tca.study.reader.faults import shown
from tca.study.reader.files import DataFile
from tca.study.reader.quantities import Length, within
from tca.study.reader.table import Table, key

EXAMPLE = "diameter (mm),z (mm),removed (um)"
MICROMETRES = "A bare number is mm: for micrometres, head the column removed (um)."
PLACES = {"diameter": "diameter", "roll_length": "roll length"}
ALIASES = {"d": "diameter", "dia": "diameter", "roll": "roll_length", "face": "z"}
ALIASES |= dict.fromkeys(("deviation", "amount", "removal", "material_removed"), "removed")


class _Point(Table):
    diameter: Annotated[Length, within(0, 1e7, "mm")] = key("As at mid-face")
    roll_length: Annotated[Length, within(0, 1e7, "mm")] = key("From the base circle")
    z: Annotated[Length, within(-1e5, 1e5, "mm")] = key("From mid-face")
    removed: Annotated[Length, within(-50, 50, "mm", MICROMETRES)] = key("Less metal is positive")
    stock: Annotated[Length, within(-50, 50, "mm", MICROMETRES)] = key("More metal is positive")


class _Grid(Layout):
    def headings(self, cells: list[str]) -> list[Heading]:
        """A matrix's corner is such as "diameter (mm) \\ z (mm) \\ removed (um)"."""
        sections = [cell for cell in cells[1:] if cell]
        if 2 * sum(map(is_number, sections)) <= len(sections):
            return super().headings(cells)
        place, *others = (self.heading(part.strip()) for part in re.split(r"[\\/]", cells[0]))
        if not place.key:
            return super().headings(cells)
        named = {each.key.name: each for each in others if each.key}
        value = named.get("stock") or named.get("removed") or self.heading("removed")
        assert value.key
        unit = named["z"].unit if "z" in named else ""
        headings = [place]
        for z in cells[1:]:
            name = f"{value.key.name} at z {z} {unit}".strip()
            headings.append(
                Heading(name, replace(value.key, name=name), value.unit) if z else Heading("")
            )
        return headings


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
    layout = _Grid.of(_Point, EXAMPLE, "point", **ALIASES)
    points, lines = _points(rows_in(file, layout), layout)
    place, value = (_one(points, *names) for names in (PLACES, ("removed", "stock")))
    (along, row), (z, column) = (
        np.unique(points[name].round(9), return_inverse=True) for name in (place, _one(points, "z"))
    )
    if not 2 <= min(len(along), len(z)) <= max(len(along), len(z)) <= MAX_MAP_NODES:
        raise ValueError(
            f"the points lie at {len(along)} values of {PLACES[place]} and {len(z)} of z. "
            f"Give a grid with 2 to {MAX_MAP_NODES} of each."
        )

    def at(row: int, column: int) -> str:
        return f"{PLACES[place]} {along[row]:.10g}, z {z[column]:.10g}"

    counts, removed = np.zeros((2, len(along), len(z)))
    np.add.at(counts, (row, column), 1)
    if len(twice := np.argwhere(counts > 1)):
        first, second = lines[(row == twice[0, 0]) & (column == twice[0, 1])][:2]
        raise ValueError(f"lines {first} and {second} both give {at(*twice[0])}. Remove one.")
    if len(holes := np.argwhere(counts == 0)):
        places = "; ".join(at(*hole) for hole in holes[:5]) + "; and more" * (len(holes) > 5)
        raise ValueError(
            f"the grid has holes at {len(holes)} of its {counts.size} points: {places}. "
            f"Give a value for each {PLACES[place]} at each z."
        )
    removed[row, column] = points[value] * (-1 if value == "stock" else 1)
    rows = tuple(map(tuple, removed.tolist()))
    return FlankMap(tuple(along.tolist()), tuple(z.tolist()), rows, place == "diameter")


def _points(rows: Rows, layout: Layout) -> tuple[dict[str, Any], Array]:
    """Columns with one entry for each point, and the points' lines."""
    place, *others = rows.values
    if not others or " at z " not in others[0]:
        return rows.values, np.array(rows.lines)
    kind, sections = others[0].split()[0], []
    for name in others:
        text = name.partition(" at z ")[2].strip()
        decimal = text if rows.header.delimiter == "," else text.replace(",", ".")
        try:
            sections.append(float(layout.keys["z"].read(decimal)))
        except ValueError as error:
            raise ValueError(f"line {rows.header.number}, z = {shown(text)}: {error}") from None
    points = {
        place: np.tile(rows.values[place], len(others)),
        "z": np.repeat(sections, len(rows.lines)),
        kind: np.concatenate([rows.values[name] for name in others]),
    }
    return points, np.tile(rows.lines, len(others))


def _one(points: dict[str, Any], *names: str) -> str:
    given = [name for name in names if name in points]
    if len(given) != 1:
        raise ValueError(
            f"a map needs one column of {' or '.join(names)}, and this has {len(given)}. "
            f"Use a header such as: {EXAMPLE}"
        )
    return given[0]
