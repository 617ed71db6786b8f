"""Micropitting by ISO/TS 6336-22: the least film, against that at which the oil failed its test.

h = 1600 rho G^0.6 U^0.7 W^-0.13 S^0.22        S_lambda = (h / Ra) / (1.4 W_W lambda_GFT)
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.in_oil.flanks import LEAST_LOAD, MeanContact, OiledFlanks
from meshing.capacity.in_oil.integral import friction, tip_relief_factor
from meshing.capacity.in_oil.path import POINTS, Duty, helical_load_factor
from meshing.lubrication.formulas import STEEL_EFFUSIVITY
from meshing.lubrication.loss import loss_factor
from meshing.lubrication.oil import Lubricant
from meshing.nominal import PINION
from meshing.rating.method import require

WARMEST = 140.0  # of the teeth, beyond which the standard wants the viscosity measured

# The FZG test C-GF/8.3/90 of FVA 54: the pinion's torque (N m) at each load stage.
TEST_TORQUES = {5: 70.0, 6: 98.9, 7: 132.5, 8: 171.6, 9: 215.6, 10: 265.1}
TEST_TEMPERATURE, TEST_SPEED = 90.0, 2250.0
# What KISSsoft 03/2017 prints for that test: an oil, its stage, and lambda_GFT.
PRINTED_TEST = Lubricant(220, 19), 10, 0.102


class Contacts(NamedTuple):
    """Hertz's peak `pressure`, the relative `radius` in the normal section, both flanks' `speeds`
    (2, n), and their `sliding`."""

    pressure: Array
    radius: Array
    speeds: Array
    sliding: Array


class Micropitting(NamedTuple):
    """From `film_um` on, the figures are those of the `point` at which it is least."""

    safety: float
    permissible_specific_film: float
    material_factor: float
    bulk_temperature_c: float
    friction: float
    loss_factor: float
    tip_relief_factor: float
    film_um: float
    specific_film: float
    point: str
    pinion_diameter_mm: float
    load_sharing_factor: float
    nominal_pressure_mpa: float
    pressure_mpa: float
    radius_mm: float
    contact_temperature_c: float


def method_b(duty: Duty, flanks: OiledFlanks) -> Micropitting:
    path, drive, step = duty.path, duty.path.drive, duty.step
    require(
        path.contact_ratio <= 2,
        f"Method B holds up to a transverse contact ratio of 2, and here it is "
        f"{path.contact_ratio:.2f}.",
    )
    at_tips, buttress = (max(drive.accuracy_class, 7) - 2) / 15, 0.2 * math.sin(path.base_helix)
    share = path.load_share(path.points, at_tips, duty.relieved, abs(buttress))
    loaded = np.flatnonzero(share > 0)
    radii, load = path.radii(path.points[loaded]), duty.load / duty.cosine
    radius, speeds = path.relative_radius(radii) / math.cos(path.base_helix), duty.speeds(radii)
    pressure = _hertz(share[loaded] * load, radius, flanks)

    mu = friction(duty.at_pitch_point(max(load, LEAST_LOAD) * helical_load_factor(drive)), flanks)
    x_ca = 1 + min(duty.relieved) * (tip_relief_factor(path, 1) - 1)
    h_v = loss_factor(drive.mesh, drive.side)
    loss = _power(step.torque, step.speed) * mu * h_v
    bulk = bulk_temperature(flanks, loss, drive.mesh.center_distance * drive.face_width, x_ca)
    contacts = Contacts(pressure, radius, speeds, np.abs(speeds[0] - speeds[1]))
    films, temperatures = film(contacts, flanks, mu, bulk)

    least, needed = int(films.argmin()), permissible_specific_film(flanks)
    specific = float(films[least]) / flanks.roughness
    base_radius = drive.gears[PINION].base_radius(drive.side)
    return Micropitting(
        safety=specific / needed,
        permissible_specific_film=needed,
        material_factor=flanks.micropitting_factor,
        bulk_temperature_c=bulk,
        friction=mu,
        loss_factor=h_v,
        tip_relief_factor=x_ca,
        film_um=float(films[least]),
        specific_film=specific,
        point=POINTS[loaded[least]],
        pinion_diameter_mm=2 * math.hypot(base_radius, radii[PINION, least]),
        load_sharing_factor=float(share[loaded[least]]),
        nominal_pressure_mpa=float(pressure[least]) / math.sqrt(duty.run.factors.contact),
        pressure_mpa=float(pressure[least]),
        radius_mm=float(radius[least]),
        contact_temperature_c=float(temperatures[least]),
    )


def film(at: Contacts, flanks: OiledFlanks, friction: float, bulk: float) -> tuple[Array, Array]:
    """The film in um, and the contact temperature, on teeth at the `bulk` temperature."""
    modulus, (first, second) = flanks.modulus, at.speeds
    heat = math.sqrt(math.pi) / 2 * friction * at.pressure * at.sliding
    carried = STEEL_EFFUSIVITY * (np.sqrt(np.abs(first)) + np.sqrt(np.abs(second)))
    temperature = bulk + heat * np.sqrt(8e3 * at.radius * at.pressure / modulus) / carried
    inlet, within = flanks.lubricant.at(bulk), flanks.lubricant.at(temperature)
    g = inlet.pressure_viscosity * modulus
    u = 500 * inlet.viscosity * np.abs(first + second) / (modulus * at.radius)
    w = 2 * math.pi * (at.pressure / modulus) ** 2
    s = math.prod(within) / math.prod(inlet)
    return 1600 * at.radius * g**0.6 * u**0.7 * w**-0.13 * s**0.22, temperature


def bulk_temperature(flanks: OiledFlanks, loss: float, size: float, x_ca: float = 1.0) -> float:
    """For a friction `loss` in kW. `size` is the centre distance times the face width."""
    rise = 7400 * (loss / size) ** 0.72 * flanks.supply_factor / (1.2 * x_ca)
    return flanks.bulk_temperature(rise)


def permissible_specific_film(flanks: OiledFlanks) -> float:
    """lambda_GFP. The formulas carry the one printed test to other oils and stages."""
    assert flanks.micropitting_stage is not None
    oil, stage, printed = PRINTED_TEST
    scale = specific_film_in_test(flanks.lubricant, flanks.micropitting_stage)
    return 1.4 * flanks.micropitting_factor * printed * scale / specific_film_in_test(oil, stage)


@lru_cache(maxsize=256)
def specific_film_in_test(lubricant: Lubricant, stage: int) -> float:
    """At point A of the FZG type C gears: 16 and 24 teeth, 14 mm wide and 91.5 mm apart."""
    given = lubricant.pressure_viscosity and lubricant.at(TEST_TEMPERATURE).pressure_viscosity
    oil = replace(
        lubricant, temperature=TEST_TEMPERATURE, pressure_viscosity=given, bulk_temperature=None
    )
    flanks = OiledFlanks(oil, roughness=0.5, modulus=226374, supply="spray")
    torque, turning = TEST_TORQUES[stage], TEST_SPEED * math.pi / 30e3
    at_a = 236.3 * torque / TEST_TORQUES[10]  # N/mm as printed: a third of the load
    radii, at_c = np.array([[4.294], [30.631]]), 13.970
    radius, speeds = 1 / (1 / radii).sum(axis=0), turning * radii / [[1], [1.5]]
    mu = friction(MeanContact(3 * at_a, 2 * turning * at_c, 0.6 * at_c), flanks)
    bulk = bulk_temperature(flanks, _power(1e3 * torque, TEST_SPEED) * mu * 0.195, 91.5 * 14)
    contacts = Contacts(_hertz(at_a, radius, flanks), radius, speeds, speeds[1] - speeds[0])
    return float(film(contacts, flanks, mu, bulk)[0][0]) / flanks.roughness


def _hertz(load: Array | float, radius: Array, flanks: OiledFlanks) -> Array:
    return np.sqrt(flanks.modulus * load / (2 * math.pi * radius))


def _power(torque: float, speed: float) -> float:
    """In kW, from N mm and rpm."""
    return torque * speed * math.pi / 30e6
