"""A kind of table, and the key and unit that each of its headings names."""

import contextlib
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Self

from tca.study.reader.csv_tables.cells import is_number
from tca.study.reader.faults import shown
from tca.study.reader.hints import meant, question
from tca.study.reader.keys import Key, keys_of
from tca.study.reader.quantities import spelling, unit_size
from tca.study.reader.table import Table

NAME_WORDS = re.compile(
    r"((case|assembly|part|unit|sample|serial|step|stage|bin|class|block|point|load_?(case|step)"
    r"|(last)?(stufe|fall)|klasse|punkt|lfd\.?)_?)?(name|id|label|no|nr|number|nummer|#)?\.?"
    r"|row|index|i|s/?n|bezeichnung"
)
NOTE_WORDS = ("note", "comment", "remark", "date", "time", "bemerkung", "kommentar", "uhrzeit")
PASS_OVER = 'If it is no input, head it "name" to label the rows, or begin with "note".'
MISSPELT = 0.75  # likeness to a key from which a heading is not passed over as a remark

_BRACKETS = re.compile(r"(.*?)[\s_]*[(\[]\s*(?:in\s+)?(.*?)\s*[)\]]")
_PER_UNIT = re.compile(r"/(?![^(\[]*[)\]])")  # a slash outside brackets


@dataclass(frozen=True)
class Heading:
    """`unit` is as written, and empty for the study's own.

    In a matrix, `across` is the quantity along the top, and `at` its value over this column.
    """

    text: str
    key: Key | None = None
    unit: str = ""
    across: "Heading | None" = None
    at: str = ""
    fault: str = ""

    @property
    def is_name(self) -> bool:
        name = spelling(self.text.lstrip("# "))
        return bool(self.text and not self.key and NAME_WORDS.fullmatch(name))

    @property
    def is_note(self) -> bool:
        return spelling(self.text).startswith(NOTE_WORDS)

    @property
    def size(self) -> float | None:
        """Of its unit, in the study's; None if it has none that its key takes."""
        with contextlib.suppress(ValueError):
            return unit_size(self.unit, self.key.units or {}) if self.key and self.unit else None
        return None


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of table. `keys` has each column's key under all its names, in lower case."""

    keys: Mapping[str, Key]
    example: str  # a sound header
    row: str  # what one row stands for
    mind: str = ""  # what to mind in renaming a column, lest that change its meaning
    # Headings that their unit tells apart, each with the keys that it may name.
    by_unit: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # Measured values. Where one is missing, or has an instrument's mark for that, it is NaN.
    measured: tuple[str, ...] = ()
    # Words that would change a row's meaning, so that a column of them is not passed over.
    telling: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, table: type[Table], example: str, row: str, names: Mapping[str, str], **more: Any
    ) -> Self:
        """With a table's keys as columns. `names` has each key's other names, parted by spaces."""
        keys = {key.name: key for key in keys_of(table)}
        others = {other: keys[name] for name, listed in names.items() for other in listed.split()}
        return cls(keys | others, example, row, **more)

    def key_named(self, text: str) -> Key | None:
        return self.keys.get(spelling(text).rstrip(".:"))

    def meant(self, text: str) -> tuple[list[str], str]:
        return meant(spelling(text), self._own_names)

    @property
    def unknown(self) -> str:
        """What is said of a column that no key names."""
        remedy = f"Use a header such as: {self.example}. {self.mind}"
        return f"this heading is not known. {remedy}".strip()

    def headings(self, cells: list[str]) -> list[Heading]:
        return [self.heading(cell) for cell in cells]

    def heading(self, text: str) -> Heading:
        """Reads "axial_shift", "Axial shift (um)", "axial_shift_um" and "axial shift / um"."""
        plain = " ".join(unicodedata.normalize("NFKC", text[:100]).lstrip("#").split())
        if not re.search(r"[^\W\d]", plain):
            return Heading(text)
        if key := self.key_named(plain):
            return Heading(text, key)
        splits = [(parts[1], parts[2])] if (parts := _BRACKETS.fullmatch(plain)) else []
        splits.append((plain, ""))
        for gap in reversed(list(re.finditer(r"\s+in\s+|[\s_/]+|(?=%)", plain))):
            splits.append((plain[: gap.start()].rstrip(","), plain[gap.end() :].replace("_", " ")))
        for name, unit in splits:
            found = self.with_unit(Heading(name, self._with_symbol(name)), unit.strip("-"))
            # A letter that begins other words is no symbol: "T max", "z offset".
            if found.key and (len(name) > 1 or found.size or not unit or parts):
                return replace(found, text=text)
        return Heading(text)

    def with_unit(self, heading: Heading, unit: str) -> Heading:
        """The heading, once its unit is known."""
        for name in self.by_unit.get(spelling(heading.text), ()):
            if (other := replace(heading, key=self.keys[name], unit=unit)).size:
                return other
        return replace(heading, unit=unit) if heading.key else heading

    def fault(self, heading: Heading) -> str | None:
        """What is wrong with a heading, whatever stands below it."""
        if heading.fault:
            return heading.fault
        if heading.key is None:
            name = _BRACKETS.sub(r"\1", heading.text[:100])
            if heading.is_name or heading.is_note or not re.search(r"[a-zA-Z]{3}", name):
                return None
            if hint := question(*self.meant(name)):
                return f"this key is not known. {hint} {PASS_OVER}"
            alike = get_close_matches(spelling(name), self._own_names, n=1, cutoff=MISSPELT)
            return f"{self.unknown} {PASS_OVER}" if alike else None
        try:
            if heading.unit:
                unit_size(heading.unit, heading.key.units or {})
        except ValueError as error:
            return f"{error} {PASS_OVER}"
        return None

    def _with_symbol(self, name: str) -> Key | None:
        """A key may be named twice over, as in "Speed n"."""
        words, _, symbol = name.rpartition(" ")
        if (key := self.key_named(name)) or not words:
            return key
        key = self.key_named(words.rstrip(","))
        return key if key is self.key_named(symbol) else None

    @cached_property
    def _own_names(self) -> list[str]:
        return [name for name, key in self.keys.items() if name == key.name]


@dataclass(frozen=True, eq=False)
class Grid(Layout):
    """A table of one measured value, which may also be a matrix.

    Its corner then names the left column, the top row and the value, as in "diameter (mm) \\ z (mm)
    \\ removed (um)". `usual` has the keys of the last two, for a corner that leaves them out.
    """

    usual: tuple[str, str] = ("", "")

    def headings(self, cells: list[str]) -> list[Heading]:
        top = [cell for cell in cells[1:] if cell]
        if len(top) < 2 or 2 * sum(map(is_number, top)) <= len(top):
            return super().headings(cells)
        parts = self._corner(cells[0])
        if not any(part.key for part in parts):
            return super().headings(cells)
        values = [part for part in parts if part.key and part.key.name in self.measured]
        axes = [part for part in parts if part.key and part not in values]
        if len(axes) == 1 and axes[0].key is not self.keys[self.usual[0]]:
            axes.append(self.heading(self.usual[0]))
        faults = [
            f"{shown(part.text)}: {fault}"
            for part in parts
            if (fault := self.fault(part) if part.key else self.unknown)
        ]
        if len(axes) != 2 or len(values) > 1 or axes[0].key is axes[1].key:
            corner = self.example.replace(",", " \\ ")
            faults.append(
                "a matrix's corner must name its left column, its top row and its values. "
                f"Part them by backslashes, as in {corner}. {self.mind}"
            )
        if faults:
            some = next(part.key for part in parts if part.key)  # so that rows are seen to follow
            return [Heading(cells[0], some, fault=faults[0])] + [Heading("note")] * len(cells[1:])
        value = values[0] if values else Heading("", self.keys[self.usual[1]])
        return [axes[0]] + [
            replace(value, at=cell, across=axes[1]) if cell else Heading("") for cell in cells[1:]
        ]

    def _corner(self, cell: str) -> list[Heading]:
        """A slash may also stand before a unit, as in "z / mm"."""
        if "\\" in cell:
            return [self.heading(part.strip()) for part in cell.split("\\") if part.strip()]
        parts: list[Heading] = []
        for text in filter(None, map(str.strip, _PER_UNIT.split(cell))):
            if parts and not parts[-1].unit and (whole := self.with_unit(parts[-1], text)).size:
                parts[-1] = whole
            else:
                parts.append(self.heading(text))
        return parts
