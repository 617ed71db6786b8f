"""Seven pairs as STplus 9 and 11 print them, from the repository tkuhn39/semesterthesis (MIT)."""

import json
import math
from pathlib import Path

import numpy as np

import tca
from hobbing.sides import SIDES

PAIRS = json.loads((Path(__file__).parent / "data/drawings.json").read_text(encoding="utf-8"))
MEMBERS = ("pinion", "gear")


def printed(pair, member, key):
    """A span or a size over balls or pins at the upper allowance, where the pair is made."""
    out = pair["outputs"]
    allowance = out["W_k_upper_allowance_mm" if key == "W_k_mm" else "M_dK_upper_allowance_mm"]
    return out[key][member] + allowance[member]


def study_of(pair, thickness="thickness_allowance", **changes):
    """The pair as on its drawing, with the thickness given by this key."""
    given = pair["inputs"]
    tables = {"pair": {"module": given["m_n_mm"], "center_distance": given["a_mm"]}}
    for member, name in enumerate(MEMBERS):
        own = {key: value[member] for key, value in given.items() if isinstance(value, list)}
        pins = "M_dR_mm" if "M_dR_mm" in pair["outputs"] else "M_dK_mm"
        sizes = {
            "thickness_allowance": own["upper_allowance_mm"],
            "span": {"teeth": own["k"], "length": printed(pair, member, "W_k_mm")},
            "over_balls": {"diameter": own["D_M_mm"], "size": printed(pair, member, "M_dK_mm")},
            "over_pins": {"diameter": own["D_M_mm"], "size": printed(pair, member, pins)},
        }
        tables[name] = {
            "teeth": own["z"],
            "face_width": own["b_mm"],
            "helix_angle": given["beta_deg"],
            "hand": ("right", "left")[member],
            "profile_shift": own["x"],
            "tip_diameter": own["d_a_mm"],
            thickness: sizes[thickness],
            "inspection": {"span_teeth": own["k"], "ball_diameter": own["D_M_mm"]},
            "tool": {
                "addendum_factor": own["tool_addendum"],
                "tip_radius_factor": own["tool_tip_radius"],
            },
        }
    return tca.Study(**tables).changed(changes)
