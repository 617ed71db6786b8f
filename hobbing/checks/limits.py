"""Where along the face a tooth is undercut or pointed (Chao 2010, chapter 3).

The search reads the exact envelope, so it also answers for sections beyond the face, and for gears
that leave no whole tooth. `as_made` corrects it where the tooth is more than its envelope.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.envelope import Envelope
from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES

FACE_SECTIONS = 17  # on each side of mid-face
BEYOND_SECTIONS = 48  # each time that the search goes four times as far
SAME_ONSET = 0.005  # of the face width
FINE_SECTIONS = 33  # between the two that hold an onset

# Negative at the sections that have some fault, and NaN where the tool generates nothing.
Margin = Callable[[Array], Array]


@dataclass(frozen=True)
class Onset:
    """The sections below and above mid-face at which a fault begins: both zero if mid-face has it,
    and infinite on a side where it does not begin before the tool stops generating a flank."""

    below: float
    above: float

    @property
    def width(self) -> float:
        """The widest centred face that is free of the fault."""
        return 2 * min(-self.below, self.above)


@dataclass(frozen=True)
class Limits:
    """`thin_tip` is where the top land falls to the chosen minimum. `generated_width` is a face
    over which the flanks were seen to exist."""

    undercut: Onset
    pointing: Onset
    thin_tip: Onset
    generated_width: float
    min_top_land: float

    @property
    def widest_face(self) -> float:
        return min(self.undercut.width, self.pointing.width, self.generated_width)


def undercut_margin(envelope: Envelope, z: Array) -> Array:
    """How fast the lesser flank climbs where the tool's edge ends: negative past its cusp."""
    if not envelope.gear.can_be_undercut:
        return np.ones_like(z)
    drive, coast = (envelope.climb(side, envelope.cutter.edge_end(side, z), z) for side in SIDES)
    return np.where((drive < 0) | (coast < 0), np.fmin(drive, coast), np.minimum(drive, coast))


def find_limits(envelope: Envelope, min_top_land: float) -> Limits:
    gear = envelope.gear
    undercut, seen = _onset(gear, lambda z: undercut_margin(envelope, z))
    if seen == 0 and not gear.feed.straight:
        # The hob's cut folds over on itself even at mid-face, and takes the flank away.
        undercut = Onset(0.0, 0.0)
    known: dict[bytes, Array] = {}

    def top_land(z: Array) -> Array:  # both searches take the same sections until one ends
        if z.tobytes() not in known:
            known[z.tobytes()] = envelope.top_land(z)
        return known[z.tobytes()]

    pointing, seen_too = _onset(gear, top_land)
    thin_tip, _ = _onset(gear, lambda z: top_land(z) - min_top_land)
    return Limits(undercut, pointing, thin_tip, min(seen, seen_too), min_top_land)


def as_made(limits: Limits, sections_at: Callable[[Array], Sections], face_width: float) -> Limits:
    """The limits of a swept tooth. Within the face they are read from its own sections."""
    half = face_width / 2

    def onset(faulty: Callable[[Sections], NDArray[np.bool_]], beyond: Onset) -> Onset:
        ends = []
        for sign, outside in ((-1, beyond.below), (1, beyond.above)):
            z = sign * np.linspace(0, half, 129)
            if not (found := faulty(sections_at(z))).any():
                ends.append(outside if abs(outside) >= half else sign * math.inf)
            elif found[0]:
                return Onset(0.0, 0.0)
            else:
                z = np.linspace(z[found.argmax() - 1], z[found.argmax()], 129)
                last = float(z[faulty(sections_at(z)).argmax() - 1])
                # A fault begins from nothing, so the envelope's own onset is the sharper one.
                ends.append(outside if abs(outside - last) < SAME_ONSET * face_width else last)
        return Onset(*ends)

    def undercut(sections: Sections) -> NDArray[np.bool_]:
        drive, coast = (sections.joints[s].undercut | ~sections.has_flank(s) for s in SIDES)
        return drive | coast

    return Limits(
        onset(undercut, limits.undercut),
        onset(lambda sections: sections.pointed, limits.pointing),
        onset(lambda sections: sections.top_land < limits.min_top_land, limits.thin_tip),
        max(min(limits.generated_width, limits.undercut.width), face_width),
        limits.min_top_land,
    )


def _onset(gear: Gear, margin: Margin) -> tuple[Onset, float]:
    """March out from mid-face. Also gives the width at which a NaN ended the search, if one did."""
    sign = np.array([[-1.0], [1.0]])
    distance = np.linspace(0, gear.face_width / 2, 1 if gear.feed.straight else FACE_SECTIONS)
    values = margin(sign * distance)
    if (middle := float(values[0, 0])) < 0:
        return Onset(0.0, 0.0), math.inf
    if math.isnan(middle) or gear.feed.straight:
        return Onset(-math.inf, math.inf), 0.0 if math.isnan(middle) else math.inf
    # No search need go further than where the blank has risen or fallen by the gear's radius.
    sagged = math.sqrt(2 * abs(gear.feed.path_radius(0.0)) * gear.pitch_radius)
    last = max(min(0.995 * gear.feed.reach, sagged), gear.face_width / 2)
    good, bad, searching = np.zeros(2), np.full(2, np.nan), np.ones(2, dtype=bool)
    while True:
        for row in np.flatnonzero(searching):
            count = int(np.cumprod(values[row] >= 0).sum())
            good[row], searching[row] = distance[max(count - 1, 0)], count == len(distance)
            if not searching[row] and values[row, count] < 0:
                bad[row] = distance[count]
        if distance[-1] >= last or not searching.any():
            break
        distance = np.geomspace(distance[-1], min(4 * distance[-1], last), BEYOND_SECTIONS)
        values = np.zeros((2, len(distance)))
        values[searching] = margin((sign * distance)[searching])
    found, z = np.isfinite(bad), sign[:, 0] * np.inf
    if found.any():
        fine = (sign * np.linspace(good, bad, FINE_SECTIONS).T)[found]
        z[found] = [_first_zero(*row) for row in zip(fine, margin(fine), strict=True)]
    return Onset(*map(float, z)), 2 * float(np.where(found, np.inf, good).min())


def _first_zero(z: Array, values: Array) -> float:
    """By interpolation before the first value that is not positive, which must come."""
    after = max(int(np.argmin(values > 0)), 1)
    share = np.nan_to_num(values[after - 1] / (values[after - 1] - values[after]))
    return float(z[after - 1] + share * (z[after] - z[after - 1]))
