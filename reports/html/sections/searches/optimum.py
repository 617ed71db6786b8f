"""An optimisation: before and after, and the trade-off that it settled."""

from collections.abc import Iterator

import numpy as np

from hobbing.sides import MEMBERS
from reports.colors import BLUE, METAL, MUTED, VERMILION
from reports.drawing.charts import Axis, Chart, Curve
from reports.html.blocks import Block, Cell, Drawing, Grid, Section, Table
from reports.html.pictures.optimum_flanks import loaded_blocks
from reports.html.pictures.root_drawings import RootSheet
from reports.html.tables import row
from reports.html.topics.topic import Status
from reports.records.record import REPORT, Declared
from reports.records.searches.optimum import Optimum
from reports.records.tables import rows
from reports.results import Results
from reports.scene.members import group
from reports.words import fixed, short

ROOT_LEAD = "Root stress by 2D finite elements at equal torque, as given and as improved."
RADIUS_LEAD = (
    "Flatter teeth press less, and their contact wanders further across the face. The chosen radii "
    "are the best that survive the study’s mountings."
)
HUB_LEAD = (
    "A flatter hub presses less, but fewer of its teeth share the load. The chosen radius is the "
    "largest that survives the study’s mountings."
)
FLANK_LEAD = (
    "The worst values under load over the study’s mountings and torques, as given and as improved. "
    "The improved figures are those of the rounded amounts."
)


def section(results: Results) -> Section | None:
    if not (optimum := results.typed.optimum):
        return None
    roots = {n: r for n, r in zip(MEMBERS, (optimum.pinion, optimum.gear), strict=True) if r}
    changes, chosen, loaded = [], [], optimum.objective != "root_stress"
    flanks = zip(MEMBERS, (optimum.pinion_flank, optimum.gear_flank), strict=True)
    for whose, record in (*roots.items(), *flanks, ("", optimum)):
        for field, (value,) in rows([record], REPORT):
            own = f"{field.label.replace(' after', '')}, {whose}"
            name = own if whose else optimum.label_of(field)
            if "_after" not in field.key:
                chosen.append(row(field.key, name, [value]))
            elif whose or loaded or field.unit != "MPa":  # else it repeats a member's
                before = getattr(record, field.key.replace("_after", "_before"))
                changes.append(row(field.key, name, [before, value, _change(field, before, value)]))
    note = "" if optimum.stress_before_mpa else "As given, the pair runs on an edge or not at all."
    if loaded and optimum.peak_on_edge_after:
        note = f"{note} Pressures are the peaks away from edges.".strip()
    tables = [
        Table(["Contact" if loaded else "Root", "Before", "After", "Change"], changes, note),
        Table(["The optimum", ""], chosen, prose=[1]),
    ]
    blocks: list[Block] = [
        Grid(tables if changes else tables[1:]),  # a hub with no load has only its radius
        *_duty(optimum),
        Grid([drawing for name in MEMBERS if (drawing := _outlines(results, name))]),
        Grid([*_angle_curve(results, optimum), *_trade_offs(results)]),
        *loaded_blocks(results, optimum),
    ]
    radii = optimum.pinion_spherical_radius_mm or optimum.gear_spherical_radius_mm
    lead = ROOT_LEAD if not loaded else RADIUS_LEAD if radii else FLANK_LEAD
    lead = HUB_LEAD if results.typed.coupling else lead
    return Section("Optimum", "Before and after optimising", lead, blocks)


def _duty(optimum: Optimum) -> Iterator[Table]:
    head, cells = optimum.duty_table()
    if cells[1:]:
        head = [" ".join(words.split()).replace("(um)", "(µm)") for words in head]
        yield Table(head, cells, "Each is the worst over the cases, under load.")


def _change(field: Declared, before: float | None, after: float) -> Cell | None:
    if not before or field.kind is bool:
        return None
    status: Status = "good" if abs(after) <= abs(before) else "caution"
    text = f"{fixed(100 * (after / before - 1), 1, signed=True)} %"
    return Cell(text, status if field.unit in ("MPa", "um") else "plain")


def _outlines(results: Results, name: str) -> Drawing | None:
    stored = group(results, f"optimum/{name}")
    if "outline_after_mm" not in stored:
        return None
    before, after = stored["outline_before_mm"], stored["outline_after_mm"]
    root = RootSheet(results, name, after, below=0.2)
    root.metal(after, f"{METAL[name]}80", "after")
    root.sheet.path([root.profile(before)], VERMILION, width=1.5, dash=(5, 3), name="before")
    return root.drawing(f"{name.capitalize()} tooth, drive flank on the left")


def _angle_curve(results: Results, optimum: Optimum) -> Iterator[Chart]:
    if (angles := results.arrays.get("optimum/drive_pressure_angle_deg")) is None:
        return
    stress = results.arrays["optimum/stress_mpa"]
    best, known = angles == optimum.drive_pressure_angle_deg, stress[np.isfinite(stress)]
    largest = np.full(2, optimum.largest_drive_pressure_angle_deg)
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
