"""The kinds of material that ISO 6336 knows, a few named steels, and one gear's strength data.

A kind's figures are those of ISO 6336-1:2019 (running-in), table 5 of part 2 (pitting life), and
tables 3 to 5 and formulas 78 to 89 of part 3 (bending life, notch, roughness and size).
"""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

Knots = tuple[tuple[float, float], ...]

# Load cycles and the life factor there, from the end of the static range to the knee.
PITTING: Knots = ((1e5, 1.6), (5e7, 1.0))
LIMITED_PITTING: Knots = ((6e5, 1.6), (1e7, 1.3), (1e9, 1.0))
BRITTLE_PITTING: Knots = ((1e5, 1.3), (2e6, 1.0))
BRITTLE_BENDING: Knots = ((1e3, 1.6), (3e6, 1.0))


class SurfaceLaw(NamedTuple):
    """Y_RrelT is constant - slope (Rz + 1)^power, and `polished` below an Rz of 1 um."""

    constant: float
    slope: float
    power: float
    polished: float


BRITTLE_SURFACE = SurfaceLaw(4.299, 3.259, 0.005, 1.025)


@dataclass(frozen=True)
class Kind:
    """`slip_layer` is rho' (mm) against yield strength (MPa). Y_X falls from 1 at module 5 to
    `least_size`, a module and the factor from there on.

    The static Y_deltarelT is 1 + slope (Y_S - 2). A ductile kind's slope is c / (1 + c), with
    c = a (reference / yield strength)^(1/4); `yielding` is a and the reference.
    """

    running_in: Literal["soft", "iron", "hard", "none"]
    slip_layer: Knots
    least_size: tuple[float, float]
    pitting_life: Knots = PITTING
    bending_life: Knots = ((1e4, 2.5), (3e6, 1.0))
    surface: SurfaceLaw = SurfaceLaw(1.674, 0.529, 0.1, 1.12)
    static_notch_slope: float = 0.0
    yielding: tuple[float, float] | None = None


_THROUGH = Kind(
    "soft",
    ((500, 0.0281), (600, 0.0194), (800, 0.0064), (1000, 0.0014)),
    (30, 0.85),
    yielding=(0.82, 300),
)
_CASE = Kind(
    "hard", ((0, 0.003),), (25, 0.8), bending_life=((1e3, 2.5), (3e6, 1.0)), static_notch_slope=0.44
)
_NITRIDED = Kind(
    "hard", ((0, 0.1005),), (25, 0.8), BRITTLE_PITTING, BRITTLE_BENDING, BRITTLE_SURFACE, 0.2
)
# The standard's two slip layers for grey iron differ by 1 %, and Y_deltarelT by under 0.1 %.
_IRON = Kind("iron", ((0, 0.3095),), (25, 0.7), BRITTLE_PITTING, BRITTLE_BENDING, BRITTLE_SURFACE)

# A material that ISO 6336 does not know. Its limits are allowable stresses, at any life.
OTHER = "other"
_LEVEL: Knots = ((1.0, 1.0),)

KINDS = {
    "case_hardened": _CASE,  # Eh
    "induction_hardened": _CASE,  # IF, with the root hardened too
    "nitrided": _NITRIDED,  # NT, NV (nitr.)
    "nitrocarburized": replace(  # NV (nitrocar.)
        _NITRIDED, pitting_life=((1e5, 1.1), (2e6, 1.0)), bending_life=((1e3, 1.1), (3e6, 1.0))
    ),
    "through_hardened": _THROUGH,  # V
    "normalized": replace(  # St
        _THROUGH,
        slip_layer=((300, 0.0833), (400, 0.0445)),
        surface=SurfaceLaw(5.306, 4.203, 0.01, 1.07),
        yielding=(0.93, 200),
    ),
    "pearlitic_nodular_iron": _THROUGH,  # GGG (perl., bai.)
    "malleable_iron": replace(_THROUGH, yielding=None, static_notch_slope=0.075),  # GTS (perl.)
    "ferritic_nodular_iron": _IRON,  # GGG (ferr.)
    "grey_iron": _IRON,  # GG
    OTHER: Kind("none", ((0, 0.0),), (25, 1.0), _LEVEL, _LEVEL),
}


class Steel(NamedTuple):
    kind: str
    contact_limit: float
    bending_limit: float
    source: str
    yield_strength: float | None = None
    hardness: float | None = None


_KISSSOFT = "KISSsoft's report on the NREL 5 MW gearbox, after ISO 6336-5 at quality MQ"
_FVA = "the FVA's REXS sample model of a worm stage, FVA_worm_stage_1-4.rexs"
STEELS = {
    "18CrNiMo7-6": Steel("case_hardened", 1500, 430, _KISSSOFT),
    "16MnCr5": Steel("case_hardened", 1500, 461, _FVA),
    "34CrNiMo6": Steel("through_hardened", 700, 290, _KISSSOFT, 1000, 240),
    "42CrMo4": Steel("through_hardened", 740.64, 306, _FVA),
}


@dataclass(frozen=True)
class Strength:
    """One gear's material and service. Limits are in MPa, and roughness is Rz in um."""

    kind_name: str
    contact_limit: float
    bending_limit: float
    flank_roughness: float = 4.8
    root_roughness: float = 20.0
    density: float = 7.83e-6  # kg/mm3
    yield_strength: float | None = None
    hardness: float | None = None  # Brinell
    reversed_bending: bool = False

    @property
    def kind(self) -> Kind:
        return KINDS[self.kind_name]
