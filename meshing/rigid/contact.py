"""One mounting in full: the path of contact, its ellipses, the error curves and the pattern."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, Points
from meshing.kernels.faces import working_points
from meshing.kernels.records import FAILED, Record
from meshing.pair import Mounting
from meshing.rigid import marking
from meshing.rigid.curves import ErrorCurves, error_curves
from meshing.rigid.solver import Solver


@dataclass(frozen=True, eq=False)
class Path:
    """One tooth pair at n positions, evenly spaced from the start of its contact to the end.

    Pairs of values are the pinion's and the gear's, each in its own frame. `error` is how far the
    pair pushes the gear past ideal gearing, in the direction that it is driven.
    """

    pinion_angle: Array
    gear_angle: Array
    error: Array
    edges: NDArray[np.int64]
    points: tuple[Points, Points]
    ellipses: marking.Ellipses
    contours: marking.Contours


@dataclass(frozen=True, eq=False)
class UnloadedContact:
    """`summary` is a SUMMARY row. `curves` and `patterns` are None if the teeth never meet, and
    `path` is None too if they meet on a tip or a form line only."""

    summary: Record
    curves: ErrorCurves | None
    path: Path | None
    patterns: tuple[Array, Array] | None


def analyse(solver: Solver, mounting: Mounting) -> UnloadedContact:
    """Raises ConvergenceError rather than return any part of a failed solve."""
    summary = solver.summarise(mounting)[0]
    if summary["contact_type"] == FAILED:
        raise ConvergenceError("the search for first touch did not converge")
    curves = error_curves(solver.meshes[:1])
    if not np.isfinite(curves.error).any():
        return UnloadedContact(summary, None, None, None)
    positions = solver.positions if summary["contact_ratio"] > 0 else solver.positions[:0]
    cycle = marking.marking_cycle(solver, curves, positions["angle"])
    with ThreadPoolExecutor(1) as beside:  # the patterns and the path take about equally long
        patterns = beside.submit(marking.patterns, solver, *cycle)
        path = _path(solver, positions[:: solver.direction].copy()) if len(positions) else None
    return UnloadedContact(summary, curves.turned(solver.direction), path, patterns.result())


def _path(solver: Solver, positions: NDArray[Any]) -> Path:
    pair, side, errors = solver.pair, solver.side, positions["error"]
    angles = solver.direction * positions["angle"]
    points = (
        working_points(pair.pinion, side, positions["u"], positions["z"]),
        working_points(pair.gear, side, positions["mate_u"], positions["mate_z"]),
    )
    return Path(
        angles,
        solver.gear_angle(angles, errors),
        errors,
        positions["edges"],
        points,
        marking.curvature_ellipses(solver, positions),
        marking.separation_contours(solver, positions, points[0]),
    )
