"""A loaded coupling over a revolution: the worst of its teeth, and the means of its positions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from meshing.coupling.gap import DEPTH, GAP, Z_HIGH, Z_LOW, Z
from meshing.coupling.loaded import ElasticCoupling, Position, solve_position
from meshing.coupling.rigid import PLACES, RigidCoupling
from meshing.coupling.windows import HEAVY
from meshing.fit.faults import MOST_FACE_LOAD_FACTOR
from meshing.loaded.strips.strip import FACE_EDGE, PROFILE_EDGE

FEWEST_PLACES = 80  # that the teeth of all positions take together
UNEVEN_POSITIONS = 16  # over a turn with pitch errors, besides those that suit the worst teeth
WORST_TEETH = 3


@dataclass(frozen=True, eq=False)
class Revolution:
    """The first `even` of the `positions` are evenly spaced, and give the means."""

    positions: list[Position]
    even: int

    @property
    def elastic(self) -> ElasticCoupling:
        return self.positions[0].elastic

    def mean(self, value: Callable[[Position], float]) -> float:
        return float(np.mean([value(at) for at in self.positions[: self.even]]))

    def each(self, values: Callable[[Position], Array]) -> Array:
        return np.array([values(at) for at in self.positions])

    @cached_property
    def tooth_forces(self) -> Array:
        """(positions, teeth), along the normal."""
        return self.each(lambda at: at.tooth_forces)

    @property
    def load_factor(self) -> float:
        """The largest force on a tooth, over an equal share."""
        return float(self.tooth_forces.max() / self.tooth_forces.mean())

    @property
    def teeth_in_contact(self) -> float:
        return self.mean(lambda at: int(np.count_nonzero(at.tooth_forces)))

    @property
    def tilting_moment(self) -> float:
        """With which the teeth resist the misalignment, in N mm."""
        return self.mean(lambda at: at.moment[1]) if self.positions[0].tilt.angle else 0.0

    @cached_property
    def root_stresses(self) -> Array:
        """(2, 2): of hub and sleeve, the largest tensile principal and von Mises stress."""
        return np.asarray(self.each(lambda at: at.root_stresses).max(axis=(0, 2)))

    @cached_property
    def pressure(self) -> Array:
        return self.each(lambda at: at.pressure)

    @cached_property
    def on_edge(self) -> NDArray[np.bool_]:
        """The cells (positions, teeth, cells) at a tip or a face end."""
        return np.array([np.logical_or(*_edges(at)) for at in self.positions])

    @property
    def peak_off_edge(self) -> float:
        """NaN if all the load is on edges."""
        return float(np.where(self.on_edge, 0, self.pressure).max()) or math.nan

    @property
    def peak_on_edge(self) -> bool:
        return bool(self.on_edge.ravel()[self.pressure.argmax()])

    @cached_property
    def along_face(self) -> tuple[float, bool]:
        """The heaviest tooth's highest over mean load along the shared face; and whether the load
        of any heavy tooth is gathered on a face end."""
        factors, at_ends = self.each(_along_face).swapaxes(0, 1)
        heavy = self.tooth_forces > HEAVY * self.tooth_forces.max()
        gathered = (at_ends * factors > MOST_FACE_LOAD_FACTOR) & heavy
        return float(factors.ravel()[self.tooth_forces.argmax()]), bool(gathered.any())

    @property
    def fastest_sliding(self) -> float:
        """Of any cell that carries, in mm for a radian of the shafts."""
        return max(float(at.sliding[at.forces > 0].max()) for at in self.positions)

    @property
    def sliding_work(self) -> float:
        """The torque (N mm) that a unit coefficient of friction would take."""
        return self.mean(lambda at: float(np.vdot(at.forces, at.sliding)))


def solve_revolution(elastic: ElasticCoupling, rigid: RigidCoupling, torque: float) -> Revolution:
    """Like teeth repeat after a pitch. With pitch errors a whole turn is solved, and each of the
    most forward teeth is also put at the two tightest places."""
    coupling, gaps = elastic.coupling, rigid.nearest[elastic.side][:, GAP]
    tightest, pitch = PLACES[gaps.argmin()], 2 * math.pi / coupling.teeth
    advances, further = coupling.advances(elastic.side), []
    if rigid.tilt.angle == 0:
        even = np.zeros(1)
    elif np.ptp(advances) == 0:
        even = np.linspace(0, pitch, math.ceil(FEWEST_PLACES / coupling.teeth), endpoint=False)
    else:
        even = np.linspace(0, 2 * math.pi, UNEVEN_POSITIONS, endpoint=False)
        worst = np.argsort(-advances, kind="stable")[:WORST_TEETH]
        further = [half - pitch * tooth for tooth in worst for half in (0, math.pi)]
    firsts = tightest + np.append(even, further)
    return Revolution([solve_position(elastic, rigid.tilt, torque, at) for at in firsts], len(even))


def worst_load_factor(elastic: ElasticCoupling, rigid: RigidCoupling, torque: float) -> float:
    """From one position only: that with the most forward tooth at the tightest place."""
    coupling, tightest = elastic.coupling, PLACES[rigid.nearest[elastic.side][:, GAP].argmin()]
    first = tightest - 2 * math.pi / coupling.teeth * coupling.advances(elastic.side).argmax()
    return Revolution([solve_position(elastic, rigid.tilt, torque, first)], 1).load_factor


def _along_face(at: Position) -> Array:
    """Each tooth's face load factor, and 1 if its load peaks at a face end (2, teeth)."""
    teeth, shape = np.arange(len(at.places)), (-1, *at.elastic.cells)
    columns = at.forces.reshape(shape).sum(axis=1)
    spread = np.diff(at.windows.face)[:, 0] / np.diff(at.windows.along)[:, 0]
    factors = spread * columns.max(axis=1) / np.maximum(columns.mean(axis=1), 1e-300)
    return np.stack([factors, _edges(at)[1].reshape(shape)[teeth, 0, columns.argmax(axis=1)]])


def _edges(at: Position) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The cells that reach into the border at the ends of the depth, and at those of the face."""
    module, (rows, columns), windows = at.elastic.coupling.module, at.elastic.cells, at.windows
    share = windows.centres(rows, columns)[1].reshape(at.forces.shape)
    to_tip = (np.minimum(share, 1 - share) - np.diff(windows.up) / rows / 2) * at.points[..., DEPTH]
    z, low, high = (at.points[..., column] for column in (Z, Z_LOW, Z_HIGH))
    to_end = np.minimum(z - low, high - z) - np.diff(windows.along) / columns / 2
    return to_tip < PROFILE_EDGE * module, to_end < FACE_EDGE * module
