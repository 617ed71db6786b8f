"""A Chebyshev series in two variables, as a short Taylor series in each cell of an even grid."""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from hobbing.numerics.points import Array

FEWEST_TERMS = 24  # that are tabulated, so that one table serves most series


def taylor_cells(series: Array, cells: int, degree: int) -> tuple[Array, Array]:
    """For `series` (fields, y terms, x terms) over the square from -1 to 1.

    Gives each field's coefficients (y cells, x cells, fields, y power, x power) about the middle of
    each cell, up to a total `degree`; and how much (fields,) the next two degrees could add.
    """
    powers = np.arange(degree + 3)
    basis = _derivatives(max(*series.shape[1:], FEWEST_TERMS), cells, len(powers))
    by_y, by_x = basis[..., : series.shape[1]], basis[..., : series.shape[2]]
    every = np.tensordot(np.tensordot(by_y, series, (2, 1)), by_x, (3, 2)).transpose(1, 4, 2, 0, 3)
    total = powers[:, None] + powers
    left = (np.abs(every) * ((total > degree) / float(cells) ** total)).sum(axis=(3, 4))
    return (every * (total <= degree))[..., : degree + 1, : degree + 1], left.max(axis=(0, 1))


@lru_cache(maxsize=8)
def _derivatives(terms: int, cells: int, powers: int) -> Array:
    """(power, cell, term), over the power's factorial."""
    middles = (2 * np.arange(cells) + 1) / cells - 1
    each = (chebyshev.chebder(np.eye(terms), k) / math.factorial(k) for k in range(powers))
    return np.array([chebyshev.chebvander(middles, len(d) - 1) @ d for d in each])
