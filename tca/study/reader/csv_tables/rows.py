"""A table's rows, and the faults of all of them."""

import csv
import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import InputError
from tca.study.reader.csv_tables.cells import Column, is_number, read_columns
from tca.study.reader.csv_tables.header import PASS_OVER, Header, Layout, find_header
from tca.study.reader.faults import MOST_FAULTS, refusal, shown
from tca.study.reader.files import DataFile

MAX_ROWS = 1_000_000
MAX_NAME = 60  # characters that are kept of a row's name

SUMMARY_WORD = re.compile(
    r"(?i)(grand )?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|sd|st(d|\.)? ?dev"
)


@dataclass(frozen=True)
class Rows:
    """Each key's values (rows,) in the study's units, and the rows' names if they have any."""

    values: dict[str, NDArray[Any]]
    names: NDArray[np.str_] | None
    lines: list[int]
    header: Header


def read_rows(text: str, layout: Layout, path: str) -> Rows:
    """One `InputError` lists all the table's faults, each with its line."""
    if (count := text.rstrip().count("\n")) > MAX_ROWS + 1000:
        fault = f"the table has {count} lines, over the limit of {MAX_ROWS} rows. Split it."
        raise refusal([fault], path)
    header = find_header(list(islice(_lines(text), 200)), layout, path)
    faults: list[str] = []
    numbers, cells = _cells(_rows(text, header, path), header, faults)
    if not numbers and not faults:
        faults.append(f"there is no row below the header. Add one row for each {layout.row}.")
    columns, names = [], None
    for heading, texts in zip(header.headings, cells, strict=True):
        if heading.key:
            columns.append(Column(heading.key, heading.unit, texts))
        elif heading.is_name and names is None:
            names = np.array(list(map(_name, texts)), dtype=str)
        elif not heading.is_name and not heading.is_note and any(texts):
            faults += _unknown_column(heading.text, texts, header, layout, path)
    semicolons = header.delimiter == ";" and len(header.headings) > 1
    values = read_columns(columns, numbers, semicolons, faults)
    if faults:
        raise refusal(faults, path)
    return Rows(values, names, numbers, header)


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


def _rows(text: str, header: Header, path: str) -> Iterator[tuple[int, list[str]]]:
    """The line number and cells of each row that is neither empty nor a comment."""
    lines = islice(_lines(text), header.lines, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True)
    number = header.lines + 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if header.lines + reader.line_num > number and _swallows_rows(cells, header):
                raise csv.Error("unclosed quote")
            if any(cells) and cells not in header.rows and not _is_comment(cells, header):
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
    return not any(cells[1:]) or not re.fullmatch(r"# ?\d+|#\w+", cells[0])


def _cells(
    rows: Iterator[tuple[int, list[str]]], header: Header, faults: list[str]
) -> tuple[list[int], list[list[str]]]:
    """The rows' line numbers, and their cells by column."""
    width = len(header.headings)
    labels = [index for index, heading in enumerate(header.headings) if not heading.key]
    numbers: list[int] = []
    columns: list[list[str]] = [[] for _ in range(width)]
    for number, cells in rows:
        if len(faults) > MOST_FAULTS:
            break
        cells += [""] * (width - len(cells))
        if any(cells[width:]):
            faults.append(
                f"line {number}, {shown(header.delimiter.join(cells))}: there are more cells than "
                "headings. Remove them; with decimal commas, part the cells by semicolons."
            )
        elif labels[:1] == [0] and SUMMARY_WORD.fullmatch(cells[0].rstrip(":.")):
            faults.append(
                f"line {number}, {shown(cells[0])}: this looks like a summary of the other rows. "
                "Delete the line, or rename it if it is a case."
            )
        else:
            numbers.append(number)
            for column, cell in zip(columns, cells, strict=False):
                column.append(cell)
    return numbers, columns


def _unknown_column(
    heading: str, cells: Sequence[str], header: Header, layout: Layout, path: str
) -> list[str]:
    """Text is passed over. Numbers may be an error under another name, and are refused."""
    filled = [cell for cell in cells if cell][:100]
    if 2 * sum(map(is_number, filled)) < len(filled):
        logging.getLogger(__name__).info("%s: the column %s is not used.", path, shown(heading))
        return []
    return [f"line {header.number}, column {shown(heading)}: {layout.unknown} {PASS_OVER}"]
