"""The formulas applied to each strip of a loaded cycle."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.loaded.cycle import Cycle
from meshing.lubrication import formulas
from meshing.lubrication.oil import RQ_OVER_RA, Lubricant
from meshing.lubrication.sliding import Motion, mean_load, mean_rolling, motion
from meshing.material import contact_modulus

# A patch of this width over length counts as a line. The two film formulas about agree there.
LINE_ASPECT = 1 / 20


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
    lubricant: Lubricant | None,
    roughness: Sequence[float],
    friction: float | None = None,
) -> Lubricated:
    """At the pinion's `torque` in N mm and `speed` in rpm. `roughness` is both flanks' Ra in um.

    The specific film is lambda = h / sqrt(Rq1^2 + Rq2^2). With no lubricant there is no film, and
    the friction must be given.
    """
    strips, moving = cycle.strips, motion(cycle, speed)
    sound = ~strips["on_edge"] & (strips["curvature"] > 0)
    film = np.full(len(strips), np.nan)
    if lubricant:
        film = np.where(sound, _film(cycle, moving, lubricant), np.nan)
    if friction is None:
        assert lubricant is not None
        friction = formulas.mean_friction(
            mean_load(cycle), *mean_rolling(cycle, moving), sum(roughness) / 2, lubricant
        )
    heat = friction * strips["load"] * moving.sliding
    half_width = np.where(sound, strips["half_width"], np.nan)
    power = friction * strips["force"] * moving.sliding
    loss = np.bincount(strips["position"], power, len(cycle.contacts))
    return Lubricated(
        film=film,
        specific_film=1e3 * film / (RQ_OVER_RA * math.hypot(*roughness)),
        flash=formulas.flash_temperature(heat, half_width, moving.speeds),
        at_point=strips["aspect"] > LINE_ASPECT,
        rolling_speed=moving.rolling,
        friction=friction,
        loss=loss.astype(float),
        mean_loss=float(loss @ cycle.weights),
        power=torque * speed * math.pi / 30,
    )


def _film(cycle: Cycle, moving: Motion, lubricant: Lubricant) -> Array:
    strips, bulk = cycle.strips, lubricant.bulk_temperature
    oil = lubricant.at(lubricant.temperature if bulk is None else bulk)
    modulus = contact_modulus(cycle.contacts[0].mounted.elastic.materials)
    radius = 1 / np.where(strips["curvature"] > 0, strips["curvature"], np.nan)
    patch = np.unique([strips["position"], strips["pair"]], axis=1, return_inverse=True)[1].ravel()
    pair_force = np.bincount(patch, strips["force"]).astype(float)[patch]
    ellipticity = 1 / np.maximum(strips["aspect"], LINE_ASPECT)
    return np.where(
        strips["aspect"] > LINE_ASPECT,
        formulas.point_film(pair_force, ellipticity, radius, moving.rolling, modulus, oil),
        formulas.line_film(strips["load"], radius, moving.rolling, modulus, oil),
    )
