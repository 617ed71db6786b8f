"""The teeth and their inspection sizes in the terminal."""

from collections.abc import Iterator

from reports.records.inspection import Inspection
from reports.records.record import TERMINAL
from reports.records.tables import rows
from reports.records.teeth import Teeth
from reports.results import Results
from tca.cli.terminal.tables import (
    print_lines,
    print_records,
    row_cells,
    row_lines,
    table_lines,
    wrapped,
)

ON_SCREEN = (
    Teeth.field(lambda t: t.min_top_land_mm),
    Teeth.field(lambda t: t.undercut_z_mm),
    Teeth.field(lambda t: t.pointing_z_mm),
    Teeth.field(lambda t: t.widest_face_mm),
    Teeth.field(lambda t: t.profile_shift),
    Teeth.field(lambda t: t.thickness_allowance_mm),
    *Inspection.declared.values(),
)


def describe_geometry(results: Results) -> None:
    print_records("Teeth", results.typed.members)
    for note in _notes(results):
        print(results.typed.said(note))
    for name, teeth in results.typed.members.items():
        if (sizes := teeth.inspection) and sizes.section_z_mm and sizes.section_over_balls_mm:
            found = zip(sizes.section_z_mm, sizes.section_over_balls_mm, strict=True)
            if cells := [f"{size:.3f} at z = {z:g}" for z, size in found if size]:
                print(*wrapped(f"{name.capitalize()}: balls read {', '.join(cells)}."), sep="\n")
    print_lines(rows([results.typed.coupling or results.typed.pair], TERMINAL))
    print()


def teeth_lines(results: Results) -> Iterator[str]:
    """Only where the teeth are the subject, as they are of `tca check`."""
    summary = results.typed
    if summary.cases or summary.rating or summary.optimum:
        return
    found = rows(list(summary.members.values()), TERMINAL)
    cells = row_cells(row for row in found if row.field in ON_SCREEN)
    yield from table_lines(["Teeth", *summary.members], cells)
    yield from row_lines(row for row in rows([summary.pair], TERMINAL) if row.values[0])
    for note in _notes(results):
        yield from wrapped(note)


def _notes(results: Results) -> list[str]:
    whose: dict[str, list[str]] = {}
    for name, teeth in results.typed.members.items():
        for note in teeth.inspection.notes if teeth.inspection else ():
            whose.setdefault(note, []).append(name)
    return [f"{' and '.join(names).capitalize()}: {note}" for note, names in whose.items()]
