"""tca check"""

import typer

import tca
from tca.cli.common import (
    FOUND_FAULT,
    FullOption,
    JsonOption,
    StrictOption,
    StudyArgument,
    exit_if_failing,
    show,
)
from tca.cli.progress import progress_display


def command(
    study: StudyArgument,
    as_json: JsonOption = False,
    full: FullOption = False,
    strict: StrictOption = False,
) -> None:
    """Check geometry, undercut and pointing. The exit status is 1 if either is found."""
    from tca.cli.terminal.teeth import describe_geometry

    loaded = tca.load_study(study)
    with progress_display("Checking") as progress:
        results = tca.check(loaded, progress=progress)
    show(results, as_json, full, describe_geometry)
    exit_if_failing(results, strict)
    if any(teeth.undercut or teeth.pointed for teeth in results.typed.members.values()):
        raise typer.Exit(FOUND_FAULT)
