"""The written set-up, replayed by the brute-force machine, cuts the tooth of the results."""

import math
from dataclasses import replace

import numpy as np
import pytest

import tca
from hobbing.setup.marks import hobbed_crown
from hobbing.sides import SIDES
from tca.design.design import Design
from tests.independent.setup_sheet import Sheet, replayed
from tests.tca.studies import command, edited

MICROMETRE = 1e-3
RIGHT, LEFT = ({"helix_angle": 15, "hand": hand} for hand in ("right", "left"))
CONVEX = {"form": "convex"}
CONCAVE = {"form": "concave", "teeth": 47, "spherical_radius": 97.3}
GEARS = {  # the hand of the hob, on that of the gear
    "convex, right on right": CONVEX | RIGHT,
    "convex, left on right": CONVEX | RIGHT | {"tool": {"hand": "left"}},
    "concave, right on left": CONCAVE | LEFT,
    "concave, left on left, two starts": CONCAVE | LEFT | {"tool": {"hand": "left", "starts": 2}},
    "parabolic, two starts": CONVEX | RIGHT | {"feed_path": "parabolic", "tool": {"starts": 2}},
    "cylindrical, shifted and thinned": LEFT
    | {"profile_shift": 0.3, "thickness_allowance": -0.1, "thickness_reduction": 0.2},
    "asymmetric, elliptical": CONVEX | {"feed_path": "elliptical", "angle": (26, 18)},
    "tight concave": CONCAVE | {"teeth": 22, "spherical_radius": 38},
    "recut": CONVEX | {"teeth": 24, "helix_angle": 35, "hand": "right", "tool": {"length": 60}},
}


def study_of(keys):
    keys = {"teeth": 33, "face_width": 20} | keys
    angles = dict(zip(SIDES, keys.pop("angle", (20, 20)), strict=True))
    keys["tool"] = {"kind": "hob", "pitch_radius": 30} | keys.get("tool", {})
    return tca.Study(pair={"module": 4, "pressure_angle": angles}, pinion=keys)


def written(study, folder, **options):
    tca.export(study, folder / "setup.csv", setup=True, **options)
    return Sheet.read(folder / "setup.csv"), Design(study).made[0]


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.release] * (n == "recut")) for n in GEARS]
)
def test_the_sheet_cuts_the_tooth(tmp_path, name):
    sheet, tooth = written(study_of(GEARS[name]), tmp_path)
    assert tooth.swept == (name == "recut")
    assert np.abs(replayed(sheet, tooth)).max() < 2 * MICROMETRE

    z, (height, centers, added) = np.linspace(-10, 10, 41), sheet.path.T
    turned = np.interp(z, *sheet.blank.T) / 2
    assert turned == pytest.approx(tooth.envelope.blank_radius(z), abs=0.6 * MICROMETRE)
    assert added == pytest.approx(height * sheet.number("differential_deg_per_mm"), abs=1e-6)
    assert added == pytest.approx(
        -360 * height / float(sheet.settings.get("lead_mm", "inf")), abs=1e-5
    )
    assert centers[height == 0] == pytest.approx(sheet.number("center_distance_mm"), abs=1e-4)
    assert sheet.number("depth_mm") == pytest.approx(2.25 * 4, abs=0.15)

    # At the first row the hob is off the blank, and two modules later it is in it.
    machine, angles = sheet.machine(), np.linspace(0, tooth.gear.pitch_angle, 9)[:, None]
    first, later = (
        machine.deepest_at(turned[::4], angles, z[::4], machine.feed_at(height[0] + rise)).max()
        for rise in (0, 8)
    )
    assert (first < 0) == (sheet.settings["starts_clear"] == "yes") == (name != "tight concave")
    assert later > 0


@pytest.mark.release
def test_feeding_downward_as_the_sheet_says_cuts_the_same_tooth(tmp_path):
    sheet, tooth = written(study_of(GEARS["asymmetric, elliptical"] | LEFT), tmp_path)
    downward = replace(sheet, path=(sheet.path * [-1, 1, -1])[::-1])
    assert np.abs(replayed(downward, tooth)).max() < 2 * MICROMETRE


@pytest.mark.release
def test_feeding_in_radially_spares_the_tooth(tmp_path):
    sheet, tooth = written(study_of(GEARS["tight concave"] | LEFT), tmp_path)
    withdrawn = sheet.number("clear_center_distance_mm") - sheet.path[0, 1]
    infeed = np.array([sheet.path[0] + [-1e-6, withdrawn, 0], sheet.path[0]])
    assert sheet.settings["starts_clear"] == "no"
    assert replayed(replace(sheet, path=infeed), tooth).max() < MICROMETRE


@pytest.mark.release
def test_a_sweep_judges_each_feed():
    sweep = {"vary": {"pinion.tool.feed": [1, 4]}, "compute": ["geometry"]}
    study = study_of({}).changed({"gear": {"teeth": 40, "face_width": 20}, "sweep": sweep})
    rows = tca.run(study).table("sweep")
    assert list(rows["status"]) == ["pass", "caution"]
    assert rows["pinion.hobbing.feed_mark_um"] == pytest.approx([1.42, 22.7], rel=0.03)


def test_a_hob_that_would_reach_the_arbor_is_warned_of(tmp_path):
    sheet, _ = written(study_of(CONVEX | {"bore_diameter": 110}), tmp_path)
    assert sheet.number("fixture_diameter_mm") < 110 and "arbor" in sheet.warnings[0]


@pytest.mark.release
@pytest.mark.parametrize("mistake", ["swivel", "added turn", "stroke"])
def test_the_replay_notices_a_wrong_sheet(tmp_path, mistake):
    sheet, tooth = written(study_of(CONVEX | RIGHT), tmp_path)
    wrong = {
        "swivel": {"settings": sheet.settings | {"swivel_deg": sheet.number("swivel_deg") + 0.5}},
        "added turn": {"path": sheet.path * [1, 1, 1.001]},
        "stroke": {"path": sheet.path[sheet.path[:, 0] < sheet.path[-1, 0] - 4]},
    }
    assert np.abs(replayed(replace(sheet, **wrong[mistake]), tooth)).max() > 2 * MICROMETRE


@pytest.mark.parametrize(
    "keys",
    [
        {"tool": {"starts": 3}},
        CONVEX | RIGHT,
        CONCAVE | LEFT,
        {"teeth": 150, "helix_angle": 30, "hand": "left"},
    ],
)
def test_feed_marks_are_those_of_a_cut_in_discrete_feeds(tmp_path, keys):
    feed = 2.5
    sheet, tooth = written(
        study_of(keys | {"tool": keys.get("tool", {}) | {"feed": feed}}), tmp_path
    )
    z = np.linspace(-1, 1, 301) * feed
    u = tooth.envelope.edge_parameter("drive", tooth.gear.pitch_radius, z)
    trace, machine = tooth.envelope.edge("drive", u, z), sheet.machine()
    cuts = [
        machine.deepest_at(trace.radius, trace.angle, z, machine.feed_at(turn * feed))
        for turn in range(-3, 4)
    ]
    left = -np.max(cuts, axis=0)
    assert sheet.number("feed_mark_um") == pytest.approx(1e3 * np.ptp(left), rel=0.05, abs=0.05)


def test_flats_and_marks_follow_the_handbook_and_their_remedies_cure_them():
    study = study_of({"tool": {"feed": 4, "gashes": 3}})
    summary = tca.check(study).summary
    setup, sine = summary["pinion"]["hobbing"], math.sin(math.radians(20))
    flat = math.pi**2 * 4 * sine * (1 / 3) ** 2 / (4 * 33)
    assert setup["generating_flat_um"] == pytest.approx(1e3 * flat)
    assert setup["feed_mark_um"] == pytest.approx(1e3 * 4**2 * sine / (8 * 30), rel=0.03)
    assert summary["verdict"]["reasons"] == ["feed_marks", "generating_flats"]
    cures = {key: v for each in summary["warnings"] for key, v in each["remedies"][0].items()}
    assert tca.check(study.changed(cures)).summary["verdict"]["status"] == "pass"
    crowned = study.changed(cures | {"pinion.modifications.lead_crowning": "4 um"})
    assert "feed_marks" in tca.check(crowned).summary["verdict"]["reasons"]


@pytest.mark.parametrize("hand", [RIGHT, LEFT])
def test_a_hobbed_crown_has_the_height_and_the_twist_that_are_foretold(hand):
    plain, crowning = Design(study_of(hand)).made[0], 0.02
    radius = hobbed_crown(plain, "drive", crowning)[0]
    study = study_of(hand | CONVEX | {"spherical_radius": radius})
    found = tca.check(study).summary["pinion"]["hobbing"]["twist_um"]
    for side in SIDES:
        assert found[side] == pytest.approx(1e3 * hobbed_crown(plain, side, crowning)[1], rel=0.05)

    # The modification of that name, with the crowning, gives the same flank.
    asked = {side: {"twist": f"{found[side]} um"} for side in SIDES} | {"lead_crowning": crowning}
    finish = Design(study_of(hand | {"modifications": asked})).made[0].finish["drive"]
    radii, z = np.meshgrid([66.0, 71.0], [-9.0, 0.0, 9.0])
    angles = [
        each.edge("drive", each.edge_parameter("drive", radii, z), z).angle
        for each in (Design(study).made[0].envelope, plain.envelope)
    ]
    removed = (angles[0] - angles[1]) * finish.base_radius
    expected = finish.removed(radii, z)
    assert np.diff(removed[2] - removed[0]) == pytest.approx(
        np.diff(expected[2] - expected[0]), rel=0.05
    )
    assert np.diff(removed, 2, axis=0) == pytest.approx(np.diff(expected, 2, axis=0), rel=0.05)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({}, 'kind = "hob"'),
        ({"tool": {"kind": "shaper"}}, 'kind = "hob"'),
        ({"internal": True}, "inside a ring"),
        ({"tool": {"kind": "hob"}, "fillet": {"radius": 1}}, "drawn root"),
    ],
)
def test_a_gear_that_no_hob_cuts_has_no_sheet(tmp_path, keys, said):
    study = tca.Study(pair={"module": 4}, pinion={"teeth": 50, "face_width": 20} | keys)
    assert tca.check(study).summary["pinion"]["hobbing"] is None
    with pytest.raises(tca.InputError, match=said):
        tca.export(study, tmp_path / "setup.csv", setup=True)
    assert not list(tmp_path.iterdir())


def test_the_sheet_itself_says_what_it_assumes_and_leaves_out(tmp_path):
    plain = study_of(RIGHT)
    more = {"tool.pitch_radius": None, "tool.errors.swivel_angle": 0.2, "tool.errors.radial": 0.1}
    more |= {"modifications.lead_crowning": "20 um", "tip_chamfer": 0.2}
    study = plain.changed({f"pinion.{key}": value for key, value in more.items()})
    told = tca.export(study.changed({"title": "=1+1, ü"}), tmp_path / "more.csv", setup=True)
    sheet, bare = Sheet.read(tmp_path / "more.csv"), written(plain, tmp_path)[0]
    assert [each["code"] for each in told] == ["setup_assumes", *["setup_omits"] * 3]
    assert sheet.warnings == [each["message"] for each in told] and not bare.warnings
    assert np.array_equal(sheet.path, bare.path)
    assert sheet.data["Size over balls"] == bare.data["Size over balls"]


def test_the_command_writes_one_member_to_a_tolerance_and_the_report_draws_it(tmp_path):
    study, file = edited(tmp_path), tmp_path / "setup.csv"
    assert "--member" in command("export", study, "--setup", "-o", file, status=2).stderr
    command("export", study, "--setup", "--member", "pinion", "--tolerance", "5 um", "-o", file)
    results, sheet = tca.check(tca.load_study(study)), Sheet.read(file)
    z, centers = (results.arrays[f"pinion/hobbing/path/{k}_mm"] for k in ("z", "center_distance"))
    slope = np.arcsin(z / results.summary["pinion"]["hobbing"]["path_radius_mm"])
    off = np.abs(np.interp(z, *sheet.path.T[:2]) - centers) * np.cos(slope)
    assert 2 * MICROMETRE < off.max() < 5 * MICROMETRE
    results.write_report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (
        "from behind the hob" in page and f"{sheet.settings['swivel_deg']} (right end down)" in page
    )
