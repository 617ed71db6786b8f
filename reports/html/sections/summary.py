"""The figures of every case."""

from reports.html.blocks import Cell, Section
from reports.html.cases import case_table, micrometres_per_arcsecond
from reports.html.tables import jam, record_rows, row
from reports.records.case import Case, MountingErrors
from reports.results import Results

LEAD = "Each case is one way of mounting the pair. These figures are for rigid, unloaded teeth."
NOTE = (
    "Errors are peak to peak. The total contact ratio is one pair’s span over the pitch. "
    "z is on the pinion, from mid-face. Ellipse axes are means over the path."
)
OF_COUPLING = "Errors are peak to peak over a revolution. z is on the hub, from mid-face."


def section(results: Results) -> Section | None:
    cases, module = results.typed.cases, results.typed.pair.module_mm
    if all(case.contact_type == "none" for case in cases):
        return None
    errors = [
        row(key, field.label, values)
        for key, field in MountingErrors.declared.items()
        if any(values := [getattr(case, key) for case in cases])
    ]
    figures = record_rows(
        cases,
        (Case.field(lambda c: c.contact_type), _contact),
        (
            Case.field(lambda c: c.backlash_mm),
            lambda c: jam(c.backlash_mm) if c.jams(module) else None,
        ),
        um_per_arcsec=micrometres_per_arcsecond(results),
    )
    table = case_table(
        results, [*errors, *figures], OF_COUPLING if results.typed.coupling else NOTE
    )
    return Section("Cases", "The cases in figures", LEAD, [table])


def _contact(case: Case) -> Cell:
    if case.contact_type == "point" and case.pattern_clipped:
        return Cell("point, runs off", "caution")
    return Cell(case.contact_type, "bad" if case.contact_type in ("edge", "none") else "good")
