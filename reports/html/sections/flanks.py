"""The modifications and maps of the flanks."""

import numpy as np

from hobbing.sides import SIDES
from reports.html.blocks import Block, Grid, Section
from reports.html.pictures.deviation import Deviation, deviation_charts
from reports.results import Results

LEAD = (
    "What modifications and maps remove from each flank as it is cut, along the transverse line of "
    "action. As on a measuring machine’s sheet, an unmodified flank is an upright line, and "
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
    return Section("Flanks", "Flank modifications", LEAD, blocks) if blocks else None
