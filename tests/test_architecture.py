"""docs/architecture.md is true: of the folders, of the paths that it names and of its recipes."""

import csv
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import tca

ROOT = Path(__file__).parents[1]
PACKAGES = ("hobbing", "meshing", "reports", "tca")
STUDY = """
pair = { module = 2 }
pinion = { teeth = 24, face_width = 10, form = "convex" }
gear = { teeth = 31, face_width = 10 }
case = [{ horizontal_misalignment = 0.5 }]
load = { torque = 20 }
loaded = { positions = 7, refinement = 0.5 }
sweep = { vary = { axial_shift = [0] }, compute = ["contact", "tooth_force"] }
"""


def test_no_source_folder_has_more_than_20_modules():
    files = (file for package in PACKAGES for file in (ROOT / package).rglob("*.py"))
    counts = Counter(file.parent for file in files if file.name != "__init__.py")
    assert counts and {folder: count for folder, count in counts.items() if count > 20} == {}


def test_the_paths_that_the_manual_names_exist():
    named = re.compile(rf"`((?:{'|'.join(PACKAGES)}|tests|benchmarks)/[\w/.-]*)`")
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    paths = {path for page in pages for path in named.findall(page.read_text(encoding="utf-8"))}
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []


def follow_the_recipes(folder):
    """Added lines go before the line that follows them, or else make a new file."""
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    for name, lines in re.findall(r"^--- ([\w/.]+).*\n((?:[+ ].*\n)+)", manual, re.M):
        file = folder / name
        text = file.read_text(encoding="utf-8") if file.exists() else ""
        for added, place in re.findall(r"((?:^\+.*\n)+)(?: (.*))?", lines, re.M):
            at = text.index(f"\n{place}") + 1 if place else 0
            text = text[:at] + re.sub(r"(?m)^\+", "", added) + text[at:]
        file.write_text(text, encoding="utf-8")


@pytest.mark.release
def test_the_recipes_carry_a_new_analysis_and_a_new_result_everywhere(tmp_path):
    def python(*arguments):
        paths = os.pathsep.join([str(tmp_path), str(ROOT), os.environ.get("PYTHONPATH", "")])
        environment = os.environ | {"PYTHONPATH": paths, "COLUMNS": "200"}
        command = [sys.executable, "-m", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    for package in ("reports", "tca"):
        shutil.copytree(ROOT / package, tmp_path / package)
    shutil.copy(ROOT / "docs/results.md", tmp_path)
    # A copy of the kernels would be compiled anew. So only the new module is taken from here.
    (tmp_path / "meshing/loaded").mkdir(parents=True)
    follow_the_recipes(tmp_path)
    (tmp_path / "meshing").rename(tmp_path / "added")
    stage = tmp_path / "tca/stages/tooth_force.py"
    stage.write_text(stage.read_text("utf-8").replace("from meshing.", "from added."), "utf-8")
    (tmp_path / "study.toml").write_text(STUDY, "utf-8")

    terminal = python("tca", "run", "study.toml", "-o", "out", "--full")
    report = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    for label in ("Path span", "Largest tooth force"):
        assert label in terminal and label in report
    stored = tca.load_results(tmp_path / "out")
    case, arrays = stored.summary["cases"][0], stored.arrays
    with (tmp_path / "out/sweep.csv").open(encoding="utf-8") as table:
        row = next(csv.DictReader(table))
    span = abs(case["pinion_z_end_mm"] - case["pinion_z_start_mm"])
    assert case["path_span_mm"] == span == pytest.approx(float(row["path_span_mm"]), abs=1e-4)
    force = case["tooth_force"]["largest_n"]
    assert force == pytest.approx(arrays["cases/0/loaded/normal_force_n"].max())
    assert force == pytest.approx(float(row["tooth_force.largest_n"]), rel=1e-4)
    assert arrays["cases/0/tooth_force/strips_n"].size
    python("reports.records.reference", "results.md")
    manual = (tmp_path / "results.md").read_text(encoding="utf-8")
    assert all(name in manual for name in ("`path_span_mm`", "`largest_n`", "`strips_n`"))
