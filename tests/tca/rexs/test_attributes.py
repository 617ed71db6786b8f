"""Each attribute of a stage is in its study, under its name in any version, or is listed there."""

import math
import re
import tomllib

import pytest

import tca
from tca.rexs.files import read_model
from tca.rexs.model import Component
from tca.rexs.study import import_stage
from tests.tca.rexs.models import changed, component, gearbox, relation, saved
from tests.tca.rexs.names import IN_VERSIONS, VERSIONS

COS_20 = math.cos(math.radians(20))
# Over 3 teeth, of the first pinion: 20 teeth of module 2, shifted by 0.2.
SPAN = 2 * COS_20 * (2.5 * math.pi + 20 * (math.tan(math.radians(20)) - math.radians(20)))
SPAN += 2 * 0.2 * 2 * math.sin(math.radians(20))


def imported(folder, model, stage=1):
    text = import_stage(read_model(saved(folder, model)), stage).text
    return tca.Study(**tomllib.loads(text)), text


def without(model, *types):
    model["relations"] = [each for each in model["relations"] if each["type"] not in types]
    return model


def in_version(version):
    """One gearbox. Each value goes under the first of its names that the version has, if any."""
    model = without(gearbox(), "manufacturing_step", "reference") | {"version": version}
    model["components"] = [each for each in model["components"] if not 30 <= each["id"] < 40]
    model["components"] += [component(30, "rack_shaped_tool"), component(32, "material")]
    model["components"] += [component(36, "lubricant")]
    links = [(10, 32), (11, 32), (7, 36)]
    model["relations"] += [relation("reference", origin=a, referenced=b) for a, b in links]
    if version < "1.3":
        model["relations"].append(relation("ordered_reference", origin=10, referenced=30))
        for each in model["components"]:
            each["type"] = each["type"].replace("cylindrical_gear_flank", "flank_geometry")
    else:
        model["relations"].append(relation("manufacturing_step", workpiece=110, tool=30))
    for id, value, names in [
        (30, 0.25, "tip_radius_factor tip_corner_radius_factor_reference_profile"),
        (32, 1500.0, "endurance_limit_flank allowable_stress_number_contact_iso_6336_2003"),
        (32, 461.0, "endurance_limit_root nominal_stress_number_tooth_root_iso_6336_2003"),
        (36, 220.0, "viscosity_at_40_degree_celsius"),
        (10, (SPAN, "mm"), "span_measurement"),
        (10, 3, "number_of_teeth_for_span_measurement"),
        (10, (-70.0, "mum"), "upper_backlash_allowance_referenced_to_span"),
        (10, (-110.0, "mum"), "lower_backlash_allowance_referenced_to_span"),
        (1, (9000.0, "h"), "load_duration operating_time"),
        # The rest came with 1.3, or just before.
        (32, "case_hardened_wrought_steel", "heat_treated_material_type_iso_6336_2006"),
        (11, 7, "tolerance_class_according_to_iso_1328_2013 global_tolerance_class_iso_1328_2013"),
        (10, (2.4, "mum"), f"{OLD_RZ}_flank mean_peak_to_valley_roughness_flank_iso_4287_1997"),
        (10, (16.0, "mum"), f"{OLD_RZ}_root mean_peak_to_valley_roughness_root_iso_4287_1997"),
        (10, (44.0, "mm"), "tip_form_diameter"),
        (7, 1.2, f"face_load_factor_flank_{ISO} face_load_factor_contact_stress_{ISO}"),
        (7, 1.1, f"transverse_load_factor_{ISO} transverse_load_factor_contact_stress_{ISO}"),
    ]:
        for name in [name for name in names.split() if version in IN_VERSIONS[name]][:1]:
            changed(model, id, **{name: value})
    return model


OLD_RZ, ISO = "averaged_peak_to_valley_height", "iso_6336_2006"


@pytest.fixture(scope="module")
def latest(tmp_path_factory):
    return imported(tmp_path_factory.mktemp("rexs"), in_version("2.0.0"))


def test_limits_finish_accuracy_thickness_and_factors_are_carried_over(latest):
    study, text = latest
    steel = study.pinion.material
    assert (steel.kind, steel.contact_limit, steel.bending_limit) == ("case_hardened", 1500, 461)
    assert (steel.flank_roughness, steel.root_roughness) == (0.0024, 0.016)
    assert (study.capacity.life, study.capacity.accuracy_class) == (9000, 7)
    assert study.rating.contact_face_load_factor == 1.2
    assert study.pinion.tip_chamfer == pytest.approx((44.8 - 44) / 2)
    assert tca.check(study).summary["pinion"]["inspection"]["span_mm"] == pytest.approx(SPAN - 0.07)
    assert "span is nominal" in text
    assert "Not carried over" not in text


@pytest.mark.parametrize("version", VERSIONS[:-1])
def test_every_version_gives_the_same_study(tmp_path, latest, version):
    """Less what the version cannot say."""
    lacking = []
    if version < "1.3":
        lacking += ["capacity", "rating", "pinion.material.flank_roughness"]
        lacking += ["pinion.material.kind", "gear.material.kind"]
    if version < "1.2":
        lacking += ["pinion.material.root_roughness", "pinion.tip_chamfer"]
    study, text = imported(tmp_path, in_version(version))
    assert study == latest[0].changed(dict.fromkeys(lacking))
    assert "Not carried over" not in text


def test_each_name_is_of_some_version_and_is_followed_to_the_latest(tmp_path, monkeypatch):
    asked, given = set(), Component.given
    monkeypatch.setattr(
        Component, "given", lambda self, *names: asked.add(names) or given(self, *names)
    )
    model = changed(gearbox(), 11, span_measurement=0.0, size_over_balls=0.0, size_over_pins=0.0)
    changed(model, 11, number_of_teeth_for_span_measurement=5, diameter_of_measuring_ball_or_pin=3)
    kinds = ["root_relief", "end_relief_datum_face", "end_relief_non_datum_face", "profile_slope"]
    kinds += ["profile_crowning", "profile_twist", "lubricant", "rack_shaped_tool", "coupling"]
    for id, kind in enumerate(kinds, 40):
        model["components"].append(component(id, kind))
        model["relations"].append(relation("reference", origin=111, referenced=id))
    changed(changed(model, 40, root_relief_depth=0.01), 46, viscosity_at_40_degree_celsius=99)
    model["relations"] += [
        relation("reference", origin=7, referenced=46),
        relation("reference", origin=11, referenced=47),
        relation("side", assembly=48, inner_part=2, outer_part=5),
    ]
    imported(tmp_path, model | {"load_spectrum": {"load_cases": [{}, {}]}})
    assert len(asked) > 70
    for names in asked:
        versions = sorted({version for name in names for version in IN_VERSIONS[name]})
        assert tuple(versions) == VERSIONS[VERSIONS.index(versions[0]) :], names


def test_what_is_not_carried_over_is_listed(tmp_path):
    model = gearbox()
    ids = {7: "stage", 10: "gear", 110: "flank", 30: "tool", 31: "step", 32: "steel", 33: "relief"}
    for id, name in ids.items():
        changed(model, id, **{f"of_the_{name}": (2.5, "mm")})
    changed(model, 10, span_measurement=(15.0, "mm"), global_tolerance_class_iso_1328_2013="x\n")
    case = {"components": [component(7, "cylindrical_stage", center_distance=(60.1, "mm"))]}
    text = imported(tmp_path, model | {"load_spectrum": {"load_cases": [case]}})[1]
    assert set(re.findall(r"(?m)^#     (.*)", text[text.index("# Not carried over") :])) >= {
        *(f"of_the_{name} = 2.5 mm" for name in ids.values()),
        "span_measurement = 15.0 mm",  # the generating shift went first
        "global_tolerance_class_iso_1328_2013 = x",
        "center_distance (in load cases)",
    }


def test_what_needs_more_than_the_model_has_stands_as_a_comment(tmp_path):
    model = changed(gearbox(), 10, tolerance_class_according_to_iso_1328_2013=7)
    study, text = imported(tmp_path, changed(model, 7, dynamic_factor_iso_6336_2006=1.0))
    assert (study.capacity, study.rating.given) == (None, {})
    assert "# [capacity]\n# accuracy_class = 7" in text
    assert "# dynamic_factor = 1" in text


ALLOWANCES = {
    "upper_backlash_allowance_referenced_to_span": (-70.0, "mum"),
    "lower_backlash_allowance_referenced_to_span": (-110.0, "mum"),
}
NOMINAL_ARC = math.pi + 2 * 0.2 * 2 * math.tan(math.radians(20))


@pytest.mark.parametrize(
    ("attributes", "span"),
    [
        (ALLOWANCES, SPAN - 0.07),
        (ALLOWANCES | {"span_measurement": SPAN - 0.09}, SPAN - 0.09),  # is not thinned twice
        ({"normal_tooth_thickness_at_reference_diameter": NOMINAL_ARC - 0.1}, SPAN - 0.1 * COS_20),
        (ALLOWANCES | {"normal_tooth_thickness_at_reference_diameter": NOMINAL_ARC}, SPAN - 0.07),
    ],
)
def test_thickness_is_read_in_each_form(tmp_path, attributes, span):
    model = without(gearbox(), "manufacturing_step")
    study, _ = imported(
        tmp_path, changed(model, 10, number_of_teeth_for_span_measurement=3, **attributes)
    )
    assert tca.check(study).summary["pinion"]["inspection"]["span_mm"] == pytest.approx(span)
    if ALLOWANCES.keys() <= attributes.keys():
        assert span - study.pinion.thickness_tolerance * COS_20 == pytest.approx(SPAN - 0.11)


@pytest.mark.parametrize(
    ("joint", "carries"),
    [
        ("feather_key_connection", True),
        ("involute_spline_connection", True),
        ("cylindrical_interference_fit", True),
        ("coupling", True),
        ("switchable_coupling", False),
        ("concept_bearing", False),
    ],
)
@pytest.mark.parametrize("hub", [False, True])
def test_torque_passes_fixed_joints(tmp_path, joint, carries, hub):
    """The first stage's gear is joined to its shaft, by itself or through a hub."""
    model = gearbox()
    model["relations"].remove(relation("assembly", assembly=3, part=11))
    model["components"] += [component(40, joint), component(41, "shaft")]
    model["relations"] += [
        relation("side", assembly=40, inner_part=3, outer_part=41 if hub else 11)
    ]
    model["relations"] += [relation("assembly", assembly=41, part=11)] if hub else []
    load = imported(tmp_path, model, 2)[0].load
    assert (load and (load.torque, load.speed)) == ((200, 750) if carries else None)
