"""What the subcommands share: arguments, exit status, warnings and progress."""

import contextlib
import functools
import json
import logging
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hobbing.errors import InputError, TcaError
from tca.progress import Progress

if TYPE_CHECKING:
    from tca.cli.folder import Folder
    from tca.results import Results

FOUND_FAULT, BAD_INPUT, FAILED, INTERRUPTED = 1, 2, 3, 130
# Between lines of progress when standard error is not a terminal: at first, and at most.
QUIET_SECONDS, LONGEST_QUIET = 5, 120

StudyArgument = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (TOML).")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]
FullOption = Annotated[bool, typer.Option("--full", help="Print every table, not one screen.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Exit with 1 if the verdict is fail.")]

Describe = Callable[["Results"], None]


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
            study = arguments.get("study") if isinstance(error, InputError) else None
            for fault in (error.within(study) if study else error).faults:
                tell(f"error: {fault}")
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


def show(
    results: "Results", as_json: bool, full: bool, describe: Describe, files: Sequence[str] = ()
) -> None:
    """Print the JSON, or the verdict with one screen or with the tables that `describe` prints.

    The findings follow on standard error, and then what is said of `files`.
    """
    if as_json:
        print(json.dumps(results.summary, indent=2, allow_nan=False))
        rest = [*(f"warning: {each.message}" for each in results.typed.warnings), *files]
    else:
        from tca.cli.terminal.findings import every_finding
        from tca.cli.terminal.screen import print_screen, print_verdict

        if full:
            print_verdict(results)
            print()
            describe(results)
            rest = [*every_finding(results), *files]
        else:
            rest = print_screen(results, files)
    sys.stdout.flush()
    for line in rest:
        tell(line)


def write_and_show(
    results: "Results", folder: "Folder", as_json: bool, full: bool, describe: Describe
) -> None:
    """Files come first, since a pager may hold up the output. If they fail, it is still shown."""
    try:
        files = folder.write(results)
    except TcaError:
        show(results, as_json, full, describe)
        raise
    show(results, as_json, full, describe, files)


def exit_if_failing(results: "Results", strict: bool) -> None:
    if strict and results.typed.verdict.status == "fail":
        raise typer.Exit(FOUND_FAULT)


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
    last, quiet = time.monotonic(), QUIET_SECONDS

    def progress(task: str, done: int, total: int) -> None:
        nonlocal last, quiet
        now = time.monotonic()
        began, done_before = starts.setdefault(task, (now, done))
        if now - last >= quiet and done_before < done < total:
            last, left = now, (now - began) * (total - done) / (done - done_before)
            quiet = min(2 * quiet, LONGEST_QUIET)
            tell(f"{task}: {done} of {total}, about {max(left, 1):.0f} s left")

    return progress
