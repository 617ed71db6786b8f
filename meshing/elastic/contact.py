"""Loaded contact at one position of the pinion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError, GeometryError, InputError
from hobbing.points import Array
from meshing.elastic import adapt, halfspace, zones
from meshing.elastic.cells import MARGIN, Cells, lay_strips, place_cells
from meshing.elastic.compliance import Loads
from meshing.elastic.flexibility import flexibility, pair_rows
from meshing.elastic.hexahedra import von_mises
from meshing.elastic.model import LARGEST_APPROACH, Mounted
from meshing.elastic.pressure import Balance, balance

COARSE_STRIPS, COARSE_CELLS = 12, 5
STRIPS, CELLS = 21, 11  # on a tooth pair, and across a strip; odd, so that one lies on a peak
FEWEST_STRIPS, ALL_STRIPS = 7, 90
TIGHTENING_PASSES, MOST_PASSES = 6, 18
# In modules. Pressure counts as an edge's this near to a tip or form line, or to a face end.
PROFILE_EDGE, FACE_EDGE = 0.1, 0.25
EDGE_RADIUS = 0.1  # modules
LEAST_APPROACH = 1e-10  # modules: the accuracy of the flanks' patches


class LoadError(InputError):
    """A load so heavy or so light that no answer would mean anything."""


@dataclass(frozen=True, eq=False)
class Contact:
    """Normal `forces` (N) on the cells. Errors are the gear's lead over ideal gearing, in radians.

    The lead counts in the direction in which the gear is driven, so load makes it smaller.
    """

    mounted: Mounted
    angle: float
    cells: Cells
    forces: Array
    rigid_error: float
    error: float

    @cached_property
    def pressure(self) -> Array:
        """Pressure on the cells.

        On a sharp edge it is infinite, and a grid that follows the contact would give any figure.
        No real edge is sharp, so there it is held to Hertz's for the same load on a rounded one.
        """
        strips, elastic = self.cells.strips, self.mounted.elastic
        forces = self.forces.reshape(len(strips.z), -1).sum(axis=1)
        widest = np.zeros(strips.band.max() + 1)
        np.maximum.at(widest, strips.band, self.strip_widths)
        on_tip = np.where(self._reaches_edge, forces / strips.length, np.inf)
        on_end = 4 / math.pi * np.bincount(strips.band, forces) / np.where(widest, widest, 1)
        curvature = 1 / (EDGE_RADIUS * elastic.module) + np.maximum(strips.valley["curvature"], 0)
        load = np.minimum(on_tip, on_end[strips.band])
        limit = np.sqrt(load * curvature / (math.pi * elastic.softness))
        pressure = self.forces / self.cells.shapes.area
        return np.minimum(pressure, limit.repeat(len(pressure) // len(limit)))

    @cached_property
    def _reaches_edge(self) -> NDArray[np.bool_]:
        """Strips whose contact a tip or form line cuts short."""
        strips = self.cells.strips
        loaded = self.forces.reshape(len(strips.z), -1)[:, [0, -1]] > 0
        return np.asarray((strips.cut_off & loaded).any(axis=1))

    @cached_property
    def pair_forces(self) -> dict[int, float]:
        """Normal force on each tooth pair that carries any."""
        sums = {pair: float(self.forces[own].sum()) for pair, own in pair_rows(self.cells).items()}
        return {pair: force for pair, force in sums.items() if force > 0}

    @property
    def heaviest_pair(self) -> int:
        return max(self.pair_forces, key=self.pair_forces.__getitem__)

    @property
    def wind_up(self) -> float:
        return self.rigid_error - self.error

    @property
    def poses(self) -> tuple[Array, Array]:
        """Transforms (4, 4) of the pinion and the gear into the fixed frame, at first touch."""
        elastic, mounting = self.mounted.elastic, self.mounted.mounting
        gear_angle = elastic.pair.gear_angle(self.angle, elastic.direction * self.rigid_error)
        return (
            elastic.pair.pinion_pose(mounting, self.angle),
            elastic.pair.gear_pose(mounting, float(gear_angle)),
        )

    @property
    def stiffness(self) -> float:
        """Normal force over the approach along the normal, from first touch (N/mm)."""
        return float(self.forces.sum() ** 2 / (self.forces @ self.cells.arms[1] * self.wind_up))

    @cached_property
    def on_edge(self) -> NDArray[np.bool_]:
        """Cells at or next to a flank's limit, where pressure depends on the grid."""
        strips, elastic = self.cells.strips, self.mounted.elastic
        valley = strips.valley
        u = (strips.edges[:, 1:] + strips.edges[:, :-1]).T / 2
        room = np.minimum(u - valley["low"], valley["high"] - u) * valley["stretch"]
        edge = ((room < PROFILE_EDGE * elastic.module) | self._reaches_edge).T.ravel()
        length = np.repeat(strips.length, len(u))
        for model, points in zip(elastic.compliances, self.cells.points, strict=True):
            half = model.grid.z[-1]
            zone = np.maximum(min(FACE_EDGE * elastic.module, half / 4), length)
            edge |= half - np.abs(points.z) < zone
        return np.asarray(edge)

    @cached_property
    def strip_widths(self) -> Array:
        """Width of the contact across the profile in each strip."""
        widths = self.cells.shapes.area / np.linalg.norm(self.cells.shapes.along, axis=1)
        return (widths * (self.forces > 0)).reshape(len(self.cells.strips.z), -1).sum(axis=1)

    @property
    def peak_off_edge(self) -> float:
        """NaN if all the load is on edges."""
        return float(np.where(self.on_edge, 0, self.pressure).max()) or math.nan

    @cached_property
    def subsurface(self) -> tuple[float, float]:
        """Largest von Mises stress under the peak away from edges, in either member; its depth."""
        if math.isnan(self.peak_off_edge):
            return math.nan, math.nan
        cell = int(np.where(self.on_edge, 0, self.pressure).argmax())
        rows = np.flatnonzero((self.cells.pair == self.cells.pair[cell]) & (self.forces > 0))
        shapes, pressure = self.cells.shapes.select(rows), self.pressure[rows]
        own = int(np.searchsorted(rows, cell))
        width = self.strip_widths[cell * len(self.strip_widths) // len(self.forces)]
        length = shapes.area.sum() / width
        depths = min(width, 4 / math.pi * length) / 2 * np.linspace(0.3, 1.1, 9)
        found = []
        for ratio in {material.poisson_ratio for material in self.mounted.elastic.materials}:
            stress = von_mises(halfspace.stress_below(shapes, pressure, own, depths, ratio))
            found.append(_vertex(depths, stress))
        return max(found)

    def loads(self, member: int) -> Loads:
        """Forces on the flank nodes of the pinion's (0) or the gear's (1) loaded teeth."""
        elastic, points = self.mounted.elastic, self.cells.points[member]
        spread = elastic.compliances[member].grid.spread(points.radius, points.z)
        return {
            elastic.tooth_numbers(pair)[member]: spread @ (self.forces * (self.cells.pair == pair))
            for pair in self.pair_forces
        }

    @cached_property
    def root_stresses(self) -> Array:
        """(2, 2): for pinion and gear, the largest tensile principal and von Mises stress."""
        models = self.mounted.elastic.compliances
        roots = (model.root_stresses(self.loads(at)) for at, model in enumerate(models))
        return np.array([[root.larger.max(), root.von_mises.max()] for root in roots])


def solve(mounted: Mounted, angle: float, torque: float) -> Contact | None:
    """Press the teeth together with `torque` (N mm) on the pinion; None if no flanks meet."""
    cover = 0.0
    while first := zones.estimate(mounted, angle, torque, cover):
        contact = _on_fitted_grid(mounted, angle, torque, first)
        if contact.wind_up < 0.95 * first.cover:
            return contact
        cover = 1.3 * contact.wind_up
    return None


def _on_fitted_grid(
    mounted: Mounted, angle: float, torque: float, first: zones.Estimate
) -> Contact:
    """Solve on a coarse grid, then on fine ones until one fits the contact.

    Returns early, and roughly, if the teeth yield further than the estimate covers.
    """
    elastic, bands = mounted.elastic, first.bands
    counts, across = [COARSE_STRIPS] * len(bands), COARSE_CELLS
    for attempt in range(MOST_PASSES):
        strips = lay_strips(mounted, angle, bands, counts, across)
        cells = place_cells(mounted, angle, strips)
        found, solved = _press(mounted, cells, first.rigid_turn, torque)
        turn = first.rigid_turn
        contact = Contact(mounted, angle, cells, found.forces, turn, turn - found.wind_up)
        _check_approach(found.wind_up * strips.valley["arm"].mean(), elastic.module)
        if found.wind_up >= 0.95 * first.cover:
            return contact
        tighten = attempt < TIGHTENING_PASSES
        verdict = adapt.revise(bands, counts, strips, solved, tighten)
        if attempt and not verdict.spills and not (verdict.loose and tighten):
            return contact
        bands = verdict.bands
        counts, across = _strip_counts(bands, elastic.refinement), _odd(CELLS * elastic.refinement)
    raise ConvergenceError(
        f"no grid fitted the contact at a pinion angle of {math.degrees(angle):.4g} degrees"
    )


def _check_approach(approach: float, module: float) -> None:
    if approach > LARGEST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by {approach:.3g} mm, over {LARGEST_APPROACH} modules, which "
            "is outside linear elasticity. Lower the load, or check its unit and the material"
        )
    if approach < LEAST_APPROACH * module:
        raise LoadError(
            f"the teeth would yield by only {approach:.2g} mm, less than the error of their "
            "computed surfaces. Raise the load, or use the unloaded results"
        )


def _press(
    mounted: Mounted, cells: Cells, rigid_turn: float, torque: float
) -> tuple[Balance, adapt.Solved]:
    strips, (pinion_arms, gear_arms) = cells.strips, cells.arms
    if min(pinion_arms.min(), gear_arms.min()) <= 0:
        raise GeometryError(
            "the teeth meet where they cannot drive each other. Lessen the assembly errors."
        )
    total, smooth = flexibility(mounted, cells)
    across = strips.edges.shape[1] - 1
    inner = np.abs(np.linspace(-1, 1, 2 * across + 1)[1::2]) < 1 / MARGIN
    guess = np.outer(strips.load > 0, inner).ravel()
    gaps = gear_arms * (rigid_turn - cells.turn)
    found = balance(total, gaps, gear_arms, pinion_arms, torque, guess)
    bent = (smooth @ found.forces).reshape(-1, across)
    span = (strips.edges[:, -2] - strips.edges[:, 0]) * strips.valley["stretch"]
    return found, adapt.Solved(
        found.forces.reshape(-1, across),
        (found.separations / (gear_arms * found.wind_up)).reshape(-1, across),
        (bent[:, -1] - bent[:, 0]) / span,
    )


def _strip_counts(bands: Sequence[zones.Band], refinement: float) -> list[int]:
    """Strips for each band: few where it carries little, and fewer each where there are many."""
    heaviest = max(band.load.max() for band in bands)
    wanted = np.array([STRIPS if band.load.max() > 0.05 * heaviest else 0 for band in bands])
    wanted = np.maximum(wanted * min(1, ALL_STRIPS / wanted.sum()), FEWEST_STRIPS)
    return [_odd(count * refinement) for count in wanted]


def _odd(count: float) -> int:
    return max(2 * int(count / 2) + 1, 7)


def _vertex(x: Array, y: Array) -> tuple[float, float]:
    """Height and place of the peak of evenly spaced samples, by a parabola through three."""
    at = int(y.argmax())
    if at in (0, len(y) - 1):
        return float(y[at]), float(x[at])
    slope, bend = (y[at + 1] - y[at - 1]) / 2, y[at + 1] - 2 * y[at] + y[at - 1]
    return float(y[at] - slope**2 / (2 * bend)), float(x[at] - slope / bend * (x[1] - x[0]))
