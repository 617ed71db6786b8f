"""The ranges of the mounting errors in the terminal."""

import math

from reports.records.record import TERMINAL
from reports.records.tables import rows
from reports.records.tolerance import Tolerance
from reports.results import Results
from tca.cli.terminal.tables import print_lines, print_table, row_lines, shown, table_lines, titled

HEADER = ("lowest", "highest", "limited by")
USABLE = "Usable tolerance, each error alone"
WIDER = "Given enough backlash and tip clearance"


def range_lines(results: Results) -> list[str]:
    """Where no error has a range, the findings say why."""
    usable = results.typed.usable_tolerance
    if not usable or not any(getattr(usable, key) for key in usable.limited_by):
        return []
    return table_lines([_title(results), *HEADER], _cells(usable))


def _title(results: Results) -> str:
    about = any((results.study.get("mounting") or {}).values())
    return "Usable errors from [mounting], each alone" if about else USABLE


def jam_lines(results: Results) -> list[str]:
    return list(row_lines(rows([results.typed.coupling], TERMINAL)))


def describe_tolerances(results: Results) -> None:
    """The second table has only the errors for which it says something new."""
    usable, wider = results.typed.usable_tolerance, results.typed.tolerance
    first = _cells(usable) if usable else []
    print_table([_title(results), *HEADER], first)
    known = [row[:3] for row in first]
    print_table(
        [WIDER, *HEADER], [r for r in (_cells(wider) if wider else []) if r[:3] not in known]
    )
    if usable:
        others = rows([usable], TERMINAL)
        if more := [
            row for row in others if row.field.key not in usable.limited_by and row.values[0]
        ]:
            print_lines(more)
            print()


def _cells(tolerance: Tolerance) -> list[list[str]]:
    cells = []
    for key, limits in tolerance.limited_by.items():
        # Rounded inward, so that a case at a printed end lies within the range.
        inward = [math.trunc(round(end * 1e3, 6)) / 1e3 for end in getattr(tolerance, key) or ()]
        ends = [shown(key, end) for end in inward] or [shown(key, None)] * 2
        words = ", ".join(dict.fromkeys(limits)).replace("_", " ")
        cells.append([titled(tolerance.declared[key]), *ends, words])
    return cells
