"""Any stage, run once for each flank of a study of both. The stage itself knows of one flank."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hobbing.errors import ConvergenceError, Notice
from reports.records.summary import Summary
from reports.twins import coast_path, of_flank, with_coast
from reports.verdict.kinds import SUBJECTS
from tca.design.design import Design
from tca.progress import Progress
from tca.stages.part import Part, Stage

# A jam or a strike is the pair's, though the two solves may differ in its last digit.
OF_THE_PAIR = {kind.code for kind in SUBJECTS["Fit"]}


def for_each_flank(
    stage: Stage, design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    if not design.coast:
        return stage(design, summary, progress)

    def of_coast(label: str, done: int, total: int) -> None:
        progress(f"{label}, coast flanks", done, total)

    drive = stage(design, of_flank(summary, "drive"), progress)
    try:
        coast = stage(design.coast, of_flank(summary, "coast"), of_coast)
    except ConvergenceError as error:
        raise ConvergenceError(f"on the coast flanks, {error}") from error
    arrays = {twin: values for path, values in coast.arrays.items() if (twin := coast_path(path))}
    notices = list(_placed(drive.notices, coast.notices))
    return Part(with_coast(drive.record, coast.record), drive.arrays | arrays, notices)


def _placed(drive: Sequence[Notice], coast: Sequence[Notice]) -> Iterator[Notice]:
    """A finding that both flanks have is told once. Any other names its flank."""

    def gist(notice: Notice) -> object:
        return (notice.code, notice.case, notice.member) if notice.code in OF_THE_PAIR else notice

    shared = set(map(gist, drive)) & set(map(gist, coast))
    yield from (each if gist(each) in shared else replace(each, flank="drive") for each in drive)
    yield from (replace(each, flank="coast") for each in coast if gist(each) not in shared)
