"""What the commands do, as functions. `progress` and `running` are the command line's own."""

import logging
import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from hobbing.errors import InputError, InputFault
from meshing.threads import one_blas_thread
from reports.files import require_writable
from tca.analyses import ANALYSES, to_run
from tca.design.design import Design, require_mate
from tca.pipeline import kernels_for, run_stages, stage_named, stages_for
from tca.progress import Progress, silent
from tca.results import Results
from tca.study.export import read_options
from tca.study.root import Study
from tca.study.searches.optimize import CONTACT

if TYPE_CHECKING:
    from tca.sweep.running import Running


def run(study: Study, *, progress: Progress = silent, running: "Running | None" = None) -> Results:
    """Everything that the study asks for, but its optimisation."""
    _require_study("run", study)
    require_mate(study)
    with kernels_for(to_run(study, ANALYSES), progress):
        return run_stages(study, stages_for(study, running), progress)


def check(study: Study, *, progress: Progress = silent) -> Results:
    """The teeth's geometry, their undercut and pointing, and whether a pair fits."""
    _require_study("check", study)
    return _run_only(study, ["carrying" if study.gear else "geometry"], progress)


def rate(study: Study, *, progress: Progress = silent) -> Results:
    """What `check` gives, stresses by formulas and plane finite elements, and ISO 6336 safety."""
    _require_study("rate", study)
    require_mate(study)
    if study.load is None:
        advice = "Add [load] with torque (N m), or power and speed, or normal_force."
        raise InputError(InputFault(f"a rating needs this table. {advice}", key="load"))
    return _run_only(study, ["rating", "carrying", "capacity"], progress)


def optimize(study: Study, *, progress: Progress = silent) -> Results:
    """Run the study's [optimize]. The improved study is `Study(**results.study)`."""
    from tca import optimizers

    _require_study("optimize", study)
    require_mate(study)
    on_flanks = study.optimize and set(study.optimize.vary) & set(CONTACT)
    with kernels_for(to_run(study, ["fit", "loaded"] if on_flanks else ["fit"]), progress):
        return optimizers.optimize(study, progress)[1]


def diagnose(study: Study, *, progress: Progress = silent) -> Results:
    """The misalignment that explains the study's [observed] marks, with the contact that it has."""
    from tca.stages import diagnosis

    _require_study("diagnose", study)
    if study.pair.is_coupling:
        reason = "only a mesh is diagnosed. Compare the marks with the contact travel of tca run."
        raise InputError(InputFault(reason, key="pair.kind", value='"coupling"'))
    require_mate(study)
    loaded = bool(study.observed and study.observed.loaded)
    analyses = to_run(study, ["loaded" if loaded else "contact", "carrying"])
    with kernels_for(analyses, progress):
        with one_blas_thread():
            fitted, found = diagnosis.diagnosed(study, progress)
        stages = list(map(stage_named, analyses))
        stages.append(partial(diagnosis.stage, found))
        return run_stages(fitted, stages, progress)


def size(study: Study, *, progress: Progress = silent) -> Results:
    """Designs for the study's [size], with the run of the best: `Study(**results.study)`."""
    from tca.sizing import listing

    _require_study("size", study)
    with kernels_for(["fit", "loaded"] if study.size else [], progress), one_blas_thread():
        return listing.size(study, progress)


def export(study: Study, path: str | os.PathLike[str], **options: object) -> list[dict[str, str]]:
    """Write the format that the suffix names. The options are the flags of `tca export`.

    Warnings are returned, and also logged: a script that ignores them may be about to cut metal.
    """
    from tca.exports import formats

    _require_study("export", study)
    checked = read_options({name: value for name, value in options.items() if value is not False})
    require_writable(Path(path))
    with one_blas_thread():
        notices = formats.export(Design(study), Path(path), checked)
    for notice in notices:
        logging.getLogger(__name__).warning("%s", notice)
    return [{"code": notice.code, "message": str(notice)} for notice in notices]


def _run_only(study: Study, wanted: list[str], progress: Progress) -> Results:
    analyses = to_run(study, wanted)
    with kernels_for(analyses, progress):
        return run_stages(study, map(stage_named, analyses), progress)


def _require_study(function: str, study: object) -> None:
    if not isinstance(study, Study):
        remedy = "Read a file with load_study(path), or give its keys to Study(**keys)."
        raise InputError(f"{function} takes a Study, not {study!r:.60}. {remedy}")
