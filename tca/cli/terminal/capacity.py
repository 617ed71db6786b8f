"""Safety factors as tables in the terminal."""

from collections.abc import Iterable, Iterator, Sequence

from reports import capacity_rows
from reports.records.record import TERMINAL
from reports.records.tables import Row, rows
from reports.results import Results
from tca.cli.terminal.tables import (
    heading,
    print_table,
    row_cells,
    said,
    shown,
    table_lines,
    wrapped,
)

CASES_ACROSS = 5


def governing_lines(results: Results) -> list[str]:
    capacity = results.typed.capacity
    return wrapped(capacity.governing.sentence) if capacity and capacity.governing else []


def safety_lines(results: Results) -> Iterator[str]:
    """The one least safety, and the standard's own. Those of the cases stand with the cases."""
    if not (capacity := results.typed.capacity):
        return
    yield from governing_lines(results)
    members = capacity.members
    if capacity.coast:
        members |= {f"{name},\ncoast": each for name, each in capacity.coast.members.items()}
    modes = capacity_rows.member_rows([*members.values()], TERMINAL).values()
    safeties = [row for found in modes for row in found if row.field.key.endswith("_safety")]
    title = f"ISO 6336:{capacity.edition}, mounted perfectly, for {capacity.life_h:.6g} h"
    yield from table_lines([title, *members], row_cells(safeties))
    flanks = {"": capacity} | ({", coast": capacity.coast} if capacity.coast else {})
    for flank, rated in flanks.items():
        if words := capacity_rows.in_oil_words(rated):
            yield from wrapped(f"ISO/TS 6336-20 to -22{flank}: {words}.")
    for line in capacity_rows.refusals(capacity):
        yield from wrapped(line)


def describe_capacity(results: Results) -> None:
    if not (capacity := results.typed.capacity):
        return
    if not capacity.reason:
        print(f"{capacity_rows.title(capacity)}. {capacity_rows.STANDARD}\n")
    _print("The pair", [""], capacity_rows.pair_rows(capacity, TERMINAL))
    for mode, found in capacity_rows.member_rows([*capacity.members.values()], TERMINAL).items():
        _print(mode, [*capacity.members], found)
    for method, found in capacity_rows.in_oil_rows([capacity], TERMINAL).items():
        _print(method, [""], found)
    if capacity.steps:
        columns = list(rows(capacity.steps, TERMINAL))
        cells = [[shown(field.key, value) for value in values] for field, values in columns]
        print_table([heading(f.label, f.unit) for f, _ in columns], list(zip(*cells, strict=True)))
    for line in capacity_rows.refusals(capacity):
        print(f"{said(line)}\n")
    cases = [case for case in results.typed.cases if case.capacity]
    for first in range(0, len(cases), CASES_ACROSS):
        rated = {case.name: case.capacity for case in cases[first : first + CASES_ACROSS]}
        records = list(rated.values())
        listed = [*capacity_rows.case_rows(records, TERMINAL), *rows(records, TERMINAL)]
        _print(f"From loaded contact, for {capacity.life_h:.6g} h", [*rated], listed)
        for mode, found in capacity_rows.in_oil_rows(records, TERMINAL).items():
            _print(f"{mode}, from loaded contact", [*rated], found)
    if cases and cases[0].capacity:
        print(f"{cases[0].capacity.note}\n")
    if capacity.governing:
        if "spectrum" in results.study["load"]:
            print(f"{capacity_rows.SPECTRUM}\n")
        if capacity.assumptions:
            print("Assumed:", *capacity.assumptions, sep="\n  ")
        print(f"\n{said(capacity.governing.sentence)}")
    print()


def _print(title: str, names: Sequence[str], found: Iterable[Row]) -> None:
    print_table([title, *names], row_cells(found))
