"""From a study to its results."""

from collections.abc import Iterable
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from hobbing.errors import Notice
from reports.records.plain import as_json
from reports.records.summary import Summary
from reports.verdict.verdict import judged
from tca.design.design import Design
from tca.design.findings import as_warning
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
    design, summary, arrays = Design(study), Summary(), Arrays()
    notices: list[Notice] = []
    for stage in stages:
        part = stage(design, summary, progress)
        summary = part.record
        arrays |= part.arrays
        notices += part.notices
    warnings = tuple(as_warning(notice, design) for notice in dict.fromkeys(notices))
    plain = as_json(judged(replace(summary, warnings=warnings)))
    return Results.new(study.as_dict(), plain | {"cases": plain["cases"] or None}, arrays)
