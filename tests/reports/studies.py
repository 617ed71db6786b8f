"""Results that the report's tests share, each solved once."""

import re
from functools import cache

import tca

HOSTILE = '</script><img src=x onerror="alert(1)"> <b>$x^2$</b> {{ 7*7 }} &amp; 歯車'

CONVEX = {"teeth": 33, "face_width": 20, "helix_angle": 15, "hand": "right", "form": "convex"}
CONCAVE = {"teeth": 47, "face_width": 20, "helix_angle": 15, "hand": "left", "form": "concave"}
SPUR = {"teeth": 21, "face_width": 12, "thickness_reduction": 0.1}

MISALIGNED = {"vertical_misalignment": 2, "horizontal_misalignment": -0.5}

STUDIES = {
    "chao": {
        "case": [
            {"name": "ideal"},
            {"name": "centre distance", "center_distance_error": 0.5},
            {"name": "misaligned", **MISALIGNED},
            {"name": "all errors", "center_distance_error": 0.5, **MISALIGNED},
        ]
    },
    "named": {
        "title": HOSTILE,
        "case": [{"name": HOSTILE}, {"name": "skewed", "horizontal_misalignment": 0.8}],
    },
    "coast": {
        "pinion": SPUR | {"helix_angle": 25, "hand": "left", "face_width": 40},
        "gear": {"teeth": 400, "face_width": 36, "helix_angle": 25, "hand": "right"},
        "contact": {"flank": "coast"},
        "case": [
            {"name": "line"},
            {"name": "edge", "vertical_misalignment": 0.1},
            {"name": "apart", "center_distance_error": 12},
        ],
    },
    "ring": {
        "pair": {"module": 4, "pressure_angle": {"drive": 25, "coast": 20}},
        "pinion": SPUR,
        "gear": {"teeth": 60, "face_width": 12, "internal": True},
    },
    "crossed": {"gear": {"teeth": 20, "face_width": 30, "helix_angle": 45, "hand": "right"}},
    "six teeth": {
        "pinion": {"teeth": 6, "face_width": 12, "profile_shift": 0.45},
        "gear": {"teeth": 14, "face_width": 12, "profile_shift": 0.95},
    },
    "no tooth": {
        "pair": {"module": 2},
        "pinion": CONVEX
        | {"teeth": 24, "face_width": 10, "helix_angle": 45, "spherical_radius": 60}
        | {"tool": {"pitch_radius": 28}},
        "gear": {"teeth": 40, "face_width": 10, "helix_angle": 45, "hand": "left"},
    },
    "steep": {
        "pair": {"module": 3},
        "pinion": CONVEX
        | {"teeth": 44, "face_width": 18, "helix_angle": 35, "thickness_reduction": 0.1},
        "gear": {"teeth": 63, "face_width": 18, "helix_angle": 35, "hand": "left"},
    },
    "loaded": {
        "pinion": SPUR,
        "gear": SPUR,
        "load": {"torque": 60},
        "loaded": {"positions": 5},
    },
    "grid": {
        "sweep": {
            "vary": {
                "horizontal_misalignment": {"from": -2, "to": 2, "steps": 21},
                "center_distance_error": [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0],
            }
        }
    },
    "forms": {
        "gear": CONCAVE | {"form": "cylindrical"},
        "sweep": {
            "vary": {"pinion.form": ["cylindrical", "convex"], "vertical_misalignment": [0, 1, 2]}
        },
    },
}


@cache
def solved(name):
    """One of `STUDIES`, whose keys replace those of Chao's pair."""
    chao = {"pair": {"module": 4}, "pinion": CONVEX, "gear": CONCAVE}
    analyse = tca.check if name == "no tooth" else tca.run  # which refuses a severed tooth
    return analyse(tca.Study(**chao | STUDIES[name]))


def visible(page):
    """A page's markup without its scripts and styles."""
    return re.sub(r"<(script|style)\b.*?</\1>", "", page, flags=re.DOTALL)
