"""Couplings, beside a search over the whole flank and beside CalculiX."""

import json
import math
from pathlib import Path

import numpy as np

import tca
from benchmarks.markdown import table
from meshing.coupling.ranges import jam_angle
from tca.design.design import Design
from tca.design.tilted import coupling_of, mounted

SEARCHED = Path(__file__).parents[2] / "tests/independent/couplings.json"
TEXT = """\
## Couplings

No published or measured case checks couplings: we found none with both inputs and results.

Without load, each cell is ours, then that of an independent search over the hub's whole flank at
144 places. Lengths are in mm.

{rigid}

Under load, `python -m benchmarks.coupling_calculix` solves a coupling of 13 teeth, all of them
meshed, at 2° and 150 N m. It takes over a minute, so these figures are from one run of it, with
CalculiX 2.20:

| Value | Here | CalculiX | Difference |
| --- | --- | --- | --- |
| Peak tooth force (N) | 2388 | 2371 | +0.7 % |
| Wind-up (mrad) | 1.684 | 1.668 | +1.0 % |

Both find the same ten teeth in contact, with forces within 35 N. That mesh is coarse, and has the
nodes of both flanks at the same radii. With unmatched nodes the flanks' chords touch early, and
CalculiX gave a wind-up of 1.448 mrad. Pressure and root stress of a coupling were not compared.
"""


def section() -> str:
    rows = []
    for row in json.loads(SEARCHED.read_text()):
        design = Design(tca.Study(**row["study"]))
        jam = math.degrees(jam_angle(coupling_of(design), "drive"))
        cases = (rigid for name, rigid in mounted(design).items() if name)
        for rigid, theirs in zip(cases, row["cases"], strict=True):
            rows.append(
                [
                    row["id"],
                    f"{math.degrees(rigid.tilt.angle):.3g}",
                    f"{rigid.backlash:.4f}, {theirs['backlash_mm']:.4f}",
                    f"{rigid.largest_gap:.4f}, {theirs['largest_gap_mm']:.4f}",
                    f"{np.ptp(rigid.path_ends):.2f}, {theirs['contact_travel_mm']:.2f}",
                    f"{jam:.3f}, {row['jam_angle_deg']:.3f}",
                ]
            )
    head = ["Coupling", "Angle (°)", "Backlash", "Largest gap", "Contact travel", "Jam angle (°)"]
    return TEXT.format(rigid=table(head, rows).strip())
