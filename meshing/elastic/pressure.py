"""Contact forces that are never negative, leave no overlap and balance the torque."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from hobbing.errors import ConvergenceError
from hobbing.points import Array

OVERLAP = 1e-9  # of the approach: less overlap than this is rounding
PATIENCE = 5  # exchanges of whole blocks that may pass without progress
MOST_EXCHANGES = 400


class Balance(NamedTuple):
    forces: Array
    wind_up: float  # radians of the gear, from where the gaps were measured
    separations: Array


def balance(
    flexibility: Array,
    gaps: Array,
    gear_arms: Array,
    pinion_arms: Array,
    torque: float,
    guess: NDArray[np.bool_],
) -> Balance:
    """Solve separation = flexibility @ force + gap - gear arm x wind-up, cell by cell.

    Either the force or the separation is zero in each cell, and the forces' moment about the
    pinion's axis is the torque. `guess` marks the cells expected to carry. This is block principal
    pivoting (Júdice and Pires 1994), which does not need the matrix to be symmetric.
    """
    loaded = guess.copy() if guess.any() else np.ones_like(guess)
    fewest, patience = len(gaps) + 1, PATIENCE
    for _ in range(MOST_EXCHANGES):
        rows = np.flatnonzero(loaded)
        sides = np.stack([gear_arms[rows], gaps[rows]], axis=1)
        factor, pivots, singular = lapack.dgetrf(flexibility[rows][:, rows].T, overwrite_a=True)
        if singular:
            break
        per_turn, per_gap = lapack.dgetrs(factor, pivots, sides, trans=1)[0].T
        wind_up = (torque + pinion_arms[rows] @ per_gap) / (pinion_arms[rows] @ per_turn)
        forces = np.zeros(len(gaps))
        forces[rows] = wind_up * per_turn - per_gap
        separations = flexibility @ forces + gaps - gear_arms * wind_up
        slack = OVERLAP * abs(wind_up) * gear_arms
        wrong = np.flatnonzero(np.where(loaded, forces < 0, separations < -slack))
        if not wrong.size:
            if not (np.abs(separations[rows]) <= 1e3 * slack[rows]).all():
                break
            return Balance(forces, float(wind_up), separations)
        fewest, patience = (wrong.size, PATIENCE) if wrong.size < fewest else (fewest, patience - 1)
        loaded[wrong if patience >= 0 else wrong[-1]] ^= True
    raise ConvergenceError("the contact pressure did not converge")
