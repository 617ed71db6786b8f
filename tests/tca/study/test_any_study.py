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
from tca.design import Design
from tca.study.reading import load_study
from tests.tca.studies import CLEAN
from tests.tca.study.random_studies import NONSENSE, random_study

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NAMES_A_KEY = re.compile(r'\w+(\.[\w"].*|\[\d+\].*| = .*)?: .+\.$|.+\?$')


def run_or_refuse(keys):
    try:
        summary = tca.run(tca.Study(**keys)).summary
    except tca.InputError as error:
        assert all(NAMES_A_KEY.match(line) for line in str(error).split("\n")), error
        return
    assert not re.search(r"\b(nan|inf)\b", json.dumps(summary, allow_nan=False))
    for case in summary["cases"]:
        touches = case["contact_type"] != "none"
        assert (case["transmission_error_arcsec"] is not None) == touches
        assert (case["contact_ratio"] is not None) == touches


@pytest.mark.release
@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_any_pair_in_any_mounting(seed):
    run_or_refuse(random_study(random.Random(seed), nonsense=0.002))


@pytest.mark.release
@settings(max_examples=8)
@given(st.integers(0, 10**6))
def test_any_pair_under_any_load(seed):
    run_or_refuse(random_study(random.Random(seed), nonsense=0, loaded=True))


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
        assert design.nominal_mounting[0] > 0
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
