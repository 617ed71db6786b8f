"""Two flanks in their oil: all that scuffing and micropitting depend on, but shape and load.

Here and beside it, units are those of ISO/TS 6336-20 to -22: N, mm, MPa, m/s, um and Celsius.
"""

from dataclasses import dataclass
from typing import NamedTuple

from meshing.lubrication.oil import Lubricant

SUPPLIES = {"dip": 1.0, "spray": 1.2}  # X_S
SLOWEST, FASTEST = 1.0, 50.0  # m/s on the reference circle, between which friction was measured
LEAST_LOAD = 150.0  # N/mm, below which the friction of parts 21 and 22 falls no further


class Treatment(NamedTuple):
    """X_W, which raises the scuffing temperature, and W_W, which raises the film that is needed."""

    welding: float
    micropitting: float


# By kind of material. The standards have no figures for irons.
TREATMENTS = {
    "case_hardened": Treatment(1.0, 1.0),
    "induction_hardened": Treatment(1.0, 0.65),
    "nitrided": Treatment(1.5, 1.5),
    "nitrocarburized": Treatment(1.5, 1.5),
    "through_hardened": Treatment(1.0, 0.5),
    "normalized": Treatment(1.0, 0.5),
}


@dataclass(frozen=True)
class OiledFlanks:
    """The stages are those at which the oil failed its FZG tests."""

    lubricant: Lubricant
    roughness: float  # Ra, the mean of both flanks'
    modulus: float  # E', which is twice Hertz's E*
    treatments: tuple[Treatment, Treatment] = (TREATMENTS["case_hardened"],) * 2
    scuffing_stage: int | None = None
    micropitting_stage: int | None = None
    supply: str = "dip"
    run_in: bool = False
    mates: int = 1  # of the gear that has most
    either_drives: bool = False  # else the pinion does

    @property
    def welding_factor(self) -> float:
        return min(each.welding for each in self.treatments)

    @property
    def micropitting_factor(self) -> float:
        return max(each.micropitting for each in self.treatments)

    @property
    def supply_factor(self) -> float:
        return SUPPLIES[self.supply]

    @property
    def mates_factor(self) -> float:
        """X_mp."""
        return (1 + self.mates) / 2

    def bulk_temperature(self, rise: float) -> float:
        """That of the teeth, if a method finds them so much warmer than the oil."""
        given = self.lubricant.bulk_temperature
        return self.lubricant.temperature + rise if given is None else given


class MeanContact(NamedTuple):
    """What friction goes by: a load per length, the sum of both flanks' speeds, and the relative
    radius of curvature in the normal section."""

    load: float
    speed_sum: float
    radius: float

    @property
    def severity(self) -> float:
        return self.load / (self.speed_sum * self.radius)
