"""The values in a table's cells, with decimal points or decimal commas."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tca.study.reader.faults import MOST_FAULTS, shown
from tca.study.reader.keys import Key, Value
from tca.study.reader.quantities import plain_text, unit_size

MARK_NAMES = {".": "point", ",": "comma"}

# A number that is whole if its mark parts thousands: 1,250 and 1.250, but not 0.250 or 1.25.
_TWO_WAYS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][-+\d])")
_DECIMAL = re.compile(r"([.,])\d+(?![\d.,])")
_GROUPED = re.compile(
    r"(?<![\d.,])[1-9]\d{0,2}(?:([ '’\u00a0\u2009\u202f])\d{3}(?:\1\d{3})*(?!\d)"
    r"|([.,])\d{3}(?:(?:\2\d{3})+(?!\d)|(?=(?!\2)[.,]\d)))"
)


@dataclass(frozen=True)
class Column:
    key: Key
    unit: str
    cells: list[str]


def is_number(cell: str) -> bool:
    """With either decimal mark and any unit; a date is not one."""
    number = r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?(\s*[^\d\s]+)?"
    return bool(re.fullmatch(number, _ungrouped(cell[:100])))


def as_array(values: list[Value]) -> NDArray[Any]:
    """Numbers; or text if any is a word, from which a study reads the numbers back exactly."""
    if any(isinstance(value, str) for value in values):
        return np.array([str(value) for value in values])
    return np.array(values, dtype=float)


def read_columns(
    columns: list[Column], lines: list[int], semicolons: bool, faults: list[str]
) -> dict[str, NDArray[Any]]:
    """Values in the study's units. What cannot be read is added to `faults`."""
    mark = _decimal_mark(columns, semicolons)
    found = {}
    for column in columns:
        values = _plain_numbers(column, mark)
        if values is None:
            values = as_array(list(_each_cell(column, mark, lines, faults)))
        found[column.key.name] = values
    return found


def _decimal_mark(columns: list[Column], semicolons: bool) -> str | None:
    """The mark that the numbers which can be read only one way agree on.

    If there are none it is the point, unless semicolons hint at a place that writes 1.250,5.
    """
    marks = set[str]()
    for column in columns:
        # The first rows nearly always settle it, and the rest then need no search.
        for text in ("\n".join(column.cells[:100]), "\n".join(column.cells)):
            if any(mark in text and mark not in marks for mark in MARK_NAMES):
                marks |= set(_DECIMAL.findall(_TWO_WAYS.sub("", _ungrouped(text))))
    if not marks and not semicolons:
        return "."
    return marks.pop() if len(marks) == 1 else None


def _ungrouped(text: str) -> str:
    """Without the separators that can only part thousands, as in 1 250 and 1,250.5."""
    return _GROUPED.sub(lambda found: re.sub(r"\D", "", found[0]), text)


def _plain_numbers(column: Column, mark: str | None) -> NDArray[Any] | None:
    """The quick way, for a column of bare numbers that are all in range."""
    key, text = column.key, "\t".join(column.cells)
    if key.units is None or key.whole or not mark or re.search(rf"[^-+0-9eE\t{mark}]", text):
        return None
    with contextlib.suppress(ValueError):
        values = np.array(text.replace(",", ".").split("\t"), dtype=float)
        values = values * (unit_size(column.unit, key.units) if column.unit else 1) + 0.0
        key.read(values.min()), key.read(values.max())
        return values if len(values) == len(column.cells) else None
    return None


def _each_cell(
    column: Column, mark: str | None, lines: list[int], faults: list[str]
) -> Iterator[Value]:
    read = cache(partial(_value, column.key, column.unit, mark))
    for line, cell in zip(lines, column.cells, strict=True):
        try:
            yield read(cell)
        except ValueError as error:
            faults.append(f"line {line}, {column.key.name} = {shown(cell)}: {error}")
            if len(faults) > MOST_FAULTS:
                return


def _value(key: Key, unit: str, mark: str | None, cell: str) -> Value:
    """A cell's own unit goes before its column's."""
    if not cell:
        raise ValueError("the cell is empty. Fill it in, with 0 for none, or delete the row.")
    text = _ungrouped(plain_text(cell))
    doubt = _TWO_WAYS.search(text)
    if doubt and doubt[1] != mark:
        decimal, whole = doubt[0].replace(",", "."), doubt[0].replace(doubt[1], "")
        raise ValueError(
            f"this {MARK_NAMES[doubt[1]]} may mark decimals or thousands. "
            f"Write {decimal}0 or {whole}."
        )
    bare = text.endswith(tuple("0123456789.,"))
    return key.read(text.replace(",", ".") + (f" {unit}" if unit and bare else ""))
