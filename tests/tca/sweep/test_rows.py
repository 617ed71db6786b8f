"""A row is what a single run of its case gives, however the sweep is shared out."""

import os
import re
import tomllib
from functools import reduce

import numpy as np
import pytest

import tca
from meshing.kernels.records import FAILED
from tca.cli.example import shipped
from tca.design import design
from tca.pipeline import run_stages, stage_named
from tca.sweep import chunks, engines, running
from tca.sweep.plan import make_plan
from tca.sweep.running import Running
from tca.sweep.stage import MISFITS
from tca.sweep.values import NOT_CONVERGED
from tests.tca.sweep.studies import SCATTER, SPUR, assert_same_sweep, run_sweep, swept


def values_of(results):
    prefix = "sweep/values/"
    return {k.removeprefix(prefix): v for k, v in results.arrays.items() if k.startswith(prefix)}


def single_value(summary, column):
    """What a single run's summary holds for a column."""
    path = column.split(".")
    if order := re.fullmatch(r"(loaded\.)?transmission_error_harmonic_(\d)_um", column):
        holder = summary["cases"][0]["loaded"] if order[1] else summary["cases"][0]
        amplitudes = holder["transmission_error_harmonics_um"] or [np.nan] * 5
        return np.array(amplitudes, float)[int(order[2]) - 1]
    table = summary if path[0] in ("pair", "pinion", "gear", "rating") else summary["cases"][0]
    for index, end in enumerate(("_below_mm", "_above_mm")):
        if column.endswith(end):
            found = (table[path[0]][path[1].removesuffix(end) + "_mm"] or [None, None])[index]
            break
    else:
        found = reduce(lambda inner, key: (inner or {}).get(key), path, table)
    return np.nan if found is None else float(found)


def assert_rows_equal_single_runs(study, stages, rows=None, rtol=0):
    results, plan = run_sweep(study), make_plan(study)
    for row in rows or range(1, plan.count + 1):
        summary = run_stages(plan.study_of(row), map(stage_named, stages)).summary
        for name, column in values_of(results).items():
            expected = single_value(summary, name)
            np.testing.assert_allclose(column[row - 1], expected, rtol, err_msg=f"{row} {name}")
        if "contact" in stages:
            for fault, column in MISFITS.items():
                found = fault in summary["cases"][0]["faults"]
                assert results.arrays[f"sweep/{column}"][row - 1] == found
            assert (
                results.arrays["sweep/contact_type"][row - 1] == summary["cases"][0]["contact_type"]
            )
    return results


def test_mounting_rows_equal_single_runs():
    vary = {"horizontal_misalignment": [0.3, -2], "center_distance_error": [-0.6, 0.2, 9]}
    study = swept(vary, tables={"case": [{"axial_shift": 0.4}, {"axial_shift": 3}]})
    results = assert_rows_equal_single_runs(study, ["contact"])
    assert set(results.arrays["sweep/contact_type"]) == {"point", "edge", "none"}
    assert set(results.arrays["sweep/jammed"]) == {True, False}
    assert make_plan(study).study_of(1).case[0].axial_shift == 0.4


def test_rigid_harmonics_are_given_when_asked_for_and_equal_single_runs():
    vary, first = {"center_distance_error": [0.2, 9]}, "transmission_error_harmonic_1_um"
    tables = {"case": [{"vertical_misalignment": 1}]}
    study = swept(vary, tables=tables, compute=["contact", "harmonics"])
    touching, parted = values_of(assert_rows_equal_single_runs(study, ["contact"]))[first]
    assert touching > 0 and np.isnan(parted)
    assert first not in values_of(run_sweep(swept(vary)))


def test_random_rows_equal_single_runs():
    assert_rows_equal_single_runs(swept(SCATTER, samples=300), ["contact"], rows=[1, 137, 300])


def test_design_rows_equal_single_runs():
    vary = {"vertical_misalignment": [0, 0.05], "pinion.teeth": [24, 14], "contact.flank": "coast"}
    results = assert_rows_equal_single_runs(swept(vary, SPUR), ["geometry", "contact"])
    assert results.arrays["sweep/contact_type"].tolist() == ["line", "line", "edge", "edge"]
    assert values_of(results)["pinion.undercut"].tolist() == [0, 1, 0, 1]


def test_rating_rows_equal_single_ratings_and_cut_no_tooth(monkeypatch):
    vary = {"pair.pressure_angle.drive": [20, 28], "load.torque": [50, "0.1 kN m"]}
    study = swept(vary, SPUR, compute="rating")
    with monkeypatch.context() as patch:
        patch.setattr(design, "cut_once", None)
        results = run_sweep(study)
    stress = values_of(results)["rating.pinion.modified_iso.stress_mpa"]
    assert stress[1] == pytest.approx(2 * stress[0])
    assert stress[2] < stress[0]
    assert "sweep/contact_type" not in results.arrays
    assert results.summary["sweep"]["edge_contact_fraction"] is None
    assert_rows_equal_single_runs(study, ["rating"], rows=[3])


@pytest.fixture
def in_this_process(monkeypatch):
    """Finite elements beside the single runs, so that each gear's model is built once."""
    monkeypatch.setattr(running, "local_engine", lambda work, workers: engines.threads(1))


def test_finite_element_rows_equal_single_ratings(in_this_process):
    study = swept({"load.torque": [80]}, SPUR, compute=["fe"])
    results = assert_rows_equal_single_runs(study, ["rating"])
    assert values_of(results)["rating.gear.fe.compressive_stress_mpa"][0] < 0


def test_loaded_rows_equal_single_runs_and_an_overload_fails_alone(in_this_process):
    coarse = {"loaded": {"positions": 5, "refinement": 0.5}}
    study = swept({"load.torque": [20, 1e6, 60]}, SPUR, coarse, compute=["contact", "loaded"])
    results = assert_rows_equal_single_runs(study, ["contact", "loaded"], rows=[3], rtol=1e-9)
    light, crushed, heavy = values_of(results)["loaded.pinion_root_stress_mpa"]
    assert 2.5 < heavy / light < 3.1
    assert np.isnan(crushed)
    assert results.arrays["sweep/contact_type"].tolist() == ["line"] * 3
    [failure] = results.summary["sweep"]["failures"]
    assert failure["first_row"] == 2
    assert failure["reason"].startswith("loaded contact:")


def test_chunks_and_workers_change_no_bit(monkeypatch):
    vary = SCATTER | {"horizontal_misalignment": {"mean": 0, "sd": 0.6}}
    study = swept(vary, samples=150)
    expected = run_sweep(study, Running(workers=1))
    assert 0 < expected.summary["sweep"]["edge_contact_fraction"] < 0.5
    for rows, workers in ((1, 3), (7, 2), (500, 4)):
        monkeypatch.setattr(chunks, "FEWEST_ROWS", rows)
        monkeypatch.setattr(chunks, "MOST_ROWS", rows)
        assert_same_sweep(run_sweep(study, Running(workers=workers)), expected)


def test_processes_equal_threads(monkeypatch):
    study = swept({"axial_shift": [0, 0.5], "gear.teeth": [47, 10, 9]})
    expected = run_sweep(study, Running(workers=1))
    monkeypatch.setattr(running, "local_engine", lambda work, workers: engines.processes(2))
    assert_same_sweep(run_sweep(study), expected)


def test_a_worker_process_that_dies_is_an_error(monkeypatch):
    monkeypatch.setattr(running, "local_engine", lambda work, workers: engines.processes(1))
    monkeypatch.setattr(engines, "solve", lambda chunk: os._exit(1))
    with pytest.raises(engines.WorkerError, match="fewer --workers"):
        run_sweep(swept({"axial_shift": [0]}))


def test_each_distinct_gear_is_cut_once(monkeypatch):
    cut, names = design.cut, []
    monkeypatch.setattr(design, "cut", lambda gear: names.append(gear.name) or cut(gear))
    monkeypatch.setattr(running, "local_engine", lambda work, workers: engines.threads(4))
    vary = {
        "axial_shift": [0, 1],
        "pinion.face_width": [11.1, 11.2, 11.3],
        "gear.rim_thickness": [7.7, 500],
    }
    results = run_sweep(swept(vary, SPUR))
    assert sorted(names) == ["gear"] * 2 + ["pinion"] * 3
    assert results.summary["sweep"]["failed"] == 6


def test_a_design_that_cannot_be_cut_fails_with_its_reason_and_keeps_its_geometry():
    results = run_sweep(swept({"pinion.face_width": [20, 110, 5000]}))
    sweep, values = results.summary["sweep"], values_of(results)
    reasons = results.arrays["sweep/reasons"][results.arrays["sweep/reason"]]
    assert results.arrays["sweep/contact_type"].tolist() == ["point", "failed", "failed"]
    assert reasons[0] == ""
    assert reasons[1].startswith("pinion.face_width = 110: ")
    assert reasons[2].startswith("pinion.face_width = 5000: this is out of scale")
    assert (sweep["failed"], sweep["percentiles"]["contact_ratio"]["count"]) == (2, 1)
    assert values["pinion.undercut"][:2].tolist() == [0, 1]
    assert values["pinion.undercut_z_above_mm"][1] == pytest.approx(
        values["pinion.undercut_z_above_mm"][0], abs=1e-3
    )
    assert np.isnan(values["contact_ratio"][1:]).all()
    assert "sweep_failed" in [warning["code"] for warning in results.summary["warnings"]]


def test_a_row_that_does_not_converge_is_marked_and_counts_in_no_share(monkeypatch):
    from meshing.rigid.solver import Solver

    def summarise(solver, mountings, solve=Solver.summarise):
        rows = solve(solver, mountings)
        rows["contact_type"][mountings[:, 3] == 0.25] = FAILED
        return rows

    monkeypatch.setattr(Solver, "summarise", summarise)
    vary = {"axial_shift": [0, 0.25], "horizontal_misalignment": [0, 3]}
    sweep = run_sweep(swept(vary)).summary["sweep"]
    assert sweep["failures"] == [{"reason": NOT_CONVERGED, "count": 2, "first_row": 3}]
    assert sweep["edge_contact_fraction"] == 0.5


def example(name, **vary):
    study = tca.Study(**tomllib.loads(shipped()[name]))
    assert make_plan(study).count > 10
    return run_sweep(study.changed({"sweep.vary": vary}))


def test_undercut_example_against_an_independent_solution():
    """Chao 2010, example 3.2. He prints curves only; these sections are from a separate solution
    of his equations."""
    values = values_of(example("undercut-sweep", **{"pinion.teeth": [22, 26, 30]}))
    assert values["pinion.undercut_z_above_mm"] == pytest.approx([2.983, 6.056, 8.892], abs=0.1)
    assert values["pinion.undercut_z_below_mm"] == pytest.approx([-2.983, -6.056, -8.892], abs=0.1)


def test_pointing_example_against_the_published_table():
    """Chao 2010, Table 3.4. He does not state the blank, hence 2 %."""
    values = values_of(example("pointing-sweep", **{"gear.lead_angle": [75, 90]}))
    assert values["gear.pointing_z_above_mm"] == pytest.approx([22.25, 21], rel=0.02)
