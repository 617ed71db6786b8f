"""The rating as a user meets it: in `tca rate`, in `tca run` and in a sweep."""

import math

import numpy as np
import pytest

import tca
from hobbing.errors import InputError
from hobbing.sides import MEMBERS
from tca.design.design import Design
from tca.pipeline import run_stages, stage_named
from tca.stages.rating.stage import METHODS
from tests.published.spur import summarise
from tests.tca.studies import command, edited, example, strict_json
from tests.tca.sweep.studies import run_sweep

FORMULAS = set(METHODS) - {"fe"}
PLAIN = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 24, "face_width": 20, "tool": {"tip_radius_factor": 0.3}},
    gear={"teeth": 61, "face_width": 20},
    load={"torque": 100},
)
HELICAL = {"pinion.helix_angle": 15, "pinion.hand": "right", "gear.helix_angle": 15}
RING = {"gear.internal": True, "gear.addendum_factor": 0.7}


def rating(changes, fe=False):
    return summarise(Design(PLAIN.changed(changes)), fe)


def stresses(entries):
    return {name: entry["stress_mpa"] for name, entry in entries.items() if not entry["reason"]}


def test_rate_sets_each_method_beside_finite_elements(tmp_path):
    study = example("asymmetric", tmp_path)
    summary = strict_json(command("rate", study, "--json").stdout)
    assert summary["warnings"] == []
    pinion = summary["rating"]["pinion"]
    assert set(stresses(pinion)) == {"modified_iso", "dogan", "vaghela", "fe"}
    assert pinion["fe"]["compressive_stress_mpa"] < -pinion["fe"]["stress_mpa"] < 0
    # Dogan's load is at the tip, and so is that of the run that it is compared with.
    for method in ("modified_iso", "dogan"):
        assert pinion[method]["ratio_to_fe"] == pytest.approx(1, abs=0.04)
    assert pinion["dogan"]["stress_mpa"] > 1.2 * pinion["fe"]["stress_mpa"]
    text = command("rate", study, "--full").stdout
    for words in (*stresses(pinion), "not safety factors", "tangential"):
        assert words in text
    assert "iso_b" not in text and "equal drive and coast" in pinion["iso_b"]["reason"]
    brief = command("rate", study).stdout
    assert "Modified ISO" in brief and "DIN 3990" not in brief


def test_the_thin_rim_example_is_sound_and_its_rim_matters(tmp_path):
    path = example("thin-rim-ring", tmp_path)
    summary = strict_json(command("rate", path, "--json").stdout)
    assert summary["warnings"] == []
    thick = summarise(Design(tca.load_study(path).changed({"gear.rim_thickness": 16})), fe=True)
    assert summary["rating"]["gear"]["fe"]["stress_mpa"] > 1.4 * thick["gear"]["fe"]["stress_mpa"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"pinion.rim_thickness": 5}, "rating_rim_fixed"),
        ({"pinion.teeth": 60, "pair.pressure_angle": 14.5}, "rating_load_point"),
        ({"pinion.addendum_factor": 0.5, "gear.addendum_factor": 0.5}, "rating_load_point"),
    ],
)
def test_a_model_that_does_not_suit_the_pair_is_a_warning(changes, code):
    summary = run_stages(PLAIN.changed(changes), [stage_named("rating")]).summary
    assert [warning["code"] for warning in summary["warnings"]] == [code]


def test_a_ring_has_no_undercut_curve(tmp_path):
    study = tca.load_study(example("thin-rim-ring", tmp_path))
    names = run_stages(study, [stage_named("geometry")]).arrays
    assert {name.split("/")[0] for name in names if "undercut" in name} == {"pinion"}


def test_rate_needs_a_load(tmp_path):
    assert "[load]" in command("rate", edited(tmp_path), status=2).stderr


def test_a_spherical_pair_gets_reasons_and_no_numbers(tmp_path):
    study = edited(tmp_path, add="[load]\ntorque = 50\n")
    summary = strict_json(command("rate", study, "--json").stdout)["rating"]
    assert summary["contact_stress_mpa"] is None
    assert 1.5 < summary["contact_ratio"] < 1.7
    assert all("spherical" in summary[name][way]["reason"] for name in MEMBERS for way in METHODS)
    assert "No rating method applies" in command("rate", study).stdout


@pytest.mark.parametrize(
    ("changes", "member", "holding"),
    [
        ({}, "pinion", FORMULAS),
        ({}, "gear", {"modified_iso", "iso_b", "din_c"}),
        ({"pair.pressure_angle.drive": 28}, "pinion", {"modified_iso", "dogan", "vaghela"}),
        ({"pair.pressure_angle.drive": 28, "contact.flank": "coast"}, "pinion", {"modified_iso"}),
        ({"pinion.profile_shift": 0.2}, "pinion", FORMULAS - {"dogan"}),
        ({"pinion.fillet": {"radius": 1}}, "pinion", FORMULAS - {"dogan"}),
        ({"pinion.fillet": {"bezier": [0.65, 0.2, 0.1] * 2}}, "pinion", set()),
        ({"pinion.teeth": 13}, "pinion", {"modified_iso", "iso_b", "din_c"}),
        ({"pinion.rim_thickness": 5}, "pinion", {"iso_b"}),
        ({"pinion.rim_thickness": 3}, "pinion", set()),
        ({"gear.teeth": 300, "gear.tool.tip_radius_factor": 0}, "gear", set()),
        (HELICAL | {"gear.hand": "left"}, "pinion", {"iso_b", "din_c"}),
        (HELICAL | {"gear.hand": "right"}, "pinion", set()),
        (RING, "gear", {"modified_iso", "iso_b"}),
        (RING | HELICAL | {"gear.hand": "right"}, "gear", {"iso_b"}),
    ],
)
def test_a_method_gives_a_number_only_within_its_range(changes, member, holding):
    entries = rating(changes)[member]
    assert set(stresses(entries)) == holding
    assert all((entry["stress_mpa"] is None) == bool(entry["reason"]) for entry in entries.values())


def test_modified_iso_refuses_the_squat_section_that_it_would_understate():
    shallow = {"addendum_factor": 1, "tip_radius_factor": "full"}
    entry = rating({"gear.internal": True, "pinion.tool": shallow})["pinion"]["modified_iso"]
    assert "moment arm" in entry["reason"]


def test_load_factors_multiply_root_stress_only():
    keys = ("application_factor", "dynamic_factor", "face_load_factor", "transverse_load_factor")
    factors = {
        f"rating.{key}": value for key, value in zip(keys, (1.25, 1.1, 1.2, 1.05), strict=True)
    }
    nominal, raised = rating({}, fe=True), rating(factors, fe=True)
    assert raised["contact_stress_mpa"] == nominal["contact_stress_mpa"]
    for method, stress in stresses(nominal["pinion"]).items():
        assert raised["pinion"][method]["stress_mpa"] == pytest.approx(1.7325 * stress)
        assert raised["pinion"][method]["nominal_stress_mpa"] == pytest.approx(stress)


def test_din_c_gives_the_whole_tip_load_and_the_standards_own_value():
    """The usual tables give Y_Fa 2.80 and Y_Sa 1.55 for 20 teeth and a round of 0.38."""
    rated = rating({"pinion.teeth": 20, "pinion.tool.tip_radius_factor": 0.38})
    entry, sharing = rated["pinion"]["din_c"], 0.25 + 0.75 / rated["contact_ratio"]
    assert entry["form_factor"] == pytest.approx(2.80, abs=0.005)
    assert entry["stress_correction_factor"] == pytest.approx(1.55, abs=0.005)
    per_radius = 1e5 / 60 * 2.80 * 1.55
    assert entry["stress_mpa"] == pytest.approx(per_radius / 33, rel=0.003)
    assert entry["standard_stress_mpa"] == pytest.approx(per_radius / 30 * sharing, rel=0.003)


def test_dogan_is_din_c_times_the_asymmetry_factor():
    pinion = rating({"pinion.tool.tip_radius_factor": 0.3})["pinion"]
    expected = pinion["din_c"]["stress_mpa"] * pinion["dogan"]["asymmetry_factor"]
    assert pinion["dogan"]["stress_mpa"] == pytest.approx(expected)


def test_the_standards_section_is_the_one_on_the_real_fillet_of_a_thinned_tooth():
    pinion = rating({"pinion.profile_shift": 0.3, "pinion.thickness_reduction": 0.2})["pinion"]
    for key in ("section_thickness_mm", "moment_arm_mm", "load_angle_deg"):
        assert pinion["iso_b"][key] == pytest.approx(pinion["modified_iso"][key], rel=1e-9)


@pytest.mark.parametrize("changes", [{"pair.pressure_angle.drive": 30}, RING])
def test_contact_stress_is_hertzs_at_the_pitch_point(changes):
    rated = rating(changes | {"gear.material.youngs_modulus": 100_000})
    angle = math.radians(changes.get("pair.pressure_angle.drive", 20))
    curvature = (1 / 36 + (-1 if changes is RING else 1) / 91.5) / math.sin(angle)
    modulus = 1 / (0.91 / 206_000 + 0.91 / 100_000)
    hertz = math.sqrt(1e5 / (36 * math.cos(angle)) / 20 * modulus * curvature / math.pi)
    sharing = math.sqrt((4 - rated["contact_ratio"]) / 3)
    assert rated["contact_stress_mpa"] == pytest.approx(hertz * sharing)


def test_vaghelas_factor_comes_from_the_symmetric_tooth():
    def entries(angle):
        study = PLAIN.changed(
            {
                "pair.pressure_angle.drive": angle,
                "gear.teeth": 24,
                "gear.tool.tip_radius_factor": 0.3,
            }
        )
        return run_stages(study, [stage_named("rating")]).summary["rating"]["pinion"]

    symmetric, asymmetric = entries(20), entries(26)
    factor = symmetric["fe"]["stress_mpa"] / symmetric["vaghela"]["stress_mpa"]
    vaghela = asymmetric["vaghela"]
    assert vaghela["multiplication_factor"] == pytest.approx(factor, rel=1e-3)
    assert vaghela["multiplied_stress_mpa"] == pytest.approx(
        factor * vaghela["stress_mpa"], rel=1e-3
    )


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_sections_loads_and_peaks_lie_on_the_cut_outline_on_the_loaded_side(flank):
    study = PLAIN.changed(RING | {"pair.pressure_angle.drive": 25, "contact.flank": flank})
    arrays = run_stages(study, [stage_named("rating")]).arrays
    for name, gear in zip(MEMBERS, Design(study).gears, strict=True):
        outline = arrays[f"rating/{name}/outline_mm"] @ [1, 1j]
        outline = np.append(outline * np.exp(-1j * gear.pitch_angle), outline[1:])
        steps = np.linspace(0, len(outline) - 1, 20_000)
        dense = np.interp(steps, np.arange(len(outline)), outline)
        keys = ("modified_iso/section_mm", "load_point_mm", "fe/tension_point_mm")
        points = np.vstack([arrays[f"rating/{name}/{key}"] for key in keys]) @ [1, 1j]
        assert np.abs(points[:, None] - dense).min(axis=1).max() < 5e-3
        assert (np.sign(points.imag) * gear.sign(flank)).tolist() == [1, -1, 1, 1]
        assert arrays[f"rating/{name}/load_direction"][1] * gear.sign(flank) < -0.8


def test_a_rings_interference_is_a_warning_of_check_and_rate(tmp_path):
    path = example("thin-rim-ring", tmp_path)
    path.write_text(path.read_text().replace("addendum_factor = 0.7", "addendum_factor = 1"))
    for name in ("check", "rate"):
        warnings = strict_json(command(name, path, "--json").stdout)["warnings"]
        assert {"involute_interference", "cutting_interference"} <= {w["code"] for w in warnings}


def test_a_model_of_even_teeth_is_refused():
    with pytest.raises(InputError, match=r"rating\.fe\.teeth = 4.*odd"):
        PLAIN.changed({"rating.fe.teeth": 4})


def test_an_asymmetric_spherical_helical_pair_runs_on_either_flank():
    gear = {"face_width": 20, "helix_angle": 15, "form": "convex", "thickness_reduction": 0.1}
    study = tca.Study(
        pair={"module": 4, "pressure_angle": {"drive": 28, "coast": 20}},
        pinion={"teeth": 33, "hand": "right", **gear},
        gear={"teeth": 47, "hand": "left", **gear},
        case=[{}, {"vertical_misalignment": 1, "horizontal_misalignment": 0.5}],
    )

    def cases(changes):
        return run_stages(study.changed(changes), [stage_named("contact")]).summary["cases"]

    for flank, angle in (("drive", 28), ("coast", 20)):
        # A flank does not know what the other flank's angle is.
        ours = cases({"contact.flank": flank})
        symmetric = cases({"contact.flank": flank, "pair.pressure_angle": angle})
        for case, wanted in zip(ours, symmetric, strict=True):
            assert case["contact_type"] == "point"
            for key in ("contact_ratio", "ellipse_semi_major_mm", "pinion_z_start_mm"):
                assert case[key] == pytest.approx(wanted[key], abs=2e-3)


def test_a_papers_parameter_study_is_a_sweep():
    vary = {"pair.pressure_angle.drive": [20, 30], "pinion.teeth": [18, 100]}
    study = PLAIN.changed(
        {"sweep": {"compute": ["rating"], "vary": vary}, "load": {"normal_force": 100}}
    )
    arrays = run_sweep(study).arrays
    (key,) = (key for key in arrays if key.endswith("rating.pinion.dogan.stress_mpa"))
    # Dogan 2024, Table 5, for a module of 3.18 mm and a face of 1 mm.
    assert arrays[key][[0, 2]] * 3 * 20 / 3.18 == pytest.approx([124.03, 99.35], rel=0.03)
