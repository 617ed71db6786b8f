"""A rough flank's finish on an even lattice of roll and z, which `asperities` looks up."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from hobbing.numerics.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.kernels.records import LINE_GAP, MAX_LATTICE, RUN

PER_CELL = 2.5  # points in each direction of a map's cell
FEWEST_ROWS, FEWEST_COLUMNS = 97, 49
SHARPEST = 0.99  # the quantile of all bends that stands for an asperity's


@lru_cache(maxsize=8)
def packed_lattice(tooth: Tooth, side: Side) -> dict[str, Any]:
    """The fields of a `Lattice`."""
    finish, survey, half = tooth.finish[side], tooth.survey, tooth.gear.face_width / 2
    lowest = survey.root_radius if tooth.swept else survey.form_radius(side)
    ends = finish.roll([lowest, survey.tip_form_radius(side)], survey.z)
    counts = np.array([FEWEST_ROWS, FEWEST_COLUMNS], dtype=float)
    if grid := finish.grid:
        cells = np.ptp(ends) / np.median(np.diff(grid.roll)), 2 * half / np.median(np.diff(grid.z))
        counts = np.clip(PER_CELL * np.array(cells), counts, MAX_LATTICE / counts[::-1])
    rows, columns = (counts * min(math.sqrt(MAX_LATTICE / counts.prod()), 1)).astype(int)
    roll, z = np.linspace(ends.min(), ends.max(), rows), np.linspace(-half, half, columns)
    turns = np.ascontiguousarray(finish.removed_on(roll, z).T / finish.base_radius, np.float32)

    # Half a step from a node, a parabola has dropped by an eighth of its second difference. Both
    # the lattice and the search have such steps.
    bends = [np.quantile(np.diff(turns, 2, axis)[::2, ::2], SHARPEST) for axis in (0, 1)]
    slack = np.maximum(bends, 0).sum() / 4 + LINE_GAP * tooth.gear.module / finish.base_radius
    beside = np.minimum(turns, np.vstack([turns[1:], turns[-1:]]))
    return {
        "rows": rows,
        "columns": columns,
        "first_roll": roll[0],
        "by_roll_step": 1 / (roll[1] - roll[0]),
        "by_z_step": 1 / (z[1] - z[0]),
        "slack": slack,
        "turns": turns.ravel(),
        "least_nearby": _least_within(beside, RUN + 2).ravel(),
        "least_in_column": beside.min(axis=1),
    }


def _least_within(values: Array, reach: int) -> Array:
    padded = np.pad(values, ((0, 0), (reach, reach)), mode="edge")
    least = values.copy()
    for start in range(2 * reach + 1):
        np.minimum(least, padded[:, start : start + values.shape[1]], out=least)
    return least
