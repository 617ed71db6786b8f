"""Chao 2010, chapter 3: profile, undercut and pointing."""

from collections.abc import Iterator

import numpy as np

from benchmarks.markdown import table
from hobbing.checks.limits import find_limits
from hobbing.envelope import generate
from tests.published.chao import EDGE_END, FIGURES, blade_length, chapter_3_gear


def section() -> str:
    sections = [f"l_b at z = {z}" for z in FIGURES["undercut"][0]["z_mm"]]
    return f"""\
## Tooth form (Chao 2010, chapter 3)

The gear is that of Table 3.1: module 4, 22 teeth, helix 15°, hob radius 30. Lengths are in mm.

Table 3.2 gives the convex gear's drive flank at mid-face, by the length l_b along the hob's blade.

{table(["l_b", "x, printed", "x, ours", "y, printed", "y, ours"], _profile())}

Example 3.2 plots the limit curves of undercut and prints no figures. The flank is undercut where
the singular l_b is below {EDGE_END:.2f}. Each cell is ours, then the independent value.

{table(["Teeth", *sections, "Undercut from z"], _undercut())}

Tables 3.3 and 3.4 give the section at which the concave gear's teeth become pointed. Chao does not
state his blank, so his tips may differ from ours.

{table(["Pressure angle", "Helix", "Printed", "Independent", "Ours", "From printed"], _pointing())}
"""


def _profile() -> Iterator[list[str]]:
    cutter = generate(chapter_3_gear("convex")).cutter
    for l_b, x, y in FIGURES["profile"]:
        ours = cutter.blade_point("drive", blade_length([l_b]), np.zeros(1)).position[0]
        yield [f"{value:.3f}" for value in (l_b, x, ours[0], y, ours[1])]


def _undercut() -> Iterator[list[str]]:
    for row in FIGURES["undercut"]:
        envelope = generate(chapter_3_gear("convex", row["teeth"]))
        ours = EDGE_END - envelope.undercut_depth("drive", row["z_mm"])
        pairs = [*zip(ours, row["independent_singular_l_b_mm"], strict=True)]
        pairs.append((find_limits(envelope, 0).undercut.above, row["independent_undercut_z_mm"][1]))
        yield [row["teeth"], *(f"{a:.3f}, {b:.3f}" for a, b in pairs)]


def _pointing() -> Iterator[list[str]]:
    for row in FIGURES["pointing"]:
        angle, helix, printed = row["pressure_angle"], row["helix_angle"], row["printed_z_mm"]
        gear = chapter_3_gear("concave", helix=helix, angle=angle)
        ours = find_limits(generate(gear), 0).pointing.above
        values = [f"{printed:.2f}", f"{row['independent_z_mm']:.3f}", f"{ours:.3f}"]
        yield [f"{angle}°", f"{helix}°", *values, f"{100 * (ours / printed - 1):+.1f} %"]
