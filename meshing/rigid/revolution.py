"""The mesh over all combinations of teeth, when pitch errors and runout set them apart.

A turn of one tooth about its axis only lifts its pair's error curve, so one solved curve serves
every combination. Errors are in radians of the gear, in the direction that the flanks push it.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from hobbing.sides import Side, other
from meshing.kernels.records import NODES_PER_PITCH, Record
from meshing.pair import Pair
from meshing.rigid.curves import STEPS_PER_PITCH, error_curves

BLOCK = 4096  # mesh cycles that are held in memory with all their pairs


@dataclass(frozen=True, eq=False)
class WholeMesh:
    """`error` (cycles, steps) is where the gear stands, from a pinion angle of zero upward, until
    the same teeth meet again. `added` is by how much that widens the peak to peak value."""

    error: Array
    added: float


def mesh_cycles(pair: Pair) -> int:
    """After so many pitches the errors repeat."""
    return math.lcm(*(g.teeth for g, place in zip(pair.gears, pair.places, strict=True) if place))


def revolution(pair: Pair, side: Side, mesh: Record, distance_error: float) -> WholeMesh:
    """From a solved mesh of the working flanks, in which the teeth never part."""
    curves = _PairCurves(pair, side, mesh, STEPS_PER_PITCH, distance_error)
    cycles = np.arange(mesh_cycles(pair))
    error, lowest = np.empty((len(cycles), STEPS_PER_PITCH)), math.inf
    for start in range(0, len(cycles), BLOCK):
        lifted = curves.lifted(cycles[start : start + BLOCK])
        error[start : start + BLOCK] = lifted.max(axis=0)[:, :-1]
        lowest = min(lowest, _lowest(lifted))
    perfect = curves.error.max() - _lowest(curves.error[:, None])
    return WholeMesh(error, float(error.max() - lowest - perfect))


def backlash_taken(pair: Pair, side: Side, meshes: Record, distance_error: float) -> float:
    """By how much the tightest combination is tighter than perfect teeth, as a turn of the gear."""
    working, idle = (
        _PairCurves(pair, flank, meshes[index : index + 1], NODES_PER_PITCH, distance_error)
        for index, flank in enumerate((side, other(side)))
    )
    cycles = np.arange(mesh_cycles(pair))
    tightest = max(
        (working.lifted(block).max(axis=0) + idle.lifted(block).max(axis=0)).max()
        for block in np.split(cycles, cycles[BLOCK::BLOCK])
    )
    return float(tightest - (working.error.max(axis=0) + idle.error.max(axis=0)).max())


class _PairCurves:
    """`error` (pairs, steps + 1) is that of each pair in reach over the first pitch of the pinion's
    angle, with both ends. `teeth` (pairs,) are the pinion's in those pairs."""

    def __init__(
        self, pair: Pair, side: Side, mesh: Record, steps: int, distance_error: float
    ) -> None:
        pinion = pair.pinion.gear
        self.pair, self.side, self.distance = pair, side, pair.center_distance + distance_error
        curves = error_curves(mesh, steps).turned(-pinion.sign(side))
        nodes = np.rint(curves.angle / pinion.pitch_angle * steps).astype(int)
        pitches = np.arange((nodes[0] - 1) // steps, nodes[-1] // steps + 1)
        whole = np.full(len(pitches) * steps + 1, -np.inf)
        whole[nodes - pitches[0] * steps] = curves.error
        error = whole[steps * np.arange(len(pitches))[:, None] + np.arange(steps + 1)]
        touching = np.isfinite(error).any(axis=1)
        self.error, self.teeth = error[touching], -pitches[touching]

    def lifted(self, cycles: NDArray[np.intp]) -> Array:
        """The pairs' errors (pairs, cycles, steps + 1) in these pitches of the pinion's angle."""
        pitches = cycles[:, None] + np.linspace(0, 1, self.error.shape[1])
        lift = pitch_lift(self.pair, self.side, self.teeth[:, None] + cycles)[..., None]
        return (
            self.error[:, None] + lift + runout_lift(self.pair, self.side, self.distance, pitches)
        )


def pitch_lift(pair: Pair, side: Side, teeth: NDArray[np.intp]) -> Array:
    """By how much pitch errors set the tooth pairs ahead that hold the pinion's `teeth`. Those
    count on past a whole turn, and so tell the mate's tooth too."""
    (pinion, gear), (own, mate) = pair.gears, pair.places
    # A pinion tooth stands in a gear space, whose two walls belong to successive teeth.
    facing = -gear.outward * (teeth + (side == "coast"))
    lift = pair.ratio * own.pitch_advance(pinion, side)[teeth % pinion.teeth]
    return np.asarray(lift + mate.pitch_advance(gear, side)[facing % gear.teeth])


def runout_lift(pair: Pair, side: Side, distance: float, pitches: Array) -> Array:
    """By how much runout sets all pairs ahead alike, at pinion angles of so many `pitches`."""
    members = (pair.ratio, pitches), (1.0, -pair.gears[1].outward * (pitches + 0.5))
    lift = np.zeros_like(pitches)
    for gear, place, (weight, toward) in zip(pair.gears, pair.places, members, strict=True):
        if place.runout:
            angle = _pressure_angle(pair, distance, gear.transverse_pressure_angle(side))
            lift += weight * place.runout_advance(gear, side, angle, toward * gear.pitch_angle)
    return lift


def _pressure_angle(pair: Pair, distance: float, nominal: float) -> float:
    """The working one. Gears on crossed axes keep theirs at any centre distance."""
    pinion, gear = pair.gears
    if pinion.helix_angle + gear.outward * gear.helix_angle != 0:
        return nominal
    reference = gear.pitch_radius + gear.outward * pinion.pitch_radius
    return math.acos(min(reference * math.cos(nominal) / distance, 1))


def _lowest(errors: Array) -> float:
    """Of the envelope of curves (pairs, cycles, steps), whose handovers lie between the steps."""
    carrier = errors.argmax(axis=0)
    cycle, step = np.nonzero(np.diff(carrier, axis=1))
    old, new = (
        np.array([errors[carrier[cycle, step + end], cycle, step + at] for at in (0, 1)])
        for end in (0, 1)
    )
    with np.errstate(invalid="ignore"):  # a curve may end, or both be one
        share = (old[0] - new[0]) / (old[0] - new[0] + new[1] - old[1])
        crossings = old[0] + share * (old[1] - old[0])
    return float(crossings[np.isfinite(crossings)].min(initial=errors.max(axis=0).min()))
