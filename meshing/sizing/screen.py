"""Safety factors that `meshing.capacity.standard.rate` cannot exceed, for many pairs at once.

The nominal stresses are the standard's. Every other factor is put at a value that it cannot fall
below, and the strengths are the standard's own for the most favoured of each band of like pairs.
So a pair that fails here fails there, and the rest are then rated one by one.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import Side
from meshing.capacity.drive import FLANK_CORRECTIONS, Action, Drive
from meshing.capacity.load_factors import (
    LIGHT_LOAD,
    STEEL_MODULUS,
    pair_flexibility,
    pitch_error,
    rack_factor,
    running_in,
)
from meshing.capacity.modes import Service
from meshing.capacity.reversal import mean_stress_factors
from meshing.capacity.strength import Notch
from meshing.nominal import GEAR, PINION, NominalMesh
from meshing.rating.method import stress_correction
from meshing.rating.virtual import MOST_CONTACT_RATIO, NOTCH_LIMIT, VirtualTooth
from meshing.sizing.gearsets import Gearsets, Rows

BAND = 1.06  # the largest pinion of a band over the smallest
WIDTH_BAND = 1.5  # likewise of faces, whose narrowest gives the band's deviations
MOST_STEPS = 8  # of a spectrum. Leaving steps out only lessens the damage
SLACK = 1.002  # for the rounding of shifts, and for allowances that are found on the cut teeth
PITCH_SLACK = 0.95  # since a larger pitch deviation runs in more, beside the same form deviation
USUAL_FORM = 2.8  # Y_F Y_S, where an estimate will do and the section is not known
LEAST_ROOT_SHARE = 9 / 13  # N_F of ISO 6336-1 (71), for the narrowest face
NEWTON_STEPS = 8


@dataclass(frozen=True, eq=False)
class Screen:
    """`service` is that of any one of the `sets`. They are not `regular` if the study sets their
    depth or thickness by a drawing's size. Where the standard does not apply, the figures are an
    `estimate` of the loaded contact's, and no bound."""

    sets: Gearsets
    service: Service
    regular: bool = True
    estimate: bool = False

    @property
    def side(self) -> Side:
        return self.service.drive.side

    @cached_property
    def force(self) -> Array:
        """Tangential, in the heaviest step, with the factors that are given for the whole of it."""
        names = "application_factor", "mesh_load_factor", "dynamic_factor"
        factor = math.prod(self.service.drive.given.get(name, 1.0) for name in names)
        return np.asarray(factor * self.service.steps[0].torque / self.sets.pitch_radii[PINION])

    def safeties(self, rows: Rows, width: Array, spread: Array | None = None) -> Array:
        """Against pitting and bending, (2, k), of the weaker member of the sets in `rows`.

        Teeth in point contact carry as if evenly over a `spread`, and have no overlap.
        """
        sets, drive, given = self.sets, self.service.drive, self.service.drive.given
        ratio, helix = self._contact_ratio[rows], sets.helix[rows]
        if spread is None:
            load, overlap = self.force[rows] / width, width * np.sin(helix) / math.pi / sets.module
            root_load, (face, transverse) = load, self._unevenness(rows, width, load, overlap)
        else:  # a root spreads the load by about a tooth's depth more
            load, overlap, face, transverse = self.force[rows] / spread, 0 * width, 1.0, 1.0
            root_load = self.force[rows] / np.minimum(spread + 2 * sets.module, width)
        overlap = np.minimum(overlap, 1)

        z_epsilon = (4 - ratio) / 3 * (1 - overlap) + overlap / ratio  # squared
        z_epsilon = np.where(spread is None, z_epsilon, 1.0)  # a point's peak counts in full
        correction = FLANK_CORRECTIONS[drive.flank_correction or "suitable"]
        z_b = 1 + overlap * (math.sqrt(correction) - 1) * (drive.edition == 2019)
        load = load * face * transverse
        stress = self._unit_contact_stress[rows] * np.sqrt(z_epsilon * load)
        flanks, roots = self._strengths[:, :, rows]
        pitting = np.minimum(flanks[PINION] / z_b, flanks[GEAR] / (z_b if sets.outward > 0 else 1))

        root_load = root_load * given.get("face_load_factor", face**LEAST_ROOT_SHARE)
        root_load *= given.get("transverse_load_factor", 1.0)
        root_load *= self._root_relief(rows, overlap) / sets.module
        with np.errstate(divide="ignore"):
            bending = (roots / self._sections[0][:, rows]).min(axis=0) / root_load
        return SLACK * np.array([pitting / stress, bending])

    @cached_property
    def stiffness(self) -> Array:
        """c' at a full load, in N/(mm um), of solid discs."""
        sets, drive = self.sets, self.service.drive
        virtual = sets.teeth / np.cos(sets.helix) ** 3
        virtual[GEAR] = np.inf if sets.outward < 0 else virtual[GEAR]
        (z1, z2), (x1, x2) = virtual, sets.shifts
        swapped = (z1 > z2) | ((z1 == z2) & (x2 > x1))
        flexibility = np.where(
            swapped, pair_flexibility(z2, z1, x2, x1), pair_flexibility(z1, z2, x1, x2)
        )
        tools = np.array([[gear.tool.addendum_factor] for gear in sets.like])
        angle = sets.like[PINION].pressure_angle[drive.side]
        rack = rack_factor(tools + sets.shifts - sets.cutting_shifts, angle).mean(axis=0)
        modulus = 2 / sum(1 / material.youngs_modulus for material in drive.materials)
        return np.asarray(0.8 * rack * np.cos(sets.helix) / flexibility * modulus / STEEL_MODULUS)

    @cached_property
    def _contact_ratio(self) -> Array:
        return self.sets.contact_ratio(self.side).clip(1, MOST_CONTACT_RATIO)

    @cached_property
    def _virtual_ratio(self) -> Array:
        return self._contact_ratio / self.sets.cos_base_helix(self.side) ** 2

    @cached_property
    def _unit_contact_stress(self) -> Array:
        """sigma_H0 over Z_epsilon, at 1 N/mm: Hertz's stress at the pitch point, with Z_beta."""
        sets, drive = self.sets, self.service.drive
        compliance = sum((1 - m.poisson_ratio**2) / m.youngs_modulus for m in drive.materials)
        lean = sets.cos_base_helix(drive.side) / np.cos(sets.transverse_angles[drive.side])
        radius = sets.curvature_radius(drive.side) * np.cos(sets.helix)
        return np.asarray(np.sqrt(lean / (math.pi * compliance * radius)))

    def _unevenness(
        self, rows: Rows, width: Array, load: Array, overlap: Array
    ) -> tuple[Array | float, Array | float]:
        """K_Hbeta with no shaft's bending and all that crowning can save, and K_Halpha with it.

        Their product with the load rises with each term that is left out, K_V among them.
        """
        drive = self.service.drive
        face: Array | float = drive.given.get("contact_face_load_factor", 1.0)
        transverse = drive.given.get("contact_transverse_load_factor")
        chamfered = any(gear.tip_edge for gear in self.sets.like)  # which softens the mesh
        if any(drive.webs) or chamfered or not self.regular:
            return face, transverse or 1.0
        ratio, (misalignment, pitch) = self._contact_ratio[rows], self._deviations(rows, width)
        nominal = load / drive.given.get("dynamic_factor", 1.0)
        mesh = self.stiffness[rows] * np.minimum(nominal / LIGHT_LOAD, 1) ** 0.25
        mesh *= (0.75 * ratio + 0.25) * (self.sets.spare_shift.min(axis=0)[rows] >= 0)
        if "contact_face_load_factor" not in drive.given:
            wedge = misalignment * 0.85 * mesh / (2 * load)
            face = np.where(wedge < 1, 1 + wedge, 2 * np.sqrt(wedge))
        if transverse:
            return face, transverse
        total, uneven = ratio + overlap, 0.4 * mesh * pitch / (load * face)
        sharing = np.where(
            total <= 2, total / 2 * (0.9 + uneven), 0.9 + uneven * np.sqrt(2 - 2 / total)
        )
        overlap = np.minimum(overlap, 1)
        most = total / ((4 - ratio) / 3 * (1 - overlap) * ratio + overlap)
        return face, np.maximum(np.minimum(sharing, most), 1)

    def _deviations(self, rows: Rows, width: Array) -> Array:
        """F_beta_y and the pitch error after running-in, (2, k), of each band's least pair."""
        sizes = np.floor(np.log(width) / math.log(WIDTH_BAND)).astype(int)
        bands, least = self._bands, sizes.min(initial=0)
        count = sizes.max(initial=0) - least + 1
        cells = bands[rows] * count + sizes - least
        found = np.zeros((2, (bands.max() + 1) * count))
        slowest = min(step.speed for step in self.service.steps)
        for cell in np.flatnonzero(np.bincount(cells)).tolist():
            band, size = divmod(cell, count)
            radii = self.sets.pitch_radii[:, bands == band].min(axis=1)
            helix = float(self.sets.helix[bands == band].max())  # the least base pitch
            drive = self._drive_of(radii, helix, WIDTH_BAND ** float(size + least))
            made, velocity = drive.deviations, drive.velocity(slowest)
            gap = made.mesh_misalignment / 2
            gap -= running_in(drive, gap, velocity, times=2)
            found[:, cell] = gap, PITCH_SLACK * pitch_error(drive, velocity)
        return np.asarray(found[:, cells])

    def _root_relief(self, rows: Rows, overlap: Array) -> Array:
        """Y_beta, f_epsilon and Y_DT, the last with its full credit."""
        drive, ratio = self.service.drive, self._virtual_ratio[rows]
        helix = np.minimum(self.sets.helix[rows], math.radians(30))
        factor = 1 - overlap * np.degrees(helix) / 120
        if drive.edition == 2019:
            alone = np.where(ratio < 2, 1, 0.49)
            factor *= np.sqrt((1 - overlap) * alone + overlap / ratio) / np.cos(helix) ** 3
        if drive.accuracy_class <= 4:
            factor *= (2.366 - 0.666 * ratio).clip(0.7, 1)
        return np.asarray(factor)

    @cached_property
    def _sections(self) -> Array:
        """Y_F Y_S, q_s and Y_S, (3, 2, n). The first is zero where no bound is known."""
        sets, found = self.sets, np.empty((3, 2, len(self.sets)))
        unknown = np.array([[USUAL_FORM * self.estimate], [Notch().parameter], [2.0]])
        for member, (gear, rounds) in enumerate(zip(sets.like, sets.tool_rounds, strict=True)):
            found[:, member] = unknown
            if rounds and self.regular:
                with np.errstate(all="ignore"):
                    section = self._section(member, min(rounds))
                whole = (sets.spare_shift.min(axis=0) >= 0) & (section[0] > 0)
                whole &= (section[1] >= 1) & (section[1] < NOTCH_LIMIT) & (not gear.tip_edge)
                found[:, member, whole] = section[:, whole]
        return found

    def _section(self, member: int, tool_round: float) -> Array:
        sets, gear, side = self.sets, self.sets.like[member], self.service.drive.side
        angle, module = sum(gear.pressure_angle) / 2, sets.module
        teeth = sets.teeth[member] / (sets.cos_base_helix(side) ** 2 * np.cos(sets.helix))
        shift, thinning = sets.cutting_shifts[member], gear.thickness_reduction / (2 * module)
        tooth = VirtualTooth(
            teeth, angle, shift, gear.tool.addendum_factor, tool_round, thinning, maths=np
        )
        theta, step = np.full(len(sets), math.pi / 4), 1e-6
        for _ in range(NEWTON_STEPS):
            miss = tooth.tangent_miss(theta)
            theta -= miss * step / (tooth.tangent_miss(theta + step) - miss)
        theta[~(np.abs(tooth.tangent_miss(theta)) < 1e-9)] = np.nan
        height = (sets.tip_radii[member] - sets.pitch_radii[member]) / module
        thickness, arm, radius, lean, _ = tooth.section(theta, height, self._virtual_ratio)
        notch = thickness / (2 * radius)
        correction = stress_correction(thickness / arm, notch)
        form = 6 * arm * np.cos(lean) / (thickness**2 * math.cos(angle))
        return np.array([form * correction, notch, correction])

    @cached_property
    def _bands(self) -> Rows:
        sizes = np.floor(np.log(self.sets.pitch_radii[PINION]) / math.log(BAND))
        return np.asarray(np.unique(sizes, return_inverse=True)[1])

    @cached_property
    def _strengths(self) -> Array:
        """The stress in the heaviest step at which the safety is 1: (mode, member, n)."""
        sets, service = self.sets, self.service
        first, *others = service.steps
        others.sort(key=lambda step: -step.share * step.speed * step.torque**6)
        steps = [first, *others[: MOST_STEPS - 1]]
        loads = [step.torque / first.torque for step in steps]
        opposed = min(service.opposed_torque, first.torque)
        found = np.empty((2, 2, self._bands.max() + 1))
        curvature, ratio = sets.curvature_radius(service.drive.side), sets.teeth[1] / sets.teeth[0]
        for band in range(found.shape[-1]):
            rows = self._bands == band
            radius = sets.pitch_radii[PINION, rows].max()
            for member, favoured in ((PINION, ratio[rows].min()), (GEAR, ratio[rows].max())):
                drive = self._drive_of(np.array([radius, radius * favoured]), 0.0, 1.0)
                vars(drive)["action"] = Action(1.0, 0.0, float(curvature[rows].max()))
                best = Service(drive, steps, service.hours, opposed)
                _, notches, corrections = self._sections[:, member, rows]
                notch = Notch(float(notches.max()), float(corrections.max()))
                mildest, sharpest = (
                    mean_stress_factors(drive.strengths[member], float(y_s), best.reversal)[1]
                    for y_s in (corrections.min(), corrections.max())
                )
                found[:, member, band] = (
                    best.pitting(member, [math.sqrt(load) for load in loads]).safety,
                    best.bending(member, loads, notch).safety * mildest / sharpest,
                )
        return np.asarray(found[..., self._bands])

    def _drive_of(self, radii: Array, helix: float, width: float) -> Drive:
        """With these pitch radii, which need not hold a whole number of teeth."""
        counts = (2 * radii * math.cos(helix) / self.sets.module).tolist()
        pinion, gear = (
            replace(like, teeth=count, helix_angle=helix, face_width=width)
            for like, count in zip(self.sets.like, counts, strict=True)
        )
        return replace(self.service.drive, mesh=NominalMesh(pinion, gear, math.nan))
