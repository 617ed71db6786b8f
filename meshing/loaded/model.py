"""An elastic pair, and that pair in one mounting."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import Side, both
from hobbing.tooth import Tooth
from meshing.compliance.gear import Compliance, compliance
from meshing.kernels import packing
from meshing.kernels.records import Record
from meshing.loaded.strips.records import SHAFT_SECTIONS, Member, Members
from meshing.loaded.strips.valley import Rows, survey
from meshing.material import Material, contact_modulus
from meshing.pair import Mounting, Pair
from meshing.shaft import GearShaft
from meshing.threads import side_by_side

SCAN_SECTIONS, SCAN_STEPS = 17, 4  # over the face, and in a pitch
# In modules. Teeth that would have to yield further than this are outside linear elasticity, so
# pairs that stay further apart are never looked at.
LARGEST_APPROACH = 0.25
USUAL_APPROACH = 0.025  # and those further apart than this only if the teeth turn out to yield more


@dataclass(frozen=True, eq=False)
class ElasticPair:
    """A pair with its materials and working flank. `refinement` scales every mesh and grid."""

    pair: Pair
    materials: tuple[Material, Material] = (Material(), Material())
    side: Side = "drive"
    refinement: float = 1.0
    shafts: tuple[GearShaft | None, GearShaft | None] = (None, None)

    @cached_property
    def compliances(self) -> tuple[Compliance, Compliance]:
        """The costly part, shared by all pairs that hold the same tooth."""
        pinion, gear = zip(self.teeth, self.materials, strict=True)
        return side_by_side(lambda of: compliance(*of, self.side, self.refinement), pinion, gear)

    @cached_property
    def members(self) -> Members:
        """The compliances as the kernels read them."""
        return self._member(0), self._member(1)

    def _member(self, index: int) -> Member:
        model, shaft, gear = self.compliances[index], self.shafts[index], self.teeth[index].gear
        z = model.grid.z
        bending = shaft(np.linspace(z[0], z[-1], SHAFT_SECTIONS)) if shaft else np.zeros((0, 0))
        heights, knots = model.grid.heights[:, [0, -1]].T, np.pad(z[::2], 3, mode="edge")
        arrays = (z, heights, knots, model.remainders, bending)
        z, heights, knots, remainders, bending = (np.array(a, float, order="C") for a in arrays)
        order = self.tooth_numbers(1)[index] - self.tooth_numbers(0)[index]
        counts = int(gear.outward), int(gear.teeth), int(order)
        modulus = float(model.material.plane_strain_modulus)
        return Member(z, heights, knots, remainders, bending, *counts, modulus)

    @property
    def teeth(self) -> tuple[Tooth, Tooth]:
        return self.pair.pinion, self.pair.gear

    @property
    def contact_modulus(self) -> float:
        return contact_modulus(self.materials)

    @property
    def module(self) -> float:
        return self.pair.pinion.gear.module

    @property
    def direction(self) -> int:
        """+1 if the working flank drives as the pinion's angle grows, -1 if as it falls."""
        return -self.pair.pinion.gear.sign(self.side)

    def tooth_numbers(self, pair: int) -> tuple[int, int]:
        """The pinion's and the gear's tooth, counted counter-clockwise from the reference teeth.

        Tooth pair `pair` stands where the reference pair would if the pinion's angle were that
        many pitches larger.
        """
        return -pair, self.pair.gears[1].outward * (pair - (self.side == "coast"))


class ToothErrors(NamedTuple):
    """Errors of manufacture, as they change the gap.

    `slope` is in mm across the pinion's face, as its `lead_slope` is. Tooth pair k stands ahead by
    `advances[k]`, in radians of the gear, and that list repeats both ways. A cycle covers so many
    `pitches`. If the list is longer, the cycle's end does not join its start.
    """

    slope: float = 0.0
    advances: tuple[float, ...] = (0.0,)
    pitches: int = 1


PERFECT = ToothErrors()


@dataclass(frozen=True, eq=False)
class Mounted:
    """Holds the kernels' working memory, so each thread needs its own."""

    elastic: ElasticPair
    mounting: Mounting = Mounting()
    errors: ToothErrors = PERFECT

    @cached_property
    def meshes(self) -> Record:
        pair, side = self.elastic.pair, self.elastic.side
        pinion, own = pair.pinion, pair.pinion.modifications[side]
        if slope := self.errors.slope:
            pinion = pinion.finished(both(replace(own, lead_slope=own.lead_slope + slope)))
        meshes = packing.bare_mesh(pinion, pair.gear, side)
        meshes["frame"] = packing.frames(pair, np.array([self.mounting], dtype=float), side)
        for member in ("pinion", "gear"):  # a mild crease's own curvature is not a contact's
            meshes[member]["finish"]["crease_bend"] = 0.0
        return meshes

    @cached_property
    def to_fixed(self) -> Array:
        """From the kernels' frame, in which the working flank is always the same one."""
        pair = self.elastic.pair
        return np.asarray(pair.pinion_axes(self.mounting) * [1, self.elastic.direction, 1])

    def survey(self, pair_angles: Array, sections: int) -> tuple[Array, Rows]:
        """Even sections (n, sections) over each pair's shared face, and the valley there."""
        return survey(self.meshes, self.elastic.direction * pair_angles, sections)

    @cached_property
    def _scan(self) -> "_Scan | None":
        pinion = self.elastic.pair.pinion.gear
        step = pinion.pitch_angle / SCAN_STEPS
        reach = math.ceil((math.pi + abs(pinion.twist) * pinion.face_width / 2) / step)
        angles = step * np.arange(-reach, reach + 1.0)
        # A few sections tell roughly where the flanks face.
        facing = angles[::2][np.isfinite(self.survey(angles[::2], 3)[1]["turn"]).any(axis=1)]
        if facing.size:
            margin = 1.01 * pinion.pitch_angle + abs(pinion.twist) * pinion.face_width / 2
            angles = angles[(facing[0] - margin < angles) & (angles < facing[-1] + margin)]
        rows = self.survey(angles, SCAN_SECTIONS)[1]
        turns = rows["turn"]
        if not np.isfinite(turns).any():
            return None
        with np.errstate(invalid="ignore"):
            rises = np.nan_to_num(np.abs(np.diff(turns, axis=1)), posinf=0.0)
        highest = (np.maximum(turns[:, 1:], turns[:, :-1]) + rises).max(axis=1)
        lowest = min(turns[phase::SCAN_STEPS].max() for phase in range(SCAN_STEPS))
        module = self.elastic.module / rows["arm"].ravel()[turns.argmax()]
        farthest = turns.max() - 2 * LARGEST_APPROACH * module
        levels = max(lowest - USUAL_APPROACH * module, farthest), farthest
        ends = [angles[highest > level][[0, -1]] + [-step, step] for level in levels]
        return _Scan(levels[0], (np.array(ends) / pinion.pitch_angle).tolist())

    @property
    def usual_turn(self) -> float:
        """While the gear stands ahead of this, only the usual pairs can carry."""
        return self._scan.usual_turn if self._scan else -math.inf

    def pairs_at(self, angle: float, usual: bool = False) -> range:
        """The tooth pairs that can carry load when the pinion stands at `angle`."""
        if self._scan is None:
            return range(0)
        first, last = self._scan.spans[not usual]
        pitches = angle / self.elastic.pair.pinion.gear.pitch_angle
        return range(math.ceil(first - pitches), math.floor(last - pitches) + 1)


class _Scan(NamedTuple):
    """`spans` hold the angles, in pitches, between which a pair may carry: usually, and ever."""

    usual_turn: float
    spans: list[list[float]]
