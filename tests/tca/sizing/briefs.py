"""Small sets of requirements, and their candidates one by one."""

import numpy as np

import tca
from tca.sizing.brief import Brief
from tca.sizing.candidate import Candidate
from tca.sizing.space import Space

STEEL = {"name": "18CrNiMo7-6"}
SOFT = {"kind": "through_hardened", "contact_limit": 750, "bending_limit": 300, "hardness": 280}


def requirements(changes=None):
    study = tca.Study(
        size={"ratio": 2.1, "center_distance": 70, "module": [2, 2.5], "helix_angle": 0},
        load={"torque": 90, "speed": 1500},
        material=STEEL,
        capacity={"life": 5000, "required_bending_safety": 1.4},
    )
    return study.changed({"size.ratio_tolerance": 0.04} | (changes or {}))


def space_of(changes=None):
    return Space(Brief(requirements(changes)))


def every_candidate(space):
    """With the screen's safeties, whether it lets them pass or not."""
    for block in space.blocks:
        for rows, widths in block.chunks(np.ones(len(block.sets), bool)):
            most = block.screened(rows, widths)["most"].T
            for row, width, bound in zip(rows.tolist(), widths.tolist(), most, strict=True):
                yield Candidate(space.brief, block.choice(row, width)), bound
