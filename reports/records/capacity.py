"""Safety factors: by ISO 6336, and from each case's loaded contact."""

from typing import Self

from reports.records.lubrication import (
    FlashTemperature,
    HottestContact,
    IntegralTemperature,
    MethodB,
    ThinnestFilm,
)
from reports.records.record import SWEEP, TABLES, Record, detail, extra, result, twin

AT_LIFE = "At the required life"
UNLIMITED = "At a safety of 1. `null` if it is unlimited"
DAMAGE = "Miner's sum over the required life: 0 below the endurance limit, `null` above static"


def factor(label: str, meaning: str = "") -> float | None:
    """Shown in tables, but not swept."""
    found: float | None = result(label, meaning, to=TABLES)
    return found


def in_oil(label: str, meaning: str) -> float | None:
    """It needs the oil's load stage, and has a table of its own."""
    found: float | None = result(label, f"{meaning}, in the worst step", to=SWEEP, worse="low")
    return found


class Pitting(Record):
    pitting_safety: float | None = result("Pitting safety S_H", AT_LIFE, worse="low")
    pitting_life_h: float | None = result("Life against pitting", UNLIMITED)
    pitting_damage: float | None = detail("Pitting damage", DAMAGE)
    contact_stress_mpa: float | None = result("Contact stress σ_H", "With the load factors")
    contact_strength_mpa: float | None = factor("Pitting stress limit σ_HG")


class Bending(Record):
    bending_safety: float | None = result("Bending safety S_F", AT_LIFE, worse="low")
    bending_life_h: float | None = result("Life against breakage", UNLIMITED)
    bending_damage: float | None = detail("Bending damage", DAMAGE)
    root_stress_mpa: float | None = result("Root stress σ_F", "With the load factors")
    root_strength_mpa: float | None = factor("Root stress limit σ_FG")
    bending_reason: str | None = detail("Reason", "Why there is no bending safety")


class StandardPitting(Pitting):
    single_pair_factor: float | None = factor("Single pair factor Z_B, Z_D")
    contact_limit_mpa: float | None = factor("Endurance limit σ_Hlim")
    load_cycles: float | None = factor("Load cycles N_L")
    pitting_life_factor: float | None = factor("Life factor Z_NT")
    lubricant_factor: float | None = factor("Lubricant factor Z_L")
    velocity_factor: float | None = factor("Velocity factor Z_v")
    roughness_factor: float | None = factor("Roughness factor Z_R")
    work_hardening_factor: float | None = factor("Work hardening factor Z_W")
    pitting_size_factor: float | None = factor("Size factor Z_X")


class StandardBending(Bending):
    nominal_root_stress_mpa: float | None = factor("Nominal root stress σ_F0")
    form_factor: float | None = factor("Form factor Y_F", "With f_ε in the 2019 edition")
    load_sharing_factor: float | None = factor("Load sharing factor f_ε", "2019 edition")
    stress_correction_factor: float | None = factor("Stress correction factor Y_S")
    helix_factor: float | None = factor("Helix angle factor Y_β")
    rim_factor: float | None = factor("Rim thickness factor Y_B")
    deep_tooth_factor: float | None = factor("Deep tooth factor Y_DT")
    bending_limit_mpa: float | None = factor("Endurance limit σ_Flim")
    test_gear_factor: float | None = factor("Test gear's stress correction Y_ST")
    bending_life_factor: float | None = factor("Life factor Y_NT")
    notch_sensitivity_factor: float | None = factor("Notch sensitivity factor Y_δrelT")
    surface_factor: float | None = factor("Surface factor Y_RrelT")
    size_factor: float | None = factor("Size factor Y_X")
    mean_stress_factor: float | None = factor("Mean stress factor Y_M")


class MemberCapacity(StandardPitting, StandardBending):
    """With a spectrum, stresses and factors are those of its heaviest step alone."""


class StepCapacity(Record):
    torque_nm: float = result("Torque")
    speed_rpm: float = result("Speed")
    time_h: float = result("Time")
    resonance_ratio: float | None = result("N")
    dynamic_factor: float = result("K_V")
    contact_face_load_factor: float = result("K_Hβ")
    pinion_pitting_damage: float | None = result("Pinion pitting damage", DAMAGE)
    gear_pitting_damage: float | None = result("Gear pitting damage")
    pinion_bending_damage: float | None = result("Pinion bending damage")
    gear_bending_damage: float | None = result("Gear bending damage")


class Governing(Record):
    mode: str = detail("Mode", "`pitting`, `bending`, `scuffing` or `micropitting`")
    member: str = detail(
        "Member",
        "`pinion` or `gear`. For the last two modes, the one whose material sets the limit",
    )
    case: str | None = detail("Case", "Its name; `null` for the standard's own calculation")
    safety: float = detail("Safety factor")
    required: float = detail("Required safety factor")
    on_edge: bool = detail("On an edge", "Whether the pressure at a face end or a tip sets it")
    flank: str | None = extra("Flank", "With both flanks: the one that is loaded")

    @property
    def sentence(self) -> str:
        route = ", by ISO 6336" if self.case is None else f', in case "{self.case}"'
        return self.said(f" on the {self.flank} flanks{route}" if self.flank else route)

    def said(self, where: str) -> str:
        of_one = {"pitting": "Pitting", "bending": "Tooth breakage"}.get(self.mode)
        what = f"{of_one} of the {self.member}" if of_one else self.mode.capitalize()
        low, edge = self.safety < self.required, " at an edge" if self.on_edge else ""
        shown = min(self.safety, self.required - 0.01) if low else self.safety  # never "1 below 1"
        against = f"{'below' if low else 'against'} {self.required:g} required"
        return f"{what}{edge} governs{where}: safety {shown:.2f}, {against}."


class Capacity(Record):
    edition: int = detail("Edition", "Of ISO 6336")
    life_h: float = detail("Required life")
    reason: str | None = detail("Reason", "Why the standard does not cover this pair")
    assumptions: tuple[str, ...] = detail("Assumptions", "Each default that moves a safety factor")
    given: tuple[str, ...] = detail("Given", "The load factors that were not calculated")
    governing: Governing | None = detail(
        "Governing", "The least safety against what is required, over the standard and all cases"
    )
    application_factor: float | None = factor("Application factor K_A")
    mesh_load_factor: float | None = factor("Mesh load factor K_γ")
    dynamic_factor: float | None = result("Dynamic factor K_V")
    contact_face_load_factor: float | None = result("Face load factor K_Hβ")
    face_load_factor: float | None = factor("Face load factor K_Fβ")
    contact_transverse_load_factor: float | None = result("Transverse load factor K_Hα")
    transverse_load_factor: float | None = factor("Transverse load factor K_Fα")
    tangential_force_n: float | None = factor("Tangential force F_t")
    velocity_m_per_s: float | None = factor("Pitch line velocity v")
    resonance_ratio: float | None = result("Resonance ratio N")
    nearest_resonance_ratio: float | None = result(
        "N nearest to resonance", "Over the steps of a spectrum", sparse=True
    )
    single_stiffness_n_per_mm_um: float | None = factor("Single stiffness c′")
    mesh_stiffness_n_per_mm_um: float | None = factor("Mesh stiffness c_γα")
    base_pitch_deviation_um: float | None = factor("Base pitch deviation f_pb")
    profile_form_deviation_um: float | None = factor("Profile form deviation f_fα")
    mesh_misalignment_um: float | None = factor("Mesh misalignment f_ma")
    shaft_misalignment_um: float | None = factor("Shaft misalignment f_sh")
    effective_misalignment_um: float | None = factor("Misalignment after running-in F_βy")
    nominal_contact_stress_mpa: float | None = factor("Nominal contact stress σ_H0")
    zone_factor: float | None = factor("Zone factor Z_H")
    elasticity_factor: float | None = factor("Elasticity factor Z_E", "In √MPa")
    contact_ratio_factor: float | None = factor("Contact ratio factor Z_ε")
    helix_factor: float | None = factor("Helix angle factor Z_β")
    flank_correction_factor: float | None = factor("Flank correction f_ZCa", "2019, helical")
    pinion: MemberCapacity | None = result("Pinion", to=SWEEP)
    gear: MemberCapacity | None = result("Gear", to=SWEEP)
    scuffing_integral_safety: float | None = in_oil(
        "Scuffing safety S_int", "By the integral temperature of ISO/TS 6336-21"
    )
    scuffing_flash_safety: float | None = in_oil(
        "Scuffing safety S_B", "By the flash temperature of ISO/TS 6336-20"
    )
    micropitting_safety: float | None = in_oil(
        "Micropitting safety S_λ", "By method B of ISO/TS 6336-22"
    )
    micropitting_film_um: float | None = in_oil("Least film h", "By that method")
    scuffing_integral: IntegralTemperature | None = extra("Scuffing, integral temperature")
    scuffing_flash: FlashTemperature | None = extra("Scuffing, flash temperature")
    micropitting: MethodB | None = extra("Micropitting, method B")
    oil_reasons: tuple[str, ...] | None = extra(
        "Reasons", "Why a load stage gives no safety by one of these methods"
    )
    steps: tuple[StepCapacity, ...] | None = extra(
        "Steps", "Of a spectrum, heaviest first, with like ones joined"
    )
    coast: Self | None = twin(
        "With both flanks: these keys for the coast flanks. `governing` here covers both"
    )

    @property
    def members(self) -> dict[str, MemberCapacity | None]:
        return {"pinion": self.pinion, "gear": self.gear}


class EdgePitting(Pitting):
    edge_pitting_safety: float | None = result(
        "Pitting safety at the edge",
        "By the peak on an edge, if it lies there. For information: `pitting_safety` governs",
        worse="low",
    )


class LoadedMember(EdgePitting, Bending):
    """Pitting goes by the peak pressure on the flank, face ends included."""


class CaseCapacity(Record):
    note: str = detail("Note", "Which of the standard's factors the contact solution replaces")
    load_factor: float | None = result(
        "Load factor K_A K_γ K_V", "By which the torque is raised for this solution", to=TABLES
    )
    misalignment_um: float | None = factor(
        "Misalignment applied", "f_ma, and 1.33 f_sh if no shaft is solved, after running-in"
    )
    pitch_error_um: float | None = factor(
        "Pitch error applied", "The larger of f_pb and f_fα, after running-in"
    )
    held_to_standard: bool | None = result(
        "Held to the standard",
        "Whether ISO 6336, on the [nearest pair](capacity.md#near-the-standards-range) that it "
        "covers, raised a stress",
        to=TABLES,
    )
    on_edge: bool | None = detail("On an edge", "Whether the pressure at an edge sets pitting")
    pinion: LoadedMember | None = result("Pinion", to=SWEEP)
    gear: LoadedMember | None = result("Gear", to=SWEEP)
    scuffing_safety: float | None = in_oil("Scuffing safety", "By the hottest contact")
    micropitting_safety: float | None = in_oil("Micropitting safety", "By the least film")
    scuffing: HottestContact | None = result("Scuffing", to=SWEEP, sparse=True)
    micropitting: ThinnestFilm | None = result("Micropitting", to=SWEEP, sparse=True)

    @property
    def members(self) -> dict[str, LoadedMember | None]:
        return {"pinion": self.pinion, "gear": self.gear}
