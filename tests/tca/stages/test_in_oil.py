"""Scuffing, micropitting, thin films and dry running as a user meets them."""

import math

import pytest

import tca
from meshing.pair import Mounting
from reports.html.page import report_html
from tca.design.design import Design
from tca.pipeline import run_stages, stage_named
from tca.stages.capacity.cases import from_contact
from tca.stages.lubrication import in_oil
from tests.published.iso6336 import standard

SPUR = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 23, "face_width": 12},
    gear={"teeth": 41, "face_width": 12},
    load={"torque": 100, "speed": 2000},
    loaded={"refinement": 0.5, "positions": 9},
    material={"name": "18CrNiMo7-6", "flank_ra": "0.3 um"},
    lubricant={"viscosity_40": 220, "scuffing_stage": 10, "micropitting_stage": 10},
    capacity={"life": 1000},
)
TRUE_TEETH = dict.fromkeys(
    ("base_pitch_deviation", "profile_form_deviation", "mesh_misalignment", "shaft_misalignment"), 0
)
PERFECT = SPUR.changed({"capacity": {"life": 1000} | TRUE_TEETH, "rating.dynamic_factor": 1})
DRY = tca.Study(
    pair={"module": 2},
    pinion={"teeth": 30, "face_width": 15},
    gear={"teeth": 30, "face_width": 15},
    material={"youngs_modulus": 3200, "poisson_ratio": 0.35},
    load={"torque": 10, "speed": 1000},
    loaded={"refinement": 0.5, "positions": 9},
    lubricant={"friction": 0.28},
)


def in_contact(study, mounting=None):
    return from_contact(Design(study), mounting or Mounting())


def under_load(study):
    return run_stages(study, map(stage_named, ("loaded", "capacity", "lubrication"))).typed


def codes(summary):
    return {warning.code for warning in summary.warnings if warning.severity != "note"}


def test_at_the_end_of_single_contact_both_routes_have_one_flash_for_one_load():
    """One pair carries there by either route. The standard's load is tangential, ours normal."""
    results = run_stages(PERFECT, map(stage_named, ("loaded", "capacity")))
    ours, theirs = results.typed.cases[0].capacity.scuffing, results.typed.capacity.scuffing_flash
    stored = {
        name: results.arrays[f"cases/0/capacity/scuffing/{name}"]
        for name in ("temperature_c", "pinion_radius_mm", "pinion_z_mm")
    }
    assert stored["temperature_c"].max() == pytest.approx(ours.contact_temperature_c)
    # Rolls (mm) at the pitch point and at D, and one between them, where the flash is linear.
    base = 34.5 * math.cos(math.radians(20))
    roll = (stored["pinion_radius_mm"] ** 2 - base**2) ** 0.5
    at_c, at_d = 11.800, 13.033
    near = (abs(roll - 12.3) + abs(stored["pinion_z_mm"]) / 10).argmin()
    expected = theirs.flash_at_points_k[4] * (roll[near] - at_c) / (at_d - at_c)
    expected *= ours.friction / theirs.friction * (34.5 / base) ** 0.75
    assert stored["temperature_c"][near] - ours.bulk_temperature_c == pytest.approx(
        expected, rel=0.06
    )


def test_an_unrelieved_tip_is_the_hottest_place_and_errors_skew_and_relief_move_it():
    plain = in_contact(PERFECT)
    assert plain.scuffing.on_edge and plain.scuffing.pinion_radius_mm < 33
    assert plain.scuffing.edge_safety < plain.scuffing_safety
    relief = {"tip_relief": {"amount": "25 um", "length": 4}}
    relieved = PERFECT.changed({"pinion.modifications": relief, "gear.modifications": relief})
    better, as_made = in_contact(relieved), in_contact(SPUR)
    skewed = in_contact(PERFECT, Mounting(0.0, math.radians(0.1)))
    for mode in ("scuffing_safety", "micropitting_safety"):
        assert getattr(better, mode) > getattr(plain, mode) > getattr(as_made, mode)
        assert getattr(plain, mode) > getattr(skewed, mode)
    assert abs(skewed.scuffing.pinion_z_mm) > 4


def test_a_hair_of_asymmetry_does_not_lift_the_safety():
    least = min(
        standard(PERFECT.as_dict()).scuffing_integral_safety, in_contact(PERFECT).scuffing_safety
    )
    nearly = PERFECT.changed({"pair.pressure_angle": {"drive": 20, "coast": 20.01}})
    assert in_contact(nearly).scuffing_safety == pytest.approx(least, rel=0.01)


def test_the_worst_step_of_either_flank_governs():
    steps = [(100, 2000), (-90, 300), (-95, 9000)]
    spectrum = [{"torque": torque, "speed": speed, "hours": 1} for torque, speed in steps]
    study = PERFECT.changed({"load": {"spectrum": spectrum}, "lubricant.scuffing_stage": 6})
    summary = under_load(study)
    drive, coast = summary.cases[0], summary.cases[0].coast
    assert (coast.capacity.scuffing.speed_rpm, coast.capacity.micropitting.speed_rpm) == (9000, 300)
    assert coast.capacity.micropitting_safety < drive.capacity.micropitting_safety
    least, iso = summary.capacity.governing, summary.capacity.coast
    assert (least.mode, least.flank, summary.verdict.status) == ("scuffing", "coast", "fail")
    assert least.safety == min(
        coast.capacity.scuffing_safety, iso.scuffing_integral_safety, iso.scuffing_flash_safety
    )
    assert coast.lubrication.spectrum_speed_rpm == 300
    assert [w.flank for w in summary.warnings if w.code == "thin_film"] == ["coast"]

    demanding = under_load(study.changed({"capacity.required_micropitting_safety": 10}))
    assert demanding.capacity.governing.mode == "micropitting"


def test_a_thin_film_is_cautioned_with_no_load_stage():
    thin = SPUR.changed({"capacity": None, "lubricant": {"viscosity_40": 28, "temperature": 90}})
    thick = thin.changed({"lubricant": {"viscosity_40": 460, "temperature": 50}})
    assert "thin_film" in codes(under_load_alone(thin)) - codes(under_load_alone(thick))


def under_load_alone(study):
    return run_stages(study, map(stage_named, ("loaded", "lubrication"))).typed


def test_a_synthetic_oil_loses_less_and_warm_teeth_have_a_thinner_film():
    mineral, pao, warm = (
        in_oil(Design(SPUR.changed(changes)), Mounting()).record
        for changes in ({}, {"lubricant.base": "pao"}, {"lubricant.bulk_temperature": 100})
    )
    assert pao.power_loss_w == pytest.approx(0.8 * mineral.power_loss_w)
    assert warm.power_loss_w == mineral.power_loss_w
    assert warm.min_film_um < pao.min_film_um < mineral.min_film_um


def test_dry_plastic_gears_have_a_loss_and_no_film():
    """GEARpie gives 43.75 W for rigid teeth. Soft ones meet early and part late, and lose more."""
    part = in_oil(Design(DRY), Mounting())
    found = part.record
    assert found.rigid_power_loss_w == pytest.approx(43.75, rel=0.005)
    assert found.power_loss_w > found.rigid_power_loss_w
    assert (found.min_film_um, found.max_flash_temperature_k, part.notices) == (None, None, ())


def test_another_material_is_rated_against_its_allowable_stresses_alone():
    plastic = {"kind": "other", "contact_limit": 60, "bending_limit": 18, "youngs_modulus": 3200}
    keys = SPUR.changed({"gear.material": plastic, "load.torque": 5, "lubricant": None}).as_dict()
    for life in (0.01, 1e5):
        gear = standard(keys | {"capacity": {"life": life}}).gear
        assert gear.pitting_safety * gear.contact_stress_mpa == pytest.approx(60)
        assert gear.bending_safety * gear.root_stress_mpa == pytest.approx(18)
    assert standard(keys).pinion.contact_limit_mpa == 1500


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"lubricant": {"scuffing_stage": 12}}, "lubricant.scuffing_stage"),
        ({"lubricant": {"friction": 0.2, "micropitting_stage": 9}}, "lubricant.micropitting_stage"),
        ({"lubricant": {}}, "lubricant.viscosity_40"),
        ({"lubricant.scuffing_stage": 15}, "lubricant.scuffing_stage"),
        ({"lubricant.micropitting_stage": 4}, "lubricant.micropitting_stage"),
        ({"lubricant.bulk_temperature": 50}, "lubricant.bulk_temperature"),
        ({"material.flank_ra": 0.6}, "material.flank_ra"),
        ({"material.flank_roughness": "0.2 um"}, "material.flank_ra"),
        ({"material.contact_limit": 60}, "material.contact_limit"),
        (  # a steel's limits do not pass to a plastic mate
            {
                "material.contact_limit": 1400,
                "gear.material": {"kind": "other", "bending_limit": 9},
            },
            "gear.material.contact_limit",
        ),
    ],
)
def test_bad_input_is_refused_with_its_key(changes, key):
    with pytest.raises(tca.InputError) as refusal:
        SPUR.changed(changes)
    assert [fault.key for fault in refusal.value.faults] == [key]


@pytest.mark.release
@pytest.mark.parametrize(
    "changes",
    [
        {"capacity": None},
        {"gear.material": {"kind": "grey-iron", "contact_limit": 400, "bending_limit": 80}},
    ],
)
def test_a_load_stage_that_rates_nothing_is_cautioned(changes):
    assert "load_stage_unused" in codes(tca.rate(SPUR.changed(changes)).typed)


@pytest.mark.release
def test_a_spherical_pair_is_mapped_and_swept():
    sweep = {"vary": {"lubricant.scuffing_stage": [10, 4]}}
    keys = {"pinion.form": "convex", "pinion.spherical_radius": 400, "load.torque": 30}
    results = tca.run(SPUR.changed(keys | {"sweep": sweep}))
    rated = results.typed.cases[0].capacity
    assert results.typed.capacity.scuffing_flash_safety is None
    swept = results.arrays["sweep/values/case.capacity.scuffing_safety"]
    assert swept[0] == rated.scuffing_safety > 1 > swept[1]
    assert results.table("sweep")["status"][0] != results.table("sweep")["status"][1] == "fail"
    assert all(
        title in report_html(results) for title in ("Contact temperature (°C)", "Film over Ra")
    )
