"""Compiling in child processes."""

import gc

import numpy as np
import pytest

import tca
from meshing import precompile
from meshing.compliance import halfspace
from meshing.kernels.compiled import EntryKernel, signature_of


def test_the_list_holds_the_kernels_of_a_loaded_run_with_their_types():
    """Or a first run would compile one of them itself, after waiting for the children."""
    teeth = {"teeth": 20, "face_width": 8}
    pair = {"module": 2, "backlash": 0.1}
    tca.run(tca.Study(pair=pair, pinion=teeth, gear=teeth, load={"torque": 20}))
    hub = teeth | {"form": "convex", "spherical_radius": 60}
    sleeve = {"face_width": 12, "addendum_factor": 0.35}
    tca.check(tca.Study(pair=pair | {"kind": "coupling"}, pinion=hub, gear=sleeve))
    queues = precompile.queues(loaded=True) + precompile.coupling_queues()
    jobs = [job for jobs in queues for job in jobs]
    listed = {job.name: signature_of(job.arguments) for job in jobs}
    kernels = [each for each in gc.get_objects() if type(each) is EntryKernel]
    used = {
        kernel.function.__name__: kernel.compiled.signatures
        for kernel in kernels
        if kernel.compiled.signatures and kernel.function.__module__.startswith("meshing.")
    }
    assert {"settle", "nearest"} <= set(used) <= set(listed)
    assert [name for name in used if listed[name] not in used[name]] == []


@pytest.fixture
def uncached(tmp_path, monkeypatch):
    """The smallest kernel anew, with an empty cache."""
    monkeypatch.delenv("NUMBA_CACHE_LOCATOR_CLASSES", raising=False)
    monkeypatch.setattr("numba.config.CACHE_LOCATOR_CLASSES", "", raising=False)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    function = halfspace._mean_inverse_distances.function
    monkeypatch.setattr(function, "__qualname__", function.__name__)
    kernel = EntryKernel(function)
    monkeypatch.setattr(precompile, "cores", lambda: 2)
    return kernel


def inverse_distance(kernel):
    """To a small cell, 10 away."""
    (across, along, target), found = np.diag([0.1, 0.1, 10.0])[:, None], np.zeros((1, 1))
    job = precompile.Job(kernel, (np.zeros((1, 1)),) * 5, 0.3)
    with precompile.compiling_ahead([[job]], lambda waits: None):
        kernel(np.zeros((1, 3)), across, along, target, found)
    assert kernel.wait is None
    return found.item()


@pytest.mark.release
def test_a_kernel_comes_from_the_child(uncached):
    assert inverse_distance(uncached) == pytest.approx(0.1)
    assert uncached.compiled.stats.cache_hits and not uncached.compiled.stats.cache_misses


@pytest.mark.parametrize("fault", ["dies", "cannot start"])
def test_without_its_child_the_caller_compiles(uncached, monkeypatch, tmp_path, fault):
    if fault == "dies":
        monkeypatch.setenv("PYTHONHASHSEED", "no number")
    else:
        monkeypatch.setattr("sys.executable", str(tmp_path / "python"))
    assert inverse_distance(uncached) == pytest.approx(0.1)
    assert uncached.compiled.stats.cache_misses
