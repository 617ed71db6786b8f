"""How a hobbing machine is set. The sheet prints these meanings, so they are a machinist's words.

Up is +z, with the work's axis upright. "Behind the hob" is +X, where the right hand side is +Y.
"""

from reports.records.record import SWEEP, Record, detail, result, stored


class Setup(Record):
    hob_pitch_diameter_mm: float = detail(
        "Hob's pitch diameter",
        "The hob is of type ZN: straight-sided in the normal section of its groove, which is half "
        "a normal pitch wide on this diameter",
    )
    hob_outside_diameter_mm: float = detail("Hob's outside diameter", "Over the tips of its teeth")
    hob_tip_radius_mm: dict[str, float] = detail("Hob's tip radius", "The round on its tooth's tip")
    hob_starts: int = detail("Hob's starts", "Its number of threads")
    hob_lead_angle_deg: float = detail(
        "Hob's lead angle", "On its pitch diameter. Positive for a right-hand thread"
    )
    hob_length_mm: float = detail(
        "Hob's length",
        "Of full thread, with its middle on the line of centres. As the study gives it, or else "
        "the least that finishes flanks and fillets. Roughing needs more",
    )
    gashes: int | None = detail("Gashes", "Cutting teeth round the hob")
    swivel_deg: float = detail(
        "Swivel",
        "Of the hob's axis from level. Seen from behind the hob, facing the work, positive lowers "
        "the right end. It stays fixed along the path",
    )
    center_distance_mm: float = detail(
        "Hob centres", "From the work's axis to the hob's axis, with the hob's centre at z = 0"
    )
    depth_mm: float = detail(
        "Depth of cut", "Radial, at z = 0: from the blank's surface there to the hob's tips"
    )
    clear_center_distance_mm: float = detail(
        "Centres when withdrawn", "At these centres the hob clears the blank at any z"
    )
    index_ratio: float = detail(
        "Index ratio", "Turns of the hob for one turn of the work: teeth over starts"
    )
    work_rotation: str = detail(
        "Work turns", "Seen from above, while the hob's teeth that face the work move down"
    )
    lead_mm: float | None = detail(
        "Lead of the helix",
        "Feed along the axis for one added turn of the work. Positive for a right-hand gear. "
        "A spur gear has none",
    )
    differential_deg_per_mm: float = detail(
        "Differential",
        "Turn added to the work for each mm that the hob rises. Positive is counter-clockwise "
        "seen from above, whichever way the work turns",
    )
    path_radius_mm: float | None = detail(
        "Path radius",
        "Of the path of the hob's centre, at z = 0. Toward the face ends the centres close on a "
        "convex gear, and open on a concave one. A straight path has none",
    )
    feed_start_z_mm: float = detail("Feed starts at z", "Height of the hob's centre over mid-face")
    feed_end_z_mm: float = detail(
        "Feed ends at z", "All teeth are finished here. Withdraw radially before going back"
    )
    approach_mm: float = detail("Approach", "From the start up to the lower face")
    overrun_mm: float = detail("Overrun", "From the upper face up to the end")
    starts_clear: bool = detail(
        "Starts clear", "Whether the hob is off the blank at the start. If not, feed in radially"
    )
    fixture_diameter_mm: float = detail(
        "Free diameter", "The hob never comes inside this. Keep arbor, clamps and shoulders smaller"
    )
    path_tolerance_mm: float = detail(
        "Tolerance of the tables",
        "Straight moves between their rows stay this close to the true path and contour",
    )
    side_cut_deg: float | None = detail(
        "Side cuts",
        "To thin the teeth, run the path twice more at the same depth, with the work offset by "
        "this angle one way and then the other",
    )
    sinking_mm: float | None = detail(
        "Tolerance of the centres",
        "The path cuts the thickest teeth allowed. Closing all centres by this cuts the thinnest",
    )
    feed_mm: float | None = detail("Feed", "Along the axis, for one turn of the work")
    feed_mark_um: float | None = result(
        "Depth of feed marks", "At mid-face, on the reference circle", to=SWEEP, worse="high"
    )
    generating_flat_um: float | None = result(
        "Depth of generating flats", "At mid-face, on the reference circle", to=SWEEP, worse="high"
    )
    twist_um: dict[str, float | None] | None = detail(
        "Natural twist",
        "Of a helical flank on a curved path: its profile slope at the upper face less that at "
        "the lower. A slope is positive with less metal at the tip",
    )
    notes: tuple[str, ...] = detail("Notes", "What the set-up assumes, and what it does not cut")

    arrays = (
        stored(
            "z_mm center_distance_mm added_turn_deg",
            "The hob's centre, and the turn that is added to the work's index turn",
            shape="rows",
            under="path/",
        ),
        stored("z_mm diameter_mm", "The turned contour", shape="rows", under="blank/"),
    )
