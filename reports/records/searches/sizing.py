"""The designs that `tca size` lists."""

from reports.records.record import Record, detail, result, stored

LEAST = "The least of both gears, over ISO 6336 and the loaded contact of every case"


class SizedDesign(Record):
    module_mm: float = result("Normal module")
    pinion_teeth: int = result("Pinion's teeth")
    gear_teeth: int = result("Gear's teeth")
    ratio: float = result("Ratio")
    pressure_angle_deg: float = result("Pressure angle", "Of the working flanks")
    helix_angle_deg: float = result("Helix angle")
    pinion_profile_shift: float = result("Pinion's shift")
    gear_profile_shift: float = result("Gear's shift")
    face_width_mm: float = result("Face width", "That both gears share")
    center_distance_mm: float = result("Centre distance")
    spherical_radius_mm: float | None = result("Spherical radius", "Of a convex pinion")
    pitting_safety: float = result("Pitting safety", LEAST)
    bending_safety: float = result("Bending safety", "Likewise")
    transverse_contact_ratio: float = result("Transverse contact ratio", "Of nominal involutes")
    overlap_ratio: float | None = result("Overlap ratio", "`null` for a convex pinion")
    loss_factor: float = result("Loss factor H_V", "The sliding loss over power and friction")
    efficiency: float | None = result("Mesh efficiency", "With `[lubricant]`: of the worst case")
    mass_kg: float = result("Mass", "Of solid discs on the reference circles; a ring has its rim")
    status: str = result("Verdict", "Of its run: `pass` or `caution`")
    reasons: tuple[str, ...] = detail("Reasons", "The codes that decide that verdict")
    study: str = detail("Study", "The text of its study file")


class Sizing(Record):
    objective: str = detail("Objective", "By which the designs are ranked")
    considered: int = detail("Considered", "Candidates that keep the rules, and were screened")
    rated: int = detail("Rated", "Those of them that were then taken one by one")
    run: int = detail("Run", "Those that were cut and loaded")
    rules: tuple[str, ...] = detail("Rules", "The limits of the search, in words")
    designs: tuple[SizedDesign, ...] = detail(
        "Designs", "Best first. All other results are those of the first"
    )

    arrays = (
        stored(
            "face_width_mm center_distance_mm mass_kg transverse_contact_ratio loss_factor",
            "A sample of other pairs, each at the narrowest face that is estimated to do",
            under="others/",
        ),
    )

    @property
    def effort(self) -> str:
        return (
            f"Of {self.considered:,} candidates, {self.rated:,} were rated one by one and "
            f"{self.run} cut and run."
        )
