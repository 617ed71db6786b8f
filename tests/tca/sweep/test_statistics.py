"""The summary of a sweep, against closed forms."""

import math

import numpy as np
import pytest

from tca.sweep.ranking import bins_of, ranked
from tca.sweep.statistics import percentiles, wilson_interval, worst_rows


def shares(values, on_grid=False, **inputs):
    bins = {name: bins_of(column, on_grid) for name, column in inputs.items()}
    return {entry.input: entry.share for entry in ranked(values, bins)}


def test_shares_are_the_sobol_indices_of_the_ishigami_function():
    x, y, z = np.random.default_rng(1).uniform(-math.pi, math.pi, (3, 50_000))
    found = shares(np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x), x=x, y=y, z=z)
    of_x, of_y = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8
    total = of_x + of_y + 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
    assert list(found) == ["y", "x", "z"]
    assert found == pytest.approx({"x": of_x / total, "y": of_y / total, "z": 0}, abs=0.01)


def test_shares_on_a_grid_are_exact():
    x, y = (axis.ravel() for axis in np.meshgrid([0.0, 1], [0.0, 1]))
    assert shares(x + 2 * y, True, x=x, y=y) == pytest.approx({"y": 0.8, "x": 0.2})


def test_chance_explains_nothing_in_a_small_table():
    draws = np.random.default_rng(2).normal(size=(200, 2, 30))
    assert np.median([shares(values, x=x)["x"] for values, x in draws]) == 0


def test_nothing_is_ranked_without_spread_or_rows():
    x = np.linspace(0, 1, 50)
    assert shares(1 + 1e-9 * x, x=x) == shares(x * np.nan, x=x) == shares(x[:5], x=x[:5]) == {}


def test_percentiles_leave_out_rows_without_the_value():
    found = percentiles(np.array([np.nan, *range(201)])[::-1])
    assert vars(found) == pytest.approx(
        {"count": 201, "mean": 100, "min": 0, "p1": 2, "p5": 10, "p50": 100, "p95": 190}
        | {"p99": 198, "max": 200}
    )
    assert percentiles(np.array([np.nan])) is None


def test_worst_rows_know_which_way_is_worse():
    values = np.array([3, np.nan, 1, 9, 1, 5, 7])
    assert worst_rows("backlash_mm", values) == [2, 4, 0, 5, 6]
    assert worst_rows("loaded.max_pressure_mpa", values) == [3, 6, 5, 0, 2]
    assert worst_rows("rating.gear.fe.compressive_stress_mpa", -values[:3]) == [0, 2]
    assert worst_rows("start_angle_deg", values) == []


@pytest.mark.parametrize(("hits", "count"), [(0, 100), (7, 50), (20, 20)])
def test_confidence_interval_agrees_with_scipy(hits, count):
    from scipy.stats import binomtest

    expected = binomtest(hits, count).proportion_ci(method="wilson")
    assert wilson_interval(hits, count) == pytest.approx(list(expected), abs=1e-7)
