"""Safety factors from a loaded contact. This is our method, and not the standard's.

The contact is solved at the torque times K_A K_gamma K_V, because pressure is no fixed power of
load once contact spreads. Its peaks then meet the standard's strengths.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from meshing.capacity.modes import Mode, Service
from meshing.capacity.root_stress import notch_of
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
    reason, where the rim is too thin for Y_B."""

    pitting: Mode
    on_edge: bool
    edge_pitting: Mode | None
    bending: Mode | OutOfRange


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


def rate_contact(
    service: Service, cycle_at: Callable[[float], Cycle | None]
) -> tuple[MemberInContact, MemberInContact] | None:
    """`cycle_at` solves one mounting at a torque in N mm. None if the teeth lose contact."""
    factors = [run.factors.overall for run in service.runs]
    torques = np.multiply(factors, [step.torque for step in service.steps])
    levels, solved, pressures = np.unique(torques), [], []
    if len(levels) > MOST_SOLVES:
        levels = np.geomspace(max(levels[0], LIGHTEST * levels[-1]), levels[-1], MOST_SOLVES)
    for torque in levels.tolist():
        if not (cycle := cycle_at(torque)):
            return None
        solved.append(cycle.summary)
        pressures.append(pitting_pressure(cycle))

    def at_steps(values: list[float]) -> list[float]:
        return list(np.exp(np.interp(np.log(torques), np.log(levels), np.log(values))).tolist())

    on_edge = any(
        p != each.max_pressure_off_edge for p, each in zip(pressures, solved, strict=True)
    )
    peak_on_edge = any(each.peak_on_edge for each in solved)
    peaks = at_steps([each.max_pressure for each in solved])

    def rated(member: int) -> MemberInContact:
        pitting = service.pitting(member, at_steps(pressures))
        edge = service.pitting(member, peaks) if peak_on_edge else None
        try:  # the model's bore is rigid, so a thin rim's bending is not in its stress
            rim = rim_factor(service.drive.gears[member])
        except OutOfRange as reason:
            return MemberInContact(pitting, on_edge, edge, reason)
        roots = at_steps([rim * each.root_stress[member] for each in solved])
        notch = notch_of(service.drive, member) or Notch()
        return MemberInContact(pitting, on_edge, edge, service.bending(member, roots, notch))

    return rated(PINION), rated(GEAR)
