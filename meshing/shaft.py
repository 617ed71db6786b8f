"""A gear on a plain shaft between two bearings, or overhung: how its teeth retreat under load.

The shaft is a Timoshenko beam on rigid, simple supports. It carries and tilts the gear, which does
not stiffen it. Across the face, what bows, shears and twists is the gear's own body. ISO 6336-1
divides the two in the same way. Flexibility is found by virtual work.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.material import Material
from meshing.pair import Pair

SHEAR_FACTOR = 0.886  # of a round steel section (Cowper 1966)
SECTIONS = 33  # across the face, for means and fits


@dataclass(frozen=True)
class Shaft:
    """`offset` is of mid-face from mid-span, toward +z. The torque enters at -z."""

    span: float
    offset: float
    diameter: float


class Retreat(NamedTuple):
    """A flank's retreat along its normal, as mean + slope z + bow (z² less its mean), in mm."""

    mean: float
    slope: float
    bow: float


@dataclass(frozen=True)
class GearShaft:
    """A shaft with its gear, loaded along the tooth's normal at the pitch point.

    `normal` is that direction's radial, tangential and axial parts, and `radius` the pitch
    point's. The gear's body lies between the two `body` radii.
    """

    shaft: Shaft
    material: Material
    face_width: float
    body: tuple[float, float]
    radius: float
    normal: tuple[float, float, float]

    def __call__(self, z: Array) -> Array:
        """The flexibility less its mean, which would only turn the gear by a constant."""
        return self.flexibility(z) - self.flexibility(self._even).mean()

    def flexibility(self, z: Array) -> Array:
        """Retreat (k, k) along the normal at each section, per unit normal force at each."""
        shaft, half = self.shaft, self.face_width / 2
        first, second = -shaft.span / 2 - shaft.offset, shaft.span / 2 - shaft.offset
        ends = np.unique([first, second, -half, half, *z])
        nodes, weights = legendre.leggauss(4)
        lengths = np.diff(ends)[:, None] / 2
        s, ds = (ends[:-1, None] + lengths * (nodes + 1)).ravel(), (lengths * weights).ravel()
        at, (radial, tangential, axial) = z[:, None], self.normal
        couple = -axial * self.radius

        def work(parts: list[Array], rigidity: Array | float) -> Array:
            return np.sum([part * (ds / rigidity) @ part.T for part in parts], axis=0)

        def planes(of_force: Array, of_couple: Array) -> list[Array]:
            return [tangential * of_force, radial * of_force + couple * of_couple]

        def supported(past_first: Array, past_second: Array) -> tuple[Array, Array]:
            """What the bearings' reactions add, under a unit force and under a unit couple."""
            of_couple = (past_second - past_first) / shaft.span
            return past_first + (at - first) * of_couple, of_couple

        force, turn = supported(np.maximum(s - first, 0), np.maximum(s - second, 0))
        moments = planes(force - np.maximum(s - at, 0), turn + (s > at))
        # The gear hands any load to the shaft as a force and a couple, spread over its face.
        x = np.clip(s / half, -1, 1)
        mean, slope = half * (x + 1) ** 2 / 4 + np.maximum(s - half, 0), (x**3 - 3 * x - 2) / 4
        handed = planes(force - mean - slope * at, turn - slope + 0 * at)
        force, turn = supported(1.0 * (s > first), 1.0 * (s > second))
        shears = planes(force - (s > at), turn + 0 * at)
        torque = tangential * self.radius * ((-half < s) & (s < at))

        modulus = self.material.youngs_modulus
        rigidity = modulus / (2 + 2 * self.material.poisson_ratio)
        (area, inertia), (body_area, body_inertia) = (
            (math.pi * (outer**2 - inner**2), math.pi / 4 * (outer**4 - inner**4))
            for inner, outer in ((0, shaft.diameter / 2), self.body)
        )
        return (
            work(moments, modulus * body_inertia)
            + work(handed, modulus) * (1 / inertia - 1 / body_inertia)
            + work(shears, SHEAR_FACTOR * rigidity * np.where(np.abs(s) < half, body_area, area))
            + work([torque], 2 * rigidity * body_inertia)
        )

    def retreat(self, forces: Array) -> Retreat:
        """Under normal forces on equal parts of the face, from -z to +z."""
        z = ((np.arange(len(forces)) + 0.5) / len(forces) - 0.5) * self.face_width
        moved = self.flexibility(z) @ forces
        bow, slope, _ = np.polyfit(z, moved, 2)
        return Retreat(float(moved.mean()), float(slope), float(bow))

    @property
    def _even(self) -> Array:
        return np.linspace(-0.5, 0.5, SECTIONS) * self.face_width


def gear_shaft(pair: Pair, member: int, side: Side, shaft: Shaft, material: Material) -> GearShaft:
    """The pinion (0) or the gear (1) on its shaft."""
    tooth = (pair.pinion, pair.gear)[member]
    gear = tooth.gear
    body = (gear.root_radius, tooth.rim_radius) if gear.internal else (0.0, gear.root_radius)
    return shaft_in_mesh(pair.gears, pair.center_distance, member, side, shaft, material, body)


def shaft_in_mesh(
    gears: tuple[Gear, Gear],
    center_distance: float,
    member: int,
    side: Side,
    shaft: Shaft,
    material: Material,
    body: tuple[float, float],
) -> GearShaft:
    """The same for gears that have not been cut."""
    gear, (pinion, wheel) = gears[member], gears
    reference = wheel.pitch_radius + wheel.outward * pinion.pitch_radius
    base = gear.base_radius(side)
    radius = max(gear.pitch_radius * center_distance / reference, base)
    tangential = gear.sign(side) * base / radius
    radial = gear.outward * math.sqrt(1 - tangential**2)
    axial = -gear.sign(side) * gear.twist * base
    size = math.hypot(1, axial)
    normal = radial / size, tangential / size, axial / size
    return GearShaft(shaft, material, gear.face_width, body, radius, normal)
