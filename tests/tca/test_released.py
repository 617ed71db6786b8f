"""What the first release gave for its examples: exit statuses, JSON, HDF5 names and sweep columns.

The studies and the `.json` files beside them are never rewritten. Later releases may add names.
"""

import csv
import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import tca
from tca.cli import app

RELEASED = Path(__file__).parents[1] / "data/released"
SLOW = {"run asymmetric", "run loaded", "run thin-rim-ring"}
# These come from a discretised solve, a search or a tie, and are held by their own tests to a
# physical tolerance. Here their names are held.
NAMES_ONLY = {"loaded", "optimum", "worst", "ranking"}


def observe(command, study, folder):
    """All that a script can see of one command."""
    writes = command in ("run", "optimize")
    options = ["-o", str(folder), "--no-report"] if writes else []
    done = CliRunner().invoke(
        app, [command, str(study), "--json", *options], catch_exceptions=False
    )
    seen = {"status": done.exit_code, "json": json.loads(done.stdout or "null")}
    if writes:
        arrays = tca.load_results(folder).arrays
        seen["arrays"] = {name: f"{a.dtype.kind}{a.ndim}" for name, a in sorted(arrays.items())}
        seen["files"] = sorted(path.name for path in folder.iterdir())
    if (folder / "sweep.csv").exists():
        with (folder / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
            seen["columns"] = next(csv.reader(file))
    return seen


def assert_kept(old, new, path="summary", values=True):
    """Every old name is still there, with its value. Sentences are for people, and may change."""
    if path.endswith(".warnings"):
        assert {w["code"] for w in old} <= {w["code"] for w in new} or not values, path
    elif isinstance(old, dict):
        for key in old.keys() - {"message"}:
            assert key in new, f"{path}.{key}"
            exact = values and key not in NAMES_ONLY | {"reason", "note"}
            assert_kept(old[key], new[key], f"{path}.{key}", exact)
    elif isinstance(old, list):
        for index, (before, after) in enumerate(zip(old, new, strict=values)):
            assert_kept(before, after, f"{path}[{index}]", values)
    elif not values:
        assert old is None or type(new) is type(old), path
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-3, abs=1e-5), path
    else:
        assert new == old, path


def pinned():
    for path in sorted(RELEASED.glob("*.json")):
        name, command = path.stem.split(".")
        slow = command == "optimize" or f"{command} {name}" in SLOW
        yield pytest.param(command, name, marks=[pytest.mark.release] * slow)


@pytest.mark.parametrize(("command", "name"), list(pinned()))
def test_a_released_example_gives_what_it_gave(command, name, tmp_path):
    old = json.loads((RELEASED / f"{name}.{command}.json").read_text(encoding="utf-8"))
    new = observe(command, RELEASED / f"{name}.toml", tmp_path)
    assert new["status"] == old["status"]
    assert_kept(old["json"], new["json"], values=command != "optimize")
    assert old.get("arrays", {}).items() <= new.get("arrays", {}).items()
    assert set(old.get("files", [])) <= set(new.get("files", []))
    columns = old.get("columns", [])
    assert [name for name in new.get("columns", []) if name in columns] == columns
