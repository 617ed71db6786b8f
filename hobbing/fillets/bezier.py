"""One quintic Bezier curve across the tooth space, curvature-continuous (G2) with both flanks.

Position, tangent and curvature at a join take three control points, so five is the least degree
that leaves both joins free. The curve is built from the flanks, and so is G2 whatever its shape
numbers are. It lies in the drive side's complex plane (see `hobbing.nominal.tooth`).
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hobbing.envelope import Envelope
from hobbing.fillets.base import Joint, require_prismatic
from hobbing.gear import Gear
from hobbing.numerics.patch import Interval
from hobbing.numerics.points import Array, Complex, Points, screwed
from hobbing.numerics.solve import scalar_root
from hobbing.numerics.surface import Curves
from hobbing.sides import SIDES, PerSide, Side, per_side

DEGREE = 5
TO_POWERS = np.array(
    [
        [(-1) ** (k - i) * math.comb(DEGREE, k) * math.comb(k, i) for i in range(DEGREE + 1)]
        for k in range(DEGREE + 1)
    ]
)
ORDERS = np.arange(DEGREE + 1)
SAMPLES = np.linspace(0, 1, 201)
LEAST_ROLL = 0.02  # modules: nearer the base circle, the flank's curvature is out of reach


class Handles(NamedTuple):
    """One side's shape, in modules: the `depth` of the join from the reference circle toward the
    root, and the steps along the flank's tangent to the `first` and on to the `second` control
    point."""

    depth: float
    first: float
    second: float


class Join(NamedTuple):
    """A point of a flank in its own side's plane. `curvature` is positive where it is hollow."""

    point: complex
    normal: complex
    curvature: float


@dataclass(frozen=True, eq=False)
class Quintic:
    """Its parameter runs from 0 on the drive flank to 1 on the next tooth's coast flank."""

    controls: Complex
    outward: int

    def at(self, t: ArrayLike, derivative: int = 0) -> Complex:
        return np.power.outer(t, ORDERS[: DEGREE + 1 - derivative]) @ self._powers[derivative]

    def curvature(self, t: ArrayLike) -> Array:
        """Positive where the root is hollow."""
        tangent = self.at(t, 1)
        return -self.outward * (tangent.conj() * self.at(t, 2)).imag / np.abs(tangent) ** 3

    @cached_property
    def deepest(self) -> float:
        """The parameter of the point that lies furthest from the tips."""
        t = float(SAMPLES[np.argmin(self.outward * np.abs(self.at(SAMPLES)))])
        for _ in range(4):
            point, tangent, bend = (complex(self.at(t, order)) for order in range(3))
            slope = (point.conjugate() * tangent).real
            step = slope / (abs(tangent) ** 2 + (point.conjugate() * bend).real)
            t = min(max(t - min(max(step, -SAMPLES[1]), SAMPLES[1]), 0.0), 1.0)
        return t

    @property
    def root_radius(self) -> float:
        return abs(complex(self.at(self.deepest)))

    def wall(self, side: Side, v: ArrayLike, pitch_angle: float) -> tuple[Complex, Complex]:
        """Points and normals in that side's own plane, from the root (`v` = 0) to the join."""
        t = self.deepest + np.asarray(v) * ((side == "coast") - self.deepest)
        points, normals = self.at(t), -1j * self.outward * self.at(t, 1)
        if side == "drive":
            return points, normals
        turn = cmath.rect(1, pitch_angle)
        return points.conj() * turn, normals.conj() * turn

    def sound(self, pitch_angle: float) -> bool:
        """Whether both walls rise all the way, and leave both a space and a tooth between them."""
        drive, coast = (self.wall(side, SAMPLES, pitch_angle)[0] for side in SIDES)
        rise, other_rise = self.outward * np.abs(drive), self.outward * np.abs(coast)
        if not ((np.diff(rise) > 0).all() and (np.diff(other_rise) > 0).all()):
            return False
        tooth = np.angle(drive) + np.interp(rise, other_rise, np.angle(coast))
        return bool(((tooth > 0) & (tooth < pitch_angle))[1:].all())

    @cached_property
    def _powers(self) -> tuple[Complex, Complex, Complex]:
        powers, orders = TO_POWERS @ self.controls, ORDERS[1:]
        slopes = powers[1:] * orders
        return powers, slopes, slopes[1:] * orders[:-1]


def quintic(gear: Gear, joins: PerSide[Join], shape: PerSide[Handles], scale: float = 1) -> Quintic:
    """The curve with every step along a tangent multiplied by `scale`."""

    def controls(side: Side) -> Complex:
        point, normal, curvature = joins[side]
        first, second = (scale * gear.module * step for step in shape[side][1:])
        downward = 1j * gear.outward * normal
        aside = DEGREE / (DEGREE - 1) * curvature * first**2 * normal
        return point + np.array([0, first * downward, (first + second) * downward + aside])

    far = controls("coast")[::-1].conj() * cmath.rect(1, gear.pitch_angle)
    return Quintic(np.concatenate([controls("drive"), far]), gear.outward)


def scale_to_root(gear: Gear, joins: PerSide[Join], shape: PerSide[Handles]) -> float:
    """The scale at which the curve touches the root circle; NaN if there is none."""

    def height(scale: float) -> float:
        return gear.outward * (quintic(gear, joins, shape, scale).root_radius - gear.root_radius)

    high = next((scale for scale in 1.1 * 1.5 ** np.arange(12) if height(scale) < 0), math.nan)
    return scalar_root(height, 1e-3, float(high))


def join_radius(gear: Gear, handles: Handles) -> float:
    return gear.pitch_radius - gear.outward * handles.depth * gear.module


@dataclass(frozen=True)
class BezierFillet:
    """The steps of `shape` are scaled together until the curve touches the root circle."""

    shape: PerSide[Handles]

    def root(self, envelope: Envelope, z_range: Interval) -> "BezierRoot":
        gear, numbers = envelope.gear, (*self.shape.drive, *self.shape.coast)
        shown = f"{{ bezier = [{', '.join(f'{number:g}' for number in numbers)}] }}"
        require_prismatic(envelope, shown)
        for side in SIDES:
            low, high = _depths(gear, side)
            if not low < self.shape[side].depth < high:
                raise gear.refusal(
                    "fillet",
                    shown,
                    f"the {side} join is off the involute. Give it a depth between {low:.4g} and "
                    f"{high:.4g} modules, or run tca optimize on this gear.",
                )
        starts = per_side(
            lambda side: float(
                envelope.edge_parameter(side, join_radius(gear, self.shape[side]), 0)
            )
        )
        joins = per_side(lambda side: _join(envelope, side, starts[side]))
        scale = scale_to_root(gear, joins, self.shape)
        curve = None if math.isnan(scale) else quintic(gear, joins, self.shape, scale)
        if curve is None or not curve.sound(gear.pitch_angle):
            raise gear.refusal(
                "fillet",
                shown,
                "this curve does not reach the root circle in one sweep. "
                "Make the two sides' steps more alike, or run tca optimize on this gear.",
            )
        return BezierRoot(gear, curve, starts)


@dataclass(frozen=True, eq=False)
class BezierRoot:
    gear: Gear
    curve: Quintic
    starts: PerSide[float]

    def flank_start(self, side: Side) -> float:
        return self.starts[side]

    def joint(self, side: Side, flank: Curves) -> Joint:
        ones = np.ones_like(flank.z)
        return Joint(self.starts[side] * ones, ones, ones < 0)

    def points(self, side: Side, v: Array, z: Array) -> Points:
        point, normal = self.curve.wall(side, v, self.gear.pitch_angle)
        sign, sections = self.gear.sign(side), z[:, None] + 0 * v
        return screwed(
            point.real,
            sign * point.imag,
            normal.real,
            sign * normal.imag,
            sections,
            self.gear.twist,
        )


def _depths(gear: Gear, side: Side) -> tuple[float, float]:
    """The depths between which there is an involute to join."""
    least = math.hypot(gear.base_radius(side), LEAST_ROLL * gear.module)
    radii = (gear.tip_radius, gear.root_radius if gear.internal else max(gear.root_radius, least))
    low, high = (gear.outward * (gear.pitch_radius - radius) / gear.module for radius in radii)
    return low, high


def _join(envelope: Envelope, side: Side, u: float) -> Join:
    """From the flank that the tool really cuts, which for a hob is not quite an involute."""
    gear = envelope.gear
    points = envelope.edge(side, u + 1e-4 * gear.module * np.array([-1, 0, 1]), 0.0)
    position, normal = (
        values[:, 0] + 1j * gear.sign(side) * values[:, 1]
        for values in (points.position, points.normal)
    )
    normal /= np.abs(normal)
    curvature = -((normal[2] - normal[0]) / (position[2] - position[0])).real
    return Join(complex(position[1]), complex(normal[1]), float(curvature))
