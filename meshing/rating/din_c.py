"""Nominal root stress by DIN 3990-3 (1987), method C, as Dogan (2024) applies it.

One tooth takes the whole load at its tip, and the force is tangential there. The standard itself
takes the force at the reference circle, and carries the load to the point of single contact by a
contact ratio factor: that lower stress is given beside it.
"""

import math

from meshing.rating.method import (
    Duty,
    RootStress,
    require_external,
    require_notch,
    require_solid_rim,
)
from meshing.rating.virtual import (
    NOTCH_LIMIT,
    helix_factor,
    standard_section,
    virtual_contact_ratio,
)


def rate(duty: Duty) -> RootStress:
    gear = duty.gear
    require_external(gear)
    require_solid_rim(gear)
    section = standard_section(duty, "tip")
    require_notch(section, NOTCH_LIMIT)
    factors = {
        "form_factor": section.bending(gear.module) / math.cos(gear.pressure_angle.drive),
        "stress_correction_factor": section.stress_correction(),
        "helix_factor": helix_factor(duty),
    }
    per_force = math.prod(factors.values()) / (duty.face_width * gear.module)
    contact_ratio = virtual_contact_ratio(duty)
    sharing = 0.25 + 0.75 / contact_ratio if contact_ratio < 2 else math.nan
    factors["contact_ratio_factor"] = sharing
    factors["standard_stress_mpa"] = duty.tangential_force * per_force * sharing
    force = duty.tangential_force * gear.pitch_radius / gear.tip_radius
    return RootStress(force * per_force, "tangential", force, "tip", section, factors)
