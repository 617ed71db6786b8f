"""The Python API gives what the commands give."""

import os
import pkgutil

import pytest

import tca
from tests.tca.studies import command, edited, example, strict_json


def test_the_public_names_are_few_and_no_module_hides_one():
    classes = ["InputError", "Results", "Study", "TcaError"]
    functions = [
        "check",
        "diagnose",
        "export",
        "load_results",
        "load_study",
        "optimize",
        "rate",
        "run",
        "size",
    ]
    assert tca.__all__ == classes + functions
    assert all(callable(getattr(tca, name)) for name in tca.__all__)
    assert not {module.name for module in pkgutil.iter_modules(tca.__path__)} & {*tca.__all__}
    with pytest.raises(tca.InputError, match=r"pair: this key is required"):
        tca.Study()


@pytest.mark.parametrize("name", ["run", "check", "rate", "optimize", "diagnose", "export"])
def test_a_path_in_place_of_a_study_is_told_how_to_load_it(name):
    with pytest.raises(tca.InputError, match=f"{name} takes a Study.*load_study"):
        getattr(tca, name)(os.curdir, *["gear.stl"] * (name == "export"))


@pytest.mark.parametrize("name", ["check", "rate"])
def test_a_function_gives_its_commands_summary_and_is_silent(name, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    path = edited(tmp_path, add="[load]\ntorque = 50\n")
    results = getattr(tca, name)(tca.load_study(path))
    assert capfd.readouterr() == ("", "") and list(tmp_path.iterdir()) == [path]
    assert results.summary == strict_json(command(name, path, "--json").stdout)
    results.save("stored.h5")
    stored = tca.load_results("stored.h5")
    assert isinstance(stored, tca.Results) and stored.summary == results.summary


def test_export_writes_the_commands_file_and_returns_and_logs_its_warnings(tmp_path, caplog):
    path, ours, theirs = example("asymmetric", tmp_path), tmp_path / "a.nc", tmp_path / "b.nc"
    warnings = tca.export(tca.load_study(path), str(ours), member="pinion", feed=80, loaded=False)
    assert warnings[-1]["code"] == "no_tool_offset" and warnings[-1]["message"] in caplog.text
    told = command("export", path, "-o", theirs, "--member", "pinion", "--feed", "80").stderr
    assert ours.read_text() == theirs.read_text() and told.count(warnings[-1]["message"]) == 1


@pytest.mark.parametrize(
    ("options", "told"),
    [({"tolerence": 0.1}, "tolerance"), ({"kerf": 0.2}, "kerf"), ({"member": 1}, "pinion")],
)
def test_a_faulty_export_option_is_named_and_writes_nothing(options, told, tmp_path):
    with pytest.raises(tca.InputError, match=told):
        tca.export(tca.load_study(edited(tmp_path)), tmp_path / "pair.stl", **options)
    assert not (tmp_path / "pair.stl").exists()


def test_results_write_their_report_but_never_over_a_results_file(tmp_path):
    results = tca.check(tca.load_study(edited(tmp_path)))
    results.write_report(str(tmp_path / "new" / "check.html"))
    assert "Zahnräder" in (tmp_path / "new" / "check.html").read_text(encoding="utf-8")
    results.save(tmp_path / "results.h5")
    with pytest.raises(tca.InputError, match="a report is HTML"):
        results.write_report(tmp_path / "results.h5")
    assert tca.load_results(tmp_path).summary == results.summary


def test_a_saved_study_reads_back_equal_from_another_folder(tmp_path):
    (tmp_path / "rows.csv").write_text("axial_shift\n0.1\n0.2\n")
    study = tca.load_study(edited(tmp_path, add='[sweep]\ntable = "rows.csv"\n'))
    study.save(tmp_path / "copy.toml")
    assert tca.load_study(tmp_path / "copy.toml") == study
    study.save(tmp_path / "below" / "copy.toml")
    assert os.path.samefile(  # noqa: PTH121
        tca.load_study(tmp_path / "below" / "copy.toml").sweep.table, tmp_path / "rows.csv"
    )


@pytest.mark.release
def test_optimize_gives_the_commands_results_and_the_improved_study(tmp_path, capfd):
    path = example("optimize-flank", tmp_path)
    tca.load_study(path).changed({"loaded": {"positions": 5, "refinement": 0.5}}).save(path)
    results = tca.optimize(tca.load_study(path))
    assert capfd.readouterr() == ("", "")
    printed = command("optimize", path, "-o", tmp_path / "better", "--json", "--no-report").stdout
    assert results.summary == strict_json(printed)
    improved = tca.load_study(tmp_path / "better" / "study.toml")
    assert tca.Study(**results.study) == improved != tca.load_study(path)


def test_cases_and_sweeps_are_tables_of_equal_columns(tmp_path):
    sweep = {"compute": ["contact"], "vary": {"axial_shift": [0, 0.1, 40]}}
    cases = [{"name": "ideal"}, {"name": "apart", "axial_shift": 40}]
    results = tca.run(tca.load_study(edited(tmp_path)).changed({"sweep": sweep, "case": cases}))
    cases, rows = results.table("cases"), results.table("sweep")
    assert {column.shape for column in cases.values()} == {(2,)}
    assert {column.shape for column in rows.values()} == {(3,)}
    assert cases["name"].tolist() == ["ideal", "apart"] and rows["row"].tolist() == [1, 2, 3]
    assert cases["contact_type"].tolist() == rows["contact_type"][::2].tolist() == ["point", "none"]
    for key in ("axial_shift_mm", "transmission_error_um"):
        assert cases[key] == pytest.approx(rows[key][::2], rel=1e-3, nan_ok=True)
    with pytest.raises(tca.InputError, match='Use one of: "cases", "sweep"'):
        results.table("case")
    with pytest.raises(tca.InputError, match="hold none"):
        tca.check(tca.Study(**results.study)).table("cases")
