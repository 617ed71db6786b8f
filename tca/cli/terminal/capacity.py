"""Safety factors as tables in the terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from reports.records import capacity_rows
from reports.records.record import TERMINAL
from reports.records.tables import Row, rows
from reports.results import Results
from tca.cli.terminal.tables import heading, print_table, shown, titled

CASES_ACROSS = 5


def describe_capacity(results: Results) -> None:
    if not (capacity := results.typed.capacity):
        return
    if not capacity.reason:
        print(f"{capacity_rows.title(capacity)}. {capacity_rows.STANDARD}\n")
    _print("The pair", [""], capacity_rows.pair_rows(capacity, TERMINAL))
    for mode, found in capacity_rows.member_rows([*capacity.members.values()], TERMINAL).items():
        _print(mode, [*capacity.members], found)
    if capacity.steps:
        columns = list(rows(capacity.steps, TERMINAL))
        cells = [[_cell(value, field.unit) for value in values] for field, values in columns]
        print_table([heading(f.label, f.unit) for f, _ in columns], list(zip(*cells, strict=True)))
    for line in capacity_rows.refusals(capacity):
        print(f"{line}\n")
    cases = [case for case in results.typed.cases if case.capacity]
    for first in range(0, len(cases), CASES_ACROSS):
        rated = {case.name: case.capacity for case in cases[first : first + CASES_ACROSS]}
        records = list(rated.values())
        listed = [*capacity_rows.case_rows(records, TERMINAL), *rows(records, TERMINAL)]
        _print(f"From loaded contact, for {capacity.life_h:.6g} h", [*rated], listed)
    if cases and cases[0].capacity:
        print(f"{cases[0].capacity.note}\n")
    if capacity.governing:
        if "spectrum" in results.study["load"]:
            print(f"{capacity_rows.SPECTRUM}\n")
        print("\n  ".join(["Assumed:", *capacity.assumptions]) * bool(capacity.assumptions))
        print(f"\n{capacity.governing.sentence}")
    print()


def _print(title: str, names: Sequence[str], found: Iterable[Row]) -> None:
    cells = [[titled(field), *(_cell(v, field.unit) for v in values)] for field, values in found]
    print_table([title, *names], cells)


def _cell(value: Any, unit: str) -> str:
    """Cycles, lives and damages span many decades."""
    if isinstance(value, float) and (unit == "h" or (value and not 0.01 < abs(value) < 1e6)):
        return f"{value:.0f}" if 100 <= value < 1e6 else f"{value:.3g}"
    return shown(value, unit)
