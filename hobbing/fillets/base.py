"""What a root shape must give."""

from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from hobbing.envelope import Envelope
from hobbing.numerics.patch import Interval
from hobbing.numerics.points import Array, Points
from hobbing.numerics.surface import Curves
from hobbing.sides import Side


class Joint(NamedTuple):
    """Where flank and fillet meet in each of n sections, as a parameter on each."""

    flank: Array
    fillet: Array
    undercut: NDArray[np.bool_]


class Root(Protocol):
    """The two fillets of one gear. Between them the root is a surface of revolution."""

    def joint(self, side: Side, flank: Curves) -> Joint:
        """Where the fillet ends on each of the flank's sections; NaN if it leaves no flank."""

    def points(self, side: Side, v: Array, z: Array) -> Points:
        """Points (n, k) at `v` (n, k) in the sections `z` (n,); `v` is 0 at the root."""


class EnvelopeRoot(Root, Protocol):
    """A root that is made first, and to which the flanks are then fitted."""

    def flank_start(self, side: Side) -> float:
        """The least `u` of the flank that any section needs."""


@runtime_checkable
class RootShape(Protocol):
    """What a gear's `fillet` does."""

    def root(self, envelope: Envelope, z_range: Interval) -> EnvelopeRoot:
        """Fit the shape between the gear's flanks, or refuse one that does not fit."""


def require_prismatic(envelope: Envelope, shown: str) -> None:
    """Refuse a drawn fillet on a gear whose section changes along the face."""
    if not envelope.gear.feed.straight:
        raise envelope.gear.refusal(
            "fillet", shown, 'a spherical gear\'s root is cut by its hob. Use "generated".'
        )
