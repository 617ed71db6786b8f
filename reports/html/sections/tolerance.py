"""How large each mounting error may be."""

from collections.abc import Iterator

import numpy as np

from reports.colors import BLUE, INK, MUTED, SERIES
from reports.drawing.charts import BAND, Axis, Chart, Curve
from reports.html.blocks import Block, Grid, Section, Table, Text
from reports.html.tables import row
from reports.records.case import MountingErrors
from reports.records.record import REPORT, Declared
from reports.records.tables import rows
from reports.records.tolerance import Tolerance
from reports.results import Results
from reports.words import ABSENT, LIMITS, inward, label, short

LEAD = (
    "The range of each error, applied alone: errors that act together tolerate less. Vertical "
    "misalignment tilts the pinion in the plane of both axes, and horizontal misalignment skews it "
    "about the line of centres."
)
OF_COUPLING = "The range of each error, applied alone. Both misalignments make one angle."
USABLE = (
    "No fault at all: no edge contact, jam or tip that strikes, enough contact ratio, and four "
    "fifths of the pattern on the faces."
)
KEY = (
    "A line is the range in which the path stays on both faces, given enough backlash. Diamonds "
    "are this study’s cases."
)
SCATTERED = 1500  # of a sweep's rows are drawn


def section(results: Results) -> Section | None:
    usable, contact = results.typed.usable_tolerance, results.typed.tolerance
    errors = MountingErrors.declared.values()
    charts = [chart for field in errors if (chart := _range(results, field))]
    if not contact or not charts:
        return None
    note = "No jam, no tip that strikes, and no contact on a face end."
    note = note if results.typed.coupling else USABLE
    table = _table("Usable range", usable, note) if usable else _table("Range", contact, "")
    blocks: list[Block] = [table, Grid([*region(results), Grid(charts, 1)])]
    if not results.typed.usable_region:
        blocks[1] = Grid(charts)
    key = "The usable range is shaded. " * bool(usable) + KEY
    lead = OF_COUPLING if results.typed.coupling else LEAD
    return Section("Tolerances", "Mounting tolerances", lead, [*blocks, Text(key)])


def region(results: Results) -> Iterator[Chart]:
    """Both misalignments together, with the study's cases and a sweep's rows."""
    if not (outline := results.typed.usable_region):
        return
    fields = list(outline.declared.values())
    x, y = ([*getattr(outline, f.key), getattr(outline, f.key)[0]] for f in fields)
    curves = [Curve(x, y, "No fault", BAND, filled=True), Curve(x, y, "", BLUE, 1)]
    swept = [results.arrays.get(f"sweep/inputs/{field.key}") for field in fields]
    if any(each is not None for each in swept):
        count = max(len(each) for each in swept if each is not None)
        shown = slice(0, count, -(-count // SCATTERED))
        across, up = (np.zeros(count)[shown] if each is None else each[shown] for each in swept)
        fails = results.arrays["sweep/status"][shown] == "fail"
        for name, color, some in (("Sweep", MUTED, ~fails), ("Fails", SERIES[1], fails)):
            if some.any():
                curves.append(Curve(across[some], up[some], name, color, 0, marker="speck"))
    cases = results.typed.cases
    x, y = ([getattr(case, field.key) for case in cases] for field in fields)
    names = [case.name for case in cases]
    curves.append(Curve(x, y, "Cases", INK, 0, marker="diamond", labels=names))
    across_axis, up_axis = (Axis(label(field.key, field.label)) for field in fields)
    note = "With no error of centre distance or axial shift, which a case or row may have."
    yield Chart("Usable region", across_axis, up_axis, curves, note, size=(560, 280))


def _table(title: str, tolerance: Tolerance, note: str) -> Table:
    lines = []
    for key, limits in tolerance.limited_by.items():
        ends = [short(inward(end, 4), 4, signed=True) for end in getattr(tolerance, key) or ()]
        where = "; ".join(dict.fromkeys(LIMITS.get(limit, limit) for limit in limits))
        lines.append(row(key, tolerance.declared[key].label, [*(ends or [ABSENT] * 2), where]))
    for field, values in rows([tolerance], REPORT):
        if field.key not in tolerance.limited_by:
            lines.append(row(field.key, field.label, ["", *values, ""]))
    return Table([title, "Lowest", "Highest", "Limited where"], lines, note, prose=[3])


def _range(results: Results, field: Declared) -> Chart | None:
    summary = results.typed
    usable, ends = (
        getattr(t, field.key, None) or () for t in (summary.usable_tolerance, summary.tolerance)
    )
    if not ends and not usable:
        return None
    values, names = zip(*((getattr(c, field.key), c.name) for c in summary.cases), strict=True)
    curves = [
        Curve(ends, [0] * len(ends), "", MUTED),
        Curve(values, [0] * len(values), "", INK, 0, marker="diamond", labels=names),
    ]
    x = Axis(label(field.key, field.label), through=usable)
    return Chart("", x, None, curves, band=usable, size=(560, 30))
