"""The Bezier fillets that one member may have: their geometry, and the limits on it.

A shape is six numbers in modules, for the drive side and then the coast side: the flank's roll at
the join, which unlike its depth stays regular near the base circle, and the two steps of `Handles`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hobbing.errors import InputFault, LimitError
from hobbing.fillets.bezier import (
    LEAST_ROLL,
    Handles,
    Join,
    Quintic,
    quintic,
    scale_to_root,
)
from hobbing.gear import Gear
from hobbing.nominal.tip_path import TipPath
from hobbing.numerics.minimax import least_worst
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, PerSide, Side, per_side
from meshing.nominal import NominalMesh

TIP_ALLOWANCE = 0.005  # modules: the fillet clears a mate whose tip is this much taller
LEAST_FILLET_HEIGHT = 0.02  # modules from the root circle to a join
LEAST_STEPS, LONGEST_STEPS = (0.02, -0.5), (3.0, 3.0)  # modules, first and second
# Most change of curvature along the curve, per square module. Without it the search would crowd
# the whole change into a point at each join, and the curve would be G2 in name only.
FASTEST_BENDING = 150.0
TOUCHING = 1e-3  # a margin below this counts as a limit that binds
FEASIBLE = -2e-5
ALONG_CURVE, ALONG_PATH = (1 - np.cos(np.linspace(0, math.pi, 81))) / 2, np.linspace(0, 1, 24) ** 2


class Margins(NamedTuple):
    """What a shape has to spare, by the name of the limit. None may be negative."""

    radial_clearance: Array
    max_clearance_factor: Array
    mate_tip_path: Array
    curvature_continuity: Array
    min_fillet_radius_factor: Array


@dataclass(frozen=True)
class Shapes:
    """`mesh` is at the closest centre distance to be met. The root may not rise, and may sink
    until the radial clearance is `most_clearance`. That and `least_radius` are in modules."""

    mesh: NominalMesh
    member: int
    least_radius: float
    most_clearance: float

    @property
    def gear(self) -> Gear:
        return self.mesh.members[self.member].gear

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        """A join lies past the last point that the mate touches, and short of base and root."""
        gear, low, high = self.gear, [], []
        for side in SIDES:
            flank = self.mesh.members[self.member].flanks[side]
            first = self._facing_roll(side, self._paths[side].radius) / gear.module
            lowest = gear.root_radius + gear.outward * LEAST_FILLET_HEIGHT * gear.module
            last = max(flank.roll_at(lowest) / gear.module, 1.5 * LEAST_ROLL)
            if gear.outward * (first - last) <= 0:
                raise self._no_room("root circle")
            low += [min(first, last), *LEAST_STEPS]
            high += [max(first, last), *LONGEST_STEPS]
        return np.array(low), np.array(high)

    def rolls(self, shape: Array) -> PerSide[float]:
        return PerSide(float(shape[0]) * self.gear.module, float(shape[3]) * self.gear.module)

    def handles(self, shape: Array) -> PerSide[Handles]:
        gear, flanks, rolls = self.gear, self.mesh.members[self.member].flanks, self.rolls(shape)
        steps = PerSide(shape[1:3].tolist(), shape[4:].tolist())

        def of(side: Side) -> Handles:
            below = gear.outward * (gear.pitch_radius - flanks[side].radius(rolls[side]))
            return Handles(below / gear.module, *steps[side])

        return per_side(of)

    def curve(self, shape: Array) -> Quintic:
        return quintic(self.gear, self._joins(shape), self.handles(shape))

    def sinking(self, curve: Quintic) -> float:
        """Modules by which a curve passes the gear's root circle."""
        return self.gear.outward * (self.gear.root_radius - curve.root_radius) / self.gear.module

    def margins(self, shape: Array) -> Margins:
        gear, curve, gaps = self.gear, self.curve(shape), []
        for side in SIDES:
            wall, path = curve.wall(side, ALONG_CURVE, gear.pitch_angle)[0], self._paths[side]
            radii = path.deepest + ALONG_PATH * (abs(wall[-1]) - path.deepest)
            angles = np.interp(gear.outward * radii, gear.outward * np.abs(wall), np.angle(wall))
            gap = (path.angle_at(radii) - angles) * radii / gear.module
            # The path may meet the flank at a tangent, so the gap at the join itself says nothing.
            gaps.append(gap[:-1] + max(gear.outward * (path.deepest - radii[-1]), 0) / gear.module)
        sinking = np.array([self.sinking(curve)])
        room = max(self.most_clearance - self.mesh.clearance(self.member) / gear.module, 0.0)
        curvature = curve.curvature(ALONG_CURVE) * gear.module
        bending = np.diff(curvature) / np.abs(np.diff(curve.at(ALONG_CURVE))) * gear.module
        return Margins(
            radial_clearance=sinking,
            max_clearance_factor=max(room, -FEASIBLE) - sinking,
            mate_tip_path=np.concatenate(gaps),
            curvature_continuity=1 - np.abs(bending) / FASTEST_BENDING,
            min_fillet_radius_factor=1 - curvature * self.least_radius,
        )

    def allowed(self, shape: Array) -> bool:
        low, high = self.bounds
        return bool(
            ((low - 1e-9 <= shape) & (shape <= high + 1e-9)).all()
            and np.concatenate(self.margins(shape)).min() > FEASIBLE
            and self.curve(shape).sound(self.gear.pitch_angle)
        )

    def binding(self, shape: Array) -> list[str]:
        """The limits that a shape lies on."""
        (low, high), margins = self.bounds, self.margins(shape)._asdict()
        spare = {name: margin.min() for name, margin in margins.items()}
        from_path, from_end = (shape - low, high - shape)[:: -self.gear.outward]
        spare["mate_tip_path"] = min(100 * spare["mate_tip_path"], from_path[::3].min())
        spare["involute_start"] = from_end[::3].min()
        return [name for name, margin in spare.items() if margin < TOUCHING]

    def least_worst(self, values: Callable[[Array], Array], start: Array, reach: float) -> Array:
        """The shape within `reach` of `start`, and within the limits, whose largest value is
        least."""
        low, high = self.bounds
        box = np.maximum(low, start - reach), np.minimum(high, start + reach)
        return least_worst(values, self.margins, start, *box)

    def roundest(self) -> Array:
        """An allowed shape whose tightest bend is as wide as can be, from which to start."""
        low, high = self.bounds
        unbent, widest = replace(self, least_radius=0.0), 0.0

        def bends(shape: Array) -> Array:
            return self.curve(shape).curvature(ALONG_CURVE) * self.gear.module / 10

        for share in (0.2, 0.6, 0.9):
            shape = low + (share if self.gear.internal else 1 - share) * (high - low)
            shape[[1, 2, 4, 5]] = 0.2
            shape[[1, 2, 4, 5]] *= scale_to_root(self.gear, self._joins(shape), self.handles(shape))
            if not np.isfinite(shape).all():
                continue
            shape = np.clip(shape, low, high)
            for reach in (0.1, 0.2, 0.2):
                shape = unbent.least_worst(bends, shape, reach)
            if self.allowed(shape):
                return shape
            if unbent.allowed(shape):
                widest = max(widest, 0.1 / bends(shape).max())
        if widest:
            raise LimitError(
                InputFault(
                    f"the {self.gear.name}'s tooth space has no room for this radius between the "
                    "root circle and the path of the mate's tip. Use "
                    f"{math.floor(widest * 1e3) / 1e3:g} or less, or lower the pressure angle.",
                    key="optimize.min_fillet_radius_factor",
                    value=f"{self.least_radius:g}",
                )
            )
        raise self._no_room("root circle")

    def _joins(self, shape: Array) -> PerSide[Join]:
        flanks, rolls = self.mesh.members[self.member].flanks, self.rolls(shape)
        return per_side(
            lambda side: Join(
                flanks[side].point(rolls[side]),
                flanks[side].normal(rolls[side]),
                -self.gear.outward / max(rolls[side], 1e-9),
            )
        )

    def _facing_roll(self, side: Side, mate_radius: float) -> float:
        mate = self.mesh.members[1 - self.member].flanks[side]
        return self.mesh.facing_roll(self.member, side, mate.roll_at(mate_radius))

    @cached_property
    def _paths(self) -> PerSide[TipPath]:
        """Of a taller tip, whose path encloses the real one. It takes at most half the room."""
        module, clearance = self.gear.module, self.mesh.clearance(self.member)
        if clearance <= 2 * LEAST_FILLET_HEIGHT * module:
            raise self._no_room("root circle")

        def taller(side: Side) -> TipPath:
            path = self.mesh.mate_tip(self.member, side)
            spare = self._facing_roll(side, path.radius) - 2 * LEAST_ROLL * module
            if spare <= 0:
                raise self._no_room("base circle")
            slope = path.mate.roll_at(path.radius) / path.radius
            extra = min(TIP_ALLOWANCE * module, clearance / 4, slope * spare / 2)
            radius = path.radius + path.mate.outward * extra
            return replace(path, radius=radius, angle=path.mate.angle_at(radius))

        return per_side(taller)

    def _no_room(self, circle: str) -> LimitError:
        name, mate = self.gear.name, self.mesh.members[1 - self.member].gear.name
        remedy = (
            f"raise {name}.profile_shift"
            if "base" in circle
            else f"raise {name}.tool.addendum_factor"
        )
        return LimitError(
            InputFault(
                f"no G2 fillet fits between the {name}'s {circle} and the "
                f"path of the {mate}'s tip. Shorten that tip, {remedy}, or leave the {name} out of "
                "optimize.members.",
                key="optimize.vary",
                value='"fillet"',
            )
        )
