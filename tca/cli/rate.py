"""tca rate"""

from hobbing.errors import InputError
from tca.cli.common import JsonOption, StudyArgument, progress_display, show


def command(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Rate root and contact stress by published formulas and by plane finite elements."""
    from tca.cli.describe_rating import describe_rating
    from tca.pipeline import run_stages, stage_named
    from tca.study.reading import load_study

    loaded = load_study(study)
    if loaded.load is None:
        raise InputError(
            "load: a rating needs this table. "
            "Add [load] with torque (N m), or power and speed, or normal_force."
        )
    stages = map(stage_named, ("geometry", "fit", "rating"))
    with progress_display() as progress:
        summary = run_stages(loaded, stages, progress).summary
    show(summary, as_json, describe_rating)
