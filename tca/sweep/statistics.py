"""What a sweep's rows add up to: shares of bad cases, percentiles, the worst cases, failures."""

import math

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from reports.records.summary import declaration_of
from reports.records.sweep import Failure, Percentiles

PERCENTILES = {"min": 0, "p1": 1, "p5": 5, "p50": 50, "p95": 95, "p99": 99, "max": 100}
WORST_COUNT = 5
MOST_FAILURES = 10
NORMAL_975 = 1.959964  # standard deviations that leave 2.5 % in each tail


def percentiles(values: Array) -> Percentiles | None:
    """Over the rows that have the value, interpolated linearly between them."""
    known = np.sort(values[np.isfinite(values)])
    if not known.size:
        return None
    ranks = np.array(list(PERCENTILES.values())) / 100 * (known.size - 1)
    found = np.interp(ranks, np.arange(known.size), known)
    return Percentiles(
        count=known.size, mean=known.mean(), **dict(zip(PERCENTILES, found, strict=True))
    )


def worst_rows(name: str, values: Array) -> list[int]:
    """Indices, worst first and the earlier of equals first; none if no way is the worse."""
    field = declaration_of(name)
    if not field or not field.worse:
        return []
    merit = values if field.worse == "low" else -values
    count = min(WORST_COUNT, int(np.isfinite(merit).sum()))
    if not count:
        return []
    among = np.flatnonzero(merit <= np.partition(merit, count - 1)[count - 1])
    return among[np.argsort(merit[among], kind="stable")[:count]].tolist()


def wilson_interval(hits: int, count: int) -> tuple[float, float]:
    """The 95 % confidence interval of a share, which also holds near 0 and 1."""
    square = NORMAL_975**2
    half = NORMAL_975 * math.sqrt(hits * (count - hits) / count + square / 4)
    middle, whole = hits + square / 2, count + square
    return max((middle - half) / whole, 0), min((middle + half) / whole, 1)


def failures(reason: NDArray[np.int32], reasons: list[str]) -> tuple[Failure, ...]:
    """The commonest reasons, each with the number of its first row."""
    failed = np.flatnonzero(reason)
    numbers, first, counts = np.unique(reason[failed], return_index=True, return_counts=True)
    return tuple(
        Failure(reason=reasons[numbers[at]], count=counts[at], first_row=failed[first[at]] + 1)
        for at in np.lexsort((first, -counts))[:MOST_FAILURES]
    )
