"""The nominal geometry of many pairs on parallel axes, by ISO 21771, without their face width.

An array has one value for each pair, (n), or one for each member of each, (2, n), pinion first.
Rolls are as in `hobbing.nominal.tooth`.
"""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import SIDES, PerSide, Side, per_side
from hobbing.tools.rack import Rack
from meshing.lubrication.loss import ohlendorf
from meshing.nominal import GEAR, PINION
from meshing.shifts import sliding_balance

Rows = NDArray[Any]  # indices, counts or flags

BALANCED_WITHIN = 1.5  # modules of the pinion's shift, either way from half the sum
HALVINGS = 14  # of that range, to well below the hundredth that a drawing has
RING_MARGIN = 0.1  # modules of roll, between a ring's tip and the pinion's fillet


@dataclass(frozen=True, eq=False)
class Gearsets:
    """`like` are two gears with what all pairs share: module, pressure angles, tools and any given
    tip diameter. Shifts and addenda are in modules, and thickness allowances in mm."""

    like: tuple[Gear, Gear]
    teeth: Array
    helix: Array
    distance: Array
    shifts: Array
    addenda: Array
    allowances: Array

    def __len__(self) -> int:
        return len(self.helix)

    def take(self, rows: Rows) -> Self:
        arrays = (field.name for field in fields(self) if field.name != "like")
        return replace(self, **{name: getattr(self, name)[..., rows] for name in arrays})

    @property
    def module(self) -> float:
        return self.like[PINION].module

    @property
    def outward(self) -> int:
        return self.like[GEAR].outward

    @property
    def tangents(self) -> float:
        """A module of shift thickens a tooth by so many."""
        return sum(map(math.tan, self.like[PINION].pressure_angle))

    @cached_property
    def pitch_radii(self) -> Array:
        return self.teeth * self.module / (2 * np.cos(self.helix))

    @cached_property
    def unshifted_distance(self) -> Array:
        return np.asarray(self.pitch_radii[GEAR] + self.outward * self.pitch_radii[PINION])

    @cached_property
    def transverse_angles(self) -> PerSide[Array]:
        angles = self.like[PINION].pressure_angle
        return per_side(lambda side: np.arctan(math.tan(angles[side]) / np.cos(self.helix)))

    @cached_property
    def working_angles(self) -> PerSide[Array]:
        """Zero where the base circles leave no line of action."""
        closeness = self.unshifted_distance / self.distance
        return per_side(
            lambda side: np.arccos(np.minimum(closeness * np.cos(self.transverse_angles[side]), 1))
        )

    def cos_base_helix(self, side: Side) -> Array:
        sine = np.sin(self.helix) * math.cos(self.like[PINION].pressure_angle[side])
        return np.asarray(np.sqrt(1 - sine**2))

    @cached_property
    def tight_shift_sum(self) -> Array:
        """With which the teeth have no backlash before they are thinned."""
        angles = zip(self.working_angles, self.transverse_angles, strict=True)
        opened = sum(_involute(working) - _involute(cut) for working, cut in angles)
        teeth = self.teeth[PINION] + self.outward * self.teeth[GEAR]
        return np.asarray(teeth * opened / (2 * self.tangents))

    @cached_property
    def cutting_shifts(self) -> Array:
        return self.shifts + self.allowances / (self.module * self.tangents)

    @cached_property
    def tip_radii(self) -> Array:
        signs = np.array([[1], [self.outward]])
        radii: Array = self.pitch_radii + signs * (self.shifts + self.addenda) * self.module
        for member, gear in enumerate(self.like):
            if gear.tip_diameter:
                radii[member] = gear.tip_radius
        return radii

    def base_radii(self, side: Side) -> Array:
        return np.asarray(self.pitch_radii * np.cos(self.transverse_angles[side]))

    def line(self, side: Side) -> Array:
        """The line of action, from one base circle to the other."""
        return np.asarray(self.distance * np.sin(self.working_angles[side]))

    def tip_rolls(self, side: Side) -> Array:
        return np.sqrt(np.maximum(self.tip_radii**2 - self.base_radii(side) ** 2, 0))

    def start_rolls(self, side: Side) -> Array:
        """Where the mate's tip touches each member."""
        line, (pinion, gear) = self.line(side), self.tip_rolls(side)
        return np.array([self.outward * (line - gear), line - self.outward * pinion])

    def base_pitch(self, side: Side) -> Array:
        return np.asarray(2 * math.pi * self.base_radii(side)[PINION] / self.teeth[PINION])

    def contact_ratio(self, side: Side) -> Array:
        """Transverse, from tip to tip: undercut and chamfers can only lower it."""
        length = self.tip_rolls(side)[PINION] - self.start_rolls(side)[PINION]
        return np.asarray(length / self.base_pitch(side))

    def curvature_radius(self, side: Side) -> Array:
        """Relative, at the pitch point."""
        pinion, gear = self.teeth
        return np.asarray(self.line(side) * pinion * gear / (gear + self.outward * pinion) ** 2)

    def loss_factor(self, side: Side) -> Array:
        pinion, gear = self.teeth
        pitch_point = self.line(side) * pinion / (gear + self.outward * pinion)
        recess = (self.tip_rolls(side)[PINION] - pitch_point) / self.base_pitch(side)
        sliding = (1 / pinion + self.outward / gear) / self.cos_base_helix(side)
        return ohlendorf(sliding, self.contact_ratio(side) - recess, recess)

    @cached_property
    def top_lands(self) -> Array:
        """Normal, in modules, of sharp tips."""
        thinning = np.array([[gear.thickness_reduction / self.module] for gear in self.like])
        angle = 2 * (math.pi / 2 + self.cutting_shifts * self.tangents - thinning) / self.teeth
        for side in SIDES:
            at_tip = np.arctan(self.tip_rolls(side) / self.base_radii(side))
            turn = _involute(self.transverse_angles[side]) - _involute(at_tip)
            angle += np.array([[1], [self.outward]]) * turn
        lean = self.tip_radii * np.tan(self.helix) / self.pitch_radii
        return np.asarray(angle * self.tip_radii / np.hypot(1, lean) / self.module)

    @cached_property
    def tool_rounds(self) -> list[PerSide[float] | None]:
        """In modules, of each member whose fillet a rack generates."""
        return [
            PerSide(*(radius / self.module for radius in gear.tool.cutter(gear).tip_radii))
            if isinstance(gear.tool, Rack) and gear.can_be_undercut
            else None
            for gear in self.like
        ]

    def spare_shifts(self, side: Side) -> Array:
        """By which each shift could fall before undercut begins; endless with no rack."""
        spare = np.full_like(self.shifts, np.inf)
        sine = np.sin(self.transverse_angles[side])
        for member, (gear, rounds) in enumerate(zip(self.like, self.tool_rounds, strict=True)):
            if rounds:
                rounded = rounds[side] * (1 - math.sin(gear.pressure_angle[side]))
                depth = gear.tool.addendum_factor - rounded - self.cutting_shifts[member]
                spare[member] = self.pitch_radii[member] * sine**2 / self.module - depth
        return spare

    @cached_property
    def spare_shift(self) -> Array:
        """The same, of the worse flank."""
        return np.asarray(np.minimum(*map(self.spare_shifts, SIDES)))

    def form_rolls(self, side: Side) -> Array:
        """Where a rack's fillet ends. Zero for an undercut tooth and for other tools."""
        spare = np.nan_to_num(self.spare_shifts(side), posinf=0.0).clip(0)
        return np.asarray(spare * self.module / np.sin(self.transverse_angles[side]))

    @cached_property
    def tips_clear(self) -> Array:
        """Whether no tip is seen to reach its mate's fillet."""
        rolls = ((self.start_rolls(side), self.form_rolls(side)) for side in SIDES)
        clear = [(start >= form) | (form == 0) for start, form in rolls]
        return np.asarray(np.all(clear, axis=(0, 1)))

    def with_pinion_shift(self, shift: Array) -> Self:
        return replace(self, shifts=np.array([shift, self.tight_shift_sum - shift]))

    def balanced_shift(self) -> Array:
        """The pinion's, with which both roots have the same specific sliding."""
        shift, step = self.tight_shift_sum / 2, BALANCED_WITHIN / 2
        line, ratio = self.line("drive"), self.teeth[GEAR] / self.teeth[PINION]
        bases, unshifted = self.base_radii("drive"), self.with_pinion_shift(0 * shift).tip_radii
        growth = self.module * np.array([[1], [-self.outward]])
        for _ in range(HALVINGS):
            end, start = np.sqrt(np.maximum((unshifted + growth * shift) ** 2 - bases**2, 0))
            shift = shift - step * np.sign(sliding_balance(line, end, start, ratio, self.outward))
            step /= 2
        return shift

    def clearing_addenda(self) -> Array:
        """Shortened by what the shifts take from the tip clearance. A ring's is shortened until
        its tip keeps off the pinion's fillet."""
        if self.outward > 0:
            parted = (self.distance - self.unshifted_distance) / self.module
            return np.asarray(self.addenda - (self.shifts.sum(axis=0) - parted).clip(0))
        addenda = self.addenda.copy()
        for side in SIDES:
            roll = self.line(side) + self.form_rolls(side)[PINION] + RING_MARGIN * self.module
            depth = self.pitch_radii[GEAR] - np.hypot(self.base_radii(side)[GEAR], roll)
            addenda[GEAR] = np.minimum(addenda[GEAR], depth / self.module - self.shifts[GEAR])
        return addenda


def _involute(angle: Array) -> Array:
    return np.tan(angle) - angle
