"""The highest pressure that each point of a flank meets during the cycle."""

from typing import NamedTuple

import numpy as np

from hobbing.points import Array
from meshing.elastic.contact import LoadedContact
from meshing.elastic.cycle import Cycle
from meshing.elastic.zones import runs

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
    low, high = np.sort([sections.pieces(elastic.side)["recut"][0], sections.tip_radius], axis=0)
    radius = np.linspace(low.min(), high.max(), 2 * RADII + 1)[1::2]
    pixel = radius[1] - radius[0]

    history = np.array(
        [_traces(contact, pair, member, z) for pair in cycle.pairs for contact in cycle.contacts]
    )
    # Where the contact has no neighbour in time, it is drawn as it was solved.
    blend = np.linspace(0, 1, STEPS + 1)[1:-1, None, None, None]
    between = history[:-1] + blend * np.diff(history, axis=0)
    pressure = np.zeros((RADII, SECTIONS))
    for traces in (history, *between):
        centre, half, peak = traces.swapaxes(0, 1)[:, :, None]
        away = np.maximum(np.abs(radius[:, None] - centre) - pixel / 2, 0) / half
        profile = peak * np.sqrt(np.maximum(1 - away**2, 0))
        pressure = np.fmax(pressure, np.fmax.reduce(profile, axis=0, initial=0))
    on_flank = (radius[:, None] + pixel / 2 > low) & (radius[:, None] - pixel / 2 < high)
    return PressureMap(z, radius, np.where(on_flank, pressure, np.nan))


def _traces(contact: LoadedContact, pair: int, member: int, z: Array) -> Array:
    """Radius of the peak, radial half-width and peak pressure (3, sections) on one tooth pair."""
    strips, points = contact.cells.strips, contact.cells.points[member]
    pressure, radius, along = (
        values.reshape(len(strips.z), -1) for values in (contact.pressure, points.radius, points.z)
    )
    each, top = np.arange(len(pressure)), pressure.argmax(axis=1)
    half = np.abs(radius[:, -1] - radius[:, 0]) / (radius.shape[1] - 1) * (pressure > 0).sum(1) / 2
    values = np.stack([radius[each, top], half, pressure[each, top]])
    traces = np.full((3, len(z)), np.nan)
    for band in np.unique(strips.band[strips.pair == pair]):
        for first, last in runs((strips.band == band) & (values[2] > 0), 1):
            rows = first + np.argsort(along[each, top][first : last + 1])
            sections = along[rows, top[rows]]
            reach = max(strips.length[first], z[1] - z[0]) / 2
            inside = (z >= sections[0] - reach) & (z <= sections[-1] + reach)
            traces[:, inside] = [np.interp(z[inside], sections, row) for row in values[:, rows]]
    return traces
