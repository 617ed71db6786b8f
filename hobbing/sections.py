"""Transverse sections of a tooth, trimmed as the tool and the blank leave them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.fillets.base import Joint, Root
from hobbing.gear import Gear
from hobbing.patch import Curves, Patch
from hobbing.points import Array, Points
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.solve import bracketed


@dataclass(frozen=True, eq=False)
class Sections:
    """The reference tooth at n sections `z`.

    Round its outline come: root land, fillet, flank, top land, flank, fillet. Both lands are arcs
    about the axis, and either may have no length. A sharp tool tip on the rolling line leaves a
    fillet of no length too. `tip` holds each flank's parameter at the tip.
    """

    gear: Gear
    z: Array
    root: Root
    curves: PerSide[Curves]
    joints: PerSide[Joint]
    tip: PerSide[Array]
    pointed: NDArray[np.bool_]

    def flank_parameter(self, side: Side, fraction: ArrayLike) -> Array:
        """The patch's `u` (n, k) at `fraction` (k,) or (n, k): 0 at the fillet, 1 at the tip."""
        low, high = self.joints[side].flank[:, None], self.tip[side][:, None]
        return low + np.asarray(fraction, dtype=float) * (high - low)

    def flank(self, side: Side, fraction: ArrayLike) -> Points:
        """Flank points (n, k): `fraction` is 0 at the fillet and 1 at the tip."""
        return self.curves[side].points(self.flank_parameter(side, fraction))

    def fillet(self, side: Side, fraction: ArrayLike) -> Points:
        """Fillet points (n, k): `fraction` is 0 at the root and 1 at the flank."""
        v = self.joints[side].fillet[:, None] * np.asarray(fraction, dtype=float)
        return self.root.points(side, v, self.z)

    def form_radius(self, side: Side) -> Array:
        """Radius (n,) at which the usable flank begins."""
        return self.curves[side].radius(self.joints[side].flank)

    @property
    def tip_radius(self) -> Array:
        """Radius (n,) of the blank, or of the ridge where the tooth is pointed."""
        return self.curves.drive.radius(self.tip.drive)

    @property
    def root_radius(self) -> Array:
        return self.fillet("drive", [0.0]).radius[:, 0]

    @property
    def top_land(self) -> Array:
        """Normal thickness (n,) at the tip; zero where the tooth is pointed."""
        radius = self.tip_radius
        width = radius * _thickness_angle(self.gear, self.curves, self.tip)
        return np.where(self.pointed, 0.0, width / np.hypot(1, radius * self.gear.twist))


def trim(gear: Gear, flanks: PerSide[Patch], root: Root, z: Array) -> Sections:
    """Find where each flank meets its fillet, and the blank or the other flank.

    Parameters are NaN in a section that has no flank left.
    """
    curves = per_side(lambda side: flanks[side].curves(z))
    joints = per_side(lambda side: root.joint(side, curves[side]))
    tolerance = 1e-12 * gear.module

    def at_radius(radius: Array) -> PerSide[Array]:
        return per_side(
            lambda side: bracketed(
                lambda u: curves[side].radius(u) - radius,
                joints[side].flank,
                flanks[side].profile_range[1],
                tolerance,
            )
        )

    blank = gear.tip_radius + gear.feed.rise(z)
    tip = at_radius(blank)
    pointed = _thickness_angle(gear, curves, tip) < 0
    if pointed.any():
        heights = [gear.outward * curves[side].radius(joints[side].flank) for side in SIDES]
        ridge = bracketed(
            lambda radius: _thickness_angle(gear, curves, at_radius(radius)),
            gear.outward * np.maximum(*heights),
            blank,
            10 * tolerance,
        )
        tip = at_radius(np.where(pointed, ridge, blank))
    return Sections(gear, z, root, curves, joints, tip, pointed)


def _thickness_angle(gear: Gear, curves: PerSide[Curves], u: PerSide[Array]) -> Array:
    return gear.outward * (curves.coast.angle(u.coast) - curves.drive.angle(u.drive))
