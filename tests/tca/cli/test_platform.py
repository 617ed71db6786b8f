"""Other people's machines. Windows' refusals are simulated."""

import errno
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

import tca
from tests.tca.studies import CLEAN, command, edited

SWEEP = '[sweep]\ncompute = ["contact"]\ntable = "rows.csv"\n'


def swept(folder, name="plain"):
    (folder / "rows.csv").write_text(f"name,axial_shift\n{name},0.1\n", encoding="utf-8")
    return edited(folder, add=SWEEP)


@pytest.mark.parametrize(
    ("title", "encoding", "called"),
    [
        ("球面斜齿轮副", "gbk", "GBK"),
        ("齿轮", "gbk", "GBK"),
        ("工况一", "gbk", "GBK"),
        ("中心距離誤差", "shift_jis", "Shift JIS"),
        ("기어", "euc_kr", "EUC-KR"),
        ("Колесо", "cp1251", "Windows-1251"),
        ("ПЕРЕКОС ОСЕЙ", "cp1251", "Windows-1251"),
        ("球面はすば歯車の表", "shift_jis", "Shift JIS"),
        ("表示ソフト", "shift_jis", "Shift JIS"),
        ("감속기 1단", "euc_kr", "EUC-KR"),
        ("Редуктор, первая ступень", "cp1251", "Windows-1251"),
        ("Größenänderung “groß”", "cp1252", "Windows-1252"),
    ],
)
def test_a_code_page_is_read_right_and_named(title, encoding, called, tmp_path, caplog):
    path = tmp_path / "study.toml"
    path.write_bytes(CLEAN.replace("Zahnräder", title).encode(encoding))
    assert tca.load_study(path).title == title
    assert f"read as {called}" in caplog.text


@pytest.mark.parametrize(("name", "mark"), [("plain", b""), ("décalé", b"\xef\xbb\xbf")])
def test_a_sweeps_table_has_a_byte_order_mark_where_excel_needs_one(name, mark, tmp_path):
    command("run", swept(tmp_path, name), "-o", tmp_path / "out", "--no-report")
    assert (tmp_path / "out/sweep.csv").read_bytes().startswith(mark + b"row,name")


def test_a_file_that_is_open_elsewhere_leaves_the_folder_as_it_was(tmp_path, monkeypatch):
    out, replace = tmp_path / "out", os.replace
    command("run", swept(tmp_path), "-o", out, "--no-report")
    before = {path: path.read_bytes() for path in out.iterdir()}

    def locked(source, target):
        if Path(target).name == "sweep.csv":
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", locked)
    told = command("run", swept(tmp_path, "other"), "-o", out, "--no-report", status=3).stderr
    assert "close the file" in told
    assert "room" not in told
    assert {path: path.read_bytes() for path in out.iterdir() if path.is_file()} == before


def test_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    study, tries = edited(tmp_path), []

    def denied(path, *arguments, **keys):
        tries.append(path)
        raise PermissionError(errno.EACCES, "denied")

    monkeypatch.setattr(os, "open", denied)
    assert "may write to" in command("run", study, "-o", tmp_path / "out", status=3).stderr
    assert len(tries) == 1


def test_a_missing_drive_is_refused(tmp_path, monkeypatch):
    study = edited(tmp_path)
    monkeypatch.setattr(Path, "exists", lambda path, **keys: False)
    assert "drive does not exist" in command("run", study, "-o", tmp_path, status=3).stderr


def test_an_incompressible_plastic_is_rated_and_finite_elements_say_what_they_use():
    gears = {"pinion": {"teeth": 24, "face_width": 10}, "gear": {"teeth": 30, "face_width": 10}}
    material = {"youngs_modulus": 3000, "poisson_ratio": 0.5}
    study = tca.Study(pair={"module": 2}, **gears, load={"torque": 2}, material=material)
    summary = tca.rate(study).summary
    factor = summary["rating"]["contact"]["elasticity_factor"]
    assert factor == pytest.approx((3000 / (2 * math.pi * 0.75)) ** 0.5)
    assert summary["rating"]["pinion"]["fe"]["stress_mpa"] > 0
    assert "0.49" in next(w["message"] for w in summary["warnings"] if "poisson" in w["code"])


@pytest.mark.release
def test_worker_processes_end_cleanly_with_no_program_on_the_path(tmp_path):
    script = (
        "from tca.sweep.engines import processes\n"
        "with processes(1) as engine:\n"
        "    assert engine.submit(None).exception()\n"
    )
    bare = os.environ | {"PATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", script], env=bare, capture_output=True, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, b"")
