"""The load factors of ISO 6336-1: K_V, K_Halpha and stiffness by method B, K_Hbeta by method C.

Each is found with the load as those before it have raised it. Loads are in N per mm of face, and
deviations in um. Numbers in brackets are formulas of the 2019 edition.
"""

import math
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from hobbing.gear import Gear, Size
from meshing.capacity.credit import Suitable, suitable_crowning, suitable_relief
from meshing.capacity.drive import Drive
from meshing.capacity.fatigue import Step
from meshing.rating.contact import contact_ratio_factor

LIGHT_LOAD = 100  # N/mm, below which teeth are softer and resonance begins sooner
RESONANCE_END, SUPERCRITICAL = 1.15, 1.5
STEEL_MODULUS = 206000


class Stiffness(NamedTuple):
    """In N/(mm um): c', c_gamma_alpha and c_gamma_beta."""

    single: float
    mesh: float
    face: float


class LoadFactors(NamedTuple):
    application_factor: float
    mesh_load_factor: float
    dynamic_factor: float
    contact_face_load_factor: float
    face_load_factor: float
    contact_transverse_load_factor: float
    transverse_load_factor: float

    @property
    def overall(self) -> float:
        """Those that raise the whole force, and do not just move it about."""
        return self.application_factor * self.mesh_load_factor * self.dynamic_factor

    @property
    def contact(self) -> float:
        return self.overall * self.contact_face_load_factor * self.contact_transverse_load_factor

    @property
    def root(self) -> float:
        return self.overall * self.face_load_factor * self.transverse_load_factor


class Running(NamedTuple):
    """The factors at one step, and what they came from. Misalignments are f_sh and F_beta_y.
    `relief` and `crowning` are the amounts that would suit this step."""

    factors: LoadFactors
    stiffness: Stiffness
    resonance_ratio: float
    resonant: bool
    shaft_misalignment: float
    misalignment: float
    relief: Suitable
    crowning: Suitable
    relief_credit: float


def running(drive: Drive, step: Step) -> Running:
    given, pinion, velocity = drive.given, drive.gears[0], drive.velocity(step.speed)
    application, paths = given.get("application_factor", 1.0), given.get("mesh_load_factor", 1.0)
    load = step.torque / (pinion.pitch_radius * drive.face_width) * application * paths
    stiffness = mesh_stiffness(drive, load)
    resonance_speed = 3e4 / (math.pi * pinion.teeth) * (stiffness.mesh / _mass(drive)) ** 0.5  # (6)
    ratio = step.speed / resonance_speed
    dynamic = given.get("dynamic_factor") or _dynamic(drive, stiffness, load, velocity, ratio)

    mean_load = load * dynamic
    shaft = drive.shaft_flexibility * mean_load
    initial = 1.33 * shaft + drive.deviations.mesh_misalignment
    crowning = suitable_crowning(mean_load / stiffness.face, initial)
    misalignment = _misalignment(drive, shaft, crowning, mean_load, velocity)
    wedge = misalignment * stiffness.face / (2 * mean_load)
    face = given.get("contact_face_load_factor") or (1 + wedge if wedge < 1 else 2 * wedge**0.5)
    slenderness = max(min(g.face_width / abs(g.tip_radius - g.root_radius) for g in drive.gears), 3)
    root_face = face ** (slenderness**2 / (1 + slenderness + slenderness**2))  # (71)

    action, sharing = drive.action, given.get("contact_transverse_load_factor")
    transverse = sharing or _transverse(drive, stiffness, mean_load * face, velocity)
    z_epsilon = contact_ratio_factor(action.transverse_ratio, action.overlap_ratio)
    most = action.total_ratio / (action.transverse_ratio * z_epsilon**2)  # (75)
    most_at_root = action.total_ratio / (0.25 * action.transverse_ratio + 0.75)  # (76)
    factors = LoadFactors(
        application,
        paths,
        dynamic,
        face,
        given.get("face_load_factor", root_face),
        sharing or max(min(transverse, most), 1.0),
        given.get("transverse_load_factor", max(min(transverse, most_at_root), 1.0)),
    )
    resonant = _resonance_start(load) < ratio <= RESONANCE_END
    relief = suitable_relief(load / stiffness.single, drive.deviations.base_pitch)
    credit = relief.credit(drive.reliefs.profile, drive.reliefs.deepest)
    return Running(
        factors, stiffness, ratio, resonant, shaft, misalignment, relief, crowning, credit
    )


def mesh_stiffness(drive: Drive, load: float) -> Stiffness:
    """Clause 9.3, in which gear 1 is the smaller and a ring has endless teeth."""
    small, large = sorted(drive.gears, key=lambda gear: (gear.teeth, -gear.profile_shift))
    x1, x2 = small.profile_shift, large.profile_shift
    z1, z2 = (gear.teeth / math.cos(gear.helix_angle) ** 3 for gear in (small, large))
    z2 = math.inf if large.internal else z2
    flexibility = pair_flexibility(z1, z2, x1, x2)
    blank = min(map(_blank_factor, drive.gears, drive.webs))
    rack = fmean(_rack_factor(gear, gear.pressure_angle[drive.side]) for gear in drive.gears)
    modulus = 2 / sum(1 / material.youngs_modulus for material in drive.materials)
    single = 0.8 * blank * rack * math.cos(small.helix_angle) / flexibility  # (82)
    single *= modulus / STEEL_MODULUS * min(load / LIGHT_LOAD, 1) ** 0.25  # (90), (92)
    mesh = single * (0.75 * drive.action.transverse_ratio + 0.25)
    return Stiffness(single, mesh, 0.85 * mesh)


def pair_flexibility(z1: Size, z2: Size, x1: Size, x2: Size) -> Size:
    """q' (84), from the virtual teeth and the shifts."""
    flexibility = 0.04723 + (0.15551 - 0.11654 * x1) / z1 + (0.25791 - 0.24188 * x2) / z2
    return flexibility + (-0.00635 * x1 - 0.00193 * x2 + 0.00529 * x1**2 + 0.00182 * x2**2)


def rack_factor(dedendum: Size, pressure_angle: float) -> Size:
    """C_B (88), with the dedendum in modules."""
    return (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - math.degrees(pressure_angle)))


def with_shaft_misalignment(drive: Drive, misalignment: float, step: Step) -> Drive:
    """The drive whose f_sh at `step` is so many um."""
    force = step.torque / drive.gears[0].pitch_radius * running(drive, step).factors.overall
    return replace(drive, measured_flexibility=misalignment * drive.face_width / force)


def _blank_factor(gear: Gear, web: float | None) -> float:
    """C_R (87)."""
    if web is None or gear.rim_thickness is None:
        return 1.0
    rim = max(gear.rim_thickness / gear.module, 1)
    return 1 + math.log(min(max(web / gear.face_width, 0.2), 1.2)) / (5 * math.exp(rim / 5))


def _rack_factor(gear: Gear, pressure_angle: float) -> float:
    dedendum = gear.tool.addendum_factor + gear.profile_shift - gear.cutting_shift
    return rack_factor(dedendum, pressure_angle)


def _mass(drive: Drive) -> float:
    """m_red in kg/mm (30). A ring counts as held by its housing. A sun's mass is shared among
    its p meshes: m_red = m_sun m_planet / (p m_planet + m_sun)."""
    mobility = 0.0
    for gear, strength, p in zip(
        drive.gears, drive.strengths, drive.contacts_per_turn, strict=True
    ):
        if not gear.internal:
            mean = (gear.tip_radius + gear.root_radius) / 2
            bore = max(gear.root_radius - (gear.rim_thickness or math.inf), 0)
            inertia = math.pi / 2 * strength.density * (mean**4 - bore**4)
            mobility += p * gear.base_radius(drive.side) ** 2 / inertia
    return 1 / mobility


def running_in(drive: Drive, deviation: float, velocity: float, times: int = 1) -> float:
    """y_alpha (77 to 80). y_beta (46 to 53) is the same law two `times` over."""
    worn = []
    for strength in drive.strengths:
        if strength.kind.running_in == "hard":
            share, most = 0.075, 3.0
        elif strength.kind.running_in == "none":
            share, most = 0.0, 0.0
        else:
            share = 160 / strength.contact_limit if strength.kind.running_in == "soft" else 0.275
            most = share * (math.inf if velocity <= 5 else 80 if velocity <= 10 else 40)
        worn.append(min(times * share * deviation, times * most, deviation))
    return fmean(worn)


def worn_tip(drive: Drive) -> float:
    """C_ay: the tip relief that running-in leaves."""
    return fmean(
        0.0 if each.kind.running_in == "none" else (each.contact_limit / 97 - 18.45) ** 2 / 18 + 1.5
        for each in drive.strengths
    )


def _resonance_start(load: float) -> float:
    return 0.5 + 0.35 * math.sqrt(min(load / LIGHT_LOAD, 1))  # (11), (12)


def _dynamic(drive: Drive, stiffness: Stiffness, load: float, velocity: float, n: float) -> float:
    """K_V at the resonance ratio `n` (13 to 22, and table 8)."""
    deflection = load / stiffness.single
    b_p, b_f = (
        (deviation - running_in(drive, deviation, velocity)) / deflection
        for deviation in (drive.deviations.base_pitch, drive.deviations.profile_form)
    )
    relief = drive.reliefs.profile or worn_tip(drive)
    b_k = abs(1 - relief / deflection) if drive.accuracy_class <= 5 else 1.0

    total = drive.action.total_ratio
    c2, c3, c4, c6 = 0.34, 0.23, 0.9, 0.47
    if total > 2:
        c2, c3, c6 = 0.57 / (total - 0.3), 0.096 / (total - 1.56), 0.12 / (total - 1.74)
        c4 = (0.57 - 0.05 * total) / (total - 1.44)
    c7 = 0.125 * math.sin(math.pi * (min(max(total, 1.5), 2.5) - 2)) + 0.875
    if n <= _resonance_start(load):
        return min(1 + n * (0.32 * b_p + c2 * b_f + c3 * b_k), 2.0)
    resonant = 1 + 0.32 * b_p + c2 * b_f + c4 * b_k
    beyond = min(0.47 * b_p + c6 * b_f + c7, 2.0)
    past = min(max((n - RESONANCE_END) / (SUPERCRITICAL - RESONANCE_END), 0), 1)
    return max(resonant + past * (beyond - resonant), 1.0)


def _misalignment(
    drive: Drive, shaft: float, suitable: Suitable, mean_load: float, velocity: float
) -> float:
    """F_beta_y (45, 54, 58), with no contact pattern verified. Crowning counts once it is as large
    as table 12 takes it to be, and while it is `suitable`; so does end relief."""
    made, reliefs = drive.deviations.mesh_misalignment, drive.reliefs
    initial, at_ends = 1.33 * shaft + made, reliefs.crowning
    if reliefs.crowning and reliefs.crowning >= 0.5 * made:
        saved = made / 2 + (1.33 * shaft / 2 if reliefs.crowning >= 0.5 * (made + shaft) else 0)
    else:
        saved, at_ends = 0.3 * initial if reliefs.ends >= 0.5 * (made + shaft) else 0, reliefs.ends
    initial -= saved * suitable.credit(at_ends, at_ends)
    initial = max(initial, 0.005 * mean_load, 0.5 * drive.deviations.helix_slope)
    return initial - running_in(drive, initial, velocity, times=2)


def pitch_error(drive: Drive, velocity: float) -> float:
    """f_pb, or f_falpha if that is larger, after running-in."""
    pitch, form = drive.deviations.base_pitch, drive.deviations.profile_form
    return max(pitch, form) - running_in(drive, pitch, velocity)


def _transverse(drive: Drive, stiffness: Stiffness, peak_load: float, velocity: float) -> float:
    """K_Halpha before its limits (73, 74)."""
    total = drive.action.total_ratio
    uneven = 0.4 * stiffness.mesh * pitch_error(drive, velocity) / peak_load
    if total <= 2:
        return total / 2 * (0.9 + uneven)
    return 0.9 + uneven * math.sqrt(2 * (total - 1) / total)
