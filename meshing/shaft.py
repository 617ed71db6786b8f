"""A gear on a plain shaft between two bearings, or overhung: how its teeth retreat under load.

The shaft is a Timoshenko beam on simple supports, which may be springs. It carries and tilts the
gear, which does not stiffen it. Across the face, what bows, shears and twists is the gear's own
body. ISO 6336-1 divides the two in the same way. Flexibility is found by virtual work.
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
    """`offset` is of mid-face from mid-span, toward +z. The torque enters at -z.
    `bearing_stiffness` is each bearing's, radially, in N/mm."""

    span: float
    offset: float
    diameter: float
    bearing_stiffness: float = math.inf


class Retreat(NamedTuple):
    """A flank's retreat along its normal, as mean + slope z + bow (z² less its mean), in mm."""

    mean: float
    slope: float
    bow: float


class _Diagrams(NamedTuple):
    """A beam's diagrams (loads, places). A list holds those of two planes through its axis."""

    moments: list[Array]
    shaft_moments: list[Array]
    shears: list[Array]
    torque: Array
    reactions: list[Array]  # (loads, 2), of the bearings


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
        """Retreat (k, k) along the normal at each section, per unit normal force at each.

        By virtual work, between loads i and j it is the integral along the shaft of

            M_i M_j / (E I) + V_i V_j / (k G A) + T_i T_j / (G J),

        and R_i R_j / c for each bearing.

        The loads' own moments bend the gear's body. The shaft bends under those that the body hands
        on to it, with the flexibility that it has beyond the body's.
        """
        half = self.face_width / 2
        # Between these places the diagrams are cubics at most, so four Gauss points are exact.
        ends = np.unique([*self._bearings, -half, half, *z])
        nodes, weights = legendre.leggauss(4)
        lengths = np.diff(ends)[:, None] / 2
        s, ds = (ends[:-1, None] + lengths * (nodes + 1)).ravel(), (lengths * weights).ravel()
        diagrams = self._diagrams(z[:, None], s)

        def work(parts: list[Array], rigidity: Array | float) -> Array:
            return np.sum([part * (ds / rigidity) @ part.T for part in parts], axis=0)

        modulus = self.material.youngs_modulus
        shear_modulus = modulus / (2 + 2 * self.material.poisson_ratio)
        (area, inertia), (body_area, body_inertia) = (
            (math.pi * (outer**2 - inner**2), math.pi / 4 * (outer**4 - inner**4))
            for inner, outer in ((0, self.shaft.diameter / 2), self.body)
        )
        shear_area = SHEAR_FACTOR * np.where(np.abs(s) < half, body_area, area)
        return (
            work(diagrams.moments, modulus * body_inertia)
            + work(diagrams.shaft_moments, modulus) * (1 / inertia - 1 / body_inertia)
            + work(diagrams.shears, shear_modulus * shear_area)
            + work([diagrams.torque], shear_modulus * 2 * body_inertia)
            + sum(each @ each.T for each in diagrams.reactions) / self.shaft.bearing_stiffness
        )

    def _diagrams(self, at: Array, s: Array) -> _Diagrams:
        """At the places `s`, under a unit normal force at each section of the column `at`."""
        first, half = self._bearings[0], self.face_width / 2
        radial, tangential, axial = self.normal
        couple = -axial * self.radius  # of the axial part, in the radial plane

        def planes(of_force: Array, of_couple: Array) -> list[Array]:
            """The tangential and the radial plane's, from a unit force's and a unit couple's."""
            return [tangential * of_force, radial * of_force + couple * of_couple]

        def bearings(past_first: Array, past_second: Array) -> tuple[Array, Array]:
            """What the bearings' reactions add, under a unit force and under a unit couple."""
            of_couple = (past_second - past_first) / self.shaft.span
            return past_first + (at - first) * of_couple, of_couple

        past = s - np.array(self._bearings)[:, None]
        force_moment, couple_moment = bearings(*np.maximum(past, 0))
        force_shear, couple_shear = bearings(*np.where(past > 0, 1.0, 0.0))
        # The body hands a load on as a force spread evenly over its face, and a couple spread
        # linearly. These are the moments of a unit of each.
        x = np.clip(s / half, -1, 1)
        even, linear = half * (x + 1) ** 2 / 4 + np.maximum(s - half, 0), (x**3 - 3 * x - 2) / 4
        return _Diagrams(
            moments=planes(force_moment - np.maximum(s - at, 0), couple_moment + (s > at)),
            shaft_moments=planes(force_moment - even - linear * at, couple_moment - linear),
            shears=planes(force_shear - (s > at), couple_shear),
            torque=np.where((-half < s) & (s < at), tangential * self.radius, 0.0),
            reactions=planes(*bearings(*np.eye(2))),
        )

    @property
    def _bearings(self) -> tuple[float, float]:
        """Their places along the axis, from mid-face."""
        return -self.shaft.span / 2 - self.shaft.offset, self.shaft.span / 2 - self.shaft.offset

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
