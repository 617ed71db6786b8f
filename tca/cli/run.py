"""tca run"""

from pathlib import Path
from typing import Annotated

import typer

import tca
from tca.cli.common import (
    FullOption,
    JsonOption,
    StrictOption,
    StudyArgument,
    exit_if_failing,
    write_and_show,
)
from tca.cli.progress import progress_display


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="[default: STUDY's name and -results]"),
    ] = None,
    as_json: JsonOption = False,
    full: FullOption = False,
    strict: StrictOption = False,
    no_report: Annotated[bool, typer.Option("--no-report", help="Skip report.html.")] = False,
    workers: Annotated[
        int | None,
        typer.Option(min=1, max=1024, metavar="N", help="Cores for a sweep. [default: all]"),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the sweep on this Dask scheduler.")
    ] = None,
    row: Annotated[
        int | None,
        typer.Option(metavar="N", help="Run one row of the sweep in full, into DIR/row-N."),
    ] = None,
) -> None:
    """Run everything that the study asks for; write DIR/results.h5 and DIR/report.html."""
    from tca.cli.folder import REPORT, RESULTS, TABLE, Folder
    from tca.cli.run_sweep import CHUNKS, require_a_sound_row, sweep_running
    from tca.cli.terminal.describe import describe_run
    from tca.design.design import require_mate
    from tca.sweep.checkpoint import discard
    from tca.sweep.plan import make_plan

    loaded = tca.load_study(study)
    require_mate(loaded)
    folder = output or Path(f"{study.stem}-results")
    if row is not None:
        loaded, folder = make_plan(loaded).study_of(row), folder / f"row-{row}"
    running = sweep_running(loaded, folder, workers, scheduler)
    wanted = {RESULTS: True, TABLE: loaded.sweep is not None, REPORT: not no_report}
    files = Folder(folder, [name for name in wanted if wanted[name]], study, loaded)
    with progress_display("Solving") as progress:
        results = tca.run(loaded, progress=progress, running=running)
    write_and_show(results, files, as_json, full, describe_run)
    if loaded.sweep:  # only now, since a new run would resume from these
        discard(folder / CHUNKS)
    require_a_sound_row(results)
    exit_if_failing(results, strict)
