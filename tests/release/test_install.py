"""Installed outside the checkout, with no extras, in a folder that its user cannot write to."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support import system_program
from tests.tca.live.driving import fetched, served
from tests.tca.studies import strict_json

pytestmark = [pytest.mark.release, pytest.mark.skipif(os.name != "posix", reason="POSIX rights")]

PROJECT = Path(__file__).parents[2]


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def root():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        call(sys.executable, "-m", "venv", folder / "venv")
        yield folder
        call("chmod", "-R", "u+w", folder)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_example_and_run(root, source):
    """The wheel's user has a cache folder of their own. The other has nowhere to cache at all."""
    system_program("git")
    venv, pip, target = root / "venv", root / "venv/bin/pip", f"git+{PROJECT.as_uri()}"
    if source == "wheel":
        call("git", "clone", PROJECT, root / "clone")
        call(pip, "wheel", "--no-deps", "--wheel-dir", root, root / "clone")
        (target,) = root.glob("spherical_tca-*.whl")
    call("chmod", "-R", "u+w", venv)
    call(pip, "uninstall", "--yes", "spherical-tca")
    call(pip, "install", "--no-compile", target)
    call("chmod", "-R", "a-w", venv)
    (site,) = venv.glob("lib/*/site-packages")
    tracked = call("git", "ls-files", "hobbing", "meshing", "reports", "tca", cwd=PROJECT).stdout
    assert [name for name in [*tracked.split(), "tca/py.typed"] if not (site / name).exists()] == []

    work = root / f"{source}-work"
    work.mkdir()
    environment = {"PATH": os.environ["PATH"], "HOME": str(work if source == "wheel" else venv)}
    # Rights bind root only once it has given up the power to override them.
    bound = [system_program("setpriv"), "--bounding-set=-dac_override"] if os.geteuid() == 0 else []

    def tca(*arguments):
        return call(*bound, venv / "bin/tca", *arguments, cwd=work, env=environment)

    (work / "study.toml").write_text(tca("example", "convex-concave").stdout)
    first = tca("run", "study.toml", "-o", "out", "--json")
    assert "Compiling" in first.stderr and "Traceback" not in first.stderr
    assert strict_json(first.stdout)["cases"][0]["contact_ratio"] == pytest.approx(1.7465, abs=1e-3)
    assert (work / "out/results.h5").exists() and (work / "out/report.html").exists()
    assert not [*venv.rglob("*.nbi")]
    if source == "wheel":
        assert "Compiling" not in tca("run", "study.toml", "--no-report").stderr
        design = {"command": (*bound, venv / "bin/tca"), "cwd": work, "env": environment}
        with served(**design) as address:
            assert b"function pairViewer" in fetched(address)
            texts = strict_json(fetched(address + "open", {"texts": {}}))["texts"]
            assert "<svg" in strict_json(fetched(address + "contact", {"texts": texts}))["patterns"]
