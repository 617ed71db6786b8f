"""Loaded contact over all combinations of teeth, when pitch errors and runout set them apart.

A mesh is one pitch of the pinion's angle, with the teeth that then meet. There may be 100,000, so
they are ranked with the load shares s_k of evenly spaced teeth. If pair k stands ahead by e_k, the
gear gains about sum(s_k e_k), and that pair is pressed harder by e_k less this sum. Only the meshes
that head a ranking are solved. Runout sets all pairs ahead alike, so it moves no load.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.loaded.cycle import Cycle
from meshing.loaded.model import PERFECT, ToothErrors
from meshing.rigid.revolution import mesh_cycles, pitch_lift, runout_lift

MOST_MESHES = 32
EXTREMES = 3  # meshes for each end of the transmission error, by each estimate


@dataclass(frozen=True, eq=False)
class LoadedRevolution:
    """The `cycles` that were solved, and the peak to peak turn of the gear over them (radians)."""

    cycles: tuple[Cycle, ...]
    transmission_error: float


def loaded_revolution(
    even: Cycle, solve: Callable[[ToothErrors], Cycle | None], meshes: list[int] | None = None
) -> LoadedRevolution | None:
    """`solve` gives the `even` teeth's cycle again, with errors. None if the teeth lose contact."""
    cycles, errors = {PERFECT: even}, []
    solved: dict[ToothErrors, Cycle] = {}
    for mesh in worst_meshes(even) if meshes is None else meshes:
        own, common = _errors_in(even, mesh)
        if not (cycle := cycles.get(own) or solve(own)):
            return None
        cycles[own] = solved[own] = cycle
        runout = _runout(cycle, np.array([mesh]))[:, 0]
        errors.append(cycle.curve(lambda at: at.error) + common + runout)
    return LoadedRevolution(tuple(solved.values()), float(np.ptp(np.concatenate(errors))))


def worst_meshes(even: Cycle) -> list[int]:
    return list(dict.fromkeys(map(int, _heads_of_rankings(even))))[:MOST_MESHES]


def _heads_of_rankings(even: Cycle) -> Iterator[np.intp]:
    elastic = even.contacts[0].mounted.elastic
    meshes = np.arange(mesh_cycles(elastic.pair))
    pairs = np.arange(even.pairs.start - 1, even.pairs.stop + 1)
    ahead = pitch_lift(elastic.pair, elastic.side, meshes - pairs[:, None])
    forces = even.curve(lambda at: [at.pair_forces.get(pair, 0.0) for pair in pairs.tolist()])
    gained = forces / forces.sum(axis=1, keepdims=True) @ ahead  # (positions, meshes)

    # Errors that are large beside the deflection leave the foremost pair to carry alone.
    foremost = np.array([ahead[carrying].max(axis=0) for carrying in forces > 0])
    evenly = even.curve(lambda at: at.error)[:, None] + _runout(even, meshes)
    for error in (evenly + gained, evenly + foremost):
        yield from np.argsort(-error.max(axis=0), kind="stable")[:EXTREMES]
        yield from np.argsort(error.min(axis=0), kind="stable")[:EXTREMES]

    # The largest step up and down between two teeth, at each place in the mesh.
    steps = np.diff(ahead, axis=0)
    yield from (*steps.argmax(axis=1), *steps.argmin(axis=1))

    # The pair that is pressed hardest, at each position. Heavily loaded pairs come first.
    for flat in np.argsort(-forces, axis=None)[: np.count_nonzero(forces)]:
        position, pair = divmod(int(flat), len(pairs))
        if np.count_nonzero(forces[position]) > 1:
            yield (ahead[pair] - gained[position]).argmax()


def _errors_in(even: Cycle, mesh: int) -> tuple[ToothErrors, float]:
    """Those of a mesh, from its foremost pair; and how far ahead that stands."""
    mounted = even.contacts[0].mounted
    pairs = np.arange(mounted.pairs_at(even.pitch).start, mounted.pairs_at(0.0).stop)
    ahead = pitch_lift(mounted.elastic.pair, mounted.elastic.side, mesh - pairs)
    advances = tuple(np.roll(ahead - ahead.max(), pairs[0]).tolist())
    return ToothErrors(advances=advances) if any(advances) else PERFECT, float(ahead.max())


def _runout(cycle: Cycle, meshes: NDArray[np.intp]) -> Array:
    """Its lift (positions, meshes)."""
    elastic, mounting = cycle.contacts[0].mounted.elastic, cycle.contacts[0].mounted.mounting
    distance = elastic.pair.center_distance + mounting.center_distance_error
    pitches = cycle.curve(lambda at: at.angle)[:, None] / cycle.pitch + meshes
    return runout_lift(elastic.pair, elastic.side, distance, pitches)
