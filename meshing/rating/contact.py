"""Nominal contact stress at the pitch point, by ISO 6336-2:2006."""

import math
from typing import NamedTuple

from meshing.material import Material
from meshing.rating.method import Loading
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
    ratio, overlap = loading.contact_ratio, min(mesh.overlap_ratio, 1)
    sharing = math.sqrt((4 - ratio) / 3 * (1 - overlap) + overlap / ratio)
    helix = 1 / math.sqrt(math.cos(pinion.helix_angle))  # as corrected in 2008
    face = min(pinion.face_width, gear.face_width)
    curvature = (1 + gear.outward * pinion.teeth / gear.teeth) / (2 * pinion.pitch_radius)
    stress = (
        zone * elasticity * sharing * helix * math.sqrt(loading.tangential_force * curvature / face)
    )
    return ContactStress(stress, zone, elasticity, sharing, helix)
