"""Dogan's (2024) method: DIN 3990 C of the 20 degree tooth, times an asymmetry factor.

One tooth takes the whole normal force at its tip, so there is no contact ratio factor. The
tangential force is that force's part along the tip circle (eq. 8). The asymmetry factor is a fit
to finite elements at equal normal force, and holds only for the teeth that were fitted.
"""

import math
from dataclasses import replace

from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import both, other
from hobbing.tools.shaper import Shaper
from meshing.rating.method import (
    Loading,
    RootStress,
    require,
    require_external,
    require_solid_rim,
    require_spur,
)
from meshing.rating.virtual import virtual_section

TIP_RADIUS_FACTOR = 0.3
MOST_THINNING = 0.1  # modules; it is allowed for in the symmetric tooth
ROUNDING = 1e-6


def asymmetry_factor(loaded_angle_deg: float, teeth: int) -> float:
    """Eq. 14."""
    return 1.4626 - 0.02235 * loaded_angle_deg - 0.0003825 * teeth


def rate(loading: Loading) -> RootStress:
    gear = loading.gear
    _require_fitted(loading)
    angle = gear.pressure_angle[other(loading.side)]
    symmetric = replace(gear, pressure_angle=both(angle))
    section = virtual_section(symmetric, TIP_RADIUS_FACTOR, gear.tip_radius, 1.0)
    force = loading.normal_force * symmetric.base_radius(loading.side) / gear.tip_radius
    form = section.bending(gear.module) / math.cos(angle)
    correction = section.stress_correction()
    symmetric_stress = force / (loading.face_width * gear.module) * form * correction
    asymmetry = asymmetry_factor(math.degrees(gear.pressure_angle[loading.side]), gear.teeth)
    factors = {
        "form_factor": form,
        "stress_correction_factor": correction,
        "asymmetry_factor": asymmetry,
        "symmetric_stress_mpa": symmetric_stress,
    }
    section = section._replace(ends=None)  # they lie on the symmetric tooth, not on this one
    return RootStress(symmetric_stress * asymmetry, "tangential", force, "tip", section, factors)


def _require_fitted(loading: Loading) -> None:
    gear = loading.gear
    require_spur(gear)
    require_external(gear)
    require_solid_rim(gear)
    loaded, unloaded = (
        math.degrees(gear.pressure_angle[s]) for s in (loading.side, other(loading.side))
    )
    require(
        abs(unloaded - 20) < ROUNDING and abs(loaded - 25) < 5 + ROUNDING,
        "It holds for a loaded flank of 20 to 30 degrees and an unloaded flank of 20 only.",
    )
    require(not gear.tip_edge, "It holds for a load at a sharp tip only.")
    require(18 <= gear.teeth <= 100, "It holds for 18 to 100 teeth only.")
    heights = (gear.tip_radius - gear.pitch_radius, gear.pitch_radius - gear.root_radius)
    require(
        gear.profile_shift == 0
        and math.dist(heights, (gear.module, 1.25 * gear.module)) < 1e-3 * gear.module,
        "It holds for addendum 1, dedendum 1.25 and no profile shift only.",
    )
    require(
        abs(gear.thickness_reduction - gear.thickness_allowance) <= MOST_THINNING * gear.module,
        f"It holds for teeth thinned by at most {MOST_THINNING:g} modules only.",
    )
    require(
        _cut_by_fitted_rack(loading.tooth),
        f"It holds for a fillet cut by a rack with tip_radius_factor {TIP_RADIUS_FACTOR:g} only.",
    )


def _cut_by_fitted_rack(tooth: NominalTooth) -> bool:
    gear = tooth.gear
    if gear.fillet is not None or isinstance(gear.tool, Shaper) or tooth.fillets is None:
        return False
    factors = (fillet.round_radius / gear.module for fillet in tooth.fillets)
    return all(abs(factor - TIP_RADIUS_FACTOR) < ROUNDING for factor in factors)
