"""Contact of one pair under any number of mountings: one summary row each."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from hobbing.sides import Side, other
from meshing.kernels import packing
from meshing.kernels.cycle import run_cycles
from meshing.kernels.records import FAILED, NO_CONTACT, POSITION, STARTS, SUMMARY
from meshing.kernels.records import Rows as Rows
from meshing.pair import Pair
from meshing.rigid.revolution import backlash_taken
from meshing.threads import cores

MARKING_THICKNESS = 0.00632  # mm: the grain of marking compound that Chao 2010 takes
SMOOTH_CURVE_NODES = 13

MEASURES = [name for name in SUMMARY.names or () if SUMMARY[name].kind == "f"]


class Solver:
    """Holds the kernels' working memory, so each thread needs its own.

    After `summarise`, `meshes` and `positions` describe the last mounting, in the kernels' terms.
    A `threaded` solver shares `slow` mountings out among the cores.
    """

    def __init__(
        self,
        pair: Pair,
        side: Side = "drive",
        positions: int = 61,
        marking_thickness: float = MARKING_THICKNESS,
        threaded: bool = False,
    ) -> None:
        self.pair, self.side, self.marking_thickness = pair, side, marking_thickness
        self.meshes = packing.meshes(pair, side)
        self.positions = np.zeros(positions, POSITION)
        self._threads = cores() if threaded and self.slow else 1
        self._helpers: list[Solver] = []
        self._as_cut = None
        if self.meshes["finished"][0]:
            cut = replace(pair, pinion=pair.pinion.as_cut, gear=pair.gear.as_cut)
            self._as_cut = Solver(cut, side, SMOOTH_CURVE_NODES, marking_thickness=0.0)

    @property
    def rough(self) -> bool:
        """Whether a map gives the gap many minima, as the noise of a measurement does."""
        return bool((self.meshes["rough"] | (self.meshes["starts"] > 2 * STARTS)).any())

    @property
    def slow(self) -> bool:
        """Recut and rough flanks take ten to a hundred times as long to solve."""
        tabulated = self.meshes["pinion"]["tabulated"] | self.meshes["gear"]["tabulated"]
        return self.rough or bool(tabulated.any())

    @property
    def direction(self) -> int:
        """+1 if the working flank drives as the pinion's angle grows, -1 if as it falls."""
        return -self.pair.pinion.gear.sign(self.side)

    def gear_angle(self, pinion_angle: Array, error: Array, side: Side | None = None) -> Array:
        """The gear's angle that puts its reference tooth where the pinion's meets it on `side`."""
        if (side or self.side) == "coast":
            error = -error - self.pair.gears[1].pitch_angle
        return self.pair.gear_angle(pinion_angle, error)

    def summarise(self, mountings: ArrayLike, with_backlash: bool = True) -> Rows:
        """SUMMARY rows (n,) for mountings (n, 4). A value that does not apply is NaN.

        A row depends on its own mounting alone. One that did not converge is marked FAILED.
        With pitch errors or runout, the backlash is that of the tightest combination of teeth.
        """
        errors = np.atleast_2d(np.asarray(mountings, dtype=float))
        if with_backlash and any(self.pair.places) and len(errors) > 1:
            return np.concatenate([self.summarise(each) for each in errors])
        sides = (self.side, other(self.side))
        frames = np.stack([packing.frames(self.pair, errors, side) for side in sides], axis=1)
        rows = self._shared_cycles(frames, with_backlash)
        touching = rows["contact_type"] != NO_CONTACT
        rows["overlap_ratio"][touching] = self._overlap_ratio(self.pair.in_all(errors)[touching, 3])
        if any(self.pair.places) and np.isfinite(rows["backlash"]).any():
            try:
                taken = backlash_taken(self.pair, self.side, self.meshes, errors[0, 2])
                rows["backlash"] -= taken * self.meshes["arm"][0]
            except ConvergenceError:
                rows["contact_type"] = FAILED
        if self.direction < 0:
            rows["start_angle"], rows["end_angle"] = -rows["end_angle"], -rows["start_angle"]
            rows["z_start"], rows["z_end"] = rows["z_end"].copy(), rows["z_start"].copy()
        failed = rows["contact_type"] == FAILED
        for name in MEASURES:
            rows[name][failed] = np.nan
        return rows

    def _shared_cycles(self, frames: Array, with_backlash: bool) -> Rows:
        if (count := min(self._threads, len(frames))) <= 1:
            return self._cycles(frames, with_backlash)
        while len(self._helpers) < count - 1:
            settings = self.side, len(self.positions), self.marking_thickness
            self._helpers.append(Solver(self.pair, *settings))
        solvers, parts = [*self._helpers[: count - 1], self], np.array_split(frames, count)
        with ThreadPoolExecutor(count) as pool:
            solved = pool.map(Solver._cycles, solvers, parts, [with_backlash] * count)
            return np.concatenate(list(solved), dtype=SUMMARY)

    def _cycles(self, frames: Array, with_backlash: bool) -> Rows:
        rows = np.zeros(len(frames), SUMMARY)
        for name in (*MEASURES, "leads"):
            rows[name] = np.nan
        coarse = np.zeros(SMOOTH_CURVE_NODES, POSITION)
        marking = float(self.marking_thickness)
        cut = self._as_cut._cycles(frames, with_backlash=False) if self._as_cut else rows
        run_cycles(self.meshes, frames, marking, with_backlash, self.positions, coarse, cut, rows)
        return rows

    def _overlap_ratio(self, shifts: Array) -> Array:
        """ISO 21771's b sin β / (π m_n), with b the face that both members share."""
        pinion, gear = self.pair.gears
        reach = (pinion.face_width + gear.face_width) / 2 - np.abs(shifts)
        common = np.clip(reach, 0, min(pinion.face_width, gear.face_width))
        twist = 0.0 if self.meshes["crossed"][0] else abs(pinion.twist)
        return np.asarray(common * twist / pinion.pitch_angle)
