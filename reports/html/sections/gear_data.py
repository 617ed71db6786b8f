"""The gear data block, ready for a drawing."""

from reports.gear_data import data_block
from reports.html.blocks import Grid, Section, Table, Text
from reports.results import Results

LEAD = (
    "What a drawing needs. Diameters are at mid-face. Thickness, span and sizes over balls are "
    "those of the tooth as made, with its thinning and its modifications."
)


def section(results: Results) -> Section | None:
    summary = results.typed
    block = data_block(summary.members, results.study, summary.pair.center_distance_mm)
    if block is None:
        return None
    half = (len(block.rows) + 1) // 2
    tables = [Table(block.head, rows) for rows in (block.rows[:half], block.rows[half:])]
    return Section("Gear data", "Gear data", LEAD, [Grid(tables), *map(Text, block.notes)])
