"""How large each mounting error may be, applied alone."""

import math
from collections.abc import Generator, Sequence
from itertools import compress
from typing import Any, NamedTuple, TypeVar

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

CONTACT_FAULTS = tuple(word for word, fault in FAULTS.items() if fault.path)
FAULTS_BUT_JAM = tuple(word for word in FAULTS if word != "jam")


class Pace(NamedTuple):
    """Only every `stride`-th size is tried until one fails, and then those before it."""

    stride: int
    bisections: int


# They leave a bound within 0.025 %, 0.4 % and 1.6 % of its value, on the safe side.
THOROUGH, RECUT, ROUGH = Pace(1, 11), Pace(3, 7), Pace(4, 5)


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


class Outcome(NamedTuple):
    """Of one mounting: its faults on any flank, and the first flank's play if that jams."""

    faults: tuple[str, ...]
    jam: float | None

    def first(self, counted: tuple[str, ...]) -> str:
        return next((name for name in self.faults if name in counted), "")


class Trial(NamedTuple):
    """A mounting to be judged, and whether only the faults of its path are wanted."""

    mounting: Array
    path_only: bool


Found = TypeVar("Found")
Search = Generator[Trial, Outcome, Found]  # it yields each trial, and is sent the outcome


def tolerances(solver: Solver, *others: Solver) -> Tolerances:
    """All ranges are sought side by side, and no trial value is solved twice. With a solver for
    each flank, a fault on either ends a range."""
    solvers = solver, *others
    verdicts = [judge(each, Mounting()) for each in solvers]
    (ideal,), slow = _outcomes(verdicts), any(each.slow for each in solvers)
    pace = ROUGH if any(each.rough for each in solvers) else RECUT if slow else THOROUGH
    ends = [end for both in _search_ranges(solver.pair) for end in both]
    ways = zip(np.eye(4).repeat(2, axis=0), ends, strict=True)
    rays = [_Ray(direction, end, ideal, pace) for direction, end in ways]
    found = _side_by_side([ray.search() for ray in rays], solvers)
    contact = [(low[0], high[0]) for low, high in zip(found[::2], found[1::2], strict=True)]
    usable = [(low[1], high[1]) for low, high in zip(found[::2], found[1::2], strict=True)]
    line = any(each.rows["contact_type"][0] == LINE_CONTACT for each in verdicts)
    if line and not ideal.first(CONTACT_FAULTS):
        # A line spans the narrower face, and stays whole only while that face is covered.
        spare, shift = solver.pair.spare_face, solver.pair.origin.axial_shift
        lowest, highest = (
            (-spare - shift, spare - shift) if abs(shift) <= spare else (math.nan, math.nan)
        )
        contact[3] = Bound(lowest, "face_end"), Bound(highest, "face_end")
    jams = [mounting for ray in found for mounting in ray[2]]  # those that have no other fault
    if ideal.first(FAULTS_BUT_JAM):
        return Tolerances(contact, usable, math.nan)
    return Tolerances(contact, usable, freeing_thinning(solver, np.array(jams)) if jams else 0.0)


def _side_by_side(searches: list[Search[Found]], solvers: Sequence[Solver]) -> list[Found]:
    """Each round solves the next trial of every search as one batch."""
    found: dict[int, Found] = {}
    answers: dict[int, Any] = dict.fromkeys(range(len(searches)))
    while answers:
        trials = {}
        for index, answer in answers.items():
            try:
                trials[index] = searches[index].send(answer)
            except StopIteration as end:
                found[index] = end.value
        answers = {}
        for path_only in (False, True):
            if batch := {i: t.mounting for i, t in trials.items() if t.path_only == path_only}:
                verdicts = [_judged(each, list(batch.values()), path_only) for each in solvers]
                answers |= zip(batch, _outcomes(verdicts), strict=True)
    return [found[index] for index in range(len(searches))]


def _judged(solver: Solver, mountings: list[Array], path_only: bool) -> Verdict:
    """The path does not depend on the idle flanks, unless they lead a ring's tips to collide."""
    with_backlash = not (path_only and solver.slow) or solver.pair.gears[1].internal
    return judge(solver, mountings, solver.summarise(mountings, with_backlash))


def _outcomes(verdicts: Sequence[Verdict]) -> list[Outcome]:
    flags = np.any([list(verdict.faults.values()) for verdict in verdicts], axis=0)
    return [
        Outcome(tuple(compress(FAULTS, found)), play if jammed else None)
        for found, play, jammed in zip(flags.T, verdicts[0].play, verdicts[0].jammed, strict=True)
    ]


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

    def __init__(self, direction: Array, furthest: Bound, ideal: Outcome, pace: Pace) -> None:
        self.furthest, self.pace = furthest, pace
        self.mounting = direction * furthest.value
        self.outcomes = {0.0: ideal}

    def search(self) -> Search[tuple[Bound, Bound, list[Array]]]:
        """The bound of contact, the usable one, and the tightest mounting within the range that
        the other faults leave, if it jams. The first is sought last, since its trials tell less."""
        usable, limit = yield from self._first_failure(tuple(FAULTS))
        reach, _ = yield from self._first_failure(FAULTS_BUT_JAM)
        jammed = {
            fraction: outcome.jam
            for fraction, outcome in self.outcomes.items()
            if fraction <= reach and outcome.jam is not None
        }
        contact, path_limit = yield from self._first_failure(CONTACT_FAULTS)
        size = self.furthest.value
        return (
            Bound(float(contact * size), path_limit),
            Bound(float(usable * size), "tip_strike" if limit == "root_clearance" else limit),
            [min(jammed, key=jammed.__getitem__) * self.mounting] if jammed else [],
        )

    def _first_failure(self, counted: tuple[str, ...]) -> Search[tuple[float, str]]:
        """The last fraction before the first fault, and that fault. NaN if zero has one, or if the
        solves fail."""
        if limit := self.outcomes[0.0].first(counted):
            return math.nan, limit
        good, passed, stride = 0.0, 0, self.pace.stride
        while passed < len(TRIED) and self.furthest.value:
            ahead = min(passed + stride, len(TRIED))
            bad, limit = yield from self._trial(good, TRIED[ahead - 1], counted)
            if not limit:
                good, passed = bad, ahead
            elif ahead == passed + 1:
                break
            else:
                stride = 1
        else:
            return good, self.furthest.limit
        for _ in range(self.pace.bisections if good else 0):
            middle, found = yield from self._trial(good, (good + bad) / 2, counted)
            good, bad, limit = (good, middle, found) if found else (middle, bad, limit)
        return math.nan if limit == "not_converged" else good, limit

    def _trial(
        self, good: float, aim: float, counted: tuple[str, ...]
    ) -> Search[tuple[float, str]]:
        """A fraction and its fault: `aim`, or one a little nearer `good` if that solve fails."""
        for share in (1.0, 0.9, 0.8):
            fraction = aim - (1 - share) * (aim - good)
            if fraction not in self.outcomes:
                path_only = counted == CONTACT_FAULTS
                self.outcomes[fraction] = yield Trial(fraction * self.mounting, path_only)
            if (found := self.outcomes[fraction].first(counted)) != "not_converged":
                break
        return fraction, found
