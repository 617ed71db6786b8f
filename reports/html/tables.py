"""Tables of records. Their rows, labels and units come from the declarations."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from reports.html.blocks import Cell
from reports.records.record import REPORT, Declared, Record
from reports.records.tables import rows
from reports.words import label, short, value_text

R = TypeVar("R", bound=Record)
Row = list[str | Cell]


def row(key: str, name: str, values: Iterable[Any]) -> Row:
    return [label(key, name), *(v if isinstance(v, Cell) else value_text(key, v) for v in values)]


def record_rows(
    records: Sequence[R | None],
    *special: tuple[Declared, Callable[[R], Cell | None]],
    um_per_arcsec: float = 0,
) -> Iterator[Row]:
    """Each result that is declared for the report. A `special` cell stands in for its value.

    With `um_per_arcsec`, a turn of the gear is also given along the line of action.
    """
    found = list(rows(records, REPORT))
    for field, values in found:
        for cell in (cell for marked, cell in special if marked is field):
            values = [(r and cell(r)) or v for r, v in zip(records, values, strict=True)]
        yield row(field.key, field.label, values)
        length = field.key.replace("_arcsec", "_um")
        if um_per_arcsec and all(other.key != length for other, _ in found):
            yield row(length, field.label, (v and v * um_per_arcsec for v in values))


def jam(backlash: float | None) -> Cell:
    return Cell(f"jams, {short(backlash or 0, 2)}", "bad")
