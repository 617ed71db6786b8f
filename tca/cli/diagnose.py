"""tca diagnose"""

from pathlib import Path
from typing import Annotated

import typer

import tca
from tca.cli.common import FullOption, JsonOption, StudyArgument, show, write_and_show
from tca.cli.progress import progress_display


def command(
    study: StudyArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="DIR", help="Write results.h5, and report.html with pictures."
        ),
    ] = None,
    as_json: JsonOption = False,
    full: FullOption = False,
) -> None:
    """Find the misalignment that explains the study's [observed] marks, and its correction."""
    from tca.cli.folder import REPORT, RESULTS, Folder
    from tca.cli.terminal.describe import describe_diagnose

    loaded = tca.load_study(study)
    files = Folder(output, [RESULTS, REPORT], study, loaded) if output else None
    with progress_display("Diagnosing") as progress:
        results = tca.diagnose(loaded, progress=progress)
    if files:
        write_and_show(results, files, as_json, full, describe_diagnose)
    else:
        hint = [] if as_json else ["-o DIR writes a report that draws the fitted pattern."]
        show(results, as_json, full, describe_diagnose, hint)
