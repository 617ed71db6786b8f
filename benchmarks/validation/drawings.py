"""Seven pairs typed as on their drawings, beside another program's figures."""

from benchmarks.markdown import table
from tests.published.drawings import PAIRS, misses

COLUMNS = {
    "span": "Span",
    "over_balls": "Over balls",
    "over_pins": "Over pins",
    "root_diameter": "Root diameter",
    "form_diameter": "Form diameter",
    "top_land": "Top land",
    "backlash": "Backlash",
    "contour": "Contour",
}


def section() -> str:
    rows = []
    for pair in PAIRS:
        teeth, found = f"{pair['pinion']['teeth']} / {pair['gear']['teeth']}", misses(pair)
        cells = (f"{round(1e3 * found[key], 1) + 0.0:.1f}" for key in COLUMNS)
        rows.append([teeth, pair["module"], f"{pair['helix_angle']}°", *cells])
    return f"""\
## Drawings (STplus 9 and 11)

Seven pairs from the repository tkuhn39/semesterthesis are typed with their shifts, tips, chamfers,
tools and thickness allowances. Each cell is our figure less the printed one, in µm, for the gear
that differs more. STplus prints to 1 µm, and its sizes at the allowance are sums of two such
figures. The contour is the largest distance of 15 printed points from our transverse section.
The chamfer of the 54 teeth is cut by the tool, so its width is typed from the printed top land.

{table(["Teeth", "Module", "Helix", *COLUMNS.values()], rows)}
"""
