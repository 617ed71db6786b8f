"""A diagnosis in sentences, for the terminal and the report."""

import math
from collections.abc import Iterator

from reports.records.summary import Summary
from reports.verdict.kinds import SUBJECTS

SPAN = 100  # mm between bearings, for which a correction is given as a shift
CODES = {kind.code for kind in SUBJECTS["Diagnosis"]}


def finding(summary: Summary) -> str:
    """What the marks fix, in one sentence."""
    found = summary.diagnosis
    assert found
    if found.vertical_misalignment_deg is None or found.horizontal_misalignment_deg is None:
        return "The marks do not fix both misalignments."
    vertical = _angle(found.vertical_misalignment_deg, found.vertical_uncertainty_deg)
    horizontal = _angle(found.horizontal_misalignment_deg, found.horizontal_uncertainty_deg)
    return (
        f"The marks give a vertical misalignment of {vertical} and a horizontal one of "
        f"{horizontal}, for 1 mm of doubt in each."
    )


def advice(summary: Summary) -> Iterator[str]:
    """The change of mounting, and what the diagnosis leaves open or assumes."""
    found = summary.diagnosis
    assert found
    if found.vertical_correction_deg is not None and found.horizontal_correction_deg is not None:
        along, across = (
            SPAN * math.tan(math.radians(angle))
            for angle in (found.vertical_correction_deg, found.horizontal_correction_deg)
        )
        yield (
            f"To correct the mounting, move the pinion's +z end {abs(along):.3f} mm "
            f"{'toward' if along > 0 else 'away from'} the mesh and {abs(across):.3f} mm toward "
            f"{'+Y' if across > 0 else '-Y'}, for each {SPAN} mm between its bearings. "
            "Or keep the mounting, and add the lead slopes."
        )
    yield from (warning.message for warning in summary.warnings if warning.code in CODES)


def _angle(value: float, uncertainty: float | None) -> str:
    """To the second digit of its uncertainty."""
    decimals = max(1 - math.floor(math.log10(uncertainty or 1e-3)), 0)
    return f"{round(value, decimals) + 0.0:.{decimals}f} +/- {uncertainty or 0:.{decimals}f} deg"
