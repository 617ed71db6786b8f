"""tca export"""

from pathlib import Path
from typing import Annotated, Any

import typer

import tca
from tca.cli.common import StudyArgument, tell
from tca.cli.progress import progress_display

PATHS = ("study", "output")

Value = str | None  # text, because a number may carry its unit


def _option(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


def command(
    context: typer.Context,
    study: StudyArgument,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help=".stl .ply .vtu .step .dxf .csv .nc or .inp"
        ),
    ],
    member: Annotated[
        Value, _option("pinion|gear", "One gear in its own frame. [default: the mounted pair]")
    ] = None,
    tolerance: Annotated[
        Value,
        _option("MM", "Distance from the exact surface. [default: module/1000; .dxf, .step: less]"),
    ] = None,
    section: Annotated[Value, _option("MM", ".dxf: z of the section. [default: 0]")] = None,
    sections: Annotated[Value, _option("N", ".csv: sections along the face. [default: 21]")] = None,
    points: Annotated[Value, _option("N", ".csv: points up each flank. [default: 21]")] = None,
    deviation: Annotated[
        Value, _option("drive|coast", ".csv: what is removed from that flank, as a map.")
    ] = None,
    setup: Annotated[
        bool, typer.Option("--setup", help=".csv: the hobbing set-up, and the hob's path.")
    ] = False,
    cutter_diameter: Annotated[Value, _option("MM", ".nc: for an end mill of this size.")] = None,
    kerf: Annotated[Value, _option("MM", ".nc: for a wire whose cut is this wide.")] = None,
    feed: Annotated[Value, _option("MM/MIN", ".nc: [default: mill 100, wire 2]")] = None,
    spindle_speed: Annotated[Value, _option("RPM", ".nc, mill: [default: 6000]")] = None,
    depth_step: Annotated[
        Value, _option("MM", ".nc, mill: deepest pass. [default: half the cutter's diameter]")
    ] = None,
    safe_height: Annotated[
        Value, _option("MM", ".nc, mill: rapids above the top face. [default: 5]")
    ] = None,
    tool_number: Annotated[
        Value, _option("N", ".nc, mill: load this tool, with its length offset (G43).")
    ] = None,
    program_number: Annotated[
        Value, _option("N", ".nc: the O number that a Fanuc or Haas control needs.")
    ] = None,
    inches: Annotated[bool, typer.Option("--inches", help=".nc: write inches (G20).")] = False,
    loaded: Annotated[
        bool, typer.Option("--loaded", help=".vtu: stress and pressure under the study's load.")
    ] = False,
    case: Annotated[
        Value,
        _option("NAME", "The pair in this case. [default: as designed; loaded: the first case]"),
    ] = None,
    position: Annotated[
        Value, _option("DEG", ".inp, --loaded: pinion angle. [default: of peak root stress]")
    ] = None,
) -> None:
    """Write solids, sections, grids, a set-up, G-code or an FE deck, by FILE's suffix."""
    options = {name: given for name, given in context.params.items() if name not in PATHS}
    with progress_display(f"Writing {output.name}"):
        tca.export(tca.load_study(study), output, **options)
    tell(f"Wrote {output}")
