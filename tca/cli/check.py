"""tca check"""

import typer

from tca.cli.common import FOUND_FAULT, JsonOption, StudyArgument, show


def command(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Check geometry, undercut and pointing. The exit status is 1 if either is found."""
    from tca.cli.describe import describe_geometry
    from tca.pipeline import run_stages, stage_named
    from tca.study.reading import load_study

    summary = run_stages(load_study(study), map(stage_named, ("geometry", "fit"))).summary
    show(summary, as_json, describe_geometry)
    if any(summary[name]["undercut"] or summary[name]["pointed"] for name in ("pinion", "gear")):
        raise typer.Exit(FOUND_FAULT)
