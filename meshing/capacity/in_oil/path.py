"""The standards' path of contact, and one step of load on it.

A place on the path is its distance from A, where the gear's tip meets the pinion's root. Single
contact runs from B to D, C is the pitch point, and the path ends at the pinion's tip, E.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.numerics.points import Array
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Step
from meshing.capacity.in_oil.flanks import FASTEST, MeanContact
from meshing.capacity.load_factors import Running
from meshing.nominal import GEAR, PINION
from meshing.rating.method import require
from meshing.rating.virtual import base_helix_angle

POINTS = ("A", "AB", "B", "C", "D", "DE", "E")
NARROW, WIDE = 0.8, 1.2  # overlap ratios, between which the two laws of load sharing are blended


def helical_load_factor(drive: Drive) -> float:
    """K_Bgamma."""
    total = min(max(drive.action.total_ratio, 2), 3.5)
    return 1 + 0.2 * math.sqrt((total - 2) * (5 - total))


class Path:
    """Raises `OutOfRange` where it reaches a base circle."""

    def __init__(self, drive: Drive) -> None:
        mesh, (pinion, gear), side = drive.mesh, drive.gears, drive.side
        path = mesh.path(side)
        self.drive, self.contact_ratio = drive, path.contact_ratio
        self.working_angle = path.working_pressure_angle
        self.base_helix = base_helix_angle(pinion, pinion.pressure_angle[side])
        self.ratio, self.outward = gear.teeth / pinion.teeth, gear.outward
        start, end, self.base_pitch = path.spans[PINION]
        self.length, self._at_a = end - start, (start, mesh.facing_roll(GEAR, side, start))
        self.pitch_point = mesh.working_radius(PINION) * math.sin(self.working_angle) - start
        require(
            min(*self.radii(0.0), *self.radii(self.length)) > 1e-6 * self.length,
            "Contact reaches a base circle, where pressure and heat have no limit.",
        )

    def radii(self, place: Array | float) -> Array:
        """Both flanks' transverse radii of curvature, without sign."""
        return np.array([self._at_a[PINION] + place, self._at_a[GEAR] - self.outward * place])

    def relative_radius(self, radii: Array) -> Array:
        """In the transverse section."""
        return np.asarray(1 / (1 / radii[PINION] + self.outward / radii[GEAR]))

    @cached_property
    def pitch_radius(self) -> float:
        """The relative radius of curvature at C, in the normal section."""
        return float(self.relative_radius(self.radii(self.pitch_point))) / math.cos(self.base_helix)

    @property
    def addendum_ratios(self) -> tuple[float, float]:
        """The pinion's and the gear's share of the contact ratio."""
        beyond = self.length - self.pitch_point
        return beyond / self.base_pitch, self.pitch_point / self.base_pitch

    @cached_property
    def points(self) -> Array:
        """The places of `POINTS`. A pitch point that is off the path is taken at its end."""
        double, pitch_point = self.length - self.base_pitch, self.pitch_point
        single = [double, min(max(pitch_point, 0), self.length), self.base_pitch]
        return np.array([0, double / 2, *single, self.length - double / 2, self.length])

    def load_share(
        self, places: Array, at_tips: float, relieved: tuple[float, float], buttress: float
    ) -> Array:
        """X_Gamma of part 20, and X_Y of part 22, for a contact ratio of 1 to 2.

        An unrelieved spur tooth takes the share `at_tips`. The pinion's and the gear's tips are
        `relieved` from 0 to 1. A helical tooth carries more within `buttress` mm of either end.
        """
        ratio, overlap = self.contact_ratio, self.drive.action.overlap_ratio
        double = max(self.length - self.base_pitch, 1e-9)
        from_end, toward_a = np.minimum(places, self.length - places), places < self.length / 2
        entered = from_end / double
        own, other = (np.where(toward_a, *ends) for ends in (relieved[::-1], relieved))
        buttressed = np.maximum(1 - from_end / buttress, 0) if buttress else 0.0

        # A relief unloads the first half of double contact, and so loads the pair a pitch away.
        relief = np.where(entered < 0.5, own, other)
        narrow = relief * entered + (1 - relief) * (at_tips + entered / 3)
        narrow = np.where(entered < 1 - 1e-9, narrow, 1.0)
        narrow *= 1 + 0.3 * min(overlap, NARROW) * buttressed
        wide = (1 + sum(relieved) / 2 * (ratio - 1) / (ratio + 1)) / ratio
        wide *= own * np.minimum(2 * entered, 1) + (1 - own) * (1 + 0.3 * buttressed)
        widening = min(max((overlap - NARROW) / (WIDE - NARROW), 0), 1)
        return np.asarray(narrow + widening * (wide - narrow))


@dataclass(frozen=True)
class Duty:
    """One step of a spectrum with its load factors. `reliefs` (um) are those that act where the
    pinion's tip and where the gear's is in contact."""

    path: Path
    step: Step
    run: Running
    reliefs: tuple[float, float]
    driver: int = PINION

    @property
    def velocity(self) -> float:
        return self.path.drive.velocity(self.step.speed)

    @property
    def outer_load(self) -> float:
        """K_A K_gamma F_t / b."""
        factors = self.run.factors
        return self._nominal_load * factors.application_factor * factors.mesh_load_factor

    @property
    def load(self) -> float:
        """w_Bt: F_t / b with all the load factors of the flank."""
        return self._nominal_load * self.run.factors.contact

    @property
    def cosine(self) -> float:
        """Of the transverse pressure angle."""
        drive = self.path.drive
        return math.cos(drive.gears[PINION].transverse_pressure_angle(drive.side))

    @property
    def optimal_relief(self) -> float:
        """C_eff of part 20, in um."""
        return self.outer_load / (self.cosine * self.run.stiffness.mesh)

    @property
    def relieved(self) -> tuple[float, float]:
        """How far each tip counts as relieved for this load, from 0 to 1."""
        pinion, gear = (self.run.relief.credit(tip, tip) for tip in self.path.drive.reliefs.tips)
        return pinion, gear

    def speeds(self, radii: Array) -> Array:
        """Of both flanks through the contact, in m/s."""
        turning = self.step.speed * math.pi / 30e3
        return np.array([turning * radii[PINION], turning * radii[GEAR] / self.path.ratio])

    def at_pitch_point(self, load: float) -> MeanContact:
        path = self.path
        both = 2 * self.velocity * math.tan(path.working_angle) * self.cosine
        return MeanContact(load, both * min(FASTEST / self.velocity, 1), path.pitch_radius)

    @property
    def _nominal_load(self) -> float:
        drive = self.path.drive
        return self.step.torque / (drive.gears[PINION].pitch_radius * drive.face_width)
