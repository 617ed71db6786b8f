"""The modifications that a search varies: their ranges, their study keys and first guesses."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hobbing.numerics.points import Array
from hobbing.shape.finish import AMOUNTS
from hobbing.sides import MEMBERS
from meshing.loaded.cycle import Cycle
from meshing.pair import Mounting
from meshing.transmission import along_line_of_action
from tca.design.design import Design
from tca.optimizers.root.angle_limits import Changes

GRINDING_STEP = 5e-4  # mm: amounts are multiples of this
LARGEST_AMOUNT = 0.1, 0.9  # in modules, and in mm
LENGTH = "tip_relief_length"


@dataclass(frozen=True)
class Variable:
    """`scale` is a change that matters, and a finished design lies on multiples of `step`."""

    name: str
    members: tuple[str, ...]
    scale: float
    low: float
    high: float
    step: float
    changes: Callable[[float], Changes]


@dataclass(frozen=True, eq=False)
class Flanks:
    """`cycles` are those of a design near the given one. Tip relief is the same on all `members`.

    Crowning and slope go on the first of them, since only their sum over the pair counts.
    """

    design: Design
    members: tuple[str, ...]
    cycles: list[Cycle]

    @property
    def deflection(self) -> float:
        """The most by which the teeth yield along the line of action, in mm."""
        turn = max(at.wind_up for cycle in self.cycles for at in cycle.contacts)
        return along_line_of_action(self.design.pair, self.design.side, turn)

    @property
    def slopes(self) -> Array:
        """The lead slope that would undo each cycle's misalignment, in mm."""
        pair, found = self.design.pair, []
        aligned = replace(pair, origin=Mounting()).pinion_axes(Mounting())
        for at in (cycle.contacts[0] for cycle in self.cycles):
            tilt = pair.pinion_axes(at.mounted.mounting) - aligned
            found.append(at.strips["normal"][at.forces.argmax()] @ tilt[:, 2])
        return np.array(found) * getattr(pair, self.members[0]).gear.face_width

    @property
    def long_relief(self) -> float:
        """The roll from a tip to the highest point of single contact."""
        pinion, gear = (tooth.finish[self.design.side] for tooth in self.design.teeth)
        outward, distance = gear.gear.outward, self.design.pair.center_distance
        line = math.sqrt(
            max(distance**2 - (gear.base_radius + outward * pinion.base_radius) ** 2, 0)
        )
        path = pinion.tip_roll + outward * (gear.tip_roll - line)
        pitch = pinion.base_radius * pinion.gear.pitch_angle
        return max(path - pitch, 0.2 * pitch)

    def variables(self, vary: tuple[str, ...]) -> Iterator[Variable]:
        module, deflection = self.design.gears[0].module, max(self.deflection, 2 * GRINDING_STEP)
        most = min(LARGEST_AMOUNT[0] * module, LARGEST_AMOUNT[1])

        def variable(name: str, *ranges: float) -> Variable:
            members = self.members if name.startswith("tip_relief") else self.members[:1]
            scale, low, high, step = ranges
            low, high = math.ceil(low / step) * step, math.floor(high / step) * step
            return Variable(
                name, members, scale, low, high, step, lambda x: self._changes(name, members, x)
            )

        if "tip_relief" in vary:
            finishes = (getattr(self.design.pair, m).finish[self.design.side] for m in self.members)
            whole = min(abs(finish.tip_roll - finish.form_roll) for finish in finishes)
            step = 5 * 10.0 ** math.floor(math.log10(module / 150))
            yield variable("tip_relief", deflection, 0, most, GRINDING_STEP)
            yield variable(LENGTH, 1.5 * module, step, whole, step)
        if "profile_crowning" in vary:
            yield variable("profile_crowning", deflection, 0, most, GRINDING_STEP)
        across = deflection + np.abs(self.slopes).max() / 2
        if "lead_crowning" in vary:
            yield variable("lead_crowning", across / 2, 0, most, GRINDING_STEP)
        if "lead_slope" in vary:
            yield variable("lead_slope", across, -most, most, GRINDING_STEP)

    def guesses(self, vary: tuple[str, ...]) -> Iterator[dict[str, float]]:
        """Relief by the deflection, long first. Crowning and slope by the misalignments."""
        deflection, slopes = self.deflection, self.slopes
        slope = (slopes.max() + slopes.min()) / 2 if "lead_slope" in vary else 0.0
        crowning = 0.15 * deflection + 0.35 * np.abs(slopes - slope).max()
        spherical = any(getattr(self.design.study, m).form != "cylindrical" for m in MEMBERS)
        crownings = (0.0, crowning) if spherical else (crowning,)
        for lead, share, length in itertools.product(crownings, (1, 1.5), (1, 0.6, 0.3)):
            amount = share * deflection
            yield {
                "tip_relief": amount,
                LENGTH: length * self.long_relief,
                "profile_crowning": 0.0 if "tip_relief" in vary else 2 * length * amount,
                "lead_crowning": lead,
                "lead_slope": slope,
            }

    def given(self) -> dict[str, float]:
        finish = getattr(self.design.pair, self.members[0]).finish[self.design.side]
        asked, relief = finish.modifications, finish.modifications.tip_relief
        found = {name: getattr(asked, name) for name in AMOUNTS}
        if not (relief and relief.amount):
            return found | {"tip_relief": 0.0, LENGTH: self.long_relief}
        return found | {"tip_relief": relief.amount, LENGTH: abs(finish.ramps[0].run)}

    def _changes(self, name: str, members: tuple[str, ...], value: float) -> Changes:
        """Like flanks are ground alike, unless both work. A slope suits one sense of torque."""
        changes: dict[str, Any] = {}
        for member in members:
            given = getattr(self.design.study, member).modifications
            alike = len(set(self.design.gears[0].pressure_angle)) == 1 and name != "lead_slope"
            alike = alike and not (given and (given.drive or given.coast))
            alike = alike and not self.design.study.both_flanks
            table = f"{member}.modifications" + ("" if alike else f".{self.design.side}")
            key = {"tip_relief": "tip_relief.amount", LENGTH: "tip_relief.length"}.get(name, name)
            changes[f"{table}.{key}"] = round(value, 9) + 0.0
            if name == LENGTH:
                changes[f"{table}.tip_relief.start_diameter"] = None
                own = given and getattr(getattr(given, self.design.side), "tip_relief", None)
                if given and given.tip_relief and not (own and (own.shape or own.length)):
                    changes[f"{table}.tip_relief.shape"] = given.tip_relief.shape
        return changes
