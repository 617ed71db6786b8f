"""How large each mounting error may be."""

from reports.colors import INK
from reports.html.blocks import Grid, Section, Table
from reports.html.cases import MOUNTING, cases
from reports.html.charts import Axis, Chart, Curve
from reports.html.words import ABSENT, inward, label, short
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
    tolerance = results.summary.get("tolerance")
    if not tolerance or not any(tolerance[key] for key in MOUNTING):
        return None
    rows = []
    for key, name in MOUNTING.items():
        ends = [short(inward(end, 4), 4, signed=True) for end in tolerance[key] or ()] or [
            ABSENT
        ] * 2
        low, high = (LIMITS.get(limit, limit) for limit in tolerance["limited_by"][key])
        rows.append([label(key, name), *ends, low if low == high else f"{low}; {high}"])
    table = Table(["Error", "Lowest", "Highest", "Limited where"], rows, NOTE, prose=[3])
    charts = [_range(results, key) for key in MOUNTING if any(tolerance[key] or ())]
    return Section("Tolerances", "Mounting tolerances", LEAD, [table, Grid(charts)])


def _range(results: Results, key: str) -> Chart:
    ends, names = results.summary["tolerance"][key], [case["name"] for case in cases(results)]
    values = [case[key] for case in cases(results)]
    marks = Curve(values, [0] * len(values), "", INK, 0, marker="diamond", labels=names)
    x = Axis(label(key, MOUNTING[key]), through=ends)
    return Chart("", x, None, [marks], band=ends, size=(560, 30))
