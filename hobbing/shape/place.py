"""Where a gear's teeth stand about its axis: pitch errors and runout."""

from dataclasses import dataclass

import numpy as np

from hobbing.gear import Gear
from hobbing.numerics.points import Array
from hobbing.sides import Side


@dataclass(frozen=True)
class Place:
    """`pitch` is each tooth's cumulative error along the reference circle, counter-clockwise; it
    may be empty, and is of both flanks unless there is a `coast_pitch`.
    The toothing's centre is off the axis by half of `runout`, toward tooth 0.

    Both advance a flank: they turn it about the axis, out of the metal, by an angle.
    """

    pitch: tuple[float, ...] = ()
    runout: float | None = None
    coast_pitch: tuple[float, ...] = ()

    def __bool__(self) -> bool:
        """Whether any error is given, be it zero."""
        return bool(self.pitch) or self.runout is not None

    def pitch_advance(self, gear: Gear, side: Side) -> Array:
        """Of each tooth's flank (teeth,)."""
        errors = self.coast_pitch if side == "coast" and self.coast_pitch else self.pitch
        return gear.sign(side) * np.array(errors or [0.0] * gear.teeth) / gear.pitch_radius

    def runout_advance(self, gear: Gear, side: Side, pressure_angle: float, toward: Array) -> Array:
        """Of the flanks in mesh, while the mate lies at the polar angles `toward`.

        It is the eccentricity's part along the line of action, which is exact for involutes.
        """
        along = np.sin(gear.outward * pressure_angle - gear.sign(side) * toward)
        return np.asarray((self.runout or 0) / 2 * along / gear.base_radius(side))
