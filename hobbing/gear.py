"""What a user asks for: a gear's dimensions, with the tool and the motion that cut it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from hobbing.cutter import Cutter
from hobbing.errors import GeometryError, InputFault, Remedy
from hobbing.feed import Feed, StraightFeed
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, PerSide, Side, both

Size = TypeVar("Size", float, Array)

FACE_WIDTH_FACTORS = (0.1, 200)  # the narrowest and the widest face, in modules


class Tool(Protocol):
    """A tool's settings: frozen and hashable."""

    @property
    def addendum_factor(self) -> float: ...

    def cutter(self, gear: Gear) -> Cutter:
        """Set the tool up on a gear, or refuse a gear that it cannot cut."""


class Fillet(Protocol):
    """A root shape's settings: frozen and hashable. It is a `RootShape` of `fillets/base.py`."""


@dataclass(frozen=True)
class TipChamfer:
    """`height` is radial. `width` comes off the normal top land at each side."""

    height: float
    width: float


@dataclass(frozen=True)
class TipRound:
    radius: float


TipEdge = TipChamfer | TipRound


class HobErrors(NamedTuple):
    """How a hobbing machine is set, less how it should be. docs/frames.md gives the signs."""

    radial: float = 0.0
    swivel_angle: float = 0.0
    pressure_angle: float = 0.0
    path_offset: float = 0.0


@dataclass(frozen=True)
class Gear:
    """One gear. Module, pressure angle, shift and thinning are normal-section values.

    `helix_angle` is positive for a right hand. `fillet=None` leaves the root as the tool
    generates it. `name` is the study table that error messages point to.
    """

    teeth: int
    module: float
    face_width: float
    tool: Tool
    pressure_angle: PerSide[float] = both(math.radians(20))
    helix_angle: float = 0.0
    feed: Feed = StraightFeed()
    profile_shift: float = 0.0
    addendum_factor: float = 1.0
    tip_diameter: float | None = None
    thickness_reduction: float = 0.0
    thickness_allowance: float = 0.0
    internal: bool = False
    rim_thickness: float | None = None
    fillet: Fillet | None = None
    name: str = "gear"
    tip_edge: TipEdge | None = None
    hob_errors: HobErrors = HobErrors()

    @property
    def can_be_undercut(self) -> bool:
        """A drawn root is not cut by the tool's tip, and a ring's cusp lies beyond its tip."""
        return self.fillet is None and not self.internal

    @property
    def outward(self) -> int:
        """+1 if the radius grows from root to tip, -1 on an internal gear."""
        return -1 if self.internal else 1

    def sign(self, side: Side) -> int:
        """-1 for the flank at y < 0, which faces clockwise; +1 for the other.

        An internal gear is driven on its flank at y > 0.
        """
        return -self.outward if side == "drive" else self.outward

    @property
    def pitch_angle(self) -> float:
        return 2 * math.pi / self.teeth

    @property
    def pitch_radius(self) -> float:
        """Radius of the reference circle."""
        return self.teeth * self.module / (2 * math.cos(self.helix_angle))

    @property
    def cutting_shift(self) -> float:
        """The shift at which the tool stands: it sinks to cut a negative thickness allowance."""
        tangents = math.tan(self.pressure_angle.drive) + math.tan(self.pressure_angle.coast)
        shift = self.profile_shift + self.thickness_allowance / (self.module * tangents)
        return shift + self.hob_errors.radial / self.module

    @property
    def tip_radius(self) -> float:
        """Radius of the blank at mid-face."""
        if self.tip_diameter is not None:
            return self.tip_diameter / 2
        return self._radius_at(self.profile_shift + self.addendum_factor)

    @property
    def root_radius(self) -> float:
        """Radius that the tool's tip reaches at mid-face."""
        return self._radius_at(self.cutting_shift - self.tool.addendum_factor)

    @property
    def twist(self) -> float:
        """Counter-clockwise turn of a section per mm along the axis."""
        return math.tan(self.helix_angle) / self.pitch_radius

    def transverse_pressure_angle(self, side: Side) -> float:
        return math.atan(math.tan(self.pressure_angle[side]) / math.cos(self.helix_angle))

    def base_radius(self, side: Side) -> float:
        """Base radius of the nominal involute."""
        return self.pitch_radius * math.cos(self.transverse_pressure_angle(side))

    def top_land(self, tip: Size, thickness_angle: Callable[[Size], Size]) -> Size:
        """The normal top land of involute flanks, whose thickness is given as an angle at a radius.

        A round's centre lies on the same involute, turned by the round's radius of base circle.
        """
        edge, to_normal = self.tip_edge, tip / (1 + (tip * self.twist) ** 2) ** 0.5
        if isinstance(edge, TipRound):
            turns = sum(edge.radius / self.base_radius(side) for side in SIDES)
            return to_normal * (thickness_angle(tip - self.outward * edge.radius) - turns)
        return to_normal * thickness_angle(tip) - (2 * edge.width if edge else 0.0)

    def refusal(
        self, key: str, value: object, reason: str, remedies: Sequence[Remedy] = ()
    ) -> GeometryError:
        """An error that names this gear's study key. `remedies` or `reason` say what to do."""
        shown = f"{value:.6g}" if isinstance(value, float) else str(value)
        key = f"{self.name}.{key}"
        return GeometryError(InputFault(reason, key=key, value=shown, remedies=tuple(remedies)))

    def remedies(self, *ways: tuple[str, float | None, str]) -> tuple[Remedy, ...]:
        """One for each of this gear's keys that has a value, with words such as "or less"."""
        return tuple(
            Remedy.of({f"{self.name}.{key}": value}, onward)
            for key, value, onward in ways
            if value is not None
        )

    def _radius_at(self, height_factor: float) -> float:
        return self.pitch_radius + self.outward * height_factor * self.module
