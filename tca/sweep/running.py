"""Running a sweep's chunks, and gathering their rows."""

import contextlib
import logging
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from tca.progress import Progress
from tca.sweep.checkpoint import Checkpoint
from tca.sweep.chunks import Work
from tca.sweep.engines import Engine, local_engine
from tca.sweep.evaluate import Solved
from tca.sweep.fingerprint import fingerprint
from tca.sweep.groups import columns_of

TASK = "Sweep"
LONG_LOADED_ROWS = 2000

_LOG = logging.getLogger(__name__)


@dataclass(frozen=True)
class Running:
    """How a sweep is run, which never changes its results. `folder` keeps finished chunks."""

    workers: int | None = None
    scheduler: str | None = None
    folder: Path | None = None


@dataclass(frozen=True, eq=False)
class Rows:
    """Every column (count,). `reason` indexes `reasons`, whose first is empty: no failure."""

    values: dict[str, Array]
    reason: NDArray[np.int32]
    reasons: list[str]


class _Gatherer:
    def __init__(self, work: Work) -> None:
        self.work, self.columns, self.done = work, columns_of(work.groups, work.plan.both_flanks), 0
        self.values = np.empty((len(self.columns), work.plan.count))
        self.reason = np.zeros(work.plan.count, dtype=np.int32)
        self.numbers = {"": 0}

    def add(self, index: int, solved: Solved) -> None:
        rows = self.work.chunk_rows[index]
        self.values[:, rows] = solved.values
        for at in np.flatnonzero(solved.reasons != ""):
            reason = str(solved.reasons[at])
            self.reason[rows[at]] = self.numbers.setdefault(reason, len(self.numbers))
        self.done += len(rows)

    def rows(self) -> Rows:
        """Reasons are sorted, so that the order in which chunks finished leaves no trace."""
        rank = {reason: number for number, reason in enumerate(sorted(self.numbers))}
        renumbered = np.array([rank[reason] for reason in self.numbers], dtype=np.int32)
        values = dict(zip(self.columns, self.values, strict=True))
        return Rows(values, renumbered[self.reason], list(rank))


def solve_rows(work: Work, running: Running, progress: Progress) -> Rows:
    gatherer, count = _Gatherer(work), work.plan.count
    checkpoint = running.folder and Checkpoint(running.folder, fingerprint(work))
    missing = _resume(gatherer, checkpoint) if checkpoint else range(len(work.chunk_rows))
    if "loaded" in work.groups and count > LONG_LOADED_ROWS and work.plan.sweep.compute is None:
        _LOG.info(
            "Loaded contact is solved in each of %d rows, which takes long. "
            'To leave it out, add compute = ["contact"] to [sweep].',
            count,
        )
    progress(TASK, gatherer.done, count)
    if not missing:
        return gatherer.rows()
    try:
        with _engine(work, running) as engine:
            for index, solved in engine.solved(work, missing):
                if checkpoint:
                    checkpoint.save(index, solved)
                gatherer.add(index, solved)
                progress(TASK, gatherer.done, count)
    finally:
        if checkpoint and 0 < gatherer.done < count:
            _LOG.info("%d of %d rows are kept. Run the study again to go on.", gatherer.done, count)
    return gatherer.rows()


def _resume(gatherer: _Gatherer, checkpoint: Checkpoint) -> list[int]:
    """Gather what an earlier run left, and return the chunks that are still to be solved."""
    missing = []
    for index in range(len(gatherer.work.chunk_rows)):
        if solved := checkpoint.load(index):
            gatherer.add(index, solved)
        else:
            missing.append(index)
    if gatherer.done:
        _LOG.info("Resuming: %d of %d rows are done.", gatherer.done, gatherer.work.plan.count)
    elif any(checkpoint.folder.glob("*-*.npz")):
        _LOG.info("The study, its table or the product has changed, so the sweep starts afresh.")
    return missing


def _engine(work: Work, running: Running) -> contextlib.AbstractContextManager[Engine]:
    if running.scheduler is None:
        return local_engine(work, running.workers)
    from tca.sweep.cluster import cluster

    return cluster(running.scheduler)
