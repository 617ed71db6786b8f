"""The figures of every case."""

import math

from reports.html.blocks import Cell, Section
from reports.html.cases import MOUNTING, case_table, cases, contact_cell, jams
from reports.html.words import Record, short
from reports.results import Results

ROWS = {
    "contact": "Contact",
    "contact_ratio": "Contact ratio",
    "transmission_error_arcsec": "Transmission error",
    "transmission_error_um": "Transmission error",
    "kinematic_error_arcsec": "One pair’s kinematic error",
    "pinion_z_start_mm": "Path starts at z",
    "pinion_z_end_mm": "Path ends at z",
    "pattern_margin_mm": "Ellipse to face end",
    "ellipse_semi_major_mm": "Ellipse semi-major axis",
    "ellipse_semi_minor_mm": "Ellipse semi-minor axis",
    "band_width_mm": "Band width",
    "backlash_mm": "Backlash",
}
NOTE = (
    "Errors are peak to peak. The contact ratio is geometric: one pair’s span over the pitch. "
    "z is on the pinion, from mid-face. Ellipse axes are means over the path."
)


def section(results: Results) -> Section | None:
    if all(case["contact_type"] == "none" for case in cases(results)):
        return None
    columns = {case["name"]: _column(results, case) for case in cases(results)}
    errors = {k: name for k, name in MOUNTING.items() if any(c[k] for c in cases(results))}
    lead = "Each case is one way of mounting the pair. These figures are for rigid, unloaded teeth."
    return Section(
        "Cases", "The cases in figures", lead, [case_table(columns, errors | ROWS, NOTE)]
    )


def micrometres_per_arcsecond(results: Results) -> float:
    """Along the line of action, for a turn of the gear."""
    return math.radians(1 / 3600) * results.summary["pair"]["lever_arm_mm"] * 1000


def _column(results: Results, case: Record) -> Record:
    column = {**case, "contact": contact_cell(case)}
    if (error := case["transmission_error_arcsec"]) is not None:
        column["transmission_error_um"] = error * micrometres_per_arcsecond(results)
    if jams(results, case):
        column["backlash_mm"] = Cell(f"jams, {short(case['backlash_mm'], 2)}", "bad")
    return column
