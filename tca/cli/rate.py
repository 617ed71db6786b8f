"""tca rate"""

import tca
from tca.cli.common import JsonOption, StudyArgument, progress_display, show


def command(study: StudyArgument, as_json: JsonOption = False) -> None:
    """Rate root and contact stress by published formulas and by plane finite elements."""
    from tca.cli.describe_rating import describe_rating

    loaded = tca.load_study(study)
    with progress_display() as progress:
        results = tca.rate(loaded, progress=progress)
    show(results, as_json, describe_rating)
