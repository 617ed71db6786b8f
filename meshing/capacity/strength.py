"""What a flank and a root can bear: the limits of ISO 6336-2 and -3, method B."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import LONG_LIFE, Limit
from meshing.capacity.materials import LIMITED_PITTING, OTHER, PITTING, Kind, Knots, Strength
from meshing.capacity.reversal import mean_stress_factors
from meshing.rating.method import CriticalSection

TEST_GEAR_STRESS_CORRECTION = 2.0  # Y_ST
SOFT_STEELS = ("through_hardened", "normalized")


class Notch(NamedTuple):
    """q_s and Y_S of a root. The defaults are the test gear's, on which the limits were found."""

    parameter: float = 2.5
    stress_correction: float = TEST_GEAR_STRESS_CORRECTION

    @classmethod
    def of(cls, section: CriticalSection) -> Self:
        return cls(section.notch, section.stress_correction())


def flank_limit(drive: Drive, member: int, speed: float) -> Limit:
    """The film factors go by the softer member. The size factor Z_X is 1."""
    own, velocity = drive.strengths[member], drive.velocity(speed)
    if own.kind_name == OTHER:
        return Limit(own.contact_limit, own.kind.pitting_life, {})
    softer = min(max(min(each.contact_limit for each in drive.strengths), 850), 1200)
    c_l = 0.83 + 0.08 * (softer - 850) / 350
    c_v, c_r = c_l + 0.02, 0.32 - 0.0002 * softer
    roughness = sum(each.flank_roughness for each in drive.strengths) / 2
    roughness *= (10 / drive.action.curvature_radius) ** (1 / 3)
    z_l = c_l + 4 * (1 - c_l) / (1.2 + 134 / min(drive.viscosity, 500)) ** 2
    z_v = c_v + 2 * (1 - c_v) * math.sqrt(velocity / (0.8 * velocity + 32))
    life = own.kind.pitting_life
    life = LIMITED_PITTING if drive.limited_pitting and life == PITTING else life
    influences = {
        "lubricant_factor": (1.0, z_l),
        "velocity_factor": (1.0, z_v),
        "roughness_factor": (1.0, (3 / roughness) ** c_r),
        "work_hardening_factor": _work_hardening(drive, member, velocity),
    }
    return Limit(own.contact_limit, _with_long_life(drive.long_life_factor, life), influences)


def root_limit(drive: Drive, member: int, notch: Notch, reversal: float = 0.0) -> Limit:
    """`reversal` is the load on the other flank over that on this fillet's own."""
    own, module = drive.strengths[member], drive.gears[member].module
    return bending_limit(own, module, notch, drive.long_life_factor, reversal)


def bending_limit(
    own: Strength, module: float, notch: Notch, long_life_factor: float, reversal: float = 0.0
) -> Limit:
    kind, law = own.kind, own.kind.surface
    surface = law.constant - law.slope * (own.root_roughness + 1) ** law.power
    large, least = kind.least_size
    size = 1 - (1 - least) * min(max(module - 5, 0) / (large - 5), 1)
    both_ways = mean_stress_factors(own, notch.stress_correction, reversal)
    if own.kind_name == OTHER:
        influence = {"mean_stress_factor": both_ways}
        return Limit(own.bending_limit, kind.bending_life, influence)
    # With no yield strength given, the worse end of the standard's table holds.
    yields = [own.yield_strength] if own.yield_strength else [s for s, _ in kind.slip_layer]
    static, reference = zip(*(_notch_sensitivity(kind, notch, s) for s in yields), strict=True)
    influences = {
        "notch_sensitivity_factor": (min(static), min(reference)),
        "surface_factor": (1.0, law.polished if own.root_roughness < 1 else surface),
        "size_factor": (1.0, size),
        "mean_stress_factor": both_ways,
    }
    endurance = own.bending_limit * TEST_GEAR_STRESS_CORRECTION
    return Limit(endurance, _with_long_life(long_life_factor, kind.bending_life), influences)


def work_hardens(own: Strength, mate: Strength) -> bool:
    """Whether Z_W could exceed 1, given the hardnesses."""
    return own.kind_name in SOFT_STEELS and (
        mate.kind.running_in == "hard" or mate.kind_name in SOFT_STEELS
    )


def _with_long_life(factor: float, life: Knots) -> Knots:
    return (*life, (LONG_LIFE, factor))


def _work_hardening(drive: Drive, member: int, velocity: float) -> tuple[float, float]:
    """Z_W, static and for long life (ISO 6336-2:2019, 58 to 68)."""
    own, mate = drive.strengths[member], drive.strengths[1 - member]
    if not (own.hardness and work_hardens(own, mate) and velocity):
        return 1.0, 1.0
    if mate.kind.running_in == "hard":
        softness = (470 - min(max(own.hardness, 130), 470)) / 340
        roughness = mate.flank_roughness * (10 / drive.action.curvature_radius) ** 0.33
        roughness *= (mate.flank_roughness / own.flank_roughness) ** 0.66
        roughness /= (drive.viscosity * velocity / 1500) ** 0.33
        gain = (1 + 0.2 * softness) * (3 / min(max(roughness, 3), 16)) ** 0.15
        return 1 + 0.05 * softness, max(gain, 1.0)
    harder = min((mate.hardness or 0) / own.hardness, 1.7)
    ratio = min(drive.gears[member].teeth / drive.gears[1 - member].teeth, 20)
    return 1.0, 1 + (0.00898 * harder - 0.00829) * max(ratio - 1, 0) * (harder >= 1.2)


def _notch_sensitivity(kind: Kind, notch: Notch, yield_strength: float) -> tuple[float, float]:
    """Y_deltarelT, static and for long life (ISO 6336-3:2019, 75 to 83)."""
    slope = kind.static_notch_slope
    if kind.yielding:
        plastic = kind.yielding[0] * (kind.yielding[1] / yield_strength) ** 0.25
        slope = plastic / (1 + plastic)
    layer = kind.slip_layer[0][1]
    for (weaker, thicker), (stronger, thinner) in pairwise(kind.slip_layer):
        layer += (thinner - thicker) * min(
            max((yield_strength - weaker) / (stronger - weaker), 0), 1
        )
    own, test = (1 + math.sqrt(layer * (1 + 2 * q) / 5) for q in (notch.parameter, 2.5))
    return 1 + slope * (notch.stress_correction - TEST_GEAR_STRESS_CORRECTION), own / test
