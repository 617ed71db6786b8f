"""What an optimisation found. Each optimiser gives its own keys, and the rest are left out."""

from typing import Self

from reports.records.record import REPORT, TABLES, Declared, Record, detail, extra, stored, twin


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


class OptimumFlank(Record):
    """What was varied on one member's working flank, as the improved study has it."""

    tip_relief_um: float | None = extra("Tip relief", to=TABLES)
    tip_relief_length_mm: float | None = extra("Length of tip relief", "Of roll", to=TABLES)
    profile_crowning_um: float | None = extra("Profile crowning", to=TABLES)
    lead_crowning_um: float | None = extra("Lead crowning", to=TABLES)
    lead_slope_um: float | None = extra("Lead slope", to=TABLES)


class GrindingError(Record):
    """The optimum with one amount ground wrongly: the worst over cases and torques."""

    modification: str = detail("Modification")
    error_um: float = detail("Error", "Added to its amount")
    transmission_error_um: float = detail("Transmission error")
    pressure_mpa: float = detail("Contact pressure")
    peak_on_edge: bool = detail("Peak on an edge")


class DutyPoint(Record):
    """One flank at one torque: the worst over the cases."""

    flank: str = detail("Flank")
    torque_nm: float = detail("Torque")
    works: bool = detail("Works", "False for an idle flank that was ground like the working one")
    transmission_error_before_um: float | None = detail("Transmission error before")
    transmission_error_after_um: float | None = detail("Transmission error after")
    first_harmonic_before_um: float | None = detail("First harmonic before")
    first_harmonic_after_um: float | None = detail("First harmonic after")
    pressure_before_mpa: float | None = detail("Contact pressure before")
    pressure_after_mpa: float | None = detail("Contact pressure after")
    peak_on_edge_before: bool | None = detail("Peak on an edge before")
    peak_on_edge_after: bool | None = detail("Peak on an edge after")

    @property
    def name(self) -> str:
        return (
            f"{self.flank.capitalize()}{'' if self.works else ' (idle)'}, {self.torque_nm:.4g} N m"
        )


class Optimum(Record):
    objective: str = detail(
        "Objective", "`root_stress`, `contact_pressure`, `transmission_error` or `first_harmonic`"
    )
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
    pinion_flank: OptimumFlank | None = extra("Pinion's flank")
    gear_flank: OptimumFlank | None = extra("Gear's flank")
    transmission_error_before_um: float | None = extra(
        "Transmission error before", "Loaded, peak to peak: the worst over cases and torques"
    )
    transmission_error_after_um: float | None = extra("Transmission error after", to=TABLES)
    first_harmonic_before_um: float | None = extra(
        "First harmonic before", "Its amplitude, likewise, where it is the objective"
    )
    first_harmonic_after_um: float | None = extra("First harmonic after", to=TABLES)
    stress_before_mpa: float | None = extra(
        "Stress before",
        "The higher of the members' root tensions; or, where modifications or radii are varied, "
        "the worst contact pressure. With radii alone that is the peak away from edges",
    )
    stress_after_mpa: float | None = extra("Stress after", to=TABLES)
    root_stress_before_mpa: float | None = extra(
        "Root stress before", "From loaded contact: the worst of both gears, cases and torques"
    )
    root_stress_after_mpa: float | None = extra("Root stress after", to=TABLES)
    peak_on_edge_before: bool | None = extra("Peak on an edge before", "In any case, at any torque")
    peak_on_edge_after: bool | None = extra("Peak on an edge after", to=TABLES)
    pitting_safety_before: float | None = extra(
        "Least pitting safety before", "With `[capacity]`: of both gears, all cases and flanks"
    )
    pitting_safety_after: float | None = extra("Least pitting safety after", to=TABLES)
    bending_safety_before: float | None = extra("Least bending safety before")
    bending_safety_after: float | None = extra("Least bending safety after", to=TABLES)
    scattered_error_um: float | None = extra(
        "Objective with scatter", "The worst, with the amounts off by `optimize.scatter`", to=TABLES
    )
    scattered_pressure_mpa: float | None = extra("Contact pressure with scatter", to=TABLES)
    duty: tuple[DutyPoint, ...] | None = extra("Duty", "Each flank at each torque")
    grinding_errors: tuple[GrindingError, ...] | None = extra("Grinding errors")
    compressive_stress_before_mpa: float | None = extra("Compression before", "Of the same member")
    compressive_stress_after_mpa: float | None = extra("Compression after")
    contact_ratio_before: float | None = extra(
        "Transverse contact ratio before", "Of the drive flanks"
    )
    contact_ratio_after: float | None = extra("Transverse contact ratio after", to=TABLES)
    pattern_margin_mm: float | None = extra(
        "Margin to a face end", "Least, with the new radii", to=REPORT
    )
    torque_nm: float | None = extra(
        "Torque", "The highest at which designs are compared", to=TABLES
    )
    active_constraints: tuple[str, ...] = detail(
        "Limits that bind",
        "Study keys, the limits named for [root stress](optimization.md), "
        "[flanks](optimization.md#relief-and-crowning) and "
        "[radii](optimization.md#spherical-radius), "
        "`coast_pressure_angle`, `tool_tip`, or a fault such as `jammed`",
        to=TABLES,
        default=(),
    )
    coast: Self | None = twin("With both flanks: the search for the coast flanks' modifications")

    arrays = (
        stored("drive_pressure_angle_deg stress_mpa", "The angles tried, and their stresses"),
        stored(
            "outline_S_mm",
            "One pitch of the outline, when a root is optimised",
            shape="n, 2",
            under="M/",
        ),
        stored(
            "removed_um z_mm roll_length_mm",
            "What is removed from the working flank, and its two axes",
            shape="sections, points",
            under="S/M/deviation/",
        ),
        stored(
            "pressure_map_mpa map_radius_mm map_z_mm",
            "The pinion's pressure map and its two axes, in the case that was worst before",
            shape="radii, sections",
            under="S/",
        ),
        stored(
            "torque_nm pinion_angle_deg transmission_error_um",
            "The Harris map, in the case that was worst before",
            shape="torques; angles; both",
            under="S/harris/",
        ),
        stored(
            "transmission_error_um pressure_mpa meets_limits",
            "Of each design tried",
            shape="designs",
            under="tried/",
        ),
        stored(
            "M_spherical_radius_mm pressure_mpa meets_limits chosen",
            "Over the convex gear's radius, at its mate's best",
            shape="radii",
            under="spherical_radius/",
        ),
        stored(
            "vertical_misalignment_deg horizontal_misalignment_deg",
            "What each radius tolerates, alone and either way, within the same limits",
            shape="radii",
            under="spherical_radius/",
        ),
    )

    def duty_table(self) -> tuple[list[str], list[list[str]]]:
        """Its head and its rows, for the terminal and the report."""
        harmonic = self.objective == "first_harmonic"
        error = "first_harmonic" if harmonic else "transmission_error"

        def cells(point: DutyPoint) -> list[str]:
            found = [point.name]
            for key, digits in ((f"{error}_%s_um", 3), ("pressure_%s_mpa", 0)):
                values = (getattr(point, key % state) for state in ("before", "after"))
                found += ["-" if value is None else f"{value:.{digits}f}" for value in values]
            edges = {"before": point.peak_on_edge_before, "after": point.peak_on_edge_after}
            return [*found, ", ".join(state for state, on in edges.items() if on) or "no"]

        first = "Harmonic" if harmonic else "Error"
        head = [f"{first} (um)\nbefore", "\nafter", "Pressure (MPa)\nbefore", "\nafter"]
        return ["Flank and torque", *head, "Peak on\nan edge"], list(map(cells, self.duty or ()))

    def label_of(self, field: Declared) -> str:
        """A label without its "after", and with the stress named for what it is here."""
        pressure = field.key == "stress_after_mpa" and self.objective != "root_stress"
        return "Contact pressure" if pressure else field.label.replace(" after", "")
