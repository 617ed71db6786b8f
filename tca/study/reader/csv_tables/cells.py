"""The values in a table's cells, with decimal points or decimal commas."""

import contextlib
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tca.study.reader.faults import shown
from tca.study.reader.keys import Key, Value
from tca.study.reader.notes import note
from tca.study.reader.quantities import ANGLE, LENGTH, plain_text, unit_size

MARK_NAMES = {".": "point", ",": "comma"}
NO_VALUE = re.compile(r"(?i)|[-–—*?]+|#?n[/.]?a\.?|nan|null|none|undefined")

# What instruments write for a point that they did not measure: the limit of a 32-bit integer, with
# its decimal mark anywhere, or a run of nines.
_UNDEFINED = re.compile(
    r"(?<![\d.,])(?:2[.,]?147[.,]?483[.,]?64[78](?:[.,]?0+)?(?:[eE]\+?\d+)?"
    r"|(?:9{4,}|(?<=-)999)(?:[.,](?:9+0*|0+))?|999[.,]9+0*)(?![\d.,eE])"
)
# A number that is whole if its mark parts thousands: 1,250 and 1.250, but not 0.250 or 1.25.
_TWO_WAYS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][-+\d])")
_HUNDREDS = re.compile(r"(?m)^-?\d{3}(?![\d.,])")
_DECIMAL = re.compile(r"([.,])\d+(?![\d.,])")
_GROUPED = re.compile(
    r"(?<![\d.,])[1-9]\d{0,2}(?:([ '’\u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?!\d)"
    r"|([.,])\d{3}(?:(?:\2\d{3})+(?!\d)|(?=(?!\2)[.,]\d)))"
)
_NUMBER = r"[-+−–]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
_WITH_UNIT = re.compile(
    rf"{_NUMBER}(?:\s*(?P<unit>(?:(?<=\s)1/)?[^\d\s.,:+-][^\d]*(?:[-^][-−]?\d)?))?-?"
)


@dataclass(frozen=True)
class Column:
    """If it is `measured`, a point without a value is NaN."""

    key: Key
    unit: str
    cells: list[str]
    lines: Sequence[int]
    measured: bool = False

    @property
    def size(self) -> float:
        return unit_size(self.unit, self.key.units or {}) if self.unit else 1


@dataclass(frozen=True)
class Marks:
    decimal: str | None  # None if the file leaves it open
    proven: bool  # by numbers that can be read in one way only
    thousands: set[str]  # the marks that are seen to part them


def is_number(cell: str) -> bool:
    """With either decimal mark and any unit of one word; a date is not one."""
    found = _WITH_UNIT.fullmatch(_ungrouped(cell[:100]))
    return bool(found) and " " not in unit_in(cell)


def unit_in(cell: str) -> str:
    """What follows a cell's number, if it has one."""
    found = _WITH_UNIT.fullmatch(_ungrouped(plain_text(cell[:100])))
    return (found and found["unit"]) or ""


def as_array(values: list[Value]) -> NDArray[Any]:
    """Numbers; or text if any is a word, from which a study reads the numbers back exactly."""
    if any(isinstance(value, str) for value in values):
        return np.array([str(value) for value in values])
    return np.array(values, dtype=float)


def read_columns(
    columns: list[Column], delimiter: str, path: str, faults: list[str]
) -> dict[str, NDArray[Any]]:
    """Values in the study's units. What cannot be read is added to `faults`.

    `delimiter` is empty for a table of one column.
    """
    marks, found = _marks(columns, delimiter), {}
    for column in columns:
        values = _plain_numbers(column, marks.decimal)
        if values is None:
            values = as_array(list(_each_cell(column, marks, path, faults)))
        found[column.key.name] = values
    return found


def _marks(columns: list[Column], delimiter: str) -> Marks:
    """As the numbers that can be read only one way have them.

    If there are none, commas between the cells mean a decimal point, and so does a single column.
    """
    decimal, thousands = set[str](), set[str]()
    for column in columns:
        # The first rows nearly always settle it, and the rest then need no search.
        for text in ("\n".join(column.cells[:100]), "\n".join(column.cells)):
            if any(mark in text and mark not in decimal for mark in MARK_NAMES):
                text = _UNDEFINED.sub("", text) if column.measured else text
                thousands |= {found[2] for found in _GROUPED.finditer(text) if found[2]}
                decimal |= set(_DECIMAL.findall(_TWO_WAYS.sub("", _ungrouped(text))))
    decimal |= {"." if mark == "," else "," for mark in thousands}
    if decimal:
        return Marks(_only(decimal), True, thousands)
    by_range = {mark for column in columns for mark in _too_large_if_whole(column)}
    by_habit = delimiter in ("", ",") and not any(map(_looks_grouped, columns))
    return Marks(_only(by_range) or ("." if by_habit else None), False, thousands)


def _only(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None


def _too_large_if_whole(column: Column) -> Iterator[str]:
    """The marks that must be decimal, as in a share of 33.333 or a misalignment of 1,250."""
    text = "\n".join(column.cells[:1000])
    if (span := column.key.span) and not re.search(r"[^-+\d.,eE\s]", text):
        for found in _TWO_WAYS.finditer(text):
            whole = column.size * int(found[0].replace(found[1], ""))
            if whole > max(span.high, -span.low) >= whole / 1000:
                yield found[1]


def _looks_grouped(column: Column) -> bool:
    """Whether it has such as 1.200 beside 800."""
    text = "\n".join(column.cells[:1000])
    return bool(not _often_decimal(column) and _TWO_WAYS.search(text) and _HUNDREDS.search(text))


def _often_decimal(column: Column) -> bool:
    """Lengths and angles are often printed to three places, as is a torque in kN m."""
    return column.key.units in (LENGTH, ANGLE) or column.size > 1 or not column.key.units


def _parts_thousands(mark: str, column: Column, marks: Marks) -> bool:
    """Whether the file shows that the mark in a number such as 1.250 parts thousands.

    The other mark in its decimals is enough for a torque or a speed. Other columns may have been
    pasted in from elsewhere.
    """
    if marks.decimal in (None, mark) or not marks.proven:
        return False
    return mark in marks.thousands or not _often_decimal(column)


def _ungrouped(text: str) -> str:
    """Without the separators that can only part thousands, as in 1 250 and 1,250.5."""
    return _GROUPED.sub(lambda found: re.sub(r"\D", "", found[0]), text)


def _plain_numbers(column: Column, mark: str | None) -> NDArray[Any] | None:
    """The quick way, for a column of bare numbers that are all in range."""
    key, text = column.key, "\t".join(column.cells)
    if key.units is None or key.whole or not mark or re.search(rf"[^-+0-9eE\t{mark}]", text):
        return None
    if column.measured and _UNDEFINED.search(text):
        return None
    with contextlib.suppress(ValueError):
        values = np.array(text.replace(",", ".").split("\t"), dtype=float) * column.size + 0.0
        key.read(values.min()), key.read(values.max())
        return values if len(values) == len(column.cells) else None
    return None


def _each_cell(column: Column, marks: Marks, path: str, faults: list[str]) -> Iterator[Value]:
    """A fault that repeats is told once, with its first place and its count."""
    grouped: list[str] = []

    @cache
    def read(cell: str) -> tuple[Value, str]:
        try:
            return _value(cell, column, marks, grouped), ""
        except ValueError as error:
            return math.nan, str(error)

    firsts: dict[str, str] = {}
    counts: dict[str, int] = {}
    for line, cell in zip(column.lines, column.cells, strict=True):
        value, reason = read(cell)
        if reason:
            kind = re.sub(r'"[^"]*"|\d[\d.,]*', "", reason)
            if kind not in firsts:
                firsts[kind] = f"line {line}, {column.key.name} = {shown(cell)}: {reason}"
            counts[kind] = counts.get(kind, 0) + 1
        yield value
    faults += [first + repeats(counts[kind], "cells") for kind, first in firsts.items()]
    if grouped and marks.decimal and not firsts:
        note(path, f"{grouped[0]}: other numbers have a decimal {MARK_NAMES[marks.decimal]}.")


def repeats(count: int, things: str) -> str:
    return f" {count} {things} have this fault." if count > 1 else ""


def _value(cell: str, column: Column, marks: Marks, grouped: list[str]) -> Value:
    """A cell's own unit goes before its column's."""
    text = re.sub(r"^–", "-", plain_text(cell))
    text = _ungrouped(re.sub(r"^([\d.,][\d.,' ]*)-$", r"-\1", text))  # a minus may come last
    if column.measured and (NO_VALUE.fullmatch(text) or _UNDEFINED.search(text)):
        return math.nan
    if not cell:
        raise ValueError("the cell is empty. Fill in its value.")
    if re.fullmatch(rf"\({_NUMBER}\)", text):
        raise ValueError("brackets may mark a negative number, or a reference. Write its sign.")
    if (doubt := _TWO_WAYS.search(text)) and doubt[1] != marks.decimal:
        whole = doubt[0].replace(doubt[1], "")
        if not _parts_thousands(doubt[1], column, marks):
            decimal = doubt[0].replace(doubt[1], marks.decimal or doubt[1])
            raise ValueError(
                f"this {MARK_NAMES[doubt[1]]} may mark decimals or thousands. "
                f"Write {decimal}0 or {whole}."
            )
        grouped.append(f"{doubt[0]} is read as {whole}")
        text = text.replace(doubt[0], whole)
    bare = column.unit and re.fullmatch(r"[-+\d.,/eE ]+", text)
    return column.key.read(text.replace(",", ".") + (f" {column.unit}" if bare else ""))
