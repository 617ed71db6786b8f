"""Which input matters most: the share of a value's variance that each explains alone.

This is the correlation ratio, an estimate of the first-order Sobol index. Unlike a correlation
coefficient, it also sees a value that worsens to both sides of zero, as most do with misalignment.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from reports.records.sweep import Influence

MOST_BINS = 200
FEWEST_ROWS = 8  # from which a share is estimated, for an input that is not on a grid
STEADY = 1e-4  # a spread below this, in the value's own unit, is the solver's noise


@dataclass(frozen=True, eq=False)
class Bins:
    """Rows (count,) sorted into bins of one input. Those of a grid hold no sampling noise."""

    number: NDArray[np.intp]
    sampled: bool


def bins_of(values: NDArray[Any], on_grid: bool) -> Bins:
    """One bin for each level of a grid or each word; otherwise bins of equally many rows."""
    levels, level, sizes = np.unique(values, return_inverse=True, return_counts=True)
    count = min(max(round(math.sqrt(len(values)) / 2), 3), MOST_BINS)
    if on_grid or values.dtype.kind == "U" or len(levels) <= count:
        return Bins(level, not on_grid)
    middle = np.cumsum(sizes) - sizes / 2
    return Bins((middle * count / len(values)).astype(np.intp)[level], True)


def ranked(values: Array, inputs: Mapping[str, Bins]) -> tuple[Influence, ...]:
    """Largest share first. Empty for a value that does not vary, and for too few rows."""
    known = np.isfinite(values)
    rows = slice(None) if known.all() else known
    values = values[rows]
    if not values.size or np.ptp(values) < STEADY:
        return ()
    deviation = values - values.mean()
    shares = {name: _share(deviation, b.number[rows], b.sampled) for name, b in inputs.items()}
    found = [Influence(input=name, share=s) for name, s in shares.items() if s is not None]
    return tuple(sorted(found, key=lambda influence: -influence.share))


def _share(deviation: Array, number: NDArray[np.intp], sampled: bool) -> float | None:
    sizes, sums = np.bincount(number), np.bincount(number, deviation)
    filled = sizes > 0
    share = (sums[filled] ** 2 / sizes[filled]).sum() / (deviation**2).sum()
    if sampled:
        # Bin means differ by chance too. Kelley's correction takes that part out.
        freedom = len(deviation) - filled.sum()
        if len(deviation) < FEWEST_ROWS or freedom < len(deviation) / 2:
            return None
        share = 1 - (1 - share) * (len(deviation) - 1) / freedom
    return float(np.clip(share, 0, 1))
