"""The modifications and spherical radii of least loaded transmission error or contact pressure.

Each flank is ground on its own, so with both flanks the coast flanks get a search of their own.
Radii serve both, and are chosen in the first.
"""

from dataclasses import dataclass, replace
from functools import partial

from hobbing.errors import InputError, InputFault, LimitError
from hobbing.sides import MEMBERS
from meshing.loaded.position import LoadError
from reports.twins import coast_path
from tca.design.design import Design
from tca.optimizers.flank.crowning import mountings_to_survive, pattern_values
from tca.optimizers.flank.duty import served_torques, with_duty
from tca.optimizers.flank.limits import as_typed, goal_of, no_design
from tca.optimizers.flank.loaded_search import UNSOLVED, Ceiling, Goal, Point, Search
from tca.optimizers.flank.loaded_trial import ERROR, PRESSURE, Service, Trial
from tca.optimizers.flank.results import INTERRUPTED, outcome_of
from tca.optimizers.flank.spherical_radius import RADIUS, Radii
from tca.optimizers.flank.variables import Flanks
from tca.optimizers.outcome import Outcome
from tca.progress import Progress
from tca.stages.loaded.stage import elastic_pair
from tca.stages.part import Part
from tca.study.searches.optimize import MODIFICATIONS

STARTS, STEPS = 2, 14  # of each descent
TRADED, TRADE_STEPS = (0.05, 0.2, 0.6), 3  # shares of the objective as given, given up in turn
# Without a load, radii are compared at this tangential force per module and face width (MPa).
LIGHT_LOAD = 1.0


def optimize(design: Design, progress: Progress) -> Outcome:
    table = design.study.optimize
    assert table is not None
    outcome = _of_flank(design, None, progress)
    ground = [name for name in table.vary if name in MODIFICATIONS]
    try:
        if design.coast and ground and INTERRUPTED not in outcome.part.notices:
            settled = {"optimize.vary": ground, "optimize.objective": outcome.part.record.objective}
            start = Design(design.study.changed({**outcome.changes, **settled}), "coast")
            try:
                outcome = _with_coast(outcome, _of_flank(start, design.coast, progress))
            except LimitError as error:
                raise as_typed(error, table) from None
        if design.torque is None or INTERRUPTED in outcome.part.notices:
            return outcome
        return with_duty(design, outcome, progress)
    except KeyboardInterrupt:
        part = replace(outcome.part, notices=[*outcome.part.notices, INTERRUPTED])
        return Outcome(outcome.changes, part)


def _with_coast(drive: Outcome, coast: Outcome) -> Outcome:
    arrays = {coast_path(path) or path: values for path, values in coast.part.arrays.items()}
    record = replace(drive.part.record, coast=coast.part.record)
    part = Part(record, drive.part.arrays | arrays, [*drive.part.notices, *coast.part.notices])
    return Outcome({**drive.changes, **coast.changes}, part)


def _of_flank(design: Design, given: Design | None, progress: Progress) -> Outcome:
    """`given` is what the result is compared with, if that is not the `design`."""
    table = design.study.optimize
    assert table is not None
    modified = bool(set(table.vary) & set(MODIFICATIONS))
    service, radii = Service(design.mountings, _torques(design, modified)), None
    if RADIUS in table.vary:
        mountings = mountings_to_survive(design)
        radii = Radii(design, mountings, table.min_contact_ratio)
        service = Service(
            mountings, service.torques, not modified, partial(pattern_values, mountings)
        )
    progress("First guesses", 0, 1)
    radius_guesses = radii.guesses if radii else [{}]
    seed = radii.design_at(radius_guesses[0]) if radii else design
    if design.coast and seed.coast and not modified:
        coast = Service(service.mountings, _torques(design.coast, modified))
        service = replace(service, coast=(coast, elastic_pair(seed.coast).compliances))
    try:
        cycles = service.cycles(seed)
    except LoadError as error:
        raise InputError(
            InputFault(f"at {max(service.torques) / 1e3:.6g} N m {error}.", key="load")
        ) from None
    before = _exactly(service, given or design) if radii or given else service.trial(design, cycles)
    progress("First guesses", 1, 1)

    flanks = Flanks(seed, tuple(m for m in MEMBERS if m in table.members), cycles)
    variables = [*(radii.variables() if radii else ()), *flanks.variables(table.vary)]
    guesses = [*flanks.guesses(table.vary), flanks.given()]
    starts = [
        [(curvatures | guess)[each.name] for each in variables]
        for curvatures in radius_guesses
        for guess in (guesses if curvatures is radius_guesses[0] else guesses[:1])
    ]
    goal = goal_of(table, before, service.trial(seed, cycles))
    steps = STARTS * STEPS + len(TRADED) * TRADE_STEPS if modified else STEPS
    meter = _Meter(progress, len(starts) + steps * (len(variables) + 2) // 2 + 20)
    search = Search(design, variables, service, elastic_pair(seed).compliances, meter.tick)
    run = _Run(search, goal)
    try:
        run.seek([search.within(start) for start in starts], STARTS if modified else 1)
        if radii:
            run.renew_models()
        if table.scatter:
            run.withstand(table.scatter)
        elif modified:
            run.trade()
        point, after = run.finish()
        outcome = outcome_of(run.search, goal, point, before, after, radii)
    except KeyboardInterrupt:
        if not run.is_feasible or run.search.scatter != (table.scatter or 0):
            raise
        run.search.tick = lambda: None
        point, after = run.finish(hurried=True)
        outcome = outcome_of(run.search, goal, point, before, after, radii, interrupted=True)
    meter.end()
    return outcome


def _torques(design: Design, modified: bool) -> list[float]:
    """In N mm, rising."""
    if design.torque is not None:
        return served_torques(design)
    if modified:
        raise InputError(
            InputFault(
                "the best relief and crowning depend on how far the teeth yield. "
                "Add [load] with the design torque in N m.",
                key="load",
            )
        )
    pinion = design.gears[0]
    return [LIGHT_LOAD * pinion.module * pinion.face_width * pinion.pitch_radius]


def _exactly(service: Service, design: Design) -> Trial | None:
    """With the design's own finite-element models, as a run solves it."""
    try:
        return service.trial(design, service.cycles(design))
    except UNSOLVED:
        return None


@dataclass
class _Meter:
    """The number of trials is known only roughly, so the total grows when it must."""

    progress: Progress
    total: int
    done: int = 0

    def tick(self) -> None:
        self.total = max(self.total, self.done + 5)
        self.progress("Designs under load", self.done, self.total)
        self.done += 1

    def end(self) -> None:
        self.progress("Designs under load", self.total, self.total)


@dataclass
class _Run:
    """It may be interrupted at any point: all that it has found is in `search.tried`."""

    search: Search
    goal: Goal

    @property
    def best(self) -> Point:
        if not (ranked := self.search.ranked(list(self.search.tried), self.goal)):
            raise no_design(self.search, self.goal, None)
        return ranked[0]

    @property
    def is_feasible(self) -> bool:
        return any(t and not self.goal.breach(t.values) for t in self.search.tried.values())

    def seek(self, starts: list[Point], count: int) -> None:
        """Descend from so many of the best starts."""
        merit = partial(self.search.merit, goal=self.goal)
        for start in sorted(self.search.ranked(starts, self.goal), key=merit)[:count]:
            self.search.descend(start, self.goal, STEPS)

    def renew_models(self) -> None:
        """New radii make other teeth than those that the search began with."""
        point = self.best
        models = elastic_pair(self.search.design_at(point)).compliances
        renewed = replace(self.search, models=models, tried={})
        if renewed.trial(point):
            self.search = renewed
            renewed.descend(point, self.goal, STEPS // 4, reach=0.05)

    def withstand(self, scatter: float) -> None:
        """Go on from the best design, by the worst that grinding makes of each. A limit on the rise
        of transmission error is kept as drawn, since a micrometre moves that by far more."""
        point, exempt = self.best, (ERROR,) * (self.goal.objective != ERROR)
        self.search = replace(self.search, tried={}, scatter=scatter, exempt=exempt)
        if self.search.trial(point):
            self.search.descend(point, self.goal, STEPS // 2, reach=0.15)

    def trade(self) -> None:
        """Try how far the other objective falls as this one may rise."""
        goal, point = self.goal, self.best
        trial = self.search.trial(point)
        if not (trial and self.is_feasible):
            return
        other, least = (
            ERROR if goal.objective == PRESSURE else PRESSURE,
            trial.worst(goal.objective),
        )
        for share in TRADED:
            # Pressure changes far less than transmission error does.
            rise = share * (goal.unit if other == PRESSURE else least / 4)
            ceilings = {goal.objective: Ceiling(least + rise, goal.unit, "")} | goal.ceilings
            traded = Goal(other, trial.worst(other), ceilings)
            point = self.search.descend(point, traded, TRADE_STEPS, reach=0.15)

    def finish(self, hurried: bool = False) -> tuple[Point, Trial]:
        """The best rounded design that keeps the ceilings when it is solved as a run solves it."""
        search, goal = self.search, self.goal
        nearest = None
        for point in search.rounded(self.best, goal, hurried)[:4]:
            found = _exactly(search.service, search.design_at(point))
            if search.scatter and (wrong := search.trial(point)) and goal.breach(wrong.values):
                found = wrong
            if found and not goal.breach(found.values):
                return point, found
            nearest = nearest or found
        if hurried:
            raise KeyboardInterrupt
        raise no_design(search, goal, nearest)
