"""Nominal root stress by ISO 6336-3:2006, method B: symmetric spur, helical and internal gears.

The deep-tooth factor Y_DT depends on an accuracy grade, and is taken as 1, its largest value.
"""

import math

from hobbing.gear import Gear
from meshing.rating.method import (
    SOLID_RIM_DEPTHS,
    SOLID_RIM_MODULES,
    CriticalSection,
    Loading,
    RootStress,
    require,
    require_notch,
)
from meshing.rating.virtual import NOTCH_LIMIT, helix_factor, standard_section


def rate(loading: Loading) -> RootStress:
    return rate_section(loading, standard_section(loading, "single_contact"))


def rate_section(loading: Loading, section: CriticalSection) -> RootStress:
    gear = loading.gear
    require_notch(section, NOTCH_LIMIT)
    factors = {
        "form_factor": section.bending(gear.module) / math.cos(gear.pressure_angle.drive),
        "stress_correction_factor": section.stress_correction(),
        "helix_factor": helix_factor(loading),
        "rim_factor": rim_factor(gear),
    }
    force = loading.tangential_force
    stress = force / (loading.face_width * gear.module) * math.prod(factors.values())
    return RootStress(stress, "tangential", force, "single_contact", section, factors)


def rim_factor(gear: Gear) -> float:
    """Y_B (clause 9). A gear whose rim is not given is solid."""
    if gear.rim_thickness is None:
        return 1.0
    if gear.internal:
        unit, least, solid, slope, scale = gear.module, 1.75, SOLID_RIM_MODULES, 1.15, 8.324
    else:
        unit = gear.tip_radius - gear.root_radius
        least, solid, slope, scale = 0.5, SOLID_RIM_DEPTHS, 1.6, 2.242
    rim = gear.rim_thickness / unit
    require(rim > least, f"It holds for rims thicker than {least * unit:.4g} mm only.")
    return 1.0 if rim >= solid else slope * math.log(scale / rim)
