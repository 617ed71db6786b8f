"""A coupling without load, with both centres in one point.

As the hub turns, each tooth passes through every place. So one curve of gap against place serves
all teeth, and pitch errors only offset it.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tooth import Tooth
from meshing.coupling.coupling import Coupling, Tilt
from meshing.coupling.gap import ACROSS, GAP, ON_END, Z_HIGH, Z_LOW, Z
from meshing.coupling.walls import walls_of
from meshing.fit.faults import CLOSED_GAP, FAULTS, MOST_PATTERN_LOST, Standing
from meshing.fit.verdict import JAMMED_BELOW, LEAST_STRIKE
from meshing.kernels.records import GEAR_HIGH, GEAR_LOW, PINION_HIGH, PINION_LOW
from meshing.pair import Mounting

PLACES = np.linspace(0, 2 * math.pi, 72, endpoint=False)
STEPS_PER_PITCH = 16
STEPS_PER_TURN = 360  # with pitch errors, which repeat only once a turn
OUT_OF_REACH = 10.0  # modules: stands for the gap of a tooth that faces no mate


def round_the_hub(values: Array, places: Array) -> Array:
    """Values at `PLACES`, carried to any others by Catmull and Rom's cubic."""
    cell, t = np.divmod(places / PLACES[1], 1)
    a, b, c, d = (values.take(cell.astype(int) + k, mode="wrap") for k in range(-1, 3))
    return np.asarray(
        b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2
    )


@dataclass(frozen=True, eq=False)
class RigidCoupling:
    """One misalignment, with `side` as the working flanks. Lengths lie along the flank's normal."""

    coupling: Coupling
    tilt: Tilt
    side: Side = "drive"

    @cached_property
    def nearest(self) -> PerSide[Array]:
        """Where a tooth is nearest its mate, at each of `PLACES`."""
        found = per_side(lambda side: self.coupling.nearest(side, self.tilt, PLACES))
        if any(np.isnan(rows[:, GAP]).any() for rows in found):
            raise ConvergenceError("the gap between the hub and the sleeve could not be found")
        return found

    @property
    def engaged(self) -> bool:
        """Whether every tooth faces its mate all the way round."""
        return all(np.isfinite(rows[:, GAP]).all() for rows in self.nearest)

    @property
    def parted(self) -> bool:
        return not all(np.isfinite(rows[:, GAP]).any() for rows in self.nearest)

    def gaps(self, side: Side, first: Array) -> Array:
        """Of all teeth (n, teeth), while tooth 0 stands at each of the places `first` (n,)."""
        coupling, curve = self.coupling, self.nearest[side][:, GAP]
        places = coupling.tooth_places(first)
        if self.engaged:
            return round_the_hub(curve, places) - coupling.advances(side)
        curve = np.minimum(curve, OUT_OF_REACH * coupling.module)
        return np.interp(places, PLACES, curve, period=2 * math.pi) - coupling.advances(side)

    @cached_property
    def _turning(self) -> PerSide[Array]:
        """The least and the largest of those gaps (2, n), at all the positions that differ."""
        if any(self.coupling.places):
            first = np.arange(STEPS_PER_TURN) * 2 * math.pi / STEPS_PER_TURN
        else:
            first = np.arange(STEPS_PER_PITCH) * 2 * math.pi / self.coupling.teeth / STEPS_PER_PITCH
        return per_side(lambda side: _ends(self.gaps(side, first)))

    @cached_property
    def backlash(self) -> float:
        """The least free turn over a revolution, times the base radius. Negative in a jam."""
        turn = sum(self._turning[s][0] / self.coupling.base_radius(s) for s in SIDES)
        return math.nan if self.parted else np.min(turn) * self.coupling.base_radius(self.side)

    @property
    def largest_gap(self) -> float:
        """What the furthest tooth still lacks when the first one touches."""
        return float(np.ptp(self._turning[self.side], axis=0).max()) if self.engaged else math.nan

    @property
    def kinematic_error(self) -> float:
        """Peak to peak turn of the sleeve against the hub, in radians."""
        lead = np.ptp(self._turning[self.side][0]) / self.coupling.base_radius(self.side)
        return math.nan if self.parted else float(lead)

    @property
    def path_ends(self) -> tuple[float, float]:
        """The lowest and the highest section of the hub at which a tooth is nearest its mate."""
        z = self.nearest[self.side][:, Z]
        return float(np.fmin.reduce(z)), float(np.fmax.reduce(z))

    @property
    def face_gap(self) -> float:
        """Of a tooth that touches at a face end: how far the other end is open, at most."""
        rows = self.nearest[self.side]
        return float(rows[rows[:, ON_END] != 0, ACROSS].max(initial=0.0))

    @property
    def standing(self) -> Standing:
        if not self.faults:
            return Standing.SOUND
        if "pattern_lost" in self.faults or not (self.fits and self.engaged):
            return Standing.FAULTY
        narrow = self.face_gap <= CLOSED_GAP * self.coupling.module
        return Standing.NARROW_GAP if narrow else Standing.WIDE_GAP

    @property
    def gap_at_ends(self) -> float:
        """The least by which a face end is more open than its tooth's nearest point."""
        probe, rows = partial(self.coupling.probe, self.side, self.tilt), self.nearest[self.side]
        if not self.engaged:
            return 0.0
        ends = probe(PLACES, np.zeros((1, 1)), 0.5)[:, 0, [Z_LOW, Z_HIGH], None]
        gaps = probe(PLACES, ends, np.linspace(0, 1, 5))[..., GAP]
        return float((gaps.min(axis=(1, 2)) - rows[:, GAP]).min())

    @property
    def edges(self) -> int:
        """The bits of the face ends on which a tooth touches, as a mesh has them."""
        rows, half = self.nearest[self.side], self.coupling.pinion.gear.face_width / 2
        z, end = rows[(rows[:, ON_END] != 0) & np.isfinite(rows[:, Z])][:, [Z, ON_END]].T
        own = np.abs(z) > half * (1 - 1e-6)
        low, high = np.where(own, PINION_LOW, GEAR_LOW), np.where(own, PINION_HIGH, GEAR_HIGH)
        return int(np.bitwise_or.reduce(1 << np.where(end < 0, low, high)))

    @cached_property
    def root_clearances(self) -> tuple[float, float]:
        """The least radial room at the hub's roots, and at the sleeve's: negative in a strike."""
        hub, sleeve = self.coupling.pinion, self.coupling.gear.gear
        z, roots, tips = _outline(hub.as_cut)
        cos, sin = math.cos(self.tilt.angle), math.sin(self.tilt.angle)
        lean = np.cos(PLACES[: len(PLACES) // 2 + 1 : 3, None])

        def reach(radius: Array) -> float:
            out = radius * lean
            within = np.abs(z * cos - out * sin - self.tilt.shift) <= sleeve.face_width / 2
            squared = (out * cos + z * sin) ** 2 + radius**2 - out**2
            return math.sqrt(squared[within].max()) if within.any() else math.nan

        return sleeve.tip_radius - reach(roots), sleeve.root_radius - reach(tips)

    @cached_property
    def in_fillet(self) -> tuple[float, float]:
        """How deep the mate's tips run into the hub's fillets, and into the sleeve's."""
        return self._in_fillet(0), self._in_fillet(1)

    def _in_fillet(self, member: int) -> float:
        depth = 0.0
        for side in SIDES if self.overreach(member) > 0 and not self.parted else ():
            gaps = self.coupling.nearest(side, self.tilt, PLACES, fillet_of=member)[:, GAP]
            depth = max(depth, self.nearest[side][:, GAP].min() - gaps.min())
        return float(depth) if depth > LEAST_STRIKE * self.coupling.module else 0.0

    def overreach(self, member: int) -> float:
        """How far at most the mate's tips pass the foot of this member's flanks, radially."""
        found = -math.inf
        for side in SIDES:
            hub, sleeve = (
                walls_of(tooth, side).flank for tooth in (self.coupling.pinion, self.coupling.gear)
            )
            z = np.linspace(-hub.half_face, hub.half_face, len(hub.low))
            rise = np.abs(z) * math.sin(self.tilt.angle)
            past = hub.high - sleeve.high[0] if member else hub.low - sleeve.low[0]
            found = max(found, float((past + rise).max()))
        return found

    @property
    def in_root(self) -> tuple[float, float]:
        least = LEAST_STRIKE * self.coupling.module
        hub, sleeve = (-room if room < -least else 0.0 for room in self.root_clearances)
        return hub, sleeve

    @property
    def jammed(self) -> bool:
        return bool(self.backlash < JAMMED_BELOW * self.coupling.module)

    @property
    def uncovered(self) -> bool:
        """Whether the axial shift takes too much of the narrower face out of the other."""
        overhang = abs(self.tilt.shift) - self.coupling.spare_face
        return overhang > MOST_PATTERN_LOST * min(g.face_width for g in self.coupling.gears)

    @cached_property
    def faults(self) -> tuple[str, ...]:
        """Words of `FAULTS`. First touch on a tip is none: conforming profiles all but tie."""
        found = {
            "jam": self.jammed,
            "tip_strike": any(self.in_fillet) or any(self.in_root),
            "face_end": self.nearest[self.side][:, ON_END].any(),
            "pattern_lost": self.uncovered and self.gap_at_ends < CLOSED_GAP * self.coupling.module,
        }
        return tuple(word for word in FAULTS if found.get(word))

    @property
    def fits(self) -> bool:
        """Whether the teeth meet, and turn with no metal in the way."""
        return not (self.parted or any(FAULTS[word].misfit for word in self.faults))

    def leads(self, mounting: Mounting, hub_angles: Array) -> PerSide[Array]:
        """How far the sleeve stands ahead of ideal gearing, in radians, while it lies on either
        flanks. The tilt is that of `mounting`, and the hub's angles count as a pinion's."""
        coupling, (own, fixed) = self.coupling, self.coupling.lean(mounting)

        def lead(side: Side) -> Array:
            turn = self.gaps(side, -hub_angles - own).min(axis=1) / coupling.base_radius(side)
            return np.asarray(own - fixed + coupling.pinion.gear.sign(side) * turn)

        return per_side(lead)


@lru_cache(maxsize=512)
def solve_rigid(coupling: Coupling, tilt: Tilt, side: Side) -> RigidCoupling:
    """Cases, ranges and remedies often ask for the same angle."""
    return RigidCoupling(coupling, tilt, side)


def centered_poses(coupling: Coupling, mounting: Mounting) -> tuple[Array, Array]:
    """Both members' poses (4, 4) in a mounting, with equal backlash on either side."""
    rigid = solve_rigid(coupling, coupling.tilt(mounting), "drive")
    lead = float(np.mean(list(rigid.leads(mounting, np.zeros(1)))))
    sleeve_angle = coupling.gear_angle(0.0, lead)
    return coupling.pinion_pose(mounting, 0.0), coupling.gear_pose(mounting, float(sleeve_angle))


def _ends(gaps: Array) -> Array:
    return np.stack([gaps.min(axis=1), gaps.max(axis=1)])


@lru_cache(maxsize=64)
def _outline(hub: Tooth) -> tuple[Array, Array, Array]:
    return hub.survey.z, hub.survey.root_radius, hub.survey.tip_radius
