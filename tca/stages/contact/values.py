"""The solver's summary rows as results."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hobbing.sides import Side
from meshing.pair import Pair
from meshing.transmission import along_line_of_action, harmonics
from reports.records.case import Case

if TYPE_CHECKING:
    from meshing.rigid.curves import ErrorCurves

DEGREES = 180 / math.pi
ARCSECONDS = 3600 * DEGREES


def harmonics_of(curves: "ErrorCurves | None", pair: Pair, side: Side) -> tuple[float, ...] | None:
    """In um. None if the teeth part during the cycle."""
    from meshing.rigid.curves import STEPS_PER_PITCH

    if curves is None or not np.isfinite(curves.envelope).all():
        return None
    cycle = along_line_of_action(pair, side, curves.envelope[:STEPS_PER_PITCH])
    return tuple((1e3 * harmonics(cycle)).tolist())


def with_contact(case: Case, row: Any, pair: Pair, side: Side) -> Case:
    """NaN where a value does not apply. A sweep gives many rows at once, and gets arrays."""
    return replace(
        case,
        start_angle_deg=row["start_angle"] * DEGREES,
        end_angle_deg=row["end_angle"] * DEGREES,
        contact_ratio=row["contact_ratio"],
        transverse_contact_ratio=row["transverse_contact_ratio"],
        overlap_ratio=row["overlap_ratio"],
        kinematic_error_arcsec=row["kinematic_error"] * ARCSECONDS,
        transmission_error_arcsec=row["transmission_error"] * ARCSECONDS,
        transmission_error_um=1e3 * along_line_of_action(pair, side, row["transmission_error"]),
        pinion_z_start_mm=row["z_start"],
        pinion_z_end_mm=row["z_end"],
        ellipse_semi_major_mm=row["semi_major"],
        ellipse_semi_minor_mm=row["semi_minor"],
        ellipse_ratio=row["ellipse_ratio"],
        band_width_mm=row["band_width"],
        pattern_margin_mm=row["pattern_margin"],
        pattern_center_mm=row["pattern_center"],
        pattern_length_mm=row["pattern_length"],
        backlash_mm=row["backlash"],
    )
