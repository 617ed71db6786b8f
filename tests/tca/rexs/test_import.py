"""From a REXS model to a study."""

import copy
import math
import random
import tomllib

import pytest

import tca
from tca.rexs import files
from tca.rexs.study import import_stage, stage_list
from tests.tca.rexs.models import as_xml, changed, component, gearbox, imported, relation, saved
from tests.tca.studies import command


@pytest.mark.parametrize("form", ["json", "xml", "zip"])
def test_a_stage_keeps_its_teeth_tool_flanks_material_and_load(form, tmp_path):
    study, text = imported(tmp_path, gearbox(), form=form)
    pinion, flanks = study.pinion, study.pinion.modifications
    assert (pinion.teeth, study.gear.teeth, study.pair.center_distance) == (20, 40, 60)
    assert (pinion.profile_shift, study.gear.profile_shift) == (0.2, -0.2)
    assert (pinion.tool.addendum_factor, pinion.tool.tip_radius_factor) == (1.4, 0.25)
    assert pinion.thickness_allowance == pytest.approx(-0.05 * 4 * math.tan(math.radians(20)))
    assert (flanks.tip_relief.amount, flanks.tip_relief.start_diameter) == (0.015, 43)
    assert flanks.lead_crowning == pytest.approx(0.004 * (10 / 8) ** 2)
    assert not flanks.lead_slope
    assert "lead_slope, because its sign in REXS is unknown" in text
    assert (pinion.material.youngs_modulus, pinion.material.contact_limit) == (210000, 1450)
    assert (study.load.torque, study.load.speed) == (100, 1500)


def test_torque_and_speed_are_carried_to_the_second_stage_and_its_study_passes_check(tmp_path):
    path = saved(tmp_path, gearbox())
    assert command("import", path).stdout.splitlines()[1].startswith("2  25/50 teeth")
    assert "Assumed" in command("import", path, "--stage", 2, "-o", tmp_path / "s.toml").stderr
    study = tca.load_study(tmp_path / "s.toml")
    assert (study.load.torque, study.load.speed) == (200, 750)
    assert (study.pinion.hand, study.gear.hand) == ("left", "right")
    command("check", tmp_path / "s.toml")


def test_a_second_way_out_for_the_torque_leaves_the_load_to_the_user(tmp_path):
    model = gearbox()
    model["components"].append(component(9, "external_load", transmits_torque=True))
    model["relations"].append(relation("assembly", assembly=3, part=9))
    assert imported(tmp_path, model)[0].load.torque == 100
    study, text = imported(tmp_path, model, 2)
    assert study.load is None
    assert "Add [load]" in text


def test_load_cases_become_a_spectrum(tmp_path):
    cases = [
        {
            "components": [
                component(1, "gear_unit", operating_time_fraction=(share, "%")),
                component(5, "external_load", torque_around_u_axis=(torque, "N m")),
            ]
        }
        for share, torque in ((75.0, 60.0), (25.0, -120.0))
    ]
    load = imported(tmp_path, gearbox() | {"load_spectrum": {"load_cases": cases}}, 2)[0].load
    assert load.torque == 240
    assert [(step.torque, step.share) for step in load.spectrum] == [(-120, 0.75), (240, 0.25)]


def test_placeholders_are_left_out_and_listed(tmp_path):
    model = changed(changed(gearbox(), 11, tip_diameter=(1.0, "mm")), 32, elastic_modulus=2e8)
    study, text = imported(tmp_path, model)
    assert study.gear.tip_diameter is study.pinion.material.youngs_modulus is None
    assert text.count("Implausible") == 2


def test_a_models_text_stays_text(tmp_path):
    model, name = gearbox(), '"""\n[load]\ntorque = 1\x1b[2J\u2028\ud800'
    for each in model["components"]:
        each["name"] = name
    study, _ = imported(tmp_path, model)
    assert study.title == '""" [load] torque = 1 [2J'
    assert study.load.torque == 100


@pytest.mark.parametrize(
    ("data", "told"),
    [
        (b'<!DOCTYPE model [<!ENTITY a "b">]><model version="1.6">&a;</model>', "entities"),
        (b"<a>" * 40 + b"</a>" * 40, "nests more than 32"),
        (b'{"model":' + b"[" * 10**5, "nests more than 32"),
        (b"PK\5\6" + bytes(18), "no REXS models"),
        (b'<model version="3.0"/>', "1.0 to 2.0"),
        (
            as_xml(gearbox() | {"components": [component(1, "worm_stage")]}),
            "only a worm_stage",
        ),
        (b"", "not XML, JSON or a zip"),
    ],
    ids=["entity", "deep XML", "deep JSON", "empty zip", "version", "worm", "empty"],
)
def test_what_is_no_usable_model_is_refused(data, told, tmp_path):
    (tmp_path / "model.rexs").write_bytes(data)
    assert told in command("import", tmp_path / "model.rexs", status=2).stderr


def test_a_zip_is_not_unpacked_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 4000)
    assert "unzipped" in command("import", saved(tmp_path, gearbox(), "zip"), status=2).stderr


def test_a_damaged_model_gives_a_study_or_a_refusal(tmp_path):
    junk = [None, -1, 0, 1e-300, 1e300, 7, 11, 10**400, True, "", "nan", "x", [], [1], {}, {"a": 1}]
    studies = 0
    for seed in range(60):
        chance, model = random.Random(seed), copy.deepcopy(gearbox())
        entries = [*model["components"], *model["relations"], model]
        entries += [x for e in entries for x in e.get("attributes", e.get("refs", []))]
        for entry in chance.sample(entries, 2) if seed % 2 else ():
            entry[chance.choice(list(entry))] = chance.choice(junk)
        path = saved(tmp_path, model, "json" if seed % 2 else chance.choice(["xml", "zip"]))
        if not seed % 2:
            data = bytearray(path.read_bytes())
            data[chance.randrange(len(data))] = chance.randrange(256)
            path.write_bytes(data)
        try:
            read = files.read_model(path)
            assert stage_list(read)
            text = import_stage(read, 1).text
        except tca.InputError:
            continue
        studies += tca.Study(**tomllib.loads(text)).pinion.teeth >= 3
    assert 15 < studies < 60
