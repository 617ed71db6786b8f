"""What each release gave for its examples, and the names that it offered.

A release's folder is named for its commit, and is never rewritten. Later releases may add names.
"""

import json
import tomllib
from pathlib import Path

import pytest

from tests.snapshots.pin import observe, offered
from tests.tca.cli.screens import assert_one_screen

HERE = Path(__file__).parent
RELEASES = ("24d59b5", "29232ae")
# These come from a discretised solve, a search or a tie, and are held by their own tests to a
# physical tolerance. Here their names are held.
NAMES_ONLY = {"loaded", "optimum", "worst", "ranking"}
# The plane model's mesh hung on a processor's rounding in the first two releases. Its size and its
# last change are that mesh's own, and it fixed the slope at a flat peak to a tenth of a degree.
NAMES_ONLY |= {"refinement_change", "unknowns"}
SLOPES_AT_PEAKS = ".fe.tension_tangent_angle_deg", ".fe.compression_tangent_angle_deg"
# Corrected: a loaded cycle now solves more positions where a tip touches. That moves the share of
# the load on edges by 0.4 % of itself.
FINER_CYCLE = ".lubrication.edge_load_share"
# It also finds edge peaks that were missed: 2.4 % higher in the lead-crowning sweep.
NAMES_ONLY |= {"loaded.max_pressure_mpa"}
# Corrected: the cases' safety factors were those of perfect teeth, and now have the errors of the
# accuracy class. One of them may govern.
AS_MADE = ("].capacity.pinion", "].capacity.gear", ".capacity.governing")
# Corrected: usable ranges also end at a low transverse ratio and a lost pattern, and a sweep's
# share of faulty rows counts those and face ends.
NAMES_ONLY |= {"usable_tolerance", "bad_fraction", "bad_fraction_interval"}
# Corrected: the span of contact of finished teeth ran past that of the teeth as cut.
OVER_THE_SPAN = {
    *("start_angle_deg", "end_angle_deg", "contact_ratio", "kinematic_error_arcsec", "tolerance"),
    *("pinion_z_start_mm", "pinion_z_end_mm", "pattern_margin_mm", "ellipse_ratio"),
    *("ellipse_semi_major_mm", "ellipse_semi_minor_mm"),
}


def assert_kept(old, new, path="summary", values=True, corrected=frozenset()):
    """Every old name is still there, with its value. Sentences are for people, and may change."""
    values = values and not path.endswith(AS_MADE)
    if path.endswith(".warnings"):
        assert {w["code"] for w in old} <= {w["code"] for w in new} or not values, path
    elif isinstance(old, dict):
        for key in old.keys() - {"message"}:
            assert key in new, f"{path}.{key}"
            exact = values and key not in NAMES_ONLY | corrected | {"reason", "note", "assumptions"}
            assert_kept(old[key], new[key], f"{path}.{key}", exact, corrected)
    elif isinstance(old, list):
        for index, (before, after) in enumerate(zip(old, new, strict=values)):
            assert_kept(before, after, f"{path}[{index}]", values, corrected)
    elif not values:
        assert old is None or type(new) is type(old), path
    elif isinstance(old, float):
        noise = 0.1 if path.endswith(SLOPES_AT_PEAKS) else 1e-5
        share = 5e-3 if path.endswith(FINER_CYCLE) else 1e-3
        assert new == pytest.approx(old, rel=share, abs=noise), path
    else:
        assert new == old, path


def pinned():
    """Each command and study once, with what every release that shipped the study gave."""
    runs = {}
    for path in (path for name in RELEASES for path in sorted((HERE / name).glob("*.*.json"))):
        name, command = path.stem.split(".")
        tables = tomllib.loads(path.with_name(f"{name}.toml").read_text(encoding="utf-8"))
        slow = command == "optimize" or (command == "run" and "load" in tables)
        runs.setdefault((command, name, slow, repr(tables)), []).append(path)
    for (command, name, slow, _), paths in runs.items():
        study, marks = paths[0].with_name(f"{name}.toml"), [pytest.mark.release] * slow
        label = f"{command} {name} {study.parent.name}"
        yield pytest.param(command, study, paths, id=label, marks=marks)


@pytest.mark.parametrize(("command", "study", "pins"), list(pinned()))
def test_a_released_example_gives_what_it_gave(command, study, pins):
    new = observe(command, study, assert_one_screen)  # here, so that no example is run twice
    corrected = OVER_THE_SPAN if "modifications" in study.read_text(encoding="utf-8") else set()
    for pin in pins:
        old = json.loads(pin.read_text(encoding="utf-8"))
        assert new["status"] == old["status"]
        assert_kept(old["json"], new["json"], values=command != "optimize", corrected=corrected)
        assert old.get("arrays", {}).items() <= new.get("arrays", {}).items()
        assert set(old.get("files", [])) <= set(new.get("files", []))
        columns = old.get("columns", [])
        assert [name for name in new.get("columns", []) if name in columns] == columns


def test_every_released_flag_argument_key_and_code_is_still_offered():
    old = json.loads((HERE / RELEASES[-1] / "offered.json").read_text(encoding="utf-8"))
    new = offered()
    for name, parts in old.items():
        assert set(parts) <= set(new[name]), name
