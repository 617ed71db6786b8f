"""How the cores are spent: on whole jobs, and never within one matrix product.

Our matrices are small. BLAS threads would only wait for each other, for very long beside any other
work, and their number would change the rounding.
"""

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, TypeVar

Given = TypeVar("Given")
Found = TypeVar("Found")

# BLAS reads these as it is loaded.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)

_lock = threading.Lock()
_holders = 0
_started_with_one = False
_callers_threads: dict[str, tuple[Any, int]] = {}


def start_no_blas_threads() -> None:
    """For a process of our own, and for all that it starts."""
    global _started_with_one
    os.environ.update(ONE_THREAD)
    _started_with_one = "numpy" not in sys.modules


@contextlib.contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold the libraries that are loaded by now. The setting is the whole process's, so blocks
    may nest and overlap, and the last to end restores the caller's."""
    global _holders
    try:
        with _lock:
            _holders += 1
            for library in [] if _started_with_one else _blas_libraries(len(sys.modules)):
                _callers_threads.setdefault(library.filepath, (library, library.num_threads))
                library.set_num_threads(1)
        yield
    finally:
        with _lock:
            _holders -= 1
            while not _holders and _callers_threads:
                library, count = _callers_threads.popitem()[1]
                library.set_num_threads(count)


@lru_cache(maxsize=1)
def _blas_libraries(modules: int) -> list[Any]:
    """Searched for again after any import, since SciPy brings one of its own."""
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def side_by_side(job: Callable[[Given], Found], first: Given, second: Given) -> tuple[Found, Found]:
    """For a job that spends its time in NumPy or in kernels, which release Python's lock."""
    from concurrent.futures import ThreadPoolExecutor

    with one_blas_thread():
        if cores() == 1 or first == second:
            return job(first), job(second)
        with ThreadPoolExecutor(1) as beside:
            other = beside.submit(job, second)
            return job(first), other.result()
