"""Time and memory of the command line as a whole process."""

import os
import subprocess
import sys

# A child's peak memory starts at its parent's, so a small process stands between them.
MEASURER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
sys.exit(status)
"""


def run_tca(*arguments: object, **environment: str) -> tuple[float, float]:
    """Seconds from start to exit, and the peak resident memory of its largest process in MB."""
    command = [sys.executable, "-c", MEASURER, sys.executable, "-m", "tca", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    if done.returncode:
        raise RuntimeError(done.stderr)
    seconds, megabytes = map(float, done.stdout.split())
    return seconds, megabytes
