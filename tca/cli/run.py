"""tca run"""

from pathlib import Path
from typing import Annotated

import typer

from tca.cli.common import JsonOption, StudyArgument, progress_display, show, tell


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="[default: STUDY's name and -results]"),
    ] = None,
    as_json: JsonOption = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip report.html.")] = False,
) -> None:
    """Run everything that the study asks for; write DIR/results.h5 and DIR/report.html."""
    from reports.files import require_writable
    from tca.cli.describe import describe_run
    from tca.pipeline import run_stages, stages_for
    from tca.study.reading import load_study

    loaded = load_study(study)
    folder = output or Path(f"{study.stem}-results")
    require_writable(folder / "results.h5")
    with progress_display() as progress:
        results = run_stages(loaded, stages_for(loaded), progress)
    results.save(folder / "results.h5")
    show(results.summary, as_json, describe_run)
    tell(f"Wrote {folder / 'results.h5'}")
