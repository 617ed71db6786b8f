"""What the subcommands share: arguments, exit status, warnings and progress."""

import contextlib
import functools
import json
import logging
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hobbing.errors import InputError, TcaError
from tca.progress import Progress

if TYPE_CHECKING:
    from reports.results import Results

FOUND_FAULT, BAD_INPUT, FAILED, INTERRUPTED = 1, 2, 3, 130
QUIET_SECONDS = 5  # between lines of progress when standard error is not a terminal

StudyArgument = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (TOML).")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]


def tell(message: str) -> None:
    """Say something on standard error."""
    print(message, file=sys.stderr, flush=True)


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


_TELLER = _Teller()
_LOGGERS = [logging.getLogger(package) for package in ("tca", "reports", "meshing")]


def reporting_errors(command: Callable[..., None]) -> Callable[..., None]:
    """Turn the product's errors into messages and an exit status, and show what it logs."""

    @functools.wraps(command)
    def reporting(**arguments: Any) -> None:
        for logger in _LOGGERS:
            logger.setLevel(logging.INFO)
            logger.addHandler(_TELLER)
        if hasattr(sys.stdout, "reconfigure"):  # a title need not fit the terminal's code page
            sys.stdout.reconfigure(errors="replace")
        try:
            command(**arguments)
        except TcaError as error:
            source = str(arguments.get("study") or "") if isinstance(error, InputError) else ""
            for line in str(error).split("\n"):
                tell(
                    f"error: {line}"
                    if source in line[: len(source)]
                    else f"error: {source}: {line}"
                )
            raise typer.Exit(BAD_INPUT if isinstance(error, InputError) else FAILED) from None
        except MemoryError:
            tell("error: out of memory. Use fewer cases or positions, or a coarser mesh.")
            raise typer.Exit(FAILED) from None
        except KeyboardInterrupt:
            tell("Interrupted. Earlier results are unchanged.")
            raise typer.Exit(INTERRUPTED) from None
        finally:
            for logger in _LOGGERS:
                logger.removeHandler(_TELLER)

    return reporting


def show(results: "Results", as_json: bool, describe: Callable[["Results"], None]) -> None:
    """Print the summary as JSON or through `describe`, then its warnings on standard error."""
    if as_json:
        print(json.dumps(results.summary, indent=2, allow_nan=False))
    else:
        describe(results)
    sys.stdout.flush()
    for warning in results.typed.warnings:
        tell(f"warning: {warning.message}")


def write_files(results: Any, files: Mapping[Path, Callable[[Any, Path], None]]) -> None:
    """Write each by its function. A folder never holds some of one run and some of another."""
    from reports.files import together

    with together():
        for path, write in files.items():
            write(results, path)
    for path in files:
        tell(f"Wrote {path}")


@contextlib.contextmanager
def progress_display() -> Iterator[Progress]:
    """Bars with the time remaining on a terminal; elsewhere a line now and then."""
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    from rich.console import Console
    from rich.progress import Progress as Bars

    tasks: dict[str, Any] = {}
    with Bars(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:

        def progress(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, completed=done)
            bars.update(tasks[task], completed=done, total=total, visible=done < total)

        yield progress


def _progress_lines() -> Progress:
    starts: dict[str, tuple[float, int]] = {}
    last = time.monotonic()

    def progress(task: str, done: int, total: int) -> None:
        nonlocal last
        now = time.monotonic()
        began, done_before = starts.setdefault(task, (now, done))
        if now - last >= QUIET_SECONDS and done_before < done < total:
            last, left = now, (now - began) * (total - done) / (done - done_before)
            tell(f"{task}: {done} of {total}, about {max(left, 1):.0f} s left")

    return progress
