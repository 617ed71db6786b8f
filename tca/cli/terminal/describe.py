"""Results as tables in the terminal. What is listed, and its label, is declared with the result."""

import math

from reports.bores import bore_note
from reports.records.record import TERMINAL
from reports.records.tables import Row, rows
from reports.records.tolerance import Tolerance
from reports.results import Results
from tca.cli.terminal.capacity import describe_capacity
from tca.cli.terminal.rating import describe_rating
from tca.cli.terminal.sweep import describe_sweep
from tca.cli.terminal.tables import print_lines, print_records, print_table, shown, titled

CASES_ACROSS = 5


def describe_geometry(results: Results) -> None:
    print_records("Teeth", results.typed.members)
    for name, teeth in results.typed.members.items():
        for note in teeth.inspection.notes if teeth.inspection else ():
            print(f"{name.capitalize()}: {note}")
    print_lines(rows([results.typed.pair], TERMINAL))
    print()


def describe_run(results: Results) -> None:
    summary = results.typed
    describe_geometry(results)
    for first in range(0, len(summary.cases), CASES_ACROSS):
        cases = summary.cases[first : first + CASES_ACROSS]
        print_records("Unloaded", {case.name: case for case in cases})
        print_records("Loaded", {case.name: case.loaded for case in cases})
        for case in cases:
            torques = (case.loaded and case.loaded.torques) or ()
            for start in range(0, len(torques), CASES_ACROSS):
                some = torques[start : start + CASES_ACROSS]
                print_records(
                    f"{case.name}, by torque", {f"{t.torque_nm:.7g} N m": t for t in some}
                )
        print_records("In oil", {case.name: case.lubrication for case in cases})
    if any(case.loaded for case in summary.cases):
        print(bore_note(results), end="\n\n")
    oiled = next((case.lubrication for case in summary.cases if case.lubrication), None)
    if oiled and oiled.assumptions:
        print("Assumed for the oil film:", *oiled.assumptions, end="\n\n")
    for key, field in summary.declared.items():
        if isinstance(found := getattr(summary, key), Tolerance):
            _print_tolerance(field.label, found)
        elif TERMINAL in field.to:
            print_lines(rows([found], TERMINAL) if field.record else [Row(field, [found])])
    describe_rate(results)
    describe_sweep(results)


def describe_rate(results: Results) -> None:
    describe_rating(results)
    describe_capacity(results)


def _print_tolerance(title: str, tolerance: Tolerance) -> None:
    cells = []
    for key, limits in tolerance.limited_by.items():
        # Rounded inward, so that a case at a printed end lies within the range.
        inward = [math.trunc(round(end * 1e3, 6)) / 1e3 for end in getattr(tolerance, key) or ()]
        ends = map(shown, inward or (None, None))
        words = ", ".join(dict.fromkeys(limits)).replace("_", " ")
        cells.append([titled(tolerance.declared[key]), *ends, words])
    print_table([f"{title}, each error alone", "lowest", "highest", "limited by"], cells)
    others = rows([tolerance], TERMINAL)
    print_lines(row for row in others if row.field.key not in tolerance.limited_by)
    if type(tolerance) is Tolerance:
        print("These wider ranges assume enough backlash and tip clearance.")
    print()
