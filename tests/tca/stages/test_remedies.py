"""Every remedy that a finding or a refusal offers is applied as data, and must do what it says."""

import pickle
import random
from importlib.resources import files

import pytest

import tca
from tca.design.design import Design


def study(module, pinion, gear, face, pair=(), **tables):
    pinion, gear = ({"face_width": face} | keys for keys in (pinion, gear))
    return tca.Study(pair={"module": module, **dict(pair)}, pinion=pinion, gear=gear, **tables)


def spur(pinion, gear=41, changes=(), **pair):
    return study(2, {"teeth": pinion}, {"teeth": gear}, 20, pair).changed(dict(changes))


def example(changes):
    return tca.load_study(files("tca.examples") / "convex-concave.toml").changed(changes)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.release)


CLOSER = {"case": [{"center_distance_error": -0.2}]}
FIT = {"pinion.profile_shift": "fit", "gear.profile_shift": "fit"}
DRAWN = {"pinion.tooth_thickness": 3.1, "pinion.root_diameter": 19}
RING = {"gear.internal": True}
SMALL_PINION = {"pinion.teeth": 20, "pinion.face_width": 30, "gear.face_width": 30}

# The finding that each study must offer a remedy for.
STUDIES = {
    "undercut": ("undercut", spur(12)),
    "undercut in a housing": ("undercut", spur(12, center_distance=53)),
    "undercut with its backlash": ("undercut", spur(12, 20, center_distance=32, backlash=0.1)),
    "undercut by a drawing": ("undercut", spur(12, changes=DRAWN, backlash=0.1)),
    "undercut and fitted": (
        "undercut",
        spur(12, changes={"gear.profile_shift": "fit"}, center_distance=53),
    ),
    "too few teeth for a shift alone": ("undercut", spur(7, 30)),
    "pointed": (
        "pointed",
        spur(12, changes={"pinion.profile_shift": 0.9, "pinion.addendum_factor": 1}),
    ),
    "thin tip, fitted": (
        "thin_tip",
        spur(14, 16, FIT | {"pinion.min_top_land_factor": 0.6}, center_distance=31),
    ),
    "jam": ("jammed", spur(20, changes=CLOSER)),
    "jam with its backlash": ("jammed", spur(20, changes=CLOSER, backlash=0.05)),
    "jam by a span": (
        "jammed",
        spur(20, changes=CLOSER | {"pinion.span": {"teeth": 3, "length": 15.3}}),
    ),
    "jam, fitted": ("jammed", spur(20, changes=CLOSER | FIT, center_distance=61.5)),
    "tight centres": ("jammed", spur(20, center_distance=60.7)),
    "loose centres": ("loose_center_distance", spur(20, center_distance=62)),
    "tip in a root": ("tip_in_root", spur(30, changes={"gear.addendum_factor": 1.3})),
    "planet": ("involute_interference", spur(16, 40, RING)),
    "shaper": ("cutting_interference", spur(20, 60, RING | {"gear.tool.teeth": 55})),
    "concave": slow(
        "flatter_than_mate", spur(33, 47, {"gear.form": "concave", "gear.spherical_radius": 400})
    ),
    "convex": slow(
        "undercut",
        spur(20, changes={"pinion.form": "convex", "pinion.face_width": 6}, backlash=0.1),
    ),
    "hobbed with racked": slow(
        "edge_contact", spur(30, changes={"pinion.tool.kind": "hob", "pinion.profile_shift": 0.5})
    ),
    "short hob": slow("short_hob", spur(30, changes={"gear.tool": {"kind": "hob", "length": 9}})),
}


def findings(results):
    return {(w["code"], w.get("case"), w.get("member")): w for w in results.summary["warnings"]}


def tried_remedies(given, analyse=tca.check):
    """The codes of the findings that have remedies. Each cures its own, and nothing new fails."""
    before, after, codes = findings(analyse(given)), {}, set()
    for name, warning in before.items():
        for remedy in warning.get("remedies") or ():
            if str(remedy) not in after:
                after[str(remedy)] = findings(analyse(given.changed(remedy)))
            left = after[str(remedy)]
            assert name not in left, remedy
            if not any(code == "no_whole_tooth" for code, *_ in before):
                failing = {new for new in left if left[new]["severity"] == "fail"}
                assert failing <= before.keys(), remedy
            codes.add(name[0])
    return codes


@pytest.mark.parametrize(("code", "given"), STUDIES.values(), ids=STUDIES)
def test_each_remedy_cures_its_fault_and_brings_no_other(code, given):
    assert code in tried_remedies(given)


def test_a_tip_is_not_shortened_past_what_the_other_flank_needs():
    """The steeper coast flanks have less contact to spare."""
    tool = {"addendum_factor": 0.75, "tip_radius_factor": {"drive": 0.6, "coast": 0.05}}
    one = spur(30, changes={"pinion.tool": tool}, pressure_angle={"drive": 20, "coast": 35})
    both, strike = one.changed({"contact.flank": "both"}), ("tip_in_root", "ideal", "gear")
    (remedy,) = findings(tca.check(one))[strike]["remedies"]
    short = "contact_ratio_below_one", "ideal", None
    assert findings(tca.check(both.changed(remedy)))[short]["flank"] == "coast"
    assert short not in findings(tca.check(both))
    assert not findings(tca.check(both))[strike].get("remedies")


@pytest.mark.release
def test_so_do_those_of_a_rating():
    given = tca.load_study(files("tca.examples") / "safety-factors.toml")
    assert "torque_outside_spectrum" in tried_remedies(
        given.changed({"load.torque": 900}), tca.rate
    )
    thin = spur(20, changes={"pinion.rim_thickness": 5, "load.torque": 10})
    assert "rating_rim_fixed" in tried_remedies(thin, tca.rate)


@pytest.mark.release
def test_so_do_those_of_seeded_pairs():
    draw, codes = random.Random(1), set()
    for _ in range(12):
        changes = {
            "pinion.profile_shift": round(draw.uniform(-0.3, 0.9), 2),
            "gear.internal": draw.random() < 0.3,
            "pair.backlash": draw.choice([None, 0.1]),
            "pair.pressure_angle": draw.choice([17.5, 20, {"drive": 27, "coast": 20}]),
            "case": [{"center_distance_error": round(draw.uniform(-0.3, 0.3), 2)}],
        }
        codes |= tried_remedies(spur(draw.randint(10, 22), draw.randint(40, 60), changes))
    assert {"undercut", "jammed"} <= codes


@pytest.mark.release
def test_a_small_pinion_on_a_concave_gear_is_offered_a_pair_that_runs():
    given = example(SMALL_PINION)
    remedies = findings(tca.check(given))["undercut", None, "pinion"]["remedies"]
    assert remedies
    for remedy in remedies:
        cured = given.changed(remedy)
        pinion, gear = Design(cured).gears
        assert pinion.face_width >= 15
        assert pinion.feed.spherical_radius < gear.feed.spherical_radius
        results = tca.run(cured)
        assert not results.summary["pinion"]["undercut"]
        assert not any(case["faults"] for case in results.summary["cases"])


@pytest.mark.release
def test_a_pinion_flatter_than_its_concave_mate_is_named():
    given = example({"pinion.spherical_radius": 230, "case": None})
    named = findings(tca.check(given))["flatter_than_mate", None, "pinion"]
    assert named["key"] == "pinion.spherical_radius" and len(named["remedies"]) == 2


def test_thinning_goes_to_the_backlash_of_a_study_that_gives_one():
    jam = findings(tca.check(STUDIES["jam with its backlash"][1]))["jammed", "case 1", None]
    assert jam["remedies"][0].keys() == {"pair.backlash"}


def refusal(make):
    with pytest.raises(tca.InputError) as raised:
        make()
    return raised.value


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"pair.pressure_angle": 35}, "pinion.tool.addendum_factor"),
        ({"pair.pressure_angle": 30, "pinion.root_diameter": 34}, "pinion.tool.addendum_factor"),
        ({"pinion.tip_round": 4}, "pinion.tip_round"),
        ({"pinion.tip_chamfer": {"height": 1, "width": 0.02}}, "pinion.tip_chamfer"),
        (RING | {"gear.tool.teeth": 50}, "gear.tool.teeth"),
    ],
)
def test_each_remedy_of_a_refusal_gives_that_gear_a_tooth(changes, key):
    given = spur(20, changes=changes)
    fault = refusal(lambda: Design(given).teeth).faults[0]
    assert fault.key == key and fault.remedies
    for remedy in fault.remedies:
        design = Design(given.changed(dict(remedy.changes)))
        assert design.tooth(design.gears[key.startswith("gear")]).survey.top_land.min() > 0


def test_a_refusal_holds_each_key_and_value_in_any_process(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text('[pair]\nmodule = "a: b"\n[pinion]\nteeth = 20\nface_width = 0,5\n')
    error = pickle.loads(pickle.dumps(refusal(lambda: tca.load_study(path))))
    found = [(fault.key, fault.value) for fault in error.faults]
    assert found == [(None, None), ("pair.module", '"a: b"')]
    assert str(error.within(path)) == str(error) == "\n".join(map(str, error.faults))
    assert str(error.faults[1]).startswith(f'{path}: pair.module = "a: b": ')
