"""What a drawing says of one gear, and the sizes that check it."""

from reports.records.record import SWEEP, TERMINAL, Record, detail, result

LISTED = TERMINAL | SWEEP  # the report has them in its gear data


THINNEST = "At the lower limit of `thickness_tolerance`"


class Accuracy(Record):
    accuracy_class: int = detail("Accuracy class", "Of ISO 1328-1")
    edition: int = detail("Edition", "2013, or 1995 beside ISO 6336:2006")
    single_pitch_um: float = detail("Single pitch, fp")
    total_pitch_um: float = detail("Total pitch, Fp")
    profile_slope_um: float = detail("Profile slope, ±fHα")
    profile_form_um: float = detail("Profile form, ffα")
    total_profile_um: float = detail("Total profile, Fα")
    helix_slope_um: float = detail("Helix slope, ±fHβ")
    helix_form_um: float = detail("Helix form, ffβ")
    total_helix_um: float = detail("Total helix, Fβ")
    runout_um: float = detail("Runout, Fr")


class Inspection(Record):
    span_teeth: int | None = result("Teeth spanned", "On a ring, spaces", to=LISTED)
    span_mm: float | None = result("Span", "`null` where it cannot be measured", to=LISTED)
    ball_diameter_mm: float | None = result("Ball diameter", "Of pins too", to=LISTED)
    over_balls_mm: float | None = result("Size over balls", "On a ring, between them", to=LISTED)
    over_pins_mm: float | None = result("Size over pins", "On a ring, between them", to=SWEEP)
    tooth_thickness_mm: float | None = result(
        "Tooth thickness", "Normal arc on the reference circle", to=SWEEP
    )
    over_two_pins_mm: float | None = result(
        "Size over two pins",
        "Of a cylindrical helical gear with odd teeth, where `over_pins_mm` is that over three",
        to=TERMINAL,
    )
    lower_span_mm: float | None = result(
        "Span, thinnest", f"{THINNEST}. On a ring it is the larger, as are the next", to=TERMINAL
    )
    lower_over_balls_mm: float | None = result("Size over balls, thinnest", THINNEST, to=TERMINAL)
    lower_over_pins_mm: float | None = detail("Size over pins, thinnest", THINNEST)
    lower_over_two_pins_mm: float | None = detail("Size over two pins, thinnest", THINNEST)
    lower_tooth_thickness_mm: float | None = detail("Tooth thickness, thinnest", THINNEST)
    section_z_mm: tuple[float, ...] | None = detail(
        "Sections", "Off the middle, if the flanks are spherical or modified along the face"
    )
    section_over_balls_mm: tuple[float | None, ...] | None = detail(
        "Sizes over balls", "With the balls' centres in each of those sections"
    )
    accuracy: Accuracy | None = detail("Accuracy", "What the gear's class permits, if it has one")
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
