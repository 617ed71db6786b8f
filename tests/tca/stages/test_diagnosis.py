"""From a pattern back to the mounting that made it."""

import numpy as np
import pytest

import tca
from tca.analyses import to_run
from tca.pipeline import run_stages, stage_named
from tests.tca.studies import command, strict_json

SPUR = {
    "pair": {"module": 3},
    "pinion": {"teeth": 33, "face_width": 30, "thickness_allowance": -0.4},
    "gear": {"teeth": 47, "face_width": 30},
    "contact": {"flank": "both"},
}
LINE = tca.Study(**SPUR)
CROWNED = LINE.changed({"pinion.modifications.lead_crowning": "25 um"})
HELIX = {"pinion.helix_angle": 15, "pinion.hand": "right", "gear.helix_angle": 15}
HELIX |= {"gear.hand": "left"}
SPHERICAL = LINE.changed({"pinion.form": "convex", "pinion.face_width": 12, "gear.face_width": 12})
# Each with the largest vertical and horizontal misalignment that is tried, in degrees.
PAIRS = {
    "crowned": (CROWNED, 0.1, 0.04),
    "crowned helical": (CROWNED.changed(HELIX), 0.1, 0.04),
    "crowned in a ring": (CROWNED.changed({"gear.internal": True, "gear.teeth": 90}), 0.1, 0.04),
    "convex and concave": (SPHERICAL.changed(HELIX | {"gear.form": "concave"}), 1.0, 0.3),
    "tilted by design": (SPHERICAL.changed({"mounting.vertical_misalignment": 1}), 1.0, 0.3),
}
ANGLES = ("vertical_misalignment", "horizontal_misalignment")


def marks(study, *angles, loaded=False):
    mounted = study.changed({"case": [dict(zip(ANGLES, angles, strict=False))]})
    analyses = to_run(mounted, ["contact", "loaded"])
    case = run_stages(mounted, map(stage_named, analyses)).summary["cases"][0]
    flanks = {"drive_center": case, "coast_center": case["coast"]}
    return {
        key: (each["loaded"] if loaded else each)["pattern_center_mm"]
        for key, each in flanks.items()
    }


def diagnosis(study, **observed):
    return tca.diagnose(study.changed({"observed": observed})).summary["diagnosis"]


def angles_in(found):
    return np.array([found[f"{name}_deg"] for name in ANGLES])


@pytest.mark.parametrize("name", PAIRS)
def test_a_mounting_comes_back_from_its_pattern(name):
    study, *largest = PAIRS[name]
    angles = np.random.default_rng(len(name)).uniform(-1, 1, 2) * largest
    found = diagnosis(study, **marks(study, *angles))
    assert np.abs((angles_in(found) - angles) / largest).max() < 0.01


def test_a_parabolic_crown_gives_its_closed_form():
    """A crown C on a face b has its crest at z where the mismatch is 8 C z / b²."""
    per_mm, angle = np.degrees(8 * 0.025 / 30**2), np.radians(20)
    found = diagnosis(CROWNED, drive_center=-1, coast_center=4)
    factors = per_mm / 2 / np.array([np.sin(angle), np.cos(angle)])
    assert angles_in(found) == pytest.approx([3, 5] * factors, rel=0.02)
    spread = found["vertical_uncertainty_deg"], found["horizontal_uncertainty_deg"]
    assert spread == pytest.approx(2 * factors, rel=0.02)
    assert found["coast"]["lead_slope_um"] == pytest.approx(8 * 25 * 4 / 30, rel=0.02)


def test_either_correction_centres_the_marks():
    study, angles = PAIRS["crowned helical"][0], np.array([0.08, -0.03])
    found = diagnosis(study, **marks(study, *angles))
    change = found["vertical_correction_deg"], found["horizontal_correction_deg"]
    slopes = {
        f"pinion.modifications.{side}.lead_slope": found[side]["lead_slope_um"] / 1e3
        for side in ("drive", "coast")
    }
    assert marks(study, *angles + change) == pytest.approx(marks(study), abs=0.05)
    assert marks(study.changed(slopes), *angles) == pytest.approx(marks(study), abs=0.05)


def test_one_flank_fixes_one_combination():
    found = diagnosis(CROWNED, coast_center=marks(CROWNED, 0.1, 0.02)["coast_center"])
    flank = found["coast"]
    assert {value for key, value in found.items() if key.endswith("_deg")} == {None}
    combined = 0.1 * flank["vertical_weight"] + 0.02 * flank["horizontal_weight"]
    assert flank["mismatch_deg"] == pytest.approx(combined, rel=0.01)


def test_line_contact_at_a_face_end_gives_a_bound():
    found = diagnosis(LINE, **marks(LINE, 0, 0.05))
    true = 0.05 * np.cos(np.radians(20))
    assert found["horizontal_misalignment_deg"] is None
    assert found["drive"]["mismatch_deg"] is found["drive"]["lead_slope_um"] is None
    assert -true < found["drive"]["least_mismatch_deg"] < -true / 2
    assert true / 2 < found["coast"]["least_mismatch_deg"] < true


def test_a_full_line_leaves_what_the_compound_hides():
    flank = diagnosis(LINE, drive_center=0)["drive"]
    assert flank["lead_slope_um"] == pytest.approx(0, abs=0.01)
    assert flank["lead_slope_uncertainty_um"] == pytest.approx(6.32 * 30 / 28, rel=0.02)


@pytest.mark.release
def test_a_mounting_comes_back_from_its_loaded_pattern():
    study = CROWNED.changed({"load.torque": 40, "loaded.positions": 5})
    found = diagnosis(study, **marks(study, 0.08, -0.02, loaded=True), loaded=True)
    assert angles_in(found) == pytest.approx([0.08, -0.02], abs=0.004)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, r"Add \[observed\]"),
        ({"observed": {}}, "no mark is given"),
        ({"observed.coast_center": 16}, "observed.coast_center = 16.*outside the face"),
        ({"observed": {"drive_center": 1, "loaded": True}}, "there is no load"),
        ({"observed.drive_center": 14, "gear.face_width": 20}, "drive_center = 14.*no misalign"),
    ],
)
def test_marks_that_cannot_be_used_are_refused(changes, words):
    with pytest.raises(tca.InputError, match=words):
        tca.diagnose(CROWNED.changed(changes))


def test_the_command_tells_and_draws_it(tmp_path):
    path = tmp_path / "study.toml"
    CROWNED.changed({"observed": {"drive_center": -1, "coast_center": 4}}).save(path)
    shown = " ".join(command("diagnose", path, "-o", tmp_path / "out").stdout.split())
    assert "away from the mesh" in shown
    assert "toward -Y" in shown
    assert (tmp_path / "out/report.html").read_text(encoding="utf-8").count(">observed centre") == 2
    stored = tca.load_results(tmp_path / "out").summary
    assert strict_json(command("diagnose", path, "--json").stdout) == stored
