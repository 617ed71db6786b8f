"""The solver's summary rows under the names and in the units of the JSON summary."""

import math
from typing import Any

from numpy.typing import NDArray

from hobbing.points import Array
from meshing.pair import Mounting
from tca.design import MOUNTING_KEYS, Design

DEGREES = 180 / math.pi
ARCSECONDS = 3600 * DEGREES

# In modules: a backlash above this is zero within the solver's accuracy, or more.
JAMMED_BELOW = -1e-5

# JSON key: field of a row, and its factor.
VALUES = {
    "start_angle_deg": ("start_angle", DEGREES),
    "end_angle_deg": ("end_angle", DEGREES),
    "contact_ratio": ("contact_ratio", 1.0),
    "kinematic_error_arcsec": ("kinematic_error", ARCSECONDS),
    "transmission_error_arcsec": ("transmission_error", ARCSECONDS),
    "pinion_z_start_mm": ("z_start", 1.0),
    "pinion_z_end_mm": ("z_end", 1.0),
    "ellipse_semi_major_mm": ("semi_major", 1.0),
    "ellipse_semi_minor_mm": ("semi_minor", 1.0),
    "ellipse_ratio": ("ellipse_ratio", 1.0),
    "band_width_mm": ("band_width", 1.0),
    "pattern_margin_mm": ("pattern_margin", 1.0),
    "backlash_mm": ("backlash", 1.0),
}


def case_values(rows: NDArray[Any]) -> dict[str, Array]:
    """NaN where a value does not apply."""
    return {key: rows[field] * factor for key, (field, factor) in VALUES.items()}


def blank_cases(design: Design) -> list[dict[str, Any]]:
    """Each case's summary if its teeth never touch."""
    study = design.study
    return [
        {
            "name": name,
            **{
                key: getattr(case, f)
                for key, f in zip(MOUNTING_KEYS, Mounting._fields, strict=True)
            },
            "contact_type": "none",
            "edges": [],
            **dict.fromkeys([*VALUES, "pattern_clipped", "loaded"]),
        }
        for name, case in zip(study.case_names, study.case, strict=True)
    ]
