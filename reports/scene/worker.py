"""The process that renders: `python -m reports.scene.worker FOLDER`, started by `process`."""

import io
import pickle
import sys
from pathlib import Path

import numpy as np

from reports.results import Results
from reports.scene.process import FAULT, JOB, NO_OPENGL, OUTPUT, RenderError, Request

LOOP_MILLISECONDS = 4000


def render(results: Results, request: Request) -> bytes:
    """A PNG or GIF file's contents; nothing once a window has been closed."""
    from PIL import Image

    from reports.scene.stage import Stage
    from reports.scene.window import open_window

    stage = Stage(results, request)
    if request.output == "window":
        open_window(stage)
        return b""
    steps = range(len(stage.roll.touches)) if request.output == "gif" else [stage.step]
    frames = []
    for step in steps:
        stage.show_step(step)
        pixels = stage.photograph()
        if np.ptp(pixels) == 0:
            raise RenderError(NO_OPENGL)
        frames.append(Image.fromarray(pixels))
    file = io.BytesIO()
    if request.output == "png":
        frames[0].save(file, "PNG")
    else:
        # One palette for all frames keeps the colours from flickering.
        palette = frames[len(frames) // 2].quantize(method=Image.Quantize.MAXCOVERAGE)
        first, *rest = (
            frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
        )
        pause = LOOP_MILLISECONDS // len(frames)
        first.save(file, "GIF", save_all=True, append_images=rest, duration=pause, loop=0)
    return file.getvalue()


def work(folder: Path) -> None:
    try:
        (folder / OUTPUT).write_bytes(render(*pickle.loads((folder / JOB).read_bytes())))
    except RenderError as error:
        (folder / FAULT).write_text(str(error), encoding="utf-8")
    except ImportError as error:
        remedy = "Reinstall pyvista; on Debian and Ubuntu it needs libosmesa6, libgl1, libxrender1."
        (folder / FAULT).write_text(f"VTK cannot be loaded ({error}). {remedy}", encoding="utf-8")
    except Exception as error:  # the parent reports it, since nobody reads this process's output
        (folder / FAULT).write_text(f"PyVista failed: {error!r}.", encoding="utf-8")


if __name__ == "__main__":
    work(Path(sys.argv[1]))
