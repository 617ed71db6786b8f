"""How large each mounting error may be."""

from reports.colors import INK, MUTED
from reports.drawing.charts import Axis, Chart, Curve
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
USABLE = "No fault at all: no edge contact, no jam, no tip that strikes, contact ratio at least 1."
CONTACT = (
    "The whole contact path stays on both faces, with a contact ratio of at least 1. Jamming is "
    "not counted, and the pattern reaches a face end before its path does."
)
KEY = "A line is the range of contact alone, and diamonds are this study’s cases."


def section(results: Results) -> Section | None:
    usable, contact = results.typed.usable_tolerance, results.typed.tolerance
    errors = MountingErrors.declared.values()
    charts = [chart for field in errors if (chart := _range(results, field))]
    if not contact or not charts:
        return None
    blocks: list[Block] = [_table("Usable range", usable, USABLE)] if usable else []
    blocks += [_table("Contact alone", contact, CONTACT), Grid(charts)]
    key = "The usable range is shaded. " * bool(usable) + KEY
    return Section("Tolerances", "Mounting tolerances", LEAD, [*blocks, Text(key)])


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
