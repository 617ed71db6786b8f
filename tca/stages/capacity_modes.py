"""From the stresses of a spectrum's steps to safety and life, for either way of finding them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from meshing.capacity import fatigue
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Exposure, Limit, Step, on_curve
from meshing.capacity.strength import Notch, flank_limit, root_limit


class Mode(NamedTuple):
    """One way for one member to fail. The `limit` is that of the heaviest step, the first."""

    exposures: list[Exposure]
    limit: Limit
    hours: float

    @property
    def safety(self) -> float:
        return fatigue.safety(self.exposures)

    def results(self, mode: str, place: str) -> dict[str, Any]:
        """By their keys in `Pitting` or `Bending`."""
        damage, (stress, cycles, curve) = fatigue.damage(self.exposures), self.exposures[0]
        return {
            f"{mode}_safety": self.safety,
            f"{mode}_life_h": self.hours / damage if damage else math.inf,
            f"{mode}_damage": damage,
            f"{place}_stress_mpa": stress,
            f"{place}_strength_mpa": on_curve(curve, cycles),
        }


class Service(NamedTuple):
    """A drive that runs through the `steps` of a spectrum in so many `hours`."""

    drive: Drive
    steps: Sequence[Step]
    hours: float

    def pitting(self, member: int, stresses: Sequence[float]) -> Mode:
        limits = [flank_limit(self.drive, member, step.speed) for step in self.steps]
        return self._mode(member, stresses, limits)

    def bending(self, member: int, stresses: Sequence[float], notch: Notch) -> Mode:
        return self._mode(member, stresses, [root_limit(self.drive, member, notch)] * len(stresses))

    def _mode(self, member: int, stresses: Sequence[float], limits: list[Limit]) -> Mode:
        exposures = [
            Exposure(stress, self.drive.cycles(member, speed, self.hours * share), limit.curve)
            for stress, (_, speed, share), limit in zip(stresses, self.steps, limits, strict=True)
        ]
        return Mode(exposures, limits[0], self.hours)
