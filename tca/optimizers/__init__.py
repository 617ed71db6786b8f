"""Improving a study. An optimiser is a folder whose `search.optimize` gives an `Outcome`."""

import contextlib
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

from hobbing.errors import ConvergenceError, InputError, InputFault, Notice
from hobbing.sides import SIDES
from meshing.threads import one_blas_thread
from reports.records.searches.optimum import Optimum
from reports.records.summary import Summary
from reports.twins import of_flank
from tca.analyses import to_run
from tca.design.design import Design
from tca.pipeline import run_stages, stage_named
from tca.progress import Progress, silent
from tca.results import Results
from tca.stages.part import Part, Stage
from tca.study.root import Study
from tca.study.searches.optimize import CONTACT, ROOT

# The folder that varies each word of `optimize.vary`. One may take several at once.
OPTIMIZERS = dict.fromkeys(ROOT, "root") | dict.fromkeys(CONTACT, "flank")


def optimize(study: Study, progress: Progress = silent) -> tuple[Study, Results]:
    """The improved study, and results that hold its geometry and the `optimum`."""
    if study.optimize is None:
        reason = (
            "this table is missing. Add [optimize] with a list such as "
            f'vary = ["tip_relief", "lead_crowning"], out of {", ".join(OPTIMIZERS)}.'
        )
        raise InputError(InputFault(reason, key="optimize"))
    stages, before = [stage_named(name) for name in to_run(study, ["fit"])], Design(study)
    rates = False
    folders = dict.fromkeys(OPTIMIZERS[key] for key in OPTIMIZERS if key in study.optimize.vary)
    for name in ["coupling"] if study.pair.is_coupling else folders:
        optimizer = import_module(f"tca.optimizers.{name}.search")
        with one_blas_thread():
            outcome = optimizer.optimize(Design(study), progress)
        study = study.changed(outcome.changes)
        moved = _moved_centers(before, Design(study))
        stages.append(partial(_stage, outcome.part, moved))
        rates |= name != "root" and not any(n.code == "interrupted" for n in outcome.part.notices)
    if rates and study.capacity:
        stages[:2] = _rating_stages(study)
        stages.append(partial(_safety_stage, before.study))
    return study, run_stages(study, stages, progress)


def _rating_stages(study: Study) -> list[Stage]:
    return [stage_named(name) for name in to_run(study, ["loaded_capacity", "carrying"])]


def _safety_stage(
    given: Study, design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    """The least safety factors of the improved design, beside those of the one `given`."""
    states, found = {"after": summary}, dict[str, Any]()
    with contextlib.suppress(ConvergenceError, InputError):  # it need not even run
        states["before"] = run_stages(given, _rating_stages(given), progress).typed
    for state, results in states.items():
        flanks = [of_flank(results, side) for side in SIDES]
        of_cases = [each.capacity for flank in flanks for each in flank.cases]
        routes = [*of_cases, *(flank.capacity for flank in flanks)]
        members = [member for route in routes if route for member in route.members.values()]
        for mode in ("pitting_safety", "bending_safety"):
            safeties = (getattr(member, mode, None) for member in members)
            found[f"{mode}_{state}"] = min(filter(None, safeties), default=None)
    return Part(replace(summary, optimum=summary.optimum and replace(summary.optimum, **found)))


def _stage(
    found: Part[Optimum], moved: list[Notice], design: Design, summary: Summary, progress: Progress
) -> Part[Summary]:
    """Add one optimiser's results to those of any before it."""
    optimum = summary.optimum or found.record
    given = {key: value for key, value in vars(found.record).items() if value is not None}
    active = dict.fromkeys(optimum.active_constraints + found.record.active_constraints)
    optimum = replace(replace(optimum, **given), active_constraints=tuple(active))
    return Part(replace(summary, optimum=optimum), found.arrays, [*found.notices, *moved])


def _moved_centers(before: Design, after: Design) -> list[Notice]:
    """The default centre distance of shifted gears follows the pressure angle."""
    old, new = (f"{design.nominal_mounting[0]:.4f}" for design in (before, after))
    message = (
        f"The centre distance moves from {old} to {new} mm. "
        "If the housing is fixed, give pair.center_distance and optimise again."
    )
    return (
        []
        if old == new
        else [Notice("center_distance_changed", message, key="pair.center_distance")]
    )
