"""First guesses of a spherical radius, a crowning and a tip relief. The loaded contact checks them.

They take a tooth pair as a bed of springs, of stiffness c along the face. Under a gap k z^2 / 2 a
force F then spreads as a parabola over a half-length L, with F = 2 c k L^3 / 3.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.modes import Service
from meshing.nominal import PINION
from meshing.pair import Mounting

FACE_MARGIN = 1.15  # half-lengths of contact that are kept from a face end
RADII = 2.0, 1e4  # the tightest and the flattest sphere, in face widths
HALVINGS = 12
# Across a face that is out of line by G, a crown C raises the peak load by c (C / 3 + G^2 / 16 C).
BEST_CROWN = math.sqrt(3) / 4  # times G
RELIEF_SHARE = 0.8  # of one pair's deflection, which is ISO 6336-1's ideal
RELIEF_LENGTH = 0.75  # of the zone of double contact, for a parabola


class Misfit(NamedTuple):
    """The worst of the mountings: the flanks' slope against each other, and the axial shift."""

    slope: float
    shift: float

    @classmethod
    def of(cls, mountings: Sequence[Mounting], pressure_angle: float) -> Self:
        sine, cosine = math.sin(pressure_angle), math.cos(pressure_angle)
        slope = max(abs(tilt) * sine + abs(skew) * cosine for tilt, skew, _, _ in mountings)
        return cls(slope, max(abs(shift) for *_, shift in mountings))

    def load_rise(self, width: Array, load: Array, stiffness: Array) -> Array:
        """The peak over the mean `load`, in N/mm, of cylindrical teeth with the best crowning.

        With u in face widths from the first touch, a crown C gives the load 4 c C (L^2 - u^2),
        as far as L or the face's end. `stiffness` is c, in N/(mm um).
        """
        lengths, off_centre = np.geomspace(100, 0.01, 200), 1 / (8 * BEST_CROWN)
        ends = np.minimum(lengths, [[0.5 - off_centre], [0.5 + off_centre]])
        mean = 4 * (lengths**2 * ends - ends**3 / 3).sum(axis=0)  # over c C
        crown = BEST_CROWN * 1e3 * self.slope * width
        rises = np.interp(stiffness * crown / load, 1 / mean, 4 * lengths**2 / mean, left=1.0)
        return np.asarray(rises)


class Crown(NamedTuple):
    """Convex pinions under a normal `force`, whose point of contact has a `travel` either way."""

    force: Array
    stiffness: Array  # N/(mm um)
    travel: Array
    pressure_angle: float
    misfit: Misfit
    marking_thickness: float

    def half_length(self, radius: Array) -> Array:
        curvature = math.sin(self.pressure_angle) / radius
        return np.cbrt(1.5 * self.force / (1e3 * self.stiffness * curvature))

    def reach(self, radius: Array) -> Array:
        """The half of a face that holds the contact in every mounting."""
        curvature = math.sin(self.pressure_angle) / radius
        marked = np.sqrt(2 * self.marking_thickness / curvature)
        patch = FACE_MARGIN * np.maximum(self.half_length(radius), marked)
        return np.asarray(self.misfit.slope / curvature + self.misfit.shift + self.travel + patch)

    def flattest(self, width: Array) -> Array:
        """The largest radius with which a face holds the contact, or else the tightest of all."""
        radius, step = RADII[0] * width, math.sqrt(RADII[1] / RADII[0])
        for _ in range(HALVINGS):
            radius = np.where(self.reach(radius * step) <= width / 2, radius * step, radius)
            step = math.sqrt(step)
        return radius

    def spread(self, radius: Array) -> Array:
        """The width over which the force, if even, would give the parabola's peak."""
        return 4 / 3 * self.half_length(radius)


class Relief(NamedTuple):
    """In um: at each gear's tip, over a `length` of roll in mm; and at the pinion's face ends."""

    tip: float
    length: float
    crowning: float


def starting_relief(service: Service, misfit: Misfit, spread: float | None = None) -> Relief:
    """For the heaviest step, in the amounts that ISO 6336 credits. Spherical teeth carry over a
    `spread`, and need no crowning."""
    drive, run = service.drive, service.runs[0]
    pinion, made = drive.gears[PINION], drive.deviations
    force = service.steps[0].torque / pinion.pitch_radius * run.factors.application_factor
    deflection = force * run.factors.mesh_load_factor / run.stiffness.single
    tip = RELIEF_SHARE * deflection / (spread or drive.face_width) + made.base_pitch / 2
    pitch = pinion.base_radius(drive.side) * pinion.pitch_angle
    length = RELIEF_LENGTH * pitch * min(max(drive.action.transverse_ratio - 1, 0.2), 0.7)
    crowning = (made.mesh_misalignment + run.shaft_misalignment) / 2
    crowning += BEST_CROWN * 1e3 * misfit.slope * drive.face_width
    return Relief(tip, length, 0.0 if spread else crowning)
