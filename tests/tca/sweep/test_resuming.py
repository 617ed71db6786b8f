"""A sweep that is stopped goes on where it was, and only if nothing has changed."""

import os
import signal

import pytest

from tca import load_results
from tca.sweep import fingerprint
from tca.sweep.running import Running
from tests.tca.sweep.studies import (
    SCATTER,
    assert_same_sweep,
    chunk_files,
    run_sweep,
    saved,
    start_run,
    swept,
    wait_until,
)

SMALL = swept(SCATTER, samples=200)


def interrupt(study, folder):
    def stop(task, done, total):
        if done >= total / 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_sweep(study, Running(folder=folder / "sweep.partial"), stop)


def resume(study, folder):
    """The results, and how many rows were taken from the earlier run."""
    seen = []
    running = Running(workers=1, folder=folder / "sweep.partial")
    return run_sweep(study, running, lambda task, done, total: seen.append(done)), seen[0]


@pytest.mark.release
@pytest.mark.skipif(os.name != "posix", reason="sends signals")
def test_a_run_that_is_interrupted_then_killed_then_resumed_equals_an_unbroken_one(tmp_path):
    study, folder = swept(SCATTER, samples=24_000, seed=5), tmp_path / "out"
    path = saved(study, tmp_path)
    for sent, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        wanted = len(chunk_files(folder)) + 2
        run = start_run(path, folder, "--workers", "1")
        wait_until(lambda: len(chunk_files(folder)) >= wanted or run.poll() is not None)  # noqa: B023
        run.send_signal(sent)
        told = run.communicate()[1]
        assert run.returncode == status, told
        assert "Traceback" not in told
        assert not (folder / "results.h5").exists()
    kept = 500 * len(chunk_files(folder))
    run = start_run(path, folder)
    told = run.communicate()[1]
    assert run.returncode == 0, told
    assert 2000 <= kept < 24_000
    assert f"Resuming: {kept} of 24000 rows" in told
    assert_same_sweep(load_results(folder / "results.h5"), run_sweep(study))
    assert sorted(file.name for file in folder.iterdir()) == ["results.h5", "sweep.csv"]


def test_a_new_title_still_resumes(tmp_path):
    interrupt(SMALL, tmp_path)
    results, resumed = resume(SMALL.changed({"title": "Renamed"}), tmp_path)
    assert resumed == 100
    assert_same_sweep(results, run_sweep(SMALL))


@pytest.mark.parametrize(
    "change",
    [
        {"sweep.seed": 2},
        {"sweep.vary.axial_shift": {"min": -0.5, "max": 0.6}},
        {"sweep.compute": ["contact", "geometry"]},
        {"contact.positions": 31},
        {"pair.center_distance": 165.8},
    ],
)
def test_a_changed_study_starts_afresh(tmp_path, change):
    interrupt(SMALL, tmp_path)
    results, resumed = resume(SMALL.changed(change), tmp_path)
    assert resumed == 0
    assert_same_sweep(results, run_sweep(SMALL.changed(change)))


def test_a_changed_first_case_starts_afresh(tmp_path):
    study = swept({"axial_shift": SCATTER["axial_shift"]}, samples=100)
    interrupt(study, tmp_path)
    assert resume(study.changed({"case": [{"vertical_misalignment": 1}]}), tmp_path)[1] == 0


def test_a_changed_table_starts_afresh(tmp_path):
    table = tmp_path / "measured.csv"
    table.write_text("axial_shift\n" + "0.1\n" * 100)
    study = swept(table=str(table))
    interrupt(study, tmp_path)
    table.write_text("axial_shift\n0.2\n" + "0.1\n" * 99)
    assert resume(study, tmp_path)[1] == 0


def test_a_changed_product_starts_afresh(tmp_path, monkeypatch):
    interrupt(SMALL, tmp_path)
    monkeypatch.setattr(fingerprint, "product_digest", lambda: "another release")
    assert resume(SMALL, tmp_path)[1] == 0


def test_damaged_chunks_are_solved_again(tmp_path):
    interrupt(SMALL, tmp_path)
    cut_short, flipped, emptied, _ = chunk_files(tmp_path)
    cut_short.write_bytes(cut_short.read_bytes()[:900])
    data = bytearray(flipped.read_bytes())
    data[1500] ^= 1
    flipped.write_bytes(data)
    emptied.write_bytes(b"")
    results, resumed = resume(SMALL, tmp_path)
    assert resumed == 25
    assert_same_sweep(results, run_sweep(SMALL))
