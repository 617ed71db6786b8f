"""Optimising the drive pressure angle and the fillet."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import tca
from hobbing.errors import InputError, LimitError
from hobbing.sides import MEMBERS, SIDES
from meshing.nominal import GEAR, PINION
from tca.design.design import Design
from tca.optimizers import optimize
from tca.optimizers.root.angle_limits import AngleLimits
from tca.stages.rating.stage import mesh_of
from tests.hobbing.fillets.test_roots import curvature, in_plane
from tests.independent.rolling import least_gap
from tests.published.spur import summarise
from tests.tca.studies import command, example, strict_json

PLAIN = tca.Study(
    pair={"module": 4},
    pinion={"teeth": 25, "face_width": 10},
    gear={"teeth": 25, "face_width": 10},
    load={"torque": 100},
    optimize={"vary": "fillet"},
)
ANGLE = {"optimize.vary": "drive_pressure_angle"}
RING = {"gear.internal": True, "gear.teeth": 60, "gear.addendum_factor": 0.7}


def optimized(changes):
    improved, results = optimize(PLAIN.changed(changes))
    return improved, results.summary["optimum"]


def limits(changes):
    study = PLAIN.changed(changes)
    return AngleLimits(Design(study), study.optimize, {})


def assert_sound_root(study, member, center_distance_error=0.0):
    """G2 at both joins, and clear of a mate that is rolled through on either flank."""
    distance = Design(study).nominal_mounting[0] + center_distance_error
    design = Design(study.changed({"pair.center_distance": distance}))
    gear, sections = design.gears[member], design.teeth[member].sections(0.0)
    assert (
        mesh_of(design).clearance(member) > 0.25 * gear.module - abs(center_distance_error) - 1e-6
    )
    for side in SIDES:
        flank = in_plane(sections.flank(side, [0, 1e-4, 2e-4]))
        fillet = in_plane(sections.fillet(side, [1 - 2e-4, 1 - 1e-4, 1]))
        assert curvature(*fillet) == pytest.approx(curvature(*flank), abs=0.05 / gear.module)
        band = (gear.root_radius, sections.form_radius(side)[0])
        assert least_gap(design.pair, member, side, band) > -1e-6


def test_the_search_does_not_depend_on_the_number_of_cores():
    threads = set()

    def progress(*_):
        threads.update(p["num_threads"] for p in threadpool_info() if p["user_api"] == "blas")

    with threadpool_limits(2, "blas"):
        optimize(PLAIN.changed(ANGLE), progress)
    assert threads == {1}


@pytest.mark.release
def test_a_centre_distance_that_moves_is_warned_of():
    shifted = ANGLE | {"pinion.profile_shift": 0.3}
    for held, expected in ((None, True), (101.2, False)):
        summary = optimize(PLAIN.changed(shifted | {"pair.center_distance": held}))[1].summary
        codes = [warning["code"] for warning in summary["warnings"]]
        assert ("center_distance_changed" in codes) == expected


@pytest.mark.release
def test_vaghelas_gear_gains_more_than_he_found(tmp_path):
    study, folder = example("optimize-root", tmp_path), tmp_path / "better"
    result = command("optimize", study, "-o", folder, "--json", "--no-report")
    optimum = strict_json(result.stdout)["optimum"]
    assert optimum["largest_drive_pressure_angle_deg"] == pytest.approx(40.19, abs=0.005)
    assert optimum["largest_angle_limit"] == "min_top_land_factor"
    assert optimum["stress_after_mpa"] < (1 - 0.313) * optimum["stress_before_mpa"]
    assert "not by a standard hob" in result.stderr
    assert "root compression" in result.stderr

    improved = folder / "study.toml"
    rated = strict_json(command("rate", improved, "--json").stdout)
    assert rated["warnings"] == []
    assert rated["rating"]["contact_ratio"] >= 1.1
    assert rated["pinion"]["min_top_land_mm"] >= 1
    stress = rated["rating"]["pinion"]["fe"]["stress_mpa"]
    assert stress == pytest.approx(optimum["stress_after_mpa"], rel=0.004)
    command("export", improved, "--member", "pinion", "-o", folder / "pinion.dxf")
    assert_sound_root(tca.load_study(improved), PINION)


def test_a_fillet_beats_the_racks_by_18_percent_repeatably_and_shows_progress():
    calls = []
    improved, results = optimize(PLAIN, lambda *call: calls.append(call))
    optimum = results.summary["optimum"]
    assert optimum["stress_after_mpa"] < 0.82 * optimum["stress_before_mpa"]
    assert optimum["compressive_stress_after_mpa"] < 0
    assert "mate_tip_path" in optimum["active_constraints"]
    assert len(calls) > 3
    assert calls[-1][1] == calls[-1][2]
    assert_sound_root(improved, PINION)
    assert optimize(PLAIN)[0] == improved
    for name in MEMBERS:
        controls = np.array(optimum[name]["fillet"]["control_points_mm"])
        assert np.hypot(*controls[[0, -1]].T).min() > 50 * np.cos(np.radians(20))


def test_a_thin_rings_fillet_keeps_its_outside_and_clears_the_closest_case():
    changes = RING | {"optimize.members": "gear", "gear.rim_thickness": 12, "rating.fe.rim": "free"}
    changes |= {"case": [{"center_distance_error": 0.1}], "gear.thickness_reduction": 0.2}
    improved, optimum = optimized(changes)
    assert optimum["stress_after_mpa"] < 0.92 * optimum["stress_before_mpa"]
    assert improved.pinion == PLAIN.pinion
    before, after = (Design(study).teeth[GEAR] for study in (PLAIN.changed(changes), improved))
    assert after.rim_radius == pytest.approx(before.rim_radius, abs=1e-5)
    assert_sound_root(improved, GEAR, 0.1)


def test_the_least_stress_comes_before_the_largest_angle_once_the_tool_tip_shrinks():
    rounds = {f"{name}.tool.tip_radius_factor": 0.38 for name in MEMBERS}
    study = PLAIN.changed(ANGLE | rounds | {"load": {"normal_force": 2000}})
    improved, results = optimize(study)
    optimum = results.summary["optimum"]
    assert 24 < optimum["drive_pressure_angle_deg"] < 30
    assert optimum["active_constraints"] == []
    assert Design(improved).torque == pytest.approx(Design(study).torque)
    for angle in (22, 32):
        other = Design(improved.changed(limits(rounds).changes(angle)))
        assert summarise(other, fe=True)["pinion"]["fe"]["stress_mpa"] > optimum["stress_after_mpa"]


def test_the_largest_angle_lies_on_the_limit_that_it_names():
    angle, limit = limits({"optimize.min_contact_ratio": 1.4}).largest
    assert limit == "min_contact_ratio"
    mesh = mesh_of(Design(PLAIN.changed({"pair.pressure_angle.drive": angle})))
    assert 0 <= mesh.path("drive").contact_ratio - 1.4 < 1e-6
    # Vaghela's own program takes a top land of 0.3 modules.
    assert limits({"optimize.min_top_land_factor": 0.3}).largest[0] == pytest.approx(
        38.52, abs=0.01
    )
    assert limits({"optimize.min_top_land_factor": 0}).fault(43) == "tool_tip"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (ANGLE | {"optimize.min_contact_ratio": 1.9}, r"min_contact_ratio = 1\.9.*1\.612"),
        (ANGLE | {"optimize.min_top_land_factor": 0.9}, r"min_top_land_factor = 0\.9.*0\.720"),
        ({"optimize.min_fillet_radius_factor": 0.8}, r"min_fillet_radius_factor = 0\.8"),
        ({"optimize.min_contact_ratio": 1.9}, r"min_contact_ratio = 1\.9.*1\.612.*no fillet"),
        ({"pinion.teeth": 13}, "pinion's base circle"),
        ({"pinion.tool.addendum_factor": 1.0}, "pinion's root circle"),
    ],
)
def test_limits_that_nothing_meets_are_named(changes, words):
    with pytest.raises(LimitError, match=words):
        optimized(changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": None}, r"\[load\]"),
        ({"optimize": None}, r"\[optimize\]"),
        ({"gear.form": "convex"}, "spur"),
    ],
)
def test_a_study_that_cannot_be_optimised_says_why(changes, words):
    with pytest.raises(InputError, match=words):
        optimized(changes)


def test_a_refusal_writes_nothing_and_the_study_is_never_replaced(tmp_path):
    path = example("optimize-root", tmp_path).rename(tmp_path / "study.toml")
    assert "replace" in command("optimize", path, "-o", tmp_path, status=2).stderr
    path.write_text(path.read_text().replace("min_contact_ratio = 1.1", "min_contact_ratio = 3"))
    assert "min_contact_ratio" in command("optimize", path, "-o", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out" / "study.toml").exists()
