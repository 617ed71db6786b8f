"""Improving a study. An optimiser is one file with `optimize(design, progress) -> Outcome`."""

from importlib import import_module

from hobbing.errors import InputError
from reports.results import Results
from tca.design import Design
from tca.pipeline import gathered, stage_named
from tca.progress import Progress, silent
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
    parts, active = [], []
    for name in dict.fromkeys(OPTIMIZERS[key] for key in OPTIMIZERS if key in study.optimize.vary):
        outcome = import_module(f"tca.optimize.{name}").optimize(Design(study), progress)
        study = study.changed(outcome.changes)
        active += outcome.active_constraints
        parts.append(Part({"optimum": outcome.summary}, outcome.arrays, outcome.notices))
    parts.append(Part({"optimum": {"active_constraints": list(dict.fromkeys(active))}}))
    return study, gathered(study, [stage_named("geometry")(Design(study), progress), *parts])
