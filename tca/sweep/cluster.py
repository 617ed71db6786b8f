"""Chunks on a Dask cluster."""

import contextlib
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError

from hobbing.errors import InputError, TcaError
from tca.sweep.engines import Engine, WorkerError
from tca.sweep.evaluate import Chunk, Solved, solve
from tca.sweep.fingerprint import product_digest

WINDOW = 2048
CONNECT_SECONDS = 10
SAME_PRODUCT = (
    "Install the same spherical-tca, NumPy, SciPy and Numba on the scheduler and workers."
)


@contextlib.contextmanager
def cluster(address: str) -> Iterator[Engine]:
    """The scheduler gives the chunks of a lost worker to the others."""
    try:
        from distributed import Client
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
        if not client.nthreads():
            logging.getLogger(__name__).info("Waiting for a worker to join %s.", address)
        pool, digest = client.get_executor(pure=False), product_digest()
        try:
            yield Engine(lambda chunk: pool.submit(_solve_as, digest, chunk), WINDOW)
        except TcaError:
            raise
        except Exception as error:  # whatever a remote machine raised
            lost = isinstance(error, CancelledError) or client.status != "running"
            cause = "the scheduler was lost. Start it again."
            if not lost:
                cause = f"the cluster failed ({type(error).__name__}: {error}). {SAME_PRODUCT}"
            raise WorkerError(f"--scheduler {address}: {cause}") from error


def _solve_as(digest: str, chunk: Chunk) -> Solved:
    if digest != product_digest():
        raise WorkerError(f"a worker's product differs from this one. {SAME_PRODUCT}")
    return solve(chunk)
