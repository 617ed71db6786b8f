"""Declared results as plain tables and lines for the terminal."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from reports.records.record import TERMINAL, Declared, Record
from reports.records.tables import Row, rows

DIGITS = {"MPa": 0, "N": 1, "N/um": 1, "N m": 1, "arcsec": 2}  # any other unit has 3
HEADING_WIDTH = 9


def shown(value: Any, unit: str = "", digits: Mapping[str, int] = DIGITS) -> str:
    """A value to the decimals that suit its unit; a dash for one that does not apply."""
    if value is None or value != value:
        return "-"
    if isinstance(value, tuple):
        return ", ".join(shown(each, unit, digits) for each in value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        places = digits.get(unit, 3)
        return f"{round(value, places) + 0.0:.{places}f}"
    return str(value)


def titled(field: Declared) -> str:
    return f"{field.label} ({field.unit})" if field.unit else field.label


def heading(words: str, unit: str) -> str:
    """On several lines, which keeps a table narrow."""
    lines = textwrap.wrap(words, HEADING_WIDTH, break_long_words=False)
    return "\n".join([*lines, *([f"({unit})"] if unit else [])])


def print_lines(found: Iterable[Row], lead: str = "") -> None:
    """A line for each row of one record."""
    for field, (value,) in found:
        print(f"{lead}{field.label}: {shown(value, field.unit)} {field.unit}".rstrip())


def print_records(title: str, records: Mapping[str, Record | None]) -> None:
    """A column for each record, and a row for each result that any of them has."""
    found = rows(list(records.values()), TERMINAL)
    print_table(
        [title, *records],
        [[titled(field), *(shown(v, field.unit) for v in values)] for field, values in found],
    )


def print_table(header: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
    """The first column holds names, and the others hold values. An empty table is left out."""
    if not cells:
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(title, justify="right" if index else "left", overflow="fold")
    for row in cells:
        table.add_row(*row)
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    console.print(table)
    console.print()
