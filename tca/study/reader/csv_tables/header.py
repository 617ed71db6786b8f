"""Finding a table's header and its separator."""

import contextlib
import csv
from collections.abc import Iterator
from dataclasses import dataclass, replace

from tca.study.reader.csv_tables.cells import is_number, unit_in
from tca.study.reader.csv_tables.layout import Heading, Layout
from tca.study.reader.faults import refusal, shown

DELIMITERS = ";\t,|"  # the first is taken for a table of one column, so that "0,5" stays whole


@dataclass(frozen=True)
class Header:
    """It begins on line `number`. `rows` are its cells as written: headings, and maybe units."""

    delimiter: str
    number: int
    lines: int  # before the first case
    rows: list[list[str]]
    headings: list[Heading]


def find_header(lines: list[str], layout: Layout, path: str) -> Header:
    """The line above the first case that names the most keys, with the delimiter to read it by."""
    header, best = None, (0.0, 0, 0)
    for candidate in _candidates(lines, layout):
        if header and _is_case(candidate, header):
            break
        merit = _merit(candidate, layout)
        if header is None or merit > best:
            header, best = candidate, merit
    if header is None:
        raise refusal(
            [f"the table is empty. Add a header, and one row for each {layout.row}."], path
        )
    if best[0] == 0:
        first = shown(lines[header.number - 1].strip())
        remedy = f"Begin the table with a header such as: {layout.example}. {layout.mind}".strip()
        raise refusal([f"no line names a key as a column. The first is {first}. {remedy}"], path)
    top = lines[: header.number - 1]
    if above := next(_candidates(top, layout, max(len(top) - 1, 0), header.delimiter), None):
        header = _with_words_above(header, above, layout)
    if below := next(_candidates(lines, layout, header.lines, header.delimiter), None):
        header = _with_units_below(header, below, layout, path)
    faults = [
        f"line {header.number}, column {shown(heading.text)}: {fault}"
        for index, heading in enumerate(header.headings)
        if (fault := _given_twice(heading, header.headings[:index]) or layout.fault(heading))
    ]
    if faults:
        raise refusal(faults, path)
    return header


def _candidates(
    lines: list[str], layout: Layout, start: int = 0, delimiters: str = DELIMITERS
) -> Iterator[Header]:
    for index in range(start, len(lines)):
        for delimiter in delimiters if lines[index].strip() else ():
            reader = csv.reader(lines[index:], delimiter=delimiter, skipinitialspace=True)
            try:
                cells = [cell.strip() for cell in next(reader)]
            except csv.Error:
                continue
            if any(cells):
                headings = layout.headings(cells)
                yield Header(delimiter, index + 1, index + reader.line_num, [cells], headings)


def _is_case(line: Header, header: Header) -> bool:
    if line.delimiter != header.delimiter or line.number <= header.lines:
        return False
    if any(heading.across for heading in line.headings):  # a matrix's top row, below its label
        return False
    for heading, cell in zip(header.headings, line.rows[0], strict=False):
        if heading.key and is_number(cell):
            return True
        if heading.key:
            with contextlib.suppress(ValueError):
                return heading.key.read(cell) is not None
    return False


def _merit(header: Header, layout: Layout) -> tuple[float, int, int]:
    """A title may name a key too, but then the header below it does so more plainly or as well."""
    headings = header.headings
    sound = sum(not layout.fault(heading) for heading in headings if heading.key)
    if not sound:  # a header with slips in every heading is still the one to tell of
        slips = sum(layout.fault(heading) is not None for heading in headings)
        slips += 9 * any(heading.fault for heading in headings)
        return slips / (slips + 1), 0, -header.number
    return sound, sum(heading.is_name for heading in headings), header.number


def _with_words_above(header: Header, above: Header, layout: Layout) -> Header:
    """A heading may begin on the line before, as "single" does above "pitch deviation"."""
    if not 1 < len(above.headings) == len(header.headings) or any(map(is_number, above.rows[0])):
        return header
    headings = []
    for upper, own in zip(above.headings, header.headings, strict=True):
        whole = layout.heading(f"{upper.text} {own.text}")
        if own.across or not (own.key and upper.key) or upper.key is own.key:
            headings.append(own)
        elif whole.key and not layout.fault(whole):
            headings.append(whole)
        else:
            fault = f"{shown(upper.text)} above it names another column. Keep one of the two."
            headings.append(replace(own, fault=fault))
    return replace(header, headings=headings)


def _with_units_below(header: Header, below: Header, layout: Layout, path: str) -> Header:
    """Take in a row of units, or of dashes for none, directly below the headings.

    Failing that, the first row's own units say which key a heading such as "time" names.
    """
    cells = below.rows[0] + [""] * len(header.headings)
    units = [cell.strip("()[] ").removeprefix("in ").strip("-–") for cell in cells]
    pairs = [
        (old, layout.with_unit(old, unit) if unit else old)
        for old, unit in zip(header.headings, units, strict=False)
    ]
    given = [new for old, new in pairs if new.key and new is not old]
    if (any(units) and not given) or not all(new.size for new in given):
        headings = [
            old if old.unit else replace(layout.with_unit(old, unit_in(cell)), unit="")
            for old, cell in zip(header.headings, cells, strict=False)
        ]
        return replace(header, headings=headings)
    for old, new in pairs:
        if old.unit and old.size != new.size:
            fault = f"the heading {shown(old.text)} gives another unit. Remove one of them."
            raise refusal([f"line {below.number}, {shown(new.unit)}: {fault}"], path)
    headings = [new for _, new in pairs]
    return replace(header, lines=below.lines, rows=[*header.rows, *below.rows], headings=headings)


def _given_twice(heading: Heading, earlier: list[Heading]) -> str | None:
    other = next((other for other in earlier if other.key is heading.key), None)
    if heading.key is None or heading.across or other is None:
        return None
    return (
        f"{heading.key.name} is given twice: here and as {shown(other.text)}. "
        'Begin the heading of one with "note".'
    )
