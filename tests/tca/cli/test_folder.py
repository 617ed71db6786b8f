"""A folder holds one run, and its results are written whatever becomes of the output."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tca
from tests.tca.studies import command, edited

SWEEP = '[sweep]\ncompute = ["contact"]\nvary = { axial_shift = [0, 0.1] }\n'
OURS = "<footer>Calculated by spherical-tca 0.1.0.</footer>"


def held(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))


def run(study, out, *options):
    return command("run", study, "-o", out, "--no-report", *options).stderr


@pytest.fixture(scope="module")
def earlier_sweep(tmp_path_factory):
    out = tmp_path_factory.mktemp("earlier") / "out"
    study = edited(out.parent, add=SWEEP)
    run(study, out)
    run(study, out, "--row", 2)
    run(study, out)  # the same sweep keeps its rows
    assert command("report", out).stdout.startswith(("PASS: ", "CAUTION: ", "FAIL: "))
    assert held(out) == ["report.html", "results.h5", "row-2", "row-2/results.h5", "sweep.csv"]
    return out


def test_an_earlier_sweep_goes_whole(earlier_sweep, tmp_path):
    out = shutil.copytree(earlier_sweep, tmp_path / "out")
    told = run(edited(tmp_path), out)
    assert held(out) == ["results.h5"]
    assert "Removed from an earlier run: report.html, sweep.csv, row-2" in told


def test_the_users_own_files_stay(earlier_sweep, tmp_path):
    out = shutil.copytree(earlier_sweep, tmp_path / "out")
    shutil.copytree(out / "row-2", out / "row-1")  # not what --row 1 writes
    for name in ("report.html", "study.toml", "row-2/notes.txt"):
        (out / name).write_text("mine")
    with (out / "sweep.csv").open("a") as table:
        table.write("my own total\n")
    before = held(out)
    assert "Kept from an earlier run: sweep.csv" in run(edited(tmp_path), out)
    assert held(out) == [name for name in before if name != "row-2/results.h5"]


@pytest.mark.parametrize("how", ["left", "edited", "run itself"])
def test_an_improved_study_goes_unless_it_is_edited_or_is_the_one_run(how, tmp_path, monkeypatch):
    study, out = edited(tmp_path), tmp_path / "out"
    checked = tca.check(tca.load_study(study))
    checked.summary["optimum"] = {"objective": "root_stress"}
    improved = tca.Results(checked.study, checked.summary, {}, "0.1.0")
    monkeypatch.setitem(vars(tca), "optimize", lambda study, progress: improved)
    command("optimize", study, "-o", out, "--no-report")
    (out / "report.html").write_text(OURS)
    if how == "edited":
        with (out / "study.toml").open("a") as file:
            file.write("# approved\n")
    run(out / "study.toml" if how == "run itself" else study, out)
    assert held(out) == ["results.h5", *(["study.toml"] if how != "left" else [])]


def tca_process(*arguments, **streams):
    line = [sys.executable, "-m", "tca", *map(str, arguments)]
    return subprocess.run(line, **streams, text=True, timeout=600, check=False)


def test_results_are_written_though_the_reader_has_left(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    options = ("-o", tmp_path, "--no-report")
    done = tca_process("run", edited(tmp_path), *options, stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 0 and tca.load_results(tmp_path).summary["cases"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_standard_output_is_an_error_in_one_line():
    with Path("/dev/full").open("w") as full:
        done = tca_process("example", stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 3
    (line,) = (line for line in done.stderr.splitlines() if not line.endswith(" so far"))
    assert line.startswith("error: standard output")
