"""Profile and lead traces, as a measuring machine gives them."""

import numpy as np
import pytest

import tca
from hobbing.shape.trace import Trace, curve_of
from tca.design.design import Design

PAIR = tca.Study(
    pair={"module": 3},
    pinion={"teeth": 33, "face_width": 30, "thickness_allowance": -0.2},
    gear={"teeth": 47, "face_width": 30},
    case=[{"horizontal_misalignment": 0.02}],
)
TYPED = {
    "profile_crowning": "6 um",
    "tip_relief": {"amount": "15 um", "length": 3},
    "lead_crowning": "12 um",
    "lead_slope": "5 um",
}
Z = np.linspace(-15, 15, 480)


def listed(heading, *columns):
    rows = (",".join(f"{cell:.7f}" for cell in row) for row in zip(*columns, strict=True))
    return {"copy_of": "trace.csv", "text": "\n".join([heading, *rows])}


def lead(stock, z=Z):
    return listed("z (mm),stock (um)", z, stock)


def with_drive(study=PAIR, **keys):
    return study.changed({"pinion.modifications.drive": keys})


def finish(study):
    return Design(study).pair.pinion.finish.drive


def sampled(points):
    """The typed flank's traces, each with a zero of its own."""
    typed = finish(with_drive(**TYPED))
    roll, z = np.linspace(typed.form_roll, typed.tip_roll, points), np.linspace(-15, 15, points)
    up, along = 1e3 * typed.removed_at(roll, 0), 1e3 * typed.removed_at(roll[9], z)
    profile = listed("diameter (mm),removed (um)", 2 * typed.radius(roll, 0), up + 40)
    return {"profile_trace": profile, "lead_trace": lead(700 - along, z)}


@pytest.mark.parametrize("points", [60, 2000])
def test_traces_of_typed_modifications_remove_the_same(points):
    typed, traced = finish(with_drive(**TYPED)), finish(with_drive(**sampled(points)))
    roll = np.linspace(typed.form_roll, typed.tip_roll, 200)
    assert traced.removed_on(roll, Z) == pytest.approx(typed.removed_on(roll, Z), abs=2.5e-4)


@pytest.mark.release
def test_traces_of_typed_modifications_give_their_results():
    typed, traced = (tca.run(with_drive(**keys)).summary for keys in (TYPED, sampled(480)))
    within = {"transmission_error_um": 0.05, "pattern_center_mm": 0.05, "backlash_mm": 1e-4}
    for key, error in within.items():
        assert traced["cases"][0][key] == pytest.approx(typed["cases"][0][key], abs=error)
    assert [w["code"] for w in traced["warnings"]] == [w["code"] for w in typed["warnings"]]


def test_a_trace_adds_to_a_map_and_to_typed_amounts():
    grid = {"copy_of": "map.csv", "text": "roll length\\z\\removed (um),-15,15\n5,0,4\n30,6,0"}
    others, trace = {"map": grid, "twist": "3 um"}, {"lead_trace": lead(np.cos(Z / 3))}
    roll = np.linspace(10, 23, 9)
    one, other, both = (
        finish(with_drive(**keys)).removed_on(roll, Z) for keys in (others, trace, others | trace)
    )
    assert both == pytest.approx(one + other, abs=1e-6)


@pytest.mark.parametrize(("length", "count"), [(6, 20), (15, 12), (60, 15), (300, 3)])
def test_a_fall_off_an_edge_is_dropped_and_a_relief_is_kept(length, count):
    x = np.linspace(0, length, 480)
    noise = np.random.default_rng(count).normal(0, 3e-4, 480)
    relieved = 0.015 * np.maximum(1 - x / (0.1 * length), 0) + noise
    fall = 0.04 * np.maximum(np.arange(480) - 479 + count, 0) ** 2 / count**2
    curve = curve_of(Trace(tuple(x), tuple(relieved + fall)), 0.0)
    assert curve.kept[: -count - 6].all()
    assert fall[curve.kept].max() < fall.max() / 10
    assert curve.values[0] == pytest.approx(0.015, abs=1e-3)


def test_the_jump_of_a_landing_probe_leaves_no_ridge():
    assert not curve_of(Trace(tuple(Z), (-0.006, *[0.0] * 479)), 0.0).values.any()


def test_a_rough_trace_runs_and_is_drawn_and_kept(tmp_path):
    stock = -Z + np.random.default_rng(0).normal(0, 0.3, 480)
    stock[:5], stock[5:8] = -2147483.648, (-40, -20, 0)
    study = with_drive(PAIR.changed({"case": None}), lead_trace=lead(stock))
    results = tca.run(study)
    assert results.summary["cases"][0]["pattern_center_mm"] < -10
    said = {w["code"]: w["message"] for w in results.summary["warnings"]}
    assert "5 unmeasured, and 3 where the probe fell" in said["trace_trimmed"]
    results.save(tmp_path / "results.h5")
    stored = tca.load_results(tmp_path)
    assert tca.Study(**stored.study) == study
    assert "dropped: off an edge" in stored._repr_html_()


def test_a_fall_with_the_wrong_sign_is_a_caution():
    stock = np.where(Z > 14.8, 200 * (Z - 14.8), 0)
    warnings = tca.check(with_drive(lead_trace=lead(stock))).summary["warnings"]
    assert [w["severity"] for w in warnings if w["code"] == "trace_rises"] == ["caution"]


@pytest.mark.parametrize(
    ("name", "file", "words"),
    [
        ("lead", lead(Z, Z + 15), "covers z 0 to 30 mm, and leaves out -15 to 0"),
        ("lead", listed("z,stock", Z, Z), "spans 30 mm.*add .um."),
        ("lead", lead(np.zeros(2001), np.arange(2001)), "2001 points, over the limit"),
        ("lead", lead([0, 1, 2], [-15, 15, 15]), "lines 3 and 4 both give z 15"),
        ("lead", lead(np.where(abs(Z) < 4, np.nan, 0)), "nothing is measured from z -4.0"),
        ("lead", lead(Z * np.nan), "0 of its points"),
        ("profile", lead(Z), "needs one column of diameter or roll"),
        ("profile", listed("diameter,stock (um)", 50 + Z, Z), "misses the flank"),
        ("profile", listed("diameter,stock (um)", 102 + Z / 5, Z), "leaves out 9.* to 99 mm"),
        ("profile", listed("diameter,z,stock (um)", 100 + Z, Z, Z), "z changes too"),
    ],
)
def test_a_trace_that_cannot_be_used_is_refused_with_its_place(name, file, words):
    with pytest.raises(tca.InputError, match=f"(?s){name}_trace.*{words}"):
        finish(with_drive(**{f"{name}_trace": file}))


def test_the_difference_of_two_pitch_lists_sets_the_backlash():
    def backlash(pitch):
        study = PAIR.changed({"case": None, "pinion.errors.pitch": pitch})
        assert tca.Study(**study.as_dict()) == study
        return tca.run(study).summary["cases"][0]["backlash_mm"]

    even, step = [0.0] * 33, [0.02] + [0.0] * 32
    thicker = 0.02 * np.cos(np.radians(20))
    nominal = backlash(even)
    assert backlash({"drive": even, "coast": step}) == pytest.approx(nominal - thicker, abs=1e-5)
    assert backlash({"drive": [0.02] * 33, "coast": even}) == pytest.approx(
        nominal + thicker, abs=1e-5
    )
    for pitch, words in (
        ({"drive": even}, "drive = ..., coast = ..."),
        ({"drive": even, "coast": even[1:]}, "coast: there are 32 values"),
        ({"drive": ["x"], "coast": even}, r"drive\[1\]"),
    ):
        with pytest.raises(tca.InputError, match=words):
            PAIR.changed({"pinion.errors.pitch": pitch})
