"""What a hob leaves of a blank, found with no equation of meshing.

Take a circle of the work, of radius r in the section z. At the feed position t it crosses the plane
that lies a distance a along the hob, at some distance d from the hob's axis. If the middle of the
groove meets the circle's point of polar angle θ there, then a wall of the groove meets the point

    half angle = ±θ(a, t) + k w(d(a, t)),

where w is the groove's half width and k the work's turn per mm of thread. The side of the tooth is
the least such angle over all t and |a| ≤ length / 2. An inner minimum is the envelope of the edge
or of the tip round, one on the bound of a is cut by the hob's end, and two that tie make a crease.
A scan along the hob finds the minima, and Newton's method refines each.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hobbing.errors import ConvergenceError
from hobbing.numerics.points import Array, broadcast
from hobbing.sides import PerSide, Side
from hobbing.tools.hob.motion import HobMotion
from hobbing.tools.hob.wall import Wall

PLANES = 33  # along the hob, in the scan
MINIMA = 3  # of the scan that are refined: the generating one, and one toward each end
BATCH = 300  # points scanned at once, which keeps the arrays in the processor's cache
MAX_ITERATIONS = 200
MAX_HALVINGS = 30
WIPED_OUT = 0.6  # pitches past the tooth's middle
PATH_ANGLE = 1.5  # radians of a curved feed path, either way, within which the hob must clear
# In modules.
CLEARANCE = 0.15  # from the blank, at which the hob has left it
NUDGE = 1e-3  # step for derivatives
SETTLED = 1e-12  # a Newton step that would cut less than this ends the search
STALLED = 1e-6  # so does one that cuts nothing, if it promised less than this


class Cut(NamedTuple):
    """The deepest cut at some points: the tooth's half angle, and the machine's position."""

    half_angle: Array
    along: Array
    travel: Array


class Passage(NamedTuple):
    """How the hob passes n sections `z`. In each of some planes `along` it (n, k), `travel` is
    the feed at which it comes nearest to the work's axis. `root` is the least radius reached."""

    z: Array
    root: Array
    along: Array
    travel: Array

    def select(self, rows: ArrayLike) -> "Passage":
        return Passage(*(field[np.asarray(rows)] for field in self))


@dataclass(frozen=True, eq=False)
class HobSweep:
    """Half angles count from +X toward the side's own flank, before any thinning."""

    motion: HobMotion
    walls: PerSide[Wall]
    length: float
    rounding: float  # how far (mm) the walls may stand back from a sharp tip

    @np.errstate(invalid="ignore", divide="ignore")
    def passage(self, z: Array, exact: bool = True) -> Passage:
        """`root` is NaN in a section that the hob never clears as it feeds on. Unless `exact`,
        it is only the deepest that the scan's planes reach."""
        gear, column = self.motion.gear, z[:, None]
        tip = gear.tip_radius + gear.feed.rise(column)
        # First the whole hob, and then only the stretch of it that works before it clears the
        # blank. The feed ends there, although an endless hob might come round into the teeth again.
        furthest = np.minimum(self.length / 2, tip / math.cos(self.motion.swivel))
        along = furthest * np.linspace(-1, 1, PLANES)
        travel, reached = self._nearest(column, along, self._level(column, along))
        clear, middle = reached > tip + CLEARANCE * gear.module, PLANES // 2
        clear[:, [0, -1]] = True
        first = middle - 1 - clear[:, middle - 1 :: -1].argmax(axis=1)
        last = middle + 1 + clear[:, middle + 1 :].argmax(axis=1)
        along, travel = (_between(values, first, last, PLANES) for values in (along, travel))
        travel, reached = self._nearest(column, along, travel)
        stuck = (np.abs(travel) > 0.99 * self._feed_limit) & (reached < tip)

        rows, deepest = np.arange(len(z)), reached.argmin(axis=1)
        near, feed = along, travel
        for _ in range(5 if exact else 0):
            first, last = np.maximum(deepest - 1, 0), np.minimum(deepest + 1, near.shape[1] - 1)
            near, feed = (_between(values, first, last, 17) for values in (near, feed))
            feed, reached = self._nearest(column, near, feed)
            deepest = reached.argmin(axis=1)
        root, place, feed = (values[rows, deepest] for values in (reached, near, feed))
        bounded = ~stuck.any(axis=1) & (root > 0) & np.isfinite(root)
        # The deepest plane joins the scan, because just above the root no other one cuts.
        closest = np.abs(along - place[:, None]).argmin(axis=1)
        along[rows, closest], travel[rows, closest] = place, feed
        return Passage(z, np.where(bounded, root, np.nan), along, travel)

    def at_root(self, side: Side, passage: Passage) -> Cut:
        """Where (n,) the fillet leaves the root land."""
        radius, z = passage.root[:, None], passage.z[:, None]
        with np.errstate(invalid="ignore"):
            distance, angle = self.motion.passing(radius, z, passage.along, passage.travel)
        at = np.arange(len(z)), np.nan_to_num(distance, nan=np.inf).argmin(axis=1)
        half = self.motion.gear.sign(side) * angle[at] + self._turn * self.walls[side].tip[0, 0]
        return Cut(half, passage.along[at], passage.travel[at])

    def deepest(self, side: Side, passage: Passage, radius: Array) -> Cut:
        """The side of the tooth at radii (n, k) above the root; a NaN radius is skipped."""
        rows, columns = np.nonzero(np.isfinite(radius))
        found = np.full((3, *radius.shape), np.nan)
        starts = np.empty((2, len(rows), MINIMA))
        for first in range(0, len(rows), BATCH):
            part = slice(first, first + BATCH)
            points = radius[rows[part], columns[part], None]
            starts[:, part] = self._starts(side, passage.select(rows[part]), points)
        cut = self.refined(side, radius[rows, columns], passage.z[rows], starts[0], starts[1])
        found[:, rows, columns] = cut
        return Cut(*found)

    def _starts(self, side: Side, passage: Passage, radius: Array) -> tuple[Array, Array]:
        """`along` and `travel` (n, minima) of the scan's lowest minima at radii (n, 1)."""
        half, along, travel = self.scan(side, passage, radius)
        padded = np.pad(half, ((0, 0), (0, 0), (1, 1)), constant_values=np.inf)
        lowest = (half <= padded[..., :-2]) & (half < padded[..., 2:])
        minima = np.where(lowest, half, np.inf)
        order = np.argsort(minima, axis=-1)[..., :MINIMA]
        half, along, travel = (np.take_along_axis(v, order, -1) for v in (minima, along, travel))
        return np.where(np.isfinite(half), along, np.nan)[:, 0], travel[:, 0]

    @np.errstate(invalid="ignore", divide="ignore")
    def scan(self, side: Side, passage: Passage, radius: Array) -> Cut:
        """Roughly the deepest cut (n, k, planes) that each plane of the hob makes; never deeper."""
        wall, sign = self.walls[side], self.motion.gear.sign(side)
        r, z = radius[..., None], passage.z[:, None, None]
        along, start = passage.along[:, None], passage.travel[:, None]
        nudge = NUDGE * self.motion.gear.module
        (behind, _), (distance, angle), (ahead, angle_ahead) = (
            self.motion.passing(r, z, along, start + step) for step in (-nudge, 0, nudge)
        )
        # One Newton step in the feed, shortened as it would be for a wall that is all round.
        steepness = wall.derivatives(distance)[0]
        slope = sign * (angle_ahead - angle) / self._turn + steepness * (ahead - behind) / 2
        bend = (ahead - 2 * distance + behind) / nudge**2
        step = -slope / (nudge * steepness * bend)
        step /= np.sqrt(1 + bend * step**2 / (2 * (wall.outside - distance)))
        before = sign * angle + self._turn * wall.half_width(distance)
        after = self.half_angle(side, r, z, along, start + step)[0]
        travel = np.where(after < before, start + step, start)
        half = np.nan_to_num(np.fmin(before, after), nan=np.inf, posinf=np.inf)
        return Cut(half, np.broadcast_to(along, half.shape), travel)

    def refined(self, side: Side, radius: Array, z: Array, along: Array, travel: Array) -> Cut:
        """The best of the minima found from several starts (..., starts); NaN starts are idle."""
        r, sections, a, t = broadcast(radius[..., None], z[..., None], along, travel)
        found = self._descend(side, r.ravel(), sections.ravel(), a.flatten(), t.flatten())
        best = found.half_angle.reshape(a.shape).argmin(axis=-1)[..., None]
        return Cut(*(np.take_along_axis(v.reshape(a.shape), best, -1)[..., 0] for v in found))

    def on_round(self, side: Side, radius: Array, z: Array, cut: Cut) -> NDArray[np.bool_]:
        """Whether the tip round makes this cut, and not the working edge."""
        return self.walls[side].on_round(self.motion.passing(radius, z, cut.along, cut.travel)[0])

    def wipes_out(
        self, side: Side, z: Array, half_angle: Array, pitches: float = WIPED_OUT
    ) -> NDArray[np.bool_]:
        """Whether the cut reaches so far past the tooth's middle that its size means nothing."""
        gear = self.motion.gear
        return half_angle - gear.sign(side) * gear.twist * z < -pitches * gear.pitch_angle

    @np.errstate(invalid="ignore", divide="ignore")
    def _descend(self, side: Side, radius: Array, z: Array, along: Array, travel: Array) -> Cut:
        """Newton's method on flat arrays, with each step halved until it cuts deeper."""
        half, depth = self.half_angle(side, radius, z, along, travel)
        scale = self._turn * self.motion.gear.module
        live = np.flatnonzero(np.isfinite(half))
        for _ in range(MAX_ITERATIONS):
            live = live[~self.wipes_out(side, z[live], half[live])]
            if not live.size:
                return Cut(half, along, travel)
            step, bend, gain = self._step(side, radius[live], z[live], along[live], travel[live])
            # A cut that follows the hob round to the side of the work has no slope there.
            half[live[np.isnan(gain) & self.wipes_out(side, z[live], half[live], 0)]] = -2 * math.pi
            before, trying = half[live], np.arange(len(live))
            for share in 0.5 ** np.arange(MAX_HALVINGS):
                at, move = live[trying], share * step[:, trying] + share**2 * bend[:, trying]
                a = np.clip(along[at] + move[0], -self.length / 2, self.length / 2)
                t = travel[at] + move[1]
                new, inside = self.half_angle(side, radius[at], z[at], a, t)
                better = new <= half[at] - 0.2 * share * gain[trying] + SETTLED * scale
                better &= inside > 0.2 * depth[at]  # a search that hugs the hob's outside jams
                at = at[better]
                half[at], depth[at] = new[better], inside[better]
                along[at], travel[at] = a[better], t[better]
                trying = trying[~better]
                if not trying.size:
                    break
            stalled = (gain < STALLED * scale) & (before - half[live] < 10 * SETTLED * scale)
            going, unmoved = ~((gain < SETTLED * scale) | stalled), live[trying]
            if (going[trying] & ~self.wipes_out(side, z[unmoved], half[unmoved])).any():
                break  # it would only try the same step again
            live = live[going]
        raise ConvergenceError(
            f"the cut of the {self.motion.gear.name}'s {side} side did not converge. "
            "Please report this study."
        )

    def _step(
        self, side: Side, r: Array, z: Array, a: Array, t: Array
    ) -> tuple[Array, Array, Array]:
        """Newton's step (2, n) in `along` and `travel`, a bend that keeps it clear of the hob's
        curved outside, and the angle that it should gain."""
        module = self.motion.gear.module
        nudge = NUDGE * module
        distance, angle = self.motion.passing(r, z, a + nudge * _ALONG, t + nudge * _TRAVEL)
        d_a, d_t, d_aa, d_at, d_tt = _differences(distance, nudge)
        f_a, f_t, f_aa, f_at, f_tt = _differences(angle, nudge)
        slope, bend = self.walls[side].derivatives(distance[0])
        k = self.motion.gear.sign(side) / self._turn
        h_a, h_t = k * f_a + slope * d_a, k * f_t + slope * d_t
        h_aa = k * f_aa + slope * d_aa + bend * d_a * d_a
        h_at = k * f_at + slope * d_at + bend * d_a * d_t
        h_tt = np.abs(k * f_tt + slope * d_tt + bend * d_t * d_t)
        # Eliminate the feed. Along the valley that is left, go downhill even if it is concave.
        valley_slope, valley_bend = h_a - h_at * h_t / h_tt, h_aa - h_at * h_at / h_tt
        step_a = -valley_slope / np.maximum(valley_bend, np.abs(valley_slope) / module + 1e-30)
        step_a = np.clip(a + step_a, -self.length / 2, self.length / 2) - a
        step_t = -(h_t + h_at * step_a) / h_tt
        outward = np.stack([np.where(np.abs(a) < self.length / 2, d_a, 0), d_t])
        stray = (d_aa * step_a**2 + d_tt * step_t**2) / 2 + d_at * step_a * step_t
        back = stray / (outward**2).sum(axis=0)
        needed = stray > 0.1 * (self.walls[side].outside - distance[0])
        needed &= back * stray < step_a**2 + step_t**2
        gain = -(h_a * step_a + h_t * step_t) * self._turn
        return np.stack([step_a, step_t]), np.where(needed, -back * outward, 0), gain

    def half_angle(
        self, side: Side, radius: Array, z: Array, a: Array, t: Array
    ) -> tuple[Array, Array]:
        """What the position (a, t) leaves, and the depth inside the hob's outside cylinder."""
        distance, angle = self.motion.passing(radius, z, a, t)
        half = self.motion.gear.sign(side) * angle
        half = half + self._turn * self.walls[side].half_width(distance)
        return np.where(np.isnan(half), np.inf, half), self.walls[side].outside - distance

    def _nearest(self, z: Array, along: Array, travel: Array) -> tuple[Array, Array]:
        """The feed at which each plane's outside circle comes nearest to the work's axis in the
        section z, and how near; infinite if it never crosses the section."""
        motion, outside = self.motion, self.walls.drive.outside
        nudge = NUDGE * motion.gear.module
        offsets = nudge * np.array([-1.0, 0.0, 1.0])[:, None, None]
        limit = min(self._feed_limit, outside) / 2
        reached, step = np.full(travel.shape, np.inf), np.zeros_like(travel)
        for _ in range(60):
            trial = np.clip(travel + step, -self._feed_limit, self._feed_limit)
            behind, here, ahead = motion.reach(outside, z, along, trial + offsets)
            newton = nudge * (behind - ahead) / (2 * np.abs(ahead - 2 * here + behind))
            better = (here <= reached) & np.isfinite(newton)
            travel, reached = np.where(better, trial, travel), np.where(better, here, reached)
            step = np.where(better, np.clip(newton, -limit, limit), step / 4)
            moving = np.abs(np.clip(travel + step, -self._feed_limit, self._feed_limit) - travel)
            if not (moving > 1e-5 * motion.gear.module).any():
                break
        return travel, reached

    def _level(self, z: Array, along: Array) -> Array:
        """About the feed that brings the hob's axis into the section z, in the plane `along`."""
        motion, limit = self.motion, self._feed_limit
        wanted, travel = z + along * math.sin(motion.swivel), np.zeros_like(along)
        for _ in range(4):
            axial = motion.path(travel)[1]
            travel = np.clip(travel + wanted - axial, -0.9 * limit, 0.9 * limit)
        return travel

    @cached_property
    def _turn(self) -> float:
        """The work's turn per mm that the thread advances."""
        return -self.motion.ratio / self.motion.screw

    @cached_property
    def _feed_limit(self) -> float:
        return PATH_ANGLE * self.motion.gear.feed.path_radius(self.motion.hob_radius)


_ALONG = np.array([0.0, 1, -1, 0, 0, 1, -1])[:, None]
_TRAVEL = np.array([0.0, 0, 0, 1, -1, 1, -1])[:, None]


def _differences(f: Array, step: float) -> tuple[Array, Array, Array, Array, Array]:
    """First and second derivatives by (a, t), from values at the offsets `_ALONG`, `_TRAVEL`."""
    f_aa, f_tt, diagonal = (f[1::2] + f[2::2] - 2 * f[0]) / step**2
    f_a, f_t = (f[1:5:2] - f[2:5:2]) / (2 * step)
    return f_a, f_t, f_aa, (diagonal - f_aa - f_tt) / 2, f_tt


def _between(values: Array, first: ArrayLike, last: ArrayLike, count: int) -> Array:
    """Each row (n, k) resampled evenly from its column `first` to its column `last`."""
    place = np.linspace(np.asarray(first, float), np.asarray(last, float), count, axis=1)
    below = np.minimum(place.astype(int), values.shape[1] - 2)
    low, high = (np.take_along_axis(values, below + shift, 1) for shift in (0, 1))
    return np.asarray(low + (place - below) * (high - low))
