"""Golden-section search for a maximum (Kiefer 1953). It needs no smoothness at the peak.

The caller keeps the loop, because a kernel that took its function as an argument could not be
cached:

    for _ in range(steps):
        trial = golden_trial(bracket.low, bracket.best, bracket.high)
        bracket = narrowed(bracket, trial, function(trial))
"""

import math
from typing import NamedTuple

from meshing.kernels.compiled import kernel, shared

GOLDEN = (3 - math.sqrt(5)) / 2


class Bracket(NamedTuple):
    """The best place so far, between two that are no better; and the value at each."""

    low: float
    best: float
    high: float
    at_low: float
    at_best: float
    at_high: float


@shared
def golden_trial(low: float, best: float, high: float) -> float:
    """The next place to try, on the longer side of the best."""
    return best + GOLDEN * ((low if best - low > high - best else high) - best)


@kernel
def narrowed(bracket: Bracket, trial: float, tried: float) -> Bracket:
    """The bracket that is left once `trial` has given the value `tried`."""
    low, best, high, at_low, at_best, at_high = bracket
    if tried > at_best:
        if trial < best:
            return Bracket(low, trial, best, at_low, tried, at_best)
        return Bracket(best, trial, high, at_best, tried, at_high)
    if trial < best:
        return Bracket(trial, best, high, tried, at_best, at_high)
    return Bracket(low, best, trial, at_low, at_best, tried)
