"""The fillet that the tool's tip round leaves, which undercuts the flank if it goes too deep."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from hobbing.envelope import Envelope
from hobbing.fillets.base import EnvelopeRoot, Joint, RootShape
from hobbing.numerics.patch import Interval, Patch, fit
from hobbing.numerics.points import Array, Points
from hobbing.numerics.solve import bracketed
from hobbing.numerics.surface import Curves
from hobbing.sides import PerSide, Side, per_side

# In modules of tool edge past the cusp. Below this the fillet and the two sheets of the flank
# agree to rounding error, and the crossing's limiting position is used.
SLIGHT_UNDERCUT = 5e-3


def root_of(envelope: Envelope, z_range: Interval) -> EnvelopeRoot:
    """The root that is drawn for the gear, or else the generated one."""
    shape = envelope.gear.fillet or GeneratedFillet()
    assert isinstance(shape, RootShape)
    return shape.root(envelope, z_range)


@dataclass(frozen=True)
class GeneratedFillet:
    def root(self, envelope: Envelope, z_range: Interval) -> "GeneratedRoot":
        gear = envelope.gear
        return GeneratedRoot(
            per_side(lambda side: fit(partial(envelope.round, side), (0, 1), z_range, gear.module)),
            envelope,
        )


@dataclass(frozen=True, eq=False)
class GeneratedRoot:
    patches: PerSide[Patch]
    envelope: Envelope

    def flank_start(self, side: Side) -> float:
        z = np.linspace(*self.patches[side].z_range, 17)
        return float(self.envelope.cutter.edge_end(side, z).min())

    def points(self, side: Side, v: Array, z: Array) -> Points:
        return self.patches[side].curves(z).points(v)

    def joint(self, side: Side, flank: Curves) -> Joint:
        u, v = self.envelope.cutter.edge_end(side, flank.z), np.ones_like(flank.z)
        undercut = self.envelope.gear.outward * flank.climb(u) < 0
        if undercut.any():
            fillet = self.patches[side].curves(flank.z[undercut])
            u[undercut], v[undercut] = self._crossing(flank.select(undercut), fillet, u[undercut])
        return Joint(u, v, undercut)

    def _crossing(self, flank: Curves, fillet: Curves, end: Array) -> tuple[Array, Array]:
        """Where the fillet cuts through the real sheet of the flank, above its cusp."""
        module = self.envelope.gear.module
        tolerance = 1e-11 * module
        top = np.full_like(end, flank.interval[1])
        cusp = bracketed(flank.climb, end, top, tolerance)
        highest = fillet.radius(np.ones_like(end))

        def level_with(u: Array) -> Array:
            radius = np.minimum(flank.radius(u), highest)
            return bracketed(lambda v: fillet.radius(v) - radius, 0 * u, 0 * u + 1, 1e-14)

        reach = np.minimum(highest, flank.radius(top))
        last = bracketed(lambda u: flank.radius(u) - reach, cusp, top, tolerance)
        u = bracketed(lambda u: fillet.angle(level_with(u)) - flank.angle(u), cusp, last, tolerance)
        u = np.where(cusp - end < SLIGHT_UNDERCUT * module, cusp + (cusp - end) / 2, u)
        return u, level_with(u)
