"""tca optimize"""

from pathlib import Path
from typing import Annotated

import typer

import tca
from hobbing.errors import InputError
from tca.cli.common import (
    INTERRUPTED,
    FullOption,
    JsonOption,
    StudyArgument,
    write_and_show,
)
from tca.cli.progress import progress_display


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="[default: STUDY's name and -optimized]"
        ),
    ] = None,
    as_json: JsonOption = False,
    full: FullOption = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip report.html.")] = False,
) -> None:
    """Run the study's [optimize]; write DIR/study.toml, results.h5 and report.html."""
    from tca.cli.folder import IMPROVED, REPORT, RESULTS, Folder
    from tca.cli.terminal.optimum import describe_optimum

    loaded = tca.load_study(study)
    target = (output or Path(f"{study.stem}-optimized")) / IMPROVED
    if target.exists() and target.samefile(study):
        raise InputError("the improved study would replace it. Give another folder to -o.")
    files = Folder(
        target.parent, [IMPROVED, RESULTS, *([] if no_report else [REPORT])], study, loaded
    )
    with progress_display("Optimising") as progress:
        results = tca.optimize(loaded, progress=progress)
    write_and_show(results, files, as_json, full, describe_optimum)
    if any(warning.code == "interrupted" for warning in results.typed.warnings):
        raise typer.Exit(INTERRUPTED)
