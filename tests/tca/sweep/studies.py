"""Studies and checks that the tests of sweeps share."""

import signal
import subprocess
import sys
import time
from functools import partial

import numpy as np

from tca import Study
from tca.pipeline import run_stages
from tca.progress import silent
from tca.study.writing import to_toml
from tca.sweep.stage import stage_for

HELICAL = {"face_width": 20, "helix_angle": 15, "thickness_reduction": 0.1}
SPHERICAL = {
    "pair": {"module": 4},
    "pinion": {"teeth": 33, "hand": "right", "form": "convex", **HELICAL},
    "gear": {"teeth": 47, "hand": "left", "form": "concave", **HELICAL},
}
SPUR = {
    "pair": {"module": 3},
    "pinion": {"teeth": 24, "face_width": 12},
    "gear": {"teeth": 31, "face_width": 12},
}
SCATTER = {
    "vertical_misalignment": {"mean": 0, "sd": 0.5},
    "horizontal_misalignment": {"mean": 0, "sd": 0.3},
    "center_distance_error": {"min": -0.3, "max": 0.3},
    "axial_shift": {"min": -0.5, "max": 0.5},
}


def swept(vary=None, gears=SPHERICAL, tables=None, **sweep):
    return Study(**gears | (tables or {}), sweep={"vary": vary, **sweep})


def run_sweep(study, running=None, progress=silent):
    """The results of the sweep's stage alone."""
    return run_stages(study, [stage_for(study, running)], progress)


def assert_same_sweep(results, expected):
    """To the last bit."""
    assert results.summary["sweep"] == expected.summary["sweep"]
    names = {name for name in expected.arrays if name.startswith("sweep/")}
    assert names == {name for name in results.arrays if name.startswith("sweep/")}
    for name in names:
        np.testing.assert_array_equal(results.arrays[name], expected.arrays[name], err_msg=name)


def saved(study, folder):
    path = folder / "study.toml"
    path.write_text(to_toml(study), encoding="utf-8")
    return path


def start_run(path, folder, *options):
    command = [sys.executable, "-m", "tca", "run", path, "-o", folder, "--no-report", *options]
    # A shell starts its background jobs with Ctrl-C ignored, which their children inherit.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, text=True, preexec_fn=heed, **pipes)


def chunk_files(folder):
    return sorted((folder / "sweep.partial").glob("[!.]*.npz"))


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
