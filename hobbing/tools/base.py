"""What tools share: the rule for the rounds on their tips, and their refusals."""

import math
from collections.abc import Callable, Iterable
from typing import Literal

import numpy as np

from hobbing.errors import GeometryError, Remedy
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.numerics.solve import scalar_root
from hobbing.sides import PerSide, both
from hobbing.trials import nearest, passes, with_tool

# Radii of the tip rounds in modules. None: the standard radius, or the largest that fits.
TipRadius = PerSide[float] | Literal["full"] | None

STANDARD_TIP_RADIUS_FACTOR = 0.38  # ISO 53, profile A
FIT_TOLERANCE = 1e-9  # modules: a full round that was written out in digits still fits


def fit_tip_radii(
    gear: Gear, wanted: TipRadius, land: Callable[[PerSide[float]], float]
) -> PerSide[float]:
    """Radii of the tip rounds in mm, given the width of the `land` that two rounds leave."""
    module = gear.module
    if not land(both(0.0)) >= -FIT_TOLERANCE * module:
        raise pointed_tool(gear)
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


def has_tip_land(gear: Gear) -> bool:
    """Whether the gear's tool reaches its full height before its sides meet."""
    return passes(lambda gear: gear.tool.cutter(gear).tip_land(both(0.0)) >= 0, gear)


def pointed_tool(gear: Gear, cause: str = "", others: Iterable[Remedy] = ()) -> GeometryError:
    """The refusal of a tool whose tooth comes to a point below its addendum."""
    height = gear.tool.addendum_factor
    highest = nearest(
        lambda value: has_tip_land(with_tool(gear, addendum_factor=value)),
        height,
        np.linspace(height, 0.1, 9)[1:],
        1e-3,
    )
    remedies = [*gear.remedies(("tool.addendum_factor", highest, "or less")), *others]
    cause = cause or "the tool's tooth comes to a point below this height."
    if not remedies:
        cause += " No lower tool fits either. Lower the pressure angle."
    return gear.refusal("tool.addendum_factor", height, cause, remedies)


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
