"""An oil, and its viscosity at any temperature. Temperatures are in Celsius."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

KELVIN = 273.15
HOTTEST = 450.0  # The law of pressure-viscosity falls to zero at 510, so both laws are held here.
RZ_OVER_RA, RQ_OVER_RA = 6, 1.25  # on ground flanks


class Base(NamedTuple):
    """`friction` is that of the oil over a mineral oil's. At 38 C the pressure-viscosity
    coefficient is `rise` eta^`power` in 1/MPa, with eta in Pa s (ISO/TS 6336-21 and -22)."""

    friction: float
    rise: float
    power: float


BASES = {
    "mineral": Base(1.0, 2.657e-2, 0.1348),
    "pao": Base(0.8, 1.466e-2, 0.0507),
    "polyglycol": Base(0.7, 1.392e-2, 0.1572),  # not soluble in water
}


class Oil(NamedTuple):
    """Dynamic viscosity in MPa s, and its rise with pressure in 1/MPa: numbers, or arrays."""

    viscosity: Any
    pressure_viscosity: Any


@dataclass(frozen=True)
class Lubricant:
    """Viscosities are in mm2/s, and the density at 15 C in kg/dm3."""

    viscosity_40: float
    viscosity_100: float
    density: float = 0.89
    temperature: float = 70.0
    base: str = "mineral"
    pressure_viscosity: float | None = None  # 1/MPa at `temperature`, in place of the base's
    bulk_temperature: float | None = None  # of the teeth, where it is known

    @property
    def friction_factor(self) -> float:
        return BASES[self.base].friction

    @property
    def viscosity(self) -> float:
        """At its own temperature and in mPa s, as formulas for friction take it."""
        return 1e3 * float(self._dynamic(self.temperature))

    def at(self, temperature: Any) -> Oil:
        temperature, base = np.minimum(temperature, HOTTEST), BASES[self.base]
        if self.pressure_viscosity is None:
            at_38 = base.rise * self._dynamic(38) ** base.power
        else:
            at_38 = self.pressure_viscosity / _rise_over_38(self.temperature)
        return Oil(1e-6 * self._dynamic(temperature), at_38 * _rise_over_38(temperature))

    def _dynamic(self, temperature: Any) -> Any:
        """In Pa s, by Walther's law as in ASTM D341."""
        cold, hot = (math.log(math.log(v + 0.7)) for v in (self.viscosity_40, self.viscosity_100))
        share = np.log((temperature + KELVIN) / (40 + KELVIN))
        share /= math.log((100 + KELVIN) / (40 + KELVIN))
        kinematic = np.exp(np.minimum(np.exp(cold + share * (hot - cold)), 30)) - 0.7
        return 1e-3 * kinematic * (self.density - 0.0007 * (temperature - 15))


def _rise_over_38(temperature: Any) -> Any:
    return 1 + 516 * (1 / (temperature + KELVIN) - 1 / (38 + KELVIN))


def mineral_viscosity_100(viscosity_40: float) -> float:
    """A power law through two mineral gear oils: 90 and 10.4, and 220 and 19."""
    return min(10.4 * (viscosity_40 / 90) ** 0.674, 0.5 * viscosity_40)
