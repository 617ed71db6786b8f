"""How large each mounting error may be, when it is the only one."""

from reports.records.record import Record, detail, result

Range = tuple[float, float]

RANGE = "`[lowest, highest]`"


class Tolerance(Record):
    vertical_misalignment_deg: Range | None = result("Vertical misalignment", RANGE)
    horizontal_misalignment_deg: Range | None = result("Horizontal misalignment", RANGE)
    center_distance_error_mm: Range | None = result("Centre distance error", RANGE)
    axial_shift_mm: Range | None = result("Axial shift", RANGE)
    limited_by: dict[str, tuple[str, str]] = detail(
        "Limited by", "For each of those keys, the two [limits](output.md#the-usable-range)"
    )


class UsableTolerance(Tolerance):
    thinning_for_full_range_mm: float | None = result(
        "Further thinning that frees the range from jams",
        "Of both gears together. 0 if no jam limits it; `null` if the ideal mounting has another "
        "fault, or if no thinning frees it",
    )


class UsableRegion(Record):
    vertical_misalignment_deg: tuple[float, ...] = detail(
        "Vertical misalignment", "Of each corner, in order round the outline"
    )
    horizontal_misalignment_deg: tuple[float, ...] = detail("Horizontal misalignment")
