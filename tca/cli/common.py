"""What the subcommands share: arguments, exit status, warnings and output."""

import functools
import json
import logging
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hobbing.errors import InputError, TcaError
from tca.cli.streams import tell as tell

if TYPE_CHECKING:
    from tca.cli.folder import Folder
    from tca.results import Results

FOUND_FAULT, BAD_INPUT, FAILED, INTERRUPTED = 1, 2, 3, 130

StudyArgument = Annotated[Path, typer.Argument(metavar="STUDY", help="The study file (TOML).")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")]
FullOption = Annotated[bool, typer.Option("--full", help="Print every table, not one screen.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Exit with 1 if the verdict is fail.")]

Describe = Callable[["Results"], None]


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
        from tca.cli.terminal.tables import worded_for

        with worded_for(results.typed):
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
    from tca.cli.progress import progress_display

    try:
        with progress_display("Writing the files"):
            files = folder.write(results)
    except TcaError:
        show(results, as_json, full, describe)
        raise
    show(results, as_json, full, describe, files)


def exit_if_failing(results: "Results", strict: bool) -> None:
    if strict and results.typed.verdict.status == "fail":
        raise typer.Exit(FOUND_FAULT)
