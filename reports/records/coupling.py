"""A gear coupling: its limits, and its teeth in one case."""

from reports.records.record import Record, result, stored


class CouplingLimits(Record):
    jam_angle_deg: float | None = result(
        "Jam angle", "Where the backlash is used up; `null` if it never is", worse="low"
    )
    arrays = (
        stored("misalignment_deg backlash_mm", "Backlash against the angle", shape="angles"),
        stored("misalignment_deg load_factor", "The same under load", "angles", "loaded/"),
    )


class UnloadedCoupling(Record):
    misalignment_deg: float = result("Misalignment", "The one angle between the axes, in all")
    largest_gap_mm: float | None = result(
        "Largest gap",
        "Of the furthest tooth when the first touches, along the normal",
        worse="high",
    )
    contact_travel_mm: float | None = result(
        "Contact travel", "Along the hub's face in a revolution, peak to peak", worse="high"
    )
    tip_clearance_mm: float | None = result(
        "Tip clearance",
        "Least radial room between the hub's tips and the sleeve's roots",
        worse="low",
    )


class LoadedCoupling(Record):
    teeth_in_contact: float | None = result("Teeth in contact", "Mean", worse="low")
    peak_tooth_force_n: float | None = result("Peak tooth force", "Along the normal", worse="high")
    load_factor: float | None = result("Load factor", "That peak over an equal share", worse="high")
    tilting_moment_nm: float | None = result(
        "Tilting moment", "With which the teeth resist the angle, without friction", worse="high"
    )
    torsional_stiffness_nm_per_rad: float | None = result(
        "Torsional stiffness",
        "The tangent at this torque, from the hub's bore to the sleeve's outside",
    )
    sliding_speed_m_per_s: float | None = result(
        "Sliding speed", "With `load.speed`: the highest of any loaded point", worse="high"
    )
    friction_moment_nm: float | None = result(
        "Friction moment", "With `lubricant.friction`. It acts square to the tilting moment"
    )
    friction_loss_w: float | None = result("Friction loss", worse="high")


class CaseCoupling(LoadedCoupling, UnloadedCoupling):
    arrays = (
        stored(
            "place_deg gap_mm z_mm radius_mm",
            "A tooth at each place, counted from where the hub's +z end leans: its gap beyond the "
            "least, and the hub's point that is nearest the sleeve",
            shape="places",
        ),
        stored(
            "tooth_place_deg tooth_force_n",
            "Under load: every tooth at each solved position",
            shape="positions, teeth",
        ),
        stored("lean_deg", "The place zero, in the hub's frame at a hub angle of zero"),
    )
