"""What every root-stress method is given and gives, and the formulas that they share."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from hobbing.gear import Gear, Size
from hobbing.involute import Involute
from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import Side
from meshing.nominal import PINION, NominalMesh, RollSpan

LoadPoint = Literal["single_contact", "tip"]

# ISO 6336-3:2006, clause 9: a rim this thick does not raise the root stress.
SOLID_RIM_DEPTHS = 1.2  # external, in whole depths
SOLID_RIM_MODULES = 3.5  # internal


class OutOfRange(Exception):
    """A method does not hold for this gear. The message is the reason, as a sentence."""


@dataclass(frozen=True)
class Loading:
    """One member of a pair on parallel axes, loaded on `side` by the pinion's `torque` (N mm)."""

    mesh: NominalMesh
    member: int
    side: Side
    torque: float

    @property
    def tooth(self) -> NominalTooth:
        return self.mesh.members[self.member]

    @property
    def gear(self) -> Gear:
        return self.tooth.gear

    @property
    def flank(self) -> Involute:
        return self.tooth.flanks[self.side]

    @property
    def span(self) -> RollSpan:
        return self.mesh.path(self.side).spans[self.member]

    @property
    def contact_ratio(self) -> float:
        return self.mesh.path(self.side).contact_ratio

    @property
    def tangential_force(self) -> float:
        """At the reference circle."""
        return self.torque / self.mesh.pinion.pitch_radius

    @property
    def normal_force(self) -> float:
        """Along the line of action of a spur gear."""
        return self.torque / self.mesh.members[PINION].flanks[self.side].base_radius

    @property
    def face_width(self) -> float:
        """The width that carries: at most one module past each end of the mate (ISO 6336-3)."""
        mate = self.mesh.members[1 - self.member].gear
        return min(self.gear.face_width, mate.face_width + 2 * mate.module)

    @property
    def twinned(self) -> "Loading":
        """The pinion's loading if the two gears are alike, so that they are solved once."""
        pinion, gear = self.mesh.pinion, self.mesh.gear
        return replace(self, member=PINION) if replace(gear, name=pinion.name) == pinion else self

    def load_roll(self, point: LoadPoint) -> float:
        return (
            self.mesh.tip_roll(self.member, self.side)
            if point == "tip"
            else self.span.highest_single
        )


class CriticalSection(NamedTuple):
    """A critical section and the load on it, in mm and radians.

    `ends` lie in the loaded side's plane; a virtual gear's section has none.
    """

    thickness: float
    moment_arm: float
    fillet_radius: float
    load_angle: float
    ends: tuple[complex, complex] | None = None

    @property
    def notch(self) -> float:
        """q_s of ISO 6336-3."""
        return self.thickness / (2 * self.fillet_radius) if self.fillet_radius > 0 else math.inf

    def bending(self, module: float) -> float:
        """Bending stress at the section for a normal force of one module per unit of face."""
        return 6 * module * self.moment_arm * math.cos(self.load_angle) / self.thickness**2

    def stress_correction(self) -> float:
        """Y_S of ISO 6336-3:2006, clause 7.2."""
        if not (self.moment_arm > 0 and self.thickness > 0):
            raise OutOfRange("The line of the load does not cross the tooth above the section.")
        return stress_correction(self.thickness / self.moment_arm, self.notch)


def stress_correction(thickness_to_arm: Size, notch: Size) -> Size:
    """Y_S, from L and q_s."""
    return (1.2 + 0.13 * thickness_to_arm) * notch ** (1 / (1.21 + 2.3 / thickness_to_arm))


@dataclass(frozen=True)
class RootStress:
    """A method's nominal stress (MPa), with the `force` (N) and the `factors` that give it."""

    stress: float
    force_kind: Literal["normal", "tangential"]
    force: float
    load_point: LoadPoint
    section: CriticalSection
    factors: dict[str, float] = field(default_factory=dict)


def require(holds: bool, reason: str) -> None:
    if not holds:
        raise OutOfRange(reason)


def require_spur(gear: Gear) -> None:
    require(gear.helix_angle == 0, "It holds for spur gears only.")


def require_external(gear: Gear) -> None:
    require(not gear.internal, "It is given here for external gears only.")


def require_symmetric(gear: Gear) -> None:
    drive, coast = gear.pressure_angle
    require(drive == coast, "It holds for equal drive and coast pressure angles only.")


def require_notch(section: CriticalSection, limit: float) -> None:
    require(
        1 <= section.notch < limit,
        f"The notch parameter q_s is {section.notch:.3g}, outside its range of 1 to {limit:g}.",
    )


def solid_rim(gear: Gear) -> float:
    depth = abs(gear.tip_radius - gear.root_radius)
    return SOLID_RIM_MODULES * gear.module if gear.internal else SOLID_RIM_DEPTHS * depth


def thin_rimmed(gear: Gear) -> bool:
    """A gear whose rim is not given is solid."""
    return gear.rim_thickness is not None and gear.rim_thickness < solid_rim(gear) * (1 - 1e-9)


def require_solid_rim(gear: Gear) -> None:
    if thin_rimmed(gear):
        raise OutOfRange(f"It has no term for a rim thinner than {solid_rim(gear):.4g} mm.")
