"""The cache folder saves time, and never changes an answer."""

import inspect
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from hobbing.shape.finish import Modifications
from hobbing.sides import both
from meshing.compliance import gear as compliance
from meshing.compliance import store
from meshing.material import Material
from tests.support import make_tooth


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TCA_CACHE_DIR", str(tmp_path))
    return tmp_path


def ramp():
    return {"ramp": np.arange(1000.0)}


def never():
    pytest.fail("computed again")


def test_a_model_is_read_back_whole_and_each_input_has_its_own(folder, monkeypatch):
    def model(tooth, poisson_ratio=0.3, side="drive"):
        compliance._compliance.cache_clear()
        return compliance.compliance(tooth, Material(2e5, poisson_ratio), side, 0.5)

    tooth = make_tooth(8, face=8.0)
    built = model(tooth)
    model(tooth, side="coast")
    model(tooth, poisson_ratio=0.25)
    model(make_tooth(8, face=8.0, rim_thickness=3.0))
    assert len(list(folder.iterdir())) == 4
    monkeypatch.setattr(compliance, "_built", lambda *_: never())
    read = model(tooth.finished(both(Modifications(lead_crowning=0.01))))
    press = {0: np.ones(built.grid.heights.size)}
    assert np.array_equal(read.remainders, built.remainders)
    assert np.array_equal(read.root_stresses(press), built.root_stresses(press))
    assert np.array_equal(*(m.displacements(range(2), press) for m in (read, built)))


def test_other_code_has_other_keys(monkeypatch):
    before = store.key("tooth")
    monkeypatch.setattr(store, "_code", lambda: b"a later release")
    assert store.key("tooth") != before


def test_the_key_covers_every_module_of_meshing_that_builds_a_model():
    used, waiting = set(), [compliance]
    while waiting:
        module = waiting.pop()
        if module and module.__name__.startswith("meshing.") and module not in used:
            used.add(module)
            waiting += map(inspect.getmodule, vars(module).values())
    assert len(used) > 10
    assert {Path(module.__file__) for module in used} <= set(store._sources())


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda whole: whole[:4000], lambda whole: whole[:500] + b"?" + whole[501:]],
)
def test_a_damaged_entry_is_rebuilt(folder, damage):
    store.kept("a", ramp)
    entry = folder / "a.tooth"
    entry.write_bytes(damage(entry.read_bytes()))
    assert store.kept("a", ramp)["ramp"].sum() == store.kept("a", never)["ramp"].sum() == 499500


def test_the_limit_drops_the_longest_unused_and_no_other_file(folder, monkeypatch):
    monkeypatch.setattr(store, "MOST_BYTES", 20000)
    (folder / "notes.txt").write_text("mine" * 9000)
    for age, name in enumerate("ab"):
        store.kept(name, ramp)
        os.utime(folder / f"{name}.tooth", (age, age))
    store.kept("a", never)
    store.kept("c", ramp)
    assert {path.name for path in folder.iterdir()} == {"a.tooth", "c.tooth", "notes.txt"}


def test_runs_may_share_a_full_folder(folder, monkeypatch):
    monkeypatch.setattr(store, "MOST_BYTES", 20000)
    with ThreadPoolExecutor(4) as pool:
        sums = set(pool.map(lambda run: store.kept("abc"[run % 3], ramp)["ramp"].sum(), range(90)))
    assert sums == {499500}


def test_a_folder_that_cannot_be_made_costs_only_time(folder, monkeypatch):
    (folder / "file").touch()
    monkeypatch.setenv("TCA_CACHE_DIR", str(folder / "file" / "cache"))
    assert store.kept("a", ramp)["ramp"].sum() == 499500
