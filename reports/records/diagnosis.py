"""The mounting that explains an observed pattern."""

from reports.records.record import TABLES, Record, detail, result

PER_MM = "By how much 1 mm of doubt in the mark moves it"
FIXED = "From the design mounting; `null` unless the marks of both flanks fix it"
BOTH_OFF = "With each mark 1 mm off, in its worse sense"


class FlankDiagnosis(Record):
    observed_center_mm: float = result("Observed centre", "Along the pinion's face", to=TABLES)
    fitted_center_mm: float | None = result(
        "Fitted centre",
        "In the mounting that was found. Of a bound, a little further in",
        to=TABLES,
    )
    designed_center_mm: float = result(
        "Centre as designed", "Which a correction restores", to=TABLES
    )
    vertical_weight: float = detail("Vertical weight", "Of that misalignment in the mismatch")
    horizontal_weight: float = detail("Horizontal weight")
    mismatch_deg: float | None = result(
        "Mismatch",
        "The combination of the misalignments that this flank feels. Positive closes the gap at +z",
        to=TABLES,
    )
    mismatch_uncertainty_deg: float | None = result("  1 mm of doubt moves it", PER_MM, to=TABLES)
    least_mismatch_deg: float | None = result(
        "Mismatch, at least",
        "In its place, if the mark gives only a bound. The true one is further from zero",
        to=TABLES,
    )
    lead_slope_um: float | None = result(
        "Lead slope to add to the pinion",
        "To this flank's `lead_slope`, in place of a change of mounting. `null` if no amount that "
        "a study takes restores the pattern",
        to=TABLES,
    )
    lead_slope_uncertainty_um: float | None = result("  1 mm of doubt moves it", PER_MM, to=TABLES)
    least_lead_slope_um: float | None = result("Lead slope, at least", "Of a bound", to=TABLES)


class Diagnosis(Record):
    loaded: bool = detail("Under load", "Whether the marks were made at the study's load")
    vertical_misalignment_deg: float | None = detail("Vertical misalignment", FIXED)
    vertical_uncertainty_deg: float | None = detail("Its uncertainty", BOTH_OFF)
    horizontal_misalignment_deg: float | None = detail("Horizontal misalignment", FIXED)
    horizontal_uncertainty_deg: float | None = detail("Its uncertainty", BOTH_OFF)
    vertical_correction_deg: float | None = detail(
        "Vertical correction", "The change of mounting that restores both patterns"
    )
    horizontal_correction_deg: float | None = detail("Horizontal correction")
    drive: FlankDiagnosis | None = detail("Drive flanks", "`null` if they were not observed")
    coast: FlankDiagnosis | None = detail("Coast flanks")

    @property
    def flanks(self) -> dict[str, FlankDiagnosis]:
        both = {"drive": self.drive, "coast": self.coast}
        return {side: flank for side, flank in both.items() if flank}
