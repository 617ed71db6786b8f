"""The table of analyses is sound, and one entry in it is enough for a further analysis."""

import subprocess
import sys

import numpy as np
import pytest

import tca
from meshing.loaded import cycle
from reports.records.record import Record, result
from tca.analyses import ANALYSES, Analysis, Swept, at_pace, imported, to_run
from tca.pipeline import run_stages, stage_named
from tca.stages import sharing
from tca.stages.part import Part, forget
from tca.study.root import Study
from tca.sweep import values
from tca.sweep.evaluate import Chunk, solve
from tests.tca.sweep.studies import run_sweep, swept


def test_every_name_in_a_declaration_exists():
    for index, analysis in enumerate(ANALYSES.values()):
        assert set(analysis.tables) <= set(Study.model_fields)
        assert {*analysis.follows, analysis.within} <= {"", *list(ANALYSES)[:index]}
        named = [analysis.stage, analysis.of_case]
        if how := analysis.swept:
            named += [*how.of_design, how.of_rows, how.more_columns]
        assert all(callable(imported(function)) for function in named if function)


def test_a_study_runs_what_its_tables_turn_on_after_what_that_follows():
    study = swept({"axial_shift": [0, 1]})
    unloaded = ["geometry", "fit", "shape", "contact"]
    assert set(unloaded) < set(to_run(study, at_pace("instant", "quick")))
    loaded = study.changed({"load": {"torque": 20, "speed": 100}})
    added = set(to_run(loaded, ANALYSES)) - set(to_run(study, ANALYSES))
    assert {"rating", "loaded"} <= added and not added & {"fe", "capacity", "lubrication"}
    assert to_run(loaded, ["fe", "capacity"]) == ["geometry", "fit", "rating"]
    oiled = loaded.changed({"lubricant.viscosity_40": 100})
    assert to_run(oiled, ["lubrication"]) == [*unloaded, "loaded", "lubrication"]


@pytest.mark.release
def test_the_table_imports_no_analysis():
    heavy = "{'numba', 'scipy', 'tca.stages'} & set(sys.modules)"
    program = f"import sys, tca.analyses; assert not {heavy}"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_a_further_analysis_takes_one_entry_to_be_swept(monkeypatch):
    class Doubled(Record):
        shift_mm: float = result("Twice the shift")

    def doubled(design, mounting):
        if mounting.axial_shift > 1:
            raise tca.InputError("too far.")
        return Part(Doubled(shift_mm=2 * mounting.axial_shift))

    further = Analysis(
        records={"doubled.": Doubled}, of_case="sweep.values:doubled", swept=Swept(design_seconds=0)
    )
    monkeypatch.setattr(values, "doubled", doubled, raising=False)
    monkeypatch.setitem(ANALYSES, "doubled", further)
    results = run_sweep(swept({"axial_shift": [0.5, 1.5]}))
    found = results.arrays["sweep/values/doubled.shift_mm"]
    assert np.array_equal(found, [1, np.nan], equal_nan=True)
    failures = results.summary["sweep"]["failures"]
    assert failures == [{"reason": "too far.", "count": 1, "first_row": 2}]


DEVIATIONS = "base_pitch_deviation profile_form_deviation mesh_misalignment shaft_misalignment"
NO_ERRORS = dict.fromkeys(DEVIATIONS.split(), 0)
IN_SERVICE = tca.Study(
    pair={"module": 2},
    pinion={"teeth": 24, "face_width": 10, "form": "convex"},
    gear={"teeth": 31, "face_width": 10},
    case=[{}, {"horizontal_misalignment": 0.5}],
    load={"torque": 20, "speed": 1000},
    loaded={"positions": 7, "refinement": 0.5},
    material={"name": "16MnCr5"},
    lubricant={"viscosity_40": 100},
    capacity={"life": 1000} | NO_ERRORS,
    rating={"dynamic_factor": 1},
)


@pytest.fixture
def torques(monkeypatch):
    """Of each cycle that is solved."""
    found, run_cycle = [], cycle.run_cycle

    def counted(elastic, mounting, torque, positions, errors):
        found.append(torque)
        return run_cycle(elastic, mounting, torque, positions, errors=errors)

    monkeypatch.setattr(cycle, "run_cycle", counted)
    return found


def under_load(study):
    forget()
    return run_stages(study, map(stage_named, ("loaded", "capacity", "lubrication"))).summary


def test_the_analyses_of_a_run_share_each_cycle_and_find_what_they_would_alone(
    torques, monkeypatch
):
    shared = under_load(IN_SERVICE)
    assert torques == [20e3] * 2
    assert all(case["capacity"] and case["lubrication"] for case in shared["cases"])
    monkeypatch.setattr(sharing, "MOST_BYTES", 0)
    assert under_load(IN_SERVICE) == shared
    assert len(torques) == 2 + 6


def test_the_analyses_of_a_row_share_its_cycle_at_equal_torque_only(torques):
    factors = {"rating.application_factor": np.array([1, 1.5])}
    groups = "loaded", "loaded_capacity", "lubrication"
    solved = solve(Chunk(IN_SERVICE.changed({"case": None}), groups, factors))
    assert solved.reasons.tolist() == ["", ""]
    assert sorted(torques) == [20e3, 20e3, 30e3]
