"""Chebyshev patches: exact surfaces, solved once and then cheap to evaluate."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, Points, broadcast

TOLERANCE = 1e-6  # mm: a patch that is further than this from fresh exact solves is refused
# In modules. Far tighter than the tolerance, because curvature takes two derivatives.
TARGET = 1e-10
NEGLIGIBLE = 1e-12
TERMS = (16, 24, 36, 54, 80, 120)

Interval = tuple[float, float]


def _basis(values: Array, interval: Interval, terms: int) -> Array:
    """Chebyshev polynomials (..., terms) at `values`."""
    low, high = interval
    scaled = (2 * values - low - high) / (high - low)
    return np.asarray(chebyshev.chebvander(scaled, terms - 1), float).reshape(*values.shape, terms)


def _nodes(interval: Interval, count: int) -> Array:
    low, high = interval
    return np.asarray((low + high + (high - low) * chebyshev.chebpts2(count)) / 2)


@dataclass(frozen=True, eq=False)
class PatchCurves:
    """A patch cut at n sections: coefficients (n, fields, terms)."""

    coefficients: Array
    interval: Interval
    z: Array

    def radius(self, u: Array) -> Array:
        """Radii at one `u` a section (n,), inside the patch."""
        return self._field(0, u)

    def angle(self, u: Array) -> Array:
        return self._field(1, u)

    def climb(self, u: Array) -> Array:
        """Derivative of the radius by `u`."""
        low, high = self.interval
        slope = chebyshev.chebder(self.coefficients[:, 0], axis=1) * 2 / (high - low)
        return PatchCurves(np.asarray(slope[:, None], float), self.interval, self.z).radius(u)

    def points(self, u: Array) -> Points:
        """Points (n, k) at `u` (n, k)."""
        basis = _basis(u, self.interval, self.coefficients.shape[2])
        return _points(basis @ self.coefficients.swapaxes(1, 2), self.z[:, None] + 0 * u)

    def select(self, rows: ArrayLike) -> "PatchCurves":
        chosen = np.asarray(rows)
        return PatchCurves(self.coefficients[chosen], self.interval, self.z[chosen])

    def _field(self, field: int, u: Array) -> Array:
        low, high = self.interval
        phase = np.arccos(np.clip((2 * u - low - high) / (high - low), -1, 1))
        basis = np.cos(phase[:, None] * np.arange(self.coefficients.shape[2]))
        return np.asarray((basis * self.coefficients[:, field]).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Patch:
    """A surface over a rectangle of (tool profile parameter, z).

    `coefficients` (5, profile terms, z terms) hold the radius, the polar angle and the normal's
    cylindrical components. In these coordinates a helix is linear in z, and all five stay smooth
    through an undercut cusp. `error` is the largest distance (mm) found from fresh exact solves.
    """

    coefficients: Array
    profile_range: Interval
    z_range: Interval
    error: float

    def curves(self, z: Array) -> PatchCurves:
        """The transverse sections at `z` (n,)."""
        basis = _basis(z, self.z_range, self.coefficients.shape[2])
        return PatchCurves(np.moveaxis(self.coefficients @ basis.T, 2, 0), self.profile_range, z)

    def points(self, u: ArrayLike, z: ArrayLike) -> Points:
        """Points at scattered parameters, which broadcast against each other."""
        parameter, sections = broadcast(u, z)
        along = _basis(parameter, self.profile_range, self.coefficients.shape[1])
        across = _basis(sections, self.z_range, self.coefficients.shape[2])
        # Row by row: one large product would wake BLAS threads, which cost more than they save.
        collapsed = across @ np.concatenate(self.coefficients).T
        by_field = collapsed.reshape(*sections.shape, *self.coefficients.shape[:2])
        return _points(np.einsum("...fi,...i->...f", by_field, along), sections)


def _points(values: Array, z: Array) -> Points:
    normal = values[..., 2:]
    unit = normal / np.linalg.norm(normal, axis=-1, keepdims=True)
    return Points(values[..., 0], values[..., 1], z, unit)


def fit(
    surface: Callable[[Array, Array], Points],
    profile_range: Interval,
    z_range: Interval,
    module: float,
) -> Patch:
    """Interpolate `surface(u, z)`, raising the degree until fresh solves agree with the patch."""
    error = np.inf
    for terms in TERMS:
        # Every second node is kept out of the fit, and checks it where it errs most.
        u, z = broadcast(
            _nodes(profile_range, 2 * terms - 1)[:, None], _nodes(z_range, 2 * terms - 1)
        )
        fitted = surface(u[::2, ::2], z[::2, ::2])
        if not np.isfinite(fitted.radius).all():
            break
        values = np.stack([fitted.radius, fitted.angle, *np.moveaxis(fitted.local_normal, -1, 0)])
        inverse = np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts2(terms), terms - 1))
        lengths = np.array([1, fitted.radius.max(), module, module, module]) / module
        coefficients = _chopped(inverse @ values @ inverse.T, lengths)

        exact = surface(u[1::2, 1::2].T, z[1::2, 1::2].T)
        curves = Patch(coefficients, profile_range, z_range, np.nan).curves(z[0, 1::2])
        near = curves.points(u[1::2, 1::2].T)
        error = max(
            np.linalg.norm(near.position - exact.position, axis=-1).max(),
            module * np.abs(near.local_normal - exact.local_normal).max(),
        )
        if error < min(TARGET * module, TOLERANCE) or (terms >= TERMS[3] and error < TOLERANCE):
            return Patch(coefficients, profile_range, z_range, float(error))
    raise ConvergenceError(f"a tooth surface could not be fitted to {TOLERANCE} mm: {error:.2g} mm")


def _chopped(coefficients: Array, lengths: Array) -> Array:
    """Drop the trailing terms that move no point; `lengths` scale each field to modules."""
    size = (np.abs(coefficients) * lengths[:, None, None]).max(axis=0)
    rounding = 1e-14 * size[0, 0]
    rows, columns = np.nonzero(size > NEGLIGIBLE + rounding)
    return np.ascontiguousarray(coefficients[:, : max(rows.max(), 2) + 1, : columns.max() + 1])
