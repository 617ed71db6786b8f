"""What `tca run` does for a sweep: its options before, and its files after."""

from pathlib import Path

from hobbing.errors import InputError, InputFault, TcaError
from reports.results import Results
from tca.cli.folder import TABLE
from tca.study.root import Study
from tca.sweep.running import Running

CHUNKS = "sweep.partial"
MOST_REASONS = 3


def sweep_running(
    study: Study, folder: Path, workers: int | None, scheduler: str | None
) -> Running:
    if scheduler is not None and study.sweep is None:
        raise InputError(f"--scheduler {scheduler}: only a whole [sweep] uses one. Leave it out.")
    if scheduler is not None and workers is not None:
        raise InputError(f"--workers {workers}: a scheduler has its own workers. Leave one out.")
    table = study.sweep.table if study.sweep else None
    if table and Path(table).resolve() == (folder / TABLE).resolve():
        raise InputError(
            InputFault(
                "the results would overwrite it. Rename it, or give another folder with -o.",
                key="sweep.table",
                value=f'"{table}"',
            )
        )
    return Running(workers, scheduler, folder / CHUNKS)


def require_a_sound_row(results: Results) -> None:
    """A sweep of failures alone is a failed run, although its files are written."""
    sweep = results.typed.sweep
    if sweep and sweep.failed == sweep.count:
        lines = [f"every row of the sweep failed. {TABLE} gives each row's reason."]
        for each in sweep.failures[:MOST_REASONS]:
            others = f" and {each.count - 1} more" if each.count > 1 else ""
            lines.append(f"row {each.first_row}{others}: {each.reason}")
        raise TcaError(*lines)
