"""All that ISO 6336's factors depend on, but the load."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from hobbing.errors import GeometryError
from hobbing.gear import Gear
from hobbing.shape.finish import Modifications
from hobbing.sides import Side
from hobbing.tooth import Tooth, cut
from meshing.capacity.accuracy import EDITIONS, beyond_range, tolerances
from meshing.capacity.materials import Strength
from meshing.capacity.misalignment import MIDWAY, shaft_flexibility
from meshing.capacity.nearest import Nearness, cylindrical, nearness
from meshing.material import Material
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.scope import why_out_of_scope
from meshing.rating.virtual import MOST_CONTACT_RATIO
from meshing.shaft import Shaft

FLANK_CORRECTIONS = {"none": 1.2, "suitable": 1.07, "optimized": 1.0}  # f_ZCa
FROM_DEVIATIONS = {"dynamic_factor", "contact_face_load_factor", "contact_transverse_load_factor"}
MEASURE = (
    "Give base_pitch_deviation, profile_form_deviation and mesh_misalignment in [capacity], "
    "or the load factors in [rating]."
)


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
    """In um, over both gears: at the lesser end of the path, at the ends of the face, and at the
    greater end of the path. `tips` are those where the pinion's tip and the gear's touch."""

    profile: float = 0.0
    crowning: float = 0.0
    ends: float = 0.0
    deepest: float = 0.0
    tips: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def of(cls, pinion: Modifications, gear: Modifications) -> Self:
        def at_tip(own: Modifications, mate: Modifications) -> float:
            reliefs = (relief.amount for relief in (own.tip_relief, mate.root_relief) if relief)
            return sum(reliefs) + own.profile_crowning + mate.profile_crowning

        tips = at_tip(pinion, gear), at_tip(gear, pinion)
        return cls(
            1e3 * max(min(tips), 0.0),
            1e3 * (pinion.lead_crowning + gear.lead_crowning),
            1e3 * sum(each.end_relief.amount for each in (pinion, gear) if each.end_relief),
            1e3 * max(*tips, 0.0),
            (1e3 * max(tips[PINION], 0.0), 1e3 * max(tips[GEAR], 0.0)),
        )


@dataclass(frozen=True)
class Drive:
    """Of two values, the first is the pinion's. The defaults are those of a study."""

    mesh: NominalMesh
    strengths: tuple[Strength, Strength]
    side: Side = "drive"
    shaft_angle: float = 0.0
    materials: tuple[Material, Material] = (Material(), Material())
    edition: int = 2019
    accuracy_class: int = 6
    measured: tuple[float | None, ...] = (None, None, None)  # f_pb, f_falpha and f_ma, in um
    reliefs: Reliefs = Reliefs()
    flank_correction: str | None = None  # of FLANK_CORRECTIONS; by default, as the reliefs are
    shafts: tuple[Shaft | None, Shaft | None] = (None, None)
    measured_flexibility: float | None = None  # in place of the shaft's
    webs: tuple[float | None, float | None] = (None, None)  # mm; None for a solid disc
    contacts_per_turn: tuple[int, int] = (1, 1)
    viscosity: float = 167.5  # mm2/s at 40 C. At this one, Z_L is 1
    long_life_factor: float = 0.85
    limited_pitting: bool = False
    given: Mapping[str, float] = field(default_factory=dict)  # load factors, by name
    cut: Callable[[Gear], Tooth] = cut  # asked only of spherical gears and short hobs

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.mesh.pinion, self.mesh.gear

    @cached_property
    def out_of_scope(self) -> str | None:
        """Why the pair is not one of whole involutes in line contact."""
        return why_out_of_scope(self.mesh, self.shaft_angle, self.cut)

    @cached_property
    def action(self) -> Action:
        if not self.out_of_scope:
            return line_action(self.mesh, self.side)
        point = point_action(self.gears, self.side)
        if near := self.nearness.flank:
            with suppress(GeometryError):  # no line of action
                line = line_action(cylindrical(self.mesh), self.side)
                return Action(
                    *(near * a + (1 - near) * b for a, b in zip(line, point, strict=True))
                )
        return point

    @cached_property
    def nearness(self) -> Nearness:
        return nearness(self.mesh, self.side, self.shaft_angle)

    @property
    def class_edition(self) -> int:
        """Of ISO 1328-1."""
        return EDITIONS[self.edition]

    @cached_property
    def deviations(self) -> Deviations:
        grade = self.accuracy_class, self.class_edition
        pinion, gear = (
            tolerances(each, each.transverse_pressure_angle(self.side), *grade)
            for each in self.gears
        )
        pitch, form, slope = map(max, pinion, gear)
        by_class = pitch, form, math.hypot(pinion.helix_slope, gear.helix_slope)  # the last is f_ma
        pitch, form, mesh = (
            permitted if found is None else found
            for found, permitted in zip(self.measured, by_class, strict=True)
        )
        return Deviations(pitch, form, min(slope, mesh), mesh)

    @property
    def needs_deviations(self) -> bool:
        return not self.given.keys() >= FROM_DEVIATIONS

    @cached_property
    def beyond_classes(self) -> str | None:
        """Why the accuracy class does not give the deviations that are needed."""
        for gear in self.gears if self.needs_deviations and None in self.measured else ():
            if size := beyond_range(gear, self.class_edition):
                return f"{size} {MEASURE}"
        return None

    @cached_property
    def shaft_flexibility(self) -> float:
        """f_sh for each N/mm of mean load, in um."""
        if self.measured_flexibility is not None:
            return self.measured_flexibility
        return self._flexibility(self.smaller)

    @cached_property
    def smaller(self) -> int:
        """The standard's pinion, whichever gear drives. Of two alike, the one that yields more."""
        pinion, gear = (each.teeth for each in self.gears)
        if pinion == gear:
            return max(PINION, GEAR, key=self._flexibility)
        return PINION if pinion < gear else GEAR

    def _flexibility(self, member: int) -> float:
        shaft = self.shafts[member] or MIDWAY
        return shaft_flexibility(self.mesh, member, self.side, shaft, self.materials[member])

    def flank_correction_factor(self, relief_credit: float) -> float | None:
        """f_ZCa, which only helical gears have, and only in the 2019 edition."""
        if self.edition != 2019 or not self.action.overlap_ratio:
            return None
        if self.flank_correction:
            return FLANK_CORRECTIONS[self.flank_correction]
        none, suitable = FLANK_CORRECTIONS["none"], FLANK_CORRECTIONS["suitable"]
        return (1 - relief_credit) * none + relief_credit * suitable

    @property
    def face_width(self) -> float:
        return min(gear.face_width for gear in self.gears)

    def velocity(self, speed: float) -> float:
        """On the pinion's reference circle in m/s, at its `speed` in rpm."""
        return speed * math.pi / 30 * self.gears[PINION].pitch_radius / 1e3

    def cycles(self, member: int, speed: float, hours: float) -> float:
        turns = 60 * hours * speed * self.gears[PINION].teeth / self.gears[member].teeth
        return turns * self.contacts_per_turn[member]
