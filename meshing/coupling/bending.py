"""Safety against tooth breakage, for teeth that are loaded and unloaded twice a turn.

The root stress of the loaded contact meets ISO 6336-3's strength of a tooth in pulsating bending.
"""

from collections.abc import Callable, Sequence

import numpy as np

from hobbing.gear import Gear
from meshing.capacity.fatigue import Exposure, Step
from meshing.capacity.from_contact import LIGHTEST, MOST_SOLVES
from meshing.capacity.materials import Strength
from meshing.capacity.modes import Mode
from meshing.capacity.strength import Notch, bending_limit
from meshing.rating.iso_b import rim_factor
from meshing.rating.method import OutOfRange

LOADS_PER_TURN = 2


def root_stresses(
    steps: Sequence[Step], solved: Callable[[float], Sequence[float]]
) -> list[list[float]]:
    """Of hub and sleeve at each step, from those `solved` at a few torques in N mm."""
    torques = [step.torque for step in steps]
    levels = np.unique(torques)
    if len(levels) > MOST_SOLVES:
        levels = np.geomspace(max(levels[0], LIGHTEST * levels[-1]), levels[-1], MOST_SOLVES)
    found = np.log([solved(torque) for torque in levels.tolist()]).T
    return [np.exp(np.interp(np.log(torques), np.log(levels), each)).tolist() for each in found]


def bending(
    gear: Gear,
    strength: Strength,
    steps: Sequence[Step],
    stresses: Sequence[float],
    hours: float,
    long_life_factor: float,
) -> Mode | OutOfRange:
    """Or the reason, where the rim is too thin for Y_B: the model's bore is rigid."""
    try:
        rim = rim_factor(gear)
    except OutOfRange as reason:
        return reason
    limit = bending_limit(strength, gear.module, Notch(), long_life_factor)
    exposures = [
        Exposure(rim * stress, LOADS_PER_TURN * 60 * step.speed * hours * step.share, limit.curve)
        for stress, step in zip(stresses, steps, strict=True)
    ]
    return Mode(exposures, limit, hours)
