"""What a drawing says of one gear, and the sizes that check it."""

from reports.records.record import SWEEP, TERMINAL, Record, detail, result

LISTED = TERMINAL | SWEEP  # the report has them in its gear data


class Inspection(Record):
    span_teeth: int | None = result("Teeth spanned", "On a ring, spaces", to=LISTED)
    span_mm: float | None = result("Span", "`null` where it cannot be measured", to=LISTED)
    ball_diameter_mm: float | None = result("Ball diameter", "Of pins too", to=LISTED)
    over_balls_mm: float | None = result("Size over balls", "On a ring, between them", to=LISTED)
    over_pins_mm: float | None = result("Size over pins", "On a ring, between them", to=SWEEP)
    tooth_thickness_mm: float | None = result(
        "Tooth thickness", "Normal arc on the reference circle", to=SWEEP
    )
    notes: tuple[str, ...] = detail("Notes", "Where the sizes hold, and why one is missing")


class GearData(Record):
    teeth: int = detail("Number of teeth")
    internal: bool = detail("Internal")
    transverse_module_mm: float = detail("Transverse module")
    pressure_angle_deg: dict[str, float] = detail("Normal pressure angle", "`drive` and `coast`")
    helix_angle_deg: float = detail("Helix angle", "Negative for a left hand")
    module_mm: float = detail("Normal module")
    face_width_mm: float = detail("Face width")
    base_diameter_mm: dict[str, float] = detail("Base diameter", "`drive` and `coast`")
    rim_diameter_mm: float = detail("Rim diameter", "The bore, or a ring's outside")
    spherical_radius_mm: float | None = detail("Spherical radius", "Negative if concave")
    tool_addendum_factor: float = detail("Tool addendum", "In modules")
    tool: str = detail("Tool", "In words")
    finishing: tuple[str, ...] = detail("Finishing", "Tip edges and flank modifications, in words")
