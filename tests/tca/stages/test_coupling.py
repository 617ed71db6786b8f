"""A coupling from its study to its outputs."""

import math
import re

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from meshing.pair import Mounting
from reports.html.page import report_html
from reports.naming import as_coupling
from tca.design.design import Design
from tca.design.tilted import rigid_at
from tests.meshing.coupling.studies import SMALL, small

CASES = [
    {"name": "pinion side", "vertical_misalignment": 1.5},
    {"name": "skew", "vertical_misalignment": 0.9, "horizontal_misalignment": -1.2},
    {"name": "jammed", "horizontal_misalignment": 4.5},
]
SERVICE = {
    "load": {"torque": 200, "speed": 600},
    "lubricant": {"friction": 0.1},
    "material": {"kind": "case_hardened", "bending_limit": 430},
    "capacity": {"life": 1000},
}


@pytest.fixture(scope="module")
def results():
    return tca.run(tca.Study(**SMALL, **SERVICE, case=CASES))


def test_two_misalignments_make_one_angle(results):
    vertical, skew, _ = (case["coupling"] for case in results.summary["cases"])
    assert skew == pytest.approx(vertical, rel=0.01)


def test_friction_and_safety_follow_from_the_forces(results):
    case = results.summary["cases"][0]
    teeth, spin, angle = case["coupling"], 600 * math.pi / 30, math.radians(1.5)
    assert teeth["friction_loss_w"] == pytest.approx(
        teeth["friction_moment_nm"] * spin * angle, 1e-3
    )
    assert 0.9 < teeth["sliding_speed_m_per_s"] / (spin * angle * 0.021) < 1.06
    assert 0.6 < teeth["friction_moment_nm"] / (0.1 * 200 / math.cos(math.radians(30))) < 1
    hub, cycles = case["capacity"]["pinion"], 2 * 600 * 60 * 1000
    life_factor = 0.85 ** (math.log(cycles / 3e6) / math.log(1e10 / 3e6))
    strength = 2 * 430 * life_factor * (1.674 - 0.529 * 21**0.1)
    assert hub["bending_safety"] == pytest.approx(
        strength / case["loaded"]["pinion_root_stress_mpa"]
    )
    assert "wear_not_rated" in {warning["code"] for warning in results.summary["warnings"]}


def test_a_jammed_case_has_no_loaded_figures_and_its_remedies_free_it(results):
    case = results.summary["cases"][2]
    assert case["status"] == "fail" and case["loaded"] is None
    assert case["coupling"]["load_factor"] is None
    (jam,) = (warning for warning in results.summary["warnings"] if warning["code"] == "jammed")
    assert jam["remedies"]
    for remedy in jam["remedies"]:
        checked = tca.check(tca.Study(**results.study).changed(remedy)).summary
        assert checked["coupling"]["jam_angle_deg"] == pytest.approx(4.5, rel=0.01)


def test_the_usable_range_ends_at_the_jam_angle(results):
    summary = results.summary
    jam = summary["coupling"]["jam_angle_deg"]
    assert summary["usable_tolerance"]["horizontal_misalignment_deg"] == pytest.approx(
        [-jam, jam], 0.005
    )
    assert np.hypot(*summary["usable_region"].values()) == pytest.approx(jam, rel=0.005)


def test_the_report_says_hub_and_sleeve_and_keeps_the_users_words(results, tmp_path):
    results.save(tmp_path / "results.h5")
    page = report_html(tca.load_results(tmp_path))
    sections = dict(re.findall(r'<section id="(\w+)"(.*?)</section>', page, re.DOTALL))
    assert "Normal force on a tooth" in sections["coupling"] and "Hub root stress" in page
    assert "pinion side" in sections["coupling"]
    assert not re.search("[Pp]inion(?! side|[._])", sections["coupling"] + sections["teeth"])
    assert (
        as_coupling('The gear\'s tip, in "gear": gear.teeth')
        == 'The sleeve\'s tip, in "gear": gear.teeth'
    )


@pytest.mark.release
def test_a_sweeps_rows_are_its_cases(results):
    sweep = {"vary": {"vertical_misalignment": [1.5, 4.5]}, "compute": ["contact", "loaded"]}
    rows = tca.run(tca.Study(**SMALL, load={"torque": 200}, sweep=sweep)).table("sweep")
    first = results.summary["cases"][0]
    assert rows["coupling.load_factor"][0] == pytest.approx(first["coupling"]["load_factor"])
    assert rows["backlash_mm"][0] == pytest.approx(first["backlash_mm"])
    assert np.isnan(rows["coupling.load_factor"][1]) and rows["status"][1] == "fail"


def test_the_backlash_asked_for_holds_in_the_design_mounting():
    changes = {"pinion.thickness_reduction": None, "pair.backlash": 0.05}
    study = small(changes | {"mounting.horizontal_misalignment": 2})
    assert rigid_at(Design(study), Mounting()).backlash == pytest.approx(0.05, abs=1e-4)


@pytest.mark.release
def test_the_optimum_is_the_largest_radius_that_the_angle_allows():
    study = small({"case": [{"vertical_misalignment": 3}], "optimize.vary": ["spherical_radius"]})
    study = study.changed({"pinion.thickness_reduction": 0.1})
    found = tca.optimize(study)
    radius = found.summary["optimum"]["pinion_spherical_radius_mm"]
    assert found.summary["optimum"]["active_constraints"] == ["jammed"]
    for factor, status in ((1, "pass"), (1.02, "fail")):
        checked = tca.check(study.changed({"pinion.spherical_radius": factor * radius}))
        assert checked.summary["verdict"]["status"] == status


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"gear.teeth": 22}, "gear.teeth", "21 teeth"),
        ({"pinion.helix_angle": 5, "pinion.hand": "left"}, "pinion.helix_angle", "spur"),
        ({"pair.center_distance": 1}, "pair.center_distance", "one centre"),
        ({"case": [{"center_distance_error": 0.1}]}, "case.1.center_distance_error", "centres"),
        ({"pair.kind": None}, "gear.teeth", 'pair.kind = "coupling"'),
        ({"loaded.torques": [10]}, "loaded.torques", "does not use"),
        ({"observed": {"drive_center": 1, "coast_center": 1}}, "observed", "a coupling"),
        ({"contact.flank": "both"}, "contact.flank", "one sense"),
        ({"pinion.errors.runout": 0.01}, "pinion.errors.runout", "centres"),
        ({"optimize.vary": ["tip_relief"]}, "optimize.vary", "spherical_radius"),
        ({"pinion.teeth": 501, "load.torque": 1}, "pinion.teeth", "at most 500"),
    ],
)
def test_what_means_nothing_for_a_coupling_is_refused_by_its_key(changes, key, words):
    with pytest.raises(InputError) as refusal:
        tca.check(small(changes))
    (fault,) = refusal.value.faults
    assert re.sub(r"\W", "", fault.key) == key.replace(".", "") and words in fault.reason


def test_tips_inside_the_base_circle_get_a_remedy_that_can_be_cut():
    keys = {"pair": {"kind": "coupling", "module": 2}, "gear": {"face_width": 12}}
    study = tca.Study(**keys, pinion={"teeth": 30, "face_width": 10})
    with pytest.raises(InputError, match="inside its base circle") as refusal:
        tca.check(study)
    (remedy,) = refusal.value.faults[0].remedies
    assert tca.check(study.changed(dict(remedy.changes))).summary["verdict"]["status"] == "pass"
