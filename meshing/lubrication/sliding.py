"""How the flanks roll and slide on each strip of a loaded cycle.

Contact is taken to move along its own normal, as it does on involutes. A flank's speed through
the contact is then the tangential part of its velocity.
"""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.loaded.cycle import Cycle


class Motion(NamedTuple):
    """In mm/s: both flanks' `speeds` (n, 2) across the line of contact, and their `sliding`."""

    speeds: Array
    sliding: Array

    @property
    def rolling(self) -> Array:
        return np.asarray(np.abs(self.speeds[:, 0] + self.speeds[:, 1]) / 2)


def motion(cycle: Cycle, speed: float) -> Motion:
    """At the pinion's `speed` in rpm."""
    contact, strips = cycle.contacts[0], cycle.strips
    pinion, gear = contact.mounted.elastic.pair.gears
    point, normal = np.ascontiguousarray(strips["point"]), np.ascontiguousarray(strips["normal"])
    first, second = (np.cross(pose[:3, 2], point - pose[:3, 3]) for pose in contact.poses)
    # The gear turns in the sense that keeps the flanks together.
    second *= np.sign(_dot(first, normal) @ _dot(second, normal)) * pinion.teeth / gear.teeth
    across, slip = np.cross(normal, strips["along"]), np.cross(first - second, normal)
    speeds = np.column_stack([_dot(first, across), _dot(second, across)])
    turning = speed * math.pi / 30
    return Motion(
        turning * speeds / np.sqrt(_dot(across, across))[:, None],
        turning * np.sqrt(_dot(slip, slip)),
    )


def mean_load(cycle: Cycle) -> float:
    """The whole normal force over the length of face that carries it, averaged over the cycle."""
    strips = cycle.strips
    starts = np.flatnonzero(np.diff(strips["position"], prepend=-1))
    z, half = strips["z"][:, 0], strips["step"] / 2
    width = np.maximum.reduceat(z + half, starts) - np.minimum.reduceat(z - half, starts)
    return float(np.add.reduceat(strips["force"], starts) / width @ cycle.weights)


def mean_rolling(cycle: Cycle, moving: Motion) -> tuple[float, float]:
    """The relative radius of curvature and the rolling speed, as means by load away from edges."""
    strips = cycle.strips
    sound = ~strips["on_edge"] & (strips["curvature"] > 0)
    weights = strips["force"] * cycle.weights[strips["position"]] * (sound if sound.any() else 1)
    weights /= weights.sum()
    return 1 / float(np.abs(strips["curvature"]) @ weights), float(moving.rolling @ weights)


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("nk,nk->n", first, second))
