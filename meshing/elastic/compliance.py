"""How a gear's teeth yield to loads on one flank, and the root stress that the loads cause.

The flank's deflection is the half-space's own plus a smooth remainder. The remainder is found by
pressing smooth shapes of pressure on the finite element model, which resolves them, and taking
away what the half-space gives for the same shapes. So no deflection counts twice, and the
contact's own grid may be as fine as it likes.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from hobbing.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.elastic import halfspace, root_stress
from meshing.elastic.mesh import Divisions, Segment, even_slices, segment
from meshing.elastic.ring import HeldTooth, Response, face_splines, respond, unknowns
from meshing.material import Material

ELEMENTS_PER_TERM = 2  # along the profile; shapes any finer would not be resolved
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
        return (face_splines(z, self.z)[:, :, None] * terms[:, None, :]).reshape(len(z), -1)

    def spread(self, radius: Array, z: Array) -> sparse.csr_array:
        """Shares (nodes, points) in which the flank's nodes take a force at each point."""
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
        return sparse.csr_array(
            (np.ravel(shares), (nodes.ravel(), np.tile(each, 4))), shape=(slices * count, len(z))
        )


@dataclass(frozen=True, eq=False)
class Compliance:
    """One gear's elastic model for one working flank. It serves every position and mounting.

    `remainders` (2 reach + 1, m, m) give the smooth deflection of the tooth that is so many ahead
    of the loaded one, in the grid's shapes. `unit_loads` press each flank node inward.
    """

    mesh: Segment
    material: Material
    grid: FlankGrid
    remainders: Array
    roots: Response
    shadows: sparse.csr_array
    unit_loads: sparse.csc_array

    def remainder(self, ahead: int) -> Array:
        return np.asarray(self.remainders[self.roots.reach + self.roots.offset(ahead)])

    def cut_motion(self, tooth: int, loads: Loads) -> Array:
        return np.sum([self.roots.cuts(tooth - at) @ forces for at, forces in loads.items()], 0)

    def root_stresses(self, loads: Loads) -> root_stress.SurfaceStress:
        """Stress over the roots of the loaded teeth and their neighbours; zero beside a load."""
        teeth = range(min(loads) - 1, max(loads) + 2)
        stress = self.roots.carried @ np.stack([self.cut_motion(at, loads) for at in teeth], 1)
        for tooth, forces in loads.items():
            stress[:, teeth.index(tooth)] += self.roots.held @ forces
            stress[np.tile(self.shadows @ (forces > 0), 3) > 0, teeth.index(tooth)] = 0
        return root_stress.surface(stress)


@lru_cache(maxsize=2)
def held_tooth(tooth: Tooth, material: Material, refinement: float) -> HeldTooth:
    """The factored mesh of a tooth. It is large, so that only the latest pair's are kept."""
    mesh = segment(tooth, even_slices(tooth, refinement), Divisions().refined(refinement))
    return HeldTooth(mesh, material)


@lru_cache(maxsize=8)
def compliance(tooth: Tooth, material: Material, side: Side, refinement: float) -> Compliance:
    model = held_tooth(tooth, material, refinement)
    mesh = model.mesh
    flank = mesh.nodes[:, mesh.flank(side)]
    outward = tooth.gear.outward
    grid = FlankGrid(flank[:, 0, 2], outward * np.hypot(flank[..., 0], flank[..., 1]), outward)
    loads = _unit_loads(mesh, side)
    count = loads.shape[1]
    response = respond(model, loads, sparse.vstack([loads.T, root_stress.gauges(mesh, material)]))

    cells = halfspace.Parallelograms.between(_subdivided(flank))
    radius, z = np.hypot(cells.centre[:, 0], cells.centre[:, 1]), cells.centre[:, 2]
    shapes = grid.shapes(radius, z)
    # Forces on the cells that do unit work on one shape and none on the others.
    weighted = shapes * cells.area[:, None]
    dual = np.linalg.solve(shapes.T @ weighted, weighted.T).T
    nodal = grid.spread(radius, z) @ dual
    carried = nodal.T @ response.carried[:count]
    offsets = range(-response.reach, response.reach + 1)
    remainders = np.stack([carried @ response.cuts(ahead) @ nodal for ahead in offsets])
    influence = halfspace.influence(cells, cells.centre)
    influence += halfspace.end_influence(
        cells, z, np.array([0.0, 0.0, 1.0]), tooth.gear.face_width / 2
    )
    own = nodal.T @ response.held[:count] @ nodal
    own -= dual.T @ influence @ dual / material.plane_strain_modulus
    remainders[response.reach] += (own + own.T) / 2

    roots = Response(
        response.held[count:], response.carried[count:], response.cut_motion, response.teeth
    )
    shadows = root_stress.shadows(mesh, side)
    return Compliance(mesh, material, grid, remainders, roots, shadows, loads)


def _unit_loads(mesh: Segment, side: Side) -> sparse.csc_array:
    slices, count, _ = mesh.nodes.shape
    nodes = mesh.flank(side)
    flank = mesh.nodes[:, nodes]
    up, along = (np.gradient(flank, axis=axis, edge_order=2) for axis in (1, 0))
    gear = mesh.tooth.gear
    inward = gear.sign(side) * gear.outward * np.cross(up, along)
    inward /= np.linalg.norm(inward, axis=-1, keepdims=True)
    rows = unknowns(nodes + count * np.arange(slices)[:, None]).ravel()
    return sparse.csc_array(
        (inward.ravel(), (rows, np.arange(rows.size) // 3)), shape=(mesh.nodes.size, rows.size // 3)
    )


def _subdivided(grid: Array) -> Array:
    for _ in range(2):
        steps = np.arange(CELLS_PER_ELEMENT)[:, None, None] / CELLS_PER_ELEMENT
        inner = grid[:-1, None] + steps * np.diff(grid, axis=0)[:, None]
        grid = np.concatenate([inner.reshape(-1, *grid.shape[1:]), grid[-1:]]).swapaxes(0, 1)
    return grid
