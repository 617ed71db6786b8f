"""Records as the rows of a table and as the columns of a sweep."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, get_origin

from reports.records.record import SWEEP, Declared, Listing, Record
from reports.units import split_unit

# Sections along the face, below and above mid-face. A sweep has a column for each.
Ends = tuple[float | None, float | None]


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
    return {name: field for name, field, _ in _columns(record, None, prefix)}


def column_values(record: Record, prefix: str = "") -> dict[str, Any]:
    """What a record has for those columns: numbers, or arrays if it stands for many rows."""
    found = _columns(type(record), record, prefix)
    return {name: value for name, _, value in found if value is not None}


def _columns(kind: type[Record], record: Any, prefix: str) -> Iterator[tuple[str, Declared, Any]]:
    for key, field in kind.declared.items():
        value = getattr(record, key, None)
        if SWEEP not in field.to:
            continue
        if field.record and field.record is field.kind:
            yield from _columns(field.kind, value, f"{prefix}{key}.")
        elif field.kind == Ends:
            stem = split_unit(key)[0]
            for end, z in zip(("below", "above"), value or (None, None), strict=True):
                name = key.replace(stem, f"{stem}_{end}")
                yield prefix + name, replace(field, key=name, label=f"{field.label}, {end}"), z
        elif not get_origin(field.kind) and field.kind is not str:
            yield prefix + key, field, value
