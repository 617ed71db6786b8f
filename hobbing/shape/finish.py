"""The finish: material taken off a flank after it is cut. It is evaluated on top of the cut.

An amount lies along the transverse line of action. It turns a point about the axis, into the
metal, by the amount over the base radius. The point's radius and section stay.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.gear import Gear
from hobbing.numerics.points import Array, Points, broadcast
from hobbing.shape.sections import Sections
from hobbing.shape.trace import Curve, Trace, curve_of
from hobbing.sides import Side

AMOUNTS = ("profile_crowning", "lead_crowning", "profile_slope", "lead_slope", "twist")
TRACES = ("profile_trace", "lead_trace")
MAX_MAP_NODES = 201  # each way
# Of the flank's roll length. Roll has no slope at the base circle and no value inside it, where a
# concave or recut tooth still has metal. So below this it fades smoothly to zero.
KNEE = 0.01
SLACK = 1e-3  # modules by which a relief may pass the flank's end, as printed sizes do


@dataclass(frozen=True)
class Relief:
    """It grows to `amount` over a `length` of roll or of face, or from a `diameter`."""

    amount: float
    length: float | None = None
    diameter: float | None = None
    parabolic: bool = False
    table: str = field(default="modifications", compare=False)  # that messages point to


@dataclass(frozen=True)
class FlankMap:
    """`removed[i][j]` at `profile[i]`, a roll length or a diameter, and at `z[j]`. Both rise."""

    profile: tuple[float, ...]
    z: tuple[float, ...]
    removed: tuple[tuple[float, ...], ...]
    by_diameter: bool = False


@dataclass(frozen=True)
class Modifications:
    """What is asked of one flank, in mm. False if that removes nothing."""

    tip_relief: Relief | None = None
    root_relief: Relief | None = None
    end_relief: Relief | None = None
    profile_crowning: float = 0.0
    lead_crowning: float = 0.0
    profile_slope: float = 0.0
    lead_slope: float = 0.0
    twist: float = 0.0
    map: FlankMap | None = None
    profile_trace: Trace | None = None
    lead_trace: Trace | None = None

    def __bool__(self) -> bool:
        if self.map and any(map(any, self.map.removed)):
            return True
        given = (value for value in vars(self).values() if not isinstance(value, FlankMap))
        return any(value.amount if isinstance(value, Relief) else value for value in given)

    @property
    def convex(self) -> bool:
        """Whether they leave no hollow or saddle, which could give a gap a second minimum."""
        uneven = self.twist or self.map or self.profile_trace or self.lead_trace
        return min(self.profile_crowning, self.lead_crowning) >= 0 and not uneven


class Ramp(NamedTuple):
    """A relief on its flank. It removes amount · s, or amount · s², where s = (x - start) / run is
    positive. x is z if it runs `along_face`, and else the roll length."""

    along_face: bool
    start: float
    run: float
    amount: float
    parabolic: bool


class Grid(NamedTuple):
    """A bicubic surface. `nodes` (rolls, z, 4) hold f, df/droll, df/dz and the mixed derivative."""

    roll: Array
    z: Array
    nodes: Array


@dataclass(frozen=True, eq=False)
class Finish:
    """One flank's modifications, between the roll lengths of its form circle and its tip."""

    gear: Gear
    side: Side
    modifications: Modifications
    form_roll: float
    tip_roll: float

    def __bool__(self) -> bool:
        return bool(self.modifications)

    @property
    def base_radius(self) -> float:
        return self.gear.base_radius(self.side)

    @property
    def knee(self) -> float:
        return KNEE * abs(self.tip_roll - self.form_roll)

    def roll(self, radius: ArrayLike, z: ArrayLike) -> Array:
        """The roll length, with the radius counted from the section's own datum."""
        radii, sections = broadcast(radius, z)
        squared = (radii - self.gear.feed.rise(sections)) ** 2 - self.base_radius**2
        fading = np.exp(np.minimum(squared / self.knee**2 - 1, 0) / 2)
        return np.asarray(np.sqrt(np.maximum(squared, self.knee**2)) * fading)

    def radius(self, roll: ArrayLike, z: ArrayLike) -> Array:
        rolls, sections = broadcast(roll, z)
        return np.asarray(np.hypot(rolls, self.base_radius) + self.gear.feed.rise(sections))

    def removed(self, radius: ArrayLike, z: ArrayLike) -> Array:
        return self.removed_at(self.roll(radius, z), z)

    def removed_at(self, roll: ArrayLike, z: ArrayLike) -> Array:
        rolls, sections = broadcast(roll, z)
        total = self._unmapped(rolls, sections)
        return total + _on_grid(self.grid, rolls, sections) if self.grid else total

    def removed_on(self, rolls: Array, z: Array) -> Array:
        """The same at every pairing (rolls, z), many times faster."""
        total = self._unmapped(*broadcast(rolls[:, None], z))
        if not (grid := self.grid):
            return total
        (row, up), (column, across) = _hermite(grid.roll, rolls), _hermite(grid.z, z)
        ends = [grid.nodes[row + i // 2, :, i % 2 :: 2] * up[i][:, None, None] for i in range(4)]
        rows = np.sum(ends, axis=0)
        for j in range(4):
            total += rows[:, column + j // 2, j % 2] * across[j]
        return total

    def _unmapped(self, rolls: Array, sections: Array) -> Array:
        asked = self.modifications
        t = (rolls - self.form_roll) / (self.tip_roll - self.form_roll) - 0.5
        w = sections / self.gear.face_width
        total = t * (4 * asked.profile_crowning * t + asked.profile_slope + asked.twist * w)
        total += w * (4 * asked.lead_crowning * w + asked.lead_slope)
        for ramp in self.ramps:
            s = np.maximum(((sections if ramp.along_face else rolls) - ramp.start) / ramp.run, 0)
            total += ramp.amount * (s * s if ramp.parabolic else s)
        return np.asarray(total)

    def applied(self, points: Points, share: ArrayLike = 1.0) -> Points:
        """Points of the cut, with a `share` of the finish taken off."""
        if not self:
            return points
        step, radius = 1e-6 * self.gear.module, points.radius
        offsets = np.reshape([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]], (2, 5, *[1] * radius.ndim))
        removed = self.removed(radius + step * offsets[0], points.z + step * offsets[1])
        turn, outer, inner, ahead, behind = removed * np.asarray(share) / self.base_radius
        tilt = np.stack([outer - inner, np.zeros_like(turn), ahead - behind], axis=-1) / (2 * step)
        arm = radius * np.abs(points.local_normal[..., 1])
        normal = points.local_normal + arm[..., None] * tilt
        normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
        return replace(points.turned(-self.gear.sign(self.side) * turn), local_normal=normal)

    @property
    def profile_breaks(self) -> list[float]:
        """The roll lengths at which reliefs start."""
        return sorted(ramp.start for ramp in self.ramps if not ramp.along_face)

    @property
    def face_breaks(self) -> list[float]:
        return sorted(ramp.start for ramp in self.ramps if ramp.along_face)

    @cached_property
    def ramps(self) -> list[Ramp]:
        """The reliefs that remove anything. One that does not fit on the flank is refused."""
        asked, ramps, half = self.modifications, [], self.gear.face_width / 2
        for name, relief, end, far in (
            ("tip_relief", asked.tip_relief, self.tip_roll, self.form_roll),
            ("root_relief", asked.root_relief, self.form_roll, self.tip_roll),
        ):
            if relief and relief.amount:
                run = math.copysign(self._length(name, relief, end, far), end - far)
                ramps.append(Ramp(False, end - run, run, relief.amount, relief.parabolic))
        if (relief := asked.end_relief) and relief.amount:
            if not relief.length or relief.length > half:
                reason = f"the two reliefs would overlap. Use up to half the face, {half:.6g} mm."
                raise self.gear.refusal(f"{relief.table}.end_relief.length", relief.length, reason)
            for sign in (-1, 1):
                start, run = sign * (half - relief.length), sign * relief.length
                ramps.append(Ramp(True, start, run, relief.amount, relief.parabolic))
        return ramps

    def _length(self, name: str, relief: Relief, end: float, far: float) -> float:
        """Of roll, for a relief that grows toward the roll length `end`."""
        whole, slack = abs(end - far), SLACK * self.gear.module
        if relief.diameter is None:
            if relief.length and relief.length <= whole + slack:
                return relief.length
            raise self.gear.refusal(
                f"{relief.table}.{name}.length",
                relief.length,
                f"this is longer than the {self.side} flank. Use up to {whole:.3f} mm, its roll "
                "length from the form circle to the tip.",
            )
        at_end, at_far = 2 * self.radius([end, far], 0.0)
        inward = math.copysign(1.0, at_far - at_end)
        if slack < inward * (relief.diameter - at_end) <= abs(at_far - at_end) + slack:
            return abs(end - _roll(relief.diameter / 2, self.base_radius))
        form, tip = 2 * self.radius([self.form_roll, self.tip_roll], 0.0)
        raise self.gear.refusal(
            f"{relief.table}.{name}.{'start' if name == 'tip_relief' else 'end'}_diameter",
            relief.diameter,
            f"this leaves no relief within the {self.side} flank. Use a diameter between "
            f"{form:.3f} mm, the form circle, and {tip:.3f} mm, the tip.",
        )

    @cached_property
    def traces(self) -> dict[str, Curve]:
        """By their keys. Each is zero at the middle of the flank, as crowning and slopes are."""
        middles = (self.form_roll + self.tip_roll) / 2, 0.0
        return {
            name: curve.zero_at(middle)
            for name, middle in zip(TRACES, middles, strict=True)
            if (trace := getattr(self.modifications, name))
            if (curve := curve_of(trace, self.base_radius))
        }

    @cached_property
    def grid(self) -> Grid | None:
        """The map and the traces together, as one spline over roll length and z."""
        mapped, curves = self._map_grid(), [self.traces.get(name) for name in TRACES]
        if not any(curves):
            return mapped
        half = self.gear.face_width / 2
        axes = [np.sort([self.form_roll, self.tip_roll]), np.array([-half, half])]
        for index, curve in enumerate(curves):
            if mapped and curve:
                both = np.concatenate([mapped[index][1:-1], curve.nodes])
                axes[index] = np.linspace(both.min(), both.max(), MAX_MAP_NODES)
            elif curve:
                axes[index] = curve.nodes
            elif mapped:
                axes[index] = mapped[index][1:-1]
        places = np.meshgrid(*axes, indexing="ij")
        values = _on_grid(mapped, *places) if mapped else np.zeros_like(places[0])
        for curve, along in zip(curves, places, strict=True):
            values += curve.at(along) if curve else 0.0
        return _grid_through(axes[0], axes[1], values)

    def _map_grid(self) -> Grid | None:
        if (given := self.modifications.map) is None:
            return None
        rolls = np.array(given.profile)
        if given.by_diameter:
            rolls = np.array([_roll(diameter / 2, self.base_radius) for diameter in rolls])
        kept = np.append(np.diff(rolls) > 0, True)  # of rows inside the base circle, the last
        return _grid_through(rolls[kept], np.array(given.z), np.array(given.removed)[kept])


def finish_of(survey: Sections, side: Side, modifications: Modifications) -> Finish:
    """The flank's ends are those of mid-face, or of the nearest section that has a flank."""
    gear, has_flank = survey.gear, survey.has_flank(side)
    row = np.argmin(np.abs(survey.z) + gear.face_width * ~has_flank)
    ends = survey.flank(side, [0.0, 1.0]).radius[row]
    if not has_flank[row]:
        ends[0] = survey.root_radius[row]
    form, tip = (_roll(end, gear.base_radius(side)) for end in ends - gear.feed.rise(survey.z)[row])
    return Finish(gear, side, modifications, form, tip)


def _roll(radius: float, base_radius: float) -> float:
    return math.sqrt(max(radius**2 - base_radius**2, 0.0))


def _grid_through(rolls: Array, sections: Array, values: Array) -> Grid:
    (roll, *up), (z, *across) = _spline(rolls), _spline(sections)
    return Grid(roll, z, np.stack([a @ values @ b.T for b in across for a in up], axis=-1))


def _spline(x: Array) -> tuple[Array, Array, Array]:
    """Nodes, and the matrices that give a cubic spline's values and slopes there from its values
    at `x`. One more node at each end lets it level off."""
    from scipy.interpolate import CubicSpline

    values = np.eye(len(x))
    slopes, before, after = CubicSpline(x, values)(x, 1), x[0] - x[1], x[-1] - x[-2]
    first, last = values[0] + slopes[0] * before / 2, values[-1] + slopes[-1] * after / 2
    nodes = np.concatenate([[x[0] + before], x, [x[-1] + after]])
    return nodes, np.vstack([first, values, last]), np.pad(slopes, ((1, 1), (0, 0)))


def _on_grid(grid: Grid, roll: Array, z: Array) -> Array:
    (row, up), (column, across) = _hermite(grid.roll, roll), _hermite(grid.z, z)
    terms = (
        grid.nodes[row + i // 2, column + j // 2, i % 2 + 2 * (j % 2)] * up[i] * across[j]
        for i, j in np.ndindex(4, 4)
    )
    return np.asarray(sum(terms))


def _hermite(nodes: Array, x: Array) -> tuple[NDArray[np.intp], list[Array]]:
    """The cell of each x, and the weights of the value and the slope at its start and its end."""
    cell = np.clip(np.searchsorted(nodes, x) - 1, 0, len(nodes) - 2)
    width = np.diff(nodes)[cell]
    s = np.clip((x - nodes[cell]) / width, 0, 1)
    end = s * s * (3 - 2 * s)
    return np.asarray(cell), [1 - end, width * s * (1 - s) ** 2, end, width * s * s * (s - 1)]
