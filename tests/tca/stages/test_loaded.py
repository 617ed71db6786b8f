"""Loaded contact, as a user runs it."""

import math

import numpy as np
import pytest
import pyvista
from typer.testing import CliRunner

import tca
from hobbing.errors import InputError
from reports.records.loaded import Loaded
from reports.records.tables import column_values, columns
from tca.cli import app
from tca.pipeline import run_stages, stage_named
from tca.study.writing import to_toml
from tests.tca.sweep.studies import run_sweep

STUDY = tca.Study(
    pair={"module": 2},
    pinion={"teeth": 24, "face_width": 10, "form": "convex"},
    gear={"teeth": 31, "face_width": 10, "material": {"youngs_modulus": 110000}},
    case=[
        {"name": "ideal"},
        {"name": "tilted", "horizontal_misalignment": 1},
        {"name": "apart", "center_distance_error": 5},
    ],
    load={"torque": 20},
    loaded={"positions": 7, "refinement": 0.5},
)
NORMAL_FORCE = 20e3 / (24 * math.cos(math.radians(20)))


def loaded_results(study):
    return run_stages(study, [stage_named("loaded")])


def codes(results):
    return {warning["code"] for warning in results.summary["warnings"]}


@pytest.fixture(scope="module")
def results():
    return tca.run(STUDY)


@pytest.fixture
def export(tmp_path):
    def run(name, *flags, study=STUDY, status=0):
        source, path = tmp_path / "study.toml", tmp_path / name
        source.write_text(to_toml(study), encoding="utf-8")
        result = CliRunner().invoke(app, ["export", str(source), "-o", str(path), *flags])
        assert result.exit_code == status, result.stderr
        assert path.exists() == (status == 0)
        return path, result.stderr

    return run


def test_the_summary_and_the_arrays_tell_the_same(results):
    loaded = results.summary["cases"][1]["loaded"]
    assert set(loaded) - set(columns(Loaded)) == {
        "transmission_error_harmonics_um",
        "pattern_center_mm",
    }
    own = {key.removeprefix("cases/1/loaded/"): value for key, value in results.arrays.items()}
    for key in ("max_pressure_mpa", "pinion_root_stress_mpa", "gear_root_von_mises_mpa"):
        assert own[key].max() == loaded[key]
    assert np.ptp(own["transmission_error_arcsec"]) == pytest.approx(
        loaded["transmission_error_arcsec"]
    )
    assert (own["transmission_error_arcsec"] < own["rigid_error_arcsec"]).all()
    assert own["normal_force_n"].sum(axis=1) == pytest.approx(NORMAL_FORCE, rel=0.01)
    assert own["load_share"].sum(axis=1) == pytest.approx(1)
    forces = np.zeros_like(own["normal_force_n"])
    np.add.at(forces, (own["cells/position"], own["cells/pair"]), own["cells/force_n"])
    assert forces == pytest.approx(own["normal_force_n"])
    assert (np.diff(own["pair_angle_deg"].T.ravel()) > 0).all()


def test_the_rigid_curve_is_the_unloaded_stages(results):
    angle, error = (
        results.arrays[f"cases/1/cycle/{key}"]
        for key in ("pinion_angle_deg", "transmission_error_arcsec")
    )
    at, found = (
        results.arrays[f"cases/1/loaded/{key}"]
        for key in ("pinion_angle_deg", "rigid_error_arcsec")
    )
    expected = np.interp(at, angle[:96], error[:96], period=15)
    assert found == pytest.approx(expected, abs=0.03 * np.ptp(error) + 1e-3)


@pytest.mark.parametrize(
    ("crowning", "relief", "edge"), [(0.05, 0, "'s tip,"), (0, 0.04, "'s face end at +z")]
)
def test_a_peak_on_an_edge_names_that_edge(crowning, relief, edge):
    tip = {"amount": relief, "length": 1.5, "shape": "parabolic"}
    keys = STUDY.model_dump(exclude_unset=True)
    keys["pinion"] = {"teeth": 24, "face_width": 10}
    for member in ("pinion", "gear"):
        keys[member]["modifications"] = {"lead_crowning": crowning, "tip_relief": tip}
    keys["case"] = [{"vertical_misalignment": 0.2}]
    warnings = loaded_results(tca.Study(**keys)).summary["warnings"]
    assert edge in next(each["message"] for each in warnings if each["code"] == "peak_on_edge")


def test_teeth_that_miss_have_no_loaded_values_and_a_warning(results):
    assert results.summary["cases"][2]["loaded"] is None
    assert {"loaded_not_solved", "peak_on_edge"} <= codes(results)


def test_a_sweep_gets_the_values_of_a_run_and_marks_an_overload(results, tmp_path):
    errors = [case.model_dump(exclude={"name"}) for case in STUDY.case]
    table = [errors[1] | {"load.torque": 20}, errors[2] | {"load.torque": 20}]
    table.append(errors[0] | {"load.torque": 1e6})
    lines = [",".join(table[0]), *(",".join(map(str, row.values())) for row in table)]
    (tmp_path / "rows.csv").write_text("\n".join(lines))
    sweep = {"table": str(tmp_path / "rows.csv"), "compute": ["loaded"]}
    swept = run_sweep(STUDY.changed({"sweep": sweep, "case": None})).arrays
    for key, given in column_values(results.typed.cases[1].loaded).items():
        values = swept[f"sweep/values/loaded.{key}"]
        assert np.array_equal(values[0], given, equal_nan=True)
        assert np.isnan(values[1:]).all()
    assert list(swept["sweep/reason"] != 0) == [False, False, True]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"load.torque": 1e5}, "loaded_not_solved"),
        ({"gear.material.youngs_modulus": 2500}, "wide_contact"),
        ({"gear.face_width": 40}, "coarse_mesh"),
        ({"gear.teeth": 200, "gear.tool.tip_radius_factor": 0}, "sharp_root"),
        ({"rating.fe.rim": "free"}, "loaded_rim_held"),
    ],
)
def test_doubtful_values_are_flagged(results, changes, code):
    assert code in codes(
        loaded_results(STUDY.changed({"case": [{}], "loaded.positions": 3, **changes}))
    )
    assert code == "loaded_not_solved" or code not in codes(results)


def test_a_solve_that_fails_marks_its_case_and_keeps_the_rest(monkeypatch):
    monkeypatch.setattr("meshing.loaded.position.MOST_PASSES", 0)
    failed = tca.run(STUDY.changed({"case": [{}]}))
    assert failed.summary["cases"][0]["loaded"] is None
    assert failed.summary["cases"][0]["contact_ratio"] > 1
    assert any("did not converge" in warning["message"] for warning in failed.summary["warnings"])


def test_settings_have_limits():
    with pytest.raises(InputError, match=r"loaded.refinement.*0.5 to 1.5"):
        STUDY.changed({"loaded.refinement": 4})


def test_the_vtu_holds_the_stress_and_the_pressure_that_balances_the_torque(export, results):
    path, _ = export("pair.vtu", "--loaded", "--case", "tilted", "--position", "-7")
    grid = pyvista.read(path)
    parts = [grid.extract_cells(grid["part"] == part) for part in range(5)]
    cells = parts[2].compute_cell_sizes().point_data_to_cell_data()
    assert cells["pressure_mpa"] @ cells["Area"] == pytest.approx(NORMAL_FORCE, rel=0.02)
    for teeth in parts[:2]:
        assert teeth.compute_cell_sizes()["Volume"].min() > 0
        assert 50 < teeth["von_mises_mpa"].max() < cells["pressure_mpa"].max()
    expected = results.summary["cases"][1]["loaded"]["max_pressure_off_edge_mpa"]
    assert min(part["cycle_pressure_mpa"].max() for part in parts[3:]) > 0.95 * expected


def test_the_deck_is_of_the_chosen_case_and_position(export):
    path, said = export("pair.inp", "--case", "tilted", "--position", "363")
    text = path.read_text()
    assert "tilted" in text.splitlines()[1]
    assert "Pinion angle 3 degrees, torque 20000 N mm" in text
    assert "110000, 0.3" in text
    assert "CalculiX only" in said


@pytest.mark.parametrize(
    ("flags", "changes", "words"),
    [
        (["--case", "tilt"], {}, 'Use one of "ideal", "tilted"'),
        (["--case", "apart"], {}, "lose contact"),
        ([], {"load": None}, "Add [load]"),
    ],
)
def test_an_export_that_cannot_be_made_says_why(export, flags, changes, words):
    said = export("pair.inp", *flags, study=STUDY.changed(changes), status=2)[1]
    assert words in " ".join(said.split())
