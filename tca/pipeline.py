"""From a study to its results."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from reports.records.plain import as_json
from reports.records.summary import Caution, Summary
from tca.design.design import Design
from tca.design.restating import explained
from tca.progress import Progress, silent
from tca.results import Results
from tca.stages.part import Arrays, Stage
from tca.study.root import Study

if TYPE_CHECKING:
    from tca.sweep.running import Running


def stages_for(study: Study, running: "Running | None" = None) -> list[Stage]:
    names = ["geometry", "fit", "shape", "contact", "tolerance"]
    if study.load is not None:
        names += ["rating", "loaded", "capacity"] + ["lubrication"] * bool(study.lubricant)
    stages = [stage_named(name) for name in names]
    if study.sweep is not None:
        stages.append(import_module("tca.sweep.stage").stage_for(study, running))
    return stages


def stage_named(name: str) -> Stage:
    """Stages are imported on demand, because some bring heavy libraries."""
    homes = {
        "geometry": "teeth.geometry",
        "shape": "teeth.shape",
        "tolerance": "fit.tolerance",
        "lubrication": "lubrication",
    }
    return import_module(f"tca.stages.{homes.get(name, name + '.stage')}").stage


def run_stages(study: Study, stages: Iterable[Stage], progress: Progress = silent) -> Results:
    design, summary, arrays, warnings = Design(study), Summary(), Arrays(), []
    for stage in stages:
        part = stage(design, summary, progress)
        summary = part.record
        arrays |= part.arrays
        for notice in part.notices:
            message = explained(notice.message, study, design.gears)
            warnings.append(Caution(code=notice.code, message=message))
    plain = as_json(replace(summary, warnings=tuple(dict.fromkeys(warnings))))
    return Results.new(study.as_dict(), plain | {"cases": plain["cases"] or None}, arrays)
