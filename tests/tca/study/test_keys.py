"""Each key is declared once, and messages, sweeps and the manual read that."""

from pathlib import Path

import pytest

import tca
from tca.study.reader.keys import keys_of
from tca.study.reference import key_reference
from tca.study.sweep_keys import variable_keys
from tests.tca.studies import edited


def test_every_key_has_a_line_of_help_and_every_number_a_range():
    for key in keys_of(tca.Study):
        assert 0 < len(key.meaning) <= 120, key.name
        assert key.units is None or key.span.low < key.span.high, key.name


def test_a_key_tells_its_unit_range_and_default():
    key = variable_keys()["pair.pressure_angle"]
    assert (next(iter(key.units)), key.span.low, key.span.high, key.default) == ("deg", 5, 60, 20)
    with pytest.raises(ValueError, match=str(key.span)):
        key.read("2 rad")


def test_a_missing_key_is_explained():
    with pytest.raises(tca.InputError, match=r"gear\.face_width: .*Width of the teeth"):
        tca.Study(pair={"module": 1}, pinion={"teeth": 20, "face_width": 5}, gear={"teeth": 30})


def test_the_manual_lists_the_keys_as_declared():
    page = Path(__file__).parents[3] / "docs/study-keys.md"
    assert page.read_text(encoding="utf-8") == key_reference() + "\n", "run `make reference`"


def test_a_study_saved_elsewhere_still_finds_its_table(tmp_path):
    study = tca.load_study(edited(tmp_path, add='[sweep]\ntable = "rows.csv"'))
    study.save(tmp_path / "elsewhere/copy.toml")
    assert tca.load_study(tmp_path / "elsewhere/copy.toml") == study
    assert Path(study.sweep.table) == tmp_path / "rows.csv"
