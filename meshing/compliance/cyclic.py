"""The whole gear from the mesh of one tooth.

The tooth is first solved with the two cuts through its rim held still. Round the gear the same
tooth repeats, so the motion of the cuts splits into harmonics that are solved one by one. The
bore, or a ring's outside, is fixed.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.numerics.points import Array, Single
from meshing.compliance.layers import Layers
from meshing.compliance.mesh import Segment, untied
from meshing.compliance.modes import Modes
from meshing.compliance.slices import SliceSolver, inverse
from meshing.compliance.splines import face_splines

NEIGHBOURS = 4  # teeth on each side that a load is followed to, beyond the helix's overlap
CUT_KNOTS = 1.5  # modules along the tooth between the knots of a cut's motion


def cut_splines(mesh: Segment) -> Array:
    """The ways (slices, m) in which a cut's motion may change along the face."""
    gear, z = mesh.tooth.gear, mesh.nodes[:, 0, 2]
    length = gear.face_width / math.cos(gear.helix_angle) / gear.module
    spans = min(max(round(untied(length / CUT_KNOTS)), 5), len(z) // 2)
    return face_splines(z, np.linspace(z[0], z[-1], spans + 1))


@dataclass(frozen=True, eq=False)
class HeldTooth:
    """One tooth's stiffness in its section's modes, factored with its cuts and bore held.

    `basis` (a slice's unknowns, R) holds the `inner` modes, then those of the two cuts. `blocks`
    (k, 3, R, R) are each computed layer's stiffness: near slice, near to far, and far slice.
    A cut's motion counts by mode, then by spline along the face.
    """

    layers: Layers
    basis: Array
    inner: int
    blocks: Array

    @classmethod
    def of(cls, layers: Layers, modes: Modes) -> "HeldTooth":
        basis = np.hstack(modes)
        blocks = [[basis.T @ (part @ basis) for part in layer] for layer in layers.stiffness]
        return cls(layers, basis, modes.inner.shape[1], np.array(blocks))

    @cached_property
    def splines(self) -> Array:
        return cut_splines(self.layers.mesh)

    def _stiffness(self, rows: slice, columns: slice) -> tuple[Array, Array]:
        """Blocks on the diagonal (slices, ...) and above it (slices - 1, ...)."""
        weights = self.layers.weights
        near, link, far = self.blocks[..., rows, columns].swapaxes(0, 1)
        ends = np.hstack([np.pad(weights, ((0, 1), (0, 0))), np.pad(weights, ((1, 0), (0, 0)))])
        return np.tensordot(ends, np.concatenate([near, far]), 1), np.tensordot(weights, link, 1)

    @cached_property
    def solver(self) -> SliceSolver:
        return SliceSolver(*self._stiffness(slice(self.inner), slice(self.inner)))

    def pull(self, rows: slice, cut_modes: Array) -> Array:
        """Forces (slices, rows, m) that move the cuts' modes by `cut_modes` (slices, 2 c, m)."""
        cuts = slice(self.inner, None)
        own, above = self._stiffness(rows, cuts)
        below = self._stiffness(cuts, rows)[1].swapaxes(1, 2)
        forces = own @ cut_modes
        forces[:-1] += above @ cut_modes[1:]
        forces[1:] += below @ cut_modes[:-1]
        return forces

    @cached_property
    def cut_modes(self) -> Array:
        """Amplitudes (slices, 2 c, motions) of the cuts' modes in each unit motion of the cuts."""
        count = self.basis.shape[1] - self.inner
        units = np.eye(count)[:, :, None] * self.splines[:, None, None]
        return units.reshape(len(units), count, -1)

    def displacements(self, forces: Array, cut_motion: Array) -> Array:
        """From forces on the inner modes (slices, r, m); cylindrical, (slices, n, 3, m)."""
        cuts = self.cut_modes @ cut_motion
        inner = self.solver.solve(forces - self.pull(slice(self.inner), cuts))
        moved = np.tensordot(self.basis, np.concatenate([inner, cuts], axis=1), (1, 1))
        return moved.reshape(-1, 3, *moved.shape[1:]).transpose(2, 0, 1, 3)


@dataclass(frozen=True, eq=False)
class CyclicRim:
    """How the cuts all round the gear move under the forces that one held tooth puts on its own.

    `flexibility` (2 reach + 3, c, c) gives the motion of a cut that is so many ahead of a loaded
    one, counter-clockwise, from `-reach - 1` on.
    """

    flexibility: Array
    teeth: int

    @classmethod
    def of(cls, mesh: Segment, stiffness: Array, all_round: bool = False) -> "CyclicRim":
        """From one tooth's stiffness (2 c, 2 c) between its two cuts.

        `all_round`, a load is followed until it has died away, or to the opposite tooth.
        """
        gear = mesh.tooth.gear
        overlap = abs(gear.twist) * gear.face_width / gear.pitch_angle
        reach = min(math.ceil(untied(overlap)) + NEIGHBOURS, gear.teeth // 2)
        # A load dies away within a few rim thicknesses, so fewer teeth stand for a large gear.
        rim = abs(gear.root_radius - mesh.tooth.rim_radius) / gear.root_radius / gear.pitch_angle
        period = min(gear.teeth, 2 * reach + 2 + math.ceil(10 * rim))
        if all_round:
            period = min(gear.teeth, period | 1)
            reach = period // 2
        size = len(stiffness) // 2
        own, link = stiffness[:size, :size] + stiffness[size:, size:], stiffness[:size, size:]
        offsets = np.arange(-reach - 1, reach + 2)
        orders = np.arange(period // 2 + 1)
        phases = np.exp(2j * np.pi * orders / period)
        harmonics = np.array([inverse(own + at * link + link.T / at) for at in phases])
        waves = np.where(2 * orders % period, 2, 1) / period * phases ** offsets[:, None]
        flexibility = np.tensordot(waves.real, harmonics.real, 1)
        flexibility -= np.tensordot(waves.imag, harmonics.imag, 1)
        return cls(flexibility.astype(np.float32), gear.teeth)

    @property
    def reach(self) -> int:
        return len(self.flexibility) // 2 - 1

    def offset(self, ahead: int) -> int:
        """The nearest way round to a tooth. Teeth beyond the reach move like the last within."""
        nearest = (ahead + self.teeth // 2) % self.teeth - self.teeth // 2
        return min(max(nearest, -self.reach), self.reach)

    def cuts(self, ahead: int, forces: Array | Single) -> Array:
        """Motion (2 c, m) of both cuts of a tooth `ahead` of one with `forces` on its own."""
        at = self.reach + 1 + self.offset(ahead)
        first, second = forces.reshape(2, -1, *forces.shape[1:])
        moved = self.flexibility[at : at + 2] @ first + self.flexibility[at - 1 : at + 1] @ second
        return moved.reshape(forces.shape)
