"""The solved contact at one position of the pinion, and what follows from it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hobbing.points import Array
from meshing.elastic import halfspace
from meshing.elastic.cells import Cells
from meshing.elastic.compliance import Loads
from meshing.elastic.flexibility import pair_rows
from meshing.elastic.hexahedra import von_mises
from meshing.elastic.model import Mounted

# In modules. Pressure counts as an edge's this near to a tip or form line, or to a face end.
PROFILE_EDGE, FACE_EDGE = 0.1, 0.25
EDGE_RADIUS = 0.1  # modules


@dataclass(frozen=True, eq=False)
class LoadedContact:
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
        limit = np.sqrt(load * curvature * elastic.contact_modulus / math.pi)
        pressure = self.forces / self.cells.shapes.area
        return np.minimum(pressure, limit.repeat(len(pressure) // len(limit)))

    @cached_property
    def _reaches_edge(self) -> NDArray[np.bool_]:
        """Strips whose contact a tip or form line cuts short, or a sharp crease crosses."""
        strips = self.cells.strips
        loaded = self.forces.reshape(len(strips.z), -1) > 0
        creased = (self.cells.on_crease.reshape(loaded.shape) & loaded).any(axis=1)
        return np.asarray((strips.cut_off & loaded[:, [0, -1]]).any(axis=1) | creased)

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


def _vertex(x: Array, y: Array) -> tuple[float, float]:
    """Height and place of the peak of evenly spaced samples, by a parabola through three."""
    at = int(y.argmax())
    if at in (0, len(y) - 1):
        return float(y[at]), float(x[at])
    slope, bend = (y[at + 1] - y[at - 1]) / 2, y[at + 1] - 2 * y[at] + y[at - 1]
    return float(y[at] - slope**2 / (2 * bend)), float(x[at] - slope / bend * (x[1] - x[0]))
