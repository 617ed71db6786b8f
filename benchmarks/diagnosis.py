"""How closely and how quickly `tca diagnose` gives random mountings back, in processor time."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.markdown import table
from tests.tca.stages.test_diagnosis import PAIRS, angles_in, diagnosis, marks

MOUNTINGS = 4


def command_seconds(study) -> float:
    with tempfile.TemporaryDirectory() as folder:
        study.save(path := Path(folder) / "study.toml")
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = [sys.executable, "-m", "tca", "diagnose", path]
        subprocess.run(run, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    random, rows = np.random.default_rng(1), []
    for name, (study, *largest) in PAIRS.items():
        errors, seconds = [], []
        for angles in random.uniform(-1, 1, (MOUNTINGS, 2)) * largest:
            seen, start = marks(study, *angles), time.process_time()
            found = diagnosis(study, **seen)
            seconds.append(time.process_time() - start)
            errors.append(np.abs((angles_in(found) - angles) / largest).max())
        whole = command_seconds(study.changed({"observed": seen}))
        rows.append([name, f"{100 * max(errors):.2f} %", f"{max(seconds):.2f} s", f"{whole:.1f} s"])
    print(table(["Pair", "Worst error, of the range", "Slowest call", "The command"], rows))


if __name__ == "__main__":
    main()
