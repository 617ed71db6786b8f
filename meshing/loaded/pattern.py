"""The highest pressure that each point of a flank meets during the cycle."""

from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.kernels.faces import working_span
from meshing.loaded.contact import LoadedContact
from meshing.loaded.cycle import Cycle

SECTIONS, RADII = 96, 64
STEPS = 12  # between two solved positions


class PressureMap(NamedTuple):
    """`pressure` (radii, sections) is zero where the flank stays unloaded and NaN off the flank."""

    z: Array
    radius: Array
    pressure: Array


def pressure_map(cycle: Cycle, member: int) -> PressureMap:
    """Sweep the contact over the pinion's (0) or the gear's (1) flank, between the positions."""
    elastic = cycle.contacts[0].mounted.elastic
    tooth = elastic.teeth[member]
    z = np.linspace(-0.5, 0.5, 2 * SECTIONS + 1)[1::2] * tooth.gear.face_width
    sections = tooth.sections(z)
    ends = working_span(tooth, elastic.side, sections)
    low, high = np.sort([tooth.flanks[elastic.side].points(u, z).radius for u in ends], axis=0)
    radius = np.linspace(low.min(), high.max(), 2 * RADII + 1)[1::2]
    pixel = radius[1] - radius[0]

    history = np.array(
        [_traces(contact, pair, member, z) for pair in cycle.pairs for contact in cycle.contacts]
    )
    # Where the contact has no neighbour in time, it is drawn as it was solved.
    steps = np.diff(history, axis=0).transpose(1, 0, 2)
    moves, solved = np.isfinite(steps[0]), np.isfinite(history[:, 0])
    blend = np.linspace(0, 1, STEPS + 1)[1:-1, None, None]
    between = history[:-1].transpose(1, 0, 2)[:, moves] + blend * steps[:, moves]
    centre, half, peak = np.hstack([history.transpose(1, 0, 2)[:, solved], *between])
    column = np.concatenate([np.nonzero(solved)[1], np.tile(np.nonzero(moves)[1], STEPS - 1)])
    pressure = np.zeros(RADII * SECTIONS)
    first = np.ceil((centre - half - radius[0]) / pixel - 0.5).astype(int)
    for offset in range(int(2 * half.max(initial=0) / pixel) + 2):
        row = np.clip(first + offset, 0, RADII - 1)
        away = np.maximum(np.abs(radius[row] - centre) - pixel / 2, 0) / half
        np.maximum.at(pressure, row * SECTIONS + column, peak * np.sqrt(np.maximum(1 - away**2, 0)))
    on_flank = (radius[:, None] + pixel / 2 > low) & (radius[:, None] - pixel / 2 < high)
    return PressureMap(z, radius, np.where(on_flank, pressure.reshape(RADII, -1), np.nan))


def _traces(contact: LoadedContact, pair: int, member: int, z: Array) -> Array:
    """Radius of the peak, radial half-width and peak pressure (3, sections) on one tooth pair."""
    strips, traces = contact.strips, np.full((3, len(z)), np.nan)
    if pair not in contact.pair_forces:
        return traces
    own = strips["pair"] == pair
    step, sections = strips["step"][own], strips["z"][own]
    half = strips["half"][own] * np.abs(strips["radius_rate"][own, member])
    values = np.stack([strips["radius"][own, member], half, strips["pressure"][own]])
    holes = np.diff(sections[:, 0]) > 0.51 * (step[1:] + step[:-1])
    for run in np.split(np.arange(len(step)), np.flatnonzero(holes) + 1):
        rows = run[np.argsort(sections[run, member])]
        along, reach = sections[rows, member], np.maximum(step[rows], z[1] - z[0]) / 2
        inside = (z >= along[0] - reach[0]) & (z <= along[-1] + reach[-1])
        traces[:, inside] = [np.interp(z[inside], along, row) for row in values[:, rows]]
    return traces
