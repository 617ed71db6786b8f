"""tca check"""

import typer

import tca
from tca.cli.common import FOUND_FAULT, JsonOption, StudyArgument, show


def command(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Check geometry, undercut and pointing. The exit status is 1 if either is found."""
    from tca.cli.describe import describe_geometry

    summary = tca.check(tca.load_study(study)).summary
    show(summary, as_json, describe_geometry)
    if any(summary[name]["undercut"] or summary[name]["pointed"] for name in ("pinion", "gear")):
        raise typer.Exit(FOUND_FAULT)
