"""Every kind of finding, declared once. `make reference` writes docs/warnings.md from this."""

from dataclasses import dataclass

from hobbing.errors import Severity


@dataclass(frozen=True)
class Kind:
    """`code` is stable, and `severity` is the usual one: a finding may state another.

    `clause` stands for the finding in a headline, and `meaning` explains it in the manual. Beside
    a finding that it `follows` from, in the same case, it is only a note.
    """

    code: str
    severity: Severity
    clause: str
    meaning: str
    follows: tuple[str, ...] = ()


def fail(code: str, clause: str, meaning: str, follows: tuple[str, ...] = ()) -> Kind:
    """A gear engineer would reject the pair."""
    return Kind(code, "fail", clause, meaning, follows)


def caution(code: str, clause: str, meaning: str, follows: tuple[str, ...] = ()) -> Kind:
    """The pair can run, but this needs a look."""
    return Kind(code, "caution", clause, meaning, follows)


def note(code: str, meaning: str) -> Kind:
    """An assumption, which leaves the verdict as it is."""
    return Kind(code, "note", "", meaning)


SUBJECTS = {
    "Teeth": [
        caution(
            "undercut",
            "the {member} is undercut",
            "Some section within the face is [undercut](methods.md#undercut-and-pointing)",
        ),
        fail(
            "pointed",
            "the {member} is pointed",
            "Some section within the face is [pointed](methods.md#undercut-and-pointing)",
        ),
        caution(
            "thin_tip",
            "the {member}'s top land is thin",
            "The top land is narrower than `min_top_land_factor`",
        ),
        caution(
            "recut",
            "the hob's end cuts into the {member}'s flank",
            "The hob's end [cuts into the flank](methods.md#steep-helices-and-hob-length)",
        ),
        caution(
            "short_hob",
            "a short hob leaves stock on the {member}",
            "The hob is too short to generate the whole flank, and leaves stock",
        ),
        note(
            "rounded_crease",
            "A side of the tooth has a second crease, which is rounded by over 0.002 modules",
        ),
        fail(
            "no_whole_tooth",
            "the tool leaves no whole tooth",
            "From `check`: the tooth is severed or gone. Other commands refuse such a gear",
        ),
        fail(
            "cutting_interference",
            "the cutter trims the ring's teeth",
            "The shaper cannot generate the ring's tips, or trims them. The results leave the "
            "trimming out",
        ),
        caution(
            "unusual_allowance",
            "a tooth thickness is unlikely",
            "A drawing's size implies an [unlikely thickness](study-file.md#thickness): a shift "
            "may be missing",
        ),
        caution(
            "feed_marks",
            "the {member}'s feed marks are deep",
            "[Feed marks](shop.md#feed-marks-flats-and-twist) are deeper than the marking "
            "compound, or than half of the crown",
        ),
        caution(
            "generating_flats",
            "the {member}'s generating flats are deep",
            "The flats between the cuts of the hob's teeth are as deep as that",
        ),
        note(
            "gauge_assumed",
            "A size of a helical gear has [two meanings](study-file.md#pins-and-chords), and one "
            "was taken",
        ),
        note(
            "map_short",
            "A [map](flanks.md#measured-maps) or trace stops a little short of the active flank",
        ),
        note(
            "trace_trimmed",
            "Points of a [trace](flanks.md#profile-and-lead-traces) are unmeasured, or the probe "
            "fell off an edge there",
        ),
        caution(
            "trace_rises",
            "a measured trace may have the wrong sign",
            "A trace ends in a steep rise of metal: its sign is wrong, or the edge has a burr",
        ),
    ],
    "Fit": [
        fail("jammed", "the pair jams", "The [backlash is negative](methods.md#fit)"),
        fail(
            "tip_in_fillet",
            "a tip strikes a fillet",
            "A tip runs into its mate's fillet. The case's other values leave that out",
            follows=("involute_interference",),
        ),
        fail("tip_in_root", "a tip strikes a root", "A tip runs into its mate's root, likewise"),
        fail(
            "involute_interference",
            "a tip strikes a fillet",
            "A tip runs into a fillet even in the ideal mounting",
        ),
        fail("tip_interference", "the tips collide", "The tips of pinion and ring collide"),
        caution(
            "flatter_than_mate",
            "the {member} is flatter than its concave mate",
            "A concave gear's mate is less curved than it, so the teeth meet at their face ends",
        ),
        caution(
            "loose_center_distance",
            "the centre distance is too wide for the shifts",
            "The given centre distance is far too wide for the shifts",
        ),
        fail(
            "unfit_mounting",
            "the pair cannot run in its design mounting",
            "It fails in its [design mounting](frames.md#the-design-mounting), with no error",
        ),
        fail(
            "fit_unknown",
            "a contact solve failed",
            "A contact solve did not converge, so a jam cannot be ruled out",
        ),
    ],
    "Contact": [
        fail(
            "face_end",
            "the teeth carry on a face end",
            "The path of contact reaches a face end, or the load gathers there. A caution if the "
            "[load closes the gap](output.md#edges-that-the-load-closes)",
        ),
        fail(
            "edge_contact",
            "the teeth carry on an edge",
            "The teeth carry on a tip, a face end or a form line",
            follows=("face_end", "contact_ratio_below_one", "tip_interference"),
        ),
        fail(
            "pattern_clipped",
            "the pattern runs off a face end",
            "A pattern or a line of contact runs off a face end. A note within the "
            "[usable range](output.md#the-usable-range)",
            follows=("face_end",),
        ),
        fail(
            "contact_ratio_below_one",
            "the contact ratio is too low",
            "The total or the transverse contact ratio is [too low](output.md#the-usable-range)",
            follows=("face_end", "tip_interference"),
        ),
        fail("no_contact", "the teeth lose contact", "The teeth lose contact during the cycle"),
        note("no_tolerance", "A range of `tolerance` is `null`; the message says why"),
        note(
            "no_usable_tolerance", "A range of `usable_tolerance` is `null`; the message says why"
        ),
        note(
            "errors_unloaded_only",
            "With no load, [pitch errors and runout](flanks.md#pitch-errors-and-runout) count in "
            "transmission error and backlash only",
        ),
    ],
    "Loaded contact and rating": [
        caution(
            "peak_on_edge",
            "the pressure peaks on an edge",
            "The highest pressure is on an [edge](loaded-contact.md#edges)",
            follows=("face_end",),
        ),
        fail(
            "loaded_not_solved",
            "loaded contact was not solved",
            "The teeth lose contact, cannot be meshed, or yield by over 0.25 or under 1e-10 "
            "modules; or a solve did not converge",
        ),
        note(
            "loaded_rim_held",
            '`rating.fe.rim` is `"free"`, but loaded contact holds the rim\'s back rigid',
        ),
        caution(
            "shaft_sags",
            "the shafts sag",
            "The [shafts](loaded-contact.md#shafts) yield by over 0.1 module along the line of "
            "action. Their tilt is solved, but not the shorter path of contact",
        ),
        note(
            "wide_contact",
            "The contact is over 0.5 module wide, so the stress below it is approximate",
        ),
        caution(
            "coarse_mesh",
            "the root stress is understated",
            "The contact is short beside the elements of a very wide face, so root stress is too "
            "low",
        ),
        caution(
            "sharp_root",
            "the root stress is understated",
            "A fillet's radius is under 0.05 module, so root stress is too low",
        ),
        note(
            "poisson_ratio_lowered",
            "Finite elements and loaded contact take 0.49 for a higher Poisson's ratio. The "
            "formulas take the one given",
        ),
        note(
            "rating_load_point",
            "The contact ratio is below 1, or 2 or more, so the rating's point of single contact "
            "does not hold",
        ),
        caution(
            "rating_fe_failed",
            "the plane model gave no root stress",
            "The [plane model](capacity.md#finite-elements) gave no stress, as at a sharp corner",
        ),
        note("rating_rim_fixed", "A thin rim is held on its back, so its bending is left out"),
    ],
    "Safety factors and lubrication": [
        fail(
            "safety_too_low",
            "a safety factor is too low",
            "The governing safety is below what is required",
        ),
        note(
            "safety_on_edge",
            "A case's pressure peaks on an [edge](capacity.md#edges); with the pitting safety that "
            "counts, and that by the peak",
        ),
        caution(
            "torque_outside_spectrum",
            "its torque lies outside the spectrum and is not rated",
            "The study's torque exceeds the heaviest step of its spectrum, which alone is rated",
        ),
        fail(
            "safety_not_solved",
            "a case has no safety factor",
            "A case's contact could not be solved at the torque times its load factors",
        ),
        caution(
            "mesh_resonance",
            "the mesh runs in resonance",
            "The mesh runs in its main resonance, where K_V is only an estimate",
        ),
        caution(
            "modification_too_large",
            "a modification is far too large for the load",
            "Profile relief or lead crowning is over twice what "
            "[suits the load](capacity.md#modifications-that-suit-the-load)",
        ),
        caution(
            "load_factor_unused",
            "a given load factor is not used",
            "`[rating]` gives a face or transverse load factor, which the "
            "[loaded route](capacity.md#the-accuracy-class) replaces. A note if ISO governs",
        ),
        caution(
            "capacity_unproven",
            "the design is beyond ISO 6336's experience",
            "ISO 6336 asks that experience confirm the result: a pressure angle outside 15 to "
            "25°, a helix over 30°, a load under 50 N/mm, or steel that runs dry",
        ),
        caution(
            "beyond_accuracy_classes",
            "the gears are beyond ISO 1328-1's sizes",
            "K_V takes ISO 1328-1's formulas beyond their sizes",
        ),
        note("wear_not_rated", "Fretting and wear of a [coupling](couplings.md) are not rated"),
        note("spectrum_unused", "There is a load spectrum, but no `[capacity]`"),
        caution(
            "scuffing_at_edge",
            "an edge may scuff",
            "With the pressure of a [sharp edge](capacity.md#scuffing-and-micropitting), the "
            "safety against scuffing would be below what is required",
            follows=("safety_too_low",),
        ),
        caution(
            "load_stage_unused",
            "scuffing or micropitting is not rated",
            "The oil has a load stage, but there is no `[capacity]`, or no method rates it",
        ),
        caution(
            "thin_film",
            "the oil film is thin",
            "The [specific film](capacity.md#lubrication) is under 0.4, at the study's load or "
            "in a step of its spectrum",
        ),
        caution(
            "lubrication_out_of_range",
            "a lubrication formula is out of range",
            "A formula for film, friction or heat is used outside [its "
            "range](capacity.md#lubrication)",
        ),
    ],
    "Sweeps": [
        caution(
            "sweep_failed",
            "some rows of the sweep have a fault",
            "Some rows are refused, or a solve [failed](sweeps.md#rows-that-fail)",
        ),
        caution(
            "sweep_undercut",
            "some rows of the sweep have a fault",
            "In some rows a gear is undercut",
        ),
        caution(
            "sweep_pointed", "some rows of the sweep have a fault", "In some rows a gear is pointed"
        ),
        caution(
            "sweep_jammed", "some rows of the sweep have a fault", "Some rows [jam](methods.md#fit)"
        ),
        caution(
            "sweep_tip_strike",
            "some rows of the sweep have a fault",
            "In some rows a tip runs into its mate",
        ),
        caution(
            "sweep_tip_collision",
            "some rows of the sweep have a fault",
            "In some rows the tips of pinion and ring collide",
        ),
        caution(
            "sweep_edge_contact",
            "some rows of the sweep have a fault",
            "In some rows the teeth carry on an edge",
        ),
        caution(
            "sweep_face_end",
            "some rows of the sweep have a fault",
            "In some rows contact reaches a face end",
        ),
        caution(
            "sweep_transverse_ratio",
            "some rows of the sweep have a fault",
            "In some rows the transverse contact ratio is too low",
        ),
        caution(
            "sweep_pattern_lost",
            "some rows of the sweep have a fault",
            "In some rows a fifth of the pattern is lost over a face end",
        ),
        caution(
            "sweep_no_contact",
            "some rows of the sweep have a fault",
            "In some rows the teeth lose contact",
        ),
        caution(
            "sweep_contact_ratio_below_one",
            "some rows of the sweep have a fault",
            "In some rows the contact ratio is too low",
        ),
    ],
    "Optimisation": [
        note(
            "start_breaks_limits",
            "The given design fails a limit, so the optimum may look worse than it",
        ),
        note("no_mounting_errors", "The radii had no misalignment to survive"),
        note("no_load", "The radii were chosen for a light torque"),
        caution(
            "radii_leave_edge_peak",
            "the pressure peaks on an edge",
            "Radii alone were varied, and the pressure still peaks on an edge",
        ),
        caution(
            "optimum_worsens",
            "the optimum is worse at some torque",
            "At one torque the objective rises, or the peak moves to an edge. A note for any other "
            "rise, and for an idle flank",
        ),
        caution(
            "interrupted",
            "the search was interrupted",
            "Ctrl-C ended the search, and this is the best design so far",
        ),
        note("center_distance_changed", "The default centre distance followed the pressure angle"),
        caution(
            "other_stress_rises",
            "another root stress rises",
            "Compression, or tension under reversed torque, rises by over 10 %",
        ),
        caution(
            "drawn_fillet",
            "the root needs a special tool",
            "The new root cannot be cut by a standard hob or shaper",
        ),
        note(
            "sizing_cut_short",
            "[Sizing](optimization.md#sizing) ran out of ratings or runs, and lists fewer designs",
        ),
        note("terms_restated", "A drawing's size was replaced by its allowance"),
    ],
    "Diagnosis": [
        note("mark_fixes_one", "One flank's mark fixes [one combination](shop.md#diagnosis) only"),
        note("mark_gives_bound", "An unloaded mark at a face end gives only a bound"),
        note("diagnosis_assumes", "What a diagnosis takes to be as designed"),
    ],
    "Export": [
        note("setup_assumes", "A [set-up](shop.md) holds for one hob alone, or needs room for it"),
        note(
            "setup_omits", "A set-up does not cut the gear's finish, or leaves out setting errors"
        ),
        note("no_tool_offset", "G-code with no cutter diameter or kerf follows the outline itself"),
        note(
            "deck_tested_in_calculix", "The `.inp` deck has been run in CalculiX, never in Abaqus"
        ),
        note(
            "deck_without_shafts",
            "The deck holds both hubs rigid, so it leaves out the study's shafts",
        ),
    ],
}
KINDS = {kind.code: kind for kinds in SUBJECTS.values() for kind in kinds}
