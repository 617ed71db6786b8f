"""Nominal root stress by DIN 3990-3 (1987), method C.

The load acts at the tip, and the contact ratio factor carries it to the point of single contact.
"""

import math

from meshing.rating.method import (
    Duty,
    RootStress,
    require,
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
    contact_ratio = virtual_contact_ratio(duty)
    require(contact_ratio < 2, "It holds for a virtual contact ratio below 2 only.")
    factors = {
        "form_factor": section.bending(gear.module) / math.cos(gear.pressure_angle.drive),
        "stress_correction_factor": section.stress_correction(),
        "contact_ratio_factor": 0.25 + 0.75 / contact_ratio,
        "helix_factor": helix_factor(duty),
    }
    force = duty.tangential_force
    stress = force / (duty.face_width * gear.module) * math.prod(factors.values())
    return RootStress(stress, "tangential", force, "tip", section, factors, "single_contact")
