"""Imports are half of a short run, so the common commands must not gain heavy ones."""

import json
import subprocess
import sys

import pytest

import tca

STUDY = """
pair = { module = 2, backlash = 0.1 }
pinion = { teeth = 25, face_width = 20 }
gear = { teeth = 40, face_width = 20 }
"""
PROGRAM = """
import atexit, json, sys
from tca.cli import main
atexit.register(lambda: print(json.dumps(list(sys.modules))))
main()
"""
# Numba imports SciPy's top package to read its version, and `numba.np.linalg` in order to compile.
HEAVY = {
    *("scipy.linalg", "scipy.interpolate", "scipy.optimize", "scipy.sparse", "scipy.special"),
    *("scipy.spatial", "numba.np.linalg", "skfem", "pyvista", "vtkmodules", "matplotlib", "PIL"),
    *("trimesh", "ezdxf", "OCP", "loky", "distributed", "starlette", "uvicorn", "pandas"),
    *("meshing.loaded", "meshing.compliance", "tca.exports", "tca.live", "tca.optimizers"),
}
FOR_FILES = {"h5py", "jinja2", "contourpy", "reports.html"}


@pytest.mark.parametrize(("command", "unwanted"), [("check", HEAVY | FOR_FILES), ("run", HEAVY)])
def test_a_plain_command_imports_nothing_heavy(tmp_path, command, unwanted):
    study = tmp_path / "study.toml"
    study.write_text(STUDY, encoding="utf-8")
    tca.run(tca.load_study(study))  # so that the kernels are on disk
    output = ["-o", tmp_path / "out"] if command == "run" else []
    arguments = [sys.executable, "-c", PROGRAM, command, study, *output]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert not unwanted & set(json.loads(done.stdout.splitlines()[-1]))
