"""Over the whole schema: a result or a clear refusal, never a traceback or a NaN."""

import copy
import json
import random
import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tca
from tca.cli.example import shipped
from tca.design.design import Design
from tca.study.reading import load_study
from tests.tca.studies import CLEAN
from tests.tca.study.random_studies import NONSENSE, random_study

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NAMES_A_KEY = re.compile(r'\w+(\.[\w"].*|\[\d+\].*| = .*)?: .+\.$|.+\?$')


def runs(keys):
    """Whether a study gives sound results. If not, it must be refused by the name of a key."""
    try:
        study = tca.Study(**keys)
        summary = tca.run(study).summary
    except tca.InputError as error:
        assert all(NAMES_A_KEY.match(line) for line in str(error).split("\n")), error
        return False
    assert not re.search(r"\b(nan|inf)\b", json.dumps(summary, allow_nan=False))
    for name in ("pinion", "gear"):
        member, outward = summary[name], -1 if getattr(study, name).internal else 1
        for form in member["form_radius_mm"].values():
            heights = [
                outward * r for r in (member["root_radius_mm"], form, member["tip_radius_mm"])
            ]
            assert (
                heights[0] - 1e-6 <= heights[1] < heights[2]
                or getattr(study, name).fillet != "generated"
            )
        assert member["min_top_land_mm"] >= 0
    for name in ("tolerance", "usable_tolerance"):
        for key in summary["tolerance"]["limited_by"]:
            low, high = summary[name][key] or (0, 0)
            assert low <= 0 <= high
    for case in summary["cases"]:
        assert_sound(case, study)
    return any(case["contact_type"] != "none" for case in summary["cases"])


def assert_sound(case, study):
    if "tip_collision" in case["faults"]:  # gears that cannot turn have no errors of motion
        assert case["status"] == "fail"
        return
    touches = case["contact_type"] != "none"
    assert (case["transmission_error_arcsec"] is not None) == touches
    assert (case["contact_ratio"] is not None) == touches
    if touches:
        assert case["transmission_error_arcsec"] >= 0
        assert bool(case["edges"]) or case["contact_type"] != "edge"
    if case["start_angle_deg"] is not None:
        span = case["end_angle_deg"] - case["start_angle_deg"]
        assert case["contact_ratio"] == pytest.approx(span * study.pinion.teeth / 360, abs=1e-6)
    if case["pinion_z_start_mm"] is not None:
        reach = max(abs(case["pinion_z_start_mm"]), abs(case["pinion_z_end_mm"]))
        assert reach <= study.pinion.face_width / 2 * (1 + 1e-6)
    if case["ellipse_semi_major_mm"] is not None:
        assert case["ellipse_semi_major_mm"] >= case["ellipse_semi_minor_mm"] > 0
    if loaded := case["loaded"]:
        assert loaded["max_pressure_mpa"] >= (loaded["max_pressure_off_edge_mpa"] or 0) >= 0
        assert loaded["contact_ratio"] >= 1 - 1e-9
        assert loaded["mean_wind_up_arcsec"] > 0
        assert loaded["pinion_root_stress_mpa"] > 0


@pytest.mark.release
def test_most_pairs_run_in_any_mounting():
    ran = [runs(random_study(random.Random(seed), nonsense=0.002)) for seed in range(30)]
    assert sum(ran) >= len(ran) / 2


@pytest.mark.release
def test_most_pairs_run_under_any_load():
    studies = (random_study(random.Random(seed), 0, True, extreme=0.05) for seed in range(8))
    ran = list(map(runs, studies))
    assert sum(ran) >= len(ran) / 2


def places(value):
    """Every (container, key) below a value."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


@settings(max_examples=300)
@given(st.sampled_from(sorted(shipped())), st.integers(0, 10**6), st.sampled_from(NONSENSE))
def test_nonsense_under_any_key_is_taken_or_refused_by_name(name, place, nonsense):
    keys = tca.Study(**tomllib.loads(shipped()[name])).as_dict()
    container, key = random.Random(place).choice(list(places(keys)))
    container[key] = copy.deepcopy(nonsense)
    try:
        design = Design(tca.Study(**keys))
        assert (design.nominal_mounting[0] > 0) != design.study.pair.is_coupling
    except tca.InputError as error:
        assert all(NAMES_A_KEY.match(line) for line in str(error).split("\n")), error


@settings(max_examples=200)
@given(st.integers(0, len(CLEAN)), st.integers(0, 12), st.binary(max_size=4))
def test_a_damaged_file_is_taken_or_refused_by_name(tmp_path, place, length, noise):
    path, data = tmp_path / "study.toml", CLEAN.encode()
    path.write_bytes(data[:place] + noise + data[place + length :])
    try:
        assert load_study(path).pinion.teeth >= 3
    except tca.InputError as error:
        assert all(line.startswith(f"{path}: ") for line in str(error).split("\n"))
