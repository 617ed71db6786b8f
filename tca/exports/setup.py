"""The hobbing set-up of one gear, as a sheet for the shop."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hobbing.checks.hob_length import length_notices
from hobbing.errors import Notice
from hobbing.gear import Gear
from reports.cad import setup_csv
from reports.gear_data import data_block
from tca.design.design import Design
from tca.stages.teeth.geometry import brief_findings
from tca.stages.teeth.inspection import inspected
from tca.stages.teeth.setup import PATH_TOLERANCE, as_intended, not_hobbed, provisos, setup_of


def export_setup(
    design: Design, gear: Gear, path: Path, tolerance: float | None, known: Sequence[Notice]
) -> list[Notice]:
    """The sheet holds its own warnings, and those that are `known` already, because it travels
    without the terminal. Its inspection sizes are of what it cuts: the tooth before any finish."""
    study, table = design.study, design.study.members[gear.name]
    if refusal := not_hobbed(table, gear):
        raise refusal
    gear = as_intended(gear)
    tooth, part = design.tooth(gear), setup_of(design, gear, tolerance or PATH_TOLERANCE)
    bare = design.tooth(replace(gear, tip_edge=None)).as_cut
    teeth = replace(inspected(brief_findings(bare.gear), bare, study), hobbing=part.record)
    assert part.record
    own = [
        *provisos(part.record, tooth, table),
        *length_notices(bare, teeth.least_hob_length_mm),
        *part.notices,
    ]
    warnings = [str(notice) for notice in [*own, *known] if notice.member in (gear.name, None)]
    data = data_block({gear.name: teeth}, study.as_dict(), None)
    assert data
    setup_csv.write(path, study.title, teeth, part.arrays, warnings, data)
    return own
