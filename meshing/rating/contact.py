"""Nominal contact stress at the pitch point, and the factors to single contact, by ISO 6336-2."""

import math
from typing import NamedTuple

from meshing.material import Material
from meshing.nominal import GEAR, PINION
from meshing.rating.method import Loading, require
from meshing.rating.virtual import base_helix_angle, require_standard_mesh


class ContactStress(NamedTuple):
    """sigma_H0 in MPa, with Z_H, Z_E (in the root of MPa), Z_epsilon and Z_beta."""

    stress: float
    zone_factor: float
    elasticity_factor: float
    contact_ratio_factor: float
    helix_factor: float


def contact_stress(loading: Loading, materials: tuple[Material, Material]) -> ContactStress:
    """Only the working flanks enter it, so it holds for asymmetric teeth as it stands."""
    require_standard_mesh(loading)
    mesh, pinion, gear = loading.mesh, loading.mesh.pinion, loading.mesh.gear
    working = mesh.working_pressure_angle(loading.side)
    base_helix = base_helix_angle(pinion, pinion.pressure_angle[loading.side])
    zone = math.sqrt(2 * math.cos(base_helix) / math.tan(working)) / math.cos(
        loading.flank.pressure_angle
    )
    compliance = sum((1 - each.poisson_ratio**2) / each.youngs_modulus for each in materials)
    elasticity = math.sqrt(1 / (math.pi * compliance))
    sharing = contact_ratio_factor(loading.contact_ratio, mesh.overlap_ratio)
    helix = 1 / math.sqrt(math.cos(pinion.helix_angle))  # as corrected in 2008
    face = min(pinion.face_width, gear.face_width)
    curvature = (1 + gear.outward * pinion.teeth / gear.teeth) / (2 * pinion.pitch_radius)
    stress = (
        zone * elasticity * sharing * helix * math.sqrt(loading.tangential_force * curvature / face)
    )
    return ContactStress(stress, zone, elasticity, sharing, helix)


def contact_ratio_factor(transverse_ratio: float, overlap_ratio: float) -> float:
    """Z_epsilon."""
    overlap = min(overlap_ratio, 1)
    return math.sqrt((4 - transverse_ratio) / 3 * (1 - overlap) + overlap / transverse_ratio)


def single_pair_factors(loading: Loading, flank_correction: float = 1.0) -> tuple[float, float]:
    """Z_B and Z_D. The 2019 edition's f_ZCa is `flank_correction`, which that of 2006 lacks.

    They carry the stress to each member's inner point of single contact; from a contact ratio of
    2, to that of double contact. A ring's is 1.
    """
    mesh, side, found = loading.mesh, loading.side, []
    path, overlap = mesh.path(side), min(mesh.overlap_ratio, 1)
    sine = math.sin(path.working_pressure_angle)
    at_pitch_point = mesh.working_radius(PINION) * mesh.working_radius(GEAR) * sine**2
    for member, span in enumerate(path.spans):
        roll = span.end - span.step * (1 if path.contact_ratio <= 2 else 2)
        radii = roll * mesh.facing_roll(1 - member, side, roll)
        require(radii > 0, "Single contact reaches a base circle, where the stress has no limit.")
        spur = max(math.sqrt(at_pitch_point / radii), 1.0)
        factor = spur + overlap * (math.sqrt(flank_correction) - spur)
        found.append(1.0 if mesh.members[member].gear.internal else factor)
    return found[PINION], found[GEAR]
