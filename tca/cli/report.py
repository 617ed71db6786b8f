"""tca report"""

from pathlib import Path
from typing import Annotated

import typer

from hobbing.errors import InputError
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
    from reports.files import require_writable
    from reports.html.page import write_report
    from reports.results import load_results, results_file

    source = results_file(results)
    target = output or source.with_name("report.html")
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--output {target}: a report is HTML. Give a name that ends in .html.")
    loaded = load_results(source)
    require_writable(target)
    write_report(loaded, target)
    tell(f"Wrote {target}")
