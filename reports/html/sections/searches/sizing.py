"""The designs of `tca size`, and what each trades for its size."""

from collections.abc import Sequence

from reports.colors import BLUE, SERIES
from reports.drawing.charts import Axis, Chart, Curve
from reports.html.blocks import Cell, Grid, Section, Table, Text
from reports.html.topics.topic import SHOWN
from reports.records.record import REPORT
from reports.records.searches.sizing import SizedDesign, Sizing
from reports.records.tables import rows
from reports.results import Results
from reports.words import label, value_text

LEAD = (
    "Each design has been cut and run, and meets the requirements. They are ranked by {}. "
    "The rest of this report describes design 1."
)
OTHERS = "Grey: other pairs, at the narrowest face that is estimated to do. They were not run."
GREY = "#c9d0d7"
SIZES = {"face_width": "face_width_mm", "center_distance": "center_distance_mm"}


def section(results: Results) -> Section | None:
    if not (sizing := results.typed.sizing):
        return None
    cells: list[list[str | Cell]] = []
    for field, values in rows(sizing.designs, REPORT):
        figures = [
            Cell(v, SHOWN[v]) if field.key == "status" else value_text(field.key, v) for v in values
        ]
        cells.append([label(field.key, field.label), *figures])
    head = ["", *(f"Design {rank}" for rank in range(1, len(sizing.designs) + 1))]
    size = SIZES.get(sizing.objective, "mass_kg")
    charts = [
        _safety(results, sizing, size),
        _trade(results, sizing, size, "transverse_contact_ratio", "Contact ratio against size"),
        _trade(results, sizing, size, "loss_factor", "Sliding loss against size"),
        _trade(results, sizing, "transverse_contact_ratio", "loss_factor", "Loss against contact"),
    ]
    rules = Text(f"{sizing.effort} The rules, which [size] changes: {'; '.join(sizing.rules)}.")
    lead = LEAD.format(sizing.objective.replace("_", " ").replace("center", "centre"))
    return Section("Designs", "The designs", lead, [Table(head, cells), Grid(charts), rules])


def _axis(key: str) -> Axis:
    return Axis(label(key, SizedDesign.declared[key].label))


def _points(designs: Sequence[SizedDesign], x: str, y: str, name: str, color: str) -> Curve:
    """Designs at one place share a label."""
    places: dict[tuple[float, float], list[str]] = {}
    for rank, design in enumerate(designs, 1):
        places.setdefault((getattr(design, x), getattr(design, y)), []).append(str(rank))
    xs, ys = zip(*places, strict=True)
    labels = [", ".join(ranks) for ranks in places.values()]
    marker = "diamond" if y == "bending_safety" else "circle"
    return Curve(xs, ys, name, color, width=0, marker=marker, labels=labels)


def _safety(results: Results, sizing: Sizing, size: str) -> Chart:
    sizes = [getattr(design, size) for design in sizing.designs]
    ends, curves = [0.95 * min(sizes), 1.05 * max(sizes)], []
    for mode, color in zip(("pitting", "bending"), SERIES, strict=False):
        required = results.study["capacity"][f"required_{mode}_safety"]
        curves.append(Curve(ends, [required] * 2, color=color, width=1, dash=(7, 4)))
        curves.append(_points(sizing.designs, size, f"{mode}_safety", mode.capitalize(), color))
    note = "The dashed lines are what is required."
    return Chart("Safety against size", _axis(size), Axis("Least safety factor"), curves, note)


def _trade(results: Results, sizing: Sizing, x: str, y: str, title: str) -> Chart:
    xs, ys = (results.arrays[f"sizing/others/{key}"] for key in (x, y))
    others = Curve(xs, ys, color=GREY, width=0, marker="circle")
    curves = [others, _points(sizing.designs, x, y, "", BLUE)]
    return Chart(title, _axis(x), _axis(y), curves, OTHERS if len(xs) else "")
