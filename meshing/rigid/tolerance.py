"""How large each mounting error may be, applied alone; and what frees a jammed pair."""

import math
from typing import NamedTuple

import numpy as np

from meshing.pair import Mounting, Pair
from meshing.rigid.records import FACE_EDGES, FAILED, LINE_CONTACT, NO_CONTACT, Record
from meshing.rigid.solver import Solver

LARGEST_MISALIGNMENT = math.radians(30)
# Sizes are tried in rising order, as fractions of the largest that could matter.
TRIED = 1.5 ** -np.arange(27.0)[::-1]
BISECTIONS = 11  # leave a bound within 0.025 % of its value
SHORTFALL = 1e-5  # of a contact ratio that still counts as 1


class Bound(NamedTuple):
    """The furthest value that passes, and what stops it. NaN if not even zero passes."""

    value: float
    limit: str


def fault(row: Record) -> str:
    """Why a SUMMARY row does not pass; empty if it does."""
    if row["contact_type"] == FAILED:
        return "not_converged"
    if (
        row["contact_type"] != NO_CONTACT
        and (row["path_edges"] | row["carried_edges"]) & FACE_EDGES
    ):
        return "face_end"
    return "" if row["contact_ratio"] >= 1 - SHORTFALL else "contact_ratio"


def tolerances(solver: Solver) -> list[tuple[Bound, Bound]]:
    """Lowest and highest value of each error that keep the path on both faces and the contact
    ratio at 1 or more. Jamming does not count, because thinning the teeth cures it."""
    nominal = solver.summarise(Mounting(), with_backlash=False)[0]
    if limit := fault(nominal):
        return [(Bound(math.nan, limit),) * 2] * 4
    ranges = _search_ranges(solver.pair, nominal["contact_type"] == LINE_CONTACT)
    return [
        (_bound(solver, axis, low), _bound(solver, axis, high))
        for axis, (low, high) in enumerate(ranges)
    ]


def _search_ranges(pair: Pair, on_line: bool) -> list[tuple[Bound, Bound]]:
    pinion, gear = pair.pinion.gear, pair.gear.gear
    outward, distance = gear.outward, pair.center_distance
    bottom_clearance = min(
        outward * (distance - gear.root_radius) - pinion.tip_radius,
        outward * (distance - gear.tip_radius) - pinion.root_radius,
    )
    deeper = Bound(-outward * max(bottom_clearance, 0.0), "root_clearance")
    apart = Bound(gear.tip_radius + outward * pinion.tip_radius - distance, "search_range")
    # A line of contact spans the narrower face, and stays whole only while that face is covered.
    shift = abs(pinion.face_width - gear.face_width) / 2
    shift = shift if on_line else 2 * (pinion.face_width + gear.face_width)

    def either_way(size: float, limit: str) -> tuple[Bound, Bound]:
        return Bound(-size, limit), Bound(size, limit)

    angles = either_way(LARGEST_MISALIGNMENT, "search_range")
    shifts = either_way(shift, "face_end" if on_line else "search_range")
    return [angles, angles, (deeper, apart) if outward > 0 else (apart, deeper), shifts]


def _bound(solver: Solver, axis: int, furthest: Bound) -> Bound:
    def trial(good: float, aim: float) -> tuple[float, str]:
        """A fraction and its fault: `aim`, or one a little nearer `good` if that solve fails."""
        for share in (1.0, 0.9, 0.8):
            fraction = aim - (1 - share) * (aim - good)
            mounting = np.eye(4)[axis] * fraction * furthest.value
            found = fault(solver.summarise(mounting, with_backlash=False)[0])
            if found != "not_converged":
                break
        return fraction, found

    good = 0.0
    for aim in TRIED if furthest.value else ():
        bad, limit = trial(good, aim)
        if limit:
            break
        good = bad
    else:
        return furthest._replace(value=float(good * furthest.value))
    for _ in range(BISECTIONS if good else 0):
        middle, found = trial(good, (good + bad) / 2)
        good, bad, limit = (good, middle, found) if found else (middle, bad, limit)
    return Bound(math.nan if limit == "not_converged" else float(good * furthest.value), limit)


def freeing_distance(solver: Solver, mounting: Mounting, backlash: float) -> float:
    """The change of centre distance that brings a negative backlash to zero; NaN if none does."""
    pair = solver.pair
    wedge = sum(map(math.sin, pair.pinion.gear.pressure_angle))
    old, old_backlash, new = 0.0, backlash, -pair.gear.gear.outward * backlash / wedge
    for _ in range(12):
        moved = mounting._replace(center_distance_error=mounting.center_distance_error + new)
        backlash = float(solver.summarise(moved)[0]["backlash"])
        if abs(backlash) < 1e-6 * pair.pinion.gear.module:
            return new
        if not abs(backlash - old_backlash) > 0:
            break
        old, old_backlash, new = (
            new,
            backlash,
            new - backlash * (new - old) / (backlash - old_backlash),
        )
    return math.nan
