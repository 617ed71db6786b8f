"""The declarations of results, and what is made from them."""

import math
import os
import subprocess
import sys
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

import tca
from reports.json_values import as_json, from_json
from reports.records.case import Case
from reports.records.rating import MethodStress
from reports.records.record import TERMINAL
from reports.records.reference import renewed
from reports.records.summary import declaration_of
from reports.records.tables import column_values, rows

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def stored():
    return tca.load_results(ROOT / "tests/snapshots/format-1")


def holds(whole, part):
    if isinstance(part, dict):
        return all(value is None or holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return all(holds(*both) for both in zip(whole, part, strict=True))
    return whole == part


def test_the_manual_lists_todays_results():
    page = (ROOT / "docs/results.md").read_text(encoding="utf-8")
    assert page == renewed(page), "Run: python -m reports.records.reference docs/results.md"


def test_records_hold_the_whole_of_a_stored_summary(stored):
    assert holds(as_json(stored.typed) | {"format_version": 1}, stored.summary)
    with pytest.raises(FrozenInstanceError):
        stored.typed.cases[0].contact_ratio = 2.0


def test_a_stored_case_may_lack_keys_and_have_unknown_ones():
    case = from_json(Case, {"name": "old", "contact_ratio": 1.5, "from_a_later_release": 1})
    assert case == Case(name="old", contact_ratio=1.5)


def test_a_sparse_result_is_left_out_if_none_and_null_if_nan():
    entry = MethodStress(stress_mpa=3.0, ratio_to_fe=math.nan)
    assert as_json(entry) == {"stress_mpa": 3.0, "reason": None, "ratio_to_fe": None}


def test_a_table_leaves_out_what_no_record_has():
    found = rows([Case(contact_ratio=1.5), None, Case()], TERMINAL)
    assert [(row.field.label, row.values) for row in found] == [
        ("Contact", ["none", None, "none"]),
        ("Total contact ratio", [1.5, None, None]),
    ]


def test_a_column_leads_back_to_its_declaration(stored):
    values = column_values(stored.typed.pinion, "pinion.")
    assert values["pinion.undercut_z_above_mm"] == stored.summary["pinion"]["undercut_z_mm"][1]
    assert all(declaration_of(name).label for name in values)
    assert declaration_of("backlash_mm") == Case.field(lambda case: case.backlash_mm)
    assert declaration_of("loaded.max_pressure_mpa").unit == "MPa"
    assert declaration_of("rating.gear.fe.compressive_stress_mpa").worse == "low"


def python(folder, *arguments):
    """Packages in `folder` come before the project's own."""
    environment = os.environ | {"PYTHONPATH": str(ROOT), "MYPYPATH": str(ROOT)}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.release
def test_mypy_catches_a_misspelt_result(tmp_path):
    if not os.environ.get("CI"):
        pytest.importorskip("mypy")
    program = "from reports.records.case import Case\nCase(backlash=0.1).contact_ration"
    said = python(tmp_path, "-m", "mypy", "-c", program).stdout
    assert 'Unexpected keyword argument "backlash"' in said
    assert 'no attribute "contact_ration"' in said
