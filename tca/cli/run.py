"""tca run"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import tca
from tca.cli.common import JsonOption, StudyArgument, progress_display, show, write_files


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="[default: STUDY's name and -results]"),
    ] = None,
    as_json: JsonOption = False,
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
    from reports.files import require_writable
    from reports.sweep_table import write_sweep_table
    from tca.cli.run_sweep import CHUNKS, TABLE, require_a_sound_row, sweep_running
    from tca.cli.terminal.describe import describe_run
    from tca.results import Results
    from tca.sweep.checkpoint import discard
    from tca.sweep.plan import make_plan

    loaded = tca.load_study(study)
    folder = output or Path(f"{study.stem}-results")
    if row is not None:
        loaded, folder = make_plan(loaded).study_of(row), folder / f"row-{row}"
    running = sweep_running(loaded, folder, workers, scheduler)
    files: dict[Path, Callable[[Results, Path], None]] = {folder / "results.h5": Results.save}
    if loaded.sweep:
        files[folder / TABLE] = lambda results, path: write_sweep_table(path, results)
    if not no_report:
        files[folder / "report.html"] = Results.write_report
    for path in files:
        require_writable(path)
    with progress_display() as progress:
        results = tca.run(loaded, progress=progress, running=running)
    show(results, as_json, describe_run)
    write_files(results, files)
    if loaded.sweep:  # only now, since a new run would resume from these
        discard(folder / CHUNKS)
    require_a_sound_row(results)
