"""Two gears and how they are mounted.

The fixed frame has its origin at the pinion's centre, and X along the line of centres toward the
mesh. The pinion's angle counts clockwise. The gear's counts counter-clockwise, from the position
in which its own frame is parallel to the fixed one.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hobbing.errors import GeometryError, InputFault
from hobbing.gear import Gear
from hobbing.involute import nominal_flank, tight_center_distance
from hobbing.numerics.points import Array
from hobbing.numerics.solve import scalar_root
from hobbing.shape.place import Place
from hobbing.sides import SIDES
from hobbing.tooth import Tooth

# The least and the most by which a shaft angle may differ from that of the helix angles.
SHAFT_ANGLE_SLACK = math.radians(5), math.radians(15)
LARGEST_SHIFT_SUM = 6.0


class Mounting(NamedTuple):
    """Assembly errors, in radians and mm, from the pair's `origin`. Many mountings are an array
    (n, 4) in this order."""

    vertical_misalignment: float = 0.0
    horizontal_misalignment: float = 0.0
    center_distance_error: float = 0.0
    axial_shift: float = 0.0


@dataclass(frozen=True, eq=False)
class Pair:
    """A pinion that drives a gear, at the nominal centre distance and shaft angle.

    `origin` is how it is mounted by design. Every mounting counts from there, so `Mounting()` is
    always the pair as designed.
    """

    pinion: Tooth
    gear: Tooth
    center_distance: float
    shaft_angle: float
    places: tuple[Place, Place] = Place(), Place()
    origin: Mounting = Mounting()

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.pinion.gear, self.gear.gear

    @property
    def spare_face(self) -> float:
        """How far either gear may shift along its axis with the narrower face still covered."""
        return abs(self.gears[0].face_width - self.gears[1].face_width) / 2

    @property
    def ratio(self) -> float:
        """Turn of the gear per turn of the pinion, in magnitude."""
        return self.gears[0].teeth / self.gears[1].teeth

    def in_all(self, mountings: ArrayLike) -> Array:
        """Mountings (..., 4) with the design mounting added: from aligned axes and faces."""
        return np.asarray(mountings, dtype=float) + self.origin

    def pinion_axes(self, mountings: ArrayLike) -> Array:
        """Rotations (..., 3, 3) from the unturned pinion's frame to the fixed frame."""
        errors = self.in_all(mountings)
        return rotation(0, self.shaft_angle - errors[..., 1]) @ rotation(1, errors[..., 0])

    def gear_center(self, mountings: ArrayLike) -> Array:
        """The gear's centre (..., 3). A ring's lies behind the pinion's, on -X."""
        errors = self.in_all(mountings)
        distance = self.gears[1].outward * (self.center_distance + errors[..., 2])
        return np.stack([distance, np.zeros_like(distance), errors[..., 3]], axis=-1)

    def gear_angle(self, pinion_angle: Array | float, error: Array | float = 0.0) -> Array:
        """The gear's angle, `error` radians ahead of ideal gearing.

        The pinion's reference tooth then drives the gear's reference tooth, and its coast flank
        faces the gear tooth that follows.
        """
        gear = self.gears[1]
        forward = np.asarray(self.ratio * pinion_angle + gear.pitch_angle / 2 + error)
        return math.pi * (1 + gear.outward) / 2 + gear.outward * forward

    def pinion_pose(self, mounting: Mounting, pinion_angle: float) -> Array:
        """Homogeneous transform (4, 4) from the pinion's frame to the fixed frame."""
        pose = np.eye(4)
        pose[:3, :3] = self.pinion_axes(mounting) @ rotation(2, -pinion_angle)
        return pose

    def gear_pose(self, mounting: Mounting, gear_angle: float) -> Array:
        """Homogeneous transform (4, 4) from the gear's frame to the fixed frame."""
        pose = np.eye(4)
        pose[:3, :3], pose[:3, 3] = rotation(2, gear_angle), self.gear_center(mounting)
        return pose


def rotation(axis: int, angle: ArrayLike) -> Array:
    """Right-handed rotations (..., 3, 3) about X, Y or Z (`axis` 0, 1 or 2)."""
    angles = np.asarray(angle, dtype=float)
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.zeros((*angles.shape, 3, 3))
    matrix[..., axis, axis] = 1
    matrix[..., first, first] = matrix[..., second, second] = np.cos(angles)
    matrix[..., second, first], matrix[..., first, second] = np.sin(angles), -np.sin(angles)
    return matrix


def assemble(
    pinion: Tooth,
    gear: Tooth,
    center_distance: float | None = None,
    shaft_angle: float | None = None,
) -> Pair:
    """Mount two cut gears, by default with no backlash before thinning."""
    return Pair(
        pinion, gear, *nominal_mounting(pinion.gear, gear.gear, center_distance, shaft_angle)
    )


def nominal_mounting(
    pinion: Gear, gear: Gear, center_distance: float | None, shaft_angle: float | None
) -> tuple[float, float]:
    """Centre distance and shaft angle with their defaults, refused if the teeth cannot mesh."""
    if gear.internal and gear.teeth <= pinion.teeth:
        reason = f"a ring needs more teeth than its pinion's {pinion.teeth}."
        if gear.teeth == pinion.teeth:
            reason += ' With equal teeth they are a gear coupling: add pair.kind = "coupling".'
        raise gear.refusal("teeth", gear.teeth, reason)
    natural = pinion.helix_angle + gear.outward * gear.helix_angle
    if gear.internal and natural != 0:
        reason = "a ring meshes on parallel axes only. Give it the pinion's helix angle and hand."
        if gear.helix_angle * pinion.helix_angle < 0:
            raise gear.refusal("hand", "right" if gear.helix_angle > 0 else "left", reason)
        raise gear.refusal("helix_angle", math.degrees(abs(gear.helix_angle)), reason)
    if shaft_angle is None:
        shaft_angle = natural
    # Crossed by more than this, straight teeth would have to be thinned to nothing.
    face = min(pinion.face_width, gear.face_width)
    slack = np.clip(math.atan(math.pi * pinion.module / 2 / face), *SHAFT_ANGLE_SLACK)
    if abs(shaft_angle - natural) > slack:
        raise pair_refusal(
            "shaft_angle",
            math.degrees(shaft_angle),
            "the teeth cannot mesh, because their helix angles and hands call for "
            f"{math.degrees(natural):.6g} degrees. Leave shaft_angle out, "
            "or change the helix angles.",
        )
    # At the default distance a tip that is too long is a finding about the teeth, not a refusal.
    deepest = math.inf if center_distance is None else pinion.module / 2
    tight = tight_distance(pinion, gear, shaft_angle)
    if center_distance is None:
        center_distance = tight
    if math.isnan(center_distance):
        raise gear.refusal(
            "profile_shift",
            gear.profile_shift,
            f"with the pinion's {pinion.profile_shift:g}, no centre distance is free of backlash. "
            "Bring the sum of the shifts nearer to zero, or give pair.center_distance.",
        )
    _check_distance(pinion, gear, center_distance, deepest, tight)
    return center_distance, shaft_angle


def pair_refusal(key: str, value: float, reason: str) -> GeometryError:
    """An error that names a key of the study's [pair]; `reason` ends with what to do."""
    return GeometryError(InputFault(reason, key=f"pair.{key}", value=f"{value:.6g}"))


def tight_distance(pinion: Gear, gear: Gear, shaft_angle: float) -> float:
    """The centre distance at which nominal involutes have no backlash before thinning, or NaN."""
    natural = pinion.helix_angle + gear.outward * gear.helix_angle
    if natural == 0:
        return tight_center_distance(gear, pinion.teeth, pinion.profile_shift)
    distance = _screw_distance(pinion, gear, shaft_angle)
    if math.isnan(distance):
        # Crossed at the sum of their helix angles, both gears roll on the generating rack at any
        # distance, so they move apart by exactly their shifts. Any other angle is then a skew.
        shift = (pinion.profile_shift + gear.profile_shift) * pinion.module
        return pinion.pitch_radius + gear.pitch_radius + shift
    return distance


def _screw_distance(pinion: Gear, gear: Gear, shaft_angle: float) -> float:
    """The tight distance on crossed axes; NaN if the lines of action then miss the faces.

    The shaft angle alone sets each side's working normal pressure angle a, because the working
    helix angles, with sin b = sin(base helix angle) / cos a, must add up to it. Both gears roll on
    a rack of that angle, so the gap grows by sin a for each mm of centre distance.
    """
    gears = [
        replace(each, thickness_reduction=0.0, thickness_allowance=0.0) for each in (pinion, gear)
    ]
    gap_at_zero, growth, sides = 0.0, 0.0, []  # in pitches, over both sides
    for side in SIDES:
        cutting = math.cos(pinion.pressure_angle[side])
        first, second = sines = [math.sin(each.helix_angle) * cutting for each in gears]
        across = math.sqrt(first**2 + second**2 + 2 * first * second * math.cos(shaft_angle))
        if (
            not max(map(abs, sines)) * abs(math.sin(shaft_angle))
            < across
            < abs(math.sin(shaft_angle))
        ):
            return math.nan
        working = math.acos(across / abs(math.sin(shaft_angle)))
        helices = [math.asin(sine / math.cos(working)) for sine in sines]
        if abs(sum(helices) - shaft_angle) > 1e-6:
            return math.nan
        flanks = [nominal_flank(each, side) for each in gears]
        radii = [
            flank.base_radius * math.hypot(1, math.tan(working) / math.cos(helix))
            for flank, helix in zip(flanks, helices, strict=True)
        ]
        teeth = sum(g.teeth * f.angle_at(r) for g, f, r in zip(gears, flanks, radii, strict=True))
        rate = math.sin(working) / (math.pi * pinion.module * cutting)
        gap_at_zero += 1 / 2 - teeth / (2 * math.pi) - rate * sum(radii)
        growth += rate
        sides.append((working, sum(radii)))
    distance, half_face = -gap_at_zero / growth, min(pinion.face_width, gear.face_width) / 2
    # Off the working cylinders, a line of action moves along both axes.
    offsets = [(distance - rolling) / math.tan(working) for working, rolling in sides]
    return distance if max(map(abs, offsets)) < half_face * abs(math.sin(shaft_angle)) else math.nan


def tight_shift_sum(pinion: Gear, gear: Gear, distance: float, shaft_angle: float) -> float:
    """The sum of the profile shifts whose tight distance is `distance`; NaN if there is none."""

    def excess(total: float) -> float:
        shifted = replace(gear, profile_shift=total - pinion.profile_shift)
        tight = tight_distance(pinion, shifted, shaft_angle)
        return -pinion.module if math.isnan(tight) else tight - distance  # too thin to be tight

    total = scalar_root(excess, -LARGEST_SHIFT_SUM, LARGEST_SHIFT_SUM)
    return total if abs(excess(total)) < 1e-6 * pinion.module else math.nan


def _check_distance(
    pinion: Gear, gear: Gear, distance: float, deepest: float, tight: float
) -> None:
    apart = gear.tip_radius + gear.outward * pinion.tip_radius
    bottomed = gear.outward * max(
        gear.outward * gear.root_radius + pinion.tip_radius,
        gear.outward * gear.tip_radius + pinion.root_radius,
    )
    if gear.outward * (apart - distance) <= 0:
        problem = "the tips do not reach each other"
    elif gear.outward * (bottomed - distance) > deepest:
        problem = "a tip lies deep inside the mate's root"
    else:
        return
    low, high = sorted((apart, bottomed))
    best = f": they have no backlash at {tight:.6g} mm" if low < tight < high else ""
    raise pair_refusal(
        "center_distance",
        distance,
        f"the teeth cannot mesh, because {problem}. "
        f"Use a distance between {low:.6g} and {high:.6g} mm{best}.",
    )
