"""The verdict turns where the usable range and region end, and is the same wherever it is shown."""

import csv

import numpy as np
import pytest

import tca
from reports.html.topics.topic import SHOWN
from tests.tca.studies import command

ERRORS = {
    "vertical_misalignment": "vertical_misalignment_deg",
    "horizontal_misalignment": "horizontal_misalignment_deg",
    "center_distance_error": "center_distance_error_mm",
    "axial_shift": "axial_shift_mm",
}
KINDS = {
    "spherical": (
        {"form": "convex", "spherical_radius": 70, "profile_shift": 0.2},
        {"form": "concave", "spherical_radius": 250},
    ),
    "crowned": ({"modifications": {"lead_crowning": 0.03}}, {}),
    "involute": ({}, {}),
    "crossed": ({"face_width": 20}, {"helix_angle": 35, "hand": "right", "face_width": 20}),
    "internal": ({}, {"internal": True, "hand": "right", "teeth": 70, "addendum_factor": 0.8}),
}


def seeded(kind, seed=0, **tables):
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    shared = {"face_width": random.uniform(12, 18), "helix_angle": random.uniform(8, 20)}
    first, second = KINDS[kind]
    return {
        "pair": {"module": 2.5, "backlash": random.uniform(0.2, 0.5)},
        "pinion": shared | {"teeth": int(random.integers(24, 32)), "hand": "right"} | first,
        "gear": shared | {"teeth": int(random.integers(35, 60)), "hand": "left"} | second,
    } | tables


def statuses(study, mountings):
    """Of each mounting as a case. `check` gives no cases, so they are read from its warnings."""
    cases = [{"name": str(index)} | errors for index, errors in enumerate(mountings)]
    warnings = tca.check(tca.Study(**study, case=cases)).summary["warnings"]
    found = [{w["severity"] for w in warnings if w["case"] == case["name"]} for case in cases]
    return ["fail" if "fail" in s else "caution" if "caution" in s else "pass" for s in found]


@pytest.mark.parametrize("kind", KINDS)
def test_the_verdict_turns_at_each_usable_bound_and_round_the_region(kind):
    study = seeded(kind)
    summary = tca.run(tca.Study(**study)).summary
    usable, bounds = summary["usable_tolerance"], []
    for name, key in ERRORS.items():
        for value, limit in zip(usable[key], usable["limited_by"][key], strict=True):
            if value and limit != "search_range":
                bounds.append((name, value, limit))
    assert len(bounds) >= 4
    inside = [{name: share * value} for name, value, _ in bounds for share in (0.5, 0.998)]
    assert set(statuses(study, inside)) == {"pass"}
    outside = statuses(study, [{name: 1.005 * value} for name, value, _ in bounds])
    for (_, _, limit), status in zip(bounds, outside, strict=True):
        closes = limit == "edge_contact" or (kind == "crowned" and limit == "pattern_lost")
        assert status == "fail" or (closes and status == "caution"), limit

    region = summary["usable_region"]
    assert (region is None) == (kind in ("involute", "internal"))
    if region:
        corners = np.column_stack(list(region.values()))
        on_sides = corners + 0.37 * (np.roll(corners, 1, axis=0) - corners)
        names = list(ERRORS)[:2]
        within = [dict(zip(names, at, strict=True)) for at in np.vstack([corners, on_sides])]
        assert set(statuses(study, within)) == {"pass"}
        beyond = [dict(zip(names, at, strict=True)) for at in 1.03 * corners if max(abs(at)) < 29]
        assert "pass" not in statuses(study, beyond)


def test_a_helical_pair_is_not_usable_with_only_its_tips_in_mesh():
    study = seeded("involute")
    apart = tca.run(tca.Study(**study)).summary["usable_tolerance"]["center_distance_error_mm"][1]
    cases = [{"center_distance_error": apart}, {"center_distance_error": 1.5 * apart}]
    at_bound, beyond = tca.run(tca.Study(**study, case=cases)).summary["cases"]
    assert at_bound["transverse_contact_ratio"] == pytest.approx(1, abs=2e-3)
    assert beyond["contact_ratio"] > 1
    assert (beyond["faults"], beyond["status"]) == (["transverse_ratio"], "fail")


def test_the_load_decides_whether_an_edge_closes():
    study = {
        "pair": {"module": 3, "backlash": 0.2},
        "pinion": {"teeth": 21, "face_width": 15},
        "gear": {"teeth": 32, "face_width": 15},
        "case": [{"horizontal_misalignment": angle} for angle in (0.0, 0.02, 0.1)],
        "loaded": {"refinement": 0.5},
    }

    def found(**load):
        summary = tca.run(tca.Study(**study, **load)).summary
        told = [(w["case"], w["severity"]) for w in summary["warnings"] if w["severity"] != "note"]
        assert len(told) == len({case for case, _ in told})  # no twins
        return [case["status"] for case in summary["cases"]]

    assert found() == ["pass", "caution", "fail"]  # open by 5 and 25 um, against 15
    assert found(load={"torque": 300}) == ["caution"] * 3
    assert found(load={"torque": 3}) == ["caution", "fail", "fail"]


@pytest.mark.parametrize(
    ("kind", "errors", "status"),
    [
        ("spherical", {"vertical_misalignment": 0.5}, "pass"),
        ("involute", {"horizontal_misalignment": 0.01}, "caution"),
        ("spherical", {"axial_shift": 8.0}, "fail"),
    ],
)
def test_terminal_json_report_and_sweep_row_agree(tmp_path, kind, errors, status):
    ((key, value),) = errors.items()
    study = tca.Study(**seeded(kind), case=[errors], sweep={"vary": {key: [value, 0.0]}})
    study.save(tmp_path / "study.toml")
    printed = command("run", tmp_path / "study.toml", "-o", tmp_path).stdout
    summary = tca.load_results(tmp_path).summary
    with (tmp_path / "sweep.csv").open(encoding="utf-8") as file:
        assert [row["status"] for row in csv.DictReader(file)] == [status, "pass"]
    assert summary["verdict"]["status"] == summary["cases"][0]["status"] == status
    assert summary["sweep"]["bad_fraction"] == (0 if status == "pass" else 0.5)
    assert status in printed.splitlines()[0].lower()
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f'class="headline {SHOWN[status]}"' in page
