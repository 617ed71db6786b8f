"""Improving a study. An optimiser is one file with `optimize(design, progress) -> Outcome`."""

from importlib import import_module

from threadpoolctl import threadpool_limits

from hobbing.errors import InputError, Notice
from tca.design import Design
from tca.pipeline import gathered, stage_named
from tca.progress import Progress, silent
from tca.results import Results
from tca.stages.part import Part
from tca.study.root import Study

# The file that varies each word of `optimize.vary`. One file may take several at once.
OPTIMIZERS = {
    "drive_pressure_angle": "root_stress",
    "fillet": "root_stress",
    "spherical_radius": "spherical_radius",
}


def optimize(study: Study, progress: Progress = silent) -> tuple[Study, Results]:
    """The improved study, and results that hold its geometry and the `optimum`."""
    if study.optimize is None:
        raise InputError(
            'optimize: this table is missing. Add [optimize] with vary = ["drive_pressure_angle"], '
            '["fillet"], both, or ["spherical_radius"].'
        )
    parts, active, before = [], [], Design(study)
    for name in dict.fromkeys(OPTIMIZERS[key] for key in OPTIMIZERS if key in study.optimize.vary):
        optimizer = import_module(f"tca.optimizers.{name}")
        # Threads are slower on these small matrices, and their rounding would move a flat optimum.
        with threadpool_limits(1, "blas"):
            outcome = optimizer.optimize(Design(study), progress)
        study = study.changed(outcome.changes)
        active += outcome.active_constraints
        parts.append(Part({"optimum": outcome.summary}, outcome.arrays, outcome.notices))
    after = Design(study)
    summary = {"optimum": {"active_constraints": list(dict.fromkeys(active))}}
    parts.append(Part(summary, notices=_moved_centers(before, after)))
    return study, gathered(study, [stage_named("geometry")(after, progress), *parts])


def _moved_centers(before: Design, after: Design) -> list[Notice]:
    """The default centre distance of shifted gears follows the pressure angle."""
    old, new = (f"{design.nominal_mounting[0]:.4f}" for design in (before, after))
    message = (
        f"The centre distance moves from {old} to {new} mm. "
        "If the housing is fixed, give pair.center_distance and optimise again."
    )
    return [] if old == new else [Notice("center_distance_changed", message)]
