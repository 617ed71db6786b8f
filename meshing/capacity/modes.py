"""From the stresses of a spectrum's steps to safety and life, for either way of finding them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from meshing.capacity import fatigue
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Exposure, Limit, Step
from meshing.capacity.load_factors import Running, running
from meshing.capacity.materials import Knots
from meshing.capacity.reversal import MOST_REVERSAL
from meshing.capacity.strength import Notch, flank_limit, root_limit


class Mode(NamedTuple):
    """One way for one member to fail. The `limit` is that of the heaviest step, the first."""

    exposures: list[Exposure]
    limit: Limit
    hours: float

    @property
    def safety(self) -> float:
        return fatigue.safety(self.exposures)

    @property
    def damage(self) -> float:
        return fatigue.damage(self.exposures)

    @property
    def life(self) -> float:
        """In hours, at a safety of 1."""
        return self.hours / damage if (damage := self.damage) else math.inf


@dataclass(frozen=True)
class Service:
    """A drive that runs through the `steps` of a spectrum, heaviest first, in so many `hours`.

    `opposed_torque` is the heaviest that the other flanks carry in that time, in N mm.
    """

    drive: Drive
    steps: Sequence[Step]
    hours: float
    opposed_torque: float = 0.0

    @cached_property
    def runs(self) -> list[Running]:
        """Each step's load factors."""
        return [running(self.drive, step) for step in self.steps]

    @cached_property
    def reversal(self) -> float:
        """F_other / F_own of `reversal.py`. Past 1 both take their load factors. These rise at
        a light load, and would otherwise swell the other flank's share of the stress too."""
        own = self.steps[0]
        if (ratio := self.opposed_torque / own.torque) <= 1:
            return ratio
        opposed = running(self.drive, own._replace(torque=self.opposed_torque))
        ratio *= opposed.factors.root / self.runs[0].factors.root
        return min(max(ratio, 1.0), MOST_REVERSAL)

    def pitting(self, member: int, stresses: Sequence[float]) -> Mode:
        speeds = dict.fromkeys(step.speed for step in self.steps)
        limits = {speed: flank_limit(self.drive, member, speed) for speed in speeds}
        curves = {speed: limit.curve for speed, limit in limits.items()}
        exposures = self._exposures(member, stresses, [curves[step.speed] for step in self.steps])
        return Mode(exposures, limits[self.steps[0].speed], self.hours)

    def bending(self, member: int, stresses: Sequence[float], notch: Notch) -> Mode:
        limit = root_limit(self.drive, member, notch, self.reversal)
        exposures = self._exposures(member, stresses, [limit.curve] * len(stresses))
        return Mode(exposures, limit, self.hours)

    def _exposures(
        self, member: int, stresses: Sequence[float], curves: list[Knots]
    ) -> list[Exposure]:
        return [
            Exposure(stress, self.drive.cycles(member, speed, self.hours * share), curve)
            for stress, (_, speed, share), curve in zip(stresses, self.steps, curves, strict=True)
        ]
