"""tca report"""

from pathlib import Path
from typing import Annotated

import typer

from tca.cli.common import tell

ResultsArgument = Annotated[
    Path, typer.Argument(metavar="RESULTS", help="A results.h5, or the folder that holds it.")
]


def command(
    results: ResultsArgument,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="[default: report.html by RESULTS]"),
    ] = None,
) -> None:
    """Draw the report again from a results file alone."""
    from tca.results import load_results, results_file

    target = output or results_file(results).with_name("report.html")
    load_results(results).write_report(target)
    tell(f"Wrote {target}")
