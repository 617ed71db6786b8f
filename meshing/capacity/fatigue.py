"""Strength against load cycles, and Miner's rule over a spectrum as ISO 6336-6 has it.

A step that puts stress s on n cycles does the damage n / N(s), where N(s) is the life at that
stress. The safety factor is that on all stresses at which the damages add up to 1.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from hobbing.numerics.solve import bisect
from meshing.capacity.materials import Knots

LONG_LIFE = 1e10  # cycles, past which strength falls no further
HALVINGS = 48  # of the safety factor's bracket, which leaves rounding error


class Step(NamedTuple):
    """The pinion's torque (N mm) and speed (rpm), for a share of the running time."""

    torque: float
    speed: float
    share: float


def on_curve(knots: Knots, x: float) -> float:
    """Straight between the knots on logarithmic scales, and level beyond them."""
    if x <= knots[0][0]:
        return knots[0][1]
    for (x0, y0), (x1, y1) in pairwise(knots):
        if x <= x1:
            return y0 * (y1 / y0) ** (math.log(x / x0) / math.log(x1 / x0))
    return knots[-1][1]


class Limit(NamedTuple):
    """A material's endurance limit (MPa) with what bears on it.

    `life` holds the life factor against cycles. Each of the `influences` has a static value and
    one from the knee on. Between them it goes with the life factor, which is the standard's
    straight line from static to reference strength.
    """

    endurance: float
    life: Knots
    influences: dict[str, tuple[float, float]]

    def factors(self, cycles: float) -> tuple[float, dict[str, float]]:
        """The life factor and the influences."""
        life = on_curve(self.life, cycles)
        toward_static = math.log(life) / math.log(self.life[0][1]) if life > 1 else 0.0
        return life, {
            name: reference * (static / reference) ** toward_static
            for name, (static, reference) in self.influences.items()
        }

    @property
    def curve(self) -> Knots:
        """Strength against cycles. It is kept from rising, as it might on a flat life curve."""
        cycles = [knot[0] for knot in self.life]
        found = (life * math.prod(rest.values()) for life, rest in map(self.factors, cycles))
        return tuple(zip(cycles, (self.endurance * f for f in accumulate(found, min)), strict=True))


class Exposure(NamedTuple):
    """What one step asks of a flank or a root, and the strength `curve` at that step's speed."""

    stress: float
    cycles: float
    curve: Knots

    def damage(self, factor: float = 1.0) -> float:
        stress = factor * self.stress
        if stress > self.curve[0][1]:
            return math.inf
        for (n0, s0), (n1, s1) in pairwise(self.curve):
            if stress > s1:
                return self.cycles / (n0 * (n1 / n0) ** (math.log(stress / s0) / math.log(s1 / s0)))
        return 0.0


def damage(steps: Sequence[Exposure], factor: float = 1.0) -> float:
    return sum(step.damage(factor) for step in steps)


def safety(steps: Sequence[Exposure]) -> float:
    """It lies between that of the worst step alone, and that if each step had all the cycles."""
    total = sum(step.cycles for step in steps)
    low = min(on_curve(step.curve, total) / step.stress for step in steps)
    high = min(on_curve(step.curve, step.cycles) / step.stress for step in steps)
    if high > low:
        low, _ = bisect(lambda factor: damage(steps, factor) <= 1, low, high, HALVINGS)
    return low
