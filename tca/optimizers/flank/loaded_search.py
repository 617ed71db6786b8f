"""Lowering the worst of one loaded quantity, with ceilings on others."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError, GeometryError, InputError
from hobbing.numerics.minimax import least_worst, trusted_step
from hobbing.numerics.points import Array
from tca.design.design import Design
from tca.optimizers.flank.loaded_trial import Models, Service, Trial, Values
from tca.optimizers.flank.variables import Variable
from tca.study.searches.optimize import MODIFICATIONS

# In the variables' scales. Slopes are taken over a good part of the reach, which smooths over the
# small jumps that pressure makes as the solver's strips change.
FIRST_REACH, LEAST_REACH, NUDGE = 0.25, 0.008, (0.01, 0.04)
LEAST_GAIN = 1e-3  # of the objective's unit
PENALTY = 5.0  # units of the objective for one unit over a ceiling
ROUNDINGS, POLISHES = 6, 4

Point = tuple[float, ...]
UNSOLVED = (ConvergenceError, GeometryError, InputError)


class Ceiling(NamedTuple):
    """The `most` that a quantity may reach, the `unit` of an excess, and the limit's name."""

    most: float
    unit: float
    name: str


@dataclass(frozen=True)
class Goal:
    objective: str
    unit: float
    ceilings: dict[str, Ceiling]

    def excess(self, values: Values) -> dict[str, Array]:
        return {name: (values[name] - top.most) / top.unit for name, top in self.ceilings.items()}

    def breach(self, values: Values) -> float:
        return max([0.0, *(float(over.max()) for over in self.excess(values).values())])

    def merit(self, values: Values) -> float:
        return float(values[self.objective].max()) / self.unit + PENALTY * self.breach(values)


@dataclass(eq=False)
class Search:
    """All trials use the same finite-element `models`. `tick` is called before each.

    With a `scatter` (mm), a trial also holds the values of every combination of amounts that are
    so much off, but for the quantities that are `exempt`.
    """

    design: Design
    variables: Sequence[Variable]
    service: Service
    models: Models
    tick: Callable[[], None]
    tried: dict[Point, Trial | None] = field(default_factory=dict)
    scatter: float = 0.0
    exempt: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        ranges = [(each.scale, each.low, each.high, each.step) for each in self.variables]
        self.scale, self.low, self.high, self.step = np.transpose(ranges)

    def changes(self, point: Point) -> dict[str, object]:
        found = (each.changes(x) for each, x in zip(self.variables, point, strict=True))
        return {key: value for changes in found for key, value in changes.items()}

    def design_at(self, point: Point) -> Design:
        return Design(self.design.study.changed(self.changes(point)), self.design.flank)

    def within(self, x: Array | Sequence[float]) -> Point:
        return tuple(np.clip(x, self.low, self.high).round(12).tolist())

    def trial(self, point: Point) -> Trial | None:
        """None for a design that cannot be made or solved."""
        if point not in self.tried:
            self.tried[point] = self.solved(point)
        return self.tried[point]

    def solved(self, point: Point, like: Trial | None = None) -> Trial | None:
        self.tick()
        if not ((exact := self.as_drawn(point, like)) and self.scatter):
            return exact
        found = [exact.values]
        for corner in self._corners(point):
            if not (wrong := self.as_drawn(corner, exact)):
                return None
            found.append(wrong.values)
        values = {name: np.concatenate([each[name] for each in found]) for name in found[0]}
        return replace(exact, values=values | {name: found[0][name] for name in self.exempt})

    def _corners(self, point: Point) -> Iterable[Point]:
        """A relief is wrong on both gears alike, and cannot be less than none."""
        choices = []
        for each, x in zip(self.variables, point, strict=True):
            least = max(x - self.scatter, 0.0 if each.name == "tip_relief" else -math.inf)
            choices.append((least, x + self.scatter) if each.name in MODIFICATIONS else (x,))
        return itertools.product(*choices)

    def as_drawn(self, point: Point, like: Trial | None = None) -> Trial | None:
        """With no scatter."""
        try:
            design = self.design_at(point)
            return self.service.trial(design, self.service.cycles(design, self.models, like))
        except UNSOLVED:
            return None

    def merit(self, point: Point, goal: Goal) -> float:
        trial = self.trial(point)
        return goal.merit(trial.values) if trial else math.inf

    def ranked(self, points: Iterable[Point], goal: Goal) -> list[Point]:
        """Those that solve: first the ones within the ceilings, and the best first."""
        solved = {point: trial.values for point in points if (trial := self.trial(point))}
        return sorted(solved, key=lambda at: (goal.breach(solved[at]) > 0, goal.merit(solved[at])))

    def descend(self, point: Point, goal: Goal, steps: int, reach: float = FIRST_REACH) -> Point:
        heading = -np.ones(len(point))
        for _ in range(steps):
            if not (better := self._step(point, goal, reach, heading)):
                break
            heading = np.where(better[0] > point, 1.0, -1.0)
            point, reach = self.within(better[0]), better[1]
        return point

    def _step(
        self, point: Point, goal: Goal, reach: float, heading: Array
    ) -> tuple[Array, float] | None:
        expected = self._linear(point, heading * np.clip(reach / 4, *NUDGE))
        now = self.merit(point, goal)

        def propose(reach: float) -> tuple[Array, float]:
            low, high = ((np.array(end) - point) / self.scale for end in (self.low, self.high))
            move = _best_move(goal, expected, np.maximum(low, -reach), np.minimum(high, reach))
            return point + move * self.scale, now - goal.merit(expected(move))

        def gain_of(x: Array) -> float:
            return now - self.merit(self.within(x), goal)

        return trusted_step(propose, gain_of, reach, LEAST_REACH, LEAST_GAIN)

    def _linear(self, point: Point, nudges: Array) -> Callable[[Array], Values]:
        """The values after a move from `point`, in scales. A variable that cannot move is flat."""
        here = self.trial(point)
        assert here is not None
        slopes = {name: np.zeros((len(now), len(point))) for name, now in here.values.items()}
        for index, nudge in enumerate(nudges):
            for move in (nudge, -nudge):
                moved = np.array(point)
                moved[index] += move * self.scale[index]
                inside = self.low[index] <= moved[index] <= self.high[index]
                if inside and (near := self.solved(self.within(moved), here)):
                    for name, now in here.values.items():
                        slopes[name][:, index] = (near.values[name] - now) / move
                    break
        return lambda move: {name: now + slopes[name] @ move for name, now in here.values.items()}

    def rounded(self, point: Point, goal: Goal, hurried: bool = False) -> list[Point]:
        """Designs near `point` that lie on the variables' steps, ranked."""
        seen = [self.within(np.round(point / self.step) * self.step)]
        for _ in range(1 if hurried else POLISHES):
            expected = self._linear(point, -np.clip(self.step / self.scale, *NUDGE))
            middle = np.round(point / self.step)
            moves = itertools.product((0, -1, 1), repeat=len(point))
            near = dict.fromkeys(self.within((middle + move) * self.step) for move in moves)
            hoped = {at: expected(np.subtract(at, point) / self.scale) for at in near}
            order = {at: (goal.breach(to) > 0, goal.merit(to)) for at, to in hoped.items()}
            seen += sorted(order, key=order.__getitem__)[:ROUNDINGS]
            best = self.ranked(seen, goal)[:1]
            if best in ([point], []):
                break
            point = best[0]
        return self.ranked(seen, goal)


def _best_move(goal: Goal, expected: Callable[[Array], Values], low: Array, high: Array) -> Array:
    """The move of least linear merit. One more unknown holds the breach of the ceilings."""

    def lines(move: Array) -> tuple[Array, Array]:
        values = expected(move)
        over = np.concatenate([[0.0], *goal.excess(values).values()])
        return values[goal.objective] / goal.unit, over

    still, reach = np.zeros(len(low)), np.maximum(high, -low)
    watched = []
    for now, *moved in zip(lines(still), *map(lines, np.eye(len(low))), strict=True):
        slopes = np.transpose(moved) - now[:, None]
        swing = np.abs(slopes) @ reach
        may_lead = now + swing >= (now - swing).max()
        watched.append((now[may_lead], slopes[may_lead]))
    (value, rate), (over, growth) = watched
    return least_worst(
        lambda x: value + rate @ x[:-1] + PENALTY * x[-1],
        lambda x: [x[-1] - over - growth @ x[:-1]],
        np.append(still, over.max()),
        np.append(low, 0),
        np.append(high, np.inf),
    )[:-1]
