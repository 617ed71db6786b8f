"""Loaded contact over one mesh cycle."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import GeometryError
from hobbing.numerics.points import Array
from meshing.loaded.contact import LoadedContact, all_strips, find_root_stresses
from meshing.loaded.model import PERFECT, ElasticPair, Mounted, ToothErrors
from meshing.loaded.position import solve
from meshing.loaded.strips.valley import Rows
from meshing.pair import Mounting

POSITIONS = 21
# Curves have corners between the even positions, most of all where a tooth pair comes in or goes
# out. A step that holds one is halved, up to this often.
HALVINGS = 4
HIDDEN_PEAK = 0.015  # of a curve's range
HIDDEN_SPIKE = 0.05  # of the highest pressure
# On an evenly loaded line the face ends come out up to 2 % above or below the rest, as the grid
# falls. So an edge must exceed the rest by more than this share to count as the peak.
EVEN_PRESSURE = 0.025


class Summary(NamedTuple):
    """A cycle's extremes and means, in mm, radians, N and MPa. Root stresses are (pinion, gear)."""

    max_pressure: float
    peak_on_edge: bool
    max_pressure_off_edge: float
    subsurface_stress: float
    subsurface_depth: float
    transmission_error: float
    mean_wind_up: float
    mean_stiffness: float
    contact_ratio: float
    root_stress: Array
    root_von_mises: Array


@dataclass(frozen=True, eq=False)
class Cycle:
    """Contacts by their angles, from zero over one pitch; or over several, if the teeth differ."""

    contacts: tuple[LoadedContact, ...]

    def curve(self, value_of: Callable[[LoadedContact], object]) -> Array:
        return np.array([value_of(contact) for contact in self.contacts], dtype=float)

    @property
    def pitch(self) -> float:
        return self.contacts[0].mounted.elastic.pair.pinion.gear.pitch_angle

    @property
    def pitches(self) -> int:
        return self.contacts[0].mounted.errors.pitches

    @cached_property
    def steps(self) -> Array:
        """From each position to the next, and from the last round to the first."""
        return np.diff(self.curve(lambda contact: contact.angle), append=self.pitches * self.pitch)

    @property
    def weights(self) -> Array:
        """Each position's share of the time."""
        return (self.steps + np.roll(self.steps, 1)) / (2 * self.pitches * self.pitch)

    def mean(self, value_of: Callable[[LoadedContact], object]) -> float:
        return float(self.curve(value_of) @ self.weights)

    @cached_property
    def pairs(self) -> range:
        """The tooth pairs that carry load at some position."""
        loaded = [pair for contact in self.contacts for pair in contact.pair_forces]
        return range(min(loaded), max(loaded) + 1)

    @cached_property
    def strips(self) -> Rows:
        """The loaded strips of all positions."""
        return all_strips(self.contacts)

    @cached_property
    def root_stresses(self) -> Array:
        """Each position's, (positions, 2, 2)."""
        find_root_stresses(self.contacts)
        return self.curve(lambda contact: contact.root_stresses)

    @property
    def most_stressed(self) -> LoadedContact:
        """The position with the largest root stress in either member."""
        return self.contacts[self.root_stresses[:, :, 0].max(axis=1).argmax()]

    @property
    def edge_load_share(self) -> float:
        carried = self.strips["force"] * self.weights[self.strips["position"]]
        return float(carried[self.strips["on_edge"]].sum() / carried.sum())

    @property
    def edge_excesses(self) -> Array:
        """Each position's highest pressure at or near an edge, over the cycle's peak away from
        edges, less one. It changes smoothly as contact nears an edge.

        The peak away from edges counts as at least a tenth of the other.
        """
        near = self.curve(lambda at: (at.pressure * at.strips["nearness"]).max())
        clear = self.strips["pressure"][~self.strips["on_edge"]].max(initial=near.max() / 10)
        return np.asarray(near / clear - 1)

    @property
    def edge_excess(self) -> float:
        return float(self.edge_excesses.max())

    @cached_property
    def summary(self) -> Summary:
        peak = float(self.strips["pressure"].max())
        off_edge = float(np.fmax.reduce(self.curve(lambda contact: contact.peak_off_edge)))
        below = self.curve(lambda contact: contact.subsurface)
        deepest = below[np.nan_to_num(below[:, 0]).argmax()]
        roots = self.root_stresses.max(axis=0)
        return Summary(
            max_pressure=peak,
            peak_on_edge=self.edge_excess > EVEN_PRESSURE,
            max_pressure_off_edge=off_edge,
            subsurface_stress=float(deepest[0]),
            subsurface_depth=float(deepest[1]),
            transmission_error=float(np.ptp(self.curve(lambda contact: contact.error))),
            mean_wind_up=self.mean(lambda contact: contact.wind_up),
            mean_stiffness=self.mean(lambda contact: contact.stiffness),
            contact_ratio=self.mean(lambda contact: len(contact.pair_forces)),
            root_stress=roots[:, 0],
            root_von_mises=roots[:, 1],
        )


def run_cycle(
    elastic: ElasticPair,
    mounting: Mounting,
    torque: float,
    positions: int = POSITIONS,
    halvings: int = HALVINGS,
    errors: ToothErrors = PERFECT,
) -> Cycle | None:
    """Solve even `positions` and more at corners; None if the teeth ever lose each other."""
    mounted, pitch = Mounted(elastic, mounting, errors), elastic.pair.pinion.gear.pitch_angle
    # Several pitches begin with half as many positions in each. Corners are found as closely.
    even = math.ceil(positions * max(errors.pitches / 2, 1))
    angles = [errors.pitches * pitch * index / even for index in range(even)]
    if len(errors.advances) > errors.pitches:
        angles.append(errors.pitches * pitch * (1 - 1e-6))
    cycle, shortest = Cycle(()), 1.5 * pitch / positions / 2**halvings
    while angles:
        solved = [contact for angle in angles if (contact := solve(mounted, angle, torque))]
        if len(solved) < len(angles):
            return None
        cycle = Cycle(tuple(sorted([*cycle.contacts, *solved], key=lambda at: at.angle)))
        middles = cycle.curve(lambda at: at.angle) + cycle.steps / 2
        angles = middles[_to_halve(cycle, cycle.steps > shortest)].tolist()
    return cycle


def _to_halve(cycle: Cycle, long: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which of the `long` steps hold a corner. Root stress comes last, as it is the dearest."""
    error = cycle.curve(lambda at: at.error)
    swing = max(np.ptp(error), 0.1 * cycle.mean(lambda at: at.wind_up))
    pressure = np.nan_to_num(cycle.curve(lambda at: at.peak_off_edge), nan=1e-9)
    curves = np.stack([error / swing, -error / swing, pressure / pressure.max()])
    steps = long & (_handovers(cycle) | _hidden_peaks(cycle, curves) | _edge_spikes(cycle))
    if steps.any() or not long.any():
        return steps
    roots = cycle.root_stresses[:, :, 0]
    curves = (roots / roots.max(axis=0)).T
    return long & (_hidden_peaks(cycle, curves) | _beside_spikes(cycle, curves))


def _handovers(cycle: Cycle) -> NDArray[np.bool_]:
    """The steps within which a tooth pair comes in or goes out."""
    pairs = [set(contact.pair_forces) for contact in cycle.contacts]
    pairs.append({pair - cycle.pitches for pair in pairs[0]})
    return np.array([before != after for before, after in pairwise(pairs)])


def _edge_spikes(cycle: Cycle) -> NDArray[np.bool_]:
    """The steps in which one tooth pair's pressure could pass the highest so far.

    A tip that carries a few per cent of the load, for less than a step, can double the peak. The
    other pairs' pressure hides its rise, so each pair is followed on its own through the mesh.
    """
    strips, rounds = cycle.strips, math.ceil(len(cycle.pairs) / cycle.pitches) + 1
    shape = rounds * cycle.pitches, len(cycle.contacts)
    later, tooth = np.divmod(strips["pair"] - cycle.pairs.start, cycle.pitches)
    places = (tooth * rounds + later) * shape[1] + strips["position"]
    steps = np.tile(cycle.steps, shape[0])
    pressure, cut_short = np.zeros_like(steps), np.zeros(len(steps), bool)
    np.maximum.at(pressure, places, strips["pressure"])
    cut_short[places[strips["lean"] != 0]] = True

    # A spike is concave, so it stays under the line through either neighbouring step.
    ahead = np.roll(pressure, -1)
    slope = (ahead - pressure) / steps
    reach = np.maximum(pressure + np.roll(slope, 1) * steps, ahead - np.roll(slope, -1) * steps)
    steep = reach > (1 + HIDDEN_SPIKE) * pressure.max()
    # A pair's first and last positions give no slope. If they alone are on an edge, look closer.
    enters = cut_short & (np.roll(pressure, 1) == 0) & ~np.roll(cut_short, -1)
    leaves = cut_short & (ahead == 0) & ~np.roll(cut_short, 1)
    return np.asarray((steep | enters | np.roll(leaves, -1)).reshape(shape).any(axis=0))


def _beside_spikes(cycle: Cycle, curves: Array) -> NDArray[np.bool_]:
    """The steps beside a curve's highest point, if it comes in so steeply that it may go on."""
    top, steps = curves == curves.max(axis=1, keepdims=True), cycle.steps
    slope = (np.roll(curves, -1, axis=1) - curves) / steps
    after, before = top * np.roll(slope, 1, axis=1), np.roll(top, -1, 1) * -np.roll(slope, -1, 1)
    return np.asarray((np.maximum(after, before) * steps / 4 > HIDDEN_PEAK).any(axis=0))


def _hidden_peaks(cycle: Cycle, curves: Array) -> NDArray[np.bool_]:
    """The steps that could hide a corner above the highest so far of any of `curves` (n, steps)."""
    slope = (np.roll(curves, -1, axis=1) - curves) / cycle.steps
    before, after = np.roll(slope, 1, axis=1), np.roll(slope, -1, axis=1)
    # Where the lines through the two neighbouring steps cross.
    bowed = (before > slope) & (slope > after)
    share = np.divide(slope - after, before - after, out=np.zeros_like(slope), where=bowed)
    corner = curves + before * share * cycle.steps
    return np.asarray((corner > curves.max(axis=1, keepdims=True) + HIDDEN_PEAK).any(axis=0))


def lost_contact() -> GeometryError:
    return GeometryError(
        "the teeth lose contact during the mesh cycle, so they can carry no load. "
        "Lessen the assembly errors or the centre distance."
    )
