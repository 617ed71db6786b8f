"""A design mounting in which the pair cannot run, and the nearest in which it can."""

import contextlib
import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import ConvergenceError, InputError, Notice, Remedy
from meshing.fit.faults import FAULTS, Standing, edges_close
from meshing.fit.remedies import Trials
from meshing.fit.verdict import judge
from meshing.pair import Mounting
from meshing.rigid.solver import SMOOTH_CURVE_NODES, Solver
from reports.records.case import Case
from tca.design.design import Design
from tca.study.operation import MountingTable
from tca.study.root import Study

# Multiples of the design mounting, nearest first. Teeth that are ground for one tilt need it.
MULTIPLES = sorted(np.arange(-20, 41) / 20, key=lambda each: abs(each - 0.999))[1:]
MOST_TRIALS = 6


def mounting_notices(design: Design, trials: Trials, cases: Sequence[Case]) -> Iterator[Notice]:
    """`cases` are the last of the `trials`. Under a load, their contact has the last word."""
    table, verdict = design.study.mounting, trials.before
    if table is None or not any(table.origin):
        return
    index = int(np.flatnonzero(~trials.mountings.any(axis=1))[0])
    at = index - (len(trials.mountings) - len(cases))
    case = cases[at] if at >= 0 else None
    factor = (case and case.loaded and case.loaded.face_load_factor) or math.nan
    if edges_close(verdict.standing[index], factor):
        return
    given = {name: value for name, value in table if value}
    remedies = tuple(_nearest(design, trials, given))
    advice = "" if remedies else " No multiple of it, from -1 to 2, was found to run."
    if remedies and verdict.faults["face_end"][index] and given.keys() - {"axial_shift"}:
        advice = " To keep this mounting, make the pinion convex or crown it more."
    fault = FAULTS[verdict.faults_of(index)[0]].clause
    settings = " and ".join(f"mounting.{name} = {value:g}" for name, value in given.items())
    yield Notice(
        "unfit_mounting",
        f"{'w' if case else 'W'}ith {settings} and no error, {fault}.{advice}",
        case=case.name if case else None,
        key=f"mounting.{next(iter(given))}",
        remedies=remedies,
    )


def _nearest(design: Design, trials: Trials, given: dict[str, float]) -> Iterator[Remedy]:
    """One with no fault at all, or else one whose edges a load closes. These teeth give the first
    guesses, and each is then tried as a study, since `pair.backlash` sets the thickness anew."""
    tried = [
        {name: float(f"{multiple * value:.3g}") + 0.0 for name, value in given.items()}
        for multiple in MULTIPLES
    ]
    origins = np.array([MountingTable.model_construct(None, **each).origin for each in tried])
    standing = _standing(design.study, origins - trials.pair.origin)
    sound, runs = standing == Standing.SOUND, edges_close(standing, math.nan)
    for index in [*np.flatnonzero(sound), *np.flatnonzero(runs & ~sound)][:MOST_TRIALS]:
        changes = {f"mounting.{name}": value for name, value in tried[index].items()}
        with contextlib.suppress(ConvergenceError, InputError):
            if _standing(design.study.changed(changes), Mounting())[0] <= standing[index]:
                yield Remedy.of(changes)
                return


def _standing(study: Study, mountings: ArrayLike) -> NDArray[np.int_]:
    """On the worse of the flanks that work."""
    settings, flanks = (SMOOTH_CURVE_NODES, study.contact.marking_thickness), Design(study).flanks
    found = [judge(Solver(each.pair, each.side, *settings), mountings).standing for each in flanks]
    return np.asarray(np.max(found, axis=0))
