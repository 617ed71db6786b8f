"""tca report"""

from pathlib import Path
from typing import Annotated

import typer

from tca.cli.common import FullOption, show
from tca.cli.progress import progress_display

ResultsArgument = Annotated[
    Path, typer.Argument(metavar="RESULTS", help="A results.h5, or the folder that holds it.")
]


def command(
    results: ResultsArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="[default: report.html by RESULTS]"),
    ] = None,
    full: FullOption = False,
) -> None:
    """Draw the report again from a results file alone, and print its verdict."""
    from tca.cli.terminal.describe import describe_run
    from tca.cli.terminal.optimum import describe_optimum
    from tca.results import load_results, results_file

    target = output or results_file(results).with_name("report.html")
    with progress_display("Drawing the report"):
        stored = load_results(results)
        stored.write_report(target)
    describe = describe_optimum if stored.typed.optimum else describe_run
    show(stored, False, full, describe, [f"Wrote {target}"])
