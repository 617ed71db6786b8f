"""A side of a tooth, as cut and finished, tabulated by how far it departs from an involute."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from hobbing.shape.profile import above_fillet, profile
from hobbing.sides import Side
from hobbing.tooth import Tooth

SECTIONS, RADII = 129, 65
PLAIN_SECTIONS = 3  # of a tooth that is the same all along its face


class Wall(NamedTuple):
    """Even sections over the face, each with even radii from `low` to `high` (sections,).

    `base_angle` (sections + 2, radii) is the angle from the tooth's centre line to the cusp of the
    involute through each point, so it is constant on a perfect flank. One more section at each end
    serves a cubic along the face.
    """

    half_face: float
    base_radius: float
    low: Array
    high: Array
    base_angle: Array


class Walls(NamedTuple):
    """The `flank` includes what a hob recuts, and the `fillet` is all below that."""

    flank: Wall
    fillet: Wall


@lru_cache(maxsize=64)
def walls_of(tooth: Tooth, side: Side) -> Walls:
    gear, finish = tooth.gear, tooth.finish[side]
    count = PLAIN_SECTIONS if gear.feed.straight and not finish else SECTIONS
    sections = tooth.sections(np.linspace(-0.5, 0.5, count) * gear.face_width)
    along, height = above_fillet(sections, side, RADII), np.linspace(0, 1, RADII)
    flank, fillet = profile(sections, side, along), profile(sections, side, along[:, :1] * height)
    removed = finish.removed(flank.radius, flank.z) / finish.base_radius
    fading = removed[:, :1] * height**2 * (3 - 2 * height)
    return Walls(
        _wall(tooth, side, flank.radius, gear.sign(side) * flank.angle - removed),
        _wall(tooth, side, fillet.radius, gear.sign(side) * fillet.angle - fading),
    )


def _wall(tooth: Tooth, side: Side, radius: Array, half_angle: Array) -> Wall:
    """From points (sections, n) that run toward the tip."""
    gear, base = tooth.gear, tooth.gear.base_radius(side)
    roll = np.sqrt(np.maximum((radius / base) ** 2 - 1, 0))
    cusp = (half_angle + gear.outward * (roll - np.arctan(roll)))[:, :: gear.outward]
    radius = np.maximum.accumulate(radius[:, :: gear.outward], axis=1)
    low, high = radius[:, 0].copy(), radius[:, -1].copy()
    even = np.linspace(low, high, RADII, axis=1)
    table = np.array([np.interp(*row) for row in zip(even, radius, cusp, strict=True)])
    before, after = (3 * (end[0] - end[1]) + end[2] for end in (table, table[::-1]))
    return Wall(gear.face_width / 2, base, low, high, np.vstack([before, table, after]))
