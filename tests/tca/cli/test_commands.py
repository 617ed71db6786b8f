"""tca example, check and run, and the Python API."""

import re
from itertools import count

import numpy as np
import pytest

import tca
from meshing.kernels.records import FAILED
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from tca.cli.example import shipped
from tca.stages.part import forget
from tests.published.chao import FIGURES
from tests.tca.studies import command, edited, example, strict_json

STEEP = """
[pair]
module = 2
[pinion]
teeth = 16
face_width = 10
helix_angle = 45
hand = "right"
form = "convex"
[gear]
teeth = 40
face_width = 10
helix_angle = 45
hand = "left"
"""


def codes(summary):
    return [warning["code"] for warning in summary["warnings"]]


def changed(tmp_path, changes):
    return tca.run(tca.load_study(edited(tmp_path)).changed(changes)).summary


def test_every_example_is_listed_and_prints_a_valid_study(tmp_path):
    listing = command("example").stdout
    for name in shipped():
        assert name in listing
        assert tca.load_study(edited(tmp_path, text=command("example", name).stdout)).title
    assert "convex-concave" in command("example", "nothing", status=2).stderr


def test_the_main_job(tmp_path):
    study = example("convex-concave", tmp_path)
    summary = strict_json(command("run", study, "-o", tmp_path, "--json", "--no-report").stdout)
    for case, expected in zip(summary["cases"], FIGURES["contact"][4:8], strict=True):
        assert case["contact_type"] == "point" and case["loaded"] is None
        for key in (
            "contact_ratio",
            "start_angle_deg",
            "transmission_error_arcsec",
            "ellipse_ratio",
        ):
            assert case[key] == pytest.approx(expected["independent"][key], rel=2e-3)
    assert summary["format_version"] == 1 and summary["rating"] is summary["sweep"] is None
    assert not (tmp_path / "report.html").exists()

    stored = tca.load_results(tmp_path)
    fresh = tca.run(tca.Study(**stored.study))
    assert stored.summary == summary == fresh.summary
    assert stored.arrays.keys() == fresh.arrays.keys()
    for name, values in fresh.arrays.items():
        np.testing.assert_array_equal(stored.arrays[name], values, name, strict=True)


def test_the_table_keeps_names_as_text(tmp_path):
    path = edited(tmp_path, ("tilted", "[red]x[/y] \\u001b[2J"))
    table = command("run", path, "-o", tmp_path, "--no-report").stdout
    assert "[red]x[/y] [2J" in table and "\x1b" not in table
    assert re.search(r"Total contact ratio +1\.\d{3}\n", table)


def test_check_passes_sound_teeth_and_tells_how_to_cure_others(tmp_path):
    sound = strict_json(command("check", edited(tmp_path), "--json").stdout)
    assert sound["pinion"]["undercut_z_mm"][1] > 12.7 / 2 and sound["gear"]["undercut_z_mm"] is None
    few = ("teeth = 30", "teeth = 20")
    told = command("check", edited(tmp_path, few), status=1)
    assert "pinion.spherical_radius = 90.6" in " ".join(told.output.split())


@pytest.mark.parametrize("hand", ["left", "right"], ids=["parallel", "crossed"])
def test_check_tells_of_the_jam_that_contact_finds(tmp_path, hand):
    path = edited(
        tmp_path,
        (
            "pressure_angle = 20",
            "pressure_angle = { drive = 25, coast = 20 }\ncenter_distance = 123.3",
        ),
        ('form = "convex"', "thickness_reduction = 0.05"),
        ('"left"', f'"{hand}"'),
        ("vertical_misalignment = 0.5\naxial_shift = 0.05", '[contact]\nflank = "coast"'),
    )
    told = re.search(r"jams, with a backlash of (\S+) mm", command("check", path, "--full").stderr)
    solved = tca.run(tca.load_study(path)).summary["cases"][0]["backlash_mm"]
    assert float(told[1]) == pytest.approx(solved, abs=1e-3)


def test_pointing_is_found_and_leaves_no_top_land(tmp_path):
    path = edited(tmp_path, ("internal = false", "addendum_factor = 2"))
    summary = strict_json(command("check", path, "--json", status=1).stdout)
    assert summary["gear"]["pointed"] and summary["gear"]["pointing_z_mm"] == [0, 0]
    assert summary["gear"]["min_top_land_mm"] == 0
    assert set(codes(summary)) == {
        "pointed",
        "involute_interference",
        "tip_in_fillet",
        "tip_in_root",
    }


def test_a_severed_tooth_is_described_by_check_and_refused_by_run(tmp_path):
    path = edited(tmp_path, text=STEEP)
    summary = strict_json(command("check", path, "--json", status=1).stdout)
    assert summary["pinion"]["undercut"] and codes(summary) == ["undercut", "no_whole_tooth"]
    with pytest.raises(tca.InputError, match=r"cuts through the teeth.*tool\.length = "):
        tca.run(tca.load_study(path))


@pytest.mark.parametrize(
    ("errors", "kind", "expected"),
    [
        ({"horizontal_misalignment": 5, "center_distance_error": 1}, "edge", ["edge_contact"]),
        (
            {"horizontal_misalignment": 2, "center_distance_error": 1},
            "point",
            ["pattern_clipped"],
        ),
        ({"center_distance_error": 3}, "edge", ["edge_contact", "contact_ratio_below_one"]),
        ({"center_distance_error": -1}, "edge", ["tip_in_fillet", "tip_in_root", "jammed"]),
        ({"center_distance_error": 7}, "none", ["no_contact"]),
        ({"axial_shift": 40}, "none", ["no_contact"]),
    ],
)
def test_each_bad_mounting_is_warned_of(tmp_path, errors, kind, expected):
    summary = changed(tmp_path, {"case": [errors]})
    assert summary["cases"][0]["contact_type"] == kind
    assert set(expected) <= set(codes(summary))


def test_an_aligned_hobbed_pair_is_not_called_edge_loaded(tmp_path):
    hobbed = {"pinion.form": None, "pinion.tool.kind": "hob", "gear.tool.kind": "hob", "case": None}
    summary = changed(tmp_path, hobbed)
    assert summary["cases"][0]["transmission_error_arcsec"] < 5
    assert summary["verdict"]["status"] == "caution"
    assert summary["verdict"]["reasons"] == ["face_end"]


def test_a_tip_that_carries_is_told_from_a_face_end_and_its_remedy_works(tmp_path):
    shifted = {"pinion.teeth": 19, "pinion.profile_shift": 0.3, "pinion.spherical_radius": 600}
    shifted |= {"gear.teeth": 63, "case": None}
    found = {warning["code"]: warning for warning in changed(tmp_path, shifted)["warnings"]}
    assert "face_end" not in found
    assert found["edge_contact"]["remedies"] == [{"gear.tool.kind": "hob"}]
    hobbed = changed(tmp_path, shifted | {"gear.tool.kind": "hob"})
    assert hobbed["cases"][0]["contact_type"] == "point"


def test_a_tolerance_is_found_past_a_solve_that_fails(tmp_path, monkeypatch):
    expected, summarise, calls = changed(tmp_path, {})["tolerance"], Solver.summarise, count(1)

    def failing_now_and_then(self, mountings, with_backlash=True):
        rows = summarise(self, mountings, with_backlash=with_backlash)
        if len(self.positions) == SMOOTH_CURVE_NODES and np.any(mountings) and next(calls) % 7 == 0:
            rows["contact_type"] = FAILED
        return rows

    monkeypatch.setattr(Solver, "summarise", failing_now_and_then)
    forget()
    found = changed(tmp_path, {})["tolerance"]
    assert next(calls) > 7 * 8  # a failure for each end of a range
    for key in ("vertical_misalignment_deg", "horizontal_misalignment_deg", "axial_shift_mm"):
        assert found[key] == pytest.approx(expected[key], rel=1e-3)


def test_side_by_side_only_the_spherical_pinion_stays_off_the_edges(tmp_path):
    arrays = tca.run(tca.load_study(example("side-by-side", tmp_path))).arrays
    cylindrical, spherical = arrays["sweep/contact_type"].reshape(2, -1).tolist()
    assert cylindrical == ["line"] + 8 * ["edge"] and spherical == 9 * ["point"]


def test_a_folder_that_cannot_be_written_fails_before_the_work(tmp_path):
    (tmp_path / "taken").write_text("a file")
    result = command("run", edited(tmp_path), "-o", tmp_path / "taken" / "out", status=3)
    assert "cannot be written" in result.stderr and result.stdout == ""
