"""How large each mounting error may be, applied alone."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.fit.faults import FAULTS
from meshing.fit.remedies import freeing_thinning
from meshing.fit.verdict import Verdict, judge
from meshing.kernels.records import LINE_CONTACT
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import Solver

LARGEST_MISALIGNMENT = math.radians(30)
# Sizes are tried in rising order, as fractions of the largest that could matter.
TRIED = 1.5 ** -np.arange(27.0)[::-1]
BISECTIONS = 11  # leave a bound within 0.025 % of its value

CONTACT_FAULTS = tuple(word for word, fault in FAULTS.items() if fault.path)
FAULTS_BUT_JAM = tuple(word for word in FAULTS if word != "jam")


class Bound(NamedTuple):
    """The furthest value that passes, and what stops it. NaN if not even zero passes."""

    value: float
    limit: str


Ranges = list[tuple[Bound, Bound]]  # lowest and highest, in the order of a Mounting


class Tolerances(NamedTuple):
    """`contact` keeps the path on both faces and the contact ratio at 1 or more, and supposes
    enough backlash and tip clearance. Within `usable` a case has no fault at all.

    `thinning` (mm, both gears together) is what would let no jam limit `usable`: zero if none
    does, and NaN if there is no range to free or no thinning frees it.
    """

    contact: Ranges
    usable: Ranges
    thinning: float


def tolerances(solver: Solver, *others: Solver) -> Tolerances:
    """All ranges are sought on the same trial values, each of which is solved once. With a solver
    for each flank, a fault on either ends a range."""
    solvers = solver, *others
    ideal = [judge(each, Mounting()) for each in solvers]
    ends = _search_ranges(solver.pair)
    recut = any(map(is_recut, solvers))  # which is worth a thread for each ray

    def search(direction: Array, end: Bound) -> tuple[Bound, Bound, list[Array]]:
        settings = len(solver.positions), solver.marking_thickness
        own = [Solver(each.pair, each.side, *settings) if recut else each for each in solvers]
        ray = _Ray(own, direction, end, ideal)
        return ray.bound(CONTACT_FAULTS), ray.usable_bound(), ray.jams()

    rays = np.eye(4).repeat(2, axis=0), [end for both in ends for end in both]
    with ThreadPoolExecutor() as threads:
        found = list(threads.map(search, *rays) if recut else map(search, *rays))
    contact = [(low[0], high[0]) for low, high in zip(found[::2], found[1::2], strict=True)]
    usable = [(low[1], high[1]) for low, high in zip(found[::2], found[1::2], strict=True)]
    line = any(each.rows["contact_type"][0] == LINE_CONTACT for each in ideal)
    if line and not _first_fault(ideal, CONTACT_FAULTS):
        # A line spans the narrower face, and stays whole only while that face is covered.
        spare, shift = solver.pair.spare_face, solver.pair.origin.axial_shift
        low, high = -spare - shift, spare - shift
        ends = (low, high) if low <= 0 <= high else (math.nan, math.nan)
        contact[3] = Bound(ends[0], "face_end"), Bound(ends[1], "face_end")
    jams = [mounting for ray in found for mounting in ray[2]]  # those that have no other fault
    if _first_fault(ideal, FAULTS_BUT_JAM):
        return Tolerances(contact, usable, math.nan)
    return Tolerances(contact, usable, freeing_thinning(solver, np.array(jams)) if jams else 0.0)


def is_recut(solver: Solver) -> bool:
    """A recut flank takes a hundred times as long to solve."""
    return any(solver.meshes[member]["tabulated"].any() for member in ("pinion", "gear"))


def _first_fault(verdicts: Sequence[Verdict], counted: tuple[str, ...]) -> str:
    """The first of the `counted` faults that one mounting has on any flank; empty if none."""
    return next((name for name in counted if any(v.faults[name][0] for v in verdicts)), "")


def _search_ranges(pair: Pair) -> Ranges:
    pinion, gear = pair.gears
    outward, distance = gear.outward, pair.center_distance
    bottom_clearance = min(
        outward * (distance - gear.root_radius) - pinion.tip_radius,
        outward * (distance - gear.tip_radius) - pinion.root_radius,
    )
    deeper = Bound(-outward * max(bottom_clearance, 0.0), "root_clearance")
    apart = Bound(gear.tip_radius + outward * pinion.tip_radius - distance, "search_range")

    def either_way(size: float, limit: str) -> tuple[Bound, Bound]:
        return Bound(-size, limit), Bound(size, limit)

    angles = either_way(LARGEST_MISALIGNMENT, "search_range")
    shifts = either_way(2 * (pinion.face_width + gear.face_width), "search_range")
    return [angles, angles, (deeper, apart) if outward > 0 else (apart, deeper), shifts]


class _Ray:
    """One error growing one way, in fractions of the `furthest` value that could matter."""

    def __init__(
        self, solvers: list[Solver], direction: Array, furthest: Bound, ideal: list[Verdict]
    ) -> None:
        self.solvers, self.furthest = solvers, furthest
        self.mounting = direction * furthest.value
        self.verdicts = {0.0: ideal}

    def bound(self, counted: tuple[str, ...]) -> Bound:
        fraction, limit = _first_failure(lambda at: self._fault(at, counted), self.furthest)
        return Bound(float(fraction * self.furthest.value), limit)

    def usable_bound(self) -> Bound:
        value, limit = self.bound(tuple(FAULTS))
        return Bound(value, "tip_strike" if limit == "root_clearance" else limit)

    def jams(self) -> list[Array]:
        """The tightest mounting within the range that the other faults leave, if it jams."""
        reach = _first_failure(lambda at: self._fault(at, FAULTS_BUT_JAM), self.furthest)[0]
        jammed = {
            fraction: verdict.play[0]
            for fraction, (verdict, *_) in self.verdicts.items()
            if fraction <= reach and verdict.jammed[0]
        }
        return [min(jammed, key=jammed.__getitem__) * self.mounting] if jammed else []

    def _fault(self, fraction: float, counted: tuple[str, ...]) -> str:
        if fraction not in self.verdicts:
            self.verdicts[fraction] = [
                judge(each, fraction * self.mounting) for each in self.solvers
            ]
        return _first_fault(self.verdicts[fraction], counted)


def _first_failure(fault: Callable[[float], str], furthest: Bound) -> tuple[float, str]:
    """The last fraction before the first fault, and that fault. NaN if zero has one, or if the
    solves fail."""

    def trial(good: float, aim: float) -> tuple[float, str]:
        """A fraction and its fault: `aim`, or one a little nearer `good` if that solve fails."""
        for share in (1.0, 0.9, 0.8):
            fraction = aim - (1 - share) * (aim - good)
            if (found := fault(fraction)) != "not_converged":
                break
        return fraction, found

    if limit := fault(0.0):
        return math.nan, limit
    good = 0.0
    for aim in TRIED if furthest.value else ():
        bad, limit = trial(good, aim)
        if limit:
            break
        good = bad
    else:
        return good, furthest.limit
    for _ in range(BISECTIONS if good else 0):
        middle, found = trial(good, (good + bad) / 2)
        good, bad, limit = (good, middle, found) if found else (middle, bad, limit)
    return math.nan if limit == "not_converged" else good, limit
