"""The lines of a swept tooth along its face: the root, each side's form line, and the tip.

The form line is the top of what the hob's tip round cuts, or the end of the hob that works toward
the root. Where the cut jumps along the hob there, it is a crease.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.envelope import Envelope
from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, broadcast
from hobbing.numerics.solve import bracketed
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tools.hob.cutter import HobCutter
from hobbing.tools.hob.sweep import Cut, HobSweep, Passage

Flags = NDArray[np.bool_]

HEIGHTS = np.linspace(0, 1, 25)[1:] ** 1.3  # of the tooth, at which each side is first sampled
PARTS, ROUNDS = 6, 6  # the step between two of those is divided down to 3e-6 modules
FAR_END = 1.5  # times the distance along the hob at which a rack's tip would begin to cut
CREASE = 0.01  # modules along the hob: a larger jump of the cut at the form line is a crease


class FormLine(NamedTuple):
    """In n sections: its radius, whether it is a crease and whether it has reached the tip, and
    the places along the hob that cut just below and just above it."""

    radius: Array
    creased: Flags
    at_tip: Flags
    below: Array
    above: Array


class Lines(NamedTuple):
    """`tip` is the radius of the blank or the ridge. `top_land` is the normal thickness on the
    blank's surface, and negative where the tooth is pointed."""

    root_place: Array
    tip: Array
    top_land: Array
    form: PerSide[FormLine]


@dataclass(frozen=True, eq=False)
class Hobbing:
    """A hob's sweep, with the tooth centred and thinned as its envelope is."""

    envelope: Envelope
    sweep: HobSweep

    def angle(self, side: Side, cut: Cut) -> Array:
        """The polar angle in the gear frame."""
        return self.envelope.gear.sign(side) * cut.half_angle + self.envelope.turn[side]

    def at_root_end(self, side: Side, along: Array) -> Flags:
        """Whether this is the end of the hob that works toward the side's root."""
        return -self.envelope.gear.sign(side) * along >= self.sweep.length / 2

    def at_tip_end(self, side: Side, along: Array) -> Flags:
        return self.at_root_end(side, -along)

    def datum(self, z: Array) -> Array:
        """The radius that the hob's pitch cylinder reaches in its middle plane."""
        gear = self.envelope.gear
        return gear.pitch_radius + gear.cutting_shift * gear.module + gear.feed.rise(z)

    def recuts(self, side: Side, along: Array) -> Flags:
        """Whether this is the hob's far end, or its end face, and not where it cuts a fillet."""
        return (np.abs(along) > self.far_end) | self.at_root_end(side, along)

    @cached_property
    def far_end(self) -> float:
        """The distance from the hob's middle beyond which it has no work on a cylindrical gear."""
        gear = self.envelope.gear
        depth = (gear.tool.addendum_factor + max(-gear.cutting_shift, 0)) * gear.module
        return FAR_END * depth / math.tan(min(gear.pressure_angle))

    def working_length(self, sections: Sections, fillet: bool = False) -> float:
        """The length of hob that generates these sections' flanks, and their fillets if asked."""
        cutter, z, fraction = self.envelope.cutter, sections.z[:, None], np.linspace(0, 1, 5)
        assert isinstance(cutter, HobCutter)
        places = []
        for side in SIDES:
            u = sections.flank_parameter(side, fraction)
            places.append(cutter.edge_place(side, *broadcast(u, z)))
            if fillet:
                v = sections.joints[side].fillet[:, None] * fraction
                places.append(cutter.round_place(side, *broadcast(v, z)))
        return 2 * float(np.abs(places).max())

    def lines(self, z: Array) -> Lines | None:
        """None if the tooth is severed or gone in some section."""
        if (sampled := self.sides(z)) is None:
            return None
        radii, cuts = sampled
        thickness = self.angle("coast", cuts.coast) - self.angle("drive", cuts.drive)
        tip = radii[:, -1].copy()
        land = tip * thickness[:, -1] / np.hypot(1, tip * self.envelope.gear.twist)
        if (rows := np.flatnonzero(land <= 0)).size:
            tip[rows] = self._ridge(z, radii, cuts, rows, (thickness[rows] > 0).argmin(axis=1) - 1)
        form = per_side(lambda side: self._form_line(side, z, radii, cuts[side], tip))
        return Lines(cuts.drive.along[:, 0], tip, land, form)

    def sides(self, z: Array) -> tuple[Array, PerSide[Cut]] | None:
        """Radii (n, k) from the root to the blank, and the cuts there; None as for `lines`."""
        passage, blank = self.sweep.passage(z), self.envelope.blank_radius(z)
        if not (passage.root < blank).all():
            return None
        radii = passage.root[:, None] + (blank - passage.root)[:, None] * np.append(0, HEIGHTS)

        def sampled(side: Side) -> Cut:
            root, rest = self.sweep.at_root(side, passage), radii[:, 1:]
            fields = zip(root, self.sweep.deepest(side, passage, rest), strict=True)
            return Cut(*(np.column_stack(field) for field in fields))

        try:
            cuts = per_side(sampled)
        except ConvergenceError:
            if self._surely_gone(passage, radii):
                return None
            raise
        solid = self.angle("coast", cuts.coast) > self.angle("drive", cuts.drive)
        whole = solid[:, 0] & (np.diff(solid.astype(int)) <= 0).all(axis=1)
        for side in SIDES:
            whole &= ~self.sweep.wipes_out(side, z[:, None], cuts[side].half_angle).any(axis=1)
        return (radii, cuts) if whole.all() else None

    def _surely_gone(self, passage: Passage, radii: Array) -> bool:
        """Whether the scan, which never cuts too deep, already clears a whole circle in the lower
        half of a tooth. The search cannot follow a hob that wraps round so small a gear."""
        low = radii[:, 1 : 1 + np.searchsorted(HEIGHTS, 0.5)]
        drive, coast = (self.angle(side, self.sweep.scan(side, passage, low)) for side in SIDES)
        return bool((coast.min(axis=-1) <= drive.max(axis=-1)).any())

    def _ridge(
        self,
        z: Array,
        radii: Array,
        cuts: PerSide[Cut],
        rows: NDArray[np.intp],
        last: NDArray[np.intp],
    ) -> Array:
        """Where the two sides cross in some rows, between the columns `last` and `last` + 1."""
        ends = rows[:, None], last[:, None] + np.arange(2)

        def thickness(radius: Array) -> Array:
            drive, coast = (
                self.angle(
                    side,
                    self.sweep.refined(
                        side, radius, z[rows], cuts[side].along[ends], cuts[side].travel[ends]
                    ),
                )
                for side in SIDES
            )
            return np.minimum(coast - drive, 1.0)

        low, high = radii[ends].T
        return bracketed(thickness, low, high, 1e-8 * self.envelope.gear.module)

    def _form_line(self, side: Side, z: Array, radii: Array, cuts: Cut, tip: Array) -> FormLine:
        def below_form(radius: Array, section: Array, cut: Cut) -> Flags:
            on_round = self.sweep.on_round(side, radius, section, cut)
            return on_round | self.at_root_end(side, cut.along)

        below = below_form(radii, z[:, None], cuts)
        last = below.shape[1] - 1 - below[:, ::-1].argmax(axis=1)
        rows = np.arange(len(z))
        ends = rows[:, None], np.minimum(last[:, None] + [0, 1], below.shape[1] - 1)
        bracket, along, travel = radii[ends], cuts.along[ends], cuts.travel[ends]
        for _ in range(ROUNDS):
            steps = np.linspace(bracket[:, 0], bracket[:, 1], PARTS + 1, axis=1)
            inner = steps[:, 1:-1]
            cut = self.sweep.refined(side, inner, z[:, None], along[:, None], travel[:, None])
            ends = rows[:, None], below_form(inner, z[:, None], cut).sum(axis=1)[:, None] + [0, 1]
            bracket = steps[ends]
            along = np.column_stack([along[:, 0], cut.along, along[:, 1]])[ends]
            travel = np.column_stack([travel[:, 0], cut.travel, travel[:, 1]])[ends]
        at_tip = bracket[:, 1] >= tip
        jump = np.abs(along[:, 1] - along[:, 0]) > CREASE * self.envelope.gear.module
        return FormLine(np.minimum(bracket[:, 1], tip), jump & ~at_tip, at_tip, *along.T)


def hobbing_of(envelope: Envelope) -> Hobbing | None:
    """None unless a hob cuts the whole tooth. A drawn root belongs to a gear that is not hobbed."""
    if isinstance(envelope.cutter, HobCutter) and envelope.gear.fillet is None:
        return Hobbing(envelope, envelope.cutter.sweep)
    return None
