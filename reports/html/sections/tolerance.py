"""How large each mounting error may be."""

from reports.colors import INK
from reports.html.blocks import Grid, Section, Table
from reports.html.charts import Axis, Chart, Curve
from reports.html.words import inward, label, short
from reports.records.record import REPORT, Declared
from reports.records.tables import rows
from reports.results import Results

LIMITS = {
    "face_end": "contact reaches a face end",
    "contact_ratio": "the contact ratio falls below 1",
    "root_clearance": "a tip reaches the mate’s root",
    "search_range": "nothing, as far as was searched",
    "not_converged": "a solve did not converge",
}
LEAD = (
    "The range of each error, applied alone, that keeps the whole contact path on both faces and "
    "the contact ratio at 1 or more. Errors that act together tolerate less, the pattern reaches "
    "a face end before its path does, and jamming is not counted."
)
NOTE = (
    "Vertical misalignment tilts the pinion in the plane of both axes. Horizontal misalignment "
    "skews it about the line of centres. Below, the tolerated range is shaded and the diamonds "
    "are this study’s cases."
)


def section(results: Results) -> Section | None:
    if not (tolerance := results.typed.tolerance) or not (found := list(rows([tolerance], REPORT))):
        return None
    lines = []
    for field, (ends,) in found:
        low, high = (LIMITS.get(limit, limit) for limit in tolerance.limited_by[field.key])
        numbers = (short(inward(end, 4), 4, signed=True) for end in ends)
        lines.append(
            [label(field.key, field.label), *numbers, low if low == high else f"{low}; {high}"]
        )
    table = Table(["Error", "Lowest", "Highest", "Limited where"], lines, NOTE, prose=[3])
    charts = [_range(results, field, ends) for field, (ends,) in found if any(ends)]
    return Section("Tolerances", "Mounting tolerances", LEAD, [table, Grid(charts)])


def _range(results: Results, field: Declared, ends: tuple[float, float]) -> Chart:
    values, names = zip(
        *((getattr(c, field.key), c.name) for c in results.typed.cases), strict=True
    )
    marks = Curve(values, [0] * len(values), "", INK, 0, marker="diamond", labels=names)
    x = Axis(label(field.key, field.label), through=ends)
    return Chart("", x, None, [marks], band=ends, size=(560, 30))
