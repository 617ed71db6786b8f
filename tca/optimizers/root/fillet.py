"""The Bezier fillet of least tensile stress, by a trust-region search on finite elements.

Each step meshes the tooth afresh and draws that one mesh onto the neighbouring shapes, so that
their stresses differ by the shape alone. It then lowers the highest of the linearised surface
stresses as far as the true limits on the geometry allow.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hobbing.errors import ConvergenceError
from hobbing.numerics.minimax import trusted_step
from hobbing.numerics.points import Array, Complex
from hobbing.sides import Side, other
from meshing.fillet_shapes import Shapes
from meshing.rating.fe import tooth_load
from meshing.rating.method import Loading, LoadPoint
from meshing.rating.plane.boundary import Piece, plan, sector
from meshing.rating.plane.model import Model, build
from meshing.rating.plane.outline import Outline
from meshing.rating.plane.root import Setup, Solution, solve
from tca.progress import Progress, silent

FINENESS = 1.0
MOST_STEPS, PATIENCE = 60, 4
FIRST_REACH, LEAST_REACH, NUDGE = 0.08, 1e-3, 1e-4  # modules
LEAST_GAIN = 3e-4  # of the stress: a step that promises less ends the search
WATCHED = 0.6  # of the peak: lower stresses cannot become the peak within one step


class Found(NamedTuple):
    shape: Array
    stress: float


@dataclass(frozen=True)
class FilletSearch:
    """`rim_depth` is the thickness of the rim under the root as it was."""

    loading: Loading
    setup: Setup
    point: LoadPoint
    shapes: Shapes
    rim_depth: float

    def run(
        self, start: Array | None = None, enough: float = 0.0, progress: Progress = silent
    ) -> Found:
        """From near `start` if it can, and ending early at a stress below `enough`."""
        shape, module = self._first(start), self.loading.gear.module
        reach, task = FIRST_REACH, f"Fillet of the {self.loading.gear.name}"
        tried: list[Found] = []
        for _ in range(MOST_STEPS):
            progress(task, 0, 1)  # it ends long before the most steps, so they tell no time
            pieces, force = self._pieces(shape)
            here = solve(build(pieces, plan(pieces, module), FINENESS), self.setup, force, module)
            tried.append(Found(shape, here.tension.stress))
            done = tried[-1].stress < enough or _stalled([found.stress for found in tried])
            better = None if done else self._step(shape, here, reach)
            if better is None:
                progress(task, 1, 1)
                return min(tried, key=lambda found: found.stress)
            shape, reach = better
        raise ConvergenceError(
            f"the {self.loading.gear.name}'s fillet was still improving after {MOST_STEPS} steps"
        )

    def _first(self, start: Array | None) -> Array:
        shapes = self.shapes
        if start is not None:
            near = np.clip(start, *shapes.bounds)
            nearest = shapes.least_worst(lambda shape: (shape - near) ** 2, near, 2 * FIRST_REACH)
            if shapes.allowed(nearest):
                return nearest
        return shapes.roundest()

    def _step(self, shape: Array, here: Solution, reach: float) -> tuple[Array, float] | None:
        """A better shape and the reach for the next step, or None at the optimum."""
        peak = here.stress[here.sought].max()
        watched = here.sought & (here.stress > WATCHED * peak)
        now = here.stress[watched] / peak
        nudged = [self._moved(here.model, each)[watched] for each in shape + NUDGE * np.eye(6)]
        slopes = (np.transpose(nudged) / peak - now[:, None]) / NUDGE

        def expected(trial: Array) -> Array:
            return now + slopes @ (trial - shape)

        def propose(reach: float) -> tuple[Array, float] | None:
            trial = self.shapes.least_worst(expected, shape, reach)
            return (trial, 1 - expected(trial).max()) if self.shapes.allowed(trial) else None

        def gain_of(trial: Array) -> float:
            try:
                return float(1 - self._moved(here.model, trial)[here.sought].max() / peak)
            except ConvergenceError:  # too far for this mesh to follow
                return 0.0

        return trusted_step(propose, gain_of, reach, LEAST_REACH, LEAST_GAIN)

    def _moved(self, model: Model, shape: Array) -> Array:
        pieces, force = self._pieces(shape)
        return solve(model.reshaped(pieces), self.setup, force, self.loading.gear.module).stress

    def _pieces(self, shape: Array) -> tuple[list[Piece], complex]:
        outline = self._outline(shape)
        load = tooth_load(self.loading, outline, self.point)
        return sector(outline, self.setup.teeth, load.parameter), load.force

    def _outline(self, shape: Array) -> Outline:
        loading, gear, curve = self.loading, self.loading.gear, self.shapes.curve(shape)
        joins, mirrored = self.shapes.rolls(shape), loading.side == "coast"

        def flank(side: Side, t: Array) -> Complex:
            tip = loading.mesh.tip_roll(loading.member, side)
            return loading.tooth.flanks[side].points(joins[side] + t * (tip - joins[side]))

        def root(t: Array) -> Complex:
            return (
                curve.at(1 - t).conj() * np.exp(1j * gear.pitch_angle) if mirrored else curve.at(t)
            )

        # A rim that the study gives keeps its diameter, and so thins as the root sinks.
        root_radius = curve.root_radius if gear.rim_thickness is None else gear.root_radius
        return Outline(
            rising=lambda t: flank(other(loading.side), t).conj(),
            falling=lambda t: flank(loading.side, 1 - t),
            root=root,
            middle=1 - curve.deepest if mirrored else curve.deepest,
            pitch_angle=gear.pitch_angle,
            module=gear.module,
            rim_radius=root_radius - gear.outward * self.rim_depth,
        )


def _stalled(stresses: list[float]) -> bool:
    """Whether the last steps gained no more than one mesh differs from another."""
    earlier, latest = stresses[:-PATIENCE], stresses[-PATIENCE:]
    return bool(earlier) and min(latest) > min(earlier) * (1 - PATIENCE * LEAST_GAIN)
