"""Ordinary pairs that do not fit: what every command says of them."""

import pytest

import tca

MISFITS = {"jammed", "tip_in_fillet", "tip_in_root", "involute_interference", "tip_interference"}


def study(module, pinion, gear, face, pair=None, **tables):
    members = {"pinion": pinion, "gear": gear}
    members = {name: {"face_width": face} | keys for name, keys in members.items()}
    return tca.Study(pair={"module": module} | (pair or {}), **members, **tables)


def said(results, codes=None):
    warnings = results.summary["warnings"]
    return {w["code"]: w["message"] for w in warnings if codes is None or w["code"] in codes}


def remedies(results, code):
    return [w["remedies"] for w in results.summary["warnings"] if w["code"] == code]


def moved(*errors):
    return [{"name": str(error), "center_distance_error": error} for error in errors]


CONCAVE = study(4, {"teeth": 33, "thickness_reduction": 0.1}, {"teeth": 47, "form": "concave"}, 20)
PLANET = study(2, {"teeth": 16}, {"teeth": 40, "internal": True}, 10)
CLOSE_RING = study(1, {"teeth": 44}, {"teeth": 60, "internal": True}, 5)
EIGHT_TEETH = study(3, {"teeth": 8}, {"teeth": 20}, 5, {"pressure_angle": 14.5})
GIVEN_CENTRES = study(3, {"teeth": 12}, {"teeth": 24}, 20, {"center_distance": 56.5})
CROWNED = study(2, {"teeth": 24, "form": "convex"}, {"teeth": 35, "thickness_reduction": 0.1}, 10)


@pytest.mark.parametrize(
    "misfit", [pytest.param(CONCAVE, marks=pytest.mark.release), PLANET], ids=["concave", "planet"]
)
def test_check_run_export_and_a_sweeps_row_give_one_verdict(misfit, tmp_path):
    run = tca.run(misfit.changed({"sweep.vary": {"axial_shift": [0.0]}}))
    verdict = said(run, MISFITS)
    assert verdict and said(tca.check(misfit), MISFITS) == verdict
    exported = tca.export(misfit, tmp_path / "pair.dxf")
    assert {w["code"]: w["message"] for w in exported if w["code"] in MISFITS} == verdict
    faults = run.summary["cases"][0]["faults"]
    assert run.arrays["sweep/jammed"][0] == ("jam" in faults) == ("jammed" in verdict)
    assert run.arrays["sweep/tip_strike"][0] == ("tip_strike" in faults)
    assert run.summary["sweep"]["bad_fraction"] == 1


@pytest.mark.release
def test_rate_gives_that_verdict_too():
    loaded = PLANET.changed({"load.torque": 10})
    assert said(tca.rate(loaded), MISFITS) == said(tca.check(PLANET), MISFITS)


def test_a_concave_gear_jams_at_its_face_ends():
    assert "backlash of -0.285 mm" in said(tca.check(CONCAVE))["jammed"]


def test_a_ring_that_strikes_an_undercut_planet_needs_a_shorter_tip_and_no_thinning():
    """76.947 mm is where the line of action touches the planet's base circle."""
    verdict = said(tca.check(PLANET), MISFITS)
    assert verdict.keys() == {"involute_interference", "tip_in_fillet"}
    assert remedies(tca.check(PLANET), "involute_interference") == [[{"gear.tip_diameter": 76.947}]]
    assert "0.057 mm" in verdict["tip_in_fillet"]


@pytest.mark.release
def test_tips_that_collide_in_a_ring_are_named_as_the_cause():
    colliding = CLOSE_RING.changed({"case": moved(-0.38, -0.4)})
    results = tca.run(colliding)
    cases, tolerance = results.summary["cases"], results.summary["tolerance"]
    assert ["tip_collision" in case["faults"] for case in cases] == [False, True]
    assert tolerance["center_distance_error_mm"][0] == pytest.approx(-0.385, abs=1e-3)
    assert tolerance["limited_by"]["center_distance_error_mm"][0] == "tip_collision"
    told = [w for w in results.summary["warnings"] if w["case"] == cases[1]["name"]]
    assert [w["code"] for w in told if w["severity"] == "fail"] == ["tip_interference"]
    ((shorter,),) = remedies(results, "tip_interference")
    assert "tip_interference" not in said(tca.check(colliding.changed(shorter)))


@pytest.mark.parametrize("short", [EIGHT_TEETH, GIVEN_CENTRES], ids=["undercut", "parted"])
def test_a_contact_ratio_below_one_is_named_and_no_face_end(short):
    results = tca.run(short)
    assert results.summary["cases"][0]["faults"] == ["contact_ratio", "edge_contact"]
    assert "edge_contact" not in results.summary["verdict"]["reasons"]
    for code in ("contact_ratio_below_one", "no_tolerance"):
        assert "below 1" in said(results)[code]
        assert "face" not in said(results)[code]


@pytest.mark.parametrize(
    ("distance", "code", "total"),
    [(56.5, "loose_center_distance", 0.960), (53.7, "jammed", -0.098)],
)
def test_given_centres_tell_what_the_shifts_must_add_up_to(distance, code, total):
    given = GIVEN_CENTRES.changed({"pair.center_distance": distance})
    shifts = remedies(tca.check(given), code)[0][-1]
    assert sum(shifts.values()) == pytest.approx(total, abs=5e-4)
    (case,) = tca.run(given.changed(shifts)).summary["cases"]
    assert case["faults"] == [] and case["backlash_mm"] == pytest.approx(0, abs=3e-4)


def test_shifts_printed_to_four_decimals_are_no_jam():
    """The FZG type C pair."""
    pinion = {"teeth": 16, "profile_shift": 0.1817, "tip_diameter": 82.456}
    gear = {"teeth": 24, "profile_shift": 0.1715, "tip_diameter": 118.364}
    assert not said(tca.check(study(4.5, pinion, gear, 14, {"center_distance": 91.5})))


def test_handbook_screw_gears_get_the_handbooks_centres():
    pinion = {"teeth": 15, "helix_angle": 20, "hand": "right", "profile_shift": 0.4}
    gear = {"teeth": 24, "helix_angle": 30, "hand": "right", "profile_shift": 0.2}
    summary = tca.run(study(3, pinion, gear, 25, {"shaft_angle": 51.1025})).summary
    assert summary["pair"]["center_distance_mm"] == pytest.approx(67.193, abs=5e-4)
    assert summary["cases"][0]["backlash_mm"] == pytest.approx(0, abs=1e-6)


def test_a_steep_helix_keeps_its_line_until_the_total_contact_ratio_ends():
    pinion = {"teeth": 12, "helix_angle": 45, "hand": "right"}
    summary = tca.run(study(4, pinion, {"teeth": 6, "helix_angle": 45, "hand": "left"}, 20)).summary
    assert summary["tolerance"]["center_distance_error_mm"][1] == pytest.approx(7.9, abs=0.1)
    for key, limit in (("tolerance", "contact_ratio"), ("usable_tolerance", "transverse_ratio")):
        assert summary[key]["limited_by"]["center_distance_error_mm"][1] == limit


@pytest.mark.release
def test_a_case_at_each_usable_bound_is_sound_and_the_thinning_frees_the_range():
    usable = tca.run(CROWNED).summary["usable_tolerance"]
    assert usable["limited_by"]["center_distance_error_mm"][0] == "jam"
    ends = [{key.rsplit("_", 1)[0]: end} for key in usable["limited_by"] for end in usable[key]]
    assert tca.check(CROWNED.changed({"case": ends})).summary["verdict"]["status"] == "pass"
    thinned = {"pinion.thickness_reduction": usable["thinning_for_full_range_mm"]}
    freed = tca.run(CROWNED.changed(thinned)).summary["usable_tolerance"]
    assert freed["thinning_for_full_range_mm"] == 0
    assert freed["limited_by"]["center_distance_error_mm"][0] == "tip_strike"


@pytest.mark.release
def test_one_remedy_serves_every_case_and_none_is_offered_that_cannot_work():
    first, second = remedies(tca.check(CROWNED.changed({"case": moved(-0.2, -0.3)})), "jammed")
    assert first and first == second
    hopeless = study(2, {"teeth": 59}, {"teeth": 60, "internal": True}, 10)
    assert remedies(tca.check(hopeless), "tip_interference") == [[]]


@pytest.mark.release
def test_a_ring_that_cannot_turn_has_its_collision_and_no_errors_of_motion(tmp_path):
    ring = {"teeth": 41, "internal": True, "addendum_factor": 0.8}
    results = tca.run(study(3, {"teeth": 40}, ring, 20, {"backlash": 0.6}))
    (case,) = results.summary["cases"]
    assert case["faults"][0] == "tip_collision"
    for name in ("transmission_error_arcsec", "transmission_error_harmonics_um", "backlash_mm"):
        assert case[name] is None
    assert not any("/cycle/" in name for name in results.arrays)
    results.write_report(tmp_path / "report.html")
