"""One small coupling, whose finite elements all the loaded tests share."""

import tca

SMALL = {
    "pair": {"kind": "coupling", "module": 2, "pressure_angle": 30},
    "pinion": {
        "teeth": 21,
        "face_width": 8,
        "form": "convex",
        "spherical_radius": 24,
        "addendum_factor": 0.5,
        "thickness_reduction": 0.2,
        "tool": {"addendum_factor": 0.9},
    },
    "gear": {"face_width": 11, "addendum_factor": 0.5, "tool": {"addendum_factor": 0.9}},
    "loaded": {"refinement": 0.75},
}


def small(changes=None):
    return tca.Study(**SMALL).changed(changes or {})
