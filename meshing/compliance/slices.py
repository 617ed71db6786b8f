"""A direct solver for a symmetric matrix that is block tridiagonal: a block for each slice."""

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotri, zpotrf, zpotri

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array

RESIDUAL = 1e-7  # of the load; rounding leaves about 1e-12


class SliceSolver:
    """Keeps the inverse of each slice's Schur complement, so that solving is matrix products.

    `own` (slices, r, r) is the diagonal, and `links` (slices - 1, r, r) lie above it.
    """

    def __init__(self, own: Array, links: Array) -> None:
        self.own, self.links = own, links
        self.inverses, self.passed = [inverse(own[0])], []
        for link, pivot in zip(links, own[1:], strict=True):
            self.passed.append(self.inverses[-1] @ link)
            self.inverses.append(inverse(pivot - link.T @ self.passed[-1]))

    def solve(self, loads: Array) -> Array:
        """Displacements (slices, r, m) under loads of the same shape."""
        moved = loads.copy()
        first = int(np.argmax(loads.any(axis=(1, 2))))
        for index in range(first, len(self.passed)):
            moved[index + 1] -= self.passed[index].T @ moved[index]
        for index in reversed(range(len(moved))):
            if index >= first:
                moved[index] = self.inverses[index] @ moved[index]
            if index < len(self.passed):
                moved[index] -= self.passed[index] @ moved[index + 1]
        self._check(loads, moved)
        return moved

    def _check(self, loads: Array, solution: Array) -> None:
        """One residual, of a sum with unequal weights, answers for all the loads."""
        weights = np.linspace(1, 2, loads.shape[2])[:, None]
        total, moved = loads @ weights, solution @ weights
        residual = self.own @ moved - total
        residual[:-1] += self.links @ moved[1:]
        residual[1:] += self.links.swapaxes(1, 2) @ moved[:-1]
        if not np.linalg.norm(residual) <= RESIDUAL * np.linalg.norm(total):
            raise _unsolvable()


def inverse(definite: Array) -> Array:
    """Of a symmetric or Hermitian matrix, which must be positive definite."""
    hermitian = np.iscomplexobj(definite)
    factorise, invert = (zpotrf, zpotri) if hermitian else (dpotrf, dpotri)
    factor, failed = factorise(definite)
    if failed:
        raise _unsolvable()
    upper = invert(factor, overwrite_c=True)[0]
    whole = upper + upper.conj().T
    np.fill_diagonal(whole, upper.diagonal())
    return np.asarray(whole)


def _unsolvable() -> ConvergenceError:
    return ConvergenceError(
        "the finite element model of a tooth could not be solved accurately. "
        "Check the rim thickness and Poisson's ratio, or change loaded.refinement."
    )
