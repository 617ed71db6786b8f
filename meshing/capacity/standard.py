"""Safety factors by ISO 6336, method B. They need the nominal gears alone.

sigma_H = Z_B,D sigma_H0 sqrt(K_A K_gamma K_V K_Hbeta K_Halpha)
sigma_F = sigma_F0 K_A K_gamma K_V K_Fbeta K_Falpha
"""

import math
from dataclasses import replace
from typing import NamedTuple

from hobbing.errors import GeometryError
from meshing.capacity.modes import Mode, Service
from meshing.capacity.root_stress import deep_tooth_factor, root_stress
from meshing.capacity.strength import Notch
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.contact import ContactStress, contact_stress, single_pair_factors
from meshing.rating.method import Loading, OutOfRange, RootStress, require, require_symmetric


class Root(NamedTuple):
    """sigma_F0 with its factors, and the safety against breakage."""

    nominal: RootStress
    bending: Mode


class RatedMember(NamedTuple):
    """`root` is the reason, where the standard's section does not hold for it."""

    loading: Loading
    single_pair_factor: float
    pitting: Mode
    root: Root | OutOfRange

    @property
    def bending(self) -> Mode | None:
        return self.root.bending if isinstance(self.root, Root) else None


class Rated(NamedTuple):
    """Nominal stresses are those of the heaviest step."""

    contact: ContactStress
    members: tuple[RatedMember, RatedMember]


def rate(service: Service) -> Rated:
    """Raises `OutOfRange` for a pair that the standard does not cover."""
    drive = service.drive
    require(drive.out_of_scope is None, drive.out_of_scope or "")
    for tooth in drive.mesh.members:
        require_symmetric(tooth.gear)
        require(tooth.top_land > 0, f"The {tooth.gear.name}'s teeth are pointed.")
    require(drive.beyond_classes is None, drive.beyond_classes or "")
    return _by_formulas(service)


def rate_nearest(service: Service, mesh: NominalMesh) -> Rated | None:
    """The same service on another `mesh`, of `nearest.py`. None if the formulas give nothing."""
    drive = replace(service.drive, mesh=mesh, shaft_angle=0.0)
    try:
        return None if drive.out_of_scope else _by_formulas(replace(service, drive=drive))
    except (OutOfRange, GeometryError):
        return None


def _by_formulas(service: Service) -> Rated:
    drive, heaviest = service.drive, service.steps[0].torque
    loadings = [Loading(drive.mesh, member, drive.side, heaviest) for member in (PINION, GEAR)]
    contact = contact_stress(loadings[PINION], drive.materials)
    loads = [
        (step.torque / heaviest, run.factors, run.relief_credit)
        for step, run in zip(service.steps, service.runs, strict=True)
    ]
    single = {
        credit: single_pair_factors(loadings[PINION], drive.flank_correction_factor(credit) or 1.0)
        for credit in {run.relief_credit for run in service.runs}
    }
    precise, first_credit = drive.accuracy_class <= 4, service.runs[0].relief_credit

    def rated(loading: Loading) -> RatedMember:
        stresses = [
            single[credit][loading.member] * contact.stress * math.sqrt(load * k.contact)
            for load, k, credit in loads
        ]
        z, pitting = single[first_credit][loading.member], service.pitting(loading.member, stresses)
        try:
            nominal = root_stress(loading, drive.edition, precise * first_credit)
        except OutOfRange as reason:
            return RatedMember(loading, z, pitting, reason)
        plain = nominal.stress / nominal.factors["deep_tooth_factor"]
        stresses = [
            plain * deep_tooth_factor(loading, precise * credit) * load * k.root
            for load, k, credit in loads
        ]
        bending = service.bending(loading.member, stresses, Notch.of(nominal.section))
        return RatedMember(loading, z, pitting, Root(nominal, bending))

    pinion, gear = map(rated, loadings)
    return Rated(contact, (pinion, gear))
