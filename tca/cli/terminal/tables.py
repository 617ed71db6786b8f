"""Declared results as plain tables and lines for the terminal."""

import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from reports.records.record import TERMINAL, Declared, Record
from reports.records.summary import Summary
from reports.records.tables import Row, rows
from reports.words import ABSENT, value_text

SCREEN_WIDTH, LEAST_WIDTH = 100, 40
PIPE_WIDTH = 200  # of --full, where the output is no terminal
HEADING_WIDTH = 9
AS_TYPED = str.maketrans({"−": "-", ABSENT: "-", "\u202f": None})


# How our own words are put while some results are printed: a coupling has a hub and a sleeve.
_wording: ContextVar[Callable[[str], str]] = ContextVar("wording", default=str)


@contextmanager
def worded_for(summary: Summary) -> Iterator[None]:
    names = {case.name for case in summary.cases}
    before = _wording.set(
        lambda text: text if " ".join(text.split()) in names else summary.said(text)
    )
    try:
        yield
    finally:
        _wording.reset(before)


def said(text: str) -> str:
    return _wording.get()(text)


def shown(key: str, value: Any) -> str:
    """The report's figure, in characters that can be pasted into a study."""
    if isinstance(value, tuple):
        return ", ".join(shown(key, each) for each in value) or "none"
    return value if isinstance(value, str) else value_text(key, value).translate(AS_TYPED)


def titled(field: Declared) -> str:
    return f"{field.label} ({field.unit})" if field.unit else field.label


def heading(words: str, unit: str) -> str:
    """On several lines, which keeps a table narrow."""
    lines = textwrap.wrap(words, HEADING_WIDTH, break_long_words=False)
    return "\n".join([*lines, *([f"({unit})"] if unit else [])])


def screen_width() -> int:
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else SCREEN_WIDTH
    return max(min(columns, SCREEN_WIDTH), LEAST_WIDTH)


def wrapped(text: str) -> list[str]:
    """Lines that fit the screen. `key = value` stays on one, to be copied."""
    glued = re.sub(
        r" = \S+( or (more|less))?", lambda found: found[0].replace(" ", "\0"), said(text)
    )
    lines = textwrap.wrap(glued, screen_width(), subsequent_indent="  ", break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 3]}..."


def row_lines(found: Iterable[Row], lead: str = "") -> Iterator[str]:
    """A line for each row of one record."""
    for field, (value,) in found:
        yield f"{said(lead + field.label)}: {shown(field.key, value)} {field.unit}".rstrip()


def row_cells(found: Iterable[Row]) -> list[list[str]]:
    return [[titled(field), *(shown(field.key, v) for v in values)] for field, values in found]


def table_lines(
    header: Sequence[str], cells: Sequence[Sequence[str]], width: int | None = None
) -> list[str]:
    """The first column holds names, and the others hold values. An empty table has no lines."""
    if not cells:
        return []
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(said(title), justify="right" if index else "left", overflow="fold")
    for row in cells:
        table.add_row(said(row[0]), *row[1:])
    console = Console(markup=False, highlight=False, emoji=False, width=width or screen_width())
    lines = console.render_lines(table, pad=False)
    return ["".join(piece.text for piece in line).rstrip() for line in lines]


def print_lines(found: Iterable[Row]) -> None:
    for line in row_lines(found):
        print(line)


def print_records(title: str, records: Mapping[str, Record | None]) -> None:
    """A column for each record, and a row for each result that any of them has."""
    print_table([title, *records], row_cells(rows(list(records.values()), TERMINAL)))


def print_table(header: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
    """As wide as the terminal allows."""
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else PIPE_WIDTH
    if lines := table_lines(header, cells, width):
        print(*lines, sep="\n", end="\n\n")
