"""All that ISO 6336's factors depend on, but the load."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hobbing.gear import Gear
from hobbing.sides import Side
from meshing.capacity.materials import Strength
from meshing.material import Material
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.virtual import MOST_CONTACT_RATIO


class Action(NamedTuple):
    """Contact ratios, and the relative radius of curvature (mm) at the pitch point."""

    transverse_ratio: float
    overlap_ratio: float
    curvature_radius: float

    @property
    def total_ratio(self) -> float:
        return self.transverse_ratio + self.overlap_ratio


def line_action(mesh: NominalMesh, side: Side) -> Action:
    """The transverse ratio is held within the standard's range, so that every pair has a K_V."""
    path = mesh.path(side)
    sine = math.sin(path.working_pressure_angle)
    curvature = 1 / mesh.working_radius(PINION) + mesh.gear.outward / mesh.working_radius(GEAR)
    return Action(_in_range(path.contact_ratio), mesh.overlap_ratio, sine / curvature)


def point_action(gears: tuple[Gear, Gear], side: Side) -> Action:
    """Spherical and crossed pairs touch at a point, which has no overlap. They count as the spur
    pair of their normal sections at mid-face."""
    angle, length, curvature = gears[0].pressure_angle[side], 0.0, 0.0
    for gear in gears:
        radius = gear.pitch_radius / (1 - (math.sin(gear.helix_angle) * math.cos(angle)) ** 2)
        tip, base = radius + gear.tip_radius - gear.pitch_radius, radius * math.cos(angle)
        length += gear.outward * (math.sqrt(max(tip**2 - base**2, 0)) - radius * math.sin(angle))
        curvature += gear.outward / (radius * math.sin(angle))
    ratio = length / (math.pi * gears[0].module * math.cos(angle))
    return Action(_in_range(ratio), 0.0, 1 / abs(curvature))


def _in_range(ratio: float) -> float:
    return min(max(ratio, 1.0), MOST_CONTACT_RATIO)


class Deviations(NamedTuple):
    """In um: f_pb, f_falpha and f_Hbeta of the worse gear, and the pair's f_ma."""

    base_pitch: float
    profile_form: float
    helix_slope: float
    mesh_misalignment: float


class Reliefs(NamedTuple):
    """In um, over both gears: at the lesser end of the path, and at the ends of the face."""

    profile: float
    crowning: float
    ends: float


@dataclass(frozen=True)
class Drive:
    """`shaft_flexibility` is f_sh for each N/mm of mean load, in um. `given` holds load factors by
    name. `webs` are in mm, and None for a solid disc. `viscosity` is in mm2/s at 40 C."""

    gears: tuple[Gear, Gear]
    side: Side
    action: Action
    materials: tuple[Material, Material]
    strengths: tuple[Strength, Strength]
    webs: tuple[float | None, float | None]
    contacts_per_turn: tuple[int, int]
    accuracy_class: int
    deviations: Deviations
    reliefs: Reliefs
    shaft_flexibility: float
    viscosity: float
    long_life_factor: float
    limited_pitting: bool
    given: dict[str, float]

    @property
    def face_width(self) -> float:
        return min(gear.face_width for gear in self.gears)

    def velocity(self, speed: float) -> float:
        """On the pinion's reference circle in m/s, at its `speed` in rpm."""
        return speed * math.pi / 30 * self.gears[PINION].pitch_radius / 1e3

    def cycles(self, member: int, speed: float, hours: float) -> float:
        turns = 60 * hours * speed * self.gears[PINION].teeth / self.gears[member].teeth
        return turns * self.contacts_per_turn[member]
