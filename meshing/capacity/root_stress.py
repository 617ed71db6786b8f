"""Nominal root stress in either edition of ISO 6336-3.

The 2019 edition adds f_epsilon to Y_F, divides Y_beta by cos^3 beta, and takes the fillet that a
shaper really cuts where that of 2006 has a substitute rack.
"""

import math
from dataclasses import replace

from hobbing.errors import GeometryError
from hobbing.sides import both
from hobbing.tools.shaper import Shaper
from meshing.capacity.drive import Drive
from meshing.capacity.nearest import cylindrical, symmetric
from meshing.capacity.strength import Notch
from meshing.nominal import PINION, NominalMesh
from meshing.rating import iso_b
from meshing.rating.method import CriticalSection, Loading, OutOfRange, RootStress, require_notch
from meshing.rating.scope import CROSSED, SPHERICAL
from meshing.rating.tangent import fillets_of, tangent_section
from meshing.rating.virtual import (
    NOTCH_LIMIT,
    base_helix_angle,
    standard_section,
    virtual_contact_ratio,
)


def root_stress(loading: Loading, edition: int, credit: float) -> RootStress:
    """`credit` is as for `deep_tooth_factor`."""
    gear = loading.gear
    section = standard_section(loading, "single_contact")
    if edition == 2019 and isinstance(gear.tool, Shaper) and gear.fillet is None:
        section = _shaped_section(loading, gear.tool)
    rated = iso_b.rate_section(loading, section)
    factors = rated.factors | {"deep_tooth_factor": deep_tooth_factor(loading, credit)}
    if edition == 2019:
        factors["form_factor"] *= load_sharing_factor(loading)
        factors["helix_factor"] /= math.cos(min(abs(gear.helix_angle), math.radians(30))) ** 3
    stress = rated.stress * math.prod(factors.values()) / math.prod(rated.factors.values())
    return replace(rated, stress=stress, factors=factors)


def deep_tooth_factor(loading: Loading, credit: float) -> float:
    """Y_DT. Only precise gears with a suitable relief have the full `credit` of 1."""
    ratio = virtual_contact_ratio(loading)
    return 1 - credit * (1 - max(2.366 - 0.666 * ratio, 0.7)) if ratio > 2.05 else 1.0


def notch_of(drive: Drive, member: int) -> Notch | None:
    """A root's at mid-face, where the standard can tell it or that of a root nearly like it."""
    near = drive.nearness.parallel * drive.nearness.symmetric
    if not near or drive.out_of_scope not in (None, SPHERICAL, CROSSED):
        return None
    try:
        loading = Loading(symmetric(cylindrical(drive.mesh), drive.side), member, drive.side, 1.0)
        section = standard_section(loading, "single_contact")
        require_notch(section, NOTCH_LIMIT)
    except (OutOfRange, GeometryError):
        return None
    both_notches = zip(Notch.of(section), Notch(), strict=True)
    return Notch(*(near * own + (1 - near) * test for own, test in both_notches))


def load_sharing_factor(loading: Loading) -> float:
    """f_epsilon (10 to 14)."""
    ratio, overlap = virtual_contact_ratio(loading), min(loading.mesh.overlap_ratio, 1)
    if overlap == 0:
        return 1.0 if ratio < 2 else 0.7
    return math.sqrt((1 - overlap) / (1 if ratio < 2 else 2) + overlap / ratio)


def _shaped_section(loading: Loading, shaper: Shaper) -> CriticalSection:
    """Clause 6.2.4: the virtual spur gear, as the virtual cutter generates it."""
    gear, side = loading.gear, loading.side
    if gear.helix_angle == 0:
        return tangent_section(loading, loading.load_roll("single_contact")).section
    angle = gear.pressure_angle[side]
    stretch = 1 / (math.cos(base_helix_angle(gear, angle)) ** 2 * math.cos(gear.helix_angle))
    growth = gear.teeth * stretch * gear.module / 2 - gear.pitch_radius
    tip_round = both(fillets_of(loading.tooth).drive.round_radius / gear.module)
    cutter = Shaper(shaper.teeth * stretch, shaper.addendum_factor, tip_round)  # type: ignore[arg-type]
    spur = replace(
        gear,
        teeth=gear.teeth * stretch,  # type: ignore[arg-type]  # virtual counts are not whole
        helix_angle=0.0,
        tip_diameter=2 * (gear.tip_radius + growth),
        tool=cutter,
    )
    virtual = Loading(NominalMesh(spur, spur, math.nan), PINION, side, loading.torque)
    before_end = math.pi * gear.module * math.cos(angle) * (virtual_contact_ratio(loading) - 1)
    try:
        end = virtual.flank.roll_at(loading.flank.radius(loading.span.end) + growth)
        return tangent_section(virtual, end - gear.outward * before_end).section
    except GeometryError:
        raise OutOfRange("The virtual cutter cannot generate the virtual spur gear.") from None
