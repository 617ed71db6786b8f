"""Fit the contact grid to the pressure that the last grid gave."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hobbing.points import Array
from meshing.elastic.cells import Strips
from meshing.elastic.zones import Band, runs

# A border cell with more than this of its neighbour's load means that the grid cuts the contact
# short. A Hertz contact that just fills the grid gives 0.6 across it and 0.35 along it.
SPILL_ACROSS, SPILL_ALONG = 0.75, 0.55
NEGLIGIBLE = 0.02  # of the largest strip's load: a lighter strip may spill
MINOR_BAND = 0.01  # of the whole load: a lighter band need not be well resolved
FILL_ALONG, FILL_ACROSS = 0.7, 0.6  # least share of its grid that a contact must fill
FAR_APART = 0.3  # of the approach: a band that stays further apart is given up


class Solved(NamedTuple):
    """Values on the strips: the first two (n, cells), separations as shares of the approach."""

    forces: Array
    separations: Array
    tilt: Array


class Verdict(NamedTuple):
    bands: list[Band]
    spills: bool  # the contact reaches past the grid, so the pressure is wrong
    loose: bool  # the contact fills too little of the grid, so the pressure is rough


def revise(
    bands: Sequence[Band], counts: Sequence[int], strips: Strips, solved: Solved, tighten: bool
) -> Verdict:
    """Judge a solution and give better bands. Without `tighten`, the grid only grows."""
    forces = solved.forces
    load = forces.sum(axis=1) / strips.length
    matters = load > NEGLIGIBLE * load.max()
    spilled = (forces[:, [0, -1]] > SPILL_ACROSS * forces[:, [1, -2]]) & ~strips.cut_off
    window = strips.edges[:, [0, -1]] - strips.valley["u"][:, None]
    window += spilled * matters[:, None] * np.diff(window) * [-0.3, 0.3]
    spilled = spilled.any(axis=1) & matters
    # A strip that carried more than expected widens by its new load alone.
    expected = load < 1.3 * strips.load
    widening = strips.widening * np.where(spilled & expected, 1.4, 1.0)
    filled = (forces > 0).mean(axis=1)

    revised: list[Band] = []
    spills, loose = bool(spilled.any()), False
    for index, (band, count) in enumerate(zip(bands, counts, strict=True)):
        rows = np.flatnonzero(strips.band == index)
        if not rows.size:
            continue
        band = replace(
            band, z=strips.z[rows], load=load[rows], tilt=solved.tilt[rows], widening=widening[rows]
        )
        if not tighten:
            band = replace(band, kept=window[rows].T)
        along = np.zeros(count)
        along[strips.place[rows]] = load[rows]
        if not along.any():
            nearest = solved.separations[rows].min(axis=1)
            if not tighten:
                revised.append(band)
            elif nearest.min() < FAR_APART:
                place = strips.place[rows[nearest.argmin()]]
                revised.append(_between(band, count, place - 1, place + 2))
            continue
        heaviest = rows[load[rows].argmax()]
        major = forces[rows].sum() > MINOR_BAND * forces.sum()
        if filled[heaviest] < FILL_ACROSS:
            loose |= major
            if tighten and load[heaviest] > 0.7 * strips.load[heaviest]:
                band = replace(band, widening=band.widening * (filled[heaviest] + 0.25))
        loose |= major and (along > 0).mean() < FILL_ALONG
        spilt = [
            along[end] > max(SPILL_ALONG * along[inner], NEGLIGIBLE * load.max()) and edge != limit
            for end, inner, edge, limit in zip(
                (0, -1), (1, -2), (band.start, band.end), band.face, strict=True
            )
        ]
        spills |= any(spilt)
        for first, last in runs(along > 0, 3) if tighten else [(0, count - 1)]:
            start = first - (count / 3 if first == 0 and spilt[0] else 0.7 * tighten)
            end = last + 1 + (count / 3 if last == count - 1 and spilt[1] else 0.7 * tighten)
            revised.append(_between(band, count, start, end))
    return Verdict(_merged(revised), spills, bool(loose))


def _between(band: Band, count: int, start: float, end: float) -> Band:
    """The band between two places that are counted in its present strips, within the face."""
    length = (band.end - band.start) / count
    low, high = band.start + start * length, band.end + (end - count) * length
    return replace(band, start=max(low, band.face[0]), end=min(high, band.face[1]))


def _merged(bands: Sequence[Band]) -> list[Band]:
    """Bands in order, with those that overlap on one tooth pair made one."""
    merged: list[Band] = []
    for band in sorted(bands, key=lambda band: (band.pair, band.start)):
        if not merged or merged[-1].pair != band.pair or merged[-1].end < band.start:
            merged.append(band)
            continue
        before = merged.pop()
        z, order = np.unique(np.concatenate([before.z, band.z]), return_index=True)
        load, tilt, widening = (
            np.concatenate([getattr(before, name), getattr(band, name)])[order]
            for name in ("load", "tilt", "widening")
        )
        end = max(before.end, band.end)
        merged.append(Band(band.pair, before.start, end, band.face, z, load, tilt, widening))
    return merged
