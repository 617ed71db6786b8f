"""What a load on the other flank takes from a fillet's strength: ISO 6336-3:2019, Annex B.

That load compresses the fillet, and so widens the swing of its stress. With R the least stress over
the greatest, and M the material's sensitivity to mean stress:

    Y_M = 1 / (1 - R (1 - M) / (1 + M))        R = -1.2 F_other / F_own        (B.1, B.2)
"""

from meshing.capacity.materials import Strength

REVERSED_BENDING = 0.7  # Y_M of ISO 6336-5, for an idler
COMPRESSION = 1.2  # over the tension that the same load gives
# The annex ends at 1. Past 2 the other fillet governs, unless this one is a third more stressed.
MOST_REVERSAL = 2.0
# M of Table B.1, static and at the endurance limit. Case hardening has a line of its own.
SENSITIVITIES = {
    "induction_hardened": (0.6, 0.4),
    "through_hardened": (0.5, 0.3),
    "normalized": (0.5, 0.3),
}
LEAST_SENSITIVITY = 0.3  # of nitrided steel, which stands for whatever the table lacks


def mean_stress_factors(
    own: Strength, stress_correction: float, reversal: float
) -> tuple[float, float]:
    """Y_M, static and for long life. `reversal` is F_other / F_own, and `stress_correction` Y_S."""
    sensitivities = SENSITIVITIES.get(own.kind_name, (LEAST_SENSITIVITY, LEAST_SENSITIVITY))
    if own.kind_name == "case_hardened":
        sensitivities = 0.7, max(0.8 - 0.15 * stress_correction, 0.0)
    most, ratio = REVERSED_BENDING if own.reversed_bending else 1.0, -COMPRESSION * reversal
    static, long = (min(1 / (1 - ratio * (1 - m) / (1 + m)), most) for m in sensitivities)
    return static, long
