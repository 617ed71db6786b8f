"""Scuffing by the integral temperature, ISO/TS 6336-21: a weighted mean of the flank's heat.

theta_flaE = mu X_M X_BE X_alphabeta (K_Bgamma w)^0.75 v^0.5 a^-0.25 X_E / (X_Q X_Ca)
theta_int = theta_M + 1.5 X_epsilon theta_flaE
"""

import math
from typing import NamedTuple

from meshing.capacity.in_oil.flanks import LEAST_LOAD, MeanContact, OiledFlanks
from meshing.capacity.in_oil.path import Duty, Path, helical_load_factor
from meshing.lubrication.formulas import MOST_FRICTION, STEEL_EFFUSIVITY
from meshing.nominal import GEAR, PINION
from meshing.rating.method import require

FLASH_WEIGHT = 1.5  # C_2
COARSEST_RELIEVED = 6  # the last accuracy class in which a tip relief counts


class Integral(NamedTuple):
    safety: float
    integral_temperature_c: float
    limit_c: float
    bulk_temperature_c: float
    mean_flash_k: float
    tip_flash_k: float
    load_n_per_mm: float
    friction: float
    helical_load_factor: float
    thermal_flash_factor: float
    geometry_factor: float
    pressure_angle_factor: float
    run_in_factor: float
    approach_factor: float
    tip_relief_factor: float
    optimal_relief_um: float
    contact_ratio_factor: float


def integral_temperature(duty: Duty, flanks: OiledFlanks) -> Integral:
    path, drive, ratios = duty.path, duty.path.drive, duty.path.addendum_ratios
    require(min(ratios) > 0, "The pitch point lies outside the path of contact.")
    # The standard's gear 1 is the smaller, whichever drives.
    small = PINION if path.ratio >= 1 else GEAR
    approach, recess = ratios[1 - duty.driver], ratios[duty.driver]

    helical = helical_load_factor(drive)
    mean = duty.at_pitch_point(max(duty.load, LEAST_LOAD) * helical)
    mu, x_m, x_be = friction(mean, flanks), thermal_flash_factor(flanks), _geometry(path, small)
    pinion = drive.gears[PINION]
    normal = math.cos(pinion.pressure_angle[drive.side]) * math.cos(pinion.helix_angle)
    x_angle = 1.22 * (math.sin(path.working_angle) * normal) ** 0.25
    x_angle /= math.sqrt(math.cos(path.working_angle) * duty.cosine)
    x_e = 1.0 if flanks.run_in else 1 + 30 * flanks.roughness / path.pitch_radius
    x_q = min(max(1.4 - 4 / 15 * approach / recess, 0.6), 1.0)
    stiffness = duty.run.stiffness
    optimal = duty.outer_load / (stiffness.mesh if pinion.helix_angle else stiffness.single)
    relief = duty.reliefs[duty.driver if recess > 1.5 * approach else 1 - duty.driver]
    x_ca = tip_relief_factor(path, relief / optimal)

    at_tip = mu * x_m * x_be * x_angle * (helical * duty.load) ** 0.75 * duty.velocity**0.5
    at_tip *= drive.mesh.center_distance**-0.25 * x_e / (x_q * x_ca)
    x_epsilon = contact_ratio_factor(ratios[small], ratios[1 - small])
    flash = at_tip * x_epsilon
    bulk = flanks.bulk_temperature(0.7 * flanks.mates_factor * flanks.supply_factor * flash)
    integral, limit = bulk + FLASH_WEIGHT * flash, _limit(flanks)
    return Integral(
        safety=limit / max(integral, 1.0),  # a ratio of degrees Celsius, as the standard has it
        integral_temperature_c=integral,
        limit_c=limit,
        bulk_temperature_c=bulk,
        mean_flash_k=flash,
        tip_flash_k=at_tip,
        load_n_per_mm=duty.load,
        friction=mu,
        helical_load_factor=helical,
        thermal_flash_factor=x_m,
        geometry_factor=x_be,
        pressure_angle_factor=x_angle,
        run_in_factor=x_e,
        approach_factor=x_q,
        tip_relief_factor=x_ca,
        optimal_relief_um=optimal,
        contact_ratio_factor=x_epsilon,
    )


def friction(mean: MeanContact, flanks: OiledFlanks) -> float:
    """mu_mC, which part 22 takes too."""
    oil = flanks.lubricant.viscosity**-0.05 * flanks.lubricant.friction_factor
    roughness = 2.2 * (flanks.roughness / mean.radius) ** 0.25
    return min(0.045 * mean.severity**0.2 * oil * roughness, MOST_FRICTION)


def thermal_flash_factor(flanks: OiledFlanks) -> float:
    """X_M, which is about 50."""
    return flanks.modulus**0.25 * math.sqrt(1000) / STEEL_EFFUSIVITY


def tip_relief_factor(path: Path, share: float) -> float:
    """X_Ca, for a `share` of the optimal relief."""
    if path.drive.accuracy_class > COARSEST_RELIEVED:
        return 1.0
    share, longer = min(share, 1), max(path.addendum_ratios)
    return 1 + (0.06 + 0.18 * share) * longer + (0.02 + 0.69 * share) * longer**2


def contact_ratio_factor(first: float, second: float) -> float:
    """X_epsilon, from the addendum contact ratios of gears 1 and 2. Their sum is from 1 to 3."""
    total, long, short = first + second, max(first, second), min(first, second)
    if total >= 2:
        spread = 0.44 * long**2 + 0.59 * short**2 + 0.3 * (long - short) - 0.15 * long * short
    elif long >= 1:
        spread = 0.18 * long**2 + 0.7 * short**2 + 0.82 * long - 0.52 * short - 0.3 * long * short
    else:
        spread = 0.7 * (long**2 + short**2) - 0.22 * total + 0.52 - 0.6 * long * short
    return spread / (2 * total * first)


def _geometry(path: Path, small: int) -> float:
    """X_BE, at the tip of the smaller gear."""
    radii = path.radii(path.length if small == PINION else 0.0).tolist()
    own, mate, ratio = radii[small], radii[1 - small], max(path.ratio, 1 / path.ratio)
    sliding = math.sqrt(own) - math.sqrt(mate / ratio)
    return float(0.51 * math.sqrt(ratio + path.outward) * sliding / (own * mate) ** 0.25)


def _limit(flanks: OiledFlanks) -> float:
    """theta_intS: the integral temperature of the FZG test gears at the oil's load stage."""
    assert flanks.scuffing_stage is not None
    torque = 3.726 * flanks.scuffing_stage**2 * flanks.lubricant.friction_factor
    flash = 0.2 * torque * (100 / flanks.lubricant.viscosity_40) ** 0.02
    return 80 + 0.23 * torque + FLASH_WEIGHT * flanks.welding_factor * flash
