"""Safety factors from a loaded contact. This is our method, and not the standard's.

The contact is solved at the torque times K_A K_gamma K_V, because pressure is no fixed power of
load once contact spreads. Its peaks then meet the standard's strengths.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from meshing.capacity.modes import Mode, Service
from meshing.capacity.root_stress import notch_of
from meshing.capacity.strength import Notch
from meshing.loaded.cycle import Cycle
from meshing.nominal import GEAR, PINION
from meshing.rating.iso_b import rim_factor
from meshing.rating.method import OutOfRange

MOST_SOLVES = 6  # of a spectrum. The stresses of further steps are interpolated
LIGHTEST = 0.05  # of the heaviest torque. Lighter steps then count with this one's stresses


class MemberInContact(NamedTuple):
    """`edge_pitting` goes by the highest pressure of all, if that lies on an edge. `bending` is the
    reason, where the rim is too thin for Y_B."""

    pitting: Mode | None
    edge_pitting: Mode | None
    bending: Mode | OutOfRange


def rate_contact(
    service: Service, cycle_at: Callable[[float], Cycle | None]
) -> tuple[MemberInContact, MemberInContact] | None:
    """`cycle_at` solves one mounting at a torque in N mm. None if the teeth lose contact."""
    factors = [run.factors.overall for run in service.runs]
    torques = np.multiply(factors, [step.torque for step in service.steps])
    levels, solved = np.unique(torques), []
    if len(levels) > MOST_SOLVES:
        levels = np.geomspace(max(levels[0], LIGHTEST * levels[-1]), levels[-1], MOST_SOLVES)
    for torque in levels.tolist():
        if not (cycle := cycle_at(torque)):
            return None
        solved.append(cycle.summary)

    def at_steps(values: list[float]) -> list[float]:
        return list(np.exp(np.interp(np.log(torques), np.log(levels), np.log(values))).tolist())

    on_edges_alone = math.isnan(solved[-1].max_pressure_off_edge)
    on_edge = on_edges_alone or any(each.peak_on_edge for each in solved)
    peaks = at_steps([each.max_pressure for each in solved])
    away = at_steps([np.fmin(each.max_pressure_off_edge, each.max_pressure) for each in solved])

    def rated(member: int) -> MemberInContact:
        pitting = None if on_edges_alone else service.pitting(member, away)
        edge = service.pitting(member, peaks) if on_edge else None
        try:  # the model's bore is rigid, so a thin rim's bending is not in its stress
            rim = rim_factor(service.drive.gears[member])
        except OutOfRange as reason:
            return MemberInContact(pitting, edge, reason)
        roots = at_steps([rim * each.root_stress[member] for each in solved])
        notch = notch_of(service.drive, member) or Notch()
        return MemberInContact(pitting, edge, service.bending(member, roots, notch))

    return rated(PINION), rated(GEAR)
