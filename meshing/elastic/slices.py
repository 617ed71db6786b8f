"""A direct solver for meshes numbered slice by slice, whose matrix is block tridiagonal."""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from hobbing.errors import ConvergenceError
from hobbing.points import Array

RESIDUAL = 1e-7  # of the load; rounding leaves about 1e-12


class SliceSolver:
    """Keeps the inverse of each slice's Schur complement, so that solving is matrix products."""

    def __init__(self, matrix: sparse.csr_array, slices: int) -> None:
        size = matrix.shape[0] // slices
        blocks = [slice(size * index, size * (index + 1)) for index in range(slices)]
        self.matrix = matrix
        self.couplings = [matrix[blocks[i + 1], blocks[i]] for i in range(slices - 1)]
        self.inverses: list[Array] = []
        for index, block in enumerate(blocks):
            pivot = matrix[block, block].toarray()
            if index:
                coupling = self.couplings[index - 1]
                pivot -= coupling @ np.ascontiguousarray((coupling @ self.inverses[-1]).T)
            self.inverses.append(_inverse(pivot))

    def solve(self, loads: Array) -> Array:
        """Displacements (unknowns, m) under loads of the same shape."""
        moved = loads.reshape(len(self.inverses), -1, loads.shape[1]).copy()
        first = int(np.argmax(moved.any(axis=(1, 2))))
        for index in range(first, len(moved)):
            if index > first:
                moved[index] -= self.couplings[index - 1] @ moved[index - 1]
            moved[index] = self.inverses[index] @ moved[index]
        for index in range(len(moved) - 2, -1, -1):
            moved[index] -= self.inverses[index] @ (self.couplings[index].T @ moved[index + 1])
        solution = moved.reshape(loads.shape)
        self._check(loads, solution)
        return solution

    def _check(self, loads: Array, solution: Array) -> None:
        """One residual, of a sum with unequal weights, answers for all the loads."""
        weights = np.linspace(1, 2, loads.shape[1])
        total = loads @ weights
        residual = np.linalg.norm(self.matrix @ (solution @ weights) - total)
        if not residual <= RESIDUAL * np.linalg.norm(total):
            raise _unsolvable()


def _inverse(symmetric: Array) -> Array:
    factor, failed = lapack.dpotrf(symmetric.T, overwrite_a=True)
    if failed:
        raise _unsolvable()
    upper = lapack.dpotri(factor, overwrite_c=True)[0]
    inverse = np.ascontiguousarray(upper + upper.T)
    np.fill_diagonal(inverse, upper.diagonal())
    return np.asarray(inverse, dtype=float)


def _unsolvable() -> ConvergenceError:
    return ConvergenceError(
        "the finite element model of a tooth could not be solved accurately. "
        "Check the rim thickness and Poisson's ratio, or change loaded.refinement."
    )
