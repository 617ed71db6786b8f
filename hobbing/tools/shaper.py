"""The pinion-type shaper cutter, for internal and external gears."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hobbing.errors import GeometryError
from hobbing.gear import Gear
from hobbing.involute import involute, tight_center_distance
from hobbing.numerics.points import Array, Points, screwed
from hobbing.numerics.solve import scalar_root
from hobbing.sides import SIDES, PerSide, Side, both
from hobbing.tools.base import (
    FIT_TOLERANCE,
    TipRadius,
    fit_tip_radii,
    has_tip_land,
    pointed_tool,
    require_straight_feed,
    round_direction,
)
from hobbing.trials import passes, with_tool

LEAST_TEETH, MOST_TEETH = 6, 200  # of a shaper that a message offers


@dataclass(frozen=True)
class Shaper:
    """An involute cutter with no profile shift of its own.

    It is fed until the teeth have their thickness, and its tip is sized to cut
    `addendum_factor` below the gear's datum line. Its tip rounds are transverse circles.
    """

    teeth: int
    addendum_factor: float = 1.25
    tip_radius_factor: TipRadius = None

    def cutter(self, gear: Gear) -> "ShaperCutter":
        require_straight_feed(gear, "shaper")
        center_distance = _center_distance(gear, self.teeth)
        if math.isnan(center_distance):
            fitting = (n for n in other_teeth(gear) if not math.isnan(_center_distance(gear, n)))
            teeth = next((n for n in fitting if _can_cut(with_tool(gear, teeth=n))), None)
            remedies = gear.remedies(("tool.teeth", teeth, ""))
            if gear.internal and self.teeth >= gear.teeth:
                reason = f"the shaper must fit inside the ring of {gear.teeth} teeth."
                raise gear.refusal("tool.teeth", self.teeth, reason, remedies)
            reason = f"a shaper of {self.teeth} teeth cannot cut this thickness at any depth."
            if not remedies:
                reason += " Nor can another. Bring the shift nearer to zero."
            raise gear.refusal("profile_shift", gear.profile_shift, reason, remedies)
        return ShaperCutter(self, gear, center_distance)


@dataclass(frozen=True)
class ShaperCutter:
    """In the machine, the gear's centre is at the origin and the cutter's on +X."""

    tool: Shaper
    gear: Gear
    center_distance: float

    @property
    def outside_radius(self) -> float:
        return self.gear.outward * (self.center_distance - self.gear.root_radius)

    def base_radius(self, side: Side) -> float:
        return self.gear.base_radius(side) * self.tool.teeth / self.gear.teeth

    def working_pressure_angle(self, side: Side) -> float:
        base = self.gear.base_radius(side) + self.gear.outward * self.base_radius(side)
        return math.acos(base / self.center_distance)

    def tip_land(self, radii: PerSide[float]) -> float:
        def half_land(side: Side, radius: float) -> float:
            base = self.base_radius(side)
            at_center = math.acos(base / max(self.outside_radius - radius, base))
            at_pitch = self.gear.transverse_pressure_angle(side)
            half_tooth = math.pi / (2 * self.tool.teeth)
            return half_tooth + involute(at_pitch) - involute(at_center) - radius / base

        return self.outside_radius * sum(half_land(side, radii[side]) for side in SIDES)

    @cached_property
    def tip_radii(self) -> PerSide[float]:
        if self.tip_land(both(0.0)) < -FIT_TOLERANCE * self.gear.module:
            raise _pointed_shaper(self.gear)
        radii = fit_tip_radii(self.gear, self.tool.tip_radius_factor, self.tip_land)
        if any(self.outside_radius - radii[side] <= self.base_radius(side) for side in SIDES):
            raise self.gear.refusal(
                "tool.addendum_factor",
                self.tool.addendum_factor,
                "the tip round reaches the shaper's base circle. Raise it, or shrink the round.",
            )
        return radii

    def edge_end(self, side: Side, z: Array) -> Array:
        gear, radius = self.gear, self.tip_radii[side]
        angle = gear.transverse_pressure_angle(side)
        on_tool = math.sqrt((self.outside_radius - radius) ** 2 - self.base_radius(side) ** 2)
        action = self.center_distance * math.sin(self.working_pressure_angle(side))
        roll = action - gear.outward * (on_tool + radius)
        along = gear.outward * (roll - gear.pitch_radius * math.sin(angle))
        return np.full_like(z, along * math.tan(angle))

    def edge_spare(self, side: Side, u: Array, z: Array) -> Array:
        return u - self.edge_end(side, z)

    def edge(self, side: Side, u: Array, z: Array) -> Points:
        """An involute cuts an involute."""
        gear, sign = self.gear, self.gear.sign(side)
        angle = gear.transverse_pressure_angle(side)
        along = u / math.tan(angle)
        normal_x, normal_y = gear.outward * math.sin(angle), sign * math.cos(angle)
        shift = 2 * gear.cutting_shift * math.tan(gear.pressure_angle[side])
        half_tooth = (math.pi / 2 + shift) / gear.teeth
        points = screwed(
            gear.pitch_radius + along * normal_x,
            along * normal_y,
            np.full_like(u, normal_x),
            np.full_like(u, normal_y),
            z,
            gear.twist,
        )
        return points.turned(sign * (half_tooth - along / gear.base_radius(side)))

    def round(self, side: Side, v: Array, z: Array) -> Points:
        zero = np.zeros(())
        joint = self.edge(side, self.edge_end(side, zero), zero)
        return self._trochoid(side, v, z).turned(
            joint.angle - self._trochoid(side, zero + 1, zero).angle
        )

    def _trochoid(self, side: Side, v: Array, z: Array) -> Points:
        """The fillet, but for a constant turn: the round cuts along a normal through the pitch
        point."""
        gear, radius = self.gear, self.tip_radii[side]
        ratio = self.tool.teeth / gear.teeth
        gear_pitch = self.center_distance / (1 + gear.outward * ratio)
        tool_pitch = gear_pitch * ratio
        angle = round_direction(v, math.pi / 2, self.working_pressure_angle(side))
        normal_x, normal_y = gear.outward * np.sin(angle), gear.sign(side) * np.cos(angle)
        to_center = tool_pitch * np.sin(angle) - np.sqrt(
            (self.outside_radius - radius) ** 2 - (tool_pitch * np.cos(angle)) ** 2
        )
        tool_turn = np.arctan2(to_center * normal_y, tool_pitch - to_center * np.sin(angle))
        along = to_center - radius
        points = screwed(
            gear_pitch + along * normal_x, along * normal_y, normal_x, normal_y, z, gear.twist
        )
        return points.turned(-ratio * tool_turn)


def other_teeth(gear: Gear) -> list[int]:
    """The tooth counts of other shapers for this gear, from the nearest to its own."""
    assert isinstance(gear.tool, Shaper)
    own, most = gear.tool.teeth, min(gear.teeth - 1, MOST_TEETH) if gear.internal else MOST_TEETH
    return sorted(set(range(LEAST_TEETH, most + 1)) - {own}, key=lambda n: (abs(n - own), n))


def _center_distance(gear: Gear, teeth: int) -> float:
    """NaN if such a shaper cannot cut the gear's thickness, or does not fit inside it."""
    fits = not gear.internal or teeth < gear.teeth
    sunk = gear.cutting_shift - gear.profile_shift
    return tight_center_distance(gear, teeth, sunk) if fits else math.nan


def _can_cut(gear: Gear) -> bool:
    return has_tip_land(gear) and passes(lambda gear: bool(gear.tool.cutter(gear).tip_radii), gear)


def _pointed_shaper(gear: Gear) -> GeometryError:
    """The fault is the gear's own if its tooth space closes above the root circle."""

    def space(radius: float) -> float:
        angle = gear.pitch_angle
        for side in SIDES:
            at_pitch = involute(gear.transverse_pressure_angle(side))
            here = involute(math.acos(min(gear.base_radius(side) / radius, 1)))
            shift = 2 * gear.cutting_shift * math.tan(gear.pressure_angle[side])
            angle -= (math.pi / 2 + shift) / gear.teeth + gear.outward * (at_pitch - here)
        return angle

    closes = scalar_root(space, gear.root_radius, gear.tip_radius)
    if not math.isnan(closes):
        depth = gear.tool.addendum_factor - abs(closes - gear.root_radius) / gear.module
        return pointed_tool(
            gear,
            f"the {'ring' if gear.internal else 'gear'}'s tooth space closes at a dedendum of "
            f"{depth:.4g} modules, so no shaper can cut this deep, and this one is pointed sooner.",
        )
    fitting = (n for n in other_teeth(gear) if not math.isnan(_center_distance(gear, n)))
    teeth = next((n for n in fitting if _can_cut(with_tool(gear, teeth=n))), None)
    return pointed_tool(gear, others=gear.remedies(("tool.teeth", teeth, "")))
