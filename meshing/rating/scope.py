"""The pairs that the standards' formulas hold for: whole involutes in line contact."""

import math
from collections.abc import Callable

from hobbing.gear import Gear
from hobbing.sides import SIDES
from hobbing.tools.hob.cutter import Hob
from hobbing.tooth import Tooth
from meshing.nominal import NoActionError, NominalMesh

CROSSED = "The methods hold for parallel axes only."
SPHERICAL = "The methods hold for line contact, not for spherical teeth. See the loaded contact."
SWEPT = (
    "The hob recuts the {}'s teeth or leaves them unfinished, and the methods hold for whole "
    "involute flanks and fillets only. See the loaded contact."
)


def why_out_of_scope(
    mesh: NominalMesh, shaft_angle: float, cut: Callable[[Gear], Tooth]
) -> str | None:
    """Any endless tool on a straight feed leaves the nominal tooth, which need not be `cut`."""
    pinion, gear = gears = mesh.pinion, mesh.gear
    if max(abs(pinion.helix_angle + gear.outward * gear.helix_angle), abs(shaft_angle)) > 1e-9:
        return CROSSED
    try:
        for side in SIDES:
            mesh.working_pressure_angle(side)
    except NoActionError:
        return "At this centre distance the base circles leave no line of action."
    for each in gears:
        short_hob = isinstance(each.tool, Hob) and each.tool.length < math.inf
        if (short_hob or not each.feed.straight) and cut(each).swept:
            return SWEPT.format(each.name)
    return None if pinion.feed.straight and gear.feed.straight else SPHERICAL
