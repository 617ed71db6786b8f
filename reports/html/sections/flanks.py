"""The modifications and maps of the flanks."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from hobbing.sides import SIDES
from reports.colors import INK, SKY, VERMILION
from reports.drawing.charts import Axis, Chart, Curve
from reports.html.blocks import Block, Grid, Section, Text
from reports.html.pictures.deviation import FACE, ROLL, Deviation, deviation_charts
from reports.results import Results
from reports.scene.members import group

LEAD = (
    "What modifications and measurements remove from each flank as cut, along the transverse line "
    "of action. As on a measuring machine’s sheet, an unmodified flank is an upright line, and "
    "each trace has its own dashed zero. A spherical gear’s own crowning belongs to the cut, and "
    "is not shown."
)


def section(results: Results) -> Section | None:
    blocks: list[Block] = []
    for member in results.typed.members:
        flanks = {
            f"{side} flank": found
            for side in SIDES
            if (found := Deviation.stored(results.arrays, f"{member}/tooth/{side}/deviation"))
        }
        if len(flanks) == 2 and all(map(np.allclose, *flanks.values())):
            flanks = {"both flanks": flanks["drive flank"]}
        for name, flank in flanks.items():
            blocks.append(Grid(deviation_charts(f"{member.capitalize()}, {name}", {"": flank}), 3))
    if traces := list(_traces_as_read(results)):
        blocks += [Text("The measured traces, as they were read", "heading"), Grid(traces)]
    return Section("Flanks", "Flank modifications", LEAD, blocks) if blocks else None


def _traces_as_read(results: Results) -> Iterator[Chart]:
    for member, side, kind in product(results.typed.members, SIDES, ("profile", "lead")):
        if not (trace := group(results, f"{member}/tooth/{side}/{kind}_trace")):
            continue
        x, read, used = trace["place_mm"], -trace["read_um"], -trace["used_um"]
        joined = np.convolve(np.isnan(used), [1, 1, 1], "full")[1:-1] > 0
        curves = [
            Curve(x, read, "as read", SKY, 2.4),
            Curve(x, np.where(joined, read, np.nan), "dropped: off an edge", VERMILION, 2.4),
            Curve(x, used, "as used", INK, 1.1),
        ]
        title = f"{member.capitalize()}, {side} flank: {kind} trace"
        along, stock = Axis(FACE if kind == "lead" else ROLL), Axis("More metal (µm)")
        yield Chart(title, along, stock, curves)
