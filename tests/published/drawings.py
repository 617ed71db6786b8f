"""Seven pairs with the figures that STplus 9 and 11 print for them, as published in the repository
tkuhn39/semesterthesis (MIT). Sizes are in mm, at the upper allowance. A contour is a list of radii
and half angles. The width of the one tool-cut chamfer (kst_b) is taken from its printed top land.
"""

import json
from pathlib import Path

import numpy as np

import tca
from hobbing.sides import MEMBERS
from tca.design.design import Design

PAIRS = json.loads((Path(__file__).parent / "drawn_pairs.json").read_text(encoding="utf-8"))


def study_of(pair, thickness="thickness_allowance"):
    """The pair as on its drawing, with the thickness given by this key."""
    tables = {"pair": {key: pair[key] for key in ("module", "center_distance")}}
    for name, hand in zip(MEMBERS, ("right", "left"), strict=True):
        own = pair[name]
        sizes = {
            "thickness_allowance": own["allowance"],
            "span": {"teeth": own["span_teeth"], "length": own["span"]},
            "over_balls": {"diameter": own["ball_diameter"], "size": own["over_balls"]},
            "over_pins": {"diameter": own["ball_diameter"], "size": own["over_pins"]},
        }
        copied = "teeth", "face_width", "profile_shift", "tip_diameter", "tip_chamfer"
        tables[name] = {key: own.get(key) for key in copied} | {
            "helix_angle": pair["helix_angle"],
            "hand": hand,
            thickness: sizes[thickness],
            "inspection": {key: own[key] for key in ("span_teeth", "ball_diameter")},
            "tool": {
                "addendum_factor": own["tool_addendum"],
                "tip_radius_factor": own["tool_tip_radius"],
            },
        }
    return tca.Study(**tables)


def misses(pair):
    """Our figure less the printed one, in mm: the larger of the two gears'."""
    from meshing.fit.verdict import judge
    from meshing.pair import Mounting
    from meshing.rigid.solver import Solver

    study = study_of(pair)
    design, summary, found = Design(study), tca.check(study).typed, {}
    for name, tooth in zip(MEMBERS, design.teeth, strict=True):
        own, teeth = pair[name], summary.members[name]
        ours = {
            "span": teeth.inspection.span_mm,
            "over_balls": teeth.inspection.over_balls_mm,
            "over_pins": teeth.inspection.over_pins_mm,
            "root_diameter": 2 * teeth.root_radius_mm,
            "form_diameter": 2 * teeth.form_radius_mm["drive"],
            "top_land": teeth.min_top_land_mm,
        }
        for key, value in ours.items():
            found[key] = max(found.get(key, 0), value - own[key], key=abs)
        if "contour" in own:
            found["contour"] = _contour_miss(tooth, np.array(own["contour"]))
    play = judge(Solver(design.pair, "drive", 32), Mounting()).play[0]
    return found | {"backlash": play - pair["backlash"]}


def _contour_miss(tooth, printed):
    section, share = tooth.sections(0.0), np.linspace(0, 1, 400)
    pieces = [section.fillet, section.flank, *([section.chamfer] if tooth.gear.tip_edge else [])]
    line = np.concatenate([piece("coast", share).position[0] @ [1, 1j, 0] for piece in pieces])
    start, step = line[:-1], np.diff(line)
    offsets = (printed[:, 0] * np.exp(1j * printed[:, 1]))[:, None] - start
    along = np.clip((offsets * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-30), 0, 1)
    return float(np.abs(offsets - along * step).min(axis=1).max())
