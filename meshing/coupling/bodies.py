"""How the teeth of a hub or a sleeve yield when all of them are loaded at once."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from hobbing.numerics.points import Array
from hobbing.sides import Side
from hobbing.tooth import Tooth
from meshing.compliance import root_stress
from meshing.compliance.gear import Compliance, compliance
from meshing.material import Material

FELT = 2e-3  # of a neighbour's largest response: finer shapes of load are not carried to it


@dataclass(frozen=True, eq=False)
class Body:
    """One member's compliance, with every tooth's share in every other's deflection."""

    model: Compliance

    @cached_property
    def _ahead(self) -> list[tuple[int, float]]:
        """The teeth that feel a load, each with its weight: the opposite one is listed twice."""
        rim = self.model.rim
        offsets = range(-rim.reach, rim.reach + 1)
        return [(ahead, 0.5 if 2 * abs(ahead) == rim.teeth else 1.0) for ahead in offsets]

    @cached_property
    def felt(self) -> Array:
        """The few mixtures (m, r) of the flank's smooth shapes that other teeth feel."""
        others = (self.model.remainder(ahead) for ahead, _ in self._ahead if ahead)
        squares, mixtures = np.linalg.eigh(sum(each @ each.T for each in others))
        return mixtures[:, squares > FELT**2 * squares[-1]]

    @cached_property
    def _harmonics(self) -> NDArray[np.complex128]:
        felt, teeth = self.felt, self.model.rim.teeth
        around = np.zeros((teeth, felt.shape[1], felt.shape[1]))
        for ahead, weight in self._ahead:
            if ahead:
                around[ahead] += weight * felt.T @ self.model.remainder(ahead) @ felt
        around = (around + np.roll(around[::-1], 1, axis=0).swapaxes(1, 2)) / 2  # reciprocity
        return np.fft.rfft(around, axis=0)

    def from_other_teeth(self, loads: Array) -> Array:
        """Each tooth's deflection under the loads on the rest, both (teeth, r) in `felt`."""
        waves = self._harmonics @ np.fft.rfft(loads, axis=0)[..., None]
        return np.fft.irfft(waves[..., 0], len(loads), axis=0)

    def root_peaks(self, radius: Array, z: Array, force: Array) -> Array:
        """The largest tensile principal and von Mises stress (teeth, 2) in each tooth's roots,
        under forces at points (teeth, n) of the flanks."""
        model, carrying = self.model, force > 0
        teeth, count = len(force), model.held.shape[1]
        nodes, shares = model.grid.shares(radius[carrying], z[carrying])
        places, weights = np.nonzero(carrying)[0] * count + nodes, shares * force[carrying]
        forces = np.bincount(places.ravel(), weights.ravel(), teeth * count).astype(np.float32)
        forces = forces.reshape(teeth, count)
        pulls = model.reactions @ forces.T
        cuts = sum(
            weight * np.roll(model.rim.cuts(ahead, pulls), ahead, axis=1)
            for ahead, weight in self._ahead
        )
        readings = np.transpose(cuts) @ model.carried.T + forces @ model.held.T
        clear = np.tile((model.shadows @ (forces.T > 0) == 0).T, 3)
        return root_stress.peaks(readings * clear).astype(float)


def body_of(tooth: Tooth, material: Material, side: Side, refinement: float) -> Body:
    return _body(compliance(tooth, material, side, refinement, all_round=True))


_body = lru_cache(maxsize=4)(Body)
