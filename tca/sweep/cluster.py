"""Chunks on a Dask cluster."""

import contextlib
import logging
import math
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any

from hobbing.errors import InputError, TcaError
from tca.sweep.engines import Engine, WorkerError
from tca.sweep.evaluate import Chunk, Solved, solve
from tca.sweep.fingerprint import product_digest

WINDOW = 2048
CONNECT_SECONDS = 10
JOIN_SECONDS = 3600  # a batch queue may be slow to start the first worker
REJOIN_SECONDS = 15  # for Dask to restart a worker that died
SAME_PRODUCT = (
    "Install the same spherical-tca, Dask, NumPy, SciPy and Numba on the scheduler and workers."
)


@contextlib.contextmanager
def cluster(address: str) -> Iterator[Engine]:
    """The scheduler gives the chunks of a lost worker to the others."""
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise InputError(
            f"--scheduler {address}: this needs Dask. Install spherical-tca[cluster]."
        ) from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {address}: this is not an address. Write it as tcp://HOST:8786."
        ) from error
    except OSError as error:
        raise WorkerError(
            f"--scheduler {address}: no scheduler answers. Start `dask scheduler` there, "
            "or check the address."
        ) from error
    with client:
        watch = _Watch(client, address)
        pool, digest = client.get_executor(pure=False), product_digest()
        try:
            watch()
            yield Engine(lambda chunk: pool.submit(_solve_as, digest, chunk), WINDOW, watch)
        except TcaError:
            raise
        except KilledWorker as error:
            raise watch.died("one chunk of rows killed each worker that took it") from error
        except Exception as error:  # whatever a remote machine raised
            lost = isinstance(error, CancelledError) or client.status != "running"
            cause = "the scheduler was lost. Start it again."
            if not lost:
                cause = f"the cluster failed ({type(error).__name__}: {error}). {SAME_PRODUCT}"
            raise WorkerError(f"--scheduler {address}: {cause}") from error


class _Watch:
    """Dask waits without end for a worker, and for one that cannot understand it."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address, self.began = client, address, time.time()
        self.known: set[str] = set()
        self.empty_since = math.inf

    def __call__(self) -> None:
        workers = set(self.client.nthreads())
        if workers - self.known:
            self._require_one_version()
        self.known |= workers
        if workers:
            self.empty_since = math.inf
        elif self.empty_since == math.inf:
            self.empty_since = time.monotonic()
            logging.getLogger(__name__).info(
                "%s has no worker. Waiting for one, with the same version of Dask.", self.address
            )
        elif time.monotonic() - self.empty_since > (REJOIN_SECONDS if self.known else JOIN_SECONDS):
            if self.known:
                raise self.died("the last worker died")
            raise WorkerError(
                f"--scheduler {self.address}: no worker joined in {JOIN_SECONDS:g} s. "
                f"Start one with `dask worker {self.address}`. {SAME_PRODUCT}"
            )

    def died(self, what: str) -> WorkerError:
        events = self.client.get_events("worker-restart-memory")
        if any(when >= self.began for when, _ in events):
            remedy = "A worker was killed for want of memory: raise its --memory-limit."
        else:
            remedy = "Its log says why; if it ends in silence, it ran out of memory. Start another."
        return WorkerError(f"--scheduler {self.address}: {what}. {remedy}")

    def _require_one_version(self) -> None:
        from distributed import __version__ as own

        nodes = self.client.get_versions()
        for name, node in {"the scheduler": nodes["scheduler"], **nodes["workers"]}.items():
            if (other := node["packages"]["distributed"]) != own:
                raise WorkerError(
                    f"--scheduler {self.address}: {name} has Dask {other}, and this program has "
                    f"{own}. {SAME_PRODUCT}"
                )


def _solve_as(digest: str, chunk: Chunk) -> Solved:
    if digest != product_digest():
        raise WorkerError(f"a worker's product differs from this one. {SAME_PRODUCT}")
    return solve(chunk)
