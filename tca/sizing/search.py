"""The search: down the candidates that pass the screen, best first, until one passes its run.

A run costs a thousand ratings. So each one also teaches how the loaded contact's safety compares
with the figure that was expected, and candidates that would fail likewise are passed over.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hobbing.errors import GeometryError
from hobbing.numerics.points import Array
from meshing.sizing.gearsets import Rows
from tca.progress import Progress, silent
from tca.sizing.space import POWERS, Space
from tca.sizing.trial import Trial, tried

MOST_RATINGS = 30_000
MOST_RUNS, MOST_REFUSED = 8, 25  # for each design: under load, and stopped before it
# To better the first design, and a later one: how many runs, and for what share of its objective.
SECOND_THOUGHTS, WORTH_A_RUN = (3, 1), (0.005, 0.03)
HOPE = 1.015  # by which a pair that might better the first design may exceed what is expected
LAST_TRIES, LAST_HOPE = 2, 1.1  # the same for the strongest pairs, before nothing is said to fit
HELIX_BAND, HOPE_PER_BAND = 6.0, 1.06  # degrees within which pairs learn from each other
CAUTION = 0.004  # of a safety factor, asked for in addition after each failure
# A design really differs from another by its module, or by so much of one of these.
HELIX_APART, PRESSURE_ANGLE_APART, DISTANCE_APART = 8.0, 2.0, 0.1

Objective = Callable[[Space], Array]
OBJECTIVES: dict[str, Objective] = {
    "face_width": lambda space: space.passed["width"],
    "mass": Space.mass,
    "center_distance": lambda space: space.of_pair("distance"),
    "efficiency": lambda space: space.of_pair("loss"),
}


class Found(NamedTuple):
    """A trial that passed, and its place in the space."""

    at: int
    trial: Trial


class Search:
    """`found` holds the designs so far, also if the search is interrupted."""

    def __init__(
        self, space: Space, objective: Objective | None = None, progress: Progress = silent
    ) -> None:
        self.space, self.progress, self.required = space, progress, space.brief.required
        self.found: list[Found] = []
        self.failed: list[Trial] = []
        self.runs, self.cut_short = 0, False
        self._rated: dict[int, Array] = {}
        self._unsound: set[int] = set()
        self._tried = np.zeros(len(space), bool)
        bands = np.ceil(space.pairs.get("helix", np.zeros(0)) / HELIX_BAND - 1e-9)
        self._band = bands.astype(int)  # of each pair
        self._learned = np.ones((2, self._band.max(initial=0) + 1))  # loaded over expected safety
        self._seen = np.zeros(self._learned.shape[1], bool)
        self._own = np.full((2, len(bands)), np.nan)
        if len(space):
            self.objective = (objective or OBJECTIVES[space.brief.objective])(space)
            margin = (space.passed["most"] / self.required[:, None]).min(axis=0)
            self._order = np.lexsort((-margin, space.passed["width"], self.objective))

    @property
    def ratings(self) -> int:
        return len(self._rated)

    def run(self, count: int, most_runs: int = MOST_RUNS) -> list[Found]:
        allowed = np.ones(len(self.space), bool)
        while len(self.found) < count and allowed.any():
            self.progress("Designs", len(self.found), count)
            if not (best := self._best(allowed, most_runs)):
                break
            allowed &= self.differs_from(best.at)
        self.progress("Designs", count, count)
        return self.ranked

    @property
    def ranked(self) -> list[Found]:
        return sorted(self.found, key=lambda each: self.objective[each.at])

    def differs_from(self, index: int) -> Rows:
        space = self.space

        def apart(name: str) -> Array:
            return np.abs(space.pairs[name] - space.of_pair(name, index))

        differs = (apart("module") > 0) | (apart("helix") >= HELIX_APART - 1e-9)
        differs |= apart("pressure_angle") >= PRESSURE_ANGLE_APART
        differs |= apart("distance") >= DISTANCE_APART * space.of_pair("distance", index)
        return np.asarray(differs[space.passed["pair"]])

    def expected(self, hope: float = 1.0) -> Array:
        """The most that each candidate's loaded contact is expected to give, (2, k)."""
        return np.asarray(self.space.expected() * self._ratios(hope)[:, self.space.passed["pair"]])

    def promising(self, allowed: Rows, hope: float = 1.0, order: Rows | None = None) -> int | None:
        """The first that the standard accepts, and whose run is expected to pass."""
        order, ratios = self._order if order is None else order, self._ratios(hope)
        passes = (
            allowed & ~self._tried & (self.expected(hope) >= self.required[:, None]).all(axis=0)
        )
        self.progress("Rating candidates", 0, 1)
        try:
            for index in map(int, order[passes[order]]):
                if (pair := int(self.space.passed["pair"][index])) in self._unsound:
                    continue
                if index not in self._rated:
                    if self.ratings >= MOST_RATINGS:
                        self.cut_short = True
                        break
                    self._rated[index] = self._rating(index)
                if (self._rated[index] * ratios[:, pair] >= self.required).all():
                    return index
            return None
        finally:
            self.progress("Rating candidates", 1, 1)

    def _ratios(self, hope: float) -> Array:
        """Loaded over expected safety, (2, pairs): a pair's own or else its like's, with hope."""
        own = min(hope, HOPE) * self._own  # since a relief is rounded anew for each width
        return np.where(np.isnan(self._own), hope * self._learned[:, self._band], own)

    def _strongest(self, allowed: Rows) -> int | None:
        margin = (self.expected(LAST_HOPE) / self.required[:, None]).min(axis=0)
        return self.promising(allowed, LAST_HOPE, np.argsort(-margin))

    def _best(self, allowed: Rows, most_runs: int) -> Found | None:
        """The first design is looked for harder than the others."""
        first, best = not self.found, None
        runs = refused = failures = last_tries = 0
        while runs < most_runs and refused < MOST_REFUSED:
            index = self.promising(allowed, HOPE if best and first else 1.0)
            if index is None and first and not best and last_tries < LAST_TRIES:
                index, last_tries = self._strongest(allowed), last_tries + 1
            if index is None:
                return best
            trial = tried(self.space.candidate(index), self.progress)
            self._tried[index] = True
            runs, refused = runs + bool(trial.results), refused + (not trial.results)
            failures += bool(trial.fault and trial.results and not best)
            self._learn(index, trial, 0 if best or not trial.fault else failures)
            if trial.fault:
                self.failed.append(trial)
                continue
            if best:
                self.found.pop()
            else:
                most_runs = runs + SECOND_THOUGHTS[not first]
            self.found.append(best := Found(index, trial))
            gain = WORTH_A_RUN[not first] * abs(self.objective[index])
            allowed = allowed & (self.objective < self.objective[index] - gain)
        self.cut_short |= not best
        return best

    def _learn(self, index: int, trial: Trial, failures: int) -> None:
        self.runs += bool(trial.results)
        pair, expected = int(self.space.passed["pair"][index]), self._rated[index]
        if trial.results and (trial.is_only_weak or not trial.fault):
            loaded = trial.loaded_safeties
            known = np.isfinite(loaded) & np.isfinite(expected)
            self._own[known, pair] = ratio = loaded[known] / expected[known]
            self._teach(known, self._band[pair], ratio * (1 - CAUTION * failures))
            if not trial.fault or (loaded < self.required)[known].any():
                return
        self._unsound.add(pair)  # by a fault that no other width is known to cure

    def _teach(self, modes: Rows, band: int, ratio: Array) -> None:
        """A band that has had no run is hoped to do as well, and better with less helix."""
        for other in {band, *np.flatnonzero(~self._seen).tolist()}:
            self._learned[modes, other] = ratio * HOPE_PER_BAND ** max(band - other, 0)
        self._seen[band] = True

    def _rating(self, index: int) -> Array:
        """Safeties as far as they are known without a run. Zero for one that the standard fails."""
        space, rejected = self.space, np.zeros(2)
        candidate, found = space.candidate(index), space.passed["most"][:, index].astype(float)
        try:
            sound = candidate.is_sound
            rated = candidate.safeties() if sound and space.brief.by_the_standard else None
        except GeometryError as error:
            sound, space.refusal = False, error
        if not sound:
            self._unsound.add(int(space.passed["pair"][index]))
            return rejected
        if rated is not None:
            if (rated < self.required).any() or candidate.margin_in_oil() < 1:
                return rejected
            found = rated
        return np.asarray(found / space.passed["rise"][index] ** POWERS[:, 0])
