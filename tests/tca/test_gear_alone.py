"""A study with no [gear]: it is checked and exported as it is in a pair, and otherwise refused."""

import pytest

import tca
from tca.live.form import study_form
from tests.tca.studies import CLEAN, command, edited, strict_json

ALONE = CLEAN.partition("[gear]")[0]
SPUR = {"pair": {"module": 2}, "pinion": {"teeth": 20, "face_width": 10}}
MATE = {"teeth": 30, "face_width": 10}


def test_check_gives_the_pinion_of_the_pair(tmp_path):
    paired = strict_json(command("check", edited(tmp_path), "--json").stdout)
    study = edited(tmp_path, text=ALONE)
    alone = strict_json(command("check", study, "--json").stdout)
    assert alone["pinion"] == paired["pinion"]
    assert alone["gear"] is alone["pair"]["center_distance_mm"] is None
    for flags in ([], ["--full"]):
        screen = command("check", study, *flags).stdout
        assert "The gear can be cut." in screen and "Size over balls" in screen


def test_the_design_page_still_asks_for_both_gears():
    required = [field["name"] for field in study_form() if field["required"]]
    assert required == ["pair", "pinion", "gear"]


def test_its_results_are_stored_and_drawn(tmp_path):
    study = tca.Study(**SPUR)
    tca.check(study).save(tmp_path / "results.h5")
    stored = tca.load_results(tmp_path)
    study.save(tmp_path / "study.toml")
    assert tca.Study(**stored.study) == study == tca.load_study(tmp_path / "study.toml")
    stored.write_report(tmp_path / "report.html")
    assert "Root form diameter" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "The gear can be cut" in stored._repr_html_()


@pytest.mark.parametrize("suffix", [".stl", ".csv", ".nc", ".dxf"])
def test_an_export_is_that_of_the_member(tmp_path, suffix):
    alone, paired = tmp_path / f"alone{suffix}", tmp_path / f"paired{suffix}"
    tca.export(tca.Study(**SPUR), alone)
    tca.export(tca.Study(**SPUR, gear=MATE), paired, member="pinion")
    if suffix == ".dxf":  # which holds its time of writing
        assert alone.read_bytes().count(b"\n") == paired.read_bytes().count(b"\n")
    else:
        assert alone.read_bytes() == paired.read_bytes()


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"teeth": 12}, "undercut"),
        ({"teeth": 40, "internal": True, "tool": {"teeth": 36}}, "cutting_interference"),
    ],
)
def test_its_remedies_cure_it(keys, code):
    study = tca.Study(pair={"module": 2, "center_distance": 50}, pinion=SPUR["pinion"] | keys)
    (found,) = (w for w in tca.check(study).summary["warnings"] if w["code"] == code)
    assert found["remedies"]
    for remedy in found["remedies"]:
        assert code not in tca.check(study.changed(remedy)).summary["verdict"]["reasons"]


@pytest.mark.parametrize(
    "arguments",
    ["run", "rate", "optimize", "export -o {}.inp", "export --member gear -o {}.stl"],
)
def test_what_needs_a_mate_says_so_and_writes_nothing(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    study = edited(tmp_path, text=ALONE)
    refused = command(*arguments.format("out").split(), study, status=2)
    assert "Add [gear]" in refused.stderr
    assert list(tmp_path.iterdir()) == [study]


@pytest.mark.parametrize(
    "changes",
    [{"pair.backlash": 0.1}, {"pinion.profile_shift": "fit", "pair.center_distance": 50}],
)
def test_a_term_that_needs_a_mate_is_refused(changes):
    with pytest.raises(tca.InputError, match="needs a mate"):
        tca.Study(**SPUR).changed(changes)
