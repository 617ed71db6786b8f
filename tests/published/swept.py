"""Pinions that the hob recuts or leaves unfinished, with an independent cut of their sections."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tca.design.design import Design
from tca.study.root import Study

FIGURES = json.loads((Path(__file__).parents[1] / "independent/swept_sections.json").read_text())
CASES = {case["id"]: case for case in FIGURES["cases"]}
STEEP = {"face_width": 18, "helix_angle": 35}
STUDIES = {name: case["study"] for name, case in CASES.items()} | {
    "steep-helix": {
        "pair": {"module": 3},
        "pinion": STEEP
        | {"teeth": 44, "hand": "right", "form": "convex", "thickness_reduction": 0.1},
        "gear": STEEP | {"teeth": 63, "hand": "left"},
    }
}

# One of each kind runs always: recut up to the tip, and left with stock by a short hob.
QUICK = ("steep-helix", "concave-short")


def each(names=STUDIES):
    marked = [
        pytest.param(name, marks=[pytest.mark.release] * (name not in QUICK)) for name in names
    ]
    return pytest.mark.parametrize("name", marked)


@cache
def design(name):
    return Design(Study.model_validate(STUDIES[name]))


def pinion(name):
    return design(name).teeth[0]


def independent_points(name, section, side):
    """A side's points as complex numbers, and the tolerance (mm) of each."""
    tooth, radius = pinion(name), np.array(section["radius_mm"])
    pieces = tooth.sections(section["z_mm"]).pieces(side)
    rough = [
        (low < radius) & (radius < high) for low, high in map(pieces.get, ("recut", "hob end"))
    ]
    tolerance = np.where(np.any(rough, axis=0), 0.002 * tooth.gear.module, 1e-3)
    return radius * np.exp(1j * np.array(section[f"{side}_angle_rad"])), tolerance
