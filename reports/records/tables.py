"""Records as the rows of a table and as the columns of a sweep."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple, get_origin

from meshing.transmission import HARMONICS
from reports.records.record import SWEEP, Declared, Listing, Record
from reports.units import split_unit

HARMONICS_KEY = "_harmonics_um"  # ends the key of a list that has a column for each harmonic
# Sections along the face, below and above mid-face. A sweep has a column for each.
Ends = tuple[float | None, float | None]
# Each column's name and declaration, and the fields and indices that lead to its value.
Layout = list[tuple[str, Declared, tuple[str | int, ...]]]


class Row(NamedTuple):
    field: Declared
    values: list[Any]


def rows(records: Sequence[Record | None], to: Listing) -> Iterator[Row]:
    """A row for each result that is listed `to` that place and that any of the records has.

    A listed field that holds a record gives that record's rows.
    """
    for key, field in next((each.declared for each in records if each), {}).items():
        values = [getattr(each, key, None) for each in records]
        if to in field.to and any(value is not None for value in values):
            yield from rows(values, to) if field.record is field.kind else [Row(field, values)]


def columns(record: type[Record], prefix: str = "") -> dict[str, Declared]:
    """A sweep's columns, each named by its dotted path."""
    return {prefix + name: field for name, field, _ in _columns(record)}


def column_values(record: Record, prefix: str = "") -> dict[str, Any]:
    """What a record has for those columns: numbers, or arrays if it stands for many rows."""
    found = {}
    for name, _, path in _columns(type(record)):
        value: Any = record
        for step in path:
            value = value and (value[step] if isinstance(step, int) else getattr(value, step))
        if value is not None:
            found[prefix + name] = value
    return found


def _layout(kind: type[Record]) -> Layout:
    found: Layout = []
    for key, field in kind.declared.items():
        if SWEEP not in field.to:
            continue
        if field.record and field.record is field.kind:
            found += [(f"{key}.{name}", f, (key, *path)) for name, f, path in _columns(field.kind)]
        elif field.kind == Ends:
            stem = split_unit(key)[0]
            for index, end in enumerate(("below", "above")):
                name, label = key.replace(stem, f"{stem}_{end}"), f"{field.label}, {end}"
                found.append((name, replace(field, key=name, label=label), (key, index)))
        elif key.endswith(HARMONICS_KEY):
            for index in range(HARMONICS):
                name = key.replace(HARMONICS_KEY, f"_harmonic_{index + 1}_um")
                label = f"Transmission error, harmonic {index + 1}"
                found.append(
                    (name, replace(field, key=name, label=label, kind=float), (key, index))
                )
        elif not get_origin(field.kind) and field.kind is not str:
            found.append((key, field, (key,)))
    return found


_columns: Callable[[Any], Layout] = cache(_layout)  # mypy takes a class for unhashable
