"""Optimising relief, crowning and slope under load."""

import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import tca
from hobbing.numerics.minimax import least_worst
from reports.html.blocks import Grid
from reports.html.sections.searches import optimum as optimum_section
from tca.design.design import Design
from tca.optimizers.flank.loaded_trial import Service
from tca.optimizers.flank.variables import Flanks

EXAMPLE = tca.load_study(Path(tca.__file__).parent / "examples/optimize-flank.toml")
COARSE = EXAMPLE.changed({"loaded": {"positions": 7, "refinement": 0.5}, "pair.backlash": None})
RELIEF = COARSE.changed({"case": None, "optimize.vary": "tip_relief"})


@cache
def optimized(study):
    results = tca.optimize(study)
    return tca.Study(**results.study), results


def loaded(study):
    return [case["loaded"] for case in tca.run(study).summary["cases"]]


def flanks_of(study):
    design = Design(study)
    cycles = Service(design.mountings, [design.torque]).cycles(design)
    return Flanks(design, ("pinion", "gear"), cycles)


def test_the_least_worst_of_two_lines_is_where_they_cross_or_a_margin_ends():
    for limit, expected in ((5, 1.5), (1, 1)):
        found = least_worst(
            lambda x: np.array([x[0], 3 - x[0]]), lambda x, end=limit: [end - x], *np.c_[[0, -9, 9]]
        )
        assert found == pytest.approx([expected])


def test_one_torque_gives_the_classical_long_relief():
    improved, results = optimized(RELIEF)
    relief, flanks = improved.pinion.modifications.tip_relief, flanks_of(RELIEF)
    ratio = tca.run(RELIEF.changed({"load": None})).summary["cases"][0]["contact_ratio"]
    to_single_contact = (ratio - 1) * math.pi * 3 * math.cos(math.radians(20))
    assert flanks.long_relief == pytest.approx(to_single_contact, rel=0.005)
    assert relief.amount == pytest.approx(flanks.deflection, rel=0.15)
    assert relief.length == pytest.approx(to_single_contact, rel=0.25)
    assert relief.amount * 2000 == pytest.approx(round(relief.amount * 2000))
    assert improved.gear.modifications.tip_relief == relief
    errors = results.typed.optimum.grinding_errors
    assert [each.error_um for each in errors] == [-2, 2]
    assert all(
        e.transmission_error_um > results.typed.optimum.transmission_error_after_um for e in errors
    )


@pytest.mark.release
def test_a_fresh_run_of_the_written_study_is_quiet_and_off_the_edges(tmp_path):
    improved, results = optimized(COARSE)
    improved.save(tmp_path / "study.toml")
    before, after = loaded(COARSE), loaded(tca.load_study(tmp_path / "study.toml"))
    errors = [max(case["transmission_error_um"] for case in cases) for cases in (before, after)]
    optimum = results.typed.optimum
    stated = [optimum.transmission_error_before_um, optimum.transmission_error_after_um]
    assert stated == pytest.approx(errors) and errors[1] < 0.3 * errors[0]
    assert max(case["max_pressure_mpa"] for case in after) == optimum.stress_after_mpa
    assert [case["peak_on_edge"] for case in before + after] == [True, True, False, False]


def test_the_report_shows_before_and_after():
    blocks = optimum_section.section(optimized(RELIEF)[1]).blocks
    shown = [each for block in blocks if isinstance(block, Grid) for each in block.blocks]
    titles = [getattr(each, "title", "") for each in shown]
    assert titles.count("Before") == titles.count("After") == 2
    assert {"Pinion: profile", "Gear: lead", "Pressure against transmission error"} <= set(titles)
    assert shown[-1].rows[1][0].startswith("Tip relief")


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_the_guessed_slope_evens_out_the_load(flank):
    tilted = {"horizontal_misalignment": 0.02, "vertical_misalignment": -0.03}
    study = RELIEF.changed({"case": [tilted], "contact.flank": flank})
    sloped = study.changed({"pinion.modifications.lead_slope": float(flanks_of(study).slopes[0])})
    middles = [
        np.average(strips["z"][:, 0], weights=strips["force"])
        for strips in (flanks_of(each).cycles[0].strips for each in (study, sloped))
    ]
    assert abs(middles[1]) < 0.05 * abs(middles[0])


def test_an_interrupted_search_keeps_its_best_design():
    def stopping_at(count):
        def progress(task, done, total):
            if task == "Designs under load" and done == count < total:
                raise KeyboardInterrupt

        return progress

    results = tca.optimize(RELIEF, progress=stopping_at(9))
    assert "interrupted" in [warning.code for warning in results.typed.warnings]
    optimum = results.typed.optimum
    assert optimum.transmission_error_after_um < optimum.transmission_error_before_um
    assert not optimum.peak_on_edge_after
    with pytest.raises(KeyboardInterrupt):
        tca.optimize(RELIEF, progress=stopping_at(0))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": None}, r"Add \[load\]"),
        ({"optimize.vary": []}, "empty.*tip_relief"),
        ({"optimize.vary": "fillet", "optimize.objective": "contact_pressure"}, "Remove it"),
        ({"optimize.vary": "lead_crowning"}, r"peaks on an edge, [\d.]+ % above.*tip_relief"),
        pytest.param(
            {"optimize.max_root_stress_rise_percent": -30},
            r"root stress goes from .* optimize.max_root_stress_rise_percent allows -30 %",
            marks=pytest.mark.release,
        ),
    ],
)
def test_what_cannot_be_optimised_says_why(changes, words):
    with pytest.raises(tca.InputError, match=words):
        tca.optimize(RELIEF.changed(changes))
