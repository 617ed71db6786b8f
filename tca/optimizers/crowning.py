"""A design under other spherical radii: its pressure, and whether it survives its mountings."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.errors import GeometryError
from hobbing.points import Array
from hobbing.remedies import with_spherical_radius
from meshing.elastic.one_pair import Estimate, estimate
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import Solver
from meshing.rigid.tolerance import LARGEST_MISALIGNMENT
from tca.design import Design
from tca.sweep.plan import mounting_ranges

POSITIONS = 31

# The pinion's and the gear's spherical radius; None for a cylindrical one.
Radii = tuple[float | None, float | None]


def mountings_to_survive(design: Design) -> Array:
    """The ideal mounting, the cases, and the corners of what a sweep covers."""
    mountings = [Mounting(), *design.mountings]
    if design.study.sweep is not None:
        mountings += itertools.product(*mounting_ranges(design.study))
    return np.unique(mountings, axis=0)


@dataclass(frozen=True, eq=False)
class Trial:
    """`torque` is in N mm."""

    design: Design
    radii: Radii
    mountings: Array
    torque: float
    min_contact_ratio: float

    @cached_property
    def _solver(self) -> Solver | None:
        gears = (
            gear if radius is None else with_spherical_radius(gear, radius)
            for gear, radius in zip(self.design.gears, self.radii, strict=True)
        )
        try:
            pinion, gear = map(self.design.tooth, gears)
        except GeometryError:
            return None
        pair, contact = Pair(pinion, gear, *self.design.nominal_mounting), self.design.study.contact
        return Solver(pair, contact.flank, POSITIONS, contact.marking_thickness)

    def estimate(self, mounting: Array) -> Estimate:
        if self._solver is None:
            return Estimate(math.nan, math.nan, math.nan)
        return estimate(self._solver, Mounting(*mounting), self.torque, self.design.materials)

    @cached_property
    def worst(self) -> Estimate:
        """Over all the mountings."""
        pressures, margins, ratios = np.transpose([self.estimate(row) for row in self.mountings])
        return Estimate(float(pressures.max()), float(margins.min()), float(ratios.min()))

    @property
    def fault(self) -> str:
        """The limit that these radii break; empty if none."""
        return self._fault(self.worst)

    def _fault(self, found: Estimate) -> str:
        if self._solver is None:
            return "whole_tooth"
        if not found.face_margin >= 0:
            return "contact_ratio" if found.contact_ratio < 1 and self._is_short else "face_end"
        return "" if found.contact_ratio >= self.min_contact_ratio else "contact_ratio"

    @property
    def _is_short(self) -> bool:
        """Whether the errors of centre distance alone leave too little contact."""
        parted = (self.estimate(row) for row in np.unique(self.mountings * [0, 0, 1, 0], axis=0))
        return any(found.contact_ratio < self.min_contact_ratio for found in parted)

    def tolerated(self, axis: int) -> float:
        """The misalignment about one axis, alone and either way, that keeps the limits."""

        def passes(angle: float) -> bool:
            found = (self.estimate(np.eye(4)[axis] * sign * angle) for sign in (-1, 1))
            return all(
                e.face_margin >= 0 and e.contact_ratio >= self.min_contact_ratio for e in found
            )

        if not passes(0.0):
            return math.nan
        good, bad = 0.0, LARGEST_MISALIGNMENT
        for _ in range(15):
            middle = (good + bad) / 2
            good, bad = (middle, bad) if passes(middle) else (good, middle)
        return good
