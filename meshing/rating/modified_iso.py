"""Orak's (2018) modified ISO method for asymmetric spur gears, external and internal.

It takes the normal force, with the relief that its radial part gives.
"""

import cmath
import math

from meshing.rating.method import (
    Loading,
    RootStress,
    require,
    require_notch,
    require_solid_rim,
    require_spur,
)
from meshing.rating.tangent import critical_slope, fillets_of, tangent_section

NOTCH_LIMIT = 10.0  # the sharpest of Orak's external fillets has 9.03
# Thickness over moment arm. Orak's teeth reach 2.7. On squatter ones the radial relief takes over,
# and the stress falls 10 to 50 % short of finite elements.
SQUATNESS_LIMIT = 3.5


def rate(loading: Loading) -> RootStress:
    gear, tooth = loading.gear, loading.tooth
    require_spur(gear)
    require_solid_rim(gear)
    # The axis passes through the point at which the flanks meet (sections 2.2.2 and 3.2.2).
    ridge = tooth.ridge_radius
    axis = loading.flank.angle_at(ridge) - tooth.thickness_angle(ridge) / 2
    section, parameter, other_slope = tangent_section(loading, loading.span.highest_single, axis)

    # Eqs 2.131 and 3.136: not the radius of curvature, but the distance along the normal to the
    # trochoid's line of symmetry.
    fillet = fillets_of(tooth)[loading.side]
    position, slope = fillet.point(parameter)
    below_line = -(position * cmath.rect(1, -fillet.axis_angle)).imag
    radius = below_line / math.cos(slope + gear.outward * fillet.axis_angle)
    section = section._replace(fillet_radius=radius)
    require_notch(section, NOTCH_LIMIT)

    relief = gear.module * math.sin(section.load_angle) / section.thickness
    form, correction = section.bending(gear.module) - relief, section.stress_correction()
    require(
        form > 0 and section.thickness < SQUATNESS_LIMIT * section.moment_arm,
        f"It holds for a section less than {SQUATNESS_LIMIT:g} times as thick as its moment arm.",
    )
    stress = loading.normal_force / (loading.face_width * gear.module) * form * correction
    factors = {
        "form_factor": form,
        "stress_correction_factor": correction,
        "tangent_angle_deg": math.degrees(critical_slope(gear.internal)),
        "unloaded_tangent_angle_deg": math.degrees(other_slope),
    }
    return RootStress(stress, "normal", loading.normal_force, "single_contact", section, factors)
