"""The terminal's tables are made from the results' declarations."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import tca
from reports.records import tables
from reports.records.case import Case
from reports.records.record import result
from reports.records.searches.optimum import Optimum, OptimumRoot
from reports.records.summary import Summary
from tca.cli.terminal.describe import describe_run
from tca.cli.terminal.optimum import describe_optimum
from tca.sweep.groups import columns_of
from tests.tca.sweep.studies import run_sweep, swept


class Lubricated(Case):
    film_um: float | None = result("Oil film", worse="low")


def printed(describe, summary, capsys, arrays=None):
    results = tca.Results({}, {}, arrays or {}, "")
    vars(results)["typed"] = summary
    describe(results)
    return [re.split(r"  +", line.strip()) for line in capsys.readouterr().out.splitlines()]


@pytest.fixture
def declare_film(monkeypatch):
    """As if `Case` declared an oil film, and every case computed 0.375 um."""

    def forget_columns():
        tables._columns.cache_clear()
        columns_of.cache_clear()

    def declare():
        monkeypatch.setitem(Case.declared, "film_um", Lubricated.declared["film_um"])
        monkeypatch.setattr(Case, "film_um", 0.375, raising=False)
        forget_columns()

    yield declare
    forget_columns()


def test_a_newly_declared_result_reaches_the_sweep_and_the_terminal(declare_film, capsys):
    study = swept({"axial_shift": [0, 0.1]})
    summary = tca.run(study).typed
    declare_film()
    results = run_sweep(study)
    assert results.arrays["sweep/values/film_um"].tolist() == [0.375, 0.375]
    assert "film_um" in results.typed.sweep.worst
    cases = (Lubricated(name="a", film_um=0.25), Lubricated(name="b"))
    summary = replace(summary, cases=cases, sweep=results.typed.sweep)
    lines = printed(describe_run, summary, capsys, results.arrays)
    assert ["Oil film (um)", "0.25", "-"] in lines
    assert [line[-1] for line in lines if line[0] in ("1", "2")][-2:] == ["0.38", "0.38"]


@pytest.mark.parametrize("before", [200.0, None])
def test_an_optimum_stands_beside_what_it_improves(before, capsys):
    root = OptimumRoot(**{key: 2.0 - ("after" in key) for key in list(OptimumRoot.declared)[:8]})
    optimum = Optimum(
        objective="root_stress", stress_before_mpa=before, stress_after_mpa=150.0, gear=root
    )
    lines = printed(describe_optimum, Summary(optimum=optimum), capsys)
    assert [
        "Stress (MPa)",
        *(["200", "150", "-25.0 %"] if before else ["-", "150", "-"]),
    ] in lines
    assert ["Gear: Top land (mm)", "2.000", "1.000", "-50.0 %"] in lines
    assert ["Limits that bind: none"] in lines


def test_the_terminal_names_no_result_by_a_string():
    for path in (Path(tca.__file__).parent / "cli").rglob("*.py"):
        keys = re.findall(r'"(\w+_(?:mm|mpa|deg|arcsec))"', path.read_text(encoding="utf-8"))
        assert not keys, path.name
