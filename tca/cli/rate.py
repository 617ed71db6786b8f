"""tca rate"""

import tca
from tca.cli.common import (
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
    """Rate stresses by formulas and plane finite elements; and safety to ISO 6336."""
    from tca.cli.terminal.describe import describe_rate

    loaded = tca.load_study(study)
    with progress_display("Rating") as progress:
        results = tca.rate(loaded, progress=progress)
    show(results, as_json, full, describe_rate)
    exit_if_failing(results, strict)
