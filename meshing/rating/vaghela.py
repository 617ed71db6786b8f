"""Vaghela's (2019) method, as chapters 3 and 4 state it: the ISO formulas on a section at the
base circle of the unloaded flank.

Its fillet radius is the drawn arc's, or else the tool's tip round's.
"""

import math
from dataclasses import replace

from hobbing.gear import Gear
from hobbing.involute import tight_center_distance
from hobbing.nominal.tooth import NominalTooth
from hobbing.sides import SIDES, Side, both, other, per_side
from meshing.nominal import NominalMesh
from meshing.rating.method import (
    CriticalSection,
    Loading,
    RootStress,
    require,
    require_external,
    require_notch,
    require_solid_rim,
    require_spur,
)
from meshing.rating.tangent import fillets_of
from meshing.rating.virtual import NOTCH_LIMIT


def base_section(
    tooth: NominalTooth, side: Side, load_roll: float, fillet_radius: float
) -> CriticalSection:
    """Eqs 3.23, 3.24 and 3.26."""
    loaded, unloaded = tooth.flanks[side], tooth.flanks[other(side)]
    near, far = loaded.point(loaded.roll_at(unloaded.base_radius)), unloaded.point(0.0)
    load_angle = loaded.slope(load_roll)
    moment_arm = loaded.base_radius / math.cos(load_angle) - near.real
    ends = (near, far.conjugate())
    return CriticalSection(near.imag + far.imag, moment_arm, fillet_radius, load_angle, ends)


def rate(loading: Loading) -> RootStress:
    gear, angle = loading.gear, loading.gear.pressure_angle[loading.side]
    require_spur(gear)
    require_external(gear)
    require_solid_rim(gear)
    require(
        angle >= gear.pressure_angle[other(loading.side)],
        "It holds only where the loaded flank has the larger pressure angle.",
    )
    require(
        gear.base_radius(other(loading.side)) > gear.root_radius,
        "Its section, on the unloaded flank's base circle, lies below the root.",
    )
    require(not any(map(loading.tooth.undercut, SIDES)), "Undercut removes its section.")
    radius = fillets_of(loading.tooth)[loading.side].round_radius
    section = base_section(loading.tooth, loading.side, loading.span.highest_single, radius)
    require_notch(section, NOTCH_LIMIT)
    factors = {
        "form_factor": section.bending(gear.module) / math.cos(angle),
        "stress_correction_factor": section.stress_correction(),
    }
    force = loading.tangential_force
    stress = force / (loading.face_width * gear.module) * math.prod(factors.values())
    return RootStress(stress, "tangential", force, "single_contact", section, factors)


def symmetric_twin(loading: Loading) -> Loading:
    """The loading with the unloaded flank's angle on both flanks, and the same fillet radii.

    The multiplication factor is its finite-element stress over its stress by this method.
    """
    mesh = loading.mesh
    angles = both(mesh.gear.pressure_angle[other(loading.side)])
    if angles == mesh.gear.pressure_angle:
        return loading

    def twin(tooth: NominalTooth) -> Gear:
        gear = replace(tooth.gear, pressure_angle=angles)
        if gear.fillet is not None:
            return gear
        radii = per_side(lambda side: fillets_of(tooth)[side].round_radius / gear.module)
        return replace(gear, tool=replace(gear.tool, tip_radius_factor=radii))  # type: ignore[type-var]

    pinion, gear = map(twin, mesh.members)
    tight, own = (
        tight_center_distance(each, pinion.teeth, pinion.profile_shift)
        for each in (gear, mesh.gear)
    )
    distance = mesh.center_distance + (0.0 if math.isnan(tight - own) else tight - own)
    return replace(loading, mesh=NominalMesh(pinion, gear, distance))
