"""An optimisation: before and after, and the trade-off that it settled."""

from collections.abc import Iterator

import numpy as np

from reports.colors import BLUE, METAL, MUTED, VERMILION
from reports.html.blocks import Block, Cell, Drawing, Grid, Section, Table
from reports.html.charts import Axis, Chart, Curve
from reports.html.root_drawings import RootSheet
from reports.html.tables import comparison
from reports.html.words import ABSENT, Record, fixed, label, short, value_text
from reports.results import Results
from reports.scene.members import MEMBERS, group

CHOSEN = {
    "drive_pressure_angle_deg": "Drive pressure angle",
    "largest_drive_pressure_angle_deg": "Largest that the limits allow",
    "largest_angle_limit": "Limit that stops it there",
    "pinion_spherical_radius_mm": "Pinion spherical radius",
    "gear_spherical_radius_mm": "Gear spherical radius",
    "pattern_margin_mm": "Pattern to face end, worst mounting",
    "torque_nm": "At a torque of",
    "pinion_fillet_mm": "Pinion fillet, least radius",
    "gear_fillet_mm": "Gear fillet, least radius",
    "active_constraints": "Limits that bind",
}
MEMBER_ROWS = {
    "stress_{}_mpa": "tension",
    "compressive_stress_{}_mpa": "compression",
    "reversed_stress_{}_mpa": "tension, torque reversed",
    "top_land_{}_mm": "top land",
}
ROOT_LEAD = "Root stress by 2D finite elements at equal torque, as given and as improved."
RADIUS_LEAD = (
    "Flatter teeth press less, and their contact wanders further across the face. The chosen radii "
    "give the lowest Hertz pressure, with one pair carrying, that survives the study’s mountings."
)


def section(results: Results) -> Section | None:
    if not (optimum := results.summary.get("optimum")):
        return None
    chosen = dict(optimum)
    for key in ("active_constraints", "largest_angle_limit"):
        if key in optimum:
            chosen[key] = value_text(key, optimum[key] or "none").replace("_", " ")
    for name in MEMBERS:
        chosen[f"{name}_fillet_mm"] = optimum.get(name, {}).get("fillet", {}).get("least_radius_mm")
    found = comparison("The optimum", {"": chosen}, CHOSEN)
    blocks: list[Block] = [
        Grid([_changes(optimum), Table(found.head, found.rows, prose=[1])]),
        Grid([drawing for name in MEMBERS if (drawing := _outlines(results, name))]),
        Grid([*_angle_curve(results), *_trade_offs(results)]),
    ]
    lead = ROOT_LEAD if "pinion" in optimum else RADIUS_LEAD
    return Section("Optimum", "Before and after optimising", lead, blocks)


def _changes(optimum: Record) -> Table:
    rows = [
        _change(f"{name.capitalize()} {words}", optimum[name], key)
        for name in MEMBERS
        if name in optimum
        for key, words in MEMBER_ROWS.items()
    ] or [_change("Contact pressure", optimum, "stress_{}_mpa")]
    if "contact_ratio_after" in optimum:
        rows.append(_change("Drive contact ratio", optimum, "contact_ratio_{}"))
    note = "" if optimum["stress_before_mpa"] else "As given, the pair runs on an edge."
    return Table(["Value", "Before", "After", "Change"], rows, note)


def _change(name: str, record: Record, key: str) -> list[str | Cell]:
    """`key` has a gap for the word before or after."""
    before, after = (record[key.format(word)] for word in ("before", "after"))
    change = Cell(ABSENT)
    if before and after is not None:
        text = f"{fixed(100 * (after / before - 1), 1, signed=True)} %"
        change = Cell(text)
        if key.endswith("_mpa"):
            change = Cell(text, "good" if abs(after) <= abs(before) else "caution")
    return [label(key, name), value_text(key, before), value_text(key, after), change]


def _outlines(results: Results, name: str) -> Drawing | None:
    stored = group(results, f"optimum/{name}")
    if "outline_after_mm" not in stored:
        return None
    before, after = stored["outline_before_mm"], stored["outline_after_mm"]
    root = RootSheet(results, name, after, below=0.2)
    root.metal(after, f"{METAL[name]}80", "after")
    root.sheet.path([root.profile(before)], VERMILION, width=1.5, dash=(5, 3), name="before")
    return root.drawing(f"{name.capitalize()} tooth, drive flank on the left")


def _angle_curve(results: Results) -> Iterator[Chart]:
    if (angles := results.arrays.get("optimum/drive_pressure_angle_deg")) is None:
        return
    stress, optimum = results.arrays["optimum/stress_mpa"], results.summary["optimum"]
    best, known = angles == optimum["drive_pressure_angle_deg"], stress[np.isfinite(stress)]
    largest = [optimum["largest_drive_pressure_angle_deg"]] * 2
    curves = [
        Curve(angles, stress, "tried", marker="circle"),
        Curve(largest, [known.min(), known.max()], "largest allowed", MUTED, 1.5, (7, 4)),
        Curve(angles[best], stress[best], "chosen", VERMILION, 0, marker="star"),
    ]
    x, y = Axis("Drive pressure angle (°)"), Axis("Tensile root stress (MPa)")
    note = "From the search’s own mesh, without load factors. The table’s mesh is finer."
    if "fillet" in results.study.get("optimize", {}).get("vary", ()):
        note = f"Each angle has its best fillet. {note}"
    yield Chart("Root stress against pressure angle", x, y, curves, note)


def _trade_offs(results: Results) -> Iterator[Chart]:
    curve = group(results, "optimum/spherical_radius")
    if not curve:
        return
    radii = {n: curve[k] for n in MEMBERS if (k := f"{n}_spherical_radius_mm") in curve}
    varied = max(radii, key=lambda name: np.ptp(radii[name]))
    names = np.array([short(radius, 4) for radius in radii[varied]])
    pressure, meets, chosen = curve["pressure_mpa"], curve["meets_limits"], curve["chosen"]
    for way in ("vertical", "horizontal"):
        x = curve[f"{way}_misalignment_deg"]
        labelled = np.where((np.arange(len(x)) % 2 == np.argmax(chosen) % 2), names, "")
        curves = [
            Curve(x, pressure, "", MUTED, 1.2, labels=labelled.tolist()),
            Curve(x[meets], pressure[meets], "meets the limits", BLUE, 0, marker="circle"),
            Curve(x[~meets], pressure[~meets], "breaks a limit", MUTED, 0, marker="cross"),
            Curve(x[chosen], pressure[chosen], "chosen", VERMILION, 0, marker="star"),
        ]
        axes = Axis(f"Tolerated {way} misalignment, either way (°)"), Axis("Pressure (MPa)")
        note = f"Points are labelled with the {varied}’s spherical radius in mm."
        yield Chart(f"Pressure against tolerated {way} misalignment", *axes, curves, note)
