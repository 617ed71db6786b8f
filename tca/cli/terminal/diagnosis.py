"""A diagnosis in the terminal."""

from collections.abc import Iterator

from reports.diagnosis_words import advice, finding
from reports.records.record import TERMINAL
from reports.records.tables import rows
from reports.results import Results
from tca.cli.terminal.tables import row_cells, table_lines, wrapped


def diagnosis_lines(results: Results) -> Iterator[str]:
    if not (found := results.typed.diagnosis):
        return
    title = "Marks under load" if found.loaded else "Marks without load"
    cells = row_cells(rows(list(found.flanks.values()), TERMINAL))
    yield from [*wrapped(finding(results.typed)), ""]
    yield from [*table_lines([title, *found.flanks], cells), ""]
    for sentence in advice(results.typed):
        yield from wrapped(sentence)
