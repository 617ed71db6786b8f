"""The design mounting is the origin of everything."""

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from meshing.pair import Mounting
from meshing.phase import centered_poses
from meshing.rigid.curves import error_curves
from meshing.rigid.solver import Solver
from tca.design.design import Design
from tca.pipeline import run_stages, stage_named
from tests.meshing.fit.test_verdict import shared_volume

TILTED = {"vertical_misalignment": 1.0, "horizontal_misalignment": 0.2, "axial_shift": 1.5}
PLAIN = tca.Study(
    pair={"module": 4},
    pinion={"teeth": 25, "face_width": 40, "thickness_reduction": 0.6},
    gear={"teeth": 62, "face_width": 44},
)
CONVEX = PLAIN.changed({"pinion.form": "convex", "pinion.spherical_radius": 160})


def summary_of(study, *stages):
    return run_stages(study, map(stage_named, ("geometry", *stages))).summary


def test_a_case_adds_its_errors_to_the_design_mounting():
    helical = {f"{m}.helix_angle": 12 for m in ("pinion", "gear")}
    study = CONVEX.changed(helical | {"pinion.hand": "right", "gear.hand": "left"})
    errors = {"vertical_misalignment": -0.25, "axial_shift": 2.0}
    whole = {key: value + errors.get(key, 0) for key, value in TILTED.items()}
    (about,), (alone,) = (
        summary_of(study.changed(changes), "contact")["cases"]
        for changes in ({"mounting": TILTED, "case": [errors]}, {"case": [whole]})
    )
    assert about["vertical_misalignment_deg"] == -0.25
    for key in ("backlash_mm", "pattern_center_mm", "overlap_ratio", "contact_ratio"):
        assert about[key] == pytest.approx(alone[key], abs=1e-7)


def test_backlash_is_met_in_the_design_mounting():
    changes = {"pinion.thickness_reduction": None, "pair.backlash": 0.3, "mounting": TILTED}
    for study in (PLAIN, CONVEX):
        (case,) = summary_of(study.changed(changes), "contact")["cases"]
        assert case["backlash_mm"] == pytest.approx(0.3, abs=1e-4)


@pytest.mark.parametrize("key", ["vertical_misalignment_deg", "axial_shift_mm"])
def test_a_range_about_the_design_mounting_is_the_range_about_zero_shifted(key):
    tilted = CONVEX.changed({f"mounting.{key.rpartition('_')[0]}": 1.0})
    about, zero = (summary_of(each, "tolerance") for each in (tilted, CONVEX))
    for kind in ("tolerance", "usable_tolerance"):
        assert np.add(about[kind][key], 1.0) == pytest.approx(zero[kind][key], rel=1e-3)


def test_a_mounting_in_which_the_pair_cannot_run_fails_with_one_that_works():
    study = CONVEX.changed({"mounting.vertical_misalignment": 12})
    warnings = tca.check(study).summary["warnings"]
    (found,) = (each for each in warnings if each["code"] == "unfit_mounting")
    assert (found["severity"], found["key"]) == ("fail", "mounting.vertical_misalignment")
    assert found["remedies"][0][found["key"]] > 1
    assert tca.check(study.changed(found["remedies"][0])).summary["verdict"]["status"] == "pass"


def test_a_mounted_pair_is_drawn_with_equal_backlash_on_either_side():
    """A skew moves both flanks of a pinion with a sloped lead alike."""
    changes = {"mounting": TILTED, "pinion.modifications.drive.lead_slope": 0.2}
    pair, mounting = Design(CONVEX.changed(changes)).pair, Mounting(0.0, 0.004)
    pose, gaps = centered_poses(pair, mounting)[1], []
    for side in ("drive", "coast"):
        solver = Solver(pair, side)
        solver.summarise(mounting)
        touch = solver.gear_angle(np.zeros(1), error_curves(solver.meshes[:1]).envelope[:1])[0]
        gap, pitch = np.arctan2(pose[1, 0], pose[0, 0]) - touch, pair.gears[1].pitch_angle
        gaps.append((gap + pitch / 2) % pitch - pitch / 2)
    assert gaps[0] > 0 and gaps[0] == pytest.approx(-gaps[1], rel=1e-6)
    assert pose[2, 3] == 1.5


def test_a_case_is_exported_as_mounted(tmp_path):
    import trimesh

    cases = [{"name": "far", "axial_shift": 10}]
    study, path = PLAIN.changed({"mounting.axial_shift": 2, "case": cases}), tmp_path / "pair.stl"
    for options, top in (({}, 24), ({"case": "far"}, 34)):
        tca.export(study, path, tolerance=0.1, **options)
        assert trimesh.load(path).bounds[1, 2] == pytest.approx(top)
    with pytest.raises(InputError, match="Leave one out"):
        tca.export(study, path, case="far", member="gear")
    with pytest.raises(InputError, match="no such case"):
        tca.export(study, path, case="near")


def test_a_tip_that_overhangs_a_corrected_face_end_strikes_until_the_solids_clear():
    """The finish fades out down the fillet, which then stands proud where the tilt is deepest."""
    flank = {"lead_slope": "380 um", "lead_crowning": "45 um"}
    study = tca.Study(
        pair={"module": 4, "backlash": 0.3},
        pinion={"teeth": 25, "face_width": 40, "modifications": flank},
        gear={"teeth": 62, "face_width": 40, "tip_diameter": 255.91},
        mounting={"vertical_misalignment": 1.5},
    )
    warnings = tca.check(study).summary["warnings"]
    (remedy,) = next(each["remedies"] for each in warnings if each["code"] == "tip_in_fillet")
    struck, cured = (Design(each).pair for each in (study, study.changed(remedy)))
    assert shared_volume(struck, Mounting(), 0.002, 6) > 1e-5
    assert shared_volume(cured, Mounting(), 0.002, 6) < 1e-7
