"""The teeth as they are cut, so that pictures need nothing but the results."""

import math

import numpy as np

from hobbing.sides import SIDES, Side
from hobbing.solid.outline import pitch_grid
from hobbing.tooth import Tooth
from meshing.rigid.marking import pattern_grid
from reports.records.summary import Summary
from tca.design.design import Design
from tca.progress import Progress
from tca.stages.part import Arrays, Part, joined, remembered

DEVIATION_POINTS = 101


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    parts = {f"{t.gear.name}/tooth": _shape(t, design.side) for t in design.teeth}
    for tooth in design.teeth if design.coast else ():
        grid = pattern_grid(tooth, "coast").position
        parts[f"{tooth.gear.name}/tooth/coast"] = Part(None, {"flank_mm": grid})
    return joined(summary, parts)


@remembered
def _shape(tooth: Tooth, working: Side) -> Part[None]:
    gear, survey = tooth.gear, tooth.survey
    sections = min(17 + 2 * math.floor(abs(gear.twist) * gear.face_width / 0.1), 129)
    shape: Arrays = {
        "outline_mm": pitch_grid(tooth, np.linspace(-1, 1, sections) * gear.face_width / 2),
        "rim_radius_mm": np.array(tooth.rim_radius),
        "flank_mm": pattern_grid(tooth, working).position,
        "z_mm": survey.z,
        "tip_radius_mm": survey.tip_radius,
        "root_radius_mm": survey.root_radius,
    }
    for side in SIDES:
        shape[f"{side}/form_radius_mm"] = survey.form_radius(side)
        shape[f"{side}/undercut"] = survey.joints[side].undercut
        pieces = survey.pieces(side)
        shape[f"{side}/recut_mm"] = np.column_stack(pieces["recut"])
        shape[f"{side}/hob_end_mm"] = np.column_stack(pieces["hob end"])
        if gear.tip_edge:
            shape[f"{side}/chamfer_mm"] = np.column_stack(pieces["chamfer"])
        if tooth.finish[side]:
            shape |= {f"{side}/deviation/{k}": v for k, v in deviation_arrays(tooth, side).items()}
        for name, curve in tooth.finish[side].traces.items():
            shape |= {
                f"{side}/{name}/place_mm": curve.places,
                f"{side}/{name}/read_um": 1e3 * curve.read,
                f"{side}/{name}/used_um": np.where(
                    curve.kept, 1e3 * curve.at(curve.places), np.nan
                ),
            }
    return Part(None, shape)


def deviation_arrays(tooth: Tooth, side: Side) -> Arrays:
    finish, z = tooth.finish[side], tooth.survey.z
    rolls = np.linspace(finish.form_roll, finish.tip_roll, DEVIATION_POINTS)
    removed = 1e3 * finish.removed_at(*np.meshgrid(rolls, z))
    return {"roll_length_mm": rolls, "z_mm": z, "removed_um": removed}
