"""Where the nodes of a tooth's mesh lie on its real outline."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hobbing.points import Array
from hobbing.sections import Sections
from hobbing.sides import SIDES, Side
from hobbing.tooth import Tooth

SAMPLES = 65
# In modules. A narrower top land would squeeze the top row of elements flat, so the mesh of a
# pointed tooth stops where it is this thick.
LEAST_LAND = 0.04
# Share of the root's nodes that follow the turning of the fillet rather than its length.
TURNING_SHARE = 0.6


class SurfaceNodes(NamedTuple):
    """Polar coordinates (2, sections, nodes), each half from the middle of the space to the tip.

    The half at the smaller polar angle comes first.
    """

    radius: Array
    angle: Array


def outline(sections: Sections, root_elements: int, flank_stations: Array) -> SurfaceNodes:
    """Nodes on the exact surface. `flank_stations` rise from 0 to 1 with the flank's length."""
    gear = sections.gear
    sides = sorted(SIDES, key=gear.sign)
    low, high = (sections.fillet(side, [0.0]).angle[:, 0] for side in sides)
    space = (low + high - gear.pitch_angle) / 2
    top = _top_height(sections)
    halves = [
        np.concatenate(
            [
                _root(sections, side, start, root_elements),
                _flank(sections, side, top, flank_stations),
            ],
            axis=-1,
        )
        for side, start in zip(sides, (space, space + gear.pitch_angle), strict=True)
    ]
    radius, angle = np.stack(halves, axis=1)
    radius[1, :, 0] = radius[0, :, 0]
    return SurfaceNodes(radius, angle)


@lru_cache(maxsize=8)
def least_root_radius(tooth: Tooth) -> float:
    """The tightest radius of curvature of either fillet at mid-face; zero at a sharp corner."""
    least, middle = math.inf, tooth.sections(0.0)
    for side in SIDES:
        dense = middle.fillet(side, np.linspace(0, 1, SAMPLES))
        turns = np.abs(np.diff(np.unwrap(np.arctan2(dense.normal[0, :, 1], dense.normal[0, :, 0]))))
        least = min(least, (np.diff(_lengths(dense.position)[0]) / (turns + 1e-12)).min())
    return float(least)


def _top_height(sections: Sections) -> Array:
    """Signed radius (n,) at which the mesh ends: the tip, unless the tooth is nearly pointed."""
    gear = sections.gear
    drive, coast = (sections.flank(side, np.linspace(0, 1, SAMPLES)) for side in SIDES)
    top = gear.outward * sections.tip_radius
    for row in np.flatnonzero(sections.top_land < LEAST_LAND * gear.module):
        height = gear.outward * drive.radius[row]
        opposite = np.interp(height, gear.outward * coast.radius[row], coast.angle[row])
        thickness = gear.outward * (opposite - drive.angle[row]) * drive.radius[row]
        thickest = int(thickness.argmax())
        top[row] = np.interp(-LEAST_LAND * gear.module, -thickness[thickest:], height[thickest:])
    return top


def _flank(sections: Sections, side: Side, top: Array, stations: Array) -> Array:
    fraction = np.linspace(0, 1, SAMPLES)
    dense = sections.flank(side, fraction)
    chosen = []
    for length, radius, end in zip(_lengths(dense.position), dense.radius, top, strict=True):
        reach = np.interp(end, sections.gear.outward * radius, length)
        chosen.append(np.interp(stations[1:] * reach, length, fraction))
    points = sections.flank(side, chosen)
    return np.stack([points.radius, points.angle])


def _root(sections: Sections, side: Side, start: Array, elements: int) -> Array:
    """Half the root land and the fillet, with nodes drawn together where the fillet turns."""
    fraction = np.linspace(0, 1, SAMPLES)
    dense = sections.fillet(side, fraction)
    land = dense.angle[:, 0] - start
    land = np.where(land * sections.gear.sign(side) < 0, land, 0.0)
    # The parameter runs from -1 to 0 over the land, and on to 1 over the fillet.
    parameter = np.concatenate([[-1.0], fraction])
    length = np.abs(land * dense.radius[:, 0])[:, None] + _lengths(dense.position)
    slope = np.unwrap(np.arctan2(dense.local_normal[..., 1], dense.local_normal[..., 0]))
    turned = np.cumsum(np.abs(np.diff(slope, prepend=slope[:, :1])), axis=1)
    # A fillet that is nearly a sharp corner cannot be followed: its turning counts for less.
    rounded = np.minimum(1, (length[:, -1:] - length[:, :1]) / (0.1 * sections.gear.module))
    weight = TURNING_SHARE * rounded / np.maximum(turned[:, -1:], 0.5)
    measure = (1 - TURNING_SHARE) * length / length[:, -1:] + weight * turned
    stations = np.linspace(0, 1, elements + 1)
    chosen = np.array([np.interp(stations * row[-1], [0, *row], parameter) for row in measure])
    points = sections.fillet(side, np.maximum(chosen, 0))
    angle = points.angle + np.minimum(chosen, 0) * land[:, None]
    angle[:, 0] = start
    return np.stack([points.radius, angle])


def _lengths(positions: Array) -> Array:
    steps = np.linalg.norm(np.diff(positions, axis=1, prepend=positions[:, :1]), axis=-1)
    return np.cumsum(steps, axis=1)
