"""tca check"""

import typer

import tca
from tca.cli.common import FOUND_FAULT, JsonOption, StudyArgument, show


def command(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Check geometry, undercut and pointing. The exit status is 1 if either is found."""
    from tca.cli.terminal.describe import describe_geometry

    results = tca.check(tca.load_study(study))
    show(results, as_json, describe_geometry)
    if any(teeth.undercut or teeth.pointed for teeth in results.typed.members.values()):
        raise typer.Exit(FOUND_FAULT)
