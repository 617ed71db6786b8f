"""The formulas applied to each strip of a loaded cycle.

Contact is taken to move along its own normal, as it does on involutes. A flank's speed through
the contact is then the tangential part of its velocity.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.loaded.cycle import Cycle
from meshing.lubrication import formulas
from meshing.lubrication.oil import Oil
from meshing.material import contact_modulus

# A patch of this width over length counts as a line. The two film formulas about agree there.
LINE_ASPECT = 1 / 20
RZ_OVER_RA, RQ_OVER_RA = 6, 1.25


class Lubricated(NamedTuple):
    """The first five are for each strip. `film` (mm), `specific_film` and `flash` (K) are NaN on
    edges, where neither formula holds. `loss` is the friction power at each position, and `power`
    the pinion's, in N mm/s."""

    film: Array
    specific_film: Array
    flash: Array
    at_point: NDArray[np.bool_]
    rolling_speed: Array
    friction: float
    loss: Array
    mean_loss: float
    power: float

    @property
    def efficiency(self) -> float:
        return 1 - self.mean_loss / self.power


def lubricate(
    cycle: Cycle,
    torque: float,
    speed: float,
    oil: Oil,
    roughness: Sequence[float],
    friction: float | None = None,
) -> Lubricated:
    """At the pinion's `torque` in N mm and `speed` in rpm. `roughness` is both flanks' Rz in um.

    The specific film is lambda = h / sqrt(Rq1^2 + Rq2^2).
    """
    ra = [rz / RZ_OVER_RA for rz in roughness]
    strips, force = cycle.strips, cycle.strips["force"]
    modulus = contact_modulus(cycle.contacts[0].mounted.elastic.materials)
    velocities = _velocities(cycle, speed)
    across = np.cross(strips["normal"], strips["along"])
    speeds = np.einsum("nmk,nk->nm", velocities, across / np.linalg.norm(across, axis=1)[:, None])
    rolling = np.abs(speeds.mean(axis=1))
    slip = np.cross(velocities[:, 0] - velocities[:, 1], strips["normal"])
    sliding = np.linalg.norm(slip, axis=1)

    sound = ~strips["on_edge"] & (strips["curvature"] > 0)
    radius = 1 / np.where(sound, strips["curvature"], np.nan)
    patch = np.unique([strips["position"], strips["pair"]], axis=1, return_inverse=True)[1].ravel()
    pair_force = np.bincount(patch, force).astype(float)[patch]
    at_point = strips["aspect"] > LINE_ASPECT
    ellipticity = 1 / np.maximum(strips["aspect"], LINE_ASPECT)
    film = np.where(
        at_point,
        formulas.point_film(pair_force, ellipticity, radius, rolling, modulus, oil),
        formulas.line_film(strips["load"], radius, rolling, modulus, oil),
    )
    if friction is None:
        weights = force * cycle.weights[strips["position"]] * (sound if sound.any() else 1)
        curvature = float(np.average(np.abs(strips["curvature"]), weights=weights))
        mean_speed = float(np.average(rolling, weights=weights))
        friction = formulas.mean_friction(_load(cycle), 1 / curvature, mean_speed, sum(ra) / 2, oil)
    heat = friction * strips["load"] * sliding
    flash = formulas.flash_temperature(heat, np.where(sound, strips["half_width"], np.nan), speeds)
    loss = np.bincount(strips["position"], friction * force * sliding, len(cycle.contacts))
    return Lubricated(
        film=film,
        specific_film=1e3 * film / (RQ_OVER_RA * math.hypot(*ra)),
        flash=flash,
        at_point=at_point,
        rolling_speed=rolling,
        friction=friction,
        loss=loss.astype(float),
        mean_loss=float(loss @ cycle.weights),
        power=torque * speed * math.pi / 30,
    )


def _velocities(cycle: Cycle, speed: float) -> Array:
    """Of both flanks (n, 2, 3), in mm/s and in the fixed frame."""
    contact, strips = cycle.contacts[0], cycle.strips
    pinion, gear = contact.mounted.elastic.pair.gears
    first, second = (np.cross(pose[:3, 2], strips["point"] - pose[:3, 3]) for pose in contact.poses)
    # The gear turns in the sense that keeps the flanks together.
    sense = np.sign(np.sum((first * strips["normal"]).sum(1) * (second * strips["normal"]).sum(1)))
    turning = speed * math.pi / 30
    return turning * np.stack([first, sense * pinion.teeth / gear.teeth * second], axis=1)


def _load(cycle: Cycle) -> float:
    """The whole normal force over the length of face that carries it, averaged over the cycle."""
    strips = cycle.strips
    starts = np.flatnonzero(np.diff(strips["position"], prepend=-1))
    z, half = strips["z"][:, 0], strips["step"] / 2
    width = np.maximum.reduceat(z + half, starts) - np.minimum.reduceat(z - half, starts)
    return float(np.add.reduceat(strips["force"], starts) / width @ cycle.weights)
