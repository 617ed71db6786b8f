"""A direct solver for a symmetric matrix that is block tridiagonal: a block for each slice."""

import numpy as np
from scipy.linalg import lapack

from hobbing.errors import ConvergenceError
from hobbing.points import Array

RESIDUAL = 1e-3  # of the load; single precision leaves about 1e-5


class SliceSolver:
    """Keeps the inverse of each slice's Schur complement, so that solving is matrix products.

    `own` (slices, r, r) is the diagonal, and `links` (slices - 1, r, r) lie above it. All is in
    single precision, which the modes' unit energy makes safe.
    """

    def __init__(self, own: Array, links: Array) -> None:
        self.own, self.links = own, links
        self.inverses = np.empty(own.shape, np.float32)
        self.passed = np.empty(links.shape, np.float32)
        pivot = own[0]
        for index, link in enumerate(links):
            self.inverses[index] = inverse = _inverse(pivot)
            self.passed[index] = passed = inverse @ link
            pivot = own[index + 1] - link.T @ passed
        self.inverses[-1] = _inverse(pivot)

    def solve(self, loads: Array) -> Array:
        """Displacements (slices, r, m) under loads of the same shape."""
        moved = loads.astype(np.float32)
        for index, passed in enumerate(self.passed):
            moved[index + 1] -= passed.T @ moved[index]
        moved[-1] = self.inverses[-1] @ moved[-1]
        for index in range(len(moved) - 2, -1, -1):
            moved[index] = self.inverses[index] @ moved[index]
            moved[index] -= self.passed[index] @ moved[index + 1]
        self._check(loads, moved)
        return moved

    def _check(self, loads: Array, solution: Array) -> None:
        """One residual, of a sum with unequal weights, answers for all the loads."""
        weights = np.linspace(1, 2, loads.shape[2], dtype=np.float32)[:, None]
        total, moved = loads @ weights, solution @ weights
        residual = self.own @ moved - total
        residual[:-1] += self.links @ moved[1:]
        residual[1:] += self.links.swapaxes(1, 2) @ moved[:-1]
        if not np.linalg.norm(residual) <= RESIDUAL * np.linalg.norm(total):
            raise _unsolvable()


def _inverse(symmetric: Array) -> Array:
    factor, failed = lapack.spotrf(symmetric)
    if failed:
        raise _unsolvable()
    half = lapack.strtri(factor, overwrite_c=True)[0]
    return np.asarray(half @ half.T)


def _unsolvable() -> ConvergenceError:
    return ConvergenceError(
        "the finite element model of a tooth could not be solved accurately. "
        "Check the rim thickness and Poisson's ratio, or change loaded.refinement."
    )
