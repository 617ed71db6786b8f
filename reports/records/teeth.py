"""The pair's dimensions, and each gear as it is cut."""

from typing import Self

from reports.records.inspection import GearData, Inspection
from reports.records.record import (
    REPORT,
    SWEEP,
    TERMINAL,
    Record,
    detail,
    extra,
    result,
    stored,
    twin,
)
from reports.records.setup import Setup
from reports.records.tables import Ends

REMEDY = "Cures an undercut or pointed gear, where that change alone does"


class PairSizes(Record):
    module_mm: float = result("Normal module", to=REPORT)
    center_distance_mm: float = result(
        "Centre distance", "With no mounting error; `null` for a gear alone"
    )
    shaft_angle_deg: float = result("Shaft angle", "Likewise")
    lever_arm_mm: float | None = extra(
        "Lever arm", "Travel along the contact normal for a radian of the gear. After `run` only"
    )
    gear_base_radius_mm: float | None = extra(
        "Gear's base radius", "The same along the transverse line of action. After `run` only"
    )
    coast: Self | None = twin("With both flanks: these keys for the coast flanks")


class Teeth(Record):
    pitch_radius_mm: float = result("Pitch radius", "At mid-face")
    tip_radius_mm: float = result("Tip radius", "At mid-face")
    root_radius_mm: float = result("Root radius", "At mid-face")
    form_radius_mm: dict[str, float] | None = detail(
        "Form radius", "`drive` and `coast`, at mid-face"
    )
    min_top_land_mm: float | None = result(
        "Least top land", "Over the face; 0 if pointed", worse="low"
    )
    undercut: bool = result("Undercut", "Whether it occurs within the face")
    pointed: bool = result("Pointed", "Whether it occurs within the face")
    undercut_z_mm: Ends | None = result(
        "Undercut begins at z",
        "`[below, above]`: the sections nearest mid-face at which it begins, on either flank. "
        "`[0, 0]` if mid-face has it; `null` if it never begins, or for a side on which it "
        "does not",
    )
    pointing_z_mm: Ends | None = result("Pointing begins at z", "In the same way")
    thin_tip_z_mm: Ends | None = detail(
        "Thin tip begins at z", "In the same way, for a top land below `min_top_land_factor`"
    )
    widest_face_mm: float | None = result(
        "Widest sound face", "`null` if nothing limits it", worse="low"
    )
    least_hob_length_mm: float | None = result(
        "Least hob length",
        "Generates the whole flank, from the form line that an endless hob leaves to the tip. "
        "`null` if no hob cuts the gear, or no length does that",
    )
    least_profile_shift: float | None = result("Least profile shift", REMEDY, to=REPORT)
    least_spherical_radius_mm: float | None = result("Least spherical radius", REMEDY, to=REPORT)
    largest_tip_diameter_mm: float | None = result("Largest tip diameter", REMEDY, to=REPORT)
    chordal_thickness_mm: float | None = result("Chordal thickness", "At mid-face", to=REPORT)
    profile_shift: float | None = result(
        "Profile shift", 'As given, or as `"fit"` found it', to=TERMINAL | SWEEP
    )
    thickness_allowance_mm: float | None = result(
        "Thickness allowance", "As given, or as a size or the backlash sets it", to=TERMINAL | SWEEP
    )
    inspection: Inspection | None = result("Inspection", "Sizes of the tooth as made")
    gear_data: GearData | None = detail("Gear data", "What else the gear data block shows")
    hobbing: Setup | None = result(
        "Hobbing", "The machine's [set-up](shop.md); `null` unless a hob cuts the gear", to=SWEEP
    )

    arrays = (
        stored(
            "z_mm blank_radius_mm chordal_thickness_mm",
            "At sections that may reach beyond the face",
            under="along_face/",
        ),
        stored("top_land_mm", "Negative where pointed", under="along_face/"),
        stored(
            "undercut_depth_mm",
            "Length of tool edge that works past the singular point; positive where undercut. "
            "Not for a ring or a drawn fillet, which are never undercut",
            under="along_face/F/",
        ),
        stored(
            "singular_points_mm",
            "The limit curve of undercut, for the same gears",
            under="along_face/F/",
        ),
        stored(
            "outline_mm",
            "One pitch of the outline, counter-clockwise",
            shape="sections, points, 3",
            under="tooth/",
        ),
        stored(
            "flank_mm",
            "The working flank, from form line to tip. On a recut tooth it begins at the foot of "
            "the recut face",
            shape="sections, points, 3",
            under="tooth/",
        ),
        stored("coast/flank_mm", "The same of the coast flank, with both flanks", under="tooth/"),
        stored(
            "z_mm tip_radius_mm root_radius_mm F/form_radius_mm F/undercut",
            "At the sections of `flank_mm`",
            shape="sections",
            under="tooth/",
        ),
        stored(
            "recut_mm hob_end_mm",
            "The radii between which the hob's far end recuts that side, and between which a "
            "short hob leaves stock. Equal where it does not",
            shape="sections, 2",
            under="tooth/F/",
        ),
        stored(
            "chamfer_mm",
            "The radii between which a tip's edge is broken",
            shape="sections, 2",
            under="tooth/F/",
        ),
        stored(
            "removed_um z_mm roll_length_mm",
            "What modifications and maps remove, and its two axes",
            shape="sections, points",
            under="tooth/F/deviation/",
        ),
        *(
            stored(
                "place_mm read_um used_um",
                f"Of a measured trace: {place}, and what is removed as read and as filtered. "
                "That is NaN where the probe fell off an edge",
                shape="points",
                under=f"tooth/F/{name}_trace/",
            )
            for name, place in (("profile", "roll length"), ("lead", "z"))
        ),
        stored("rim_radius_mm", "The bore, or a ring's outside", under="tooth/"),
    )
