"""One mounting, and how the teeth touch in it without load."""

from typing import Self

from reports.records.capacity import CaseCapacity
from reports.records.coupling import CaseCoupling
from reports.records.loaded import Loaded
from reports.records.lubrication import Lubrication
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
from reports.records.revolution import Revolution

# In modules: the backlash below which a stored case that has no `faults` was called jammed.
FORMAT_1_JAM = -1e-5


class Harmonics(Record):
    """A case's, which a sweep gives only when asked, since each row takes a further solve."""

    transmission_error_harmonics_um: tuple[float, ...] | None = result(
        "Its harmonics", to=SWEEP, worse="high"
    )


class MountingErrors(Record):
    vertical_misalignment_deg: float = detail("Vertical misalignment", default=0.0)
    horizontal_misalignment_deg: float = detail("Horizontal misalignment", default=0.0)
    center_distance_error_mm: float = detail("Centre distance error", default=0.0)
    axial_shift_mm: float = detail("Axial shift", default=0.0)


class Named(Record):
    name: str = detail("Name", default="")


class Case(MountingErrors, Named):
    """The defaults are those of teeth that never touch."""

    status: str | None = detail(
        "Status", "The [verdict](output.md) on the findings of this case and of the pair"
    )
    contact_type: str = result(
        "Contact", "`point`, `line`, `edge` or `none`", to=TERMINAL | REPORT, default="none"
    )
    edges: tuple[str, ...] = detail(
        "Edges",
        "Those that carry: `pinion_form`, `pinion_tip`, `pinion_face_low`, `pinion_face_high`, and "
        "the gear's four. `low` is the end at −z",
        default=(),
    )
    faults: tuple[str, ...] | None = detail(
        "Faults",
        "Its [faults](output.md#the-usable-range), causes first. Empty for a sound case",
    )
    start_angle_deg: float | None = result(
        "Contact starts at", "The pinion's angle", to=REPORT | SWEEP
    )
    end_angle_deg: float | None = result("Contact ends at", "The pinion's angle", to=REPORT | SWEEP)
    contact_ratio: float | None = result(
        "Total contact ratio",
        "That span in pitches, but at most that of the teeth with no finish. In line contact it is "
        "the sum of the next two. Teeth that meet on tips alone have ratio 0 and no span",
        worse="low",
    )
    transverse_contact_ratio: float | None = result(
        "Transverse contact ratio",
        "ε_α: what the depth of the teeth gives in this mounting. No finish changes it",
        worse="low",
    )
    overlap_ratio: float | None = result(
        "Overlap ratio", "ε_β of the face that both gears share; 0 on crossed axes"
    )
    kinematic_error_arcsec: float | None = result(
        "Kinematic error", "Of one tooth pair: peak to peak, in rotation of the gear", worse="high"
    )
    transmission_error_arcsec: float | None = result(
        "Transmission error", "Of all pairs: peak to peak, in rotation of the gear", worse="high"
    )
    transmission_error_um: float | None = result(
        "Transmission error",
        "The same along the transverse line of action: times the gear's base radius",
        worse="high",
    )
    transmission_error_harmonics_um: tuple[float, ...] | None = detail(
        "Its harmonics", "Amplitudes at 1 to 5 times the mesh frequency"
    )
    pinion_z_start_mm: float | None = result("Path starts at z", "A line's path is its midpoint")
    pinion_z_end_mm: float | None = result("Path ends at z")
    ellipse_semi_major_mm: float | None = result("Ellipse semi-major", "Mean, from curvature")
    ellipse_semi_minor_mm: float | None = result("Ellipse semi-minor", "Mean, from curvature")
    ellipse_ratio: float | None = result("Ellipse ratio", "Mean, from curvature", to=REPORT | SWEEP)
    band_width_mm: float | None = result("Band width", "In line contact")
    pattern_margin_mm: float | None = result(
        "Margin to a face end",
        "Least distance from an ellipse; negative if it runs off",
        to=REPORT | SWEEP,
        worse="low",
    )
    pattern_center_mm: float | None = result(
        "Pattern centre at z", "Midway between the ends of the marking on the pinion's face"
    )
    pattern_length_mm: float | None = result("Pattern length", "Between those ends")
    backlash_mm: float | None = result("Normal backlash", "Negative if the pair jams", worse="low")
    pattern_clipped: bool | None = detail(
        "Pattern runs off", "Whether it reaches a face end of either member"
    )
    revolution: Revolution | None = result(
        "Over all teeth",
        "With [pitch errors or runout](flanks.md#pitch-errors-and-runout)",
    )
    coupling: CaseCoupling | None = extra("Coupling", "See [Couplings](couplings.md)")
    loaded: Loaded | None = detail("Loaded contact", "`null` for a case that was not solved")
    capacity: CaseCapacity | None = extra("Safety factors", "From its loaded contact")
    lubrication: Lubrication | None = extra(
        "Lubrication", "See [Lubrication](capacity.md#lubrication)"
    )
    coast: Self | None = twin(
        "With [both flanks](frames.md#both-flanks): these keys for the coast flanks. The case's "
        "own are those of the drive flanks, but its `status` covers both"
    )

    arrays = (
        stored(
            "pinion_angle_deg gear_angle_deg kinematic_error_arcsec",
            "The reference pair in touch, at the n positions of the span",
            shape="n",
        ),
        stored(
            "edges", "Bits 0 to 7, in the order of the names under the summary's `edges`", shape="n"
        ),
        stored("path_mm normal", "The point of contact", shape="n, 3", under="M/"),
        stored(
            "ellipse_semi_major_mm ellipse_semi_minor_mm pinion/ellipse_major_axis",
            "From curvature",
        ),
        stored("contours_mm", "From separation", shape="n, points, 3", under="M/"),
        stored(
            "contour_semi_major_mm contour_semi_minor_mm",
            "Of the ellipse with the contour's second moments of area",
            shape="n",
        ),
        stored("lines_mm", "The ends of each line of contact", shape="n, 2, 3", under="M/"),
        stored(
            "separation_mm",
            "On the grid of `flank_mm`: the least gap over the cycle. The pattern is where it is "
            "at most the marking thickness",
            shape="sections, points",
            under="M/",
        ),
        stored("pinion_axes gear_center_mm", "The mounting in the fixed frame", shape="3, 3; 3"),
        stored(
            "pinion_angle_deg gear_angle_deg",
            "Where the gears really stand, over whole pitches",
            under="cycle/",
        ),
        stored("kinematic_error_arcsec", "The reference pair's, on its tips too", under="cycle/"),
        stored("transmission_error_arcsec", "The envelope", under="cycle/"),
    )

    def jams(self, module: float) -> bool:
        if self.faults is not None:
            return "jam" in self.faults
        return self.backlash_mm is not None and self.backlash_mm < FORMAT_1_JAM * module
