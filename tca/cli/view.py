"""tca view"""

import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

import tca
from hobbing.errors import InputError
from tca.cli.common import tell
from tca.cli.report import ResultsArgument

FORMATS: dict[str, Literal["png", "gif"]] = {".png": "png", ".gif": "gif"}
ANIMATION_SIZE = (800, 500)


def command(
    results: ResultsArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Save a .png, or a .gif of the roll, with no display. [default: open a window]",
        ),
    ] = None,
    case: Annotated[
        str | None, typer.Option(metavar="NAME", help="[default: the first case]")
    ] = None,
    position: Annotated[
        float | None, typer.Option(metavar="DEG", help="Pinion angle. [default: mid-contact]")
    ] = None,
    show: Annotated[
        str,
        typer.Option(metavar="VIEW", help="pair, mesh, or one tooth of the pinion or gear."),
    ] = "pair",
    paint: Annotated[
        str, typer.Option(metavar="WHAT", help="pattern, or pressure if the study has a load.")
    ] = "pattern",
) -> None:
    """Open the pair in a 3D window, or save a picture or an animation of it."""
    from reports.files import replacing, require_writable
    from reports.scene.cameras import VIEWS
    from reports.scene.members import members
    from reports.scene.paint import paints
    from reports.scene.process import NO_DISPLAY, RenderError, Request, rendering

    if output and output.suffix.lower() not in FORMATS:
        raise InputError(f"--output {output}: give a name that ends in .png or .gif.")
    if position is not None and not math.isfinite(position):
        raise InputError(f"--position {position}: give the pinion's angle in degrees.")
    loaded = tca.load_results(results)
    if not members(loaded):
        raise InputError(f"{results}: these results hold no whole teeth to show. See their report.")
    names = [found.name for found in loaded.typed.cases]
    index = 0 if case is None else _chosen("--case", case, names)
    _chosen("--show", show, VIEWS)
    _chosen("--paint", paint, list(paints(loaded)))

    if output:
        require_writable(output)
    elif sys.platform == "linux" and not os.environ.get("DISPLAY"):
        raise RenderError(NO_DISPLAY)
    kind = FORMATS[output.suffix.lower()] if output else "window"
    size = ANIMATION_SIZE if kind == "gif" else Request.size
    with rendering(loaded, Request(kind, index, show, paint, position, size)) as finished:
        contents = finished(None)
    if output:
        with replacing(output) as temporary:
            temporary.write_bytes(contents)
        tell(f"Wrote {output}")


def _chosen(option: str, value: str, choices: Sequence[str]) -> int:
    if value not in choices:
        offered = ", ".join(f'"{choice}"' for choice in choices[:10]) + ", ..." * (
            len(choices) > 10
        )
        raise InputError(
            f'{option} "{value}": these results do not offer it. Choose from {offered}.'
        )
    return choices.index(value)
