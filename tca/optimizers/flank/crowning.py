"""Whether the pattern of a spherical pair stays on its faces."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.numerics.solve import bisect
from meshing.fit.tolerance import LARGEST_MISALIGNMENT
from meshing.kernels.records import FACE_EDGES, FAILED, POINT_CONTACT
from meshing.loaded.cycle import Cycle
from meshing.pair import Mounting
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tca.optimizers.flank.loaded_trial import Values
from tca.sweep.plan import mounting_ranges

POSITIONS = 31


def mountings_to_survive(design: Design) -> Array:
    """The ideal mounting, the cases, and the corners of what a sweep covers."""
    mountings = [Mounting(), *design.mountings]
    if design.study.sweep is not None:
        mountings += itertools.product(*mounting_ranges(design.study))
    return np.unique(mountings, axis=0)


def loaded_half_length(cycles: list[Cycle]) -> float:
    """Of the longest patch of contact, along the face.

    Under a Hertz ellipse the load along the face is a parabola, whose half-length is the square
    root of 5 times its variance. That changes smoothly, where the outermost loaded strip jumps.
    """
    longest = 0.0
    for strips in (cycle.strips for cycle in cycles):
        pairs = strips["pair"] - strips["pair"].min()
        patch = np.unique(strips["position"] * (pairs.max() + 1) + pairs, return_inverse=True)[1]
        share, z = strips["force"] / np.bincount(patch, strips["force"])[patch], strips["z"][:, 0]
        offset = z - np.bincount(patch, share * z)[patch]
        longest = max(longest, math.sqrt(5 * np.bincount(patch, share * offset**2).max()))
    return longest


def pattern_values(mountings: Array, design: Design, cycles: list[Cycle]) -> Values:
    """Negated, since a search sets ceilings: the margins to a face end, and the contact ratios."""
    pattern, half = Pattern(design, 0.0, loaded_half_length(cycles)), design.gears[0].face_width / 2
    margins, ratios = np.transpose([pattern.measure(row) for row in mountings])
    return {"face_end": -np.nan_to_num(margins, nan=-half), "contact_ratio": -np.nan_to_num(ratios)}


@dataclass(frozen=True, eq=False)
class Pattern:
    """About the path of contact lies the marking ellipse, or a loaded patch if that is longer."""

    design: Design
    min_contact_ratio: float
    half_length: float = 0.0

    @cached_property
    def _solvers(self) -> list[Solver]:
        film = self.design.study.contact.marking_thickness
        return [Solver(each.pair, each.side, POSITIONS, film) for each in self.design.flanks]

    def measure(self, mounting: Array) -> tuple[float, float]:
        """The least distance to a face end, NaN without point contact; and the contact ratio.
        Each is that of the worse flank."""
        margin, ratio = np.min([self._measure(each, mounting) for each in self._solvers], axis=0)
        return float(margin), float(ratio)

    def _measure(self, solver: Solver, mounting: Array) -> tuple[float, float]:
        row, at = solver.summarise(Mounting(*mounting), with_backlash=False)[0], solver.positions
        if row["contact_type"] == FAILED:
            raise ConvergenceError(f"the search for first touch did not converge at {mounting}")
        if row["contact_type"] != POINT_CONTACT or row["path_edges"] & FACE_EDGES:
            return math.nan, float(row["contact_ratio"])
        marked = np.sqrt(2 * solver.marking_thickness / at["band_curvature"])
        margins = at["face_margin"] - np.fmax(marked, self.half_length)
        return float(margins.min()), float(row["contact_ratio"])

    def fault(self, mountings: Array) -> str:
        """The limit that is broken in any of the mountings; empty if none."""
        for margin, ratio in map(self.measure, mountings):
            if not margin >= 0:
                return "contact_ratio" if ratio < 1 and self._is_short(mountings) else "face_end"
            if ratio < self.min_contact_ratio:
                return "contact_ratio"
        return ""

    def _is_short(self, mountings: Array) -> bool:
        """Whether the errors of centre distance alone leave too little contact."""
        parted = map(self.measure, np.unique(mountings * [0, 0, 1, 0], axis=0))
        return any(ratio < self.min_contact_ratio for _, ratio in parted)

    def tolerated(self, axis: int) -> float:
        """The misalignment about one axis, alone and either way, that keeps the limits."""

        def passes(angle: float) -> bool:
            return not self.fault(np.outer([-angle, angle], np.eye(4)[axis]))

        if not passes(0.0):
            return math.nan
        good, _ = bisect(passes, 0.0, LARGEST_MISALIGNMENT, halvings=15)
        return good
