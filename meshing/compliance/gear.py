"""How a gear's teeth yield to loads on one flank, and the root stress that the loads cause.

The flank's deflection is the half-space's own plus a smooth remainder. The remainder is found by
pressing smooth shapes of pressure on the finite element model, which resolves them, and taking
away what the half-space gives for the same shapes. So no deflection counts twice, and the
contact's own grid may be as fine as it likes.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from hobbing.numerics.points import Array, Single
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.compliance import halfspace, root_stress, store
from meshing.compliance.cyclic import CyclicRim, HeldTooth
from meshing.compliance.layers import Layers, cylindrical_axes, unknowns
from meshing.compliance.mesh import Divisions, Indices, Segment, even_slices, segment
from meshing.compliance.modes import section_modes
from meshing.compliance.splines import face_splines
from meshing.material import Material
from meshing.threads import one_blas_thread

ELEMENTS_PER_TERM = 2  # along the profile; shapes any finer would not be resolved
SLICES_AT_ONCE, CELLS_AT_ONCE = 12, 64  # loaded; these bound the memory
CELLS_PER_ELEMENT = 2  # each way, for the integrals over the flank

Loads = Mapping[int, Array]  # forces on a flank's nodes, by tooth, counted counter-clockwise


@dataclass(frozen=True, eq=False)
class FlankGrid:
    """The mesh's nodes on one flank: `heights` (slices, n) are radii, signed to grow to the tip."""

    z: Array
    heights: Array
    outward: int

    def shapes(self, radius: Array, z: Array) -> Array:
        """The smooth shapes (points, m): Legendre terms up the profile, splines along the face."""
        low, high = (np.interp(z, self.z, self.heights[:, end]) for end in (0, -1))
        fraction = np.clip((self.outward * radius - low) / (high - low), 0, 1)
        terms = legendre.legvander(2 * fraction - 1, self.heights.shape[1] // ELEMENTS_PER_TERM - 1)
        return (face_splines(z, self.z[::2])[:, :, None] * terms[:, None, :]).reshape(len(z), -1)

    def spread(self, radius: Array, z: Array) -> sparse.csr_array:
        """Shares (nodes, points) in which the flank's nodes take a force at each point."""
        nodes, shares = self.shares(radius, z)
        places = nodes.ravel(), np.tile(np.arange(len(z)), 4)
        return sparse.csr_array((shares.ravel(), places), shape=(self.heights.size, len(z)))

    def shares(self, radius: Array, z: Array) -> tuple[Indices, Array]:
        """The nodes (4, points) round each point, and their shares of a force there."""
        slices, count = self.heights.shape
        row = np.clip(np.searchsorted(self.z, z) - 1, 0, slices - 2)
        along = (z - self.z[row]) / (self.z[row + 1] - self.z[row])
        heights = self.heights[row] + along[:, None] * (self.heights[row + 1] - self.heights[row])
        height, each = self.outward * radius, np.arange(len(z))
        column = np.clip((heights < height[:, None]).sum(axis=1) - 1, 0, count - 2)
        low, high = heights[each, column], heights[each, column + 1]
        up = (height - low) / (high - low)
        shares = [(1 - along) * (1 - up), (1 - along) * up, along * (1 - up), along * up]
        nodes = row * count + column + np.array([0, 1, count, count + 1])[:, None]
        return nodes, np.array(shares)


@dataclass(frozen=True, eq=False)
class Compliance:
    """One gear's elastic model for one working flank. It serves every position and mounting.

    `remainders` (2 reach + 1, m, m) give the smooth deflection of the tooth that is so many ahead
    of the loaded one, in the grid's shapes. With the cuts held, a unit load on each flank node
    puts `reactions` on them, and the root's gauges read `held`. `carried` adds the cuts' motion.
    """

    body: HeldTooth
    side: Side
    rim: CyclicRim
    remainders: Array
    reactions: Array
    held: Array
    carried: Array

    @property
    def mesh(self) -> Segment:
        return self.body.layers.mesh

    @property
    def material(self) -> Material:
        return self.body.layers.material

    @cached_property
    def grid(self) -> FlankGrid:
        return _grid(self.mesh, self.side)

    @cached_property
    def shadows(self) -> sparse.csr_array:
        return root_stress.shadows(self.mesh, self.side)

    def remainder(self, ahead: int) -> Array:
        return np.asarray(self.remainders[self.rim.reach + self.rim.offset(ahead)])

    def cut_motion(self, tooth: int, loads: Loads) -> Array:
        pulls = {at: self.reactions @ forces.astype(np.float32) for at, forces in loads.items()}
        return np.sum([self.rim.cuts(tooth - at, pull) for at, pull in pulls.items()], 0)

    def displacements(self, teeth: range, loads: Loads) -> Array:
        """Of the nodes of `teeth`, in cylindrical components (slices, n, 3, teeth)."""
        forces = np.zeros((self.held.shape[1], len(teeth)))
        for tooth, own in loads.items():
            forces[:, (tooth - teeth.start) % self.rim.teeth] += own
        presses = _presses(self.body, self.side)
        cuts = np.stack([self.cut_motion(tooth, loads) for tooth in teeth], axis=1)
        return self.body.displacements(presses @ forces.reshape(len(presses), -1, len(teeth)), cuts)

    def root_stresses(self, loads: Loads) -> root_stress.SurfaceStress:
        """Stress over the roots of the loaded teeth and their neighbours; zero beside a load."""
        tooth, forces = np.array(list(loads)), np.array(list(loads.values()), np.float32)
        return root_stress.surface(self._readings(0 * tooth, tooth, forces)[0].T.astype(float))

    def root_peaks(
        self, position: Indices, tooth: Indices, radius: Array, z: Array, force: Array
    ) -> Array:
        """The largest tensile principal and von Mises stress (positions, 2) under point forces.

        Every position from 0 on has some. Along a line they should be at most a slice apart.
        """
        lowest, span = tooth.min(), np.ptp(tooth) + 1
        loaded, row = np.unique(position * span + tooth - lowest, return_inverse=True)
        nodes, shares = self.grid.shares(radius, z)
        count = self.held.shape[1]
        places, size = (row * count + nodes).ravel(), len(loaded) * count
        forces = np.bincount(places, (shares * force).ravel(), size).astype(np.float32)
        readings, starts = self._readings(*np.divmod(loaded, span), forces.reshape(-1, count))
        return np.maximum.reduceat(root_stress.peaks(readings), starts).astype(float)

    def _readings(self, position: Indices, tooth: Indices, forces: Single) -> tuple[Array, Indices]:
        """The gauges (teeth, g) of each position's teeth in turn, and where each one's begin.

        Each row of `forces` lies on the flank nodes of one `tooth` at one `position`.
        """
        first = np.flatnonzero(np.diff(position, prepend=-1))
        low, high = np.minimum.reduceat(tooth, first) - 1, np.maximum.reduceat(tooth, first) + 1
        starts = np.append(0, np.cumsum(high - low + 1))
        rows = starts[position] + tooth - low[position]
        behind, beyond = low[position] - tooth, high[position] - tooth
        pulls = self.reactions @ forces.T
        cuts = np.zeros((starts[-1], len(pulls)), np.float32)
        for ahead in range(behind.min(), beyond.max() + 1):
            within = (behind <= ahead) & (ahead <= beyond)
            cuts[rows[within] + ahead] += self.rim.cuts(ahead, pulls[:, within]).T
        readings = cuts @ self.carried.T
        clear = np.tile((self.shadows @ (forces.T > 0) == 0).T, 3)
        readings[rows] = (readings[rows] + forces @ self.held.T) * clear
        return readings, starts[:-1]


def compliance(
    tooth: Tooth, material: Material, side: Side, refinement: float, all_round: bool = False
) -> Compliance:
    """From memory or the cache folder if it can be. Modifications are too slight to change it.

    `all_round` is for a gear whose teeth are all loaded at once.
    """
    return _compliance(tooth.as_cut, material, side, refinement, all_round)


@lru_cache(maxsize=8)
def _compliance(
    tooth: Tooth, material: Material, side: Side, refinement: float, all_round: bool
) -> Compliance:
    mesh = segment(tooth, even_slices(tooth, refinement), Divisions().refined(refinement))
    layers, gear = Layers.of(mesh, material), tooth.gear
    # The key hashes no source of `hobbing`, so it holds every value that `_built` reads from there.
    # The nodes stand for whatever shaped the tooth.
    sizes = gear.teeth, gear.module, gear.face_width, gear.root_radius, tooth.rim_radius
    angles = gear.pitch_angle, gear.helix_angle, gear.twist, gear.outward, gear.sign(side)
    settings = mesh.divisions, material, side, all_round
    key = store.key(repr((sizes, angles, settings)), mesh.nodes, mesh.quads)
    with one_blas_thread():
        kept = store.kept(key, lambda: _built(layers, side, all_round))
    body = HeldTooth(layers, kept.pop("basis"), int(kept.pop("inner")), kept.pop("blocks"))
    return Compliance(body, side, CyclicRim(kept.pop("flexibility"), gear.teeth), **kept)


def _built(layers: Layers, side: Side, all_round: bool) -> store.Arrays:
    """Condense one tooth onto its cuts, and join the teeth through those.

    With i the unknowns inside the tooth and c those of its cuts, forces f on the flank give

        u_i = K_ii⁻¹ f - K_ii⁻¹ K_ic u_c,        S u_c = -K_ci K_ii⁻¹ f,

    where S = K_cc - K_ci K_ii⁻¹ K_ic is the Schur complement. The second equation is summed over
    all the teeth, which share their cuts, and solved by `CyclicRim`.
    """
    mesh = layers.mesh
    body = HeldTooth.of(layers, section_modes(layers, mesh.flank(side), _inward(mesh, side)))
    flank_flexibility, held = _with_cuts_held(body, side)
    schur, reactions, carried = _with_cuts_moved(body, side)
    rim = CyclicRim.of(mesh, schur, all_round)
    return {
        "basis": body.basis,
        "inner": np.array(body.inner),
        "blocks": body.blocks,
        "flexibility": rim.flexibility,
        "remainders": _remainders(layers, side, rim, flank_flexibility, reactions),
        "reactions": reactions,
        "held": held,
        "carried": carried,
    }


def _with_cuts_held(body: HeldTooth, side: Side) -> tuple[Array, Array]:
    """K_ii⁻¹ f for a unit load on each flank node: the flank's deflection, and the gauges."""
    layers, presses = body.layers, _presses(body, side)
    slices, inner, nodes = presses.shape
    on_roots = _root_modes(body)[:, :inner]
    flanks, roots = [], []
    for loaded in np.array_split(np.arange(slices), slices // SLICES_AT_ONCE + 1):
        forces = np.zeros((slices, inner, len(loaded), nodes))
        forces[loaded, :, range(len(loaded))] = presses[loaded]
        moved = body.solver.solve(forces.reshape(slices, inner, -1))
        flanks.append(_flank_deflection(presses, moved))
        roots.append((on_roots @ moved).astype(np.float32))
    gauges = root_stress.read(layers.mesh, layers.material, np.concatenate(roots, axis=-1))
    return np.concatenate(flanks, axis=-1), gauges


def _with_cuts_moved(body: HeldTooth, side: Side) -> tuple[Array, Single, Array]:
    """For each unit motion of the cuts: S, the reactions, and the root's gauges.

    By reciprocity, a load on a flank node pulls on the cuts as their motion moves that node.
    """
    layers, inner, cut_modes = body.layers, body.inner, body.cut_modes
    over_slices_and_modes = [0, 1], [0, 1]
    k_cc = np.tensordot(cut_modes, body.pull(slice(inner, None), cut_modes), over_slices_and_modes)
    k_ic = body.pull(slice(inner), cut_modes)
    moved = body.solver.solve(k_ic)
    moved *= -1  # the inside follows the cuts by -K_ii⁻¹ K_ic
    schur = k_cc + np.tensordot(k_ic, moved, over_slices_and_modes)
    del k_ic
    reactions = np.ascontiguousarray(_flank_deflection(_presses(body, side), moved).T, np.float32)
    on_roots = _root_modes(body)
    roots = on_roots[:, :inner] @ moved + on_roots[:, inner:] @ cut_modes
    roots = roots.astype(np.float32)
    return (schur + schur.T) / 2, reactions, root_stress.read(layers.mesh, layers.material, roots)


def _remainders(
    layers: Layers, side: Side, rim: CyclicRim, flank_flexibility: Array, reactions: Single
) -> Array:
    """Every tooth moves with its cuts. The loaded one also bends, less the half-space's share."""
    nodal, half_space = _smooth_loads(layers.mesh, side)
    pulls = (reactions @ nodal).astype(np.float32)
    offsets = range(-rim.reach, rim.reach + 1)
    remainders = np.array([pulls.T @ rim.cuts(ahead, pulls) for ahead in offsets], np.float64)
    own = remainders[rim.reach] + nodal.T @ flank_flexibility @ nodal
    own -= half_space / layers.material.plane_strain_modulus
    remainders[rim.reach] = (own + own.T) / 2
    return remainders


def _flank_deflection(presses: Array, moved: Array) -> Array:
    """Inward (flank nodes, m), from the amplitudes (slices, r, m) of the inner modes."""
    return (presses.swapaxes(1, 2) @ moved).reshape(-1, moved.shape[-1])


def _root_modes(body: HeldTooth) -> Array:
    """How a slice's root nodes move in each mode."""
    return body.basis[unknowns(body.layers.mesh.roots).ravel()]


def _grid(mesh: Segment, side: Side) -> FlankGrid:
    flank, outward = mesh.nodes[:, mesh.flank(side)], mesh.tooth.gear.outward
    return FlankGrid(flank[:, 0, 2], outward * np.hypot(flank[..., 0], flank[..., 1]), outward)


def _smooth_loads(mesh: Segment, side: Side) -> tuple[Array, Array]:
    """Loads (nodes, m) that do unit work on one shape and none on the others.

    With them comes their work (m, m) on a half-space of unit plane strain modulus.
    """
    grid = _grid(mesh, side)
    cells = halfspace.Parallelograms.between(_subdivided(mesh.nodes[:, mesh.flank(side)]))
    radius, z = np.hypot(cells.centre[:, 0], cells.centre[:, 1]), cells.centre[:, 2]
    shapes = grid.shapes(radius, z)
    weighted = shapes * cells.area[:, None]
    dual = weighted @ np.linalg.inv(shapes.T @ weighted)
    # Each face end is a mirror, as in the contact's own half-space.
    mirrored = (cells.centre * [1, 1, -1] + [0, 0, 2 * end] for end in grid.z[[0, -1]])
    targets, work = [cells.centre, *mirrored], np.zeros((dual.shape[1],) * 2)
    for start in range(0, len(z), CELLS_AT_ONCE):
        some = slice(start, start + CELLS_AT_ONCE)
        loaded = halfspace.Parallelograms(*(part[some] for part in cells))
        influence = sum(halfspace.influence(loaded, points) for points in targets)
        work += dual.T @ influence @ dual[some]
    return grid.spread(radius, z) @ dual, work


def _inward(mesh: Segment, side: Side) -> Array:
    """Unit normals (slices, flank nodes, 3) into the metal, in cylindrical components."""
    flank, gear = mesh.nodes[:, mesh.flank(side)], mesh.tooth.gear
    up, along = (np.gradient(flank, axis=axis, edge_order=2) for axis in (1, 0))
    inward = gear.sign(side) * gear.outward * np.cross(up, along)
    inward /= np.linalg.norm(inward, axis=-1, keepdims=True)
    return np.einsum("sni,snij->snj", inward, cylindrical_axes(flank))


def _presses(body: HeldTooth, side: Side) -> Array:
    """Forces (slices, r, flank nodes) on a slice's inner modes, from unit loads on its flank."""
    mesh = body.layers.mesh
    on_flank = body.basis[unknowns(mesh.flank(side)), : body.inner]
    return np.einsum("sni,nir->srn", _inward(mesh, side), on_flank)


def _subdivided(grid: Array) -> Array:
    for _ in range(2):
        steps = np.arange(CELLS_PER_ELEMENT)[:, None, None] / CELLS_PER_ELEMENT
        inner = grid[:-1, None] + steps * np.diff(grid, axis=0)[:, None]
        grid = np.concatenate([inner.reshape(-1, *grid.shape[1:]), grid[-1:]]).swapaxes(0, 1)
    return grid
