"""From the stresses of a spectrum's steps to safety and life, for either way of finding them."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from meshing.capacity import fatigue
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Exposure, Limit, Step, on_curve
from meshing.capacity.materials import Knots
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
        speeds = dict.fromkeys(step.speed for step in self.steps)
        limits = {speed: flank_limit(self.drive, member, speed) for speed in speeds}
        curves = {speed: limit.curve for speed, limit in limits.items()}
        exposures = self._exposures(member, stresses, [curves[step.speed] for step in self.steps])
        return Mode(exposures, limits[self.steps[0].speed], self.hours)

    def bending(self, member: int, stresses: Sequence[float], notch: Notch) -> Mode:
        limit = root_limit(self.drive, member, notch)
        exposures = self._exposures(member, stresses, [limit.curve] * len(stresses))
        return Mode(exposures, limit, self.hours)

    def _exposures(
        self, member: int, stresses: Sequence[float], curves: list[Knots]
    ) -> list[Exposure]:
        return [
            Exposure(stress, self.drive.cycles(member, speed, self.hours * share), curve)
            for stress, (_, speed, share), curve in zip(stresses, self.steps, curves, strict=True)
        ]
