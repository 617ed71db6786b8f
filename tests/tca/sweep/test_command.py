"""A sweep as a user runs it."""

import csv
import json

import h5py
import numpy as np
import pytest
from typer.testing import CliRunner

import tca
from tca.cli import app
from tca.cli.terminal.sweep import describe_sweep
from tests.tca.cli.screens import assert_one_screen
from tests.tca.sweep.studies import SPHERICAL, assert_same_sweep, run_sweep, saved, swept

TABLE = """name;horizontal_misalignment;center_distance_error (um);gear.teeth
A-1;0,2;100;47
"=B;2";-1,5;700;47
Ç;0;-600;47
D;0;0;10
"""


def invoke(*arguments):
    return CliRunner().invoke(app, ["run", "--no-report", *map(str, arguments)])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("measured")
    (folder / "measured.csv").write_text(TABLE, encoding="utf-8")
    path = saved(swept(table="measured.csv", compute="contact"), folder)
    outcome = invoke(path, "-o", folder / "out", "--json")
    assert outcome.exit_code == 0, outcome.output
    (folder / "summary.json").write_text(outcome.stdout)
    return folder


def test_summary(folder):
    summary = json.loads((folder / "summary.json").read_text())
    sweep = summary["sweep"]
    assert (sweep["count"], sweep["failed"], sweep["bad_fraction_interval"]) == (4, 1, None)
    assert sweep["edge_contact_fraction"] == sweep["jammed_fraction"] == pytest.approx(1 / 3)
    worst = sweep["worst"]["backlash_mm"][0]
    assert (worst["row"], worst["name"], worst["inputs"]["center_distance_error_mm"]) == (
        3,
        "Ç",
        -0.6,
    )
    assert worst["value"] == sweep["percentiles"]["backlash_mm"]["min"] < 0
    codes = {warning["code"] for warning in summary["warnings"]}
    assert codes >= {"sweep_failed", "sweep_edge_contact", "sweep_jammed"}


def printed(results, capsys):
    describe_sweep(results)
    return [line.split() for line in capsys.readouterr().out.splitlines()]


def test_a_small_sweep_is_printed_row_by_row(folder, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    results = tca.load_results(folder / "out" / "results.h5")
    lines, ratio = printed(results, capsys), results.arrays["sweep/values/contact_ratio"][0]
    assert ["1", "A-1", "pass", "0.2", "0.1", "47", "point", f"{ratio:.3f}"] in [
        c[:8] for c in lines
    ]
    assert ["4", "D", "fail", "0", "0", "10", "failed", "-"] in [c[:8] for c in lines]
    monkeypatch.setenv("COLUMNS", "60")
    assert ["4", "D", "fail", "failed", "-"] in [c[:5] for c in printed(results, capsys)]


def test_the_screen_gives_each_rows_status_and_one_line_on_all_faults(folder):
    results = tca.load_results(folder / "out" / "results.h5")
    lines = assert_one_screen(results)
    statuses = [line.split()[5] for line in lines if line[:2] in ("1 ", "2 ", "3 ", "4 ")]
    assert statuses == results.table("sweep")["status"].tolist() == ["pass", *3 * ["fail"]]
    assert "jammed, 33.3 %" in " ".join(" ".join(lines).split())
    assert not any("The pair jams" in line for line in lines)


def test_the_csv_holds_the_stored_rows_exactly(folder):
    arrays = tca.load_results(folder / "out" / "results.h5").arrays
    with (folder / "out" / "sweep.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    assert columns["row"] == ["1", "2", "3", "4"]
    assert columns["name"] == ["A-1", "'=B;2", "Ç", "D"]
    assert columns["contact_type"] == ["point", "edge", "point", "failed"]
    assert columns["jammed"][:3] == ["false", "false", "true"]
    assert "face" in columns["edges"][1]
    assert columns["reason"] == arrays["sweep/reasons"][arrays["sweep/reason"]].tolist()
    numeric = [path for path in arrays if path.startswith(("sweep/inputs/", "sweep/values/"))]
    assert len(numeric) == len(columns) - 9
    for path in numeric:
        read = [float(cell or "nan") for cell in columns[path.rsplit("/", 1)[1]]]
        np.testing.assert_array_equal(read, arrays[path])


def test_datasets_are_chunked_and_carry_units(folder):
    with h5py.File(folder / "out" / "results.h5") as file:
        dataset = file["sweep/inputs/center_distance_error_mm"]
        assert dataset.chunks
        assert dataset.attrs["unit"] == "mm"
        assert dataset[()].tolist() == pytest.approx([0.1, 0.7, -0.6, 0])


def test_python_gives_the_same_and_writes_nothing(folder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = set(folder.rglob("*"))
    results = tca.run(tca.load_study(folder / "study.toml"))
    assert_same_sweep(results, tca.load_results(folder / "out" / "results.h5"))
    assert set(folder.rglob("*")) == before
    assert not any(tmp_path.iterdir())


def test_a_row_is_run_in_full_beside_the_sweep(folder):
    outcome = invoke(folder / "study.toml", "-o", folder / "out", "--row", 2)
    assert outcome.exit_code == 0, outcome.output
    single = tca.load_results(folder / "out" / "row-2" / "results.h5")
    ratios = tca.load_results(folder / "out" / "results.h5").arrays["sweep/values/contact_ratio"]
    [case] = single.summary["cases"]
    assert (case["name"], case["contact_ratio"]) == ("=B;2", ratios[1])
    assert "cases/0/pinion/separation_mm" in single.arrays


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--row", 5], "Use 1 to 4"),
        (["--row", 0], "Use 1 to 4"),
        (["--row", 4], "gear."),
        (["--workers", 0], "--workers"),
        (["--workers", 2, "--scheduler", "tcp://127.0.0.1:0"], "its own workers"),
    ],
)
def test_faulty_options_are_refused(folder, tmp_path, options, message):
    outcome = invoke(folder / "study.toml", "-o", tmp_path, *options)
    assert outcome.exit_code == 2
    assert message in outcome.stderr


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_sweep_with_no_sound_row_says_why_and_fails(tmp_path, options):
    vary = {"gear.teeth": [10], "axial_shift": {"from": 0, "to": 1, "steps": 50}}
    outcome = invoke(saved(swept(vary), tmp_path), "-o", tmp_path, *options)
    assert outcome.exit_code == 3
    assert "error: every row of the sweep failed" in outcome.stderr
    assert "error: row 1 and 49 more: gear." in outcome.stderr
    assert tca.load_results(tmp_path).summary["sweep"]["failed"] == 50
    assert (tmp_path / "sweep.csv").read_text().count(",failed,") == 50


def test_a_row_needs_a_sweep(tmp_path):
    outcome = invoke(saved(tca.Study(**SPHERICAL), tmp_path), "-o", tmp_path, "--row", 1)
    assert outcome.exit_code == 2
    assert "no [sweep]" in outcome.stderr


def test_the_results_never_overwrite_the_table(tmp_path):
    (tmp_path / "sweep.csv").write_text("axial_shift\n1\n")
    outcome = invoke(saved(swept(table="sweep.csv"), tmp_path), "-o", tmp_path)
    assert outcome.exit_code == 2
    assert (tmp_path / "sweep.csv").read_text() == "axial_shift\n1\n"


def test_the_share_of_jammed_pairs_and_its_cause(capsys):
    """Thinning by 0.2 mm in all is used up when the axes close by 0.1 / tan(20 degrees), near
    enough: the teeth also turn a little in the mesh."""
    vary = {
        "center_distance_error": {"min": -0.5, "max": 0.5},
        "axial_shift": {"mean": 0, "sd": 0.01},
    }
    results = run_sweep(swept(vary, samples=4000))
    sweep = results.summary["sweep"]
    jammed = f"{100 * results.arrays['sweep/jammed'].mean():.4g}"
    assert ["Jammed", jammed, "center_distance_error_mm"] in [
        line[:3] for line in printed(results, capsys)
    ]
    low, high = sweep["bad_fraction_interval"]
    assert low < 0.5 - 0.1 / np.tan(np.radians(20)) < high < low + 0.03
    first, second = sweep["ranking"]["backlash_mm"]
    assert first["input"] == "center_distance_error_mm"
    assert first["share"] > 0.99 > 0.01 > second["share"]
