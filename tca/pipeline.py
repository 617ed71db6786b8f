"""From a study to its results."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from tca.design import Design
from tca.progress import Progress, silent
from tca.results import Results
from tca.stages.part import Part, Stage
from tca.study.root import Study

if TYPE_CHECKING:
    from tca.sweep.running import Running

SECTIONS = ("pair", "pinion", "gear", "cases", "tolerance", "sweep", "rating", "optimum")


def stages_for(study: Study, running: "Running | None" = None) -> list[Stage]:
    from tca.stages.whole_teeth import on_whole_teeth  # which loads the compiler

    names = ["geometry", "shape", "contact", "tolerance"]
    if study.load is not None:
        names += ["rating", "loaded"]
    stages = [stage_named(names[0])]
    stages += [partial(on_whole_teeth, stage_named(name)) for name in names[1:]]
    if study.sweep is not None:
        stages.append(import_module("tca.stages.sweep").stage_for(study, running))
    return stages


def stage_named(name: str) -> Stage:
    """Stages are imported on demand, because some bring heavy libraries."""
    return import_module(f"tca.stages.{name}").stage


def run_stages(study: Study, stages: Iterable[Stage], progress: Progress = silent) -> Results:
    design = Design(study)
    return gathered(study, [stage(design, progress) for stage in stages])


def gathered(study: Study, parts: Iterable[Part]) -> Results:
    summary: dict[str, Any] = {"warnings": [], **dict.fromkeys(SECTIONS)}
    arrays: dict[str, Any] = {}
    for part in parts:
        summary = _merged(summary, _plain(part.summary))
        arrays |= part.arrays
        for warning in map(asdict, part.notices):
            if warning not in summary["warnings"]:
                summary["warnings"].append(warning)
    return Results.new(study.as_dict(), summary, arrays)


def _merged(old: Any, new: Any) -> Any:
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: _merged(old.get(key), value) for key, value in new.items()}
    if isinstance(old, list) and isinstance(new, list):
        return [_merged(*both) for both in zip(old, new, strict=True)]
    return new


def _plain(value: Any) -> Any:
    """Strict JSON values."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value
