"""tca optimize"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import tca
from hobbing.errors import InputError
from tca.cli.common import (
    INTERRUPTED,
    JsonOption,
    StudyArgument,
    progress_display,
    show,
    write_files,
)


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="[default: STUDY's name and -optimized]"
        ),
    ] = None,
    as_json: JsonOption = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip report.html.")] = False,
) -> None:
    """Run the study's [optimize]; write DIR/study.toml, results.h5 and report.html."""
    from reports.files import require_writable
    from tca.cli.terminal.optimum import describe_optimum
    from tca.results import Results

    loaded = tca.load_study(study)
    target = (output or Path(f"{study.stem}-optimized")) / "study.toml"
    if target.exists() and target.samefile(study):
        raise InputError(
            f"{study}: the improved study would replace it. Give another folder to -o."
        )
    files: dict[Path, Callable[[Results, Path], None]] = {
        target: lambda results, path: tca.Study(**results.study).save(path),
        target.with_name("results.h5"): Results.save,
    }
    if not no_report:
        files[target.with_name("report.html")] = Results.write_report
    for path in files:
        require_writable(path)
    with progress_display() as progress:
        results = tca.optimize(loaded, progress=progress)
    show(results, as_json, describe_optimum)
    write_files(results, files)
    if any(warning.code == "interrupted" for warning in results.typed.warnings):
        raise typer.Exit(INTERRUPTED)
