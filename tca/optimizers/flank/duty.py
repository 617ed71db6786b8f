"""Before and after at every torque and on every flank: a lower worst may hide a rise elsewhere."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hobbing.errors import Notice
from hobbing.sides import other
from reports.records.searches.optimum import DutyPoint
from tca.design.design import Design
from tca.optimizers.flank.crowning import mountings_to_survive
from tca.optimizers.flank.loaded_search import UNSOLVED
from tca.optimizers.flank.loaded_trial import ERROR, HARMONIC, PRESSURE, Service, Trial
from tca.optimizers.flank.spherical_radius import RADIUS
from tca.optimizers.outcome import Outcome
from tca.progress import Progress
from tca.study.searches.optimize import MODIFICATIONS

MOST_STEPS = 6  # torques of a spectrum, spread from its lightest to its heaviest
LEAST_RISE = 0.01  # that is told, and at least these amounts
QUANTITIES = {
    ERROR: ("transmission error", 1e3, "um", 0.005),
    HARMONIC: ("first harmonic", 1e3, "um", 0.005),
    PRESSURE: ("contact pressure", 1.0, "MPa", 0.0),
}


def served_torques(design: Design) -> list[float]:
    """Those for which a flank is optimised, in N mm and rising. A further torque that only the
    drive flanks reach is not asked of the coast flanks."""
    assert design.torque is not None
    most = math.inf
    if design.is_reversed and design.torque < (design.on("drive").torque or 0):
        most = design.torque
    further = [1e3 * each for each in design.study.loaded.torques or () if 0 < 1e3 * each <= most]
    return _joined([design.torque], further)


def with_duty(design: Design, outcome: Outcome, progress: Progress) -> Outcome:
    """An idle flank is shown too, if it was ground like the working one."""
    study, record = design.study, outcome.part.record
    assert study.optimize is not None
    improved, flanks = Design(study.changed(outcome.changes)), list(design.flanks)
    shared = (key.split(".")[1:3] for key in outcome.changes)
    if any(path[0] == "modifications" and path[1] in MODIFICATIONS for path in shared):
        flanks.append(design.on(other(design.side)))
    mountings = mountings_to_survive(design) if RADIUS in study.optimize.vary else design.mountings
    off_edge = not set(study.optimize.vary) & set(MODIFICATIONS)
    loads = [(flank, torque) for flank in flanks for torque in _shown_torques(flank)]
    points, notices = [], list[Notice]()
    for index, (flank, torque) in enumerate(loads):
        progress("Before and after", index, len(loads))
        service = Service(mountings, [torque], off_edge)
        before, after = (_trial(service, each) for each in (flank, improved.on(flank.side)))
        works = study.both_flanks or flank is design
        points.append(point := _point(flank.side, torque, works, before, after))
        notices += _notices(point, record.objective, before, after)
    progress("Before and after", len(loads), len(loads))
    part = replace(
        outcome.part,
        record=replace(record, duty=tuple(points)),
        notices=[*outcome.part.notices, *notices],
    )
    return Outcome(outcome.changes, part)


def _shown_torques(design: Design) -> list[float]:
    steps = np.unique([step.torque for step in design.spectrum])
    chosen = np.linspace(0, len(steps) - 1, min(len(steps), MOST_STEPS)).round().astype(int)
    return _joined(served_torques(design), steps[chosen].tolist())


def _joined(torques: list[float], more: list[float]) -> list[float]:
    new = (each for each in more if not any(math.isclose(each, known) for known in torques))
    return sorted({*torques, *new})


def _trial(service: Service, design: Design) -> Trial | None:
    with contextlib.suppress(*UNSOLVED):
        return service.trial(design, service.cycles(design))
    return None


def _point(
    flank: str, torque: float, works: bool, before: Trial | None, after: Trial | None
) -> DutyPoint:
    def worst(trial: Trial | None, quantity: str) -> float | None:
        return QUANTITIES[quantity][1] * trial.worst(quantity) if trial else None

    return DutyPoint(
        flank=flank,
        torque_nm=torque / 1e3,
        works=works,
        transmission_error_before_um=worst(before, ERROR),
        transmission_error_after_um=worst(after, ERROR),
        first_harmonic_before_um=worst(before, HARMONIC),
        first_harmonic_after_um=worst(after, HARMONIC),
        pressure_before_mpa=worst(before, PRESSURE),
        pressure_after_mpa=worst(after, PRESSURE),
        peak_on_edge_before=before.peak_on_edge if before else None,
        peak_on_edge_after=after.peak_on_edge if after else None,
    )


def _notices(
    point: DutyPoint, objective: str, before: Trial | None, after: Trial | None
) -> Iterator[Notice]:
    """A caution for the objective or an edge, on a flank that works. Any other rise is the price
    that the study's limits allow, and a note."""
    changes, grave = [], before is not None and after is None
    if grave:
        changes.append("the contact can no longer be solved")
    for name, (words, scale, unit, least) in QUANTITIES.items():
        if before and after and (name != HARMONIC or name == objective):
            old, new = scale * before.worst(name), scale * after.worst(name)
            if new > old + max(LEAST_RISE * old, least):
                digits = 3 if least else 0
                changes.append(
                    f"the {words} rises from {old:.{digits}f} to {new:.{digits}f} {unit}"
                )
                grave |= name == objective
    if point.peak_on_edge_after and not (point.works and point.peak_on_edge_before):
        changes.append("the pressure peaks on an edge")
        grave = True
    if not changes:
        return
    text = f"At {point.torque_nm:.4g} N m on the {point.flank} flanks, {' and '.join(changes)}."
    if not point.works:
        text += ' They are idle in this study. If they work too, set contact.flank = "both".'
    yield Notice("optimum_worsens", text, severity=None if grave and point.works else "note")
