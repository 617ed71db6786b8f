"""`tca size` from end to end, and the study that it takes."""

import csv
import json
import pickle
import tomllib

import pytest
from typer.testing import CliRunner

import tca
from tca.cli import app
from tca.sizing import search
from tca.sizing.trial import tried
from tests.tca.sizing.briefs import every_candidate, requirements, space_of

ONE = {"size.designs": 1, "size.module": 2.5}


def run_afresh(design, study):
    """Its own run has the listed figures, and meets the requirements."""
    summary = tca.run(tca.Study(**tomllib.loads(design["study"]))).typed
    routes = [summary.capacity, *(case.capacity for case in summary.cases)]
    routes += [case.coast.capacity for case in summary.cases if case.coast]
    members = [member for route in routes for member in route.members.values() if member]
    for mode in ("pitting_safety", "bending_safety"):
        least = min(filter(None, (getattr(member, mode) for member in members)))
        assert design[mode] == pytest.approx(least, rel=1e-6)
        assert least >= getattr(study.capacity, f"required_{mode}")
    assert summary.verdict.status == design["status"] != "fail"
    assert not (summary.pinion.undercut or summary.gear.undercut)
    assert design["ratio"] == pytest.approx(study.size.ratio, rel=study.size.ratio_tolerance)
    return summary


def test_requirements_keep_what_is_held_and_nothing_else(tmp_path):
    study = requirements({"pinion.profile_shift": 0, "gear.tool.kind": "shaper"})
    study.save(tmp_path / "a.toml")
    for again in (
        tca.load_study(tmp_path / "a.toml"),
        tca.Study(**study.as_dict()),
        pickle.loads(pickle.dumps(study)),
    ):
        keys = again.as_dict()
        assert again == study and "pair" not in keys
        assert (keys["pinion"], keys["gear"]) == (
            {"profile_shift": 0},
            {"tool": {"kind": "shaper"}},
        )


@pytest.mark.parametrize("function", ["run", "check", "rate", "optimize", "diagnose", "export"])
def test_other_commands_point_to_size(function, tmp_path):
    more = [tmp_path / "a.stl"] if function == "export" else []
    with pytest.raises(tca.InputError, match="tca size"):
        getattr(tca, function)(requirements(), *more)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"size.ratio": None}, "size.ratio"),
        ({"size.ratio_tolerance": 2}, "size.ratio_tolerance"),
        ({"size.center_distance": {"min": 9, "max": 8}}, "size.center_distance.max"),
        ({"pair.diametral_pitch": 10}, "size.module"),
        ({"gear.lead_angle": 80}, "size.helix_angle"),
        ({"capacity": None}, "capacity"),
        ({"load.speed": None}, "load.speed"),
        ({"pair.shaft_angle": 90}, "pair.shaft_angle"),
        ({"pinion.hand": "left", "gear.hand": "left"}, "gear.hand"),
        ({"pinion.internal": True}, "pinion.internal"),
        ({"size": None}, "pair"),
    ],
)
def test_faulty_requirements_name_their_key(changes, key):
    with pytest.raises(tca.InputError) as refused:
        requirements(changes)
    assert key in [fault.key for fault in refused.value.faults]


def test_ctrl_c_keeps_the_best_so_far_and_the_folder_holds_one_run(tmp_path, monkeypatch):
    def until_one_passes(candidate, progress):
        if any(not each.fault for each in trials):
            raise KeyboardInterrupt
        trials.append(tried(candidate, progress))
        return trials[-1]

    trials, folder = [], tmp_path / "out"
    monkeypatch.setattr(search, "tried", until_one_passes)
    requirements({"load.torque": 20}).save(tmp_path / "a.toml")
    done = CliRunner().invoke(app, ["size", str(tmp_path / "a.toml"), "-o", str(folder), "--json"])
    assert done.exit_code == 130
    (design,) = json.loads(done.stdout)["sizing"]["designs"]
    assert (folder / "design-1.toml").read_text(encoding="utf-8") == design["study"]
    assert tca.load_study(folder / "design-1.toml") == trials[-1].study
    (row,) = csv.DictReader((folder / "designs.csv").read_text(encoding="utf-8").splitlines())
    table = tca.load_results(folder).table("designs")
    assert float(row["pitting_safety"]) == table["pitting_safety"][0] == design["pitting_safety"]
    assert "Safety against size" in (folder / "report.html").read_text(encoding="utf-8")

    trials[-1].study.changed({"load": None, "capacity": None}).save(tmp_path / "b.toml")
    CliRunner().invoke(app, ["run", str(tmp_path / "b.toml"), "-o", str(folder), "--no-report"])
    assert [path.name for path in folder.iterdir()] == ["results.h5"]


def test_a_hopeless_load_is_refused_with_no_run():
    with pytest.raises(tca.InputError, match="no design meets") as refused:
        tca.size(requirements({"load.torque": 1e7}))
    assert not refused.value.faults[0].remedies


@pytest.mark.release
def test_no_narrower_candidate_passes_and_the_design_runs_as_listed():
    changes = ONE | {"load.torque": 70}
    study = requirements(changes)
    (design,) = tca.size(study).summary["sizing"]["designs"]
    run_afresh(design, study)
    narrower = [
        each
        for each, _ in every_candidate(space_of(changes))
        if design["face_width_mm"] - 1 == each.choice.width
    ]
    assert narrower and all(tried(each, lambda *_: None).fault for each in narrower)


@pytest.mark.release
def test_a_remedy_is_a_value_that_would_do():
    study = requirements(ONE | {"size.center_distance": 20, "load.torque": 20})
    with pytest.raises(tca.InputError, match="What binds: the centre distance") as refused:
        tca.size(study)
    cured = study.changed(dict(refused.value.faults[0].remedies[0].changes))
    assert tca.size(cured).typed.verdict.status != "fail"
