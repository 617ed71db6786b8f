"""A candidate as its own study: cut, mounted and loaded by the stages of an ordinary run."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hobbing.errors import ConvergenceError, InputError
from hobbing.numerics.points import Array
from hobbing.sides import SIDES
from reports.records.capacity import Capacity, CaseCapacity
from reports.records.summary import Summary
from reports.twins import has_both, of_flank
from tca.analyses import to_run
from tca.pipeline import run_stages, stage_named
from tca.progress import Progress
from tca.results import Results
from tca.sizing.candidate import Candidate
from tca.sizing.space import round_radius
from tca.study.root import Study

# All that can fail a pair. The tolerances and the plane model only add figures.
DECIDING = "loaded_capacity", "carrying", "lubrication"
MOST_ADJUSTMENTS = 5
TIGHTER = 0.8  # of a spherical radius whose pattern leaves the face
LEAST_PLAY = 0.5  # of the usual backlash, which the tightest case must keep


@dataclass(frozen=True, eq=False)
class Trial:
    """It has `results` if it came as far as the load, and a `fault` if it will not do."""

    candidate: Candidate
    results: Results | None = None
    fault: str = ""

    @cached_property
    def study(self) -> Study:
        return Study(**self.candidate.written)

    @cached_property
    def flanks(self) -> list[Summary]:
        assert self.results is not None
        summary = self.results.typed
        return [of_flank(summary, side) for side in SIDES] if has_both(summary) else [summary]

    @property
    def loaded_safeties(self) -> Array:
        """The least of the cases, against pitting and against bending."""
        return _least([case.capacity for flank in self.flanks for case in flank.cases])

    @property
    def safeties(self) -> Array:
        """The same, with the standard's own."""
        return np.minimum(self.loaded_safeties, _least([flank.capacity for flank in self.flanks]))

    @property
    def is_only_weak(self) -> bool:
        """Whether it failed by a safety factor alone."""
        return bool(self.results and self.results.typed.verdict.reasons == ("safety_too_low",))


def tried(candidate: Candidate, progress: Progress) -> Trial:
    """Its backlash and a spherical radius are first adjusted on the unloaded teeth."""
    try:
        for _ in range(MOST_ADJUSTMENTS):
            unloaded = _run(candidate, ("contact",), progress).typed
            if (adjusted := _adjusted(candidate, unloaded)) is candidate:
                break
            candidate = adjusted
        else:
            unloaded = _run(candidate, ("contact",), progress).typed
        if fault := _fault(candidate, unloaded):
            return Trial(candidate, fault=fault)
        results = _run(candidate, DECIDING, progress)
    except (InputError, ConvergenceError) as error:
        return Trial(candidate, fault=str(error.faults[0]))
    return Trial(candidate, results, _fault(candidate, results.typed))


def _run(candidate: Candidate, wanted: tuple[str, ...], progress: Progress) -> Results:
    study = Study(**candidate.written)
    return run_stages(study, map(stage_named, to_run(study, wanted)), progress)


def _adjusted(candidate: Candidate, unloaded: Summary) -> Candidate:
    brief, choice = candidate.brief, candidate.choice
    cases = [each for case in unloaded.cases for each in (case, case.coast) if each]
    if choice.radius and not brief.study.pinion.spherical_radius:
        off = ("face_end" in (case.faults or ()) or case.pattern_clipped for case in cases)
        if any(off):
            radius = round_radius(TIGHTER * choice.radius)
            return replace(candidate, choice=choice._replace(radius=radius))
    if not brief.holds_thickness:
        usual = candidate.keys["pair"]["backlash"] - choice.more_backlash
        plays = (case.backlash_mm for case in cases if case.backlash_mm is not None)
        if (least := min(plays, default=usual)) < LEAST_PLAY * usual:
            more = choice.more_backlash + math.ceil(100 * (usual - least)) / 100
            return replace(candidate, choice=choice._replace(more_backlash=more))
    return candidate


def _fault(candidate: Candidate, summary: Summary) -> str:
    """The verdict's, or else a rule that the teeth break as they are cut."""
    if summary.verdict.status == "fail":
        return summary.verdict.headline
    size = candidate.brief.size
    for name, teeth in summary.members.items():
        if teeth.undercut and not size.allow_undercut:
            return f"The {name} is undercut."
        if (teeth.min_top_land_mm or 0) < size.min_top_land_factor * candidate.choice.module:
            return f"The {name}'s top land is below size.min_top_land_factor."
    return ""


def _least(routes: list[Capacity | None] | list[CaseCapacity | None]) -> Array:
    members = [member for route in routes if route for member in route.members.values() if member]
    found = [(m.pitting_safety or math.inf, m.bending_safety or math.inf) for m in members]
    return np.asarray(np.min([(math.inf, math.inf), *found], axis=0))
