"""A real Dask scheduler and two workers, each a process on loopback."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tca import InputError, load_results
from tca.cli import app
from tca.sweep import cluster
from tca.sweep.engines import WorkerError
from tca.sweep.running import Running
from tests.tca.sweep.studies import SCATTER, assert_same_sweep, chunk_files, run_sweep, saved, swept

pytestmark = pytest.mark.release

distributed = pytest.importorskip("distributed")

STUDY = swept(SCATTER, samples=1600, seed=3)


def start_node(*address):
    command = [sys.executable, Path(__file__).with_name("dask_node.py"), *address]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, text=True, **pipes)


class Nodes:
    def __init__(self):
        self.scheduler, self.workers = start_node(), []
        self.address = self.scheduler.stdout.readline().strip()

    def with_workers(self, count):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        new = [start_node(self.address) for _ in range(count - len(self.workers))]
        self.workers += new
        for worker in new:
            assert worker.stdout.readline().startswith("tcp://127.0.0.1:")
        return self

    def stop(self):
        for node in (*self.workers, self.scheduler):
            node.kill()
            node.communicate()


@pytest.fixture(scope="module")
def shared():
    nodes = Nodes()
    yield nodes
    nodes.stop()


@pytest.fixture(scope="module")
def local():
    return run_sweep(STUDY)


def test_command_line_on_two_workers_equals_a_local_run(shared, local, tmp_path):
    address = shared.with_workers(2).address
    arguments = [str(saved(STUDY, tmp_path)), "-o", str(tmp_path), "--no-report"]
    outcome = CliRunner().invoke(app, ["run", *arguments, "--scheduler", address])
    assert outcome.exit_code == 0, outcome.output
    assert_same_sweep(load_results(tmp_path / "results.h5"), local)
    with distributed.Client(address, set_as_default=False) as client:
        solved = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(solved) == 2
    assert sum(solved.values()) >= 32


def test_designs_and_failed_rows_equal_a_local_run(shared):
    study = swept({"gear.teeth": [10, 47], "axial_shift": [-0.5, 0.5]}, compute="contact")
    results = run_sweep(study, Running(scheduler=shared.with_workers(2).address))
    assert results.summary["sweep"]["failed"] == 2
    assert_same_sweep(results, run_sweep(study))


def test_a_worker_with_another_product_is_refused(shared, monkeypatch):
    monkeypatch.setattr(cluster, "product_digest", lambda: "another release")
    with pytest.raises(WorkerError, match="Install the same spherical-tca"):
        run_sweep(STUDY, Running(scheduler=shared.with_workers(1).address))


@pytest.fixture
def few_at_a_time(monkeypatch):
    """So that quick workers cannot finish the sweep before a kill."""
    monkeypatch.setattr(cluster, "WINDOW", 8)


def test_a_worker_killed_midway_changes_nothing(shared, local, few_at_a_time):
    victim, killed_at = shared.with_workers(2).workers[0], []

    def kill_once(task, done, total):
        if done and not killed_at:
            victim.kill()
            victim.wait()
            killed_at.append(done)

    results = run_sweep(STUDY, Running(scheduler=shared.address), kill_once)
    assert killed_at[0] < 1600 / 4
    assert_same_sweep(results, local)


def test_losing_the_last_worker_ends_the_run_and_keeps_its_rows(
    shared, few_at_a_time, monkeypatch, tmp_path
):
    def kill_all(task, done, total):
        for worker in shared.workers if done else ():
            worker.kill()
            worker.wait()

    monkeypatch.setattr(cluster, "REJOIN_SECONDS", 0.5)
    running = Running(scheduler=shared.with_workers(1).address, folder=tmp_path / "sweep.partial")
    with pytest.raises(WorkerError, match="the last worker died"):
        run_sweep(STUDY, running, kill_all)
    assert chunk_files(tmp_path)


def test_a_worker_killed_for_memory_is_named_as_such(shared):
    with distributed.Client(shared.address, set_as_default=False) as client:
        watch = cluster._Watch(client, shared.address)
        assert "killed for want of memory" not in str(watch.died("it died"))
        client.log_event("worker-restart-memory", {"rss": 2**30})  # as Dask's nanny logs it
        assert "killed for want of memory" in str(watch.died("it died"))


def test_another_version_of_dask_is_refused(shared, monkeypatch):
    address = shared.with_workers(1).address
    monkeypatch.setattr(distributed, "__version__", "2020.1.0")
    with pytest.raises(WorkerError, match=r"has Dask .* this program has 2020\.1\.0"):
        run_sweep(STUDY, Running(scheduler=address))


def test_a_lost_scheduler_is_an_error_and_a_local_run_resumes(
    shared, local, few_at_a_time, tmp_path
):
    def kill_scheduler(task, done, total):
        if done:
            shared.scheduler.kill()
            shared.scheduler.wait()

    folder, address = tmp_path / "sweep.partial", shared.with_workers(1).address
    with pytest.raises(WorkerError, match="scheduler was lost"):
        run_sweep(STUDY, Running(scheduler=address, folder=folder), kill_scheduler)
    assert 0 < len(chunk_files(tmp_path)) < 32
    assert_same_sweep(run_sweep(STUDY, Running(folder=folder)), local)


def test_a_port_where_nothing_listens_is_an_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(WorkerError, match="no scheduler answers"):
            run_sweep(STUDY, Running(scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}"))


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1:port", "pigeon://127.0.0.1:0"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(InputError, match="not an address"):
        run_sweep(STUDY, Running(scheduler=address))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"spherical-tca\[cluster\]"):
        run_sweep(STUDY, Running(scheduler="tcp://127.0.0.1:0"))
