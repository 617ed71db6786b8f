"""What a study with [size] asks for: the values to try, and those that it holds."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hobbing.errors import InputError, InputFault
from hobbing.gear import Size
from hobbing.numerics.points import Array
from tca.study.drawing_rules import thickness_keys
from tca.study.members.gears import MAX_TEETH, GearTable
from tca.study.root import Study
from tca.study.searches.size import MODULE_KEYS, Extents, SizeTable, holds

FINE_MODULES = 0.5, 0.6, 0.8  # of DIN 780
ISO_54 = 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50  # series I
HELICES = 0.0, 10.0, 15.0, 20.0
PRESSURE_ANGLE_STEP = 2.5
ROUNDING = 1e-9
# From each module on, the step of centre distances and face widths, in mm.
LENGTH_STEPS = {0: 0.1, 0.5: 0.5, 1.5: 1.0, 6: 2.0, 12: 5.0}


def length_step(module: float) -> float:
    return LENGTH_STEPS[max(least for least in LENGTH_STEPS if module >= least)]


def usual_backlash(module: float, distance: Size) -> Array:
    """The least that ISO/TR 10064-2 advises, in mm, rounded up to a hundredth."""
    return np.asarray(np.ceil(100 * 2 / 3 * (0.06 + 0.0005 * distance + 0.03 * module)) / 100)


@dataclass(frozen=True, eq=False)
class Brief:
    study: Study

    @property
    def size(self) -> SizeTable:
        assert self.study.size is not None
        return self.study.size

    @property
    def tables(self) -> tuple[GearTable, GearTable]:
        return self.study.pinion, self.study.gear

    @property
    def convex(self) -> bool:
        return (self.size.form or self.study.pinion.form) == "convex"

    @property
    def objective(self) -> str:
        one_housing = self.distances[0] == self.distances[1]
        free_face = self.widths[0] < self.widths[1]
        if self.size.objective:
            return self.size.objective
        return "face_width" if one_housing and free_face else "mass"

    @cached_property
    def required(self) -> Array:
        """Against pitting and bending."""
        table = self.study.capacity
        assert table is not None
        return np.array([table.required_pitting_safety, table.required_bending_safety])

    @cached_property
    def distances(self) -> tuple[float, float]:
        return _ends(self.study.pair.center_distance or self.size.center_distance)

    @cached_property
    def widths(self) -> tuple[float, float]:
        """Of the face that both gears share."""
        held = [table.face_width for table in self.tables if table.face_width]
        return _ends(min(held) if held else self.size.face_width)

    @cached_property
    def helices(self) -> list[float]:
        for table in self.tables:
            if holds(table, "helix_angle", "lead_angle"):
                return [abs(table.helix)]
        if self.size.helix_angle is None:
            return [0.0] if self.convex else [*HELICES]
        return _stepped(self.size.helix_angle, 1.0)

    @cached_property
    def pressure_angles(self) -> list[float | None]:
        """None stands for that of [pair]."""
        given = self.size.pressure_angle
        return [None] if given is None else [*_stepped(given, PRESSURE_ANGLE_STEP)]

    @cached_property
    def modules(self) -> list[tuple[float, list[float]]]:
        """Each with its helix angles, since a transverse module ties the two."""
        pair = self.study.pair
        if pair.transverse_module:
            return [(pair.module_at(helix), [helix]) for helix in self.helices]
        if holds(pair, *MODULE_KEYS):
            return [(pair.module_at(0.0), self.helices)]
        modules = sorted(set(self.size.module or (*FINE_MODULES, *ISO_54)))
        return [(float(module), self.helices) for module in modules]

    @cached_property
    def teeth(self) -> Array:
        """Every pair of counts, (2, n). They share no factor, unless all do."""
        size, held = self.size, [table.teeth for table in self.tables]
        ratio = size.ratio or held[1] / held[0]
        low, high = (ratio * (1 + sign * (size.ratio_tolerance + ROUNDING)) for sign in (-1, 1))
        most = min(math.ceil(size.teeth.max * max(high, 1 / low)), MAX_TEETH)
        counts = np.arange(3, MAX_TEETH + 1 if any(held) else most + 1)
        pinions = [held[0]] if held[0] else counts.tolist()
        pairs = []
        for pinion in pinions:
            gears = np.array([held[1]]) if held[1] else counts
            gears = gears[(gears >= low * pinion) & (gears <= high * pinion)]
            if not any(held):
                smaller = np.minimum(gears, pinion)
                gears = gears[(smaller >= size.teeth.min) & (smaller <= size.teeth.max)]
            if self.study.gear.internal:
                gears = gears[gears > pinion]
            pairs.append(np.array([np.full_like(gears, pinion), gears]))
        teeth = np.concatenate(pairs, axis=1)
        hunting = np.gcd(*teeth) == 1
        return teeth if size.allow_common_factor or not hunting.any() else teeth[:, hunting]

    @cached_property
    def shifts(self) -> list[float | None]:
        """Those that are held."""
        return [float(t.profile_shift) if holds(t, "profile_shift") else None for t in self.tables]

    @property
    def holds_thickness(self) -> bool:
        """Whether the study sets the backlash, by that key or by a tooth's thickness."""
        return self.study.pair.backlash is not None or any(map(thickness_keys, self.tables))

    @property
    def holds_modifications(self) -> bool:
        return any(table.modifications for table in self.tables)

    @property
    def regular(self) -> bool:
        """Whether no drawing's size sets a tooth's thickness or depth."""
        plain = {"thickness_allowance", "thickness_reduction"}
        return not any(t.root_diameter or thickness_keys(t).keys() - plain for t in self.tables)

    @property
    def by_the_standard(self) -> bool:
        """Whether ISO 6336 rates such pairs."""
        angle = self.study.pair.pressure_angle
        return not self.convex and (isinstance(angle, float) or angle.drive == angle.coast)


def too_large(count: float, what: str, limit: int) -> InputError:
    reason = (
        f"this space has {count:,.0f} {what} or more, and the limit is {limit:,}. List fewer "
        "modules, or narrow center_distance, helix_angle, ratio_tolerance or teeth."
    )
    return InputError(InputFault(reason, key="size"))


def _ends(given: float | Extents | None) -> tuple[float, float]:
    if isinstance(given, float):
        return given, given
    return (given.min or 0.0, given.max or math.inf) if given else (0.0, math.inf)


def _stepped(given: Any, step: float) -> list[float]:
    """Both ends of a range, and the multiples of `step` between."""
    if isinstance(given, float):
        return [given]
    counts = range(math.ceil(given.min / step), math.floor(given.max / step) + 1)
    return sorted({given.min, given.max, *(step * count for count in counts)})
