"""What a tool must give once it is set up on a gear."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

from hobbing.numerics.points import Array, Points
from hobbing.sides import PerSide, Side


class Cutter(Protocol):
    """A tool set up on one gear: the exact envelope of its motion.

    Parameters and sections are arrays of one shape. Points that the motion never generates are
    NaN. `edge` works even if the tool's tip cannot be made, for gears with a drawn fillet.
    """

    @property
    def tip_radii(self) -> PerSide[float]:
        """Radii of the tip rounds, in mm."""

    def tip_land(self, radii: PerSide[float]) -> float:
        """Width of the land that rounds of these radii leave on the tool's tip."""

    def edge_end(self, side: Side, z: Array) -> Array:
        """The `u` of the point that the working edge cuts where it meets the tip round."""

    def edge_spare(self, side: Side, u: Array, z: Array) -> Array:
        """Length of working edge between the point that cuts (u, z) and the tip round."""

    def edge(self, side: Side, u: Array, z: Array) -> Points:
        """The flank. `u` is about mm of tool edge: zero near the reference circle, growing toward
        the gear's tip, and running on smoothly through the flank's cusp."""

    def round(self, side: Side, v: Array, z: Array) -> Points:
        """The fillet. `v` runs from 0 at the root to 1 at `edge_end`."""


@runtime_checkable
class SolvingCutter(Protocol):
    """A cutter that must solve for each point of its `edge`, and can meet a further condition in
    the same solve."""

    def edge_where(self, side: Side, excess: Callable[[Points], Array], z: Array) -> Array:
        """The `u` at which a length that grows with it, the points' `excess`, is zero."""
