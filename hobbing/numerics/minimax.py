"""The search that the fillet, the flank and the spherical radii share: least worst value.

The worst of many values has corners where the lead changes hands, but each value alone is smooth.
So each is linearised, and a step lowers the highest of them within a reach that grows while the
linear values prove right and shrinks when they do not (Madsen 1975).
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import NonlinearConstraint, minimize

from hobbing.numerics.points import Array


def least_worst(
    values: Callable[[Array], Array],
    margins: Callable[[Array], Sequence[Array]],
    start: Array,
    low: Array,
    high: Array,
) -> Array:
    """The point between `low` and `high`, with no negative margin, whose largest value is least.

    It is a proposal: callers judge it by its real values and margins.
    """

    def inequalities(x: Array) -> Array:
        return np.concatenate([x[-1] - values(x[:-1]), *margins(x[:-1])])

    found = minimize(
        lambda x, *_: x[-1],
        np.append(start, values(start).max()),
        jac=lambda x, *_: np.eye(len(x))[-1],
        method="SLSQP",
        bounds=[*zip(low, high, strict=True), (None, None)],
        constraints=NonlinearConstraint(inequalities, 0, np.inf),
        options={"maxiter": 30, "ftol": 1e-6},
    )
    return found.x[:-1]


def trusted_step(
    propose: Callable[[float], tuple[Array, float] | None],
    gain_of: Callable[[Array], float],
    reach: float,
    least_reach: float,
    least_gain: float,
) -> tuple[Array, float] | None:
    """A better point and the reach for the next step, or None at the optimum.

    `propose` gives the best point within a reach and the gain that it promises, if there is one.
    """
    while reach > least_reach:
        if proposal := propose(reach):
            point, promised = proposal
            if promised < least_gain:
                return None
            if (gain := gain_of(point)) > 0.2 * promised:
                return point, reach * (1.6 if gain > 0.75 * promised else 0.7)
        reach /= 2.5
    return None
