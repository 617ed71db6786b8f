"""The command line: the only part of the product that prints or exits.

Each subcommand is a module with a `command`, which imports what it needs when it is called.
"""

import gc
import sys
from importlib import import_module
from typing import Annotated

import typer

from meshing.threads import start_no_blas_threads
from tca.cli.common import FAILED, FOUND_FAULT, reporting_errors, tell
from tca.cli.streams import Forgiving

COMMANDS = (
    "example",
    "design",
    "size",
    "run",
    "check",
    "rate",
    "optimize",
    "diagnose",
    "export",
    "import_",
    "report",
    "view",
)

app = typer.Typer(
    help="Tooth contact analysis for spherical helical and asymmetric gears. "
    "Start with: tca example",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for name in COMMANDS:
    app.command(name.rstrip("_"))(reporting_errors(import_module(f"tca.cli.{name}").command))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"spherical-tca {version('spherical-tca')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the release."
        ),
    ] = False,
) -> None:
    """The options that come before a command."""


def main() -> None:
    # Importing Numba makes a great many lasting objects. Searching them for garbage, as they come
    # and again at exit, is a good part of a short run.
    gc.set_threshold(200_000)
    start_no_blas_threads()
    output = Forgiving(sys.stdout)
    sys.stdout, sys.stderr = output, Forgiving(sys.stderr)
    try:
        app(prog_name="tca")
    except SystemExit as ending:
        output.flush()
        if not output.loss:
            raise
        tell(f"error: standard output cannot be written ({output.loss}). Send it somewhere else.")
        sys.exit(ending.code if ending.code not in (None, 0, FOUND_FAULT) else FAILED)
    finally:
        gc.freeze()
