"""A plain circular fillet, tangent to the flank and to the root circle in the transverse section.

Where the arc cannot reach the involute, a straight line continues the flank from its cusp.
"""

import math
from dataclasses import dataclass

import numpy as np

from hobbing.envelope import Envelope
from hobbing.fillets.base import Joint, require_prismatic
from hobbing.numerics.patch import Interval
from hobbing.numerics.points import Array, Points, screwed
from hobbing.numerics.solve import bisect, scalar_root
from hobbing.numerics.surface import Curves
from hobbing.sides import SIDES, PerSide, Side, per_side

# In modules of tool edge. The flank stops this far above its cusp, where curvature is infinite.
CUSP_CLEARANCE = 0.01


@dataclass(frozen=True)
class RootArc:
    """One side's fillet, in the complex plane of the mid-face section."""

    flank_start: float
    center: complex
    root_normal: complex
    sweep: float  # turn of the normal from root to flank
    line: complex  # from the arc's end to the flank's start


@dataclass(frozen=True)
class CircularFillet:
    radius: float

    def root(self, envelope: Envelope, z_range: Interval) -> "CircularRoot":
        shown = f"{{ radius = {self.radius:g} }}"
        require_prismatic(envelope, shown)
        if not _land(envelope, self.radius) >= -1e-12:
            raise envelope.gear.refusal("fillet", shown, _remedy(envelope, self.radius))
        arcs = per_side(lambda side: _arc(envelope, side, self.radius))
        return CircularRoot(arcs, self.radius, envelope.gear.twist)


@dataclass(frozen=True)
class CircularRoot:
    arcs: PerSide[RootArc]
    radius: float
    twist: float

    def flank_start(self, side: Side) -> float:
        return self.arcs[side].flank_start

    def joint(self, side: Side, flank: Curves) -> Joint:
        ones = np.ones_like(flank.z)
        return Joint(self.flank_start(side) * ones, ones, ones < 0)

    def arc_end(self, side: Side) -> float:
        """The `v` at which the arc gives way to the straight line; 1 if there is none."""
        curved = self.radius * abs(self.arcs[side].sweep)
        return curved / (curved + abs(self.arcs[side].line))

    def points(self, side: Side, v: Array, z: Array) -> Points:
        arc = self.arcs[side]
        curved, straight = self.radius * abs(arc.sweep), abs(arc.line)
        length = v * (curved + straight)
        normal = arc.root_normal * np.exp(1j * arc.sweep * np.minimum(length / curved, 1))
        point = arc.center - self.radius * normal
        if straight > 0:
            point = point + arc.line * np.maximum(length - curved, 0) / straight
        sections = z[:, None] + 0 * v
        return screwed(point.real, point.imag, normal.real, normal.imag, sections, self.twist)


def _arc(envelope: Envelope, side: Side, radius: float) -> RootArc:
    gear = envelope.gear
    center_radius = gear.root_radius + gear.outward * radius

    def offset(u: float) -> tuple[complex, complex]:
        points = envelope.edge(side, u, 0.0)
        normal = complex(*points.normal[:2])
        normal /= abs(normal)
        return complex(*points.position[:2]) + radius * normal, normal

    def excess(u: float) -> float:
        return gear.outward * (abs(offset(u)[0]) - center_radius)

    lowest = float(envelope.edge_parameter(side, gear.root_radius, 0.0))
    if math.isnan(lowest):
        lowest = float(envelope.singular_parameter(side, 0.0)) + CUSP_CLEARANCE * gear.module
    line = 0j
    if excess(lowest) > 0:
        u = lowest
        center, normal = offset(u)
        upward = -1j * gear.sign(side) * gear.outward * normal
        local = center / upward
        line = upward * (local.real - math.sqrt(max(center_radius**2 - local.imag**2, 0)))
    else:
        u = scalar_root(excess, lowest, float(envelope.edge_parameter(side, gear.tip_radius, 0.0)))
        center, normal = offset(u)
    center -= line
    root_normal = gear.outward * center / abs(center)
    return RootArc(u, center, root_normal, float(np.angle(normal / root_normal)), line)


@np.errstate(invalid="ignore")
def _land(envelope: Envelope, radius: float) -> float:
    """Angle of root circle that the two fillets leave; NaN if one reaches past the tip."""
    gear = envelope.gear
    taken = (gear.sign(side) * np.angle(_arc(envelope, side, radius).center) for side in SIDES)
    return float(gear.pitch_angle - sum(taken))


def _remedy(envelope: Envelope, radius: float) -> str:
    fits, _ = bisect(lambda tried: _land(envelope, tried) >= 0, 0.0, radius, halvings=20)
    if fits == 0:
        return "the flanks meet above the root circle. Lower tool.addendum_factor."
    largest = math.floor(fits * 1e4) / 1e4
    return f"the fillets do not fit in the tooth space. The largest radius is {largest:g} mm."
