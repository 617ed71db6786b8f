"""Tables of results."""

from collections.abc import Mapping

from reports.html.blocks import Cell, Table
from reports.html.words import Record, label, value_text


def comparison(
    title: str, columns: Mapping[str, Record], names: Mapping[str, str], note: str = ""
) -> Table:
    """A column for each record, and a row for each of the named keys that any of them has."""
    rows = []
    for key, name in names.items():
        values = [column.get(key) for column in columns.values()]
        if any(value is not None for value in values):
            cells = (v if isinstance(v, Cell) else value_text(key, v) for v in values)
            rows.append([label(key, name), *cells])
    return Table([title, *columns], rows, note)


def transposed(table: Table) -> Table:
    head, *rows = zip(table.head, *table.rows, strict=True)
    return Table([str(name) for name in head], rows, table.note)
