"""Lubrication in a whole run."""

import pytest

import tca
from reports.html.page import report_html
from tests.published.iso6336 import FZG_C


@pytest.mark.release
def test_a_spherical_pair_has_safety_factors_and_a_film_in_runs_and_sweeps():
    keys = FZG_C | {"pinion": FZG_C["pinion"] | {"form": "convex", "spherical_radius": 300}}
    results = tca.run(tca.Study(**keys, sweep={"vary": {"horizontal_misalignment": [0, 0.3]}}))
    case, values = results.typed.cases[0], results.arrays
    assert "spherical" in results.typed.capacity.reason
    assert results.typed.capacity.governing.case == case.name
    assert values["sweep/values/lubrication.min_film_um"][0] == case.lubrication.min_film_um
    swept = values["sweep/values/case.capacity.gear.bending_safety"]
    assert swept[0] == case.capacity.gear.bending_safety != swept[1]
    assert "Flash temperature (K)" in report_html(results)
