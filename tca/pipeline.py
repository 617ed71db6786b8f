"""From a study to its results."""

from collections.abc import Collection, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, cast

from hobbing.errors import Notice
from meshing.threads import one_blas_thread
from reports.json_values import as_json
from reports.records.arrays import undeclared
from reports.records.summary import Summary
from reports.records.verdict import Caution
from reports.verdict.verdict import judged
from tca.analyses import ANALYSES, imported, to_run
from tca.design.design import Design
from tca.design.findings import as_warning
from tca.progress import Progress, silent
from tca.results import Results
from tca.stages.flanks import for_each_flank
from tca.stages.part import Arrays, Part, Stage
from tca.stages.sharing import sharing_cycles
from tca.study.root import Study

if TYPE_CHECKING:
    from tca.sweep.running import Running


def stages_for(study: Study, running: "Running | None" = None) -> list[Stage]:
    """Of all that the study turns on, and then of its sweep."""
    stages = [stage_named(name) for name in to_run(study, ANALYSES)]
    if study.sweep is not None:
        stages.append(imported("sweep.stage:stage_for")(study, running))
    return stages


def stage_named(name: str) -> Stage:
    stage = _declared_stage(name)
    return partial(for_each_flank, stage) if ANALYSES[name].of_a_flank else stage


def _declared_stage(name: str) -> Stage:
    analysis = ANALYSES[name]
    if not analysis.stage:
        return partial(imported("stages.each_case:stage"), name)
    stage = cast(Stage, imported(analysis.stage))
    return partial(_as_one_step, analysis.doing, stage) if analysis.doing else stage


def _as_one_step(
    task: str, stage: Stage, design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    progress(task, 0, 1)
    part = stage(design, summary, progress)
    progress(task, 1, 1)
    return part


def kernels_for(analyses: Collection[str], progress: Progress) -> AbstractContextManager[None]:
    """On a first run, other processes compile what these analyses call while this block runs."""
    if "fit" not in analyses and "coupling_fit" not in analyses:
        return nullcontext()
    from meshing.precompile import compiling_ahead, coupling_queues, queues

    wanted = queues("loaded" in analyses) if "fit" in analyses else coupling_queues()
    return compiling_ahead(wanted, lambda waits: progress("Compiling", 1 - waits, 1))


def run_stages(study: Study, stages: Iterable[Stage], progress: Progress = silent) -> Results:
    design, summary, arrays = Design(study), Summary(), Arrays()
    warnings: dict[Notice, Caution] = {}
    with sharing_cycles():
        for stage in stages:
            with one_blas_thread():  # anew, since a stage's imports may load another BLAS
                part = stage(design, summary, progress)
            arrays |= part.arrays
            warnings |= {notice: as_warning(notice, design) for notice in part.notices}
            summary = replace(part.record, warnings=tuple(warnings.values()))
    if unknown := undeclared(arrays):
        raise KeyError(f"declare these arrays with their records: {', '.join(unknown)}")
    plain = as_json(judged(summary))
    return Results.new(study.as_dict(), plain | {"cases": plain["cases"] or None}, arrays)
