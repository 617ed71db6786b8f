"""REXS models, written here in each form of file."""

import copy
import json
import math
import random
import tomllib
import zipfile
from xml.etree import ElementTree

import pytest

import tca
from tca.rexs import files
from tca.rexs.study import import_stage, stage_list
from tests.tca.studies import command


def component(id, of, name="", **attributes):
    def attribute(key, given):
        value, unit = given if isinstance(given, tuple) else (given, "none")
        kind = {bool: "boolean", int: "integer", float: "floating_point", str: "enum"}[type(value)]
        return {"id": key, "unit": unit, kind: value}

    return {
        "id": id,
        "type": of,
        "name": name,
        "attributes": [attribute(*a) for a in attributes.items()],
    }


def relation(type, **refs):
    return {"type": type, "refs": [{"id": id, "role": role} for role, id in refs.items()]}


def gearbox():
    """Two stages, 20/40 spur and 25/50 helical, with 100 N m at 1500 rpm on the first shaft."""
    parts = [
        component(1, "gear_unit"),
        component(2, "shaft", rotational_speed=(1500.0, "1 / min")),
        component(3, "shaft"),
        component(4, "shaft"),
        component(5, "external_load", transmits_torque=True, torque_around_u_axis=(100.0, "N m")),
        component(6, "external_load", transmits_torque=True),
        component(7, "cylindrical_stage", "first", center_distance=(60.0, "mm")),
        component(8, "cylindrical_stage", "second"),
        component(
            30,
            "rack_shaped_tool",
            addendum_coefficient_reference_profile=1.4,
            tip_corner_radius_factor_reference_profile=0.25,
        ),
        component(
            31,
            "cylindrical_gear_manufacturing_settings",
            generated_addendum_modification_coefficient=0.15,
        ),
        component(
            32,
            "material",
            elastic_modulus=(210000.0, "N / mm^2"),
            poisson_ratio=0.28,
            allowable_stress_number_contact_iso_6336_2016=(1450.0, "MPa"),
        ),
        component(
            33,
            "tip_relief",
            tip_relief_depth=(15.0, "mum"),
            tip_relief_datum_diameter=(43.0, "mm"),
            shape_of_relief="parabolic",
        ),
        component(
            34,
            "helix_crowning",
            helix_crowning_amount_datum_face=(0.004, "mm"),
            helix_crowning_amount_non_datum_face=(0.004, "mm"),
            coordinate_where_helix_crowning_is_specified_datum_face=(-8.0, "mm"),
            coordinate_where_helix_crowning_is_specified_non_datum_face=(8.0, "mm"),
        ),
        component(35, "helix_slope", helix_slope=(-0.006, "mm")),
    ]
    links = [
        relation("assembly", assembly=2, part=5),
        relation("assembly", assembly=4, part=6),
        relation("stage", stage=7, gear_1=10, gear_2=11),
        relation("stage", stage=8, gear_1=12, gear_2=13),
        relation("reference", origin=10, referenced=32),
    ]
    gears = [
        (10, 2, 20, 0.0, 0.2),
        (11, 3, 40, 0.0, -0.2),
        (12, 3, 25, -12.0, 0.0),
        (13, 4, 50, 12.0, 0.0),
    ]
    for id, shaft, teeth, helix, shift in gears:
        sizes = {"normal_module": (2.0, "mm"), "face_width": (20.0, "mm")}
        sizes |= {"helix_angle_reference_diameter": (helix, "deg")}
        parts.append(component(id, "cylindrical_gear", number_of_teeth=teeth, **sizes))
        flank = {"normal_pressure_angle": (20.0, "°"), "addendum_modification_coefficient": shift}
        parts += [component(id + k, "cylindrical_gear_flank", **flank) for k in (100, 200)]
        links.append(relation("flank", gear=id, left=id + 100, right=id + 200))
        links.append(relation("assembly", assembly=shaft, part=id))
    for flank in (110, 210):
        links.append(
            relation("manufacturing_step", workpiece=flank, tool=30, manufacturing_settings=31)
        )
        links += [relation("reference", origin=flank, referenced=id) for id in (33, 34, 35)]
    return {"version": "2.0.0", "components": parts, "relations": links}


def changed(model, id, **attributes):
    part = next(each for each in model["components"] if each["id"] == id)
    part["attributes"] += component(id, "", **attributes)["attributes"]
    return model


def as_xml(model):
    def add(parent, tag, entry, *names):
        return ElementTree.SubElement(parent, tag, {name: str(entry[name]) for name in names})

    root = ElementTree.Element("model", version=model["version"])
    relations, components = (ElementTree.SubElement(root, t) for t in ("relations", "components"))
    for each in model["relations"]:
        element = add(relations, "relation", each, "type")
        for ref in each["refs"]:
            add(element, "ref", ref, "id", "role")
    for each in model["components"]:
        element = add(components, "component", each, "id", "type", "name")
        for given in each["attributes"]:
            add(element, "attribute", given, "id", "unit").text = str([*given.values()][-1]).lower()
    return b"\xef\xbb\xbf" + ElementTree.tostring(root, encoding="utf-8")


def saved(folder, model, form="json"):
    path = folder / f"model.{form}"
    data = json.dumps({"model": model}).encode() if form == "json" else as_xml(model)
    if form == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("model.rexs", data)
    else:
        path.write_bytes(data)
    return path


def imported(folder, model, stage=1, form="json"):
    text = command("import", saved(folder, model, form), "--stage", stage).stdout
    return tca.Study(**tomllib.loads(text)), " ".join(text.replace("#", "").split())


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
    assert [(step.torque, step.share) for step in load.spectrum] == [(120, 0.75), (240, 0.25)]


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
