"""On a first run, compile the kernels side by side in child processes, while the caller goes on.

A child only fills the cache on disk. If it cannot start, dies or cannot write, the caller compiles
the kernel itself when it comes to call it.
"""

import contextlib
import gc
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, cast

import numba
import numpy as np

from meshing.kernels.compiled import COMPILING, EntryKernel, signature_of
from meshing.threads import ONE_THREAD, cores

# All times here are those of a machine that takes so long over so many steps of `_estimate`.
TRIAL_SECONDS, TRIAL_STEPS = 0.04, 200_000
START_SECONDS = 4.0  # a child's imports, and the kernels that most others call


class Job(NamedTuple):
    """`arguments` have the types of those with which the kernel is called."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    seconds: float

    @property
    def kernel(self) -> EntryKernel:
        return cast(EntryKernel, self.function)

    @property
    def name(self) -> str:
        return self.kernel.function.__name__


def queues(loaded: bool) -> list[list[Job]]:
    """The jobs of each child, in the order in which a run calls for them."""
    from meshing.kernels import clearance, cycle, records, separation

    vector, matrix, cube, stack = (np.zeros((1,) * count) for count in (1, 2, 3, 4))
    meshes, positions = _rows(records.MESH), _rows(records.POSITION)
    summaries = _rows(records.SUMMARY)
    cycles = meshes, stack, 0.0, True, positions, positions, summaries, summaries
    tips = _rows(clearance.PASSAGE), np.zeros((0, 0), clearance.WALL), stack, cube, cube
    unloaded = [
        [Job(cycle.run_cycles, cycles, 7.0)],
        [
            Job(cycle.curvature_survey, (meshes, vector, vector, matrix), 0.4),
            Job(clearance.tip_depths, tips, 1.2),
            Job(separation.trace_contours, (meshes, positions, 0.0, cube, cube, cube), 0.6),
            Job(separation.sweep_separation, (meshes, vector, vector, matrix, vector, matrix), 0.7),
        ],
    ]
    # This shares most of `run_cycles`. So it is less work after that, but ends sooner beside it.
    errors = Job(separation.pair_errors, (meshes, vector, vector), 1.0 if loaded else 2.5)
    unloaded[0 if loaded else 1].append(errors)
    if not loaded:
        return unloaded
    from meshing.compliance import halfspace
    from meshing.loaded.strips import records as strips
    from meshing.loaded.strips import settle, valley

    member = strips.Member(vector, matrix, vector, cube, matrix, 0, 0, 0, 0.0)
    rows, first = (cast(Any, np.zeros(shape, np.int64)) for shape in ((1, 1), (1,)))
    work = strips.Scratch(rows, vector, vector, vector, matrix, matrix, first, vector, matrix)
    problem = meshes, _rows(strips.PROBLEM), (member, member), _rows(strips.STATE)
    unloaded[0].append(Job(halfspace._mean_inverse_distances, (matrix,) * 5, 0.3))
    return [
        *unloaded,
        [
            Job(valley._survey, (meshes, vector, matrix, np.zeros((1, 1), valley.VALLEY)), 1.0),
            Job(settle.settle, (*problem, _rows(strips.STRIP), work), 5.5),
        ],
    ]


def coupling_queues() -> list[list[Job]]:
    from meshing.coupling import gap, walls

    vector, matrix, cube = (np.zeros((1,) * count) for count in (1, 2, 3))
    wall = walls.Wall(0.0, 0.0, vector, vector, matrix)
    facing = gap.Facing(wall, wall, 0.0, 0.0, 0.0, 0.0)
    return [
        [Job(gap.nearest, (facing, vector, matrix), 0.5)],
        [Job(gap.probe, (facing, vector, matrix, matrix, True, cube), 0.1)],
    ]


def _rows(record: np.dtype[Any]) -> np.ndarray[Any, Any]:
    return np.zeros(0, record)


@contextlib.contextmanager
def compiling_ahead(wanted: list[list[Job]], waiting: Callable[[bool], None]) -> Iterator[None]:
    """Start children for the `wanted` queues. Within this block, a kernel waits for its child.

    `waiting` is told when a wait begins and when it ends.
    """
    shared_out = _shared_out(wanted)
    seconds = _estimate(shared_out) if shared_out else 0
    children: list[_Child] = []

    def announcing(begins: bool) -> None:
        COMPILING.announce(f"about {seconds} s")
        waiting(begins)

    try:
        for jobs in shared_out:
            with contextlib.suppress(OSError):
                children.append(_Child(jobs, announcing))
        yield
        for child in children:  # or the next run would begin them again
            child.wait_for(child.jobs[-1].name)
    finally:
        for child in children:
            child.close()


def _shared_out(wanted: list[list[Job]]) -> list[list[Job]]:
    """What is still to be compiled, for no more children than there are cores."""
    # In a frozen or an embedding program, the executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if cores() == 1 or not is_python or getattr(sys, "frozen", False):
        return []
    missing = [
        [job for job in jobs if job.kernel.is_worth_compiling_elsewhere(job.arguments)]
        for jobs in wanted
    ]
    missing = [jobs for jobs in missing if jobs and not any(job.kernel.wait for job in jobs)]
    while len(missing) > cores():
        missing[-2:] = [missing[-2] + missing[-1]]
    return missing


def _estimate(shared_out: list[list[Job]]) -> int:
    """In seconds. Numba spends its time in Python, so a short loop tells how fast it is here."""
    began = time.perf_counter()
    for index in range(TRIAL_STEPS):
        isinstance({"name": str(index)}.get("name"), list | tuple)
    slowness = (time.perf_counter() - began) / TRIAL_SECONDS
    longest = START_SECONDS + max(sum(job.seconds for job in jobs) for jobs in shared_out)
    return 5 * max(math.ceil(longest * slowness / 5 - 0.25), 1)


class _Child:
    def __init__(self, jobs: list[Job], waiting: Callable[[bool], None]) -> None:
        self.jobs, self.waiting = jobs, waiting
        self.done = {job.name: threading.Event() for job in jobs}
        # It finds the packages and the cache where this process does.
        places = str(Path(__file__).parents[1]), *filter(None, map(str, sys.path))
        found = {"PYTHONPATH": os.pathsep.join(places), "NUMBA_CACHE_DIR": numba.config.CACHE_DIR}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, *self.done],
            env=os.environ | ONE_THREAD | found,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.listener = threading.Thread(target=self._listen, daemon=True)
        self.listener.start()
        for job in jobs:
            job.kernel.wait = partial(self.wait_for, job.name)

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                if event := self.done.get(line.decode(errors="replace").strip()):
                    event.set()
        for event in self.done.values():
            event.set()

    def wait_for(self, name: str) -> None:
        if not self.done[name].is_set():
            self.waiting(True)
            while not self.done[name].wait(0.2):  # Windows sees Ctrl-C only between waits
                pass
            self.waiting(False)

    def close(self) -> None:
        for job in self.jobs:
            job.kernel.wait = None
        self.process.kill()
        self.process.wait()
        self.listener.join(1)


def _compile(names: list[str]) -> None:
    """The child's work. Once its parent is gone, printing ends it."""
    gc.disable()
    jobs = {job.name: job for jobs in queues(loaded=True) + coupling_queues() for job in jobs}
    for name in names:
        jobs[name].kernel.compiled.compile(signature_of(jobs[name].arguments))
        print(name, flush=True)


if __name__ == "__main__":
    _compile(sys.argv[1:])
