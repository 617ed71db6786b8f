"""The tables of `--full`. What is listed, and its label, is declared with the result."""

from collections.abc import Callable

from hobbing.sides import SIDES
from reports.bores import bore_note
from reports.flanks import seen_from
from reports.records.record import TERMINAL
from reports.records.tables import Row, rows
from reports.results import Results
from reports.twins import has_both
from tca.cli.terminal.capacity import describe_capacity
from tca.cli.terminal.diagnosis import diagnosis_lines
from tca.cli.terminal.rating import describe_rating
from tca.cli.terminal.sweep import describe_sweep
from tca.cli.terminal.tables import print_lines, print_records, print_table
from tca.cli.terminal.teeth import describe_geometry
from tca.cli.terminal.tolerance import describe_tolerances

CASES_ACROSS = 5


def _describe_cases(results: Results) -> None:
    summary = results.typed
    for first in range(0, len(summary.cases), CASES_ACROSS):
        cases = summary.cases[first : first + CASES_ACROSS]
        statuses = ["Status", *(case.status or "-" for case in cases)]
        print_table(["Case", *(case.name for case in cases)], [statuses])
        print_records("Unloaded", {case.name: case for case in cases})
        print_records("Coupling", {case.name: case.coupling for case in cases})
        print_records("Loaded", {case.name: case.loaded for case in cases})
        worst = {case.name: case.revolution and case.revolution.loaded for case in cases}
        print_records("Loaded, the worst teeth", worst)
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


def describe_run(results: Results) -> None:
    summary = results.typed
    describe_geometry(results)
    _for_each_flank(results, _describe_cases)
    describe_tolerances(results)
    for key, field in summary.declared.items():
        if TERMINAL in field.to and (found := getattr(summary, key)) is not None:
            print_lines(rows([found], TERMINAL) if field.record else [Row(field, [found])])
    _describe_ratings(results)
    describe_sweep(results)


def describe_diagnose(results: Results) -> None:
    print(*diagnosis_lines(results), sep="\n", end="\n\n")
    _for_each_flank(results, _describe_cases)


def describe_rate(results: Results) -> None:
    _describe_cases(results)  # there are some only of a coupling, which is rated from them
    _describe_ratings(results)


def _describe_ratings(results: Results) -> None:
    if results.typed.rating or results.typed.capacity:
        _for_each_flank(results, describe_rating, describe_capacity)


def _for_each_flank(results: Results, *describers: Callable[[Results], None]) -> None:
    both = has_both(results.typed)
    for side in SIDES if both else SIDES[:1]:
        if both:
            print(f"{side.upper()} FLANKS\n")
        for describe in describers:
            describe(seen_from(results, side))
