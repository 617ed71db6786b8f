"""Fillets in closed form, each in its side's complex plane (see `hobbing.nominal.tooth`)."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol, Self

import numpy as np

from hobbing.involute import Involute
from hobbing.sides import Side
from hobbing.tools.rack import RackCutter
from hobbing.tools.shaper import ShaperCutter


class FilletPoint(NamedTuple):
    """`slope` is the angle of the tangent from the tooth's axis: about 90 degrees at the root."""

    position: complex
    slope: float


class FilletCurve(Protocol):
    @property
    def span(self) -> tuple[float, float]:
        """The parameter at the root circle and at the flank."""

    @property
    def end_roll(self) -> float:
        """The flank's roll where the fillet is tangent to it; negative if it is undercut."""

    @property
    def axis_angle(self) -> float:
        """Polar angle at which the fillet touches the root circle."""

    @property
    def round_radius(self) -> float:
        """Radius of the tool's tip round, or of the drawn arc."""

    def point(self, parameter: float) -> FilletPoint: ...

    def curvature_radius(self, parameter: float) -> float:
        """On a spur gear."""


@dataclass(frozen=True)
class RackTrochoid:
    """The parameter is the angle of the round's normal from the pitch line, in the normal section.

    `depth` is that of the round's centre below the pitch line, and `stretch` is cos(helix angle).
    """

    pitch_radius: float
    depth: float
    round_radius: float
    stretch: float
    axis_angle: float
    span: tuple[float, float]
    end_roll: float

    @classmethod
    def of(cls, rack: RackCutter, side: Side, radius: float, flank: Involute) -> Self:
        gear, (height, width) = rack.gear, rack.round_center(side, radius)
        pitch_radius, stretch = gear.pitch_radius, math.cos(gear.helix_angle)
        angle, shift = gear.pressure_angle[side], gear.cutting_shift * gear.module
        depth = -height - shift
        from_flank = width - math.pi * gear.module / 4 - shift * math.tan(angle)
        axis_angle = flank.angle_at(pitch_radius) + from_flank / (stretch * pitch_radius)
        sine = math.sin(gear.transverse_pressure_angle(side))
        end_roll = pitch_radius * sine - (depth + radius * math.sin(angle)) / sine
        return cls(pitch_radius, depth, radius, stretch, axis_angle, (math.pi / 2, angle), end_roll)

    def point(self, parameter: float) -> FilletPoint:
        sin, cos = math.sin(parameter), math.cos(parameter)
        below = self.depth + self.round_radius * sin
        aside = below * cos * self.stretch / sin
        travel = aside - self.round_radius * cos / self.stretch
        turn = self.axis_angle + travel / self.pitch_radius
        position = complex(self.pitch_radius - below, -aside) * cmath.rect(1, turn)
        return FilletPoint(position, math.atan2(sin, cos * self.stretch) - turn)

    def curvature_radius(self, parameter: float) -> float:
        reach = self.depth / math.sin(parameter)
        return self.round_radius + _euler_savary(reach, self.pitch_radius, parameter)


@dataclass(frozen=True)
class ShaperTrochoid:
    """The parameter is the angle of the round's normal from the tangent of the rolling circles.

    `gear_pitch` and `tool_pitch` are their radii. The round's centre is at `center_radius`.
    """

    outward: int
    gear_pitch: float
    tool_pitch: float
    center_radius: float
    round_radius: float
    axis_angle: float
    span: tuple[float, float]
    end_roll: float

    @classmethod
    def of(cls, shaper: ShaperCutter, side: Side, flank: Involute) -> Self:
        gear, radius = shaper.gear, shaper.tip_radii[side]
        angle = shaper.working_pressure_angle(side)
        gear_pitch = flank.base_radius / math.cos(angle)
        along = float(shaper.edge_end(side, np.zeros(()))) / math.tan(flank.pressure_angle)
        end_roll = gear.pitch_radius * math.sin(flank.pressure_angle) + gear.outward * along
        sizes = (gear_pitch, gear_pitch * shaper.tool.teeth / gear.teeth)
        sizes_and_round = (gear.outward, *sizes, shaper.outside_radius - radius, radius)
        unturned = cls(*sizes_and_round, 0.0, (math.pi / 2, angle), end_roll)
        turn = flank.angle(end_roll) - cmath.phase(unturned.point(angle).position)
        return cls(*sizes_and_round, turn, unturned.span, end_roll)

    def point(self, parameter: float) -> FilletPoint:
        sin, cos, reach = math.sin(parameter), math.cos(parameter), self._reach(parameter)
        tool_turn = math.atan2(reach * cos, self.tool_pitch + reach * sin)
        turn = self.axis_angle + tool_turn * self.tool_pitch / self.gear_pitch
        cutting = self.gear_pitch - (reach + self.round_radius) * complex(self.outward * sin, cos)
        return FilletPoint(cutting * cmath.rect(1, turn), parameter - self.outward * turn)

    def curvature_radius(self, parameter: float) -> float:
        relative = 1 / (1 / self.tool_pitch + self.outward / self.gear_pitch)
        return self.round_radius + _euler_savary(self._reach(parameter), relative, parameter)

    def _reach(self, parameter: float) -> float:
        """Distance from the pitch point to the round's centre."""
        aside = self.tool_pitch * math.cos(parameter)
        return math.sqrt(self.center_radius**2 - aside**2) - self.tool_pitch * math.sin(parameter)


def _euler_savary(reach: float, relative_radius: float, direction: float) -> float:
    """Radius of curvature of the path of a point `reach` from the pitch point."""
    return reach**2 / (relative_radius * math.sin(direction) + reach)


@dataclass(frozen=True)
class ArcFillet:
    """A `CircularFillet`. The parameter is the slope."""

    outward: int
    center: complex
    round_radius: float
    span: tuple[float, float]
    end_roll: float

    @classmethod
    def of(cls, flank: Involute, root_radius: float, radius: float, least_roll: float) -> Self:
        """A flank that stops at `least_roll` above the arc is continued by its tangent."""
        outward, center_radius = flank.outward, root_radius + flank.outward * radius
        roll = flank.roll_at(center_radius) - outward * radius
        if root_radius < flank.base_radius:
            roll = max(roll, least_roll)
        normal = flank.normal(roll)
        upward = -1j * outward * normal
        aside = ((flank.point(roll) + radius * normal) / upward).imag
        center = upward * complex(outward * math.sqrt(max(center_radius**2 - aside**2, 0)), aside)
        span = (math.pi / 2 - outward * cmath.phase(center), flank.slope(roll))
        return cls(outward, center, radius, span, roll)

    @property
    def axis_angle(self) -> float:
        return cmath.phase(self.center)

    def point(self, parameter: float) -> FilletPoint:
        normal = complex(self.outward * math.sin(parameter), math.cos(parameter))
        return FilletPoint(self.center - self.round_radius * normal, parameter)

    def curvature_radius(self, parameter: float) -> float:
        return self.round_radius
