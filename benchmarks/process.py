"""Time and memory of the command line as a whole process."""

import os
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small process stands between them.
MEASURER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
sys.exit(status)
"""


class Usage(NamedTuple):
    """From start to exit; the processor time of all its processes; and the largest one's peak."""

    seconds: float
    processor: float
    megabytes: float


def measure(
    arguments: Iterable[object], environment: Mapping[str, str], folder: Path | None = None
) -> Usage:
    command = [sys.executable, "-c", MEASURER, sys.executable, "-m", "tca", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment, cwd=folder)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Usage(*map(float, done.stdout.split()))


def run_tca(*arguments: object, **environment: str) -> tuple[float, float]:
    """Seconds, and megabytes."""
    used = measure(arguments, os.environ | environment)
    return used.seconds, used.megabytes
