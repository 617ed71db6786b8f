"""How far a coupling may be misaligned, and the thinning that an angle needs."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np

from hobbing.numerics.points import Array
from hobbing.numerics.solve import bisect
from hobbing.sides import Side
from meshing.coupling.coupling import Coupling, Tilt
from meshing.coupling.rigid import RigidCoupling, solve_rigid
from meshing.fit.tolerance import LARGEST_MISALIGNMENT, Bound
from meshing.pair import Mounting

TRIED = [2.0**-power for power in range(6, -1, -1)]  # shares of the furthest value, rising
HALVINGS = 12
CORNERS = 48  # of the usable region


@dataclass(frozen=True)
class Ray:
    """One error that grows from zero, up to the `furthest` value that could matter."""

    coupling: Coupling
    side: Side
    tilt_at: Callable[[float], Tilt]
    furthest: float

    def at(self, size: float) -> RigidCoupling:
        return solve_rigid(self.coupling, self.tilt_at(size), self.side)

    def bound(self, counted: Collection[str]) -> Bound:
        """The last value that has none of the `counted` faults."""
        return self.until(lambda rigid: next((f for f in rigid.faults if f in counted), ""))

    def until(self, fault: Callable[[RigidCoupling], str]) -> Bound:
        if limit := fault(self.at(0.0)):
            return Bound(math.nan, limit)
        good = 0.0
        for bad in (share * self.furthest for share in TRIED):
            if fault(self.at(bad)):
                good, bad = bisect(lambda size: not fault(self.at(size)), good, bad, HALVINGS)
                return Bound(good, fault(self.at(bad)))
            good = bad
        return Bound(good, "search_range")


def tilting(coupling: Coupling, side: Side) -> Ray:
    """The angle between the axes, at the axial shift of the design."""
    shift = coupling.origin.axial_shift
    return Ray(coupling, side, lambda angle: Tilt(angle, shift), LARGEST_MISALIGNMENT)


def erring(coupling: Coupling, side: Side, error: str, sign: int) -> Ray:
    """One field of a `Mounting`, from the design mounting."""
    faces = sum(gear.face_width for gear in coupling.gears)
    furthest = faces if error == "axial_shift" else LARGEST_MISALIGNMENT
    return Ray(coupling, side, lambda at: coupling.tilt(Mounting(**{error: at})), sign * furthest)


def jam_angle(coupling: Coupling, side: Side) -> float:
    """Where the backlash is used up: zero if there is none, and NaN if it never is."""
    angle, limit = tilting(coupling, side).until(lambda rigid: "jam" if rigid.backlash < 0 else "")
    if limit != "jam":
        return math.nan
    return 0.0 if math.isnan(angle) else angle


def mountings_at(coupling: Coupling, angle: float) -> Array:
    """Both misalignments (corners, 2), from the design mounting, that make this angle in all."""
    turn = np.linspace(0, 2 * math.pi, CORNERS, endpoint=False)
    vertical = np.arcsin(math.sin(angle) * np.cos(turn))
    horizontal = np.arctan(math.tan(angle) * np.sin(turn))
    return np.column_stack([vertical, horizontal]) - coupling.origin[:2]


def freeing_thinning(rigid: RigidCoupling) -> float:
    """The further thinning on the reference circle, of either member, that leaves no jam."""
    pitch_radius = rigid.coupling.pinion.gear.pitch_radius
    return max(-rigid.backlash, 0.0) * pitch_radius / rigid.coupling.base_radius(rigid.side)
