"""One wall of a hob's groove in an axial section: its half width at each distance from the axis."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyder, polyval
from numpy.typing import NDArray

from hobbing.numerics.points import Array

ROUND_DEGREE, EDGE_DEGREE = 12, 8


@dataclass(frozen=True, eq=False)
class Wall:
    """Depths count inward from the hob's `outside` radius.

    `tip` is a polynomial in the root of depth / `round_depth`, because the round meets the outside
    cylinder at a tangent. `edge` is one in (depth - `round_depth`) / `edge_depth`, and runs on
    straight beyond 1. Each has three columns: the half width and its two derivatives.
    """

    outside: float
    round_depth: float
    edge_depth: float
    tip: Array
    edge: Array

    @classmethod
    def through(cls, outside: float, tip: tuple[Array, Array], edge: tuple[Array, Array]) -> "Wall":
        """From depths and half widths along the tip round and along the working edge."""

        def fitted(x: Array, widths: Array, degree: int) -> Array:
            series = Polynomial.fit(x, widths, degree).convert().coef
            derivatives = [np.asarray(polyder(series, order), float) for order in range(3)]
            return np.stack([np.pad(d, (0, degree + 1 - len(d))) for d in derivatives], axis=1)

        round_depth, edge_depth = float(edge[0][0]), float(edge[0][-1] - edge[0][0])
        root = np.sqrt(np.append(0, tip[0][1:]) / round_depth)
        on_tip = fitted(root, tip[1], ROUND_DEGREE)
        on_edge = fitted((edge[0] - round_depth) / edge_depth, edge[1], EDGE_DEGREE)
        on_tip[0, 0] += on_edge[0, 0] - on_tip[:, 0].sum()  # no step for a search to stall on
        return cls(outside, round_depth, edge_depth, on_tip, on_edge)

    def on_round(self, distance: Array) -> NDArray[np.bool_]:
        return distance > self.outside - self.round_depth

    def half_width(self, distance: Array) -> Array:
        """Infinite outside the hob."""
        depth = self.outside - distance
        width = np.full(depth.shape, np.inf)
        tip, edge = (depth > 0) & (depth < self.round_depth), depth >= self.round_depth
        width[tip] = polyval(np.sqrt(depth[tip] / self.round_depth), self.tip[:, 0])
        x = (depth[edge] - self.round_depth) / self.edge_depth
        within = np.minimum(x, 1)
        width[edge] = polyval(within, self.edge[:, 0]) + (x - within) * self.edge[:, 1].sum()
        return width

    def derivatives(self, distance: Array) -> tuple[Array, Array]:
        """The half width's first two derivatives by the distance, inside the hob."""
        depth = self.outside - distance
        root = np.sqrt(np.minimum(depth / self.round_depth, 1))
        by_root, bend = polyval(root, self.tip[:, 1:])
        rate = -0.5 / (root * self.round_depth)
        x = np.clip((depth - self.round_depth) / self.edge_depth, 0, 1)
        by_x, edge_bend = polyval(x, self.edge[:, 1:])
        return (
            np.where(root < 1, by_root * rate, -by_x / self.edge_depth),
            np.where(root < 1, (bend - by_root / root) * rate**2, edge_bend / self.edge_depth**2),
        )
