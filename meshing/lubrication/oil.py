"""An oil at its working temperature. Viscosities are in mm2/s, and temperatures in Celsius."""

import math
from typing import NamedTuple

KELVIN = 273.15


class Oil(NamedTuple):
    """Dynamic viscosity in MPa s, and its rise with pressure in 1/MPa."""

    viscosity: float
    pressure_viscosity: float


def mineral_viscosity_100(viscosity_40: float) -> float:
    """A power law through two mineral gear oils: 90 and 10.4, and 220 and 19."""
    return min(10.4 * (viscosity_40 / 90) ** 0.674, 0.5 * viscosity_40)


def oil_at(temperature: float, viscosity_40: float, viscosity_100: float, density: float) -> Oil:
    """`density` is at 15 C, in kg/dm3. Viscosity follows Walther's law, as in ASTM D341, and its
    rise with pressure is that of a mineral oil in ISO/TR 15144-1."""

    def dynamic(at: float) -> float:
        """In Pa s."""
        cold, hot = (math.log(math.log(each + 0.7)) for each in (viscosity_40, viscosity_100))
        share = math.log((at + KELVIN) / (40 + KELVIN)) / math.log((100 + KELVIN) / (40 + KELVIN))
        kinematic = math.exp(min(math.exp(cold + share * (hot - cold)), 30)) - 0.7
        return 1e-3 * kinematic * (density - 0.0007 * (at - 15))

    at_38 = 2.657e-2 * dynamic(38) ** 0.1348
    warmer = 1 + 516 * (1 / (temperature + KELVIN) - 1 / (38 + KELVIN))
    return Oil(1e-6 * dynamic(temperature), at_38 * warmer)
