"""The forces on all teeth that carry a torque, with the hub free to centre itself.

With C the flexibility, g the gaps, and B each cell's approach for a unit of each of the hub's
three motions q (a turn times the base radius, and two shifts):

    f ≥ 0,    g + C f - B q ≥ 0 and zero where f > 0,    Bᵀ f = (torque / base radius, 0, 0).

Cells enter and leave contact as in Kalker's (1990) algorithm NORM. A few teeth may leave the hub
free in some direction, so each step ties q to its last value by weak springs, whose force vanishes
as the steps converge: the method of multipliers.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import nnls

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array
from meshing.compliance.slices import inverse

SPRING = 1e-3  # of one tooth's stiffness
BOLD_STEPS, MOST_STEPS = 20, 300  # in the first, cells enter and leave at once
ROUGH, TOLERANCE = 1e-2, 1e-7


class Flexibility(Protocol):
    def own(self, tooth: int) -> Array:
        """Between the cells of one tooth pair (cells, cells)."""

    def deflection(self, forces: Array) -> Array:
        """Of all cells under the forces on all, both (teeth, cells)."""


class Balance(NamedTuple):
    """`stiffness` is the tangent: the growth of the total force with the first of the `motion`."""

    forces: Array
    motion: Array
    stiffness: float


def on_springs(gaps: Array, arms: Array, total: float, compliance: float) -> tuple[Array, Array]:
    """Forces (teeth,) and motion, if each tooth were one spring with `arms` (teeth, 3)."""
    least, tie = gaps.min(), 1e4
    system = np.vstack([np.eye(len(gaps)), tie * arms.T])
    wanted = np.concatenate([(least - gaps) / (compliance * total), [tie, 0, 0]])
    try:
        shares = nnls(system, wanted, maxiter=30 * len(gaps))[0]
    except RuntimeError as error:
        raise _unsettled() from error
    closed = gaps + compliance * total * shares
    motion = np.linalg.lstsq(arms[shares > 0], closed[shares > 0] - least, rcond=1e-6)[0]
    return total * shares, motion + np.array([least, 0, 0])


def balance(
    flexibility: Flexibility,
    gaps: Array,
    arms: Array,
    total: float,
    start: tuple[NDArray[np.bool_], Array],
    compliance: float,
) -> Balance:
    """`gaps` are (teeth, cells) and `arms` (teeth, cells, 3). `start` guesses the cells that touch
    and the motion, and `compliance` is roughly that of one tooth pair."""
    touching, motion = start
    load, spring = np.array([total, 0, 0]), SPRING / compliance
    faces, gaps = np.isfinite(gaps), np.nan_to_num(gaps, posinf=0.0)
    system, forces = _Touching(flexibility, arms), np.zeros_like(gaps)
    touching, accuracy = touching & faces, ROUGH
    for step in range(MOST_STEPS):
        system.take(touching, spring)
        forces = system.solve(arms @ (motion + load / spring) - gaps, forces, accuracy)
        unbalanced = load - np.tensordot(forces, arms, 2)
        motion = motion + unbalanced / spring
        left = gaps + flexibility.deflection(forces) - arms @ motion
        pulling = forces < 0
        entering = faces & ~touching & (left < -TOLERANCE * compliance * forces.sum(axis=1).max())
        if pulling.any() or entering.any():
            wary = step >= BOLD_STEPS and pulling.any()
            touching = (touching & ~pulling) | (entering & (not wary))
            accuracy = accuracy if step < BOLD_STEPS else TOLERANCE
        elif accuracy > TOLERANCE:
            accuracy = TOLERANCE
        elif np.abs(unbalanced).max() > 10 * TOLERANCE * total:
            spring = max(spring / 10, 1e-3 * SPRING / compliance)
        else:
            system.take(touching, spring := SPRING / compliance)
            more = system.solve(arms[..., 0] / spring, 0 * forces, TOLERANCE).sum()
            return Balance(forces, motion, spring * more / (1 - more))
    raise _unsettled()


class _Touching:
    """C + B Bᵀ / spring on the cells that touch, solved by conjugate gradients.

    The preconditioner leaves out only how one tooth's load moves the others.
    """

    def __init__(self, flexibility: Flexibility, arms: Array) -> None:
        teeth, cells, _ = arms.shape
        self.flexibility, self.arms = flexibility, arms.reshape(-1, 3)
        self.touching = np.zeros((teeth, cells), bool)
        self.inverses = np.zeros((teeth, cells, cells))

    def take(self, touching: NDArray[np.bool_], spring: float) -> None:
        for tooth in np.flatnonzero((touching != self.touching).any(axis=1)):
            self.inverses[tooth] = 0
            if (cells := touching[tooth].nonzero()[0]).size:
                entries = cells[:, None] * touching.shape[1] + cells
                own = self.flexibility.own(int(tooth)).take(entries)
                self.inverses[tooth].ravel()[entries] = inverse(own)
        self.touching, self.spring = touching, spring
        self.pushed = (self.inverses @ self.arms.reshape(*touching.shape, 3)).reshape(-1, 3)
        self.yielding = np.linalg.inv(self.arms.T @ self.pushed + spring * np.eye(3))

    def solve(self, approach: Array, guess: Array, accuracy: float) -> Array:
        def product(forces: Array) -> Array:
            tied = self.arms @ (forces.ravel() @ self.arms) / self.spring
            return self.flexibility.deflection(forces) + tied.reshape(forces.shape)

        def precondition(residual: Array) -> Array:  # Woodbury's identity
            motion = self.yielding @ (residual.ravel() @ self.pushed)
            rest = residual - (self.arms @ motion).reshape(residual.shape)
            return np.asarray((self.inverses @ rest[..., None])[..., 0])

        forces = guess * self.touching
        forces = forces + precondition(approach - product(forces))
        return _conjugate_gradients(product, precondition, approach, forces, accuracy)


def _conjugate_gradients(
    product: Callable[[Array], Array],
    precondition: Callable[[Array], Array],
    wanted: Array,
    forces: Array,
    accuracy: float,
) -> Array:
    residual = wanted - product(forces)
    direction, last = np.zeros_like(forces), np.inf
    for _ in range(MOST_STEPS):
        correction = precondition(residual)
        if np.abs(correction).max() <= accuracy * np.abs(forces).max():
            return forces + correction
        size = float(np.vdot(residual, correction))
        direction, last = correction + size / last * direction, size
        response = product(direction)
        length = size / np.vdot(direction, response)
        forces, residual = forces + length * direction, residual - length * response
    raise _unsettled()


def _unsettled() -> ConvergenceError:
    return ConvergenceError("the load on the coupling's teeth did not settle")
