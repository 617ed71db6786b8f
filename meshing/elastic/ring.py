"""The whole gear from the mesh of one tooth.

The tooth is first solved with the two cuts through its rim held still. Round the gear the same
tooth repeats, so the motion of the cuts splits into harmonics that are solved one by one. The
bore, or a ring's outside, is fixed.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.interpolate import BSpline

from hobbing.points import Array
from meshing.elastic import hexahedra
from meshing.elastic.mesh import Indices, Segment
from meshing.elastic.slices import SliceSolver
from meshing.material import Material

LOADS_AT_ONCE = 256  # bounds the memory of a solve
NEIGHBOURS = 4  # teeth on each side that a load is followed to, beyond the helix's overlap


def face_splines(z: Array, slices: Array) -> Array:
    """Cubic splines (n, m) at `z`, with a knot at every second slice."""
    knots = np.pad(slices[::2], 3, mode="edge")
    return BSpline.design_matrix(np.clip(z, slices[0], slices[-1]), knots, 3).toarray()


class HeldTooth:
    """One tooth's stiffness, factored with its cuts and bore held.

    Displacements and forces are (3 x nodes, m) in the gear frame. `cut_shapes` are the ways in
    which the two cuts may move: splines along the face, in cylindrical components.
    """

    def __init__(self, mesh: Segment, material: Material) -> None:
        self.mesh = mesh
        self.stiffness = _assemble(mesh, material)
        held = np.zeros(mesh.nodes.shape, dtype=bool)
        held[:, mesh.cuts], held[:, mesh.bore] = True, True
        self._free = np.flatnonzero(~held)
        self._solver = SliceSolver(self.stiffness[self._free][:, self._free], len(mesh.nodes))
        self.cut_shapes = sparse.hstack([_cut_shapes(mesh, cut) for cut in mesh.cuts]).tocsc()

    def displacements(self, forces: Array, cut_motion: Array) -> Array:
        moved = self.cut_shapes @ cut_motion
        moved[self._free] = self._solver.solve((forces - self.stiffness @ moved)[self._free])
        return np.asarray(moved)

    def observed(self, gauges: sparse.csr_array, forces: sparse.csc_array) -> Array:
        """`gauges @ displacement` for each column of `forces`, the cuts staying still."""
        gauges, forces = gauges[:, self._free], forces.tocsr()[self._free].tocsc()
        chunks = [
            gauges @ self._solver.solve(forces[:, start : start + LOADS_AT_ONCE].toarray(order="C"))
            for start in range(0, forces.shape[1], LOADS_AT_ONCE)
        ]
        return np.concatenate(chunks, axis=1)


@dataclass(frozen=True, eq=False)
class Response:
    """What gauges on any tooth read under loads on any tooth, in each tooth's own frame.

    `held` (gauges, loads) holds with the cuts still, and `carried` (gauges, 2 c) adds their
    motion. `cut_motion` (2 reach + 2, c, loads) moves the cut before each tooth, from `reach`
    teeth behind the loaded one to `reach + 1` ahead, counter-clockwise.
    """

    held: Array
    carried: Array
    cut_motion: Array
    teeth: int

    @property
    def reach(self) -> int:
        return len(self.cut_motion) // 2 - 1

    def offset(self, ahead: int) -> int:
        """The nearest way round to a tooth. Teeth beyond the reach move like the last within."""
        nearest = (ahead + self.teeth // 2) % self.teeth - self.teeth // 2
        return min(max(nearest, -self.reach), self.reach)

    def cuts(self, ahead: int) -> Array:
        """Motion (2 c, loads) of both cuts of the tooth that is `ahead` of the loaded one."""
        first = self.reach + self.offset(ahead)
        return self.cut_motion[first : first + 2].reshape(-1, self.cut_motion.shape[2])


def respond(tooth: HeldTooth, loads: sparse.csc_array, gauges: sparse.csr_array) -> Response:
    """Solve the gear under unit `loads` (3 x nodes, l), and read `gauges` (g, 3 x nodes)."""
    pull = (tooth.stiffness @ tooth.cut_shapes).tocsc()
    count, cuts = loads.shape[1], pull.shape[1]
    readings = tooth.observed(
        sparse.vstack([gauges, pull.T]).tocsr(), sparse.hstack([loads, -pull]).tocsc()
    )
    gauged, reactions = readings[:-cuts], readings[-cuts:]
    condensed = reactions[:, count:] + (tooth.cut_shapes.T @ pull).toarray()
    gear = tooth.mesh.tooth.gear
    overlap = abs(gear.twist) * gear.face_width / gear.pitch_angle
    reach = min(math.ceil(overlap) + NEIGHBOURS, gear.teeth // 2)
    # A load dies away within a few rim thicknesses, so a large gear moves like a shorter ring.
    rim = abs(gear.root_radius - tooth.mesh.tooth.rim_radius) / gear.root_radius / gear.pitch_angle
    period = min(gear.teeth, 2 * reach + 2 + math.ceil(10 * rim))
    return Response(
        gauged[:, :count].copy(),
        gauged[:, count:] + (gauges @ tooth.cut_shapes).toarray(),
        _cut_motion(condensed, -reactions[:, :count], period, reach),
        gear.teeth,
    )


def _cut_motion(stiffness: Array, forces: Array, teeth: int, reach: int) -> Array:
    """Motion of the cuts of a ring of `teeth`, given one tooth's stiffness between its two."""
    size = len(stiffness) // 2
    own, link = stiffness[:size, :size] + stiffness[size:, size:], stiffness[:size, size:]
    harmonics = np.empty((teeth // 2 + 1, size, forces.shape[1]), dtype=complex)
    for order in range(len(harmonics)):
        phase = np.exp(2j * np.pi * order / teeth)
        factor = linalg.cho_factor(own + phase * link + link.T / phase, check_finite=False)
        load = forces[:size] + forces[size:] / phase
        harmonics[order] = linalg.cho_solve(factor, load, check_finite=False)
    return np.fft.irfft(harmonics, teeth, axis=0)[np.arange(-reach, reach + 2) % teeth]


def unknowns(nodes: Indices) -> Indices:
    """The three unknowns (..., 3) of each node."""
    return 3 * nodes[..., None] + np.arange(3)


def _assemble(mesh: Segment, material: Material) -> sparse.csr_array:
    cells = mesh.hexahedra.reshape(-1, 8)
    blocks = hexahedra.stiffness(mesh.nodes.reshape(-1, 3)[cells], material)
    numbers = unknowns(cells).reshape(-1, 24).astype(np.int32)
    rows, columns = np.repeat(numbers, 24, axis=1), np.tile(numbers, 24)
    return sparse.coo_array((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsr()


def _cut_shapes(mesh: Segment, cut: Indices) -> sparse.csr_array:
    slices, count, _ = mesh.nodes.shape
    x, y, z = np.moveaxis(mesh.nodes[:, cut], -1, 0)
    cos, sin, zero = x / np.hypot(x, y), y / np.hypot(x, y), np.zeros_like(x)
    turns = np.stack([cos, -sin, zero, sin, cos, zero, zero, zero, zero + 1], axis=-1)
    rows = np.repeat(unknowns(cut + count * np.arange(slices)[:, None]), 3, axis=-1)
    columns = np.tile(unknowns(np.arange(x.size).reshape(x.shape)), 3)
    placed = sparse.coo_array(
        (turns.ravel(), (rows.ravel(), columns.ravel())), shape=(mesh.nodes.size, 3 * x.size)
    )
    splines = sparse.kron(face_splines(z[:, 0], z[:, 0]), sparse.eye_array(3 * len(cut)))
    return sparse.csr_array(placed @ splines)
