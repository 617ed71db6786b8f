"""An elastic pair, and that pair in one mounting."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.elastic.compliance import Compliance, compliance
from meshing.elastic.valley import Rows, valleys
from meshing.material import Material, contact_modulus
from meshing.pair import Mounting, Pair
from meshing.rigid import packing
from meshing.rigid.records import Record

SCAN_SECTIONS = 17
FACE_STEPS = 3  # the gear's section is nearly linear in the pinion's
# In modules. Teeth that would have to yield further than this are outside linear elasticity, so
# pairs that stay further apart are never looked at.
LARGEST_APPROACH = 0.25


@dataclass(frozen=True, eq=False)
class ElasticPair:
    """A pair with its materials and working flank. `refinement` scales every mesh and grid."""

    pair: Pair
    materials: tuple[Material, Material] = (Material(), Material())
    side: Side = "drive"
    refinement: float = 1.0

    @cached_property
    def compliances(self) -> tuple[Compliance, Compliance]:
        """The costly part, shared by all pairs that hold the same tooth."""
        return (
            compliance(self.pair.pinion, self.materials[0], self.side, self.refinement),
            compliance(self.pair.gear, self.materials[1], self.side, self.refinement),
        )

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
        return meshes

    def valleys(self, pair_angles: Array | float, z: Array) -> Rows:
        """The valley of the gap of tooth pairs that stand at these pinion angles."""
        return valleys(self.meshes, self.elastic.direction * pair_angles, z)

    def shared_face(self, pair_angles: Array) -> Array:
        """The pinion's sections (n, 2) between which each valley lies on both faces."""
        pair = self.elastic.pair
        own, mate = pair.pinion.gear.face_width / 2, pair.gear.gear.face_width / 2
        z = np.tile([-own, own], (len(pair_angles), 1))
        mate_z = self.valleys(pair_angles[:, None], z)["mate_z"]
        slope = np.diff(mate_z) / (2 * own)
        target = np.copysign(mate, slope) * [-1, 1]
        for _ in range(FACE_STEPS):
            with np.errstate(divide="ignore"):
                ahead = np.clip(z + (target - mate_z) / slope, -own, own)
            if np.abs(ahead - z).max() < 1e-6 * own:
                break
            z, mate_z = ahead, self.valleys(pair_angles[:, None], ahead)["mate_z"]
        return z

    def survey(self, pair_angles: Array, sections: int) -> tuple[Array, Rows]:
        """Even sections (n, sections) over each pair's shared face, and the valley there."""
        ends = self.shared_face(pair_angles)
        z = np.linspace(ends[:, 0], ends[:, 1], sections, axis=1)
        rows = self.valleys(pair_angles[:, None], z)
        rows["turn"][ends[:, 1] <= ends[:, 0]] = -np.inf
        return z, rows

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
