"""Transverse sections of a tooth, trimmed as the tool and the blank leave them."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.fillets.base import Joint, Root
from hobbing.fillets.swept import SweptRoot
from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points
from hobbing.numerics.solve import bracketed
from hobbing.numerics.surface import Curves, Surface
from hobbing.sides import SIDES, PerSide, Side, per_side

# In modules.
SHORTEST_FLANK = 1e-6  # a shorter one has no length
RIDGE_SLACK = 0.01  # a tabulated ridge may lie this far below the form line that ends on it


@dataclass(frozen=True, eq=False)
class Sections:
    """The reference tooth at n sections `z`.

    Round its outline come: root land, fillet, flank, chamfer, top land, and the other side. Both
    lands are arcs about the axis, and either may have no length. A sharp tool tip on the rolling
    line leaves a fillet of no length too. The fillet includes whatever is undercut or recut, and
    where that reaches the tip it is the flank that has no length.
    `tip` holds each flank's parameter at its end: the tip, or where a chamfer begins.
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
        share = np.asarray(fraction, dtype=float)
        v = self.joints[side].fillet[:, None]
        points = self.root.points(side, v * share, self.z)
        if not isinstance(self.root, SweptRoot):
            return points
        # Two tables meet only to within their errors, so the fillet's end is drawn to the flank.
        end, start = self.root.points(side, v, self.z), self.flank(side, [0.0])
        radius = points.radius + share**4 * (start.radius - end.radius)
        angle = points.angle + share**4 * (start.angle - end.angle)
        return replace(points, radius=radius, angle=angle)

    def chamfer(self, side: Side, fraction: ArrayLike) -> Points:
        """Points (n, k) of the tip's chamfer or round: `fraction` is 0 at the flank and 1 at the
        top land. Its normals are those of the section's curve. A sharp tip repeats its corner."""
        return self.flank(side, np.ones_like(fraction, dtype=float))

    def has_flank(self, side: Side) -> NDArray[np.bool_]:
        """Whether (n,) any flank is left between the form line and the tip."""
        return self.tip[side] > self.joints[side].flank

    def pieces(self, side: Side) -> dict[str, tuple[Array, Array]]:
        """The radii (n,) between which each piece of a side lies, from root to tip.

        "recut" is the top of `fillet` where the hob's far end or its end face cuts it, and
        "hob end" is the top of `flank` where a short hob leaves stock. A missing piece has no
        length.
        """
        root, form, tip = self.root_radius, self.form_radius(side), self.tip_form_radius(side)
        recut, stock = form, tip
        if isinstance(self.root, SweptRoot):
            recut, stock = self.root.zones(side, self.z)
            recut, stock = np.clip(recut, root, form), np.clip(stock, form, tip)
        names = "fillet", "recut", "flank", "hob end", "chamfer"
        top = self.tip_radius if self.gear.tip_edge else tip
        return dict(zip(names, pairwise([root, recut, form, stock, tip, top]), strict=True))

    def form_radius(self, side: Side) -> Array:
        """Radius (n,) at which the usable flank begins."""
        return self.curves[side].radius(self.joints[side].flank)

    def tip_form_radius(self, side: Side) -> Array:
        """Radius (n,) at which the usable flank ends: the tip's, or where a chamfer begins."""
        return self.curves[side].radius(self.tip[side]) if self.gear.tip_edge else self.tip_radius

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

    @property
    def between_corners(self) -> Array:
        """The same from the ends of the two sides; negative if they have crossed."""
        drive, coast = (self.chamfer(side, [1.0]).angle[:, 0] for side in SIDES)
        radius, gear = self.tip_radius, self.gear
        return gear.outward * (coast - drive) * radius / np.hypot(1, radius * gear.twist)

    @property
    def chordal_thickness(self) -> Array:
        """The transverse chord (n,) on the reference circle; NaN where that misses a flank."""
        gear, pitch = self.gear, self.gear.pitch_radius

        def at_pitch(side: Side) -> Array:
            curves, ends = self.curves[side], (self.joints[side].flank, self.tip[side])
            return bracketed(lambda u: curves.radius(u) - pitch, *ends, 1e-12 * gear.module)

        u = per_side(at_pitch)
        return 2 * pitch * np.sin(_thickness_angle(gear, self.curves, u) / 2)


def trim(gear: Gear, flanks: PerSide[Surface], root: Root, z: Array) -> Sections:
    """Find where each flank meets its fillet, and the blank or the other flank.

    Parameters are NaN in a section where a generated root leaves no flank.
    """
    curves = per_side(lambda side: flanks[side].curves(z))
    joints = per_side(lambda side: root.joint(side, curves[side]))
    tolerance = 1e-12 * gear.module

    swept = isinstance(root, SweptRoot)
    slack = RIDGE_SLACK * gear.module if swept else 0.0

    def at_radius(radius: Array) -> PerSide[Array]:
        return per_side(
            lambda side: bracketed(
                lambda u: curves[side].radius(u) - radius,
                joints[side].flank - 2 * slack,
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
            gear.outward * np.maximum(*heights) - slack,
            blank,
            10 * tolerance,
        )
        tip = at_radius(np.where(pointed, ridge, blank))
    if swept:
        joints = per_side(lambda side: _below_tip(joints[side], tip[side], gear.module))
    return Sections(gear, z, root, curves, joints, tip, pointed)


def _below_tip(joint: Joint, tip: Array, module: float) -> Joint:
    missing = tip - joint.flank < SHORTEST_FLANK * module
    return joint._replace(flank=np.where(missing, tip, joint.flank))


def _thickness_angle(gear: Gear, curves: PerSide[Curves], u: PerSide[Array]) -> Array:
    return gear.outward * (curves.coast.angle(u.coast) - curves.drive.angle(u.drive))
