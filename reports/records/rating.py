"""Root and contact stress by formulas, beside plane finite elements."""

from typing import Self

from reports.records.record import (
    REPORT,
    SWEEP,
    TABLES,
    Record,
    detail,
    extra,
    result,
    stored,
    twin,
)

POLAR = "`fe`: from the tooth's axis toward the loaded side"
TANGENT = "`fe`: of the surface there, from the tooth's axis"
AT_SINGLE_CONTACT = "σ_H of ISO 6336-2:2006: with Z_B or Z_D, and the load factors that are given"


class MethodStress(Record):
    """One member's root stress by one method."""

    stress_mpa: float | None = result("Root stress", "With the load factors", worse="high")
    reason: str | None = detail(
        "Reason", "Why the method gives no stress. The keys below are then left out"
    )
    nominal_stress_mpa: float | None = extra("Nominal stress", "Without the load factors")
    ratio_to_fe: float | None = extra(
        "Ratio to FE", "Formulas: against a run with that method's load point", to=TABLES
    )
    compressive_stress_mpa: float | None = extra(
        "Compressive stress", "`fe`: negative", to=TABLES | SWEEP, worse="low"
    )
    force: str | None = extra("Kind of force", "`normal` or `tangential`", to=TABLES)
    force_n: float | None = extra("Force", to=TABLES)
    edition: str | None = extra("Edition", "`iso_b`: `ISO 6336-3:2006`", to=TABLES)
    load_point: str | None = extra("Load point", "`single_contact` or `tip`", to=TABLES)
    load_radius_mm: float | None = extra("Load radius", "`fe`")
    section_thickness_mm: float | None = extra("Section thickness", "Formulas", to=TABLES)
    moment_arm_mm: float | None = extra("Moment arm", "Formulas", to=TABLES)
    fillet_radius_mm: float | None = extra("Fillet radius", "Formulas", to=TABLES)
    load_angle_deg: float | None = extra("Load angle", to=REPORT)
    form_factor: float | None = extra("Form factor", "Formulas")
    stress_correction_factor: float | None = extra("Stress correction factor", "Formulas")
    tangent_angle_deg: float | None = extra("Tangent angle", "`modified_iso`")
    unloaded_tangent_angle_deg: float | None = extra("Unloaded tangent angle", "`modified_iso`")
    helix_factor: float | None = extra("Helix factor", "`iso_b`, `din_c`")
    rim_factor: float | None = extra("Rim factor", "`iso_b`")
    contact_ratio_factor: float | None = extra("Contact ratio factor", "`din_c`")
    standard_stress_mpa: float | None = extra(
        "Stress with DIN 3990's own force",
        "`din_c`: with DIN 3990's own force and contact ratio factor",
        to=TABLES,
    )
    asymmetry_factor: float | None = extra("Asymmetry factor", "`dogan`")
    symmetric_stress_mpa: float | None = extra("Symmetric tooth's stress", "`dogan`")
    multiplication_factor: float | None = extra("Multiplication factor", "`vaghela`", to=TABLES)
    multiplied_stress_mpa: float | None = extra("Multiplied stress", "`vaghela`", to=TABLES)
    tension_radius_mm: float | None = extra("Radius of peak tension", "`fe`", to=TABLES)
    tension_polar_angle_deg: float | None = extra("Polar angle of peak tension", POLAR)
    tension_tangent_angle_deg: float | None = extra("Tangent at peak tension", TANGENT)
    compression_radius_mm: float | None = extra("Radius of peak compression", "`fe`", to=TABLES)
    compression_polar_angle_deg: float | None = extra("Polar angle of peak compression", POLAR)
    compression_tangent_angle_deg: float | None = extra("Tangent at peak compression", TANGENT)
    refinement_change: float | None = extra(
        "Change by the last refinement",
        "`fe`: the share by which the last refinement changed the peaks",
        to=TABLES,
    )
    unknowns: int | None = extra("Unknowns", "`fe`")


class ContactFactors(Record):
    reason: str | None = detail("Reason", "Why there is no contact stress, and so no factors")
    zone_factor: float | None = extra("Zone factor", "Z_H")
    elasticity_factor: float | None = extra("Elasticity factor", "Z_E, in √MPa")
    contact_ratio_factor: float | None = extra("Contact ratio factor", "Z_ε")
    helix_factor: float | None = extra("Helix factor", "Z_β")
    pinion_single_pair_factor: float | None = extra("Pinion's single pair factor Z_B", to=TABLES)
    gear_single_pair_factor: float | None = extra("Gear's single pair factor Z_D", to=TABLES)


class ActiveProfile(Record):
    start_radius_mm: float = result("Start of contact")
    lowest_single_radius_mm: float | None = result("Lowest single contact")
    highest_single_radius_mm: float | None = result(
        "Highest single contact", "Nearest the tip, on a ring too"
    )


class FlankAction(Record):
    working_pressure_angle_deg: float = result("Working pressure angle")
    contact_ratio: float = result("Transverse contact ratio")
    backlash_mm: float = result(
        "Nominal backlash", "Normal, of ideal involutes. Each case gives that of the teeth as made"
    )
    pinion: ActiveProfile = detail("Pinion")
    gear: ActiveProfile = detail("Gear")


class TipAndRoot(Record):
    top_land_mm: float = result("Top land")
    root_clearance_mm: float = result("Root clearance")


class MeshGeometry(Record):
    overlap_ratio: float = result("Overlap ratio", "Face contact ratio")
    drive: FlankAction = detail("Drive flanks")
    coast: FlankAction = detail("Coast flanks")
    pinion: TipAndRoot = detail("Pinion")
    gear: TipAndRoot = detail("Gear")


class Rating(Record):
    note: str = detail("Note", "What the stresses are")
    flank: str = detail("Flanks rated", to=REPORT)
    load_factor: float = detail("Load factor", "The product of the load factors", to=REPORT)
    contact_ratio: float | None = result(
        "Transverse contact ratio",
        "From tip to tip. Undercut or a base circle may shorten it; a tip that strikes a fillet "
        "does not",
        worse="low",
    )
    geometry: MeshGeometry | None = detail("Geometry of the mesh")
    contact_stress_mpa: float | None = result(
        "Nominal contact stress", "σ_H0 of ISO 6336-2:2006", worse="high"
    )
    contact: ContactFactors = detail("Factors of the contact stress", to=TABLES)
    pinion_contact_stress_mpa: float | None = result("Pinion contact stress", AT_SINGLE_CONTACT)
    gear_contact_stress_mpa: float | None = result("Gear contact stress", AT_SINGLE_CONTACT)
    pinion: dict[str, MethodStress] = detail(
        "Pinion", "By [method](capacity.md#nominal-stresses). `iso_b` is ISO 6336-3:2006"
    )
    gear: dict[str, MethodStress] = detail("Gear", "By method")
    coast: Self | None = twin("With both flanks: these keys for the coast flanks")

    arrays = (
        stored(
            "outline_mm",
            "One pitch of the outline. All these are for spur gears only",
            shape="n, 2",
            under="M/",
        ),
        stored(
            "load_point_mm load_direction", "The load of the plane model", shape="2", under="M/"
        ),
        stored(
            "section_mm", "The ends of each method's critical section", shape="2, 2", under="M/*/"
        ),
        stored("points_mm triangles", "The last mesh", shape="p, 2; t, 3", under="M/fe/"),
        stored(
            "max_principal_mpa min_principal_mpa",
            "In-plane principal stresses. They are singular under the load",
            shape="p",
            under="M/fe/",
        ),
        stored(
            "tension_point_mm compression_point_mm", "Where each peaks", shape="2", under="M/fe/"
        ),
    )

    @property
    def members(self) -> dict[str, dict[str, MethodStress]]:
        return {"pinion": self.pinion, "gear": self.gear}
