"""The terminal's tables are made from the results' declarations."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import tca
from reports.records.case import Case
from reports.records.optimum import Optimum, OptimumRoot
from reports.records.record import result
from reports.records.summary import Summary
from tca.cli.describe import describe_run
from tca.cli.describe_optimum import describe_optimum
from tests.tca.sweep.studies import swept


class Lubricated(Case):
    film_um: float | None = result("Oil film", worse="low")


def printed(describe, summary, capsys, arrays=None):
    results = tca.Results({}, {}, arrays or {}, "")
    vars(results)["typed"] = summary
    describe(results)
    return [re.split(r"  +", line.strip()) for line in capsys.readouterr().out.splitlines()]


def test_a_newly_declared_result_is_listed_for_a_case_and_for_a_sweeps_rows(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    monkeypatch.setitem(Case.declared, "film_um", Lubricated.declared["film_um"])
    monkeypatch.setattr(Case, "film_um", None, raising=False)
    results = tca.run(swept({"axial_shift": [0, 0.1]}))
    summary, sweep = results.typed, results.typed.sweep
    spreads = sweep.percentiles | {"film_um": sweep.percentiles["contact_ratio"]}
    cases = (Lubricated(name="a", film_um=0.25), Lubricated(name="b"))
    summary = replace(summary, cases=cases, sweep=replace(sweep, percentiles=spreads))
    arrays = results.arrays | {"sweep/values/film_um": np.array([0.375, np.nan])}
    lines = printed(describe_run, summary, capsys, arrays)
    assert ["Oil film (um)", "0.250", "-"] in lines
    assert [line[-1] for line in lines if line[0] in ("1", "2")] == ["0.375", "-"]


@pytest.mark.parametrize("before", [200.0, None])
def test_an_optimum_stands_beside_what_it_improves(before, capsys):
    root = OptimumRoot(**{key: 2.0 - ("after" in key) for key in list(OptimumRoot.declared)[:8]})
    optimum = Optimum(
        objective="root_stress", stress_before_mpa=before, stress_after_mpa=150.0, gear=root
    )
    lines = printed(describe_optimum, Summary(optimum=optimum), capsys)
    assert [
        "Stress (MPa)",
        *(["200.0", "150.0", "-25.0 %"] if before else ["-", "150.0", "-"]),
    ] in lines
    assert ["Gear: Top land (mm)", "2.000", "1.000", "-50.0 %"] in lines
    assert ["Limits that bind: none"] in lines


def test_the_terminal_names_no_result_by_a_string():
    for path in (Path(tca.__file__).parent / "cli").glob("*.py"):
        keys = re.findall(r'"(\w+_(?:mm|mpa|deg|arcsec))"', path.read_text(encoding="utf-8"))
        assert not keys, path.name
