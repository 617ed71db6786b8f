"""The stress in the root of a loaded tooth, on meshes that are refined until it settles."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, Complex
from meshing.rating.plane.boundary import Role, plan, sector
from meshing.rating.plane.model import (
    Elasticity,
    Model,
    build,
    displacements,
    surface_stress,
)
from meshing.rating.plane.outline import Outline

FINENESS = (1.0, 1.5, 2.25, 3.4, 5.0)
SETTLED = 0.003  # relative change of both peaks between two meshes
# Modules. A point load and a clamped corner are singular, so no peak is sought this near to them.
CLEAR_OF_LOAD, CLEAR_OF_CUT = 0.5, 0.15
UP_THE_FLANK = 0.5  # modules above the fillet that still count as root


@dataclass(frozen=True)
class Setup:
    """The sector's two cuts are fixed, and so is its rim unless `free_rim`."""

    elasticity: Elasticity
    teeth: int = 3
    free_rim: bool = False


class Load(NamedTuple):
    """A force per mm of face width, at a `parameter` of the outline's loaded flank."""

    parameter: float
    force: complex


class Peak(NamedTuple):
    stress: float
    position: complex
    tangent: complex


@dataclass(frozen=True, eq=False)
class Solution:
    """`stress` runs along the surface at `positions`: through the tooth space behind the loaded
    tooth, up its unloaded flank, and from below the load through the space before it."""

    model: Model
    moved: Complex
    positions: Complex
    tangents: Complex
    stress: Array
    sought: NDArray[np.bool_]

    @property
    def tension(self) -> Peak:
        return self._peak(1)

    @property
    def compression(self) -> Peak:
        return self._peak(-1)

    def _peak(self, sign: int) -> Peak:
        """The top of a parabola through the highest sample and its neighbours."""
        top = int(np.argmax(np.where(self.sought, sign * self.stress, -np.inf)))
        near = slice(top - 1, top + 2)
        if top == 0 or self.sought[near].sum() < 3:
            return Peak(float(self.stress[top]), self.positions[top], self.tangents[top])
        along = ((self.positions[near] - self.positions[top]) / self.tangents[top]).real
        stress, position, tangent = (
            np.linalg.solve(np.vander(along), values[near])
            for values in (self.stress, self.positions, self.tangents)
        )
        vertex = -stress[1] / (2 * stress[0]) if stress[0] else 0.0
        return Peak(
            float(np.polyval(stress, vertex)),
            complex(np.polyval(position, vertex)),
            complex(np.polyval(tangent, vertex)),
        )


class Settled(NamedTuple):
    """The last mesh's solution, and how much its peaks differ from the mesh before."""

    solution: Solution
    change: float


def solve(model: Model, setup: Setup, force: complex, module: float) -> Solution:
    """One mesh, with `force` where the loaded flank's piece begins."""
    node = model.first_node(model.roles.index(Role.LOADED_FLANK))
    fixed = (Role.CUT,) if setup.free_rim else (Role.CUT, Role.RIM)
    (moved,) = displacements(model, setup.elasticity, fixed, [(node, force)])
    edges = model.edges(Role.ROOT, Role.UNLOADED_FLANK, Role.LOADED_FLANK)
    positions, tangents, stress = surface_stress(model, setup.elasticity, moved, edges)

    in_root = np.repeat(np.isin(edges[:, 1], model.edges(Role.ROOT)), 2)
    above_root = np.abs(positions[:, None] - positions[in_root]).min(axis=1)
    from_load = np.abs(positions - model.nodes[node])
    sought = in_root | ((above_root < UP_THE_FLANK * module) & (from_load > CLEAR_OF_LOAD * module))
    for corner in (model.border[0], model.first_node(model.roles.index(Role.CUT))):
        sought &= np.abs(positions - model.nodes[corner]) > CLEAR_OF_CUT * module
    return Solution(model, moved, positions, tangents, stress, sought)


def settle(outline: Outline, load: Load, setup: Setup, least_fineness: float = 0.0) -> Settled:
    """Refine until both peaks settle, on a mesh of at least `least_fineness`."""
    pieces = sector(outline, setup.teeth, load.parameter)
    sizes = plan(pieces, outline.module)
    before, change = None, np.inf
    first = max(int(np.searchsorted(FINENESS, least_fineness)) - 1, 0)
    for fineness in FINENESS[first:]:
        try:
            solution = solve(build(pieces, sizes, fineness), setup, load.force, outline.module)
        except ConvergenceError:
            if fineness >= FINENESS[-2]:
                raise
            continue  # too coarse for some detail of the outline
        peaks = np.array([solution.tension.stress, solution.compression.stress])
        if before is not None:
            change = float(np.abs(before / peaks - 1).max())
            if change < SETTLED:
                return Settled(solution, change)
        before = peaks
    raise ConvergenceError(
        f"the root stress still changed by {100 * change:.2g} % on the finest mesh, "
        "as it does at a sharp corner or next to a fixed cut"
    )


def load_at(outline: Outline, radius: float, force: complex) -> Load:
    """The load where the loaded flank has this radius, or at the end that is nearest to it."""
    t = np.linspace(0, 1, 257)
    radii = np.abs(outline.falling(t))
    order = np.argsort(radii)
    return Load(float(np.interp(radius, radii[order], t[order])), force)
