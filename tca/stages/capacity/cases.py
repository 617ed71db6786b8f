"""Safety factors from a case's loaded contact. This is our method, and not the standard's.

The contact is solved at the torque times K_A K_gamma K_V, because pressure is no fixed power of
load once contact spreads. Its peaks then meet the standard's strengths.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hobbing.errors import Notice
from meshing.capacity.load_factors import running
from meshing.capacity.strength import Notch
from meshing.loaded.cycle import run_cycle
from meshing.pair import Mounting
from meshing.rating.iso_b import rim_factor
from meshing.rating.method import OutOfRange
from reports.records.capacity import CaseCapacity, LoadedMember
from tca.design.design import Design
from tca.stages.capacity.inputs import Inputs
from tca.stages.capacity.modes import Service
from tca.stages.loaded.stage import elastic_pair

MOST_SOLVES = 6  # of a spectrum. The stresses of further steps are interpolated
LIGHTEST = 0.05  # of the heaviest torque. Lighter steps then count with this one's stresses
NOTE = (
    "This is our method, not the standard's. The loaded contact replaces Z_H, Z_E, Z_ε, Z_β, Z_B, "
    "Z_D, K_Hβ and K_Hα, and Y_F, Y_S, Y_β, Y_DT, K_Fβ and K_Fα. K_A, K_γ and K_V raise its "
    "torque. Y_B and the strengths are the standard's. The teeth have the study's modifications "
    "and mounting, but no pitch error, nor any other that their accuracy class permits."
)


def from_contact(design: Design, inputs: Inputs, mounting: Mounting) -> CaseCapacity | None:
    """None if the teeth lose contact."""
    assert design.study.capacity is not None
    service = Service(inputs.drive, design.spectrum, design.study.capacity.life)
    factors = [running(inputs.drive, step).factors.overall for step in service.steps]
    torques = np.multiply(factors, [step.torque for step in service.steps])
    levels = np.unique(torques)
    if len(levels) > MOST_SOLVES:
        levels = np.geomspace(max(levels[0], LIGHTEST * levels[-1]), levels[-1], MOST_SOLVES)
    elastic, solved = elastic_pair(design), []
    for torque in levels.tolist():
        if not (cycle := run_cycle(elastic, mounting, torque, design.study.loaded.positions)):
            return None
        solved.append(cycle.summary)

    def at_steps(values: list[float]) -> list[float]:
        return list(np.exp(np.interp(np.log(torques), np.log(levels), np.log(values))).tolist())

    on_edges_alone = math.isnan(solved[-1].max_pressure_off_edge)
    peaks = at_steps([each.max_pressure for each in solved])
    away = at_steps([np.fmin(each.max_pressure_off_edge, each.max_pressure) for each in solved])

    def member(index: int) -> LoadedMember:
        found: dict[str, Any] = {}
        if not on_edges_alone:
            found |= service.pitting(index, away).results("pitting", "contact")
        if on_edges_alone or any(each.peak_on_edge for each in solved):
            found["edge_pitting_safety"] = service.pitting(index, peaks).safety
        try:  # the model's bore is rigid, so a thin rim's bending is not in its stress
            rim = rim_factor(design.gears[index])
        except OutOfRange as error:
            return LoadedMember(**found, bending_reason=f"The rim is too thin for Y_B. {error}")
        roots = at_steps([rim * each.root_stress[index] for each in solved])
        root = service.bending(index, roots, inputs.notches[index] or Notch())
        return LoadedMember(**found, **root.results("bending", "root"))

    return CaseCapacity(note=NOTE, load_factor=factors[0], pinion=member(0), gear=member(1))


def edge_notices(name: str, capacity: CaseCapacity) -> Iterator[Notice]:
    members = [each for each in capacity.members.values() if each and each.edge_pitting_safety]
    if not members:
        return
    edge = min(each.edge_pitting_safety or 0 for each in members)
    away = min(each.pitting_safety or math.inf for each in members)
    beside = "All of the load is on edges." if away == math.inf else f"Off edges it is {away:.2f}."
    yield Notice(
        "safety_on_edge",
        f'Case "{name}": the peak pressure lies on an edge, where the pitting safety is {edge:.2f} '
        f"and depends on how the edge is rounded. {beside} More tip relief unloads a tip, and "
        "more lead crowning a face end.",
    )
