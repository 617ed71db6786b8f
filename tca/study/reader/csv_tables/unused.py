"""What a table says outside the columns that are read. None of it may bear on their meaning."""

import re
from collections.abc import Iterator, Sequence

from tca.study.reader.csv_tables.cells import NO_VALUE, Column, is_number, unit_in
from tca.study.reader.csv_tables.layout import PASS_OVER, Heading, Layout
from tca.study.reader.faults import shown
from tca.study.reader.notes import note
from tca.study.reader.quantities import FORCE, plain_text, spelling

SIGNS = ("+", "minus", "plus", "negative", "positive", "neg", "pos")

# A unit in a line of text: "in um", "[um]", "Units: um", or a cell to itself.
_UNIT = r"([^\s,;|()\[\]\"]+(?: (?:m|mm|ft|in|lbf?)\b)?)"
_STATED = re.compile(
    rf"(?i)(?:\bin\s+|[(\[]\s*|\b(?:units?|einheit(?:en)?)\b[\s:=,;|.\"]*)(?={_UNIT})"
    rf"|(?:^|[,;\t|:=])[\s\"#]*(?={_UNIT}[\s\"]*(?:$|[,;\t|]))"
)
_FACTOR = re.compile(r"(?<![\w.])(?<!\d )[x×*] ?(?:1[., ]?000|10[\^ ]-?\d)(?!\d)")


def column_fault(
    heading: Heading, cells: Sequence[str], columns: list[Column], layout: Layout, path: str
) -> str | None:
    """For a column that no key names. Text is passed over, unless it is of units or signs."""
    filled = [cell for cell in dict.fromkeys(cells) if not NO_VALUE.fullmatch(cell)][:100]
    if heading.is_note or not filled:
        return None
    may_hold_units = not heading.is_name or spelling(heading.text) == "unit"
    if may_hold_units and all(any(_size(cell, each) for each in columns) for cell in filled):
        return f"it holds units. Put {shown(filled[0])} in its column's heading, or by each number."
    if heading.is_name:
        return None
    if 2 * sum(_is_quantity(cell, layout) for cell in filled) >= len(filled):
        return f"{layout.unknown} {PASS_OVER}"
    if told := next((cell for cell in filled if spelling(cell) in (*SIGNS, *layout.telling)), ""):
        return f"{shown(told)} may change what a row means, and {layout.unknown} {PASS_OVER}"
    note(path, f"the column {shown(heading.text)} is not used.")
    return None


def _is_quantity(cell: str, layout: Layout) -> bool:
    """Also "200 N m", "< 5" and "100 - 200"; but not "2nd gear", or a date."""
    unit = unit_in(cell)
    known = unit in FORCE or any(Heading("", key, unit).size for key in layout.keys.values())
    ends = re.split(r"\s+to\s+|\s*(?:\.{2,}|…|(?<=\d)[-–])\s*", cell.strip("<>≤≥~≈±=() "))
    return known or (len(ends) <= 2 and all(map(is_number, ends)))


def _size(unit: str, column: Column) -> float | None:
    return Heading("", column.key, unit).size


def stated_unit(column: Column) -> float | None:
    """The size of the unit in a column's heading, or else in its first cell."""
    return _size(column.unit or unit_in(next(filter(None, column.cells), "")), column)


def unit_faults(
    remarks: Sequence[tuple[int, str]], columns: list[Column], layout: Layout
) -> Iterator[str]:
    """Of columns with bare numbers, whose unit may be in a title, a comment or their first cell.

    `remarks` are the lines that are neither header nor rows, with their numbers.
    """
    for column in columns:
        first, *others = column.cells[:100] or [""]
        if not column.unit and _size(unit_in(first), column) not in (None, 1):
            bare = [cell for cell in others if is_number(cell) and not unit_in(cell)]
            if len(bare) == len(others) > 1 and re.search("[1-9]", "".join(bare)):
                yield (
                    f"line {column.lines[0]}, {column.key.name} = {shown(first)}: only this cell "
                    "has a unit. Put it in the heading, or give each cell its own."
                )
    for number, line in remarks:
        if found := _FACTOR.search(plain_text(line[:500])):
            yield (
                f"line {number}, {shown(line.strip())}: {shown(found[0])} may scale a column. "
                "Delete it, and give that column its unit, such as kN m or um."
            )
    bare_columns = [column for column in columns if stated_unit(column) is None]
    for number, line in remarks if bare_columns else ():
        for found in _STATED.finditer(plain_text(line[:500])):
            unit = (found[1] or found[2]).rstrip(".:")
            if re.fullmatch(r"[A-Za-ln-z%]", unit):  # a symbol, or a share that its sum shows
                continue
            doubted = [each for each in bare_columns if _size(unit, each) not in (None, 1)]
            if any(_size(unit, each) == stated_unit(each) is not None for each in columns):
                # It may just repeat that column's unit.
                words = re.findall(r"[\w.]+", line[:500])
                runs = (" ".join(words[at : at + n]) for at in range(len(words)) for n in (1, 2, 3))
                named = list(map(layout.key_named, runs))
                doubted = [each for each in doubted if each.measured or each.key in named]
            if names := [each.key.name for each in doubted]:
                yield (
                    f"line {number}, {shown(line.strip())}: {shown(unit)} may be the unit of "
                    f"{' or '.join(names)}. Give each column's unit in its heading, in brackets."
                )
                return
