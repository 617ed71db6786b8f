"""Two nominal involute gears on parallel axes, in the transverse section at mid-face.

This is the geometry that the standards' formulas assume. Fit and contact come from the cut teeth.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hobbing.errors import GeometryError
from hobbing.gear import Gear
from hobbing.nominal.tip_path import TipPath
from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import PerSide, Side, per_side

PINION, GEAR = 0, 1


class NoActionError(GeometryError):
    """The base circles of two flanks have no common tangent."""


class RollSpan(NamedTuple):
    """The rolls between which one member's flank works: at its own tip, and at its mate's.

    `step` is one base pitch of roll toward the member's tip.
    """

    start: float
    end: float
    step: float

    @property
    def highest_single(self) -> float:
        """The point of single-tooth contact nearest the tip: one base pitch from the start."""
        return self.start + self.step * min(1.0, (self.end - self.start) / self.step)

    @property
    def lowest_single(self) -> float:
        return self.end - self.step * min(1.0, (self.end - self.start) / self.step)


class PathOfContact(NamedTuple):
    """The path of contact of one pair of flanks; `spans` are the pinion's and the gear's."""

    working_pressure_angle: float
    contact_ratio: float
    spans: tuple[RollSpan, RollSpan]


@dataclass(frozen=True)
class NominalMesh:
    """A member is `PINION` or `GEAR`. Rolls are as in `hobbing.nominal.tooth`."""

    pinion: Gear
    gear: Gear
    center_distance: float

    @cached_property
    def members(self) -> tuple[NominalTooth, NominalTooth]:
        return NominalTooth(self.pinion), NominalTooth(self.gear)

    @cached_property
    def _base_spans(self) -> PerSide[float]:
        """The centre distance at which the base circles would touch."""
        pinion, gear = (member.flanks for member in self.members)
        return per_side(lambda s: gear[s].base_radius + self.gear.outward * pinion[s].base_radius)

    def working_pressure_angle(self, side: Side) -> float:
        least = self._base_spans[side]
        if least >= self.center_distance:
            raise NoActionError(
                f"pair.center_distance = {self.center_distance:.6g}: the {side} flanks have no "
                f"line of action, because their base circles need more than {least:.6g} mm. "
                "Raise the distance or the pressure angle."
            )
        return math.acos(least / self.center_distance)

    def working_radius(self, member: int) -> float:
        teeth = self.gear.teeth + self.gear.outward * self.pinion.teeth
        return self.center_distance * self.members[member].gear.teeth / teeth

    def facing_roll(self, member: int, side: Side, mate_roll: float) -> float:
        """The roll on `member` that touches `mate_roll` on its mate."""
        between_bases = self.center_distance * math.sin(self.working_pressure_angle(side))
        if not self.gear.internal:
            return between_bases - mate_roll
        return mate_roll + (between_bases if member == GEAR else -between_bases)

    def tip_roll(self, member: int, side: Side) -> float:
        tooth = self.members[member]
        return tooth.flanks[side].roll_at(tooth.tip_form_radius(side))

    def path(self, side: Side) -> PathOfContact:
        """From tip to tip, or less where a flank ends sooner at undercut or its base circle."""
        return self._paths[side]

    def tip_contact_ratio(self, side: Side) -> float:
        """From tip to tip, as if both flanks were whole."""
        start = self.facing_roll(PINION, side, self.tip_roll(GEAR, side))
        return (self.tip_roll(PINION, side) - start) / self._base_pitch(side)

    @property
    def overlap_ratio(self) -> float:
        face = min(self.pinion.face_width, self.gear.face_width)
        return face * abs(math.sin(self.pinion.helix_angle)) / (math.pi * self.pinion.module)

    def backlash(self, side: Side) -> float:
        """Play along the normal of these flanks; negative where the pair jams."""
        pinion, gear = self.members
        teeth = gear.thickness_angle(self.working_radius(GEAR)) * self.gear.teeth
        teeth += pinion.thickness_angle(self.working_radius(PINION)) * self.pinion.teeth
        normal_base_pitch = math.pi * self.gear.module * math.cos(self.gear.pressure_angle[side])
        return normal_base_pitch * (1 - teeth / (2 * math.pi))

    def clearance(self, member: int) -> float:
        """Radial gap between the member's root circle and its mate's tip."""
        own, mate = self.members[member].gear, self.members[1 - member]
        tip = mate.gear.outward * self.center_distance
        tip -= own.outward * mate.gear.outward * mate.tip_radius
        return own.outward * (tip - own.root_radius)

    def mate_tip(self, member: int, side: Side) -> "TipPath":
        """The path of the mate's tip corner, as if sharp, through the member's tooth space."""
        own, mate = self.members[member], self.members[1 - member]
        corner = mate.flanks[side].angle_at(mate.tip_radius)
        return TipPath(
            own.flanks[side], mate.flanks[side], self.center_distance, mate.tip_radius, corner
        )

    def _base_pitch(self, side: Side) -> float:
        return self.members[PINION].flanks[side].base_radius * self.pinion.pitch_angle

    @cached_property
    def _paths(self) -> PerSide[PathOfContact]:
        return per_side(self._path)

    def _path(self, side: Side) -> PathOfContact:
        def lowest(member: int) -> float:
            tooth = self.members[member]
            return tooth.form_rolls[side] if tooth.undercut(side) else 0.0

        start = max(self.facing_roll(PINION, side, self.tip_roll(GEAR, side)), lowest(PINION))
        end = self.tip_roll(PINION, side)
        if not self.gear.internal:
            end = min(end, self.facing_roll(PINION, side, lowest(GEAR)))
        end = max(end, start)
        pitch = self._base_pitch(side)
        on_gear = (self.facing_roll(GEAR, side, end), self.facing_roll(GEAR, side, start))
        spans = RollSpan(start, end, pitch), RollSpan(*on_gear, self.gear.outward * pitch)
        return PathOfContact(self.working_pressure_angle(side), (end - start) / pitch, spans)
