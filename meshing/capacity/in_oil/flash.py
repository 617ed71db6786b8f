"""Scuffing by the flash temperature, ISO/TS 6336-20: the hottest point of the path of contact.

theta_fl = 2.52 mu (X_M / 50) X_J (X_Gamma w)^0.75 sqrt(n1 / 60) |sqrt(rho1) - sqrt(rho2 / u)|
           / rho^0.25
S_B = (theta_S - theta_oil) / (theta_M + theta_fl,max - theta_oil)
"""

import math
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.in_oil.flanks import MeanContact, OiledFlanks
from meshing.capacity.in_oil.integral import thermal_flash_factor
from meshing.capacity.in_oil.path import POINTS, Duty
from meshing.lubrication.formulas import MOST_FRICTION
from meshing.nominal import GEAR, PINION
from meshing.rating.method import require

ALONG = (np.arange(200) + 0.5) / 200  # shares of the path, for the mean and between its points


class Flash(NamedTuple):
    """The factors are those of the hottest place."""

    safety: float
    contact_temperature_c: float
    limit_c: float
    bulk_temperature_c: float
    max_flash_k: float
    mean_flash_k: float
    flash_at_points_k: tuple[float, ...]
    pinion_diameter_mm: float
    load_n_per_mm: float
    friction: float
    lubricant_factor: float
    thermal_flash_factor: float
    approach_factor: float
    load_sharing_factor: float
    optimal_relief_um: float


def flash_temperature(duty: Duty, flanks: OiledFlanks) -> Flash:
    path, drive = duty.path, duty.path.drive
    require(
        path.contact_ratio <= 2,
        f"The load sharing is built in up to a transverse contact ratio of 2, and here it is "
        f"{path.contact_ratio:.2f}.",
    )
    places = np.concatenate([path.points, path.length * ALONG])
    radii, mu = path.radii(places), friction(duty.at_pitch_point(duty.load), flanks)
    # The standard measures the path in the smaller gear's radius of curvature at the pitch point.
    buttress = 0.2 * math.sin(path.base_helix) * float(path.radii(path.pitch_point).min())
    at_tips = (max(drive.accuracy_class, 7) - 3) / 12
    share = path.load_share(places, at_tips, duty.relieved, abs(buttress))
    x_j, x_m = _approach_factor(duty, places), thermal_flash_factor(flanks)
    sliding = np.abs(np.sqrt(radii[PINION]) - np.sqrt(radii[GEAR] / path.ratio))
    flash = 2.52 * mu * x_m / 50 * x_j * (share * duty.load) ** 0.75
    flash *= math.sqrt(duty.step.speed / 60) * sliding / path.relative_radius(radii) ** 0.25

    hottest, mean = int(flash.argmax()), float(flash[len(POINTS) :].mean())
    bulk, peak = bulk_temperature(flanks, mean), float(flash[hottest])
    base_radius = drive.gears[PINION].base_radius(drive.side)
    return Flash(
        safety=safety(flanks, bulk + peak),
        contact_temperature_c=bulk + peak,
        limit_c=scuffing_temperature(flanks),
        bulk_temperature_c=bulk,
        max_flash_k=peak,
        mean_flash_k=mean,
        flash_at_points_k=tuple(flash[: len(POINTS)].tolist()),
        pinion_diameter_mm=2 * math.hypot(base_radius, radii[PINION, hottest]),
        load_n_per_mm=duty.load,
        friction=mu,
        lubricant_factor=_lubricant_factor(flanks),
        thermal_flash_factor=x_m,
        approach_factor=float(x_j[hottest]),
        load_sharing_factor=float(share[hottest]),
        optimal_relief_um=duty.optimal_relief,
    )


def friction(mean: MeanContact, flanks: OiledFlanks) -> float:
    found = 0.06 * mean.severity**0.2 * _lubricant_factor(flanks) * flanks.roughness**0.25
    return min(found, MOST_FRICTION)


def bulk_temperature(flanks: OiledFlanks, mean_flash: float) -> float:
    return flanks.bulk_temperature(0.47 * flanks.supply_factor * flanks.mates_factor * mean_flash)


def scuffing_temperature(flanks: OiledFlanks) -> float:
    """theta_S: the hottest contact of the FZG test gears at the oil's load stage."""
    assert flanks.scuffing_stage is not None
    heat = _lubricant_factor(flanks) * flanks.scuffing_stage**2
    return 80 + (0.85 + 1.4 * flanks.welding_factor) * heat


def safety(flanks: OiledFlanks, contact_temperature: float) -> float:
    """Zero in an oil that is itself hotter than the limit."""
    oil = flanks.lubricant.temperature
    return max(scuffing_temperature(flanks) - oil, 0) / (contact_temperature - oil)


def _lubricant_factor(flanks: OiledFlanks) -> float:
    """X_L."""
    return flanks.lubricant.friction_factor * flanks.lubricant.viscosity**-0.05


def _approach_factor(duty: Duty, places: Array) -> Array:
    """X_J: the driven gear's tip comes in early, unless it is relieved."""
    path = duty.path
    before = (path.pitch_point - places) * (1 if duty.driver == PINION else -1)
    lacking = max(duty.optimal_relief - duty.reliefs[1 - duty.driver], 0)
    return np.asarray(1 + lacking / 50 * (np.maximum(before, 0) / path.length) ** 3)
