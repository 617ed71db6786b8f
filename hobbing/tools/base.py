"""What a tool must give, and the rule for the rounds on its tip."""

import math
from collections.abc import Callable
from typing import Literal, Protocol

import numpy as np

from hobbing.gear import Gear
from hobbing.points import Array, Points
from hobbing.sides import PerSide, Side, both
from hobbing.solve import scalar_root

# Radii of the tip rounds in modules. None: the standard radius, or the largest that fits.
TipRadius = PerSide[float] | Literal["full"] | None

STANDARD_TIP_RADIUS_FACTOR = 0.38  # ISO 53, profile A
FIT_TOLERANCE = 1e-9  # modules: a full round that was written out in digits still fits


class Cutter(Protocol):
    """A tool set up on one gear: the exact envelope of its motion.

    Parameters and sections are arrays of one shape. Points that the motion never generates are
    NaN. `edge` works even if the tool's tip cannot be made, for gears with a drawn fillet.
    """

    @property
    def tip_radii(self) -> PerSide[float]:
        """Radii of the tip rounds, in mm."""

    def edge_end(self, side: Side, z: Array) -> Array:
        """The `u` of the point that the working edge cuts where it meets the tip round."""

    def edge_spare(self, side: Side, u: Array, z: Array) -> Array:
        """Length of working edge between the point that cuts (u, z) and the tip round."""

    def edge(self, side: Side, u: Array, z: Array) -> Points:
        """The flank. `u` is about mm of tool edge: zero near the reference circle, growing toward
        the gear's tip, and running on smoothly through the flank's cusp."""

    def round(self, side: Side, v: Array, z: Array) -> Points:
        """The fillet. `v` runs from 0 at the root to 1 at `edge_end`."""


class Tool(Protocol):
    """A tool's settings: frozen and hashable."""

    @property
    def addendum_factor(self) -> float: ...

    def cutter(self, gear: Gear) -> Cutter:
        """Set the tool up on a gear, or refuse a gear that it cannot cut."""


def fit_tip_radii(
    gear: Gear, wanted: TipRadius, land: Callable[[PerSide[float]], float]
) -> PerSide[float]:
    """Radii of the tip rounds in mm, given the width of the `land` that two rounds leave."""
    module = gear.module
    if not land(both(0.0)) >= -FIT_TOLERANCE * module:
        raise gear.refusal(
            "tool.addendum_factor",
            gear.tool.addendum_factor,
            "the tool's tooth comes to a point below this height. "
            "Lower it or the pressure angle, or use a shaper with more teeth.",
        )
    if isinstance(wanted, PerSide):
        radii = PerSide(wanted.drive * module, wanted.coast * module)
        if land(radii) >= -FIT_TOLERANCE * module:
            return radii
    elif wanted is None and land(both(STANDARD_TIP_RADIUS_FACTOR * module)) >= 0:
        return both(STANDARD_TIP_RADIUS_FACTOR * module)
    full = 0.0
    if land(both(0.0)) > 0:
        full = scalar_root(lambda radius: land(both(radius)), 0.0, 2 * module)
    if isinstance(wanted, PerSide):
        shown = f"{{ drive = {wanted.drive:g}, coast = {wanted.coast:g} }}"
        raise gear.refusal(
            "tool.tip_radius_factor",
            wanted.drive if wanted.drive == wanted.coast else shown,
            "the two rounds overlap on the tool's tip. Equal rounds fit up to "
            f'{math.floor(full / module * 1e4) / 1e4:g}; "full" gives that radius.',
        )
    if math.isnan(full):
        raise gear.refusal(
            "tool.tip_radius_factor", '"full"', "no full round fits this tool. Give a number."
        )
    return both(full)


def round_direction(v: Array, at_root: float, at_edge: float) -> Array:
    """Angle of a tip round's normal from the pitch line, for `v` from 0 (root) to 1 (edge).

    Even steps in log tan(angle / 2) keep the fillet smooth and evenly covered, although the
    cutting point runs away as the cotangent of the angle.
    """
    start, end = math.log(math.tan(at_root / 2)), math.log(math.tan(at_edge / 2))
    return 2 * np.arctan(np.exp(start + v * (end - start)))


def require_straight_feed(gear: Gear, kind: str) -> None:
    if not gear.feed.straight:
        raise gear.refusal(
            "tool.kind", f'"{kind}"', 'only a hob follows a curved feed. Use kind = "hob".'
        )


def require_external(gear: Gear, kind: str) -> None:
    if gear.internal:
        raise gear.refusal(
            "tool.kind", f'"{kind}"', 'it cannot reach inside a ring. Use kind = "shaper".'
        )
