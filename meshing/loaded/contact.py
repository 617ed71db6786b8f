"""The solved contact at one position of the pinion, and what follows from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.numerics.points import Array
from meshing.compliance.gear import Loads
from meshing.compliance.mesh import Indices
from meshing.loaded import hertz
from meshing.loaded.model import ElasticPair, Mounted
from meshing.loaded.strips.records import STRIP
from meshing.loaded.strips.valley import Rows


@dataclass(frozen=True, eq=False)
class LoadedContact:
    """`strips` are those that carry. Errors are the gear's lead over ideal gearing, in radians.

    The lead counts in the direction in which the gear is driven, so load makes it smaller.
    """

    mounted: Mounted
    angle: float
    strips: Rows
    rigid_error: float
    error: float
    wind_up: float  # from first touch; on shafts, from first touch as they are bent

    @property
    def forces(self) -> Array:
        return self.strips["force"]

    @property
    def pressure(self) -> Array:
        """The peak of each strip."""
        return self.strips["pressure"]

    @cached_property
    def pair_forces(self) -> dict[int, float]:
        """Normal force on each tooth pair that carries any."""
        pairs = self.strips["pair"]
        sums = np.bincount(pairs - pairs[0], self.forces).tolist()
        return {pair: force for pair, force in enumerate(sums, int(pairs[0])) if force > 0}

    @property
    def heaviest_pair(self) -> int:
        return max(self.pair_forces, key=self.pair_forces.__getitem__)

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
        moment = self.forces @ self.strips["arms"][:, 1]
        return float(self.forces.sum() ** 2 / (moment * self.wind_up))

    @cached_property
    def _off_edge(self) -> Array:
        return np.where(self.strips["on_edge"], 0, self.pressure)

    @cached_property
    def peak_off_edge(self) -> float:
        """NaN if all the load is on edges."""
        return float(self._off_edge.max()) or math.nan

    @cached_property
    def subsurface(self) -> tuple[float, float]:
        """Largest von Mises stress under the peak away from edges, in either member; its depth."""
        if math.isnan(self.peak_off_edge):
            return math.nan, math.nan
        strip = self.strips[self._off_edge.argmax()]
        ratio = min(material.poisson_ratio for material in self.mounted.elastic.materials)
        stress, depth = hertz.stress_below(float(strip["aspect"]), ratio)
        return stress * self.peak_off_edge, depth * float(strip["half_width"])

    def loads(self, member: int) -> Loads:
        """Forces on the flank nodes of the pinion's (0) or the gear's (1) loaded teeth."""
        elastic = self.mounted.elastic
        _, teeth, radius, z, forces = _point_forces(elastic, self.strips, member)
        spread = elastic.compliances[member].grid.spread(radius, z)
        return {int(tooth): spread @ (forces * (teeth == tooth)) for tooth in np.unique(teeth)}

    @cached_property
    def root_stresses(self) -> Array:
        """(2, 2): for pinion and gear, the largest tensile principal and von Mises stress."""
        return _root_stresses([self])[0]


def all_strips(contacts: Sequence[LoadedContact]) -> Rows:
    """The strips of several positions, which their `position` counts."""
    strips = np.concatenate([at.strips.view(np.uint8) for at in contacts]).view(STRIP)
    strips["position"] = np.repeat(range(len(contacts)), [len(at.strips) for at in contacts])
    return strips


def find_root_stresses(contacts: Sequence[LoadedContact]) -> None:
    """Fill in the contacts' `root_stresses` together, which is far quicker than one by one."""
    if missing := [at for at in contacts if "root_stresses" not in vars(at)]:
        for contact, stresses in zip(missing, _root_stresses(missing), strict=True):
            vars(contact)["root_stresses"] = stresses


def _root_stresses(contacts: Sequence[LoadedContact]) -> Array:
    elastic, strips = contacts[0].mounted.elastic, all_strips(contacts)
    models = enumerate(elastic.compliances)
    return np.stack(
        [model.root_peaks(*_point_forces(elastic, strips, m)) for m, model in models], 1
    )


def _point_forces(
    elastic: ElasticPair, strips: Rows, member: int
) -> tuple[Indices, Indices, Array, Array, Array]:
    """Position, tooth, radius, z and force of points that stand for the strips on one member.

    They are at most one slice of its mesh apart, in two rows that have the pressure's spread.
    """
    slices = elastic.compliances[member].grid.z
    parts = np.ceil(np.abs(strips["z_run"][:, member]) / (slices[1] - slices[0]) + 1e-9).astype(int)
    rows = np.repeat(np.arange(len(strips)), parts)
    along = (np.arange(len(rows)) + 0.5 - (np.cumsum(parts) - parts)[rows]) / parts[rows] - 0.5
    variance = np.maximum(2 + strips["arch"] - strips["lean"] ** 2, 0) / 4
    across = (strips["half"] * np.sqrt(variance))[rows, None] * [-1, 1]
    radius, z = (
        (strips[name][rows, member] + along * strips[f"{name}_run"][rows, member])[:, None]
        + across * strips[f"{name}_rate"][rows, member, None]
        for name in ("radius", "z")
    )
    first, order = elastic.tooth_numbers(0)[member], elastic.members[member].order
    position, tooth, force = (
        values[rows].repeat(2)
        for values in (strips["position"], first + order * strips["pair"], strips["force"] / parts)
    )
    return position, tooth, radius.ravel(), z.ravel(), force / 2
