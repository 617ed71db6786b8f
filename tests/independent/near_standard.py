"""Seeded pairs that ISO 6336 covers, and changes that take them just outside its range."""

import math

import numpy as np

from meshing.pair import Mounting
from tca.design.design import Design
from tca.stages.capacity.cases import from_contact
from tca.stages.capacity.standard import by_the_standard


def seeded_pair(seed):
    """Spur for an even seed and else helical, at 60 to 120 N for each mm of face and of module."""
    draw = np.random.default_rng(seed)
    module, teeth = float(draw.choice([1.5, 2, 3, 4, 6])), int(draw.integers(19, 34))
    helix, shift = round(draw.uniform(8, 28)) * (seed % 2), round(draw.uniform(0, 0.4), 2)
    face, load = round(module * draw.uniform(7, 15)), module * draw.uniform(60, 120)
    both = {"face_width": face, "helix_angle": helix, "tool": {"kind": "hob"}}
    relief = {"tip_relief": {"amount": load / 14e3, "length": module, "shape": "parabolic"}}
    finish = relief if draw.random() < 0.6 else {}
    crowning = {"lead_crowning": 0.01} if draw.random() < 0.4 else {}
    radius = teeth * module / 2 / math.cos(math.radians(helix))
    return {
        "pair": {"module": module, "pressure_angle": float(draw.choice([20, 20, 22.5]))},
        "pinion": both
        | {"teeth": teeth, "hand": "right", "profile_shift": shift}
        | {"modifications": finish | crowning},
        "gear": both
        | {"teeth": int(teeth * draw.uniform(1.2, 4)), "hand": "left", "modifications": finish},
        "load": {"torque": load * face * radius / 1e3, "speed": round(draw.uniform(300, 3000))},
        "material": {"name": "18CrNiMo7-6"},
        "capacity": {"life": 20000, "accuracy_class": int(draw.integers(4, 9))},
    }


def _idle_flank(study):
    angle = math.degrees(Design(study).gears[0].pressure_angle.drive)
    return {"pair.pressure_angle": {"drive": angle, "coast": angle + 0.01}}


CHANGES = {
    "Idle flank 0.01° steeper": _idle_flank,
    "Pinion convex, of radius 1 km": lambda study: {
        "pinion.form": "convex",
        "pinion.spherical_radius": 1e6,
    },
}


def routes(study):
    """The least pitting and bending safety, by the standard if it applies and by the contact."""
    design = Design(study)
    rated = by_the_standard(design).record, from_contact(design, Mounting())
    return [
        (
            min(each.pinion.pitting_safety, each.gear.pitting_safety),
            min(each.pinion.bending_safety, each.gear.bending_safety),
        )
        for each in rated
        if each.pinion
    ]


def least_safeties(study):
    return np.min(routes(study), axis=0)
