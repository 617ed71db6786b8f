"""Nominal root stress by DIN 3990-3 (1987), method C, as Dogan (2024) applies it.

One tooth takes the whole load at its tip, and the force is tangential there. The standard itself
takes the force at the reference circle, and carries the load to the point of single contact by a
contact ratio factor: that lower stress is given beside it.
"""

import math

from meshing.rating.method import (
    Loading,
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


def rate(loading: Loading) -> RootStress:
    gear = loading.gear
    require_external(gear)
    require_solid_rim(gear)
    section = standard_section(loading, "tip")
    require_notch(section, NOTCH_LIMIT)
    factors = {
        "form_factor": section.bending(gear.module) / math.cos(gear.pressure_angle.drive),
        "stress_correction_factor": section.stress_correction(),
        "helix_factor": helix_factor(loading),
    }
    per_force = math.prod(factors.values()) / (loading.face_width * gear.module)
    contact_ratio = virtual_contact_ratio(loading)
    sharing = 0.25 + 0.75 / contact_ratio if contact_ratio < 2 else math.nan
    factors["contact_ratio_factor"] = sharing
    factors["standard_stress_mpa"] = loading.tangential_force * per_force * sharing
    tip = loading.tooth.tip_form_radius(loading.side) if gear.tip_edge else gear.tip_radius
    force = loading.tangential_force * gear.pitch_radius / tip
    return RootStress(force * per_force, "tangential", force, "tip", section, factors)
