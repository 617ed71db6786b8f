"""tca size"""

from pathlib import Path
from typing import Annotated

import typer

import tca
from hobbing.errors import InputError
from tca.cli.common import INTERRUPTED, FullOption, JsonOption, StudyArgument, write_and_show
from tca.cli.progress import progress_display


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="[default: STUDY's name and -designs]"),
    ] = None,
    as_json: JsonOption = False,
    full: FullOption = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip report.html.")] = False,
) -> None:
    """Find designs for the study's [size]; write DIR/design-1.toml and so on, best first."""
    from tca.cli.folder import DESIGN_TABLE, DESIGNS, REPORT, RESULTS, Folder
    from tca.cli.terminal.sizing import describe_sizing

    loaded = tca.load_study(study)
    folder = output or Path(f"{study.stem}-designs")
    if any((folder / name).exists() and (folder / name).samefile(study) for name in DESIGNS):
        raise InputError("a design would replace it. Give another folder to -o.")
    common = [DESIGN_TABLE, RESULTS, *([] if no_report else [REPORT])]
    files = Folder(folder, [DESIGNS[0], *common], study, loaded)
    with progress_display("Sizing") as progress:
        results = tca.size(loaded, progress=progress)
    assert results.typed.sizing is not None
    files.names = [*DESIGNS[: len(results.typed.sizing.designs)], *common]
    write_and_show(results, files, as_json, full, describe_sizing)
    if any(warning.code == "interrupted" for warning in results.typed.warnings):
        raise typer.Exit(INTERRUPTED)
