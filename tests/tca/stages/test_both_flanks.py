"""Both flanks in one study are two studies of one flank, but for the root and the verdict."""

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from reports.flanks import seen_from
from reports.html.page import report_html
from reports.records.verdict import Caution
from tca.analyses import to_run
from tca.design.design import Design
from tca.pipeline import run_stages, stage_named
from tca.sweep.stage import stage_for
from tests.tca.cli.screens import assert_one_screen
from tests.tca.cli.test_screen import with_summary

ONE = tca.Study(
    pair={"module": 3, "pressure_angle": {"drive": 25, "coast": 20}, "backlash": 0.15},
    pinion={"teeth": 21, "face_width": 12, "modifications": {"lead_crowning": "8 um"}},
    gear={"teeth": 33, "face_width": 12},
    case=[{"name": "skew", "horizontal_misalignment": 0.01}],
    load={"torque": 60, "speed": 1000},
    loaded={"positions": 3, "refinement": 0.5},
    material={"name": "16MnCr5"},
    capacity={"life": 1000},
)
BOTH = ONE.changed({"contact.flank": "both", "load.coast_torque": 30})
PLAIN = ONE.changed({"pair.pressure_angle": 20, "pinion.modifications": None})
UNLOADED = BOTH.changed({"load": None, "capacity": None})


def ran(study, *analyses):
    return run_stages(study, map(stage_named, to_run(study, analyses)))


def steps(*torques):
    spectrum = [{"torque": each, "share": 1 / len(torques)} for each in torques]
    return {"load": {"speed": 1000, "spectrum": spectrum}}


@pytest.fixture(scope="module")
def runs():
    coast = ONE.changed({"contact.flank": "coast", "load.torque": 30})
    return [ran(each, "loaded_capacity", "carrying") for each in (BOTH, ONE, coast)]


def test_each_flank_equals_its_own_study_but_for_bending(runs):
    both, drive, coast = (run.summary["cases"][0] for run in runs)
    for own, alone in ((both, drive), (both["coast"], coast)):
        for key in alone.keys() - {"capacity", "status"}:
            assert own[key] == alone[key]
        for member in ("pinion", "gear"):
            found, one_way = own["capacity"][member], alone["capacity"][member]
            assert found["pitting_safety"] == one_way["pitting_safety"]
            assert found["bending_safety"] < 0.95 * one_way["bending_safety"]
    assert "coast" not in drive and "coast" not in both["coast"]
    assert both["loaded"]["max_pressure_mpa"] != both["coast"]["loaded"]["max_pressure_mpa"]


def test_the_coast_flanks_arrays_are_those_of_their_own_study(runs):
    seen, alone = seen_from(runs[0], "coast"), runs[2]
    for name, values in alone.arrays.items():
        np.testing.assert_array_equal(seen.arrays[name], values, name)
    assert seen.typed.pair.lever_arm_mm == alone.typed.pair.lever_arm_mm


def test_both_flanks_are_stored_and_shown(runs, tmp_path):
    runs[0].save(tmp_path / "results.h5")
    stored = tca.load_results(tmp_path)
    assert stored.summary == runs[0].summary
    assert "coast.loaded.max_pressure_mpa" in stored.table("cases")
    assert 'id="coast"' in report_html(stored)


def test_the_root_takes_the_reversal_by_annex_b():
    """M = 0.8 - 0.15 Y_S for case hardening, and R = -1.2 times the ratio of the loads."""
    changes = {"contact.flank": "both", "load.coast_torque": 30, "capacity.life": 1e4}
    rated = ran(PLAIN.changed(changes), "capacity").summary["capacity"]
    m = 0.8 - 0.15 * rated["pinion"]["stress_correction_factor"]
    stresses = [each["pinion"]["root_stress_mpa"] for each in (rated, rated["coast"])]
    for found, ratio in ((rated, 0.5), (rated["coast"], stresses[0] / stresses[1])):
        expected = 1 / (1 + 1.2 * ratio * (1 - m) / (1 + m))
        assert found["pinion"]["mean_stress_factor"] == pytest.approx(expected)


def test_next_to_no_coast_torque_leaves_the_safety_of_one_flank():
    slight = PLAIN.changed({"contact.flank": "both", "load.coast_torque": 0.01})
    both, one = (ran(each, "capacity").summary["capacity"] for each in (slight, PLAIN))
    least = min(each["pinion"]["bending_safety"] for each in (both, both["coast"]))
    assert least == pytest.approx(one["pinion"]["bending_safety"], rel=1e-3)


def test_negative_torques_turn_on_both_flanks_and_pit_their_own():
    study = PLAIN.changed(steps(60, 20, -200, -10))
    results = ran(study, "capacity").summary
    rated, alone = results["capacity"], ran(PLAIN.changed(steps(0, 0, 200, 10)), "capacity")
    assert [step["torque_nm"] for step in rated["steps"]] == [60, 20]
    assert rated["coast"]["pinion"]["pitting_safety"] == pytest.approx(
        alone.summary["capacity"]["pinion"]["pitting_safety"]
    )
    assert rated["governing"]["flank"] == "coast" and results["verdict"]["status"] == "fail"
    assert "coast flanks" in results["verdict"]["headline"]
    assert Design(study).coast.torque == 200e3


def test_a_spectrum_of_one_sense_is_scaled_to_the_coast_torque():
    study = PLAIN.changed(steps(60, 20)).changed({"contact.flank": "both", "load.coast_torque": 30})
    assert [step.torque for step in Design(study).coast.spectrum] == pytest.approx([30e3, 10e3])


def test_a_fault_of_the_coast_flanks_fails_the_pair_and_a_jam_is_told_once():
    cases = [{"name": "free"}, {"name": "tight", "center_distance_error": -0.4}]
    study = UNLOADED.changed({"pinion.modifications.coast.lead_slope": 0.1, "case": cases})
    found = ran(study, "contact", "carrying").summary
    placed = [(w["code"], w["case"], w.get("flank")) for w in found["warnings"]]
    assert ("face_end", "free", "coast") in placed and ("face_end", "free", "drive") not in placed
    assert [each for each in placed if each[0] == "jammed"] == [("jammed", "tight", None)]
    assert found["cases"][0]["status"] == found["cases"][0]["coast"]["status"] == "fail"


def test_the_usable_range_is_what_both_flanks_leave():
    study = UNLOADED.changed({"pinion.modifications.coast.lead_slope": "5 um"})
    both, *each = (
        ran(study.changed({"contact.flank": flank}), "tolerance").summary["usable_tolerance"]
        for flank in ("both", "drive", "coast")
    )
    low, high = np.transpose([found["vertical_misalignment_deg"] for found in each])
    assert both["vertical_misalignment_deg"] == pytest.approx([low.max(), high.min()], rel=1e-3)
    assert abs(low[0] - low[1]) > 0.01 * abs(low[0])


def test_a_sweep_has_the_coast_flanks_columns_and_judges_by_them(runs):
    def swept(slopes, *compute):
        sweep = {"vary": {"pinion.modifications.coast.lead_slope": slopes}, "compute": compute}
        study = BOTH.changed({"sweep": sweep})
        return run_stages(study, [stage_named("geometry"), stage_for(study)]).table("sweep")

    table = swept([0], "loaded", "loaded_capacity")
    coast = runs[0].summary["cases"][0]["coast"]
    assert table["coast.loaded.transmission_error_harmonic_1_um"][0] == pytest.approx(
        coast["loaded"]["transmission_error_harmonics_um"][0], rel=1e-3
    )
    assert table["coast.capacity.pinion.bending_safety"][0] == pytest.approx(
        coast["capacity"]["pinion"]["bending_safety"], rel=1e-3
    )
    table = swept([0, 0.1], "contact")
    assert table["status"][1] == "fail" and table["contact_type"].tolist() == ["point", "edge"]


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"load.coast_torque": 30}, "load.coast_torque", 'contact.flank = "both"'),
        (steps(60, -30) | {"contact.flank": "coast"}, "contact.flank", 'Use "both"'),
        (steps(-60, -30), "load.spectrum", 'contact.flank = "coast"'),
    ],
)
def test_a_load_that_does_not_suit_the_flanks_is_refused(changes, key, words):
    with pytest.raises(InputError, match=words) as raised:
        ONE.changed(changes)
    assert raised.value.faults[0].key == key


@pytest.mark.parametrize("count", [0, 3, 5, 7, 30])
def test_the_cases_stay_on_a_screen_that_findings_fill(runs, count):
    long = (
        Caution(code="thin_tip", severity="caution", message=f"{n} " * 60) for n in range(count)
    )
    lines = assert_one_screen(with_summary(runs[0], warnings=tuple(long)))
    at = next(at for at, line in enumerate(lines) if "skew, drive   skew, coast" in line)
    assert {"Pitting safety", "Bending safety", "Peak pressure "} <= {x[:14] for x in lines[at:]}
