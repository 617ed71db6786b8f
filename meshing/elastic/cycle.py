"""Loaded contact over one mesh cycle."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from hobbing.errors import GeometryError
from hobbing.points import Array
from hobbing.sides import Side
from meshing.elastic.contact import Contact, solve
from meshing.elastic.model import ElasticPair, Mounted
from meshing.material import Material
from meshing.pair import Mounting, Pair

IDEAL = Mounting()
POSITIONS = 21
# Stress peaks and the error has its corners where a tooth pair comes in or goes out, so each
# such step is halved this often.
HANDOVER_HALVINGS = 4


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
    """Contacts in the order of their angles, over one pitch of the pinion from zero."""

    contacts: tuple[Contact, ...]

    def curve(self, value_of: Callable[[Contact], object]) -> Array:
        return np.array([value_of(contact) for contact in self.contacts], dtype=float)

    @property
    def pitch(self) -> float:
        return self.contacts[0].mounted.elastic.pair.pinion.gear.pitch_angle

    def mean(self, value_of: Callable[[Contact], object]) -> float:
        steps = np.diff(self.curve(lambda contact: contact.angle), append=self.pitch)
        return float(self.curve(value_of) @ (steps + np.roll(steps, 1)) / (2 * self.pitch))

    @cached_property
    def pairs(self) -> range:
        """The tooth pairs that carry load at some position."""
        loaded = [pair for contact in self.contacts for pair in contact.pair_forces]
        return range(min(loaded), max(loaded) + 1)

    @property
    def most_stressed(self) -> Contact:
        """The position with the largest root stress in either member."""
        return max(self.contacts, key=lambda contact: contact.root_stresses[:, 0].max())

    @cached_property
    def summary(self) -> Summary:
        peak = max(float(contact.pressure.max()) for contact in self.contacts)
        off_edge = float(np.fmax.reduce(self.curve(lambda contact: contact.peak_off_edge)))
        below = self.curve(lambda contact: contact.subsurface)
        deepest = below[np.nan_to_num(below[:, 0]).argmax()]
        roots = self.curve(lambda contact: contact.root_stresses).max(axis=0)
        return Summary(
            max_pressure=peak,
            peak_on_edge=peak != off_edge,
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
    elastic: ElasticPair, mounting: Mounting, torque: float, positions: int = POSITIONS
) -> Cycle | None:
    """Solve even `positions` and more at each handover; None if the teeth ever lose each other."""
    mounted, pitch = Mounted(elastic, mounting), elastic.pair.pinion.gear.pitch_angle
    angles = [pitch * index / positions for index in range(positions)]
    _ = elastic.compliances
    # The contact's matrices are small: threads would only wait for each other.
    with threadpool_limits(1, "blas"):
        return _with_handovers(mounted, angles, torque)


def _with_handovers(mounted: Mounted, angles: list[float], torque: float) -> Cycle | None:
    pitch = mounted.elastic.pair.pinion.gear.pitch_angle
    contacts: list[Contact] = []
    for _ in range(HANDOVER_HALVINGS + 1):
        for angle in angles:
            if (contact := solve(mounted, angle, torque)) is None:
                return None
            contacts.append(contact)
        contacts.sort(key=lambda contact: contact.angle)
        stages = [(contact.angle, set(contact.pair_forces)) for contact in contacts]
        ahead = [*stages[1:], (pitch, {pair - 1 for pair in stages[0][1]})]
        angles = [(a[0] + b[0]) / 2 for a, b in zip(stages, ahead, strict=True) if a[1] != b[1]]
    return Cycle(tuple(contacts))


def peak_pressure(
    pair: Pair,
    torque: float,
    materials: tuple[Material, Material] = (Material(), Material()),
    side: Side = "drive",
    mounting: Mounting = IDEAL,
) -> float:
    """The highest pressure (MPa) away from edges over a cycle, at `torque` (N mm) on the pinion.

    Pressure on an edge depends on the grid, so it is given only if all the load is on edges.
    """
    cycle = run_cycle(ElasticPair(pair, materials, side), mounting, torque)
    if cycle is None:
        raise lost_contact()
    off_edge = cycle.summary.max_pressure_off_edge
    return cycle.summary.max_pressure if math.isnan(off_edge) else off_edge


def lost_contact() -> GeometryError:
    return GeometryError(
        "the teeth lose contact during the mesh cycle, so they can carry no load. "
        "Lessen the assembly errors or the centre distance."
    )
