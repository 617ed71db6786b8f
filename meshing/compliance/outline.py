"""Where the nodes of a tooth's mesh lie on its real outline."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from hobbing.shape.profile import FORM, along_at, lengths, profile, samples_from
from hobbing.shape.sections import Sections
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tooth import Tooth

SAMPLES = 65
# In modules. A narrower top land would squeeze the top row of elements flat, so the mesh of a
# pointed tooth stops where it is this thick.
LEAST_LAND = 0.04
# Share of the root's nodes that follow the turning of the fillet rather than its length.
TURNING_SHARE = 0.6
# Of the whole depth. A recut tooth's form line climbs steeply, even to the tip, and elements that
# followed it would shear and collapse. Above this height the mesh's flank takes in the recut piece.
HIGHEST_FOOT = 0.35


class SurfaceNodes(NamedTuple):
    """Polar coordinates (2, sections, nodes), each half from the middle of the space to the tip.

    The half at the smaller polar angle comes first.
    """

    radius: Array
    angle: Array


def outline(tooth: Tooth, z: Array, root_elements: int, flank_stations: Array) -> SurfaceNodes:
    """Nodes on the exact surface. `flank_stations` rise from 0 to 1 with the flank's length."""
    gear, sections = tooth.gear, tooth.sections(z)
    feet = per_side(lambda side: flank_foot(tooth, sections, side))
    sides = sorted(SIDES, key=gear.sign)
    low, high = (sections.fillet(side, [0.0]).angle[:, 0] for side in sides)
    space = (low + high - gear.pitch_angle) / 2
    top = _top_height(sections, feet)
    halves = [
        np.concatenate(
            [
                _root(sections, side, start, feet[side], root_elements),
                _flank(sections, side, feet[side], top, flank_stations),
            ],
            axis=-1,
        )
        for side, start in zip(sides, (space, space + gear.pitch_angle), strict=True)
    ]
    radius, angle = np.stack(halves, axis=1)
    radius[1, :, 0] = radius[0, :, 0]
    return SurfaceNodes(radius, angle)


def cap_radius(tooth: Tooth, z: Array, angle: Array) -> Array:
    """The radius of a chamfered or rounded tip at polar angles (sections, k) between its flanks.

    A round is taken as three chords, which leaves an element a corner where it meets the flank.
    """
    sections, along = tooth.sections(z), np.linspace(0, 1, 4)
    low, high = sorted(SIDES, key=tooth.gear.sign)
    up, down = sections.chamfer(low, along), sections.chamfer(high, along[::-1])
    angles, radii = np.hstack([up.angle, down.angle]), np.hstack([up.radius, down.radius])
    return np.array([np.interp(*row) for row in zip(angle, angles, radii, strict=True)])


@lru_cache(maxsize=8)
def least_root_radius(tooth: Tooth) -> float:
    """The tightest radius of curvature of either fillet at mid-face; zero at a sharp corner."""
    least, middle = math.inf, tooth.sections(0.0)
    for side in SIDES:
        dense = middle.fillet(side, np.linspace(0, 1, SAMPLES))
        turns = np.abs(np.diff(np.unwrap(np.arctan2(dense.normal[0, :, 1], dense.normal[0, :, 0]))))
        least = min(least, (np.diff(lengths(dense)[0]) / (turns + 1e-12)).min())
    return float(least)


def flank_foot(tooth: Tooth, sections: Sections, side: Side) -> Array:
    """Where the mesh's root ends and its flank begins, as `along` (n,) of the tooth's profile."""
    if not tooth.swept:
        return np.full(len(sections.z), FORM)
    root = sections.root_radius
    highest = root + HIGHEST_FOOT * (sections.tip_radius - root)
    return np.minimum(along_at(sections, side, highest[:, None])[:, 0], FORM)


def _top_height(sections: Sections, feet: PerSide[Array]) -> Array:
    """Signed radius (n,) at which the mesh ends: the tip, unless the tooth is nearly pointed."""
    gear = sections.gear
    drive, coast = (profile(sections, side, samples_from(feet[side])) for side in SIDES)
    top = gear.outward * sections.tip_radius
    for row in np.flatnonzero(sections.top_land < LEAST_LAND * gear.module):
        height = gear.outward * drive.radius[row]
        opposite = np.interp(height, gear.outward * coast.radius[row], coast.angle[row])
        thickness = gear.outward * (opposite - drive.angle[row]) * drive.radius[row]
        thickest = int(thickness.argmax())
        top[row] = np.interp(-LEAST_LAND * gear.module, -thickness[thickest:], height[thickest:])
    return top


def _flank(sections: Sections, side: Side, foot: Array, top: Array, stations: Array) -> Array:
    samples = samples_from(foot)
    dense = profile(sections, side, samples)
    chosen = []
    for along, length, radius, end in zip(samples, lengths(dense), dense.radius, top, strict=True):
        reach = np.interp(end, sections.gear.outward * radius, length)
        chosen.append(np.interp(stations[1:] * reach, length, along))
    points = profile(sections, side, chosen)
    return np.stack([points.radius, points.angle])


def _root(sections: Sections, side: Side, start: Array, foot: Array, elements: int) -> Array:
    """Half the root land and the fillet, with nodes drawn together where the fillet turns."""
    fraction = np.linspace(0, 1, SAMPLES)
    dense = sections.fillet(side, foot[:, None] * fraction)
    land = dense.angle[:, 0] - start
    land = np.where(land * sections.gear.sign(side) < 0, land, 0.0)
    # The parameter runs from -1 to 0 over the land, and on to 1 over the fillet.
    parameter = np.concatenate([[-1.0], fraction])
    length = np.abs(land * dense.radius[:, 0])[:, None] + lengths(dense)
    slope = np.unwrap(np.arctan2(dense.local_normal[..., 1], dense.local_normal[..., 0]))
    turned = np.cumsum(np.abs(np.diff(slope, prepend=slope[:, :1])), axis=1)
    # A fillet that is nearly a sharp corner cannot be followed: its turning counts for less.
    rounded = np.minimum(1, (length[:, -1:] - length[:, :1]) / (0.1 * sections.gear.module))
    weight = TURNING_SHARE * rounded / np.maximum(turned[:, -1:], 0.5)
    measure = (1 - TURNING_SHARE) * length / length[:, -1:] + weight * turned
    stations = np.linspace(0, 1, elements + 1)
    chosen = np.array([np.interp(stations * row[-1], [0, *row], parameter) for row in measure])
    points = sections.fillet(side, foot[:, None] * np.maximum(chosen, 0))
    angle = points.angle + np.minimum(chosen, 0) * land[:, None]
    angle[:, 0] = start
    return np.stack([points.radius, angle])
