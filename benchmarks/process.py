"""Time and memory of the command line as a whole process."""

import os
import subprocess
import sys
import tempfile
import time


def run_tca(*arguments: object, **environment: str) -> tuple[float, float]:
    """Seconds from start to exit, and peak resident memory in MB."""
    command = [sys.executable, "-m", "tca", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=log, stderr=log, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, status
        if status:
            log.seek(0)
            raise RuntimeError(log.read())
    return seconds, usage.ru_maxrss / 1024
