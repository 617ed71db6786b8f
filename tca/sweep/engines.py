"""Where chunks are solved: on threads, in processes or on a cluster."""

import contextlib
import os
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from itertools import islice
from typing import NamedTuple

from hobbing.errors import TcaError
from meshing.threads import ONE_THREAD, cores
from tca.sweep.chunks import Work
from tca.sweep.evaluate import Chunk, Solved, solve

PROCESS_START_SECONDS = 2.0


class WorkerError(TcaError):
    """Workers that cannot be reached, or that stopped."""


class Engine(NamedTuple):
    """`window` is how many chunks may be under way at once. `watch` is called while none
    finishes, and raises if none ever will."""

    submit: Callable[[Chunk], Future[Solved]]
    window: int
    watch: Callable[[], None] = lambda: None

    def solved(self, work: Work, indices: Iterable[int]) -> Iterator[tuple[int, Solved]]:
        """Each chunk with its result, in the order in which they finish."""
        waiting, finished = iter(indices), queue.SimpleQueue[Future[Solved]]()
        running: dict[Future[Solved], int] = {}
        while True:
            for index in islice(waiting, self.window - len(running)):
                future = self.submit(work.chunk(index))
                running[future] = index
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=0.5)  # Windows sees Ctrl-C only between waits
            except queue.Empty:
                self.watch()
            else:
                yield running.pop(future), future.result()


def local_engine(work: Work, workers: int | None) -> contextlib.AbstractContextManager[Engine]:
    """The contact kernels release Python's lock, so threads serve them and share each gear.
    Cutting many gears needs processes. So do finite elements, whose sums are the same in every
    run only with one BLAS thread."""
    most = len(work.chunk_rows)
    count = min(workers or cores(), most)
    saved = work.design_seconds * (1 - 1 / count) - work.row_seconds / count
    if saved < PROCESS_START_SECONDS and not any(group.finite_elements for group in work.chosen):
        return threads(count)
    if workers is None:
        from loky import cpu_count  # which heeds a container's share of the cores

        each = sum(group.worker_bytes for group in work.chosen)
        count = min(count, cpu_count(), _workers_that_fit(each) if each else most)
    return processes(count)


@contextlib.contextmanager
def threads(count: int) -> Iterator[Engine]:
    pool = ThreadPoolExecutor(count)
    try:
        yield Engine(lambda chunk: pool.submit(solve, chunk), 2 * count)
    finally:
        pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def processes(count: int) -> Iterator[Engine]:
    """Unlike the standard pool, loky's does not run the user's script again in each worker."""
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_follow, initargs=(os.getpid(),), env=ONE_THREAD)
    try:
        yield Engine(lambda chunk: pool.submit(solve, chunk), 2 * count)
    except BrokenExecutor as error:
        raise WorkerError(
            "a worker process died, perhaps for want of memory. Run again with fewer --workers."
        ) from error
    finally:
        pool.shutdown(kill_workers=True)


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent process, and end when it does."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _workers_that_fit(worker_bytes: int) -> int:
    if not hasattr(os, "sysconf"):
        return 4
    return max(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // worker_bytes, 1)
