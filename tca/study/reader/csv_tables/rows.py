"""A table's rows, and the faults of all of them."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import InputError
from tca.study.reader.csv_tables.cells import Column, is_number, read_columns, repeats
from tca.study.reader.csv_tables.header import Header, find_header
from tca.study.reader.csv_tables.layout import Heading, Layout
from tca.study.reader.csv_tables.summaries import summary_rows
from tca.study.reader.csv_tables.unused import column_fault, stated_unit, unit_faults
from tca.study.reader.faults import refusal, shown
from tca.study.reader.files import DataFile

MAX_ROWS = 1_000_000
MAX_NAME = 60  # characters that are kept of a row's name

Remarks = list[tuple[int, str]]


@dataclass(frozen=True)
class Rows:
    """Each key's values (rows,) in the study's units. A matrix gives one row for each point."""

    values: dict[str, NDArray[Any]]
    names: NDArray[np.str_] | None
    index: list[str] | None  # the cells of a first column with no heading
    lines: list[int]
    headings: dict[str, str]  # as written; a matrix has none for its top row
    units: dict[str, float | None]  # the size of each key's unit, if the file states one


def read_rows(text: str, layout: Layout, path: str) -> Rows:
    """One `InputError` lists all the table's faults, each with its line."""
    if (count := text.rstrip().count("\n")) > MAX_ROWS + 1000:
        fault = f"the table has {count} lines, over the limit of {MAX_ROWS} rows. Split it."
        raise refusal([fault], path)
    top = list(islice(_lines(text), 200))
    header = find_header(top, layout, path)
    faults: list[str] = []
    remarks = list(enumerate(top[: header.number - 1], 1))
    lines, cells = _cells(_rows(text, header, path, remarks), header, faults)
    read = [(h, texts) for h, texts in zip(header.headings, cells, strict=True) if h.key]
    others = [(h, texts) for h, texts in zip(header.headings, cells, strict=True) if not h.key]
    labels, values = ([texts for _, texts in each] for each in (others, read))
    for at in reversed(summary_rows(labels, values, lines, path, faults)):
        del lines[at]
        for texts in cells:
            del texts[at]
    if not lines and not faults:
        faults.append(f"there is no row below the header. Add one row for each {layout.row}.")
    columns = _columns(read, lines, header, layout)
    index = others.pop(0)[1] if _is_index(header.headings[0], cells[0]) else None
    for heading, texts in others:
        if reason := column_fault(heading, texts, columns, layout, path):
            faults.append(f"line {header.number}, column {shown(heading.text)}: {reason}")
    faults += unit_faults(remarks, columns, layout)
    found = read_columns(columns, header.delimiter if len(cells) > 1 else "", path, faults)
    if faults:
        raise refusal(faults, path)
    names = next((texts for heading, texts in others if heading.is_name), None)
    return Rows(
        found,
        None if names is None else np.array(list(map(_name, names)), dtype=str),
        index,
        list(columns[0].lines),
        {h.key.name: h.text for h, _ in read if h.key},
        {column.key.name: stated_unit(column) for column in columns},
    )


def _columns(
    read: list[tuple[Heading, list[str]]], lines: list[int], header: Header, layout: Layout
) -> list[Column]:
    """A matrix is unfolded into three: its left column, its top row and its values."""

    def column(heading: Heading, cells: list[str], lines: list[int]) -> Column:
        assert heading.key
        return Column(heading.key, heading.unit, cells, lines, heading.key.name in layout.measured)

    (down, places), *matrix = read
    if not (across := matrix and matrix[0][0].across):
        return [column(heading, cells, lines) for heading, cells in read]
    if len({heading.size for heading, _ in matrix}) > 1:  # a row of units that differ
        matrix = [
            (Heading("", h.key), [f"{c} {h.unit}" if is_number(c) else c for c in cells])
            for h, cells in matrix
        ]
    top = [heading.at for heading in header.headings if heading.across]
    each = [line for line in lines for _ in top]
    values = [cell for row in zip(*(cells for _, cells in matrix), strict=True) for cell in row]
    return [
        column(down, [place for place in places for _ in top], each),
        column(across, top * len(lines), [header.number] * len(each)),
        column(matrix[0][0], values, each),
    ]


def _is_index(heading: Heading, cells: list[str]) -> bool:
    """A data frame's first column has no heading, and counts the rows or names them."""
    if heading.text or not any(cells):
        return False
    if all(cell.isascii() and cell.isdigit() and len(cell) < 9 for cell in cells):
        return min(map(int, cells)) < 100
    return not any(map(is_number, cells[:100]))


def rows_in(file: DataFile, layout: Layout) -> Rows:
    """For a key's validator, whose faults are a `ValueError`."""
    try:
        return read_rows(file.text, layout, Path(file.path).name)
    except InputError as error:
        raise ValueError(str(error)) from None


def _name(cell: str) -> str:
    """One printable line."""
    line = " ".join(re.sub(r"\x1b\[[\d;]*m", "", cell).split())[:MAX_NAME]
    return line if line.isprintable() else "".join(filter(str.isprintable, line))


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r".*\n|.+", text))


def _rows(
    text: str, header: Header, path: str, remarks: Remarks
) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row that is not empty. Comments go to `remarks`."""
    lines = islice(_lines(text), header.lines, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    number = header.lines + 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if header.lines + reader.line_num > number and _swallows_rows(cells, header):
                raise csv.Error("unclosed quote")
            if any(cells) and cells not in header.rows:
                if _is_comment(cells, header):
                    remarks.append((number, header.delimiter.join(cells)))
                else:
                    yield number, cells
            number = header.lines + reader.line_num + 1
    except csv.Error as error:
        fault = (
            f"line {number}: a quote is never closed, or a cell is far too long. "
            "Remove the quote, or save the table from a spreadsheet."
        )
        raise refusal([fault], path) from error


def _swallows_rows(cells: list[str], header: Header) -> bool:
    """Whether a cell of several lines holds what look like further rows."""
    later = (line for cell in cells for line in cell.split("\n")[1:])
    width = len(header.rows[0]) - 1
    return any(line.count(header.delimiter) >= width and re.search(r"\d", line) for line in later)


def _is_comment(cells: list[str], header: Header) -> bool:
    """A row may be named "#12", and a spreadsheet writes "#N/A" in place of a number."""
    if not cells[0].startswith("#"):
        return cells == ["```"]
    if header.headings[0].key:
        return not re.fullmatch(r"#+|#[A-Z/0]+[!?]?", cells[0]) or cells == ["#"]
    return not any(cells[1:]) or not re.fullmatch(r"# \d+|#\d.*|#\w+", cells[0])


def _cells(
    rows: Iterator[tuple[int, list[str]]], header: Header, faults: list[str]
) -> tuple[list[int], list[list[str]]]:
    """The rows' line numbers, and their cells by column."""
    width = len(header.headings)
    numbers: list[int] = []
    columns: list[list[str]] = [[] for _ in range(width)]
    first, count = "", 0
    # A comma within a number pushes the row's last number into an empty column of remarks.
    may_spill = header.delimiter == "," and not header.headings[-1].key
    for number, cells in rows:
        if len(cells) > width and (
            any(cells[width:]) or (may_spill and is_number(cells[width - 1]))
        ):
            first = first or f"line {number}, {shown(header.delimiter.join(cells))}"
            count += 1
            continue
        numbers.append(number)
        for column, cell in zip(columns, cells + [""] * (width - len(cells)), strict=False):
            column.append(cell)
    if count:
        faults.append(
            f"{first}: there are more cells than headings. Give each column a heading; if the "
            f"numbers hold commas, part the cells by semicolons.{repeats(count, 'lines')}"
        )
    return numbers, columns
