"""Whether the pair fits, mounted ideally and in each case. Every command gives these warnings."""

from hobbing.errors import Notice, UnformedToothError
from hobbing.sides import Side
from meshing.fit.remedies import Trials
from meshing.pair import Mounting, Pair
from meshing.rigid.solver import Solver
from reports.records.case import Case
from reports.records.summary import Summary
from tca.design.design import Design, mounting_of
from tca.design.maps import map_notices
from tca.progress import Progress
from tca.stages.fit.notices import fit_notices
from tca.stages.part import Part, remembered
from tca.stages.teeth.remedies import with_sound_remedies
from tca.study.operation import ContactTable

REACH = Notice(
    "errors_unloaded_only",
    "Pitch errors and runout count in the transmission error over all teeth, in backlash and in "
    "jams. Contact patterns, tip clearance and exports are those of evenly spaced teeth. Add "
    "[load] for what they do to stresses.",
)


def stage(design: Design, summary: Summary, progress: Progress) -> Part[Summary]:
    try:
        return Part(summary, notices=notices(design))
    except UnformedToothError:  # of which the geometry stage warns
        return Part(summary)


def notices(design: Design) -> list[Notice]:
    found = with_sound_remedies(_fit_of(design).notices, design)
    return [*found, REACH] if any(design.pair.places) and not design.study.load else found


def judged_cases(design: Design) -> Trials:
    """The cases, after the ideal mounting if none of them is that."""
    return _fit_of(design).record


def _fit_of(design: Design) -> Part[Trials]:
    given = design.study.pair.center_distance is not None
    return _fit(design.pair, design.side, design.study.contact, design.cases, given)


@remembered
def _fit(
    pair: Pair, side: Side, settings: ContactTable, cases: tuple[Case, ...], given_distance: bool
) -> Part[Trials]:
    names: list[str | None] = [case.name for case in cases]
    mountings = [mounting_of(case) for case in cases]
    if Mounting() not in mountings:
        names, mountings = [None, *names], [Mounting(), *mountings]
    solver = Solver(pair, side, settings.positions, settings.marking_thickness)
    trials = Trials.of(solver, mountings)
    found = [*map_notices(pair), *fit_notices(trials, names, given_distance)]
    return Part(trials, notices=found)
