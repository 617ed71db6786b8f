"""What an optimisation found. Each optimiser gives its own keys, and the rest are left out."""

from reports.records.record import REPORT, TABLES, Record, detail, extra


class DrawnFillet(Record):
    bezier: tuple[float, ...] = detail("Bezier handles", "As a study takes them")
    control_points_mm: tuple[tuple[float, float], ...] = detail(
        "Control points", "In the gear's frame, from the drive flank to the next tooth"
    )
    least_radius_mm: float = detail("Least radius of the fillet", to=TABLES)


class OptimumRoot(Record):
    """One member, at equal torque."""

    stress_before_mpa: float = detail("Tension before")
    compressive_stress_before_mpa: float = detail("Compression before")
    reversed_stress_before_mpa: float = detail("Tension before, torque reversed")
    top_land_before_mm: float = detail("Top land before")
    stress_after_mpa: float = detail("Tension after", to=TABLES)
    compressive_stress_after_mpa: float = detail("Compression after", to=TABLES)
    reversed_stress_after_mpa: float = detail("Tension after, torque reversed", to=TABLES)
    top_land_after_mm: float = detail("Top land after", to=TABLES)
    fillet: DrawnFillet | None = extra("Bezier fillet", to=TABLES)


class Optimum(Record):
    objective: str = detail("Objective", "`root_stress` or `contact_pressure`")
    drive_pressure_angle_deg: float | None = extra(
        "Drive pressure angle of least stress", to=TABLES
    )
    largest_drive_pressure_angle_deg: float | None = extra(
        "Largest angle that the limits allow", to=TABLES
    )
    largest_angle_limit: str | None = extra("Limit that ends that angle", to=TABLES)
    pinion: OptimumRoot | None = extra("Pinion's root")
    gear: OptimumRoot | None = extra("Gear's root")
    pinion_spherical_radius_mm: float | None = extra("Spherical radius of the pinion", to=TABLES)
    gear_spherical_radius_mm: float | None = extra("Spherical radius of the gear", to=TABLES)
    stress_before_mpa: float | None = extra(
        "Stress before",
        "The higher of the members' root tensions; or the contact pressure, which is `null` if the "
        "given radii leave point contact",
    )
    stress_after_mpa: float | None = extra("Stress after", to=TABLES)
    compressive_stress_before_mpa: float | None = extra("Compression before", "Of the same member")
    compressive_stress_after_mpa: float | None = extra("Compression after")
    contact_ratio_before: float | None = extra("Contact ratio before", "Of the drive flanks")
    contact_ratio_after: float | None = extra("Contact ratio after", to=TABLES)
    pattern_margin_mm: float | None = extra(
        "Margin to a face end", "Least, with the new radii", to=REPORT
    )
    torque_nm: float | None = extra("Torque", "At which pressures are compared", to=TABLES)
    active_constraints: tuple[str, ...] = detail(
        "Limits that bind",
        "Study keys, the limits named for [root stress](optimization.md) and for "
        "[radii](spherical-radius.md#limits), `coast_pressure_angle`, `tool_tip`, or a fault such "
        "as `jammed`",
        to=TABLES,
        default=(),
    )
