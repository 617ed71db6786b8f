"""A sector of teeth in quadratic triangles, and its response to point loads."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import skfem
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, Complex
from meshing.rating.plane.boundary import Piece, Plan, Role, xy
from meshing.rating.plane.triangles import Indices, triangulate

GAUSS = np.array([-1, 1]) / np.sqrt(3)  # on an edge from -1 to 1: where its strain is most exact
RESIDUAL = 1e-8  # of the load


@dataclass(frozen=True)
class Elasticity:
    """Stresses under given forces do not depend on Young's modulus, which is taken as 1."""

    poisson_ratio: float
    plane_strain: bool

    @property
    def shear(self) -> float:
        return 1 / (2 * (1 + self.poisson_ratio))

    @property
    def lame(self) -> float:
        ratio = self.poisson_ratio
        return 2 * self.shear * ratio / (1 - (2 if self.plane_strain else 1) * ratio)

    @property
    def surface_modulus(self) -> float:
        """Stress over strain along a free edge."""
        return 1 / (1 - self.poisson_ratio**2) if self.plane_strain else 1.0


@dataclass(frozen=True, eq=False)
class Model:
    """`nodes` are in scikit-fem's order for `corners`: corner nodes, then mid-side nodes.

    `border` lists the boundary's nodes in order, corner and mid-side in turn. `piece` says which of
    the boundary's pieces each lies on, and `parameters` where.
    """

    corners: skfem.MeshTri1
    nodes: Complex
    border: Indices
    piece: Indices
    parameters: list[Array]
    roles: list[Role]

    def edges(self, *roles: Role) -> Indices:
        """Nodes (n, 3) of the boundary's edges with these roles, in order."""
        chosen = np.array([role in roles for role in self.roles])[self.piece[::2]]
        return np.stack([self.border[::2], self.border[1::2], np.roll(self.border[::2], -1)], 1)[
            chosen
        ]

    def first_node(self, piece: int) -> int:
        return int(self.border[np.searchsorted(self.piece, piece)])

    def reshaped(self, pieces: list[Piece]) -> Self:
        """The same mesh, drawn smoothly onto a slightly different boundary."""
        boundary = _on_pieces(pieces, self.parameters)
        moved = self._followers @ (boundary - self.nodes[self.border])[::2]
        corners = self.nodes[: self.corners.nvertices] + moved
        return replace(self, nodes=_with_mid_sides(self.corners, corners, self.border, boundary))

    def basis(self, **quadrature: object) -> skfem.Basis:
        mesh = skfem.MeshTri2(xy(self.nodes).T.copy(), self.corners.t, validate=False)
        return skfem.Basis(mesh, skfem.ElementTriP2(), **quadrature)

    @cached_property
    def _followers(self) -> Array:
        """How each corner node follows the boundary's: harmonically, with stiff small elements."""
        first, second = self.corners.facets
        count, fixed = self.corners.nvertices, len(self.border) // 2
        weight = 1 / np.abs(self.nodes[first] - self.nodes[second]) ** 2
        one_way = sparse.coo_array((weight, (first, second)), shape=(count, count))
        links = (one_way + one_way.T).tocsc()
        laplace = (sparse.diags_array(links.sum(axis=0)) - links).tocsc()
        inner = splu(laplace[fixed:, fixed:]).solve(links[fixed:, :fixed].toarray())
        return np.vstack([np.eye(fixed), inner])


def build(pieces: list[Piece], plan: Plan, fineness: float) -> Model:
    """Every size of `plan` is divided by `fineness`."""
    parameters = plan.nodes(fineness)
    boundary = _on_pieces(pieces, parameters)
    piece = np.repeat(np.arange(len(pieces)), [len(each) for each in parameters])
    lined = np.array([each.role is Role.ROOT for each in pieces])[piece[::2]]
    points, triangles = triangulate(boundary[::2], lined, lambda at: plan.sizes.at(at) / fineness)
    corners = skfem.MeshTri1(xy(points).T.copy(), triangles.T.copy(), validate=False)

    count, starts = len(points), np.arange(len(boundary) // 2)
    ends = np.roll(starts, -1)
    keys = corners.facets[0].astype(np.intp) * count + corners.facets[1]
    order = np.argsort(keys)
    wanted = np.minimum(starts, ends) * count + np.maximum(starts, ends)
    facets = order[np.searchsorted(keys, wanted, sorter=order)]
    if (keys[facets] != wanted).any():
        raise ConvergenceError("the mesh does not follow the outline")
    border = np.stack([starts, count + facets], axis=1).ravel()
    nodes = _with_mid_sides(corners, points, border, boundary)
    return Model(corners, nodes, border, piece, parameters, [each.role for each in pieces])


def displacements(
    model: Model, elasticity: Elasticity, fixed: tuple[Role, ...], loads: list[tuple[int, complex]]
) -> Complex:
    """Nodal displacements (loads, nodes) under forces at single nodes, per unit of face width."""
    count = len(model.nodes)
    free = np.ones((count, 2), dtype=bool)
    free[model.edges(*fixed)] = False
    forces = np.zeros((count, 2, len(loads)))
    for index, (node, force) in enumerate(loads):
        forces[node, :, index] = force.real, force.imag
    matrix = _stiffness(model, elasticity)[free.ravel()][:, free.ravel()].tocsc()
    factors = splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    moved = np.zeros_like(forces)
    moved[free] = factors.solve(forces[free])
    if not np.abs(matrix @ moved[free] - forces[free]).max() < RESIDUAL * np.abs(forces).max():
        raise ConvergenceError("the stiffness equations were not solved")
    return (moved[:, 0] + 1j * moved[:, 1]).T


def surface_stress(
    model: Model, elasticity: Elasticity, moved: Complex, edges: Indices
) -> tuple[Complex, Complex, Array]:
    """Position, unit tangent and stress (2 n,) at the Gauss points of free edges (n, 3).

    The only stress at a free edge runs along it, and follows from the edge's own stretch.
    """
    shape = np.array([GAUSS * (GAUSS - 1) / 2, 1 - GAUSS**2, GAUSS * (GAUSS + 1) / 2])
    slope = np.array([GAUSS - 0.5, -2 * GAUSS, GAUSS + 0.5])
    tangent = (model.nodes[edges] @ slope).ravel()
    strain = ((moved[edges] @ slope).ravel() / tangent).real
    position = (model.nodes[edges] @ shape).ravel()
    return position, tangent / np.abs(tangent), elasticity.surface_modulus * strain


def principal_stresses(model: Model, elasticity: Elasticity, moved: Complex) -> tuple[Array, Array]:
    """The larger and the smaller in-plane principal stress, averaged at each corner node."""
    basis = model.basis(quadrature=(np.array([[0.0, 1, 0], [0, 0, 1]]), np.ones(3)))
    u, v = (basis.interpolate(part).grad for part in (moved.real, moved.imag))
    owners = model.corners.t.T.ravel()

    def averaged(values: Array) -> Array:
        return np.bincount(owners, values.ravel()) / np.bincount(owners)

    mean = (elasticity.lame + elasticity.shear) * averaged(u[0] + v[1])
    radius = elasticity.shear * np.hypot(averaged(u[0] - v[1]), averaged(u[1] + v[0]))
    return mean + radius, mean - radius


def _stiffness(model: Model, elasticity: Elasticity) -> sparse.csr_array:
    """All element matrices in one product, which is several times faster than a bilinear form."""
    basis = model.basis(intorder=4)
    determinant = basis.mapping.detDF(basis.X)
    if not (determinant * determinant[:, :1] > 0).all():
        raise ConvergenceError("an element is folded over, as at a sharp corner of the root")
    gradients = np.array(
        [function[0].grad for function in basis.basis]
    )  # node, axis, element, point
    gradients = gradients.reshape(12, *basis.dx.shape).swapaxes(0, 1)
    products = ((gradients * basis.dx[:, None]) @ gradients.swapaxes(1, 2)).reshape(-1, 6, 2, 6, 2)
    blocks = elasticity.lame * products + elasticity.shear * products.swapaxes(2, 4)
    trace = elasticity.shear * (products[:, :, 0, :, 0] + products[:, :, 1, :, 1])
    for axis in range(2):
        blocks[:, :, axis, :, axis] += trace
    unknowns = (2 * basis.element_dofs.T[:, :, None] + np.arange(2)).reshape(-1, 12)
    rows, columns = np.repeat(unknowns, 12, axis=1), np.tile(unknowns, 12)
    return sparse.coo_array((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsr()


def _on_pieces(pieces: list[Piece], parameters: list[Array]) -> Complex:
    pairs = zip(pieces, parameters, strict=True)
    return np.concatenate([piece.points(t) for piece, t in pairs if t.size])


def _with_mid_sides(
    corners: skfem.MeshTri1, points: Complex, border: NDArray[np.intp], boundary: Complex
) -> Complex:
    nodes = np.concatenate([points, points[corners.facets].mean(axis=0)])
    nodes[border] = boundary
    return nodes
