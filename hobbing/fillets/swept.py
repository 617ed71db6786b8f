"""The root of a swept tooth: all below the form line, whichever part of the hob cut it."""

from dataclasses import dataclass

import numpy as np

from hobbing.fillets.base import Joint
from hobbing.numerics.points import Array, Points
from hobbing.numerics.surface import Curves
from hobbing.numerics.table import Bicubic, locate
from hobbing.sides import PerSide, Side, per_side


@dataclass(frozen=True, eq=False)
class SweptRoot:
    """In each of the `tables`, radius = root + (form - root) u², for u from 0 to 1.

    The other fields hold a value for each of the tables' sections: whether the form line is a
    crease, and the radii at which the "recut" and "hob end" pieces begin.
    """

    tables: PerSide[Bicubic]
    creased: PerSide[np.typing.NDArray[np.bool_]]
    recut_start: PerSide[Array]
    stock_start: PerSide[Array]
    kinks: Array

    def points(self, side: Side, v: Array, z: Array) -> Points:
        return self.tables[side].curves(z).points(v)

    def joint(self, side: Side, flank: Curves) -> Joint:
        table, ones = self.tables[side], np.ones_like(flank.z)
        # A swept flank's parameter is a height.
        u = table.curves(flank.z).radius(ones) - flank.radius(0 * ones)
        return Joint(u, ones, self.creased[side][locate(table.z, flank.z)[0]])

    def divided(self, z: Array) -> "SweptRoot":
        """The same root, with more sections at the sorted `z`."""
        cell = locate(self.tables.drive.z, z)[0]
        return SweptRoot(
            per_side(lambda side: self.tables[side].divided(z)),
            per_side(
                lambda side: np.insert(self.creased[side], cell + 1, self.creased[side][cell])
            ),
            per_side(lambda s: np.insert(self.recut_start[s], cell + 1, self.zones(s, z)[0])),
            per_side(lambda s: np.insert(self.stock_start[s], cell + 1, self.zones(s, z)[1])),
            self.kinks,
        )

    def zones(self, side: Side, z: Array) -> tuple[Array, Array]:
        """The radii (n,) above which the fillet is recut, and the flank is left with stock."""
        table = self.tables[side]
        cell, share, _ = locate(table.z, z)

        def between(radii: Array) -> Array:
            low, high = radii[cell], radii[cell + 1]
            with np.errstate(invalid="ignore"):
                blend = low + share * (high - low)
            return np.where(np.isfinite(blend), blend, np.where(share < 0.5, low, high))

        return between(self.recut_start[side]), between(self.stock_start[side])
