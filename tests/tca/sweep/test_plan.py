"""From `[sweep]` to the inputs of each row, and what is refused on the way."""

import math
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tca import InputError, Study, load_study
from tca.study.sweep_keys import variable_keys
from tca.study.writing import to_toml
from tca.sweep.plan import make_plan, mounting_ranges
from tca.sweep.stage import stage_for
from tests.tca.sweep.studies import SCATTER, SPHERICAL, SPUR, saved, swept


def inputs(*arguments, **keys):
    plan = make_plan(swept(*arguments, **keys))
    return {name: values.tolist() for name, values in plan.inputs.items()}


def test_the_first_key_of_a_grid_changes_slowest():
    assert inputs({"pinion.teeth": [24, 22], "axial_shift": {"from": 0, "to": 1, "steps": 3}}) == {
        "pinion.teeth": [24, 24, 24, 22, 22, 22],
        "axial_shift": [0, 0.5, 1, 0, 0.5, 1],
    }


def test_the_loads_of_one_pair_are_solved_in_a_run():
    plan = make_plan(swept({"load.torque": [10, 20], "gear.teeth": [40, 41, 42]}))
    assert plan.design_numbers.tolist() == [0, 2, 4, 1, 3, 5]


def test_a_range_has_round_values():
    found = inputs({"axial_shift": {"from": 0.3, "to": "-300 um", "steps": 7}})
    assert found["axial_shift"] == [0.3, 0.2, 0.1, 0, -0.1, -0.2, -0.3]


def test_every_grid_point_meets_the_same_table_rows_and_samples(tmp_path):
    (tmp_path / "t.csv").write_text("name,center_distance_error\nA,0.1\nB,0.2\n")
    vary = {"axial_shift": {"min": 0, "max": 1}, "gear.form": ["Convex", "concave"]}
    plan = make_plan(swept(vary, samples=3, table=tmp_path / "t.csv"))
    assert plan.inputs["gear.form"].tolist() == ["convex"] * 6 + ["concave"] * 6
    assert plan.inputs["center_distance_error"].tolist() == ([0.1] * 3 + [0.2] * 3) * 2
    assert (plan.inputs["axial_shift"].reshape(4, 3) == plan.inputs["axial_shift"][:3]).all()
    study = plan.study_of(5)
    assert (study.gear.form, study.case_names, study.sweep) == ("convex", ["B"], None)


def test_samples_follow_their_distributions_independently():
    vary = SCATTER | {"vertical_misalignment": {"mean": "30 arcmin", "sd": "6 arcmin"}}
    found = {name: np.array(values) for name, values in inputs(vary, samples=40_000).items()}
    tilt, shift = found["vertical_misalignment"], found["axial_shift"]
    assert (tilt.mean(), tilt.std()) == pytest.approx((0.5, 0.1), abs=0.002)
    assert (np.abs(tilt - 0.5) > 0.196).mean() == pytest.approx(0.05, abs=0.004)
    assert (shift.min(), shift.max(), shift.std()) == pytest.approx(
        (-0.5, 0.5, 12**-0.5), abs=0.003
    )
    assert np.abs(np.corrcoef(list(found.values())) - np.eye(4)).max() < 0.02


def test_a_keys_samples_depend_on_the_seed_alone():
    all_four = inputs(SCATTER, samples=20, seed=7)["axial_shift"]
    alone = {"axial_shift": SCATTER["axial_shift"]}
    assert inputs(alone, samples=10, seed=7)["axial_shift"] == all_four[:10]
    assert inputs(alone, samples=10, seed=8)["axial_shift"] != all_four[:10]


def test_keys_as_people_write_them():
    text = """
        [Sweep.Vary]
        Pinion.Teeth = [22, "24"]
        pair.pressure_angle.drive = { FROM = 20, To = "30 deg", steps = 2 }
        "Centre distance error" = "50 um"
        gear.hand = ["LH"]
    """
    assert Study(**SPHERICAL, **tomllib.loads(text)) == swept(
        {
            "pinion.teeth": np.array([22, 24]),
            "pair.pressure_angle.drive": {"from": 20, "to": 30, "steps": 2},
            "center_distance_error": [0.05],
            "gear.hand": ["left"],
        }
    )


def test_words_and_numbers_may_share_a_list():
    plan = make_plan(swept({"pinion.tool.tip_radius_factor": [0.3, "Full"]}, SPUR))
    assert [plan.study_of(row).pinion.tool.tip_radius_factor for row in (1, 2)] == [0.3, "full"]


def test_a_sweep_is_written_and_read_back():
    vary = SCATTER | {"pinion.teeth": {"from": 20, "to": 30, "steps": 6}, "gear.internal": [False]}
    study = swept(vary, samples=5, seed=2, compute="contact")
    assert Study(**tomllib.loads(to_toml(study))) == study == Study(**study.as_dict())
    assert hash(study) == hash(study.changed({}))


def test_a_table_is_found_from_the_study_file(tmp_path, monkeypatch):
    (tmp_path / "a" / "data").mkdir(parents=True)
    (tmp_path / "a" / "data" / "t.csv").write_text("axial_shift\n0.5\n")
    saved(swept(table="data\\t.csv"), tmp_path / "a")
    monkeypatch.chdir(tmp_path)
    study = load_study("a/study.toml")
    monkeypatch.chdir(tmp_path / "a" / "data")
    assert make_plan(study).inputs["axial_shift"].tolist() == [0.5]


def test_columns_carry_their_unit():
    columns = {key.column for key in variable_keys().values()}
    assert columns >= {
        "vertical_misalignment_deg",
        "pair.pressure_angle_deg",
        "pair.pressure_angle.coast_deg",
        "pinion.teeth",
        "pinion.tool.pitch_radius_mm",
        "gear.tool.tip_radius_factor",
        "gear.fillet.radius_mm",
        "load.torque_nm",
        "material.youngs_modulus_mpa",
    }


def test_mounting_ranges(tmp_path):
    (tmp_path / "t.csv").write_text("center_distance_error\n0.3\n-0.1\n0\n")
    vary = {"vertical_misalignment": {"mean": 1, "sd": 0.5}, "horizontal_misalignment": [1, -2, 0]}
    study = swept(vary, tables={"case": {"axial_shift": 2}}, samples=1, table=tmp_path / "t.csv")
    degree = math.pi / 180
    expected = [[-0.5 * degree, 2.5 * degree], [-2 * degree, degree], [-0.1, 0.3], [2, 2]]
    np.testing.assert_allclose(mounting_ranges(study), expected)


WIDE = {"from": 0, "to": 1, "steps": 100_000}


@pytest.mark.parametrize(
    ("vary", "keys", "message"),
    [
        ({}, {}, "nothing is varied"),
        ({"axial_shfit": [1]}, {}, 'Did you mean "axial_shift"'),
        ({"teeth": [20]}, {}, '"pinion.teeth" or "gear.teeth"'),
        ({"title": ["a"]}, {}, "cannot vary this key"),
        ({"axial_shift": [1], "Axial Shift": [2]}, {}, "given twice"),
        ({"axial_shift": []}, {}, "there are 0 values"),
        ({"axial_shift": [0, math.nan]}, {}, r"axial_shift\[2\] = nan: .* finite"),
        ({"axial_shift": ["1 deg"]}, {}, "not a unit"),
        ({"axial_shift": [[1]]}, {}, "not a single value"),
        ({"axial_shift": {"from": 0, "to": 1}}, {}, "not a way to vary"),
        ({"axial_shift": {"from": 0, "to": 1, "steps": 0.1}}, {}, "steps = 0.1: .* whole"),
        ({"axial_shift": {"from": 1, "to": 1, "steps": 3}}, {}, "are equal"),
        ({"axial_shift": {"mean": 0, "sd": -1}}, {"samples": 9}, "sd = -1: .* negative"),
        ({"axial_shift": {"min": 1, "max": 0}}, {"samples": 9}, "Swap them"),
        ({"axial_shift": {"min": 0, "max": 1}}, {}, "Add samples"),
        ({"axial_shift": [1]}, {"samples": 9}, "nothing is drawn"),
        ({"vertical_misalignment": {"mean": 0, "sd": 30}}, {"samples": 99}, "sd = 30: it draws"),
        ({"pinion.teeth": [22.5]}, {}, "Use 22 or 23"),
        ({"pinion.teeth": {"from": 20, "to": 25, "steps": 3}}, {}, "Use steps = 6"),
        ({"pinion.teeth": {"mean": 20, "sd": 1}}, {"samples": 9}, "whole numbers"),
        ({"pinion.helix_angle": [10, 90]}, {}, "out of range"),
        ({"gear.form": {"from": 0, "to": 1, "steps": 2}}, {}, "takes words"),
        ({"pinion.lead_angle": [70, 80]}, {}, "helix_angle is given too"),
        ({"axial_shift": [1]}, {"compute": ["rating"]}, "needs a load"),
        ({"axial_shift": [1]}, {"compute": ["contacts"]}, 'Did you mean "contact"'),
        ({"axial_shift": [1]}, {"table": "no such file.csv"}, "cannot be read"),
        (SCATTER, {"samples": 10**12}, "samples = 1000000000000: this is out of range"),
        ({"axial_shift": WIDE, "vertical_misalignment": WIDE}, {}, "10000000000 rows, over"),
    ],
)
def test_refusals(vary, keys, message):
    with pytest.raises(InputError, match=message):
        stage_for(swept(vary, **keys))


def test_all_faults_are_told_at_once():
    with pytest.raises(InputError) as caught:
        swept({"pinion.teeth": [1, 20, 2.5], "axial": [1]}, seed=-1)
    assert [line.split(" = ")[0] for line in str(caught.value).split("\n")] == [
        "sweep.seed",
        'sweep.vary."pinion.teeth"[1]',
        'sweep.vary."pinion.teeth"[3]',
        "sweep.vary.axial",
    ]


def test_a_table_counts_toward_the_limit_and_may_not_repeat_a_key(tmp_path):
    (tmp_path / "t.csv").write_text("axial_shift\n" + "0\n" * 101)
    with pytest.raises(InputError, match="10100000 rows, over the limit"):
        inputs({"center_distance_error": WIDE}, table=tmp_path / "t.csv")
    with pytest.raises(InputError, match="axial_shift is also a column"):
        inputs({"axial_shift": [1]}, table=tmp_path / "t.csv")


VALUES = st.one_of(
    st.integers(-2, 40), st.floats(), st.booleans(), st.sampled_from(["2 mm", "full", "left", ""])
)
VARIATIONS = st.one_of(
    VALUES,
    st.lists(VALUES, max_size=3),
    *(
        st.fixed_dictionaries(dict.fromkeys(words, VALUES))
        for words in (("from", "to", "steps"), ("mean", "sd"), ("min", "max"), ("drive",))
    ),
)


@settings(max_examples=100)
@given(st.sampled_from(sorted(variable_keys())), VARIATIONS, st.sampled_from([None, 3]))
def test_any_variation_is_planned_or_refused(name, variation, samples):
    try:
        plan = make_plan(swept({name: variation}, samples=samples))
    except InputError as error:
        assert str(error).startswith("sweep")
    else:
        [values] = plan.inputs.values()
        assert len(values) > 0
        assert values.dtype.kind == "U" or np.isfinite(values).all()
