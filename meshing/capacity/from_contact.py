"""Safety factors from a loaded contact. This is our method, and not the standard's.

The contact is solved at the torque times K_A K_gamma K_V, because pressure is no fixed power of
load once contact spreads, and with the errors of `as_made.py`. Its peaks then meet the standard's
strengths. Where the standard only just fails to apply, its stresses are a floor for them.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.modes import Mode, Service
from meshing.capacity.nearest import cylindrical, symmetric
from meshing.capacity.root_stress import notch_of
from meshing.capacity.standard import rate, rate_nearest
from meshing.capacity.strength import Notch
from meshing.loaded.cycle import EVEN_PRESSURE, Cycle
from meshing.nominal import GEAR, PINION
from meshing.rating.iso_b import rim_factor
from meshing.rating.method import OutOfRange

MOST_SOLVES = 6  # of a spectrum. The stresses of further steps are interpolated
LIGHTEST = 0.05  # of the heaviest torque. Lighter steps then count with this one's stresses
# Shares of the load on edges, between which the edges' own peak takes over. Aligned teeth with no
# relief have 0.2 to 0.3.
EDGES_CARRY = (0.6, 0.95)


class MemberInContact(NamedTuple):
    """`pitting` goes by `pitting_pressure`, and is `on_edge` if an edge raises that.
    `edge_pitting` goes by the highest pressure of all, if that lies on an edge. `bending` is the
    reason, where the rim is too thin for Y_B. `floored` says that the standard raised a stress."""

    pitting: Mode
    on_edge: bool
    edge_pitting: Mode | None
    bending: Mode | OutOfRange
    floored: bool


def pitting_pressure(cycle: Cycle) -> float:
    """The pressure that is set against the flank's strength, in MPa. It has no jumps.

    It is the peak on the flank, right up to its face ends. The peak on a tip's edge is left out, as
    the standard leaves it out: all unrelieved gears have one. It comes in only as edges come
    to carry nearly all the load.
    """
    strips, peak, clear = (
        cycle.strips,
        cycle.summary.max_pressure,
        cycle.summary.max_pressure_off_edge,
    )
    edges = float(np.interp(cycle.edge_load_share, EDGES_CARRY, (0, 1)))
    if edges == 1:
        return peak
    excess = strips["pressure"][~strips["on_profile_edge"]].max() / clear - 1
    # The ends of an evenly loaded line differ from the rest only by how the grid falls.
    excess *= np.interp(excess, (EVEN_PRESSURE, 2 * EVEN_PRESSURE), (0, 1))
    return float((clear * (1 + excess)) ** (1 - edges) * peak**edges)


def torque_levels(service: Service) -> tuple[Array, Array]:
    """Each step's torque with its load factors, and the torques that are solved, least first."""
    factors = [run.factors.overall for run in service.runs]
    torques = np.multiply(factors, [step.torque for step in service.steps])
    levels = np.unique(torques)
    if len(levels) > MOST_SOLVES:
        levels = np.geomspace(max(levels[0], LIGHTEST * levels[-1]), levels[-1], MOST_SOLVES)
    return torques, levels


def rate_contact(
    service: Service, cycles_at: Callable[[float], list[Cycle] | None]
) -> tuple[MemberInContact, MemberInContact] | None:
    """`cycles_at` solves one mounting at a torque in N mm, and the worst of its cycles counts.
    None if the teeth lose contact."""
    (torques, levels), solved, pressures, on_edge = torque_levels(service), [], [], False
    for torque in levels.tolist():
        if not (cycles := cycles_at(torque)):
            return None
        worst = max(cycles, key=pitting_pressure)
        solved.append([cycle.summary for cycle in cycles])
        pressures.append(pitting_pressure(worst))
        on_edge |= pressures[-1] != worst.summary.max_pressure_off_edge

    def at_steps(values: list[float]) -> list[float]:
        return list(np.exp(np.interp(np.log(torques), np.log(levels), np.log(values))).tolist())

    peak_on_edge = any(each.peak_on_edge for level in solved for each in level)
    peaks = at_steps([max(each.max_pressure for each in level) for level in solved])
    flank_floors, root_floors = _floors(service)

    def rated(member: int) -> MemberInContact:
        flanks = at_steps(pressures)
        raised = flank_floors[member].under(flanks)
        pitting, floored = service.pitting(member, raised), raised != flanks
        highest = list(map(max, peaks, raised))
        edge = service.pitting(member, highest) if peak_on_edge else None
        at_edge = on_edge and raised[0] == flanks[0]
        try:  # the model's bore is rigid, so a thin rim's bending is not in its stress
            rim = rim_factor(service.drive.gears[member])
        except OutOfRange as reason:
            return MemberInContact(pitting, at_edge, edge, reason, floored)
        roots = at_steps([rim * max(each.root_stress[member] for each in at) for at in solved])
        raised = root_floors[member].under(roots)
        bending = service.bending(member, raised, notch_of(service.drive, member) or Notch())
        return MemberInContact(pitting, at_edge, edge, bending, floored or raised != roots)

    return rated(PINION), rated(GEAR)


class _Floor(NamedTuple):
    """One mode of the nearest pair that the standard covers, and its weight from 0 to 1."""

    mode: Mode | None = None
    weight: float = 0.0

    def under(self, stresses: list[float]) -> list[float]:
        floors = [step.stress for step in self.mode.exposures] if self.mode else stresses
        return [s * max(f / s, 1.0) ** self.weight for s, f in zip(stresses, floors, strict=True)]


def _floors(service: Service) -> tuple[list[_Floor], list[_Floor]]:
    """Of both flanks and both roots. There are none where the standard gives its own figures."""
    drive, flanks, roots = service.drive, [_Floor()] * 2, [_Floor()] * 2
    near, own = drive.nearness, None
    with suppress(OutOfRange):
        own = rate(service)
    if not own and near.flank and (rated := rate_nearest(service, cylindrical(drive.mesh))):
        flanks = [_Floor(each.pitting, near.flank) for each in rated.members]
    lacking = [not (own and own.members[member].bending) for member in (PINION, GEAR)]
    if near.root and any(lacking):
        rated = rate_nearest(service, symmetric(cylindrical(drive.mesh), drive.side))
        for member, each in enumerate(rated.members if rated else ()):
            roots[member] = _Floor(each.bending, near.root * lacking[member])
    return flanks, roots
