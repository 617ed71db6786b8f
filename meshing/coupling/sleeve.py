"""What a sleeve needs before it is cut: tips that have a flank, and a shaper that can cut it."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from hobbing.checks.shaper_interference import shaping_faults
from hobbing.gear import Gear
from hobbing.sides import SIDES
from hobbing.tools.shaper import Shaper, other_teeth
from hobbing.trials import passes, with_tool

TIP_STEPS = np.arange(1, 20) / 20  # of the way from the base circle to the reference circle


@lru_cache(maxsize=256)
def with_fitting_shaper(sleeve: Gear) -> Gear:
    """With the shaper nearest its own that cuts it cleanly, or else that cuts it at all."""
    if not isinstance(sleeve.tool, Shaper):
        return sleeve
    trials = [sleeve, *(with_tool(sleeve, teeth=count) for count in other_teeth(sleeve))]
    return next((t for test in (_is_clean, _is_cut) for t in trials if passes(test, t)), sleeve)


def _is_cut(sleeve: Gear) -> bool:
    return bool(sleeve.tool.cutter(sleeve).tip_radii)


def _is_clean(sleeve: Gear) -> bool:
    return _is_cut(sleeve) and not shaping_faults(sleeve)


def check_tips(hub: Gear, sleeve: Gear, any_shaper: bool) -> None:
    """Refuse a sleeve whose tips have no involute, or do not reach the hub's."""
    base = max(sleeve.base_radius(side) for side in SIDES)
    key, value = "addendum_factor", sleeve.addendum_factor
    if sleeve.tip_diameter is not None:
        key, value = "tip_diameter", sleeve.tip_diameter
    if sleeve.tip_radius <= base:
        tips = np.round(2 * (base + TIP_STEPS * (sleeve.pitch_radius - base)), 3).tolist()
        trials = (replace(sleeve, tip_diameter=tip) for tip in tips)
        clean = (
            t for t in trials if passes(_is_clean, with_fitting_shaper(t) if any_shaper else t)
        )
        tip = next((trial.tip_diameter for trial in clean), tips[len(tips) // 2])
        reason = (
            f"the sleeve's tips, at a diameter of {2 * sleeve.tip_radius:.6g} mm, lie inside its "
            f"base circle of {2 * base:.6g} mm, where it has no flank."
        )
        ways = {"tip_diameter": (tip, "or more")}
        ways["addendum_factor"] = _addendum(sleeve, tip or 0.0), "or less"
        raise sleeve.refusal(key, value, reason, sleeve.remedies((key, *ways[key])))
    if sleeve.tip_radius >= hub.tip_radius:
        reason = (
            "the sleeve's tips do not reach the hub's. Give the sleeve a tip diameter under "
            f"{2 * hub.tip_radius:.6g} mm, or the hub longer teeth."
        )
        raise sleeve.refusal(key, value, reason)


def _addendum(sleeve: Gear, tip_diameter: float) -> float:
    factor = (sleeve.pitch_radius - tip_diameter / 2) / sleeve.module - sleeve.profile_shift
    return float(np.floor(100 * factor) / 100)
