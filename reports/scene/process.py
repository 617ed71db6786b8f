"""Running PyVista in a process of its own. Without OpenGL, VTK crashes instead of raising."""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from hobbing.errors import TcaError
from reports.results import Results

NO_OPENGL = (
    "VTK cannot render on this machine. Install software OpenGL: libosmesa6 on Debian and Ubuntu "
    "(apt install libosmesa6), mesa-libOSMesa on Fedora; elsewhere, a graphics driver."
)
NO_DISPLAY = "There is no display to open a window on. Save a picture with -o FILE.png or FILE.gif."
# Files in the folder that the worker is given.
JOB, OUTPUT, FAULT = "job.pickle", "output", "fault.txt"


@dataclass(frozen=True)
class Request:
    """What to show. `position` is the pinion's angle in degrees; without one, mid-contact."""

    output: Literal["window", "png", "gif"]
    case: int = 0
    view: str = "pair"
    paint: str = "pattern"
    position: float | None = None
    size: tuple[int, int] = (1200, 750)


class RenderError(TcaError):
    """A picture could not be drawn."""


@contextlib.contextmanager
def rendering(results: Results, request: Request) -> Iterator[Callable[[float | None], bytes]]:
    """Start rendering. Yields a function that waits so many seconds for the file's contents."""
    cases = "cases/" if request.output == "window" else f"cases/{request.case}/"
    needed = {
        name: values
        for name, values in results.arrays.items()
        if name.startswith(("pinion/", "gear/", cases)) and "/field/" not in name
    }
    with contextlib.ExitStack() as stack:
        try:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tca-")))
            (folder / JOB).write_bytes(pickle.dumps((replace(results, arrays=needed), request)))
            worker = _start(folder)
            stack.callback(worker.wait)
            stack.callback(worker.kill)
            problem = ""
        except OSError as error:
            problem = f"The renderer could not be started ({error})."

        def finished(seconds: float | None) -> bytes:
            if problem:
                raise RenderError(problem)
            try:
                status = worker.wait(seconds)
            except subprocess.TimeoutExpired:
                raise RenderError(f"VTK did not finish within {seconds:g} s.") from None
            if (folder / FAULT).exists():
                raise RenderError((folder / FAULT).read_text(encoding="utf-8"))
            if status or not (folder / OUTPUT).exists():
                raise RenderError(NO_OPENGL)
            return (folder / OUTPUT).read_bytes()

        yield finished


def _start(folder: Path) -> subprocess.Popen[bytes]:
    # The worker finds the packages where this process does, and none in the user's folder.
    places = os.pathsep.join(place for place in sys.path if place)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "reports.scene.worker", str(folder)],
        env=os.environ | {"PYTHONPATH": f"{Path(__file__).parents[2]}{os.pathsep}{places}"},
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
