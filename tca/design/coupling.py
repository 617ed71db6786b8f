"""The steps from a study to a design in which a coupling differs from a mesh."""

import math
from functools import lru_cache

from hobbing.gear import Gear
from hobbing.involute import nominal_flank
from hobbing.sides import SIDES
from hobbing.tooth import Tooth
from meshing.coupling.coupling import Coupling
from meshing.coupling.rigid import solve_rigid
from meshing.coupling.sleeve import check_tips, with_fitting_shaper
from meshing.pair import Mounting
from tca.study.root import Study

# Designs that share a coupling share the object, by which stages remember their parts.
coupling_once = lru_cache(maxsize=64)(Coupling)


def ready_to_cut(study: Study, hub: Gear, sleeve: Gear) -> tuple[Gear, Gear]:
    """Unless the study names the sleeve's shaper, it gets one that can cut it."""
    any_shaper = study.gear.tool.teeth is None
    check_tips(hub, sleeve, any_shaper)
    return hub, with_fitting_shaper(sleeve) if any_shaper else sleeve


def aligned_play(hub: Gear, sleeve: Gear) -> float:
    """Of involutes, as a tooth thickness on the reference circle in mm."""
    radius = hub.pitch_radius
    teeth = sum(nominal_flank(g, side).angle_at(radius) for g in (hub, sleeve) for side in SIDES)
    return radius * (2 * math.pi / hub.teeth - teeth)


def designed_backlash(hub: Tooth, sleeve: Tooth, origin: Mounting) -> float:
    coupling = Coupling(hub, sleeve, 0.0, 0.0, origin=origin)
    return solve_rigid(coupling, coupling.tilt(Mounting()), "drive").backlash
