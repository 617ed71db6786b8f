"""An elastic pair, and that pair in one mounting."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.elastic.compliance import Compliance, compliance
from meshing.elastic.records import SHAFT_SECTIONS, Member, Members
from meshing.elastic.valley import Rows, survey
from meshing.material import Material, contact_modulus
from meshing.pair import Mounting, Pair
from meshing.rigid import packing
from meshing.rigid.records import Record

SCAN_SECTIONS = 17
# In modules. Teeth that would have to yield further than this are outside linear elasticity, so
# pairs that stay further apart are never looked at.
LARGEST_APPROACH = 0.25

# From k sections of a gear, the matrix (k, k) of its shaft's retreat along the tooth normal at
# each, in mm, per N of normal force at each. It is the same for all tooth pairs.
ShaftCompliance = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class ElasticPair:
    """A pair with its materials and working flank. `refinement` scales every mesh and grid."""

    pair: Pair
    materials: tuple[Material, Material] = (Material(), Material())
    side: Side = "drive"
    refinement: float = 1.0
    shafts: tuple[ShaftCompliance | None, ShaftCompliance | None] = (None, None)

    @cached_property
    def compliances(self) -> tuple[Compliance, Compliance]:
        """The costly part, shared by all pairs that hold the same tooth."""
        return (
            compliance(self.pair.pinion, self.materials[0], self.side, self.refinement),
            compliance(self.pair.gear, self.materials[1], self.side, self.refinement),
        )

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
        z, heights, knots, remainders, bending = (np.require(a, float, "CW") for a in arrays)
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
        return -pair, self.pair.gear.gear.outward * (pair - (self.side == "coast"))


@dataclass(frozen=True, eq=False)
class Mounted:
    """Holds the kernels' working memory, so each thread needs its own."""

    elastic: ElasticPair
    mounting: Mounting = Mounting()

    @cached_property
    def meshes(self) -> Record:
        pair, side = self.elastic.pair, self.elastic.side
        meshes = packing.bare_mesh(pair.pinion, pair.gear, side)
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
    def span(self) -> tuple[float, float] | None:
        """Pinion angles between which a tooth pair can carry load; None if it never can."""
        pinion = self.elastic.pair.pinion.gear
        step = pinion.pitch_angle / 4
        reach = math.ceil((math.pi + abs(pinion.twist) * pinion.face_width / 2) / step)
        angles = np.linspace(-reach * step, reach * step, 2 * reach + 1)
        rows = self.survey(angles, SCAN_SECTIONS)[1]
        turn = rows["turn"].max(axis=1)
        if not np.isfinite(turn).any():
            return None
        arm = rows["arm"].ravel()[rows["turn"].argmax()]
        near = np.flatnonzero(turn > turn.max() - 2 * LARGEST_APPROACH * self.elastic.module / arm)
        return angles[near[0]] - 2 * step, angles[near[-1]] + 2 * step

    def pairs_at(self, angle: float) -> range:
        """The tooth pairs that can carry load when the pinion stands at `angle`."""
        if self.span is None:
            return range(0)
        first, last = (
            (end - angle) / self.elastic.pair.pinion.gear.pitch_angle for end in self.span
        )
        return range(math.ceil(first), math.floor(last) + 1)
