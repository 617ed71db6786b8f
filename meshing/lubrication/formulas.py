"""Film thickness, friction and flash temperature of one rolling and sliding contact.

Units are N, mm, s and MPa. `radius` is the relative radius of curvature in the rolling direction,
`speed` the mean of both surfaces' speeds in it, and `modulus` Hertz's E*, which is half of E'.
"""

import numpy as np

from hobbing.numerics.points import Array
from meshing.lubrication.oil import Lubricant, Oil

STEEL_EFFUSIVITY = 13.78  # the root of conductivity times heat capacity, in N/(mm K s^0.5)
MOST_FRICTION = 0.2  # the formula grows without limit as the pair slows
LEAST_PRESSURE = 200  # MPa, below which the contact is too nearly rigid for the film formulas
FASTEST = 15e3  # mm/s of rolling, from which heating at the inlet thins the film markedly
THIN_FILM = 0.4  # of both flanks' combined Rq, below which their roughness carries most of the load
STEEL_MODULI = (1.8e5, 2.3e5)  # MPa, between which the friction and the effusivity hold


def line_film(load: Array, radius: Array, speed: Array, modulus: float, oil: Oil) -> Array:
    """Least thickness under a `load` per length, by Dowson and Higginson."""
    u, g = _speed_and_material(radius, speed, modulus, oil)
    return 2.65 * radius * u**0.7 * g**0.54 * (load / (2 * modulus * radius)) ** -0.13


def point_film(
    force: Array, ellipticity: Array, radius: Array, speed: Array, modulus: float, oil: Oil
) -> Array:
    """Least thickness by Hamrock and Dowson. `ellipticity` is length over width."""
    u, g = _speed_and_material(radius, speed, modulus, oil)
    leakage = side_leakage(ellipticity)
    return (
        3.63 * radius * u**0.68 * g**0.49 * (force / (2 * modulus * radius**2)) ** -0.073 * leakage
    )


def side_leakage(ellipticity: Array) -> Array:
    """The share of a line's film that an ellipse keeps, by Hamrock and Dowson."""
    return 1 - np.exp(-0.68 * ellipticity)


def mean_friction(
    load: float, radius: float, speed: float, roughness: float, lubricant: Lubricant
) -> float:
    """Of a whole mesh, by ISO/TR 14179-2. `roughness` is Ra in um."""
    severity = load / (2e-3 * speed * radius)
    oil = lubricant.viscosity**-0.05 * lubricant.friction_factor
    return min(0.048 * severity**0.2 * oil * roughness**0.25, MOST_FRICTION)


def flash_temperature(heat: Array, half_width: Array, speeds: Array) -> Array:
    """Blok's rise in K, for `heat` per length and time, and both surfaces' `speeds` (n, 2)."""
    carried = STEEL_EFFUSIVITY * np.sqrt(np.abs(speeds)).sum(axis=-1)
    return 1.11 * heat / (carried * np.sqrt(2 * half_width))


def _speed_and_material(
    radius: Array, speed: Array, modulus: float, oil: Oil
) -> tuple[Array, float]:
    return oil.viscosity * speed / (2 * modulus * radius), 2 * modulus * oil.pressure_viscosity
