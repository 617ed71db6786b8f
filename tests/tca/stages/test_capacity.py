"""Safety factors as a user meets them: keys, spectra, refusals, sweeps and the loaded route."""

import pytest

import tca
from reports.html.page import report_html
from reports.json_values import as_json
from tests.published.iso6336 import standard
from tests.tca.studies import command

RELIEF = {"tip_relief": {"amount": "25 um", "length": 2.5, "shape": "parabolic"}}
PAIR = {
    "pair": {"module": 3},
    "pinion": {"teeth": 23, "face_width": 20},
    "gear": {"teeth": 41, "face_width": 20},
    "load": {"torque": 200, "speed": 1500},
}
KEYS = PAIR | {"material": {"name": "18CrNiMo7-6"}, "capacity": {"life": 20000}}


def under(*steps):
    spectrum = [dict(zip(("torque", "speed", "share"), step, strict=True)) for step in steps]
    return standard(KEYS | {"load": {"spectrum": spectrum}})


def test_a_spectrum_of_one_step_is_the_single_load():
    assert under((200, 1500, 1)) == standard(KEYS)


def test_splitting_a_step_changes_nothing():
    whole = under((260, 1000, 0.25), (200, 1500, 0.75))
    assert whole == under((200, 1500, 0.25), (260, 1000, 0.25), (200, 1500, 0.5))
    nearly = under((260, 1000, 0.25), (200, 1500, 0.25), (200.0001, 1500, 0.5))
    assert nearly.pinion.pitting_safety == pytest.approx(whole.pinion.pitting_safety, rel=1e-6)
    assert nearly.pinion.pitting_life_h == pytest.approx(whole.pinion.pitting_life_h, rel=1e-4)
    assert sum(step.pinion_pitting_damage for step in whole.steps) == pytest.approx(
        20000 / whole.pinion.pitting_life_h
    )


def test_time_at_rest_only_shortens_the_running_time():
    half = standard(KEYS | {"capacity": {"life": 10000}})
    assert under((200, 1500, 50), (0, 0, 50)).gear.bending_safety == half.gear.bending_safety


def test_a_spectrum_is_read_from_a_file_beside_the_study(tmp_path):
    (tmp_path / "duty.csv").write_text("Torque [kN m];Speed;Share (%)\n0,26;1000;25\n0,2;1500;75\n")
    path = tmp_path / "study.toml"
    tca.Study(**KEYS).save(path)
    path.write_text(path.read_text().replace("torque = 200.0", 'spectrum = "duty.csv"'))
    read = standard(tca.load_study(path).as_dict())
    assert read.pinion == under((260, 1000, 0.25), (200, 1500, 0.75)).pinion


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"load": {"torque": 200}}, "load.speed"),
        ({"load": None}, "load: safety factors need a load"),
        ({"capacity": {}}, "capacity.life"),
        ({"material": {"kind": "nitrided", "contact_limit": 1250}}, "material.bending_limit"),
        ({"material": {"name": "42CrMo4", "kind": "nitrided"}}, "material.contact_limit"),
        ({"material": {"name": "unobtainium"}}, "18CrNiMo7-6"),
        ({"capacity": {"life": 1, "edition": 1996}}, "2019 or 2006"),
        ({"capacity": {"life": 1, "gear": {"web_thickness": 5}}}, "gear.rim_thickness"),
        ({"load": {"spectrum": [{"torque": 1, "speed": 1, "share": 0.7}]}}, "add up to 0.7"),
        ({"load": {"spectrum": [{"torque": 1, "share": 1}]}}, "load.speed"),
        ({"load": {"spectrum": [{"torque": -1, "speed": 1, "share": 1}]}}, "coast"),
    ],
)
def test_what_is_missing_is_named(tables, named):
    with pytest.raises(tca.InputError, match=named):
        tca.Study(**KEYS | tables)


def test_a_members_own_steel_takes_nothing_from_the_shared_one():
    shared = {"kind": "case-hardened", "contact_limit": 1650, "bending_limit": 500}
    gear = PAIR["gear"] | {"material": {"name": "42crmo4"}}
    capacity = standard(KEYS | {"material": shared, "gear": gear})
    assert (capacity.pinion.contact_limit_mpa, capacity.gear.contact_limit_mpa) == (1650, 740.64)
    assert any("With no hardness, the gear" in line for line in capacity.assumptions)


def test_a_given_factor_of_one_stays_given_and_an_absent_one_calculated(tmp_path):
    given, absent = tca.Study(**KEYS, rating={"dynamic_factor": 1}), tca.Study(**KEYS)
    stored = tca.Study(**tca.Study(**PAIR).as_dict())
    assert given != absent
    assert stored.rating.dynamic_factor == stored.as_dict()["rating"]["dynamic_factor"] == 1
    assert stored.changed({"capacity.life": 20000, "material.name": "18CrNiMo7-6"}) == absent
    for study in (given, absent):
        study.save(tmp_path / "study.toml")
        assert tca.load_study(tmp_path / "study.toml") == tca.Study(**study.as_dict()) == study
        shocked = standard(study.changed({"rating.application_factor": 1.25}).as_dict())
        assert (shocked.dynamic_factor == 1) == (study is given)


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"pinion": PAIR["pinion"] | {"form": "convex"}}, "spherical"),
        ({"pinion": PAIR["pinion"] | {"helix_angle": 20, "hand": "left"}}, "parallel axes"),
        ({"pair": {"module": 3, "pressure_angle": {"drive": 25, "coast": 20}}}, "equal drive"),
        ({"pair": {"module": 3, "center_distance": 98.7}}, "contact ratio"),
        ({"pair": {"module": 0.3}}, "ISO 1328-1"),
    ],
)
def test_outside_its_range_the_standard_gives_a_reason_and_no_number(tables, reason):
    capacity = as_json(standard(KEYS | tables))
    assert reason in capacity["reason"]
    assert capacity["pinion"] is capacity["gear"] is None


def test_a_sweep_gives_what_single_studies_do():
    sweep = {"compute": ["capacity"], "vary": {"material.contact_limit": [1300, 1500]}}
    results = tca.rate(tca.Study(**KEYS | {"pinion": PAIR["pinion"] | {"form": "convex"}}))
    assert results.typed.capacity.governing is None
    column = tca_sweep(KEYS | {"sweep": sweep})["sweep/values/capacity.pinion.pitting_safety"]
    assert column[1] == standard(KEYS).pinion.pitting_safety > column[0]


def tca_sweep(keys):
    from tca.pipeline import run_stages
    from tca.sweep.stage import stage_for

    study = tca.Study(**keys)
    return run_stages(study, [stage_for(study, None)]).arrays


def test_rate_prints_the_factors_the_defaults_and_what_governs(tmp_path):
    helical = {
        name: PAIR[name] | {"helix_angle": 10, "hand": hand}
        for name, hand in (("pinion", "right"), ("gear", "left"))
    }
    study = tca.Study(**KEYS | helical | {"load": {"torque": 400, "speed": 1500}})
    study.save(tmp_path / "study.toml")
    text = command("rate", tmp_path / "study.toml", "--full").stdout
    for words in ("ISO 6336:2019", "Zone factor Z_H", "accuracy_class = 6", "f_ZCa = 1.2"):
        assert words in text
    assert "Pitting of the pinion governs, by ISO 6336" in text
    assert "safety_too_low" in [warning.code for warning in tca.rate(study).typed.warnings]


@pytest.mark.release
def test_the_loaded_route_meets_the_standard_and_tells_of_edges():
    relieved = {name: PAIR[name] | {"modifications": RELIEF} for name in ("pinion", "gear")}
    even = dict.fromkeys(("contact_face_load_factor", "contact_transverse_load_factor"), 1)
    cases = [{"name": "aligned"}, {"name": "skewed", "horizontal_misalignment": 0.2}]
    errors = "base_pitch_deviation profile_form_deviation mesh_misalignment shaft_misalignment"
    perfect = {"capacity": KEYS["capacity"] | dict.fromkeys(errors.split(), 0)}
    results = tca.run(tca.Study(**KEYS | relieved | perfect, rating=even, case=cases))
    iso, (aligned, skewed) = results.typed.capacity, (c.capacity for c in results.typed.cases)
    # Z_epsilon lowers the standard's stress below that of one pair, which carries alone here.
    alone = iso.pinion.pitting_safety * iso.contact_ratio_factor
    assert aligned.pinion.pitting_safety == pytest.approx(alone, rel=0.08)
    assert aligned.pinion.bending_safety == pytest.approx(iso.pinion.bending_safety, rel=0.12)
    assert skewed.pinion.pitting_safety < 0.8 * aligned.pinion.pitting_safety
    assert (iso.governing.case, iso.governing.mode) == ("skewed", "pitting")
    assert aligned.pinion.edge_pitting_safety is None
    assert skewed.pinion.edge_pitting_safety <= skewed.pinion.pitting_safety
    assert [w.case for w in results.typed.warnings if w.code == "safety_on_edge"] == ["skewed"]
    assert "governs, in case &#34;skewed&#34;" in report_html(results)
