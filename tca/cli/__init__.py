"""The command line: the only part of the product that prints or exits.

Each subcommand is a module with a `command`, which imports what it needs when it is called.
"""

import gc
from importlib import import_module

import typer

from tca.cli.common import reporting_errors

COMMANDS = (
    "example",
    "design",
    "run",
    "check",
    "rate",
    "optimize",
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


def main() -> None:
    # Importing Numba makes a great many lasting objects. Searching them for garbage, as they come
    # and again at exit, is a good part of a short run.
    gc.set_threshold(20_000)
    try:
        app(prog_name="tca")
    finally:
        gc.freeze()
