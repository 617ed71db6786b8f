"""Finding a table's header, and the key and unit that each heading names."""

import contextlib
import csv
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Self

from tca.study.reader.csv_tables.cells import is_number
from tca.study.reader.faults import refusal, shown
from tca.study.reader.hints import meant, question
from tca.study.reader.keys import Key, keys_of
from tca.study.reader.quantities import spelling, unit_size
from tca.study.reader.table import Table

DELIMITERS = ";\t,|"  # the first is taken for a table of one column, so that "0,5" stays whole
NAME_WORDS = re.compile(
    r"((case|assembly|part|unit|sample|serial)_?)?(name|id|label|no|nr|number|#)?\.?|row|index|s/?n"
)
NOTE_WORDS = ("note", "comment", "remark", "date", "time")
PASS_OVER = 'If it is no input, head it "name" to label the rows, or begin with "note".'
MISSPELT = 0.75  # likeness to a key from which a heading is not passed over as a remark

_BRACKETS = re.compile(r"(.*?)[\s_]*[(\[]\s*(?:in\s+)?(.*?)\s*[)\]]")


@dataclass(frozen=True)
class Heading:
    """`unit` is as written, and empty for the study's own."""

    text: str
    key: Key | None = None
    unit: str = ""

    @property
    def is_name(self) -> bool:
        return bool(self.text and NAME_WORDS.fullmatch(spelling(self.text.lstrip("# "))))

    @property
    def is_note(self) -> bool:
        return spelling(self.text).startswith(NOTE_WORDS)


@dataclass(frozen=True)
class Header:
    """It begins on line `number`. `rows` are its cells as written: headings, and maybe units."""

    delimiter: str
    number: int
    lines: int  # before the first case
    rows: list[list[str]]
    headings: list[Heading]


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of table. `keys` has each column's key under all its names, in lower case.

    For messages, `example` is a sound header, and `row` is what one row stands for.
    """

    keys: Mapping[str, Key]
    example: str
    row: str

    @classmethod
    def of(cls, table: type[Table], example: str, row: str, **aliases: str) -> Self:
        """With a table's keys as columns. `aliases` are other names for them."""
        keys = {key.name: key for key in keys_of(table)}
        return cls(keys | {alias: keys[name] for alias, name in aliases.items()}, example, row)

    def key_named(self, text: str) -> Key | None:
        return self.keys.get(spelling(text))

    def meant(self, text: str) -> tuple[list[str], str]:
        return meant(spelling(text), self.keys)

    @property
    def unknown(self) -> str:
        """What is said of a column of numbers that no key names."""
        return f"this column is not known. Use a header such as: {self.example}."

    def headings(self, cells: list[str]) -> list[Heading]:
        return [self.heading(cell) for cell in cells]

    def heading(self, text: str) -> Heading:
        """Reads "axial_shift", "Axial shift (um)", "axial_shift_um" and "axial shift / um"."""
        plain = " ".join(unicodedata.normalize("NFKC", text[:100]).lstrip("#").split())
        if not re.search(r"[^\W\d]", plain):
            return Heading(text)
        if key := self.key_named(plain):
            return Heading(text, key)
        if (parts := _BRACKETS.fullmatch(plain)) and (key := self.key_named(parts[1])):
            return Heading(text, key, "" if parts[2] == "-" else parts[2])
        for gap in reversed(list(re.finditer(r"\s+in\s+|[\s_/]+", plain))):
            if key := self.key_named(plain[: gap.start()].rstrip(",")):
                return Heading(text, key, plain[gap.end() :].replace("_", " "))
        return Heading(text)


def find_header(lines: list[str], layout: Layout, path: str) -> Header:
    """The line above the first case that names the most keys, with the delimiter to read it by."""
    candidates = list(_candidates(lines, layout))
    if not candidates:
        raise refusal(
            [f"the table is empty. Add a header, and one row for each {layout.row}."], path
        )
    header = candidates[0]
    for candidate in candidates:
        if _is_case(candidate, header):
            break
        header = max(header, candidate, key=lambda each: _merit(each, layout))
    if _merit(header, layout)[0] == 0:
        remedy = f"Begin the table with a header such as: {layout.example}"
        raise refusal([f"no line names a key as a column. {remedy}"], path)
    header = _with_unit_row(header, candidates, layout, path)
    faults = [
        f"line {header.number}, column {shown(heading.text)}: {fault}"
        for index, heading in enumerate(header.headings)
        if (fault := _fault(heading, header.headings[:index], layout))
    ]
    if faults:
        raise refusal(faults, path)
    if not header.headings[0].text:  # a data frame's index
        return replace(header, headings=[Heading("note"), *header.headings[1:]])
    return header


def _candidates(lines: list[str], layout: Layout) -> Iterator[Header]:
    for index, line in enumerate(lines):
        for delimiter in DELIMITERS if line.strip() else ():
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
    sound = sum(not _fault(heading, [], layout) for heading in headings if heading.key)
    if not sound:  # a header with slips in every heading is still the one to tell of
        slips = sum(_fault(heading, [], layout) is not None for heading in headings)
        return slips / (slips + 1), 0, -header.number
    return sound, sum(heading.is_name for heading in headings), header.number


def _with_unit_row(header: Header, candidates: list[Header], layout: Layout, path: str) -> Header:
    """Take in a row of units, or of dashes for none, directly below the headings."""
    below = [c for c in candidates if c.delimiter == header.delimiter and c.number > header.lines]
    if not below:
        return header
    cells = below[0].rows[0]
    units = [cell.strip("()[] ").strip("-") for cell in cells] + [""] * len(header.headings)
    pairs = list(zip(header.headings, units, strict=False))
    given = [(heading, unit) for heading, unit in pairs if heading.key and unit]
    if (any(units) and not given) or any(
        _fault(replace(old, unit=unit), [], layout) for old, unit in given
    ):
        return header
    for old, unit in given:
        sizes = {
            unit_size(name, old.key.units or {}) for name in (old.unit, unit) if name and old.key
        }
        if len(sizes) > 1:
            fault = f"the heading {shown(old.text)} gives another unit. Remove one of them."
            raise refusal([f"line {below[0].number}, {shown(unit)}: {fault}"], path)
    headings = [replace(old, unit=unit) if old.key and unit else old for old, unit in pairs]
    return replace(header, lines=below[0].lines, rows=[*header.rows, cells], headings=headings)


def _fault(heading: Heading, earlier: list[Heading], layout: Layout) -> str | None:
    key = heading.key
    if key is None:
        name = _BRACKETS.sub(r"\1", heading.text[:100])
        if heading.is_name or heading.is_note or not re.search(r"[a-zA-Z]{3}", name):
            return None
        if hint := question(*layout.meant(name)):
            return f"this key is not known. {hint} {PASS_OVER}"
        alike = get_close_matches(spelling(name), layout.keys, n=1, cutoff=MISSPELT)
        return f"{layout.unknown} {PASS_OVER}" if alike else None
    if any(other.key is key for other in earlier):
        return f"{key.name} is given twice. Remove one of the columns."
    try:
        if heading.unit:
            unit_size(heading.unit, key.units or {})
    except ValueError as error:
        return f"{error} {PASS_OVER}"
    return None
