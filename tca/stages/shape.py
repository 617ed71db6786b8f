"""The teeth as they are cut, so that pictures need nothing but the results."""

import math
from typing import Any

import numpy as np

from hobbing.outline import pitch_grid
from hobbing.sides import SIDES
from meshing.rigid.marking import pattern_grid
from tca.design import Design
from tca.progress import Progress
from tca.stages.part import Part


def stage(design: Design, progress: Progress) -> Part:
    arrays: dict[str, Any] = {}
    for tooth in design.teeth:
        gear, survey = tooth.gear, tooth.survey
        sections = min(17 + 2 * math.floor(abs(gear.twist) * gear.face_width / 0.1), 129)
        shape: dict[str, Any] = {
            "outline_mm": pitch_grid(tooth, np.linspace(-1, 1, sections) * gear.face_width / 2),
            "rim_radius_mm": np.array(tooth.rim_radius),
            "flank_mm": pattern_grid(tooth, design.side).position,
            "z_mm": survey.z,
            "tip_radius_mm": survey.tip_radius,
            "root_radius_mm": survey.root_radius,
        }
        for side in SIDES:
            shape[f"{side}/form_radius_mm"] = survey.form_radius(side)
            shape[f"{side}/undercut"] = survey.joints[side].undercut
        arrays |= {f"{gear.name}/tooth/{name}": values for name, values in shape.items()}
    return Part(arrays=arrays)
